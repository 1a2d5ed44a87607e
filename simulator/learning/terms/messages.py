"""Which events queue a poll message, for whom, in which form and in which order."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from datetime import datetime, timedelta
from itertools import product
from typing import NamedTuple, get_args

from simulator.learning.evidence import Evidence, Observation
from simulator.learning.habits import habit
from simulator.learning.proposals import Place, Proposal, learner
from simulator.learning.terms.lives import tells_of_a_purge
from simulator.learning.terms.settings import client_of, expected, other_values, voted
from simulator.registry.policy.polls import QueuedEvent
from simulator.replay.evidence.news import News, news_in
from simulator.replay.evidence.queues import LATEST_JOB
from simulator.replay.leeway import CLOCK_SLACK
from simulator.replay.playing.frames import Heard, below, child, id_in, is_true, moment, text

_ENDINGS = ("clientApproved", "clientRejected", "clientCancelled", "serverApproved")
_ANY_ENDING = "an ending"  # The log lacks the other side, which may have answered in any way.
_TRANSFER_EVENTS = ("pending", *_ENDINGS)
_ENOUGH_MESSAGES = 5


class Occasion(NamedTuple):
    """An event of a transfer, and one of its two sides that may be told of it."""

    time: datetime
    client: str
    name: str
    event: str
    side: str
    is_actor: bool = False
    is_by_the_clock: bool = False


def _polls(evidence: Evidence) -> list[Observation]:
    return [seen for seen in evidence.observations if seen.theirs.verb == "poll" and seen.theirs.succeeded]


@learner("terms")
def poll_order(evidence: Evidence) -> Iterator[Proposal]:
    return voted(evidence, "poll_style.order", _orders(evidence))


def _orders(evidence: Evidence) -> list[tuple[Observation, str]]:
    """Where a poll gives a message that was waiting at the poll before, their dates tell the order."""
    votes = []
    last: dict[str, tuple[datetime, datetime]] = {}
    for seen in _polls(evidence):
        if queued := moment(seen.theirs.queue, "qDate"):
            polled, other = last.get(client_of(seen), (seen.time, queued))
            if queued != other and queued < polled:
                votes.append((seen, "newest" if queued < other else "oldest"))
            last[client_of(seen)] = (seen.time, queued)
    return votes


@learner("terms")
def reply_to_an_ack(evidence: Evidence) -> Iterator[Proposal]:
    acks = [(seen, seen.theirs.queue) for seen in _polls(evidence) if seen.theirs.op == "ack"]
    more = [(seen, queue) for seen, queue in acks if queue is not None and queue.get("count") != "0"]
    ids = ((seen, queue.get("id") == _acknowledged(seen.theirs)) for seen, queue in more)
    yield from voted(evidence, "poll_style.ack_id", ((seen, "acknowledged" if same else "next") for seen, same in ids))
    last = [(seen, queue) for seen, queue in acks if queue is None or queue.get("count") == "0"]
    forms = (
        (seen, "no_messages" if seen.theirs.code == 1300 else "bare" if queue is None else "empty_queue")
        for seen, queue in last
    )
    yield from voted(evidence, "reply_style.last_ack", forms)


def _acknowledged(heard: Heard) -> str | None:
    return None if heard.action is None else heard.action.get("msgID")


@learner("terms")
def messages_of_transfers(evidence: Evidence) -> Iterator[Proposal]:
    """Three keys share this work, so it takes the values that account for the most messages and silences."""
    style, fates = evidence.policy.poll_style, list(_fates(evidence))
    counts = Counter((each.event, each.side, each.is_actor, is_told) for _, each, is_told in fates)
    old = (style.transfer_end_for, style.tells_actor, frozenset[str](style.silent))

    def errors(end_for: str, tells_actor: bool, silent: frozenset[str]) -> int:
        style = (end_for, tells_actor, silent)
        return sum(n for (event, side, acts, told), n in counts.items() if told != _tells(*style, event, side, acts))

    def with_silence(end_for: str, tells_actor: bool) -> tuple[str, bool, frozenset[str]]:
        silent = old[2]
        for event in _TRANSFER_EVENTS:
            silent = min(silent, silent ^ {event}, key=lambda each: errors(end_for, tells_actor, each))
        return end_for, tells_actor, silent

    is_an_end_told = any(is_told for _, each, is_told in fates if each.event in _ENDINGS)
    sides = product((old[0], "both", "losing", "gaining"), (old[1], not old[1])) if is_an_end_told else [old[:2]]
    choices = [with_silence(*each) for each in sides]
    best = min(choices, key=lambda each: (errors(*each), len(each[2])))
    if errors(*best) >= errors(*old):
        return
    end_for, tells_actor, silent = best
    if len(silent.intersection(_ENDINGS)) > 1 and not is_an_end_told:
        silent |= {*_ENDINGS, "serverCancelled"}  # No end that the log has was told, so the others will not be either.
    values = {"transfer_end_for": end_for, "tells_actor": tells_actor, "silent": _in_order(silent)}
    changed: dict[Place, object] = {
        f"policy.poll_style.{key}": value
        for (key, value), new, was in zip(values.items(), (end_for, tells_actor, silent), old, strict=True)
        if new != was
    }
    support = list(
        dict.fromkeys(
            seen for seen, each, is_told in fates if is_told != _tells(*old, each.event, each.side, each.is_actor)
        )
    )
    place = next(iter(changed))
    yield Proposal(place, changed.pop(place), support, along=changed, is_stated=True)


def _tells(end_for: str, tells_actor: bool, silent: frozenset[str], event: str, side: str, is_actor: bool) -> bool:
    if event == _ANY_ENDING:
        return end_for in ("both", side) and silent.isdisjoint(("clientApproved", "clientRejected", "serverApproved"))
    is_for_this_side = event == "pending" or (end_for in ("both", side) and (tells_actor or not is_actor))
    return is_for_this_side and event not in silent


def _in_order(events: frozenset[str]) -> list[str]:
    return [each for each in get_args(QueuedEvent) if each in events]


def _fates(evidence: Evidence) -> Iterator[tuple[Observation, Occasion, bool]]:
    """Each occasion whose message came, or would have come by now, with the poll that shows which."""
    waiting: defaultdict[str, list[Occasion]] = defaultdict(list)
    is_newest_first = expected(evidence, "poll_style.order", _orders(evidence)) == "newest"
    for seen in evidence.observations:
        heard = seen.theirs
        for occasion in _occasions(seen, evidence.knowledge.clients):
            others = waiting[occasion.client]  # An answer takes the place of the approval that was due.
            others[:] = [*(each for each in others if each.name != occasion.name or each.time <= seen.time), occasion]
        if heard.verb != "poll" or not heard.succeeded:
            continue
        news, own = news_in(heard), waiting[client_of(seen)]
        words = f"{id_in(news.data)} {text(heard.queue, 'msg')}".lower()
        due = [each for each in own if each.time + (LATEST_JOB if each.is_by_the_clock else timedelta()) <= seen.time]
        told = [each for each in own if each.name in words and _is_of(news, each)][:1] if heard.code == 1301 else []
        if heard.code == 1300 or (heard.queue is not None and heard.queue.get("count") == "0"):
            passed = due
        elif news.time and heard.queue is not None:
            is_the_only_one = heard.queue.get("count") == "1"
            gaps = ((each, each.time - news.time if is_newest_first else news.time - each.time) for each in due)
            passed = [each for each, gap in gaps if each not in told and (is_the_only_one or gap > _lateness(each))]
        else:
            passed = []
        for occasion in (*told, *passed):
            own.remove(occasion)
            if occasion.event != _ANY_ENDING or occasion not in told:
                yield seen, occasion, occasion in told
        if heard.code == 1301 and news.event in _TRANSFER_EVENTS and all(each.event == _ANY_ENDING for each in told):
            yield seen, _shown_by(news, client_of(seen), seen.time), True


def _shown_by(news: News, client: str, time: datetime) -> Occasion:
    """What another registrar has done, of which the log has nothing but this message."""
    side = "gaining" if text(news.data, "reID") == client else "losing"
    return Occasion(time, client, id_in(news.data).lower(), news.event, side)


def _lateness(occasion: Occasion) -> timedelta:
    return LATEST_JOB if occasion.is_by_the_clock else CLOCK_SLACK


def _is_of(news: News, occasion: Occasion) -> bool:
    if occasion.event == _ANY_ENDING:
        return news.event in ("", *_ENDINGS)
    is_in_time = news.time is None or abs(news.time - occasion.time) <= _lateness(occasion)
    return is_in_time and news.event in ("", occasion.event)


def _occasions(seen: Observation, clients: Collection[str]) -> Iterator[Occasion]:
    heard = seen.theirs
    if heard.verb != "transfer" or heard.op == "query" or not (event := text(heard.data, "trStatus")):
        return
    name, actor = id_in(heard.data).lower(), client_of(seen)
    gaining = text(heard.data, "reID")
    # RFC 5731 §3.1.3: while the transfer is pending, `acID` is the sponsor.
    losing = seen.before.sponsor if seen.before and event != "pending" else text(heard.data, "acID")
    by_default = "serverApproved" if gaining in clients and losing in clients else _ANY_ENDING
    if event == "pending":
        yield Occasion(seen.time, losing, name, event, "losing")
    due = moment(heard.data, "acDate") if event == "pending" else None
    for side, client in (("losing", losing), ("gaining", gaining)):
        if event != "pending":
            yield Occasion(seen.time, client, name, event, side, is_actor=client == actor)
        elif due:
            yield Occasion(due, client, name, by_default, side, is_by_the_clock=True)


@learner("terms", step=1)  # A period that is still wrong would queue messages too.
def other_silent_events(evidence: Evidence) -> Iterator[Proposal]:
    """Our queue had more than theirs, so an event of which the log has no message may be a silent one."""
    polls, policy = _polls(evidence), evidence.policy
    told = {event for seen in polls for event in _events_of(seen.theirs)[:1]}
    silent = frozenset[str](policy.poll_style.silent)
    surplus = {seen for seen in polls if _count(seen.ours) > _count(seen.theirs)}
    suspects: defaultdict[str, list[Observation]] = defaultdict(list)
    for seen in polls:
        named = [each.ours for each in seen.differences if each.way == "extra" and each.path.startswith("msgQ/msg[")]
        for event in named or (_events_of(seen.ours) if seen in surplus else ()):
            suspects[event or ""].append(seen)
    if surplus and not policy.auto_renew and policy.redemption_period:  # Its message may lie behind the others.
        suspects["autoDelete"] += []
    for event, support in suspects.items():
        if event in {*get_args(QueuedEvent)} - {*told, *silent, *_TRANSFER_EVENTS}:
            support = sorted({*support, *surplus}, key=lambda each: each.index)
            if event == "actionDenied" and policy.poll_style.tells_actor:  # A restore denies the delete.
                yield Proposal("policy.poll_style.tells_actor", False, support, topic="silent events")
            yield Proposal("policy.poll_style.silent", _in_order(silent | {event}), support, topic="silent events")
    if wrong := silent.intersection(told).difference(_TRANSFER_EVENTS):
        support = [seen for seen in polls if wrong.intersection(_events_of(seen.theirs))]
        yield Proposal("policy.poll_style.silent", _in_order(silent - wrong), support, topic="silent events")


@learner("terms", step=1)
def only_requests_are_told(evidence: Evidence) -> Iterator[Proposal]:
    """A registry that tells of no end of a transfer, nor of anything else, will hardly tell of rarer events."""
    messages = [seen for seen in _polls(evidence) if seen.theirs.code == 1301]
    silent = frozenset[str](evidence.policy.poll_style.silent)
    are_requests = all(news_in(seen.theirs).event == "pending" for seen in messages)
    if are_requests and len(messages) >= _ENOUGH_MESSAGES and silent > {*_ENDINGS, "serverCancelled"}:
        events = _in_order(frozenset(get_args(QueuedEvent)) - {"pending", "custom"} | silent)
        remark = "The log tells of transfer requests alone. We assume that rarer events are silent too."
        yield Proposal("policy.poll_style.silent", events, messages, remark, is_stated=True)


def _count(heard: Heard) -> int:
    count = "" if heard.queue is None else heard.queue.get("count", "")
    return int(count) if count.isdecimal() and len(count) < 10 else 0


def _events_of(heard: Heard) -> tuple[str, ...]:
    """What a message may tell of, the likeliest first. Without RFC 8590 it does not say."""
    news = news_in(heard)
    if news.event:
        return (news.event,)
    if news.data is None and tells_of_a_purge(heard):
        return ("autoPurge",)
    if news.form == "panData" and (name := child(news.data, "*")) is not None:
        return ("autoPurge", "actionApproved") if is_true(name.get("paResult")) else ("actionDenied",)
    if news.form == "infData" and any(each.get("s") == "pendingDelete" for each in below(news.data, "status")):
        is_purged = any(each.get("s") == "pendingDelete" for each in below(heard.extension, "rgpStatus"))
        return ("autoPurge",) if is_purged else ("autoDelete", "update", "autoPurge")
    return ("autoRenew",) if news.form in ("infData", "renData") else ()


@learner("terms")
def messages_without_data(evidence: Evidence) -> Iterator[Proposal]:
    """Some registries have data only for a transfer, and tell all else in words."""
    others = (seen for seen in _polls(evidence) if seen.theirs.code == 1301 and news_in(seen.theirs).form != "trnData")
    found = habit((seen, news_in(seen.theirs).data is None) for seen in others)
    if found and found.value and any(seen.ours.data is not None for seen in found.support):
        when = {"command": "poll", "result": 1301, "if": "not($reply//epp:resData/*[local-name() = 'trnData'])"}
        parts = ["//epp:resData", "//epp:extension", "//epp:extValue"]
        rule = {"name": "only a transfer's message has data", "when": when, "remove": parts}
        yield Proposal("rules", rule, found.support, found.remark, appends=True, is_stated=True)


@learner("terms")
def forms_of_messages(evidence: Evidence) -> Iterator[Proposal]:
    messages = [(seen, news_in(seen.theirs)) for seen in _polls(evidence) if seen.theirs.code == 1301]
    ends = [seen for seen, news in messages if news.event in _ENDINGS and text(news.data, "reID") == client_of(seen)]
    outcomes = ((seen, bool(below(seen.theirs.response, "panData"))) for seen in ends)
    yield from voted(evidence, "poll_style.transfer_outcome", outcomes)
    forms = {"renData": "brief", "infData": "info"}
    yield from voted(
        evidence, "poll_style.changes", ((seen, forms[news.form]) for seen, news in messages if news.form in forms)
    )
    if not any(news.form in forms for _, news in messages):
        briefer = [seen for seen, news in messages if news.form == "panData" and news_in(seen.ours).form == "infData"]
        yield from other_values(evidence, "poll_style.changes", briefer)
