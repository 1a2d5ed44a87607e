"""Commands that both sides accept, one with 1000 and the other with 1001."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations

from simulator.epp.namespaces import split_tag
from simulator.epp.reading import local_name
from simulator.learning.evidence import Evidence, Observation
from simulator.learning.habits import habit
from simulator.learning.proposals import Proposal, learner
from simulator.learning.terms.reviews import successes_by_command
from simulator.replay.playing.frames import text

_YES = ("yes", "true", "1")


@learner("terms")
def codes_of_successes(evidence: Evidence) -> Iterator[Proposal]:
    """Where the code is all that differs, a rule gives it: for every such command, or for those with some mark."""
    groups = defaultdict(list)
    for successes in successes_by_command(evidence).values():
        for seen in successes:
            groups[seen.command, seen.theirs.op].append(seen)
    for (command, op), successes in groups.items():
        wrong = [seen for seen in successes if seen.ours.succeeded and seen.ours.code != seen.theirs.code]
        if op == "request" and evidence.policy.transfer_style.immediate != any(
            text(seen.theirs.data, "trStatus").endswith("Approved") for seen in wrong
        ):
            continue
        for code in sorted({seen.theirs.code for seen in wrong}):
            support = [seen for seen in wrong if seen.theirs.code == code]
            yield from _rules_for(command, op, code, successes, support)


def _rules_for(
    command: str, op: str, code: int, successes: list[Observation], support: list[Observation]
) -> Iterator[Proposal]:
    tests = [f"//epp:transfer/@op = '{op}'"] if op else []
    found = habit((seen, seen.theirs.code) for seen in successes)
    is_the_rule = found is not None and found.value == code and len(found.support) >= 0.9 * len(successes)
    if not is_the_rule:
        if (mark := mark_of(code, successes)) is None:
            return
        tests.append(mark)
    when = {"command": command, "result": [1000, 1001]} | ({"if": " and ".join(tests)} if tests else {})
    rule = {"name": " ".join(filter(None, (command, op, "gets", str(code)))), "when": when, "code": code}
    if code == 1001 and not is_the_rule:  # It waits for somebody's consent, which may never come.
        yield Proposal("rules", rule | {"instead": True}, support, appends=True, topic=str(rule["name"]))
    # A review gives the same code, and is tried first.
    topic = f"review {command}" if code == 1001 and is_the_rule else str(rule["name"])
    yield Proposal("rules", rule, support, appends=True, topic=topic)


def mark_of(code: int, successes: list[Observation]) -> str | None:
    """The simplest test of the command that is true exactly where it got this code."""
    marks = [(_marks(seen), seen.theirs.code == code) for seen in successes]
    if not 0 < (examples := sum(has_it for _, has_it in marks)) < len(marks):
        return None
    known = sorted({each for own, _ in marks for each in own}, key=lambda each: (len(each), each))
    signs = [(each, is_there) for is_there in (True, False) for each in known]
    needed = [
        (each, is_there)
        for each, is_there in signs
        if all((each in own) == is_there for own, has_it in marks if has_it)
    ]
    for tests in (*combinations(needed, 1), *combinations(needed, 2)):
        # One example is enough only for an attribute that says yes, because that is evidently a switch.
        if examples == 1 and not any("[@" in each for each, _ in tests):
            continue
        if not any(all((each in own) == is_there for each, is_there in tests) for own, has_it in marks if not has_it):
            return " and ".join(each if is_there else f"not({each})" for each, is_there in tests)
    return None


def _marks(seen: Observation) -> set[str]:
    """Paths to the elements of the object's mapping, and to their attributes that say yes."""
    body, found = seen.theirs.body, set()
    for element in () if body is None else body.iter(f"{{{split_tag(body.tag)[0]}}}*"):
        path = f"//{seen.theirs.kind}:{local_name(element)}"
        found.add(path)
        found.update(f"{path}[@{key} = '{value}']" for key, value in element.items() if value in _YES and key.isalpha())
    return found
