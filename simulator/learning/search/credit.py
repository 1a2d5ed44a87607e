"""How much less one replay differs than another, and which of the proposals that were tried together did that."""

from collections import Counter
from collections.abc import Iterable, Sequence, Set

from simulator.learning.evidence import Evidence, Observation
from simulator.learning.habits import FEWEST_FOR_A_CHANGE, LATER_PART
from simulator.learning.proposals import Proposal
from simulator.learning.search.draft import name_of, settings_of
from simulator.replay.outcomes import Difference

# A code outweighs data, and data outweighs words. Each further difference counts a little, so that two settings
# which one reply needs can be found one by one.
_VERDICT, _CODE, _DATA, _WORDS = 10_000, 20_000, 200, 5
_EACH = {"code": 0, "data": 10, "words": 1}
_GIVEN = 50  # worse than to differ in words, and better than to differ in data


def cost_of(seen: Observation) -> int:
    if not seen.is_compared:
        return _GIVEN
    level = seen.outcome.level
    if level == "code":
        return _CODE + _VERDICT * (seen.theirs.succeeded != seen.ours.succeeded)
    return {None: 0, "data": _DATA, "words": _WORDS}[level] + sum(map(_weight, seen.differences))


def _weight(difference: Difference) -> int:
    """To lack a whole extension is worse than to have it with two wrong fields."""
    element = difference.our_element if difference.way == "extra" else difference.their_element
    is_whole = difference.way in ("missing", "extra") and not difference.attribute and difference.level == "data"
    return _EACH[difference.level] * (sum(1 for _ in element.iter()) if is_whole and element is not None else 1)


def _gain(old: Observation, new: Observation) -> int:
    gain = cost_of(old) - cost_of(new)
    if not new.is_compared:  # To stop comparing is no gain.
        return min(gain, 0)
    if old.outcome.is_outage:  # What looked like one is a habit of the registry.
        return max(gain, 1)
    return gain if old.is_compared or new.outcome.level != "data" else 0  # To begin comparing is no loss.


class Comparison:
    """`batch` is what the new replay has in addition. The `outdated` exchanges are from before the registry changed."""

    def __init__(self, old: Evidence, new: Evidence, outdated: Set[int], batch: Sequence[Proposal] = ()) -> None:
        earlier = {each.index: each for each in (*old.observations, *old.outages)}
        pairs = {each.index: (earlier[each.index], each) for each in (*new.observations, *new.outages)}
        self.gains = {index: gain for index, pair in pairs.items() if index not in outdated and (gain := _gain(*pair))}
        reaches = {each: _Reach(each) for each in batch}
        self._suspects: dict[int, list[Proposal]] = {}  # for each loss
        for index in (index for index, gain in self.gains.items() if gain < 0 and batch):
            closeness = {each: reach.closeness(*pairs[index]) for each, reach in reaches.items()}
            closest = max(closeness.values())
            self._suspects[index] = [each for each in batch if closeness[each] == closest]
        # What the log states outright is not to blame where we had not agreed before either.
        for index, suspects in list(self._suspects.items()):
            if not pairs[index][0].outcome.agrees("code") and all(each.is_stated for each in suspects):
                del self.gains[index], self._suspects[index]
        self.changes = {each: losses for each in batch if (losses := self._outdated_by(each, earlier))}
        for index in set[int]().union(*self.changes.values()):
            del self.gains[index], self._suspects[index]
        self.total = sum(self.gains.values())

    def _outdated_by(self, proposal: Proposal, exchanges: dict[int, Observation]) -> set[int]:
        """Its losses, if they all lie before its exchanges and are of their kind. Then the registry has changed."""
        losses = {index for index, suspects in self._suspects.items() if proposal in suspects}
        gained = [each for each in proposal.support if self.gains.get(each.index, 0) > 0]
        if not losses or len(gained) < FEWEST_FOR_A_CHANGE or max(losses) > min(s.index for s in proposal.support):
            return set()
        is_alike = {exchanges[index].command for index in losses} <= {each.command for each in gained}
        # A new rule may only be too broad, unless its learner has seen the change too.
        return losses if LATER_PART in proposal.remark or (is_alike and not proposal.appends) else set()

    def gain_in(self, indices: Iterable[int]) -> int:
        return sum(self.gains.get(index, 0) for index in indices)

    def blame(self) -> tuple[Counter[Proposal], Counter[Proposal]]:
        """For each proposal, the losses that only it can have caused, and those that it may have caused."""
        sure, possible = Counter[Proposal](), Counter[Proposal]()
        for index, suspects in self._suspects.items():
            (sure if len(suspects) == 1 else possible).update(dict.fromkeys(suspects, -self.gains[index]))
        return sure, possible


class _Reach:
    """Where a proposal is likely to be felt."""

    def __init__(self, proposal: Proposal) -> None:
        self._indices = {each.index for each in proposal.support}
        self._commands = {each.command for each in proposal.support}
        self._subjects = {each.theirs.subject for each in proposal.support} - {""}
        self._names = {key for path, _ in settings_of(proposal) for key in path[1:]} | {name_of(proposal.value)} - {""}

    def closeness(self, old: Observation, new: Observation) -> int:
        names = {*old.outcome.rules} ^ {*new.outcome.rules}
        for refusal in filter(None, (old.refusal, new.refusal)):
            names |= {refusal.name, *(key.rpartition(".")[2] for key in refusal.keys)}
        if new.index in self._indices or names & self._names:
            return 2
        return new.command in self._commands or new.theirs.subject in self._subjects
