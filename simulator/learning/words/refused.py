"""The exchanges in which both sides refuse, with what the real registry said and the values that it may have used."""

from collections import Counter, defaultdict
from copy import deepcopy
from dataclasses import dataclass
from typing import NamedTuple
from weakref import WeakKeyDictionary

from simulator.epp.command import Command
from simulator.epp.namespaces import split_tag
from simulator.epp.reading import Element, collapsed, local_name
from simulator.epp.responses import TITLES, culprit_of
from simulator.epp.rewording import values_of
from simulator.learning.evidence import Evidence, Observation
from simulator.learning.words.places import Namespaces
from simulator.learning.words.templates import shareable, templates
from simulator.registry.policy.replies import CULPRIT
from simulator.registry.refusals.codes import CommandFailed, Refusal
from simulator.registry.refusals.text import spoken
from simulator.replay.evidence.our_refusals import is_about_the_state
from simulator.replay.playing.frames import Heard, child, children, text

VOCABULARY = ("status", "role", "field", "option", "phase", "attribute", "version", "type")  # values that name nobody
_MOST_OF_A_KIND = 40  # of one refusal in one command. The latest count.
_BEYOND_CHANCE = 3


class Said(NamedTuple):
    """One <result>."""

    code: int
    message: str
    reason: str | None
    value: Element | None  # what a bare <value> holds


@dataclass(eq=False)
class Refused:
    seen: Observation
    name: str  # of our refusal
    said: list[Said]
    culprit: Element | None
    values: dict[str, str]  # for the braces
    language: str

    @property
    def mistake(self) -> tuple[str, str, str]:
        return self.name, self.seen.command, self.values["element"]

    @property
    def gist(self) -> tuple[str, int, str]:
        """Alike for two refusals with one cause, whatever their objects."""
        return gist_of(self.seen)


_FOUND: WeakKeyDictionary[Observation, list[Refused]] = WeakKeyDictionary()


def refused(evidence: Evidence) -> list[Refused]:
    """Without those in which their refusal seems to have another cause than ours."""
    if not evidence.observations:
        return []
    if (found := _FOUND.get(evidence.observations[0])) is None:
        found = _FOUND[evidence.observations[0]] = _refused(evidence)
    return found


def _refused(evidence: Evidence) -> list[Refused]:
    groups: dict[object, list[Observation]] = defaultdict(list)
    let_pass: Counter[object] = Counter()
    of_other_causes: Counter[tuple[str, int, str]] = Counter()
    for seen in evidence.observations:
        code = seen.theirs.code
        if seen.refusal and code >= 2000 and code in TITLES and (seen.is_compared or _may_be_ours(seen)):
            groups[_check_of(seen.refusal), seen.command].append(seen)
        elif seen.is_compared and seen.refusal and seen.theirs.succeeded:
            let_pass[_check_of(seen.refusal), seen.command] += 1
        elif seen.is_compared and code >= 2000 and (seen.differences or _has_own_words(seen)):
            of_other_causes[gist_of(seen)] += 1
    found = []
    for key, group in groups.items():
        # In a given exchange the cause is the player's guess.
        group = ([seen for seen in group if seen.is_compared] or _beyond_a_guess(group))[-_MOST_OF_A_KIND:]
        if let_pass[key] >= len(group) or is_never_their_cause(group):  # They do not make this check, or not here.
            continue
        gists = Counter(map(gist_of, group))
        is_steady = len(gists) == 1 and len(group) >= _BEYOND_CHANCE
        found += [_read(each) for each in group if is_steady or of_other_causes[gist_of(each)] < gists[gist_of(each)]]
    return sorted(found + _steady_failures(evidence, found), key=lambda each: each.seen.index)


def _may_be_ours(seen: Observation) -> bool:
    return seen.theirs.code == seen.ours.code or not (seen.refusal is None or is_about_the_state(seen.refusal))


def _beyond_a_guess(given: list[Observation]) -> list[Observation]:
    """Another code than ours counts only if the same mistake always gets the same answer."""
    is_steady = len(given) > 1 and len(set(map(gist_of, given))) == 1
    return given if is_steady else [seen for seen in given if seen.theirs.code == seen.ours.code]


def is_never_their_cause(group: list[Observation]) -> bool:
    """Several commands fail one of our checks, and they refuse each for something else."""
    refusal = group[0].refusal
    is_coded_alike = refusal is None or any(seen.theirs.code == refusal.code for seen in group)
    has_one_code = len({seen.theirs.code for seen in group}) == 1
    return not (is_coded_alike or has_one_code) and len(set(map(gist_of, group))) == len(group)


def _check_of(refusal: Refusal) -> tuple[object, ...]:
    return refusal.name, *(str(refusal.reason.values.get(name)) for name in VOCABULARY)


def _steady_failures(evidence: Evidence, found: list[Refused]) -> list[Refused]:
    """A 2400 is no outage if one mistake gets it every time, while the commands around it are served."""
    failed = {seen.index for seen in evidence.outages}
    groups: dict[tuple[str, str, str], list[Refused]] = defaultdict(list)
    for seen in evidence.outages:
        if (
            seen.refusal
            and seen.theirs.code == CommandFailed.code
            and failed.isdisjoint((seen.index - 1, seen.index + 1))
        ):
            groups[(each := _read(seen)).mistake].append(each)
    answered = {each.mistake for each in found}
    return [each for key, group in groups.items() if len(group) > 1 and key not in answered for each in group]


def gist_of(seen: Observation) -> tuple[str, int, str]:
    result = child(seen.theirs.response, "result")
    words = f"{text(result, 'msg')} {text(result, 'extValue', 'reason')}".split()
    return seen.command, seen.theirs.code, " ".join(word for word in words if word.isalpha())


def _has_own_words(seen: Observation) -> bool:
    return gist_of(seen)[2].split() != TITLES.get(seen.theirs.code, "").split()


def language_of(ours: Heard) -> str:
    message = child(ours.response, "result", "msg")
    return spoken("en" if message is None else message.get("lang", "en"))


def _read(seen: Observation) -> Refused:
    assert seen.refusal is not None
    heard, (prefix, _, verb) = seen.theirs, seen.command.rpartition(":")
    body = heard.body if prefix else heard.action
    extensions = children(heard.asked_extension, "*")
    command = Command(verb, prefix, heard.op, body, extensions, prefix=prefix)
    culprit, language = culprit_of(command, seen.refusal), language_of(seen.ours)
    said = [each for each in map(_said, children(heard.response, "result")) if each.code in TITLES and each.code > 1999]
    values = values_of(command, culprit, seen.refusal.reason, language)
    return Refused(seen, seen.refusal.name, said, culprit, values, language)


def _said(result: Element) -> Said:
    code = collapsed(result.get("code"))
    reason = text(result, "extValue", "reason") or None
    return Said(int(code) if code.isdecimal() else 0, text(result, "msg"), reason, child(result, "value", "*"))


def value_templates(evidence: Evidence, each: Refused, value: Element | None) -> tuple[str, ...]:
    """What the key `value` may be, to give this element. The empty text gives none."""
    if value is None:
        return ("",)
    culprit, found = each.culprit, []
    if culprit is not None and not len(value) and _summary(value)[:2] == _summary(culprit)[:2]:
        found += [CULPRIT] if _summary(value)[2] in ("", _summary(culprit)[2]) else []
    names = Namespaces(evidence)
    if names.prefix(split_tag(value.tag)[0]) == "epp" or not split_tag(value.tag)[0]:
        return tuple(found)
    written = deepcopy(value)
    for element in written.iter("{*}*"):
        for key, spelled in (("", collapsed(element.text)), *element.items()):
            chosen = shareable(evidence, each.seen, templates(spelled, each.values))
            if not chosen or (not key and spelled and "{" not in chosen[0]):  # A value quotes what was sent.
                return tuple(found)
            element.set(key, chosen[0]) if key else setattr(element, "text", chosen[0])
    return (*found, names.xml(written))


def _summary(element: Element) -> tuple[str, list[tuple[str, str]], str]:
    return local_name(element), sorted(element.items()), collapsed(element.text)
