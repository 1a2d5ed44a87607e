"""The words of successes, of a check's reasons and of poll messages."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import get_args

from msgspec import ValidationError, convert

from simulator.epp.responses import TITLES
from simulator.epp.rewording import CHECK_REASONS, standard_message
from simulator.learning.evidence import Evidence, Observation
from simulator.learning.habits import Habit
from simulator.learning.proposals import Proposal, learner
from simulator.learning.words.refused import language_of
from simulator.learning.words.templates import shareable, templates, usual_template
from simulator.registry.messages import values_of
from simulator.registry.objects.transfers import NEWS
from simulator.registry.policy.polls import QueuedEvent
from simulator.registry.policy.replies import CheckReason
from simulator.registry.refusals.text import LANGUAGES, filled
from simulator.replay.evidence.news import news_in
from simulator.replay.playing.frames import child, id_in, kind_of, text

Choices = list[tuple[Observation, Sequence[str]]]
_KINDS = ("domain", "host", "contact")
_USUAL_NEWS = {(event, words.render(language)) for event, words in NEWS.items() for language in LANGUAGES}
_MOST_WEIGHED = 100  # The latest count.


@learner("words")
def messages_of_successes(evidence: Evidence) -> Iterator[Proposal]:
    groups: dict[tuple[str, int], list[Observation]] = defaultdict(list)
    for seen in evidence.observations:
        if seen.theirs.succeeded and seen.theirs.code in TITLES:
            groups[language_of(seen.theirs), seen.theirs.code].append(seen)
    for (language, code), group in groups.items():
        given = evidence.policy.success_messages.get("pt" if language == "pt" else "en", {})
        choices: Choices = []
        for seen in group[-_MOST_WEIGHED:]:
            words, values = text(seen.theirs.response, "result", "msg"), {"object": seen.theirs.subject}
            choices.append((seen, shareable(evidence, seen, templates(words, values))))
        usual = usual_template(choices)
        if usual and usual.value and usual.value != given.get(code, standard_message(code, language)):
            yield _proposal(f"policy.success_messages.{language}.{code}", usual)


@learner("words")
def reasons_of_checks(evidence: Evidence) -> Iterator[Proposal]:
    groups: dict[tuple[str, str], Choices] = defaultdict(list)
    for seen, cause, name, words in _reasons(evidence):
        found = shareable(evidence, seen, templates(words, {"object": name}))
        groups[seen.theirs.kind, cause].append((seen, list(filter(_is_a_reason, found))))
    usual = {key: each for key, group in groups.items() if (each := usual_template(group[-_MOST_WEIGHED:]))}
    deleted, in_use = usual.pop(("domain", "being_deleted"), None), usual.get(("domain", "in_use"))
    if deleted and not in_use:
        usual["domain", "in_use"] = deleted
    elif deleted and in_use and deleted.value != in_use.value:
        usual["domain", "being_deleted"] = deleted
    for (kind, cause), each in usual.items():
        ours = next((str(words) for key, words in CHECK_REASONS.items() if key == cause), "")
        if each.value != _given_reasons(evidence, kind).get(cause, ours):
            yield _proposal(f"policy.check_reasons.{kind}.{cause}", each)


def _reasons(evidence: Evidence) -> Iterator[tuple[Observation, str, str, str]]:
    """Each name that both sides find unavailable: the cause by our reply, the name, and their reason."""
    ours = {words.render(language): cause for cause, words in CHECK_REASONS.items() for language in LANGUAGES}
    deleted: set[str] = set()
    for seen in evidence.observations:
        heard = seen.theirs
        if heard.succeeded and heard.kind == "domain" and heard.changes_objects:
            (deleted.add if heard.verb == "delete" else deleted.discard)(heard.subject.lower())
        if not (heard.verb == "check" and heard.succeeded and heard.kind in _KINDS):
            continue
        given, theirs = _given_reasons(evidence, heard.kind), {each[0].lower(): each for each in heard.availability()}
        for name, _, our_words in seen.ours.availability():
            spelled, is_free, words = theirs.get(name.lower(), ("", True, ""))
            causes = ours | {filled(each, {"object": name}): cause for cause, each in given.items()}
            if words and not is_free and (cause := causes.get(our_words)):
                yield seen, "being_deleted" if cause == "in_use" and name.lower() in deleted else cause, spelled, words


def _given_reasons(evidence: Evidence, kind: str) -> dict[str, str]:
    chosen = (reasons for each, reasons in evidence.policy.check_reasons.items() if each == kind)
    return {cause: words for reasons in chosen for cause, words in reasons.items()}


def _is_a_reason(template: str) -> bool:
    try:
        return bool(convert(template, CheckReason))
    except ValidationError:
        return False


@learner("words")
def texts_of_poll_messages(evidence: Evidence) -> Iterator[Proposal]:
    groups: dict[str, Choices] = defaultdict(list)
    agreeing = set()
    for seen in evidence.of("poll"):
        element, (event, values) = child(seen.theirs.queue, "msg"), _event_of(seen)
        if element is not None and not len(element) and (words := text(element)) and event in get_args(QueuedEvent):
            groups[event].append((seen, shareable(evidence, seen, templates(words, values))))
            ours = () if event in evidence.policy.poll_style.texts else _USUAL_NEWS
            if words == text(seen.ours.queue, "msg") or (event, words) in ours:
                agreeing.add(seen)
    for event, group in groups.items():
        if (usual := usual_template(group[-_MOST_WEIGHED:])) and not agreeing.issuperset(usual.support):
            yield _proposal(f"policy.poll_style.texts.{event}", usual)


def _event_of(seen: Observation) -> tuple[str, dict[str, str]]:
    """With the values for its text. Where another registrar has caused a message, we have none of our own."""
    message, news = seen.outcome.standing.message, news_in(seen.theirs)
    about = id_in(news.data) if news.data is not None else text(seen.theirs.queue, "msg")
    values = values_of(message) if message and news.event in ("", message.event) else {}
    if message and message.queued_by and values and values["object"].lower() in about.lower():
        return message.queued_by, values
    parties = {"gaining": text(news.data, "reID"), "losing": text(news.data, "acID")}
    return text(news.data, "trStatus"), {"object": id_in(news.data), "kind": kind_of(news.data), **parties}


def _proposal(place: str, usual: Habit[str]) -> Proposal:
    return Proposal(place, usual.value, usual.support, usual.remark, is_stated=True)
