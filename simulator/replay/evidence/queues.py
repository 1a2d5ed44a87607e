"""Keeps each poll queue as the replies show it. A message that has been seen goes by the real registry's id."""

from collections.abc import Sequence
from datetime import timedelta
from itertools import islice, takewhile
from typing import Any

from msgspec.structs import replace

from simulator.registry.messages import Message, OutcomeNotice, TransferNotice
from simulator.registry.objects.transfers import ANSWERS
from simulator.registry.refusals.text import verbatim
from simulator.replay.evidence.case import Case
from simulator.replay.evidence.news import News, news_in, take_in
from simulator.replay.evidence.state import State
from simulator.replay.leeway import CLOCK_SLACK, MESSAGE_ID, PUNCTUATION
from simulator.replay.outcomes import Difference
from simulator.replay.playing.frames import Heard, below, id_in, text
from simulator.timespec import EARLIEST
from simulator.world.given_messages import post_given

LATEST_JOB = timedelta(days=3)  # how long after its time a registry's periodic job may get to an object
UNSHOWN = verbatim("A message that the log does not show.")
_SEEN = 0  # the serial of a message that has their id. It stands before all others.
_PURGES = ("", "autoPurge", "delete")  # what a message about a purge may name as its event
_ACTORS: dict[str | None, str] = dict([("pending", "gaining"), *ANSWERS.values()])
_MOST_SEARCHED = 200
_MOST_UNSHOWN = 10_000


def take_their_id(case: Case) -> None:
    """Both sides have given the same message."""
    if (head := case.state.registry.mailbox.head(case.client)) and case.heard.code == 1301:
        _put_first(case, head)


def from_poll(case: Case) -> bool:
    """Make the queue what their reply shows. Says whether what differed was open."""
    heard, mailbox = case.heard, case.state.registry.mailbox
    if heard.op == "ack":
        return heard.queue is not None and _count(case)
    if heard.code != 1301 or heard.queue is None:
        return _resize(case, 0)
    news, head = news_in(heard), mailbox.head(case.client)
    if message := _ours_for(case, news):
        is_given = _is_a_guess(case, message) or _came_late(message, news)
        if head and message is not head:
            is_given |= _is_a_guess(case, head)
            if not is_given and head.queued != message.queued and _is_coming(head, _others_waiting(case)):
                theirs, ours = ("newest first", "oldest first")[:: 1 if message.queued > head.queued else -1]
                case.certain.append(Difference("data", "order", "msgQ", theirs, ours))
    else:
        is_given = not (_is_the_logs_own(case, news) or _we_saw_it(case, news)) or _may_have_been_lost(case, news)
        if not is_given:
            case.certain.append(_lacking(news))
        message = _post(case, news)
    _put_first(case, message)
    is_given |= _drop_what_they_lack(case)
    return _count(case) or is_given


def _others_waiting(case: Case) -> list[News]:
    """The messages behind this one in their queue, as far as the polls ahead show them."""
    heard, latest = case.heard, case.state.now + CLOCK_SLACK
    others = {
        _id_of(each.heard): each
        for each in case.state.known.coming
        if each.heard.exchange.client == heard.exchange.client and each.time and each.time <= latest
    }
    others.pop(_id_of(heard), None)
    return list(others.values())[:_MOST_SEARCHED]


def _id_of(heard: Heard) -> str:
    return "" if heard.queue is None else heard.queue.get("id", "")


def _is_coming(message: Message[Any], others: list[News]) -> bool:
    return any(_tells_the_same(message, each) for each in others)


def _drop_what_they_lack(case: Case) -> bool:
    """Where the log shows their whole queue, we know which of our messages they lack. Says whether one was a guess."""
    others, is_given = _others_waiting(case), False
    if case.heard.queue is None or case.heard.queue.get("count", "").strip() != str(len(others) + 1):
        return False
    for message in _waiting(case):
        if message.serial != _SEEN and message.subject and not _is_coming(message, others):
            is_given |= _drop(case, message, is_known=True)
    return is_given


def _drop(case: Case, message: Message[Any], is_known: bool) -> bool:
    """`is_known` says that this very message is one too many. Says whether that was open."""
    state = case.state
    is_early = _is_by_the_clock(message) and state.now - message.queued <= LATEST_JOB
    is_open = is_early or (_is_a_guess(case, message) and not _tells_of_a_command(case, message))
    if is_early and message.kind and message.subject:  # Theirs may yet come.
        state.known.disputed.add((message.kind, message.subject.object.id))
    if is_known and not is_open and _surplus(message) not in case.certain:
        case.certain.append(_surplus(message))
    state.registry.mailbox.acknowledge(case.client, message.id)
    return is_open


def _tells_of_a_command(case: Case, message: Message[Any]) -> bool:
    """A step of a transfer that one of the log's registrars took has happened, whatever we presume of the object."""
    known, obj = case.state.known, message.subject and message.subject.object
    if not (obj and obj.transfer) or message.serial == _SEEN or (message.kind, obj.id) in known.disputed:
        return False
    side = _ACTORS.get(message.event)
    return side is not None and getattr(obj.transfer, side) in known.clients


def _we_saw_it(case: Case, news: News) -> bool:
    """Our own clock has purged or renewed the object that their message is about."""
    state, ref = case.state, news.subject(case.state)
    refs = [ref] if ref else [("domain", word) for word in _words_in(news)]
    for each in (each for each in refs if each not in state.known.presumed and each not in state.known.disputed):
        obj = state.get(each)
        if obj is None and state.known.purged_here(each) and (news.form != "trnData" and news.event in _PURGES):
            return True
        if news.event == "autoRenew" and any(grace.status == "autoRenewPeriod" for grace in getattr(obj, "graces", ())):
            return True
    return False


def _words_in(news: News) -> set[str]:
    """Of the message's text, and of its data."""
    texts = [text(news.heard.queue, "msg"), *(text(each) for each in below(news.data, "*"))]
    return {word.strip(PUNCTUATION) for word in " ".join(texts).lower().split()}


def _lacking(news: News) -> Difference:
    event = news.event or news.form or "message"
    return Difference("data", "missing", f"msgQ/msg[{event}]", event, None)


def _surplus(message: Message[Any]) -> Difference:
    event = message.queued_by or "message"
    return Difference("data", "extra", f"msgQ/msg[{event}]", None, event)


def repeats_a_difference(case: Case, found: Sequence[Difference]) -> bool:
    """Their message has what we had, before we followed a reply that must have been a fluke."""
    head = case.state.registry.mailbox.head(case.client)
    followed = (
        head and head.kind and head.subject and case.state.known.followed.get((head.kind, head.subject.object.id))
    )
    return all((each.name, each.theirs) in (followed or ()) for each in found if each.level == "data")


def is_disputed(case: Case) -> bool:
    return news_in(case.heard).subject(case.state) in case.state.known.disputed


def it_was_waiting(case: Case) -> bool:
    """They have taken an ack for a message that the log has not shown."""
    mailbox, key = case.state.registry.mailbox, case.heard.action is not None and case.heard.action.get("msgID")
    if not key or mailbox.get(case.client, key):
        return False
    head = mailbox.head(case.client)
    if head and head.serial != _SEEN and (head.text is UNSHOWN or not case.state.known.is_partial):
        mailbox.acknowledge(case.client, head.id)
    mailbox.put_back(Message(key, case.client, case.state.now, UNSHOWN, serial=_SEEN))
    case.state.registry.ledger.on_failure(mailbox.acknowledge, case.client, key)
    return True


def is_queued_here_too(state: State, news: News) -> bool:
    """Whether our own world has just come to the same message, for any of the log's registrars."""
    for client in state.known.clients:
        latest = islice(state.registry.mailbox.waiting(client, newest_first=True), _MOST_SEARCHED)
        for message in takewhile(lambda each: state.now - each.queued <= CLOCK_SLACK or not each.subject, latest):
            if message.subject and _tells_the_same(message, news):
                return True
    return False


def is_our_own_choice(case: Case, difference: Difference) -> bool:
    """Until a message has been seen, its id is ours to choose."""
    message = case.state.registry.mailbox.get(case.client, difference.ours or "")
    return difference.path == MESSAGE_ID and message is not None and message.serial != _SEEN


def other_message(case: Case) -> Difference | None:
    """Where the two polls gave different messages, one side has a message too many, and that is the difference."""
    head, news = case.state.registry.mailbox.head(case.client), news_in(case.heard)
    if case.heard.code != 1301 or case.heard.queue is None or head is None:
        return None
    if (message := _ours_for(case, news)) is None:
        return _lacking(news)
    return None if message is head else _surplus(head)


def _waiting(case: Case, beyond: int = 0) -> list[Message[Any]]:
    """The first ones, in the order in which polls would give them."""
    registry = case.state.registry
    messages = registry.mailbox.waiting(case.client, registry.policy.poll_style.order == "newest")
    return list(islice(messages, _MOST_SEARCHED + beyond))


def _ours_for(case: Case, news: News) -> Message[Any] | None:
    assert case.heard.queue is not None
    seen = case.state.registry.mailbox.get(case.client, case.heard.queue.get("id", ""))
    if seen and seen.serial == _SEEN:
        return seen
    alike = [each for each in _waiting(case) if each.serial != _SEEN and _tells_the_same(each, news)]
    if news.time is None:
        return next(iter(alike), None)
    time = news.time
    alike = [each for each in alike if abs(each.queued - time) <= LATEST_JOB or not case.state.known.is_partial]
    return min(alike, key=lambda each: abs(each.queued - time), default=None)


def _tells_the_same(message: Message[Any], news: News) -> bool:
    words = text(news.heard.queue, "msg").lower()
    if message.subject is None:
        is_about_money = message.notice is not None and not id_in(news.data)
        return message.text is not UNSHOWN and (str(message.text).lower() == words or is_about_money)
    obj = message.subject.object
    name = getattr(obj, "contact_id", None) or getattr(obj, "domain", obj).id
    if not id_in(news.data):  # It has only words, or a form of the operator's own.
        return name.lower() in _words_in(news)
    is_an_outcome = news.form == "panData" and isinstance(message.notice, OutcomeNotice)
    is_the_event = news.event == message.event or (
        not news.event and (news.form == "trnData") == isinstance(message.notice, TransferNotice)
    )
    return id_in(news.data).lower() == name.lower() and (is_an_outcome or is_the_event)


def _is_a_guess(case: Case, message: Message[Any]) -> bool:
    """Whether it rests on something that was presumed."""
    known = case.state.known
    if case.client in known.thinned and message.queued <= known.thinned[case.client]:
        return True
    if message.subject is None or message.kind is None:
        return message.text is UNSHOWN or bool(message.xml) or known.is_partial
    obj = message.subject.object
    ref, parties = (message.kind, obj.id), (obj.transfer.gaining, obj.transfer.losing) if obj.transfer else ()
    return ref in known.presumed or ref in known.disputed or any(each not in known.clients for each in parties)


def _is_by_the_clock(message: Message[Any]) -> bool:
    return message.event in ("autoRenew", "autoDelete", "autoPurge", "serverApproved")


def _came_late(message: Message[Any], news: News) -> bool:
    delay = news.time - message.queued if news.time else timedelta()
    return _is_by_the_clock(message) and timedelta(minutes=1) < delay <= LATEST_JOB


def _is_the_logs_own(case: Case, news: News) -> bool:
    """A transfer between two of the log's registrars is no news: we should have queued this message too."""
    is_in_the_log = news.time is not None and news.time >= case.state.registry.clock.start
    return news.form == "trnData" and is_in_the_log and not news.is_from_outside(case.state)


def _may_have_been_lost(case: Case, news: News) -> bool:
    """In following an earlier difference, we may have dropped the message or put off its cause."""
    known, ref = case.state.known, news.subject(case.state)
    return ref in known.disputed or (news.time or case.state.now) <= known.thinned.get(case.client, EARLIEST)


def _post(case: Case, news: News) -> Message[Any]:
    state = case.state
    if not _is_the_logs_own(case, news):
        state.known.note("message", news.subject(state), news.event, news.time)
        if not case.heard.is_taken_in:
            take_in(state, news)
    elif is_disputed(case) and news.event != "pending":  # It settles which way the transfer went.
        take_in(state, news)
    try:
        message = post_given(state.registry, case.client, None, case.heard.exchange.response)
    except ValueError:
        message = post_given(state.registry, case.client, text(case.heard.queue, "msg"), None)
    state.registry.mailbox.put(message := replace(message, queued=news.time or state.now))
    return message


def _put_first(case: Case, message: Message[Any]) -> None:
    assert case.heard.queue is not None
    mailbox = case.state.registry.mailbox
    mailbox.acknowledge(case.client, message.id)
    seen = replace(message, id=case.heard.queue.get("id", message.id), serial=_SEEN)
    (mailbox.put if case.state.registry.policy.poll_style.order == "newest" else mailbox.put_back)(seen)


def _count(case: Case) -> bool:
    assert case.heard.queue is not None
    count = case.heard.queue.get("count", "").strip()
    return count.isdecimal() and len(count) < 10 and _resize(case, int(count))


def _resize(case: Case, count: int) -> bool:
    """More messages than ours may always be news from outside. Fewer are open only if ours were guesses."""
    state, client = case.state, case.client
    mailbox, head = state.registry.mailbox, state.registry.mailbox.head(client)
    lacking = count - mailbox.count(client)
    if lacking > 0:
        for _ in range(min(lacking, _MOST_UNSHOWN - mailbox.count(client))):
            mailbox.post(client, state.now, UNSHOWN)
        if head and head.serial == _SEEN and state.registry.policy.poll_style.order == "newest":
            mailbox.acknowledge(client, head.id)
            mailbox.put(head)
        state.known.unread[client] = True
        return True
    if lacking == 0:
        return False
    spare = [each for each in _waiting(case, -lacking) if not (count and each is head and each.serial == _SEEN)]
    spare.sort(key=lambda each: (each.text is not UNSHOWN, not _is_a_guess(case, each)))
    is_given = True
    for message in spare[:-lacking]:
        is_given &= _drop(case, message, is_known=not count)
    if count and not is_given:
        state.known.thinned[client] = state.now
    state.known.unread[client] = any(each.text is UNSHOWN for each in _waiting(case))
    return is_given
