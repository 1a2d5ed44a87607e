"""A simple condition that holds in all of some exchanges, and in none of the others."""

from collections.abc import Iterator, Sequence
from math import comb

from simulator.epp.reading import local_name
from simulator.learning.evidence import Observation
from simulator.learning.words.places import Namespaces, own_text
from simulator.replay.playing.frames import below, child, children

_CAUTION = 2  # A condition must be this much less likely to fit by chance than one of those that were tried before it.


def condition_for(names: Namespaces, chosen: Sequence[Observation], others: Sequence[Observation]) -> str | None:
    def holds(test: str, seen: Observation) -> bool:
        reply = seen.ours.response
        variables = {"reply": [] if reply is None else [reply], "client": seen.outcome.standing.client}
        return bool(names.find(test, seen.exchange.sent, **variables))

    ways_to_split = comb(len(chosen) + len(others), len(chosen))
    tests = [*_tests(names, chosen[-1]), *((rank, f"not({test})") for rank, test in _tests(names, others[-1]))]
    for tried, test in enumerate(dict.fromkeys(test for _, test in sorted(tests, key=lambda each: each[0])), 1):
        if ways_to_split < _CAUTION * tried:
            break
        if all(holds(test, seen) for seen in chosen) and not any(holds(test, seen) for seen in others):
            return test
    return None


def _tests(names: Namespaces, seen: Observation) -> Iterator[tuple[int, str]]:
    """What is true of this exchange, each with a rank: registries more often go by those of a low one."""
    heard, ours = seen.theirs, seen.ours
    if heard.op.isalpha() and heard.action is not None:
        yield 0, f"//{names.step(heard.action)}/@op = '{heard.op}'"
    if (sponsor := child(ours.data, "clID")) is not None:
        is_own = own_text(sponsor) == seen.outcome.standing.client
        yield 0, f"$reply//{names.step(sponsor)} {'=' if is_own else '!='} $client"
    for each in below(ours.response, "trStatus", "status", "rgpStatus"):
        step = f"$reply//{names.step(each)}"
        if (status := each.get("s", "")).isalnum():
            yield 1, f"{step}/@s = '{status}'"
            yield 2, f"not({step}/@s != '{status}')"
        elif own_text(each).isalnum():
            yield 1, f"{step} = '{own_text(each)}'"
    for each in children(heard.asked_extension, "*"):
        yield 0, f"//{names.step(each)}"
    for each in (*below(heard.body, "*"), *below(heard.asked_extension, "*")):
        yield 3, f"//{names.step(each)}"
    for each in (*below(child(ours.response, "resData"), "*"), *below(ours.extension, "*")):
        if local_name(each) not in ("status", "rgpStatus"):
            yield 4, f"$reply//{names.step(each, with_kind=True)}"
