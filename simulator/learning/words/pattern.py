"""What all of a registry's refusals have in common, and so what it will say in those that the log never had."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from simulator.epp.rewording import COMMON_VALUES, standard_message
from simulator.learning.evidence import Evidence, Observation
from simulator.learning.proposals import Proposal, learner
from simulator.learning.words.refused import Refused, refused, value_templates
from simulator.learning.words.templates import shareable, templates
from simulator.registry.policy.replies import ANY_REFUSAL, Rewording
from simulator.registry.refusals.text import filled
from simulator.replay.playing.frames import child

STANDARD, EXPLANATION = "{standard}", "{explanation}"
_FEWEST_CAUSES = 3
_AFTER_THE_STANDARD = re.compile(r" ?[^\w\s{}]{1,2} ?(?=.)")
_CLOSING = {"(": ")", "[": "]"}
Shared = tuple[str, list[Observation]]


class Pattern(NamedTuple):
    """It is worked out from the log alone, so that single refusals are learnt the same before and after it is set."""

    explanation: str  # as `reply_style.explanation`
    general: dict[str, Shared]  # the keys of "*" that the log shows
    by_code: dict[tuple[str, int], Shared]  # by language and code
    inherited: dict[str, str]  # each text of a refusal that has none of its own


@learner("words")
def place_of_the_explanation(evidence: Evidence) -> Iterator[Proposal]:
    place = _explanation(evidence)
    if place != evidence.policy.reply_style.explanation:
        support = [seen for seen in evidence.observations if seen.theirs.code >= 2000]
        yield Proposal("policy.reply_style.explanation", place, support, is_stated=True)


@learner("words")
def pattern_of_refusals(evidence: Evidence) -> Iterator[Proposal]:
    pattern, remark = pattern_of(evidence), "It also words the refusals that the log never had."
    for key, (words, support) in pattern.general.items():
        yield Proposal(("policy", "refusals", ANY_REFUSAL, key), words, support, remark, is_stated=True)
    for (language, code), (words, support) in pattern.by_code.items():
        yield Proposal(f"policy.refusal_messages.{language}.{code}", words, support, is_stated=True)


def pattern_of(evidence: Evidence) -> Pattern:
    found, place = refused(evidence), _explanation(evidence)
    usual = {"message": EXPLANATION if place == "message" else STANDARD, "reason": EXPLANATION, "value": ""}
    given = evidence.policy.refusals.get(ANY_REFUSAL, Rewording())
    usual |= {key: words for key in usual if (words := getattr(given, key)) is not None}

    def texts(each: Refused, words: str | None) -> Sequence[str]:
        values = values_for(evidence, {}, each)
        common = {name: values[name] for name in COMMON_VALUES}
        return () if words is None else shareable(evidence, each.seen, templates(words, common))

    def values(each: Refused) -> Sequence[str]:
        return [words for words in value_templates(evidence, each, each.said[0].value) if "<" not in words]

    shared = {
        "message": _shared(found, lambda each: texts(each, each.said[0].message), fewest_codes=2) or _frame(found),
        "reason": _shared(found, lambda each: texts(each, each.said[0].reason)) if place == "reason" else None,
        "value": _shared(found, values),
    }
    inherited = usual | {key: each[0] for key, each in shared.items() if each}
    general = {key: each for key, each in shared.items() if each and each[0] != usual[key]}
    return Pattern(place, general, _by_code(evidence, found, inherited["message"]), inherited)


def values_for(
    evidence: Evidence, by_code: dict[tuple[str, int], Shared], each: Refused, code: int = 0
) -> dict[str, str]:
    """With the standard message of their code."""
    code = code or each.said[0].code
    values = each.values | {"standard": standard_message(code, each.language)}
    theirs = evidence.policy.refusal_messages.get("pt" if each.language == "pt" else "en", {}).get(code)
    theirs = by_code[each.language, code][0] if (each.language, code) in by_code else theirs
    return values | {"standard": filled(theirs, values)} if theirs else values


def _explanation(evidence: Evidence) -> str:
    refusals = [seen.theirs for seen in evidence.observations if seen.theirs.code >= 2000]
    with_reason = sum(child(each.response, "result", "extValue") is not None for each in refusals)
    now = evidence.policy.reply_style.explanation
    if not refusals:
        return now
    if 2 * with_reason >= len(refusals):
        return "reason"
    found = refused(evidence)
    explained = {each.name for each in found if each.said[0].message == each.values["explanation"]}
    plain = {each.name for each in found if each.said[0].message == standard_message(each.said[0].code, each.language)}
    if len(explained) == len(plain) and now != "reason":
        return now
    return "message" if len(explained) > len(plain) else "none"


def _shared(
    found: list[Refused],
    choices: Callable[[Refused], Sequence[str]],
    fewest: int = _FEWEST_CAUSES,
    fewest_codes: int = 1,
) -> Shared | None:
    """The template that fits most of the causes. One common mistake must not outvote the others."""
    fitting: dict[str, list[Refused]] = defaultdict(list)
    for each in found:
        for words in choices(each):
            fitting[words].append(each)
    best = max(fitting, key=lambda words: len({each.name for each in fitting[words]}), default=None)
    if best is None:
        return None
    causes, codes = {each.name for each in fitting[best]}, {each.said[0].code for each in fitting[best]}
    if len(causes) < fewest or 2 * len(causes) <= len({each.name for each in found}) or len(codes) < fewest_codes:
        return None
    return best, [each.seen for each in fitting[best]]


def _frame(found: list[Refused]) -> Shared | None:
    """Many registries put words of their own after the standard message. Where we lack theirs, ours stand in."""

    def frames(each: Refused) -> list[str]:
        message, standard = each.said[0].message, standard_message(each.said[0].code, each.language)
        if not (joint := message.startswith(standard) and _AFTER_THE_STANDARD.match(message, len(standard))):
            return []
        return [STANDARD + joint[0] + EXPLANATION + _CLOSING.get(joint[0].strip(), "")]

    return _shared(found, frames)


def _by_code(evidence: Evidence, found: list[Refused], message: str) -> dict[tuple[str, int], Shared]:
    """A text that comes with a code whatever the cause is that code's standard message here."""
    before, mark, after = message.partition(STANDARD)

    def standards(each: Refused) -> Sequence[str]:
        start, end, words = filled(before, each.values), filled(after, each.values), each.said[0].message
        if not (mark and words.startswith(start) and words.endswith(end)):
            return ()
        words = words[len(start) : len(words) - len(end)].strip()
        return shareable(evidence, each.seen, templates(words, {"object": each.values["object"]})) if words else ()

    texts = {}
    for key in Counter((each.language, each.said[0].code) for each in found):
        shared = _shared([each for each in found if (each.language, each.said[0].code) == key], standards, fewest=2)
        given = evidence.policy.refusal_messages.get("pt" if key[0] == "pt" else "en", {})
        replies = [seen for seen in evidence.observations if seen.theirs.code == key[1]]
        if shared and len({seen.command for seen in shared[1]}) == 1 and len(shared[1]) < len(replies):
            continue  # Two causes in one command may well share their words.
        if shared and (shared[0] != standard_message(key[1], key[0]) or key[1] in given):
            texts[key] = shared
    return texts
