"""How replies spell times, booleans and names. A replay lets most of this pass, so it is read off the replies."""

import re
from collections.abc import Iterable, Iterator
from functools import reduce
from typing import Any, get_args

from simulator.epp.reading import Element, collapsed, local_name
from simulator.learning.evidence import Evidence, Observation
from simulator.learning.habits import habit
from simulator.learning.proposals import Proposal, learner
from simulator.learning.words.refused import language_of
from simulator.registry.policy.replies import Reply
from simulator.replay.playing.frames import Heard, below, child, children, kind_of, text

_TIME = re.compile(r"[0-9-]{10}T[0-9:]{8}(?:\.([0-9]+))?(?:Z|[+-][0-9:]{5})?")
_BOOLEANS = {"0": "digits", "1": "digits", "false": "words", "true": "words"}
_TIMES = ("crDate", "upDate", "trDate", "reDate", "qDate", "svDate")  # An expiry may be at a round time.
_NAMES = {"domain": ("name",), "host": ("name",), "contact": ("id",)}
_MOST_WEIGHED = 300  # The latest count.
_BEYOND_CHANCE = 3


@learner("words")
def form_of_times(evidence: Evidence) -> Iterator[Proposal]:
    decimals = [(seen, each) for seen in _latest(evidence) if (each := _decimals(seen.exchange.received)) is not None]
    lost = sum(_decimals_in(seen.ours) not in ("", "0", "000") for seen, each in decimals[-30:] if each == "0")
    are_zero = all(each == "0" for _, each in decimals if len(each) == 1)
    one_digit = "tenths" if not are_zero else "zero_tenths" if lost >= _BEYOND_CHANCE else None
    forms = ((seen, {0: "seconds", 1: one_digit}.get(len(each), "milliseconds")) for seen, each in decimals)
    yield from _usual(evidence, "times", ((seen, form) for seen, form in forms if form))


def _decimals(reply: Element | None) -> str | None:
    found = (_TIME.fullmatch(collapsed(each.text)) for each in below(reply, *_TIMES))
    return next((each[1] or "" for each in found if each), None)


def _decimals_in(heard: Heard) -> str:
    return _decimals(heard.response) or ""


@learner("words")
def form_of_booleans(evidence: Evidence) -> Iterator[Proposal]:
    checks = (
        (seen, child(seen.theirs.data, "cd", "*")) for seen in evidence.observations if seen.theirs.verb == "check"
    )
    forms = ((seen, _BOOLEANS.get(collapsed(name.get("avail")))) for seen, name in checks if name is not None)
    yield from _usual(evidence, "booleans", ((seen, form) for seen, form in forms if form))


@learner("words")
def names_in_capitals(evidence: Evidence) -> Iterator[Proposal]:
    for kind, tags in _NAMES.items():
        key, support = f"upper_case_{kind}s", list[Observation]()
        before = verbs = set(getattr(evidence.policy.reply_style, key))
        for verb in get_args(Reply):
            replies = [
                seen for seen in evidence.compared if seen.theirs.verb == verb and kind_of(seen.theirs.data) == kind
            ]
            pairs = ((seen, _first(seen.theirs.data, tags), _first(seen.ours.data, tags)) for seen in replies[-30:])
            usual = habit(
                (seen, theirs.isupper())
                for seen, theirs, ours in pairs
                if theirs.upper() == ours.upper() != theirs.lower() and (verb in before or not ours.isupper())
            )
            if usual and usual.value != (verb in before):
                verbs, support = verbs ^ {verb}, support + usual.support
        if verbs != before:
            yield Proposal(f"policy.reply_style.{key}", [verb for verb in get_args(Reply) if verb in verbs], support)


def _first(data: Element | None, tags: tuple[str, ...]) -> str:
    return next((text(each) for each in below(data, *tags)), "")


@learner("words")
def names_in_unicode(evidence: Evidence) -> Iterator[Proposal]:
    shown: dict[bool, list[tuple[Observation, bool]]] = {True: [], False: []}  # by whether it was sent in Unicode
    for seen in evidence.observations:
        sent = seen.theirs.subject
        if seen.theirs.kind == "domain" and (not sent.isascii() or "xn--" in sent.lower()):
            name = _first(seen.theirs.data, ("name",))
            shown[not sent.isascii()] += [(seen, not name.isascii())] if name and seen.theirs.verb != "check" else []
    in_unicode, in_ascii = habit(shown[True]), habit(shown[False])
    now = evidence.policy.reply_style.unicode_names
    if in_ascii and in_ascii.value:
        value = "always"
    elif in_unicode:
        value = "never" if not in_unicode.value else "always" if now == "always" and not in_ascii else "as_sent"
    else:
        value = "never" if in_ascii and now == "always" else now
    if value != now:
        support = [seen for each in (in_unicode, in_ascii) if each for seen in each.support]
        yield Proposal("policy.reply_style.unicode_names", value, support, is_stated=True)


@learner("words")
def ends_of_grace_periods(evidence: Evidence) -> Iterator[Proposal]:
    statuses = ((seen, below(seen.theirs.extension, "rgpStatus")) for seen in evidence.of("domain:info"))
    shown = ((seen, any(text(each).startswith("endDate=") for each in found)) for seen, found in statuses if found)
    yield from _usual(evidence, "grace_ends", shown)


@learner("words")
def culprit_of_refusals(evidence: Evidence) -> Iterator[Proposal]:
    refusals = (seen for seen in evidence.observations if seen.theirs.code >= 2000 and seen.command != "invalid")
    values = ((seen, child(seen.theirs.response, "result", "extValue", "value", "*")) for seen in refusals)
    forms = ((seen, "undef" if local_name(each) == "undef" else "element") for seen, each in values if each is not None)
    yield from _usual(evidence, "culprit", forms)


@learner("words")
def languages_of_messages(evidence: Evidence) -> Iterator[Proposal]:
    sightings: dict[str, list[tuple[Observation, str | None]]] = {"success": [], "refusal": [], "poll": []}
    for seen in evidence.observations:
        heard = seen.theirs
        if heard.code and language_of(heard) == "en":
            results = children(child(heard.response, "result"), "msg")
            for key, found in (
                ("success" if heard.succeeded else "refusal", results),
                ("poll", children(heard.queue, "msg")),
            ):
                sightings[key] += [(seen, collapsed(each.get("lang")) or None) for each in found]
    for key, found_in in sightings.items():
        yield from _usual(evidence, f"lang.{key}", found_in[-_MOST_WEIGHED:])


def _latest(evidence: Evidence) -> list[Observation]:
    return evidence.observations[-_MOST_WEIGHED:]


def _usual(evidence: Evidence, key: str, sightings: Iterable[tuple[Observation, Any]]) -> Iterator[Proposal]:
    usual = habit(sightings)
    if usual and usual.value != reduce(getattr, key.split("."), evidence.policy.reply_style):
        yield Proposal(f"policy.reply_style.{key}", usual.value, usual.support, usual.remark, is_stated=True)
