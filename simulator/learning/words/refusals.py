"""The code and the words of each refusal that both sides make."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from msgspec import to_builtins

from simulator.learning.evidence import Evidence
from simulator.learning.habits import habit
from simulator.learning.proposals import Proposal, learner
from simulator.learning.words.cases import Situation, cases_for, situation_of
from simulator.learning.words.pattern import Pattern, pattern_of, values_for
from simulator.learning.words.refused import Refused, Said, refused, value_templates
from simulator.learning.words.templates import likeliest, shareable, templates
from simulator.registry.policy.replies import Rewording
from simulator.registry.refusals import objects
from simulator.registry.refusals.codes import REFUSALS, CommandFailed

_TEXTS = ("message", "reason", "value")
_MOST_FURTHER_RESULTS = 8
_OF_ANOTHERS_OBJECT = (2201, 2202)  # RFC 5730 §3: no authorization, or a wrong one


class Answer(NamedTuple):
    """It has every key, also those that the file will leave to be inherited."""

    code: int
    message: str = ""
    reason: str = ""
    value: str = ""
    also: tuple[tuple[tuple[str, Any], ...], ...] = ()


@learner("verdicts")
def codes_of_refusals(evidence: Evidence) -> Iterator[Proposal]:
    """These come early, because a reply with another code shows other learners nothing more."""
    for name, found in _by_name(evidence).items():
        if name not in evidence.policy.refusals and any(each.seen.ours.code != each.said[0].code for each in found):
            answers = [Answer(each.said[0].code) for each in found]
            yield from _proposed(evidence, name, found, answers, Answer(REFUSALS[name].code))


@learner("verdicts")
def code_for_an_absent_object(evidence: Evidence) -> Iterator[Proposal]:
    """A replay takes most other codes for proof that the object exists. But no status forbids an info."""
    kind, infos = objects.ObjectNotFound, evidence.of("domain:info", "host:info", "contact:info")
    if kind.name in evidence.policy.refusals or any(seen.theirs.code == kind.code for seen in infos):
        return
    refusals = (seen for seen in infos if seen.before is None and not seen.is_compared and seen.theirs.code > 1999)
    found = habit(((seen, seen.theirs.code) for seen in refusals), fewest=2)
    if found and found.value not in _OF_ANOTHERS_OBJECT:
        yield Proposal(("policy", "refusals", kind.name), {"code": found.value}, found.support, found.remark)


@learner("words")
def words_of_refusals(evidence: Evidence) -> Iterator[Proposal]:
    pattern = pattern_of(evidence)
    shared = pattern.inherited
    for name, found in _by_name(evidence).items():
        if name in evidence.policy.refusals and not any(each.seen.differences for each in found):
            continue
        inherited = Answer(REFUSALS[name].code, shared["message"], shared["reason"], shared["value"])
        given = evidence.policy.refusals.get(name, Rewording())
        columns: list[list[str]] = []
        for key in _TEXTS:
            usual, own = getattr(inherited, key), getattr(given, key)
            choices = [_choices(evidence, pattern, each, each.said[0], key) for each in found]
            chosen = likeliest([sorted(each, key=lambda words: words != usual) for each in choices])
            columns.append([each if each is not None else usual if own is None else own for each in chosen])
        answers = [
            Answer(each.said[0].code, message, reason, value, _further(evidence, pattern, each))
            for each, message, reason, value in zip(found, *columns, strict=True)
        ]
        yield from _proposed(evidence, name, found, answers, inherited)


def _by_name(evidence: Evidence) -> dict[str, list[Refused]]:
    groups = defaultdict(list)
    for each in refused(evidence):
        groups[each.name].append(each)
    return dict(sorted(groups.items()))


def _choices(evidence: Evidence, pattern: Pattern, each: Refused, said: Said, key: str) -> Sequence[str]:
    if key == "value":
        return value_templates(evidence, each, said.value)
    values, has_reason = values_for(evidence, pattern.by_code, each, said.code), pattern.explanation == "reason"
    words = said.message if key == "message" else said.reason if has_reason else None
    if words is None:
        return ()
    if key == "message" and has_reason and said.reason:
        values["explanation"] = said.reason
    found = shareable(evidence, each.seen, templates(words, values))
    # "host" is a mere word in a refusal that only hosts can get.
    is_of_any_kind = REFUSALS[each.name].__module__ == objects.__name__
    return sorted(found, key=lambda template: not is_of_any_kind and "{kind}" in template.lower())


def _further(evidence: Evidence, pattern: Pattern, each: Refused) -> tuple[tuple[tuple[str, Any], ...], ...]:
    results = []
    for said in each.said[1 : 1 + _MOST_FURTHER_RESULTS]:
        texts = {key: next(iter(_choices(evidence, pattern, each, said, key)), "") for key in _TEXTS}
        results.append((("code", said.code), *((key, words) for key, words in texts.items() if words)))
    return tuple(results)


def _proposed(
    evidence: Evidence, name: str, found: list[Refused], answers: list[Answer], inherited: Answer
) -> Iterator[Proposal]:
    groups: dict[Situation, dict[Refused, Answer]] = defaultdict(dict)
    for each, answer in zip(found, answers, strict=True):
        groups[situation_of(each)][each] = answer
    settled = {situation: _settled(evidence, group) for situation, group in groups.items()}
    chosen = {situation: answer for situation, (answer, _) in settled.items()}
    support = [each.seen for each, answer in zip(found, answers, strict=True) if chosen[situation_of(each)] == answer]
    given = evidence.policy.refusals.get(name)
    if (entry := _entry(chosen, inherited, given or Rewording())) or given:
        remark = next(filter(None, (remark for _, remark in settled.values())), "")
        yield Proposal(("policy", "refusals", name), entry, support, remark, is_stated=True)


def _settled(evidence: Evidence, group: dict[Refused, Answer]) -> tuple[Answer, str]:
    """A command with two mistakes may get the answer to the other one, and such an answer is no evidence."""
    if len(set(group.values())) > 1:
        name = next(iter(group)).name
        elsewhere = {each.gist for each in refused(evidence) if each.name != name}
        group = {each: answer for each, answer in group.items() if each.gist not in elsewhere} or group
        fewest = min(len(answer.also) for answer in group.values())
        group = {each: answer._replace(also=answer.also[:fewest]) for each, answer in group.items()}
    if usual := habit((each.seen, answer) for each, answer in group.items()):
        return usual.value, usual.remark
    commonest = Counter(reversed(group.values())).most_common(1)[0][0]
    return commonest, "The log has other answers too, for no cause that was found." * (len(set(group.values())) > 1)


def _entry(answers: dict[Situation, Answer], inherited: Answer, given: Rewording) -> dict[str, Any]:
    codes = Counter(answer.code for answer in answers.values())
    code = max(codes, key=lambda each: (codes[each], each == inherited.code))
    places = dict.fromkeys((each.command, each.op, each.element, answer) for each, answer in answers.items())
    counts = Counter(answer for *_, answer in places if answer.code == code)
    usual = max(counts, key=lambda each: (counts[each], each == inherited))
    # Words that change with every command would be wrong for one that the log never had.
    is_general = len(counts) == 1 or counts[usual] > 1 or usual == inherited
    if code == CommandFailed.code != inherited.code:  # A registry's bug is not extended to other commands.
        code, usual, is_general = inherited.code, inherited, True
    top = usual if is_general else inherited._replace(code=code)
    entry = _keys(top, inherited, [key for key in Answer._fields if getattr(given, key) is not None])
    cases = [when | _keys(answer, top) for when, answer in cases_for(answers, top if is_general else None)]
    untested = [case for case in map(_written, given.cases) if not any(each.fits(case) for each in answers)]
    return entry | ({"cases": untested + cases} if cases or given.cases else {})


def _keys(answer: Answer, inherited: Answer, anyway: Sequence[str] = ()) -> dict[str, Any]:
    keys = {
        key: own
        for key, own, usual in zip(Answer._fields, answer, inherited, strict=True)
        if own != usual or key in anyway
    }
    return keys | {"also": list(map(dict, answer.also))} if "also" in keys else keys


def _written(value: Any) -> Any:
    """A setting as a file has it, without the keys that are unset."""
    value = to_builtins(value)
    if isinstance(value, dict):
        return {key: _written(each) for key, each in value.items() if each not in (None, (), {})}
    return list(map(_written, value)) if isinstance(value, list | tuple) else value
