"""Both sides refuse, but what is one refusal to us has several codes there: another cause wins, or it has cases."""

from collections import defaultdict
from collections.abc import Iterator

from simulator.learning.evidence import Evidence, Observation
from simulator.learning.proposals import Proposal, learner
from simulator.learning.verdicts.causes import Action, Cause, verdicts_of
from simulator.learning.verdicts.induction import Inducer
from simulator.learning.verdicts.rules import refusing_rule


@learner("words")  # It waits until the refusal has its usual code.
def causes_that_win(evidence: Evidence) -> Iterator[Proposal]:
    verdicts, inducer = verdicts_of(evidence), Inducer(evidence)
    agreeing: dict[tuple[Action, str], list[Observation]] = defaultdict(list)
    for cause in verdicts.causes:
        for seen in cause.members:
            if seen.refusal and seen.ours.code == cause.code:
                agreeing[cause.action, seen.refusal.name].append(seen)
    for cause in verdicts.causes:
        for name, wanted in _misjudged(cause).items():
            if not (others := agreeing.get((cause.action, name))):
                continue
            # A cause that wins holds wherever they name it, and never where a command passes. A case need not.
            passed = [*verdicts.passes(cause.action), *others]
            found = inducer.best(cause.members, passed, cause.words, cause.numbers, wanted)
            if found := found or inducer.best(wanted, others, cause.words, cause.numbers):
                covered = [each for each in found.covered if each in wanted]
                yield refusing_rule(evidence, cause, found.condition, covered, {"refusal": name})


def _misjudged(cause: Cause) -> dict[str, list[Observation]]:
    found: dict[str, list[Observation]] = defaultdict(list)
    for seen in cause.members:
        if seen.refusal and seen.ours.code != cause.code:
            found[seen.refusal.name].append(seen)
    return found
