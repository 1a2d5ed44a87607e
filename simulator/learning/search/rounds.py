"""The search. In each round learners propose, one replay tries all that they propose, and what helped stays."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby

from simulator.documents.problems import InputError
from simulator.learning.evidence import Evidence
from simulator.learning.habits import LATER_PART, change_remark
from simulator.learning.proposals import Learner, Note, Proposal
from simulator.learning.search.credit import Comparison, cost_of
from simulator.learning.search.draft import (
    MISSING,
    identity_of,
    is_in_force,
    keys_of,
    laid_over,
    path_of,
    topic_of,
    value_at,
    with_proposals,
)
from simulator.learning.search.opening import opening
from simulator.learning.search.replays import Replays
from simulator.progress import Progress, tell

_ROUNDS_OF_A_STEP = 2  # before the next step gets its first turn
_MOST_TRIES = 2  # A proposal is tried again if its exchanges have changed since.
_FOR_PRUNING = 4  # replays


class Search:
    """With `is_strict`, a learner's fault is raised. Otherwise it costs only that learner's settings."""

    def __init__(self, replays: Replays, learners: list[Learner], budget: int, title: str, is_strict: bool) -> None:
        self._replays, self._learners, self._title, self._is_strict = replays, learners, title, is_strict
        self._budget, self.spent = budget, 0
        self.notes: dict[str, list[str]] = {}  # the latest of each learner
        self.faults: dict[str, None] = {}
        self.withheld: dict[str, None] = {}  # the places of settings that would have held somebody's data
        self.is_cut_short = False
        self._authors: dict[Proposal, Learner] = {}
        self._tries: dict[str, list[object]] = defaultdict(list)
        self._company: dict[str, int] = {}  # for a proposal in doubt, the largest batch that it may be tried in
        self._outdated: set[int] = set()  # exchanges from before the registry changed
        self._unproven: list[Proposal] = []
        self._outweighed: dict[str, list[Proposal]] = {}  # It helped, but lost more elsewhere, beside these settings.
        self._costs: dict[int, int] = {}  # of each exchange, under the settings so far
        self.kept = opening(replays)
        self.evidence = self._play(self.kept)

    def run(self) -> list[Proposal]:
        for _, step in groupby(self._learners, key=lambda each: each.rank):
            learners = list(step)
            for _ in range(_ROUNDS_OF_A_STEP):
                if not self._round(learners):
                    break
        self._finish()
        # An exchange that agreed by accident can outweigh a right setting, until its true cause has been found.
        if again := [identity for identity, kept in self._outweighed.items() if kept != self.kept]:
            is_cut_short = self.is_cut_short
            for identity in again:
                self._tries[identity].clear()
            self._finish()
            self.is_cut_short = is_cut_short
        tell(None)
        return self.kept

    def _finish(self) -> None:
        while self._round(self._learners):
            pass
        self._prune()
        self._unproven.clear()

    def is_of_the_first_stage(self, proposal: Proposal) -> bool:
        return proposal not in self._authors or not self._authors[proposal].rank[0]

    def _round(self, learners: list[Learner]) -> bool:
        """False if there was nothing to try."""
        if self.spent + 2 > self._budget - _FOR_PRUNING * bool(self._unproven):
            self.is_cut_short = True
            return False
        candidates = self._candidates(learners)
        # A replay adds the zones that a file lacks, so it cannot judge them. A server would refuse every name.
        zones = [each for each in candidates if path_of(each.place) == ("zones",)]
        if not (batch := zones or self._batch(candidates)):
            return False
        for each in batch:
            self._tries[identity_of(each)].append(self._state_of(each))
        batch, trial = self._playable(batch)
        if trial is None:
            return True
        comparison = self._compared(trial, batch)
        good = zones or self._judged(batch, comparison)
        for each in (each for each in batch if each not in good):
            if comparison.gain_in({seen.index for seen in each.support}) > 0:
                self._outweighed[identity_of(each)] = self.kept
        if good and len(good) < len(batch):
            good, trial = self._playable(good, is_new=False)
        if not good or trial is None:
            return True
        comparison = self._compared(trial, good)
        if not zones and comparison.total < (not all(map(self._needs_no_gain, good))):
            self._doubt(good, len(good))
            return True
        for each, outdated in comparison.changes.items():
            self._outdated |= outdated
            if LATER_PART not in each.remark:
                each.remark = f"{change_remark(each.support[0])} {each.remark}".strip()
        self._unproven += self._without_own_gain(good, comparison)
        self.kept, self.evidence = with_proposals(self.kept, good), trial
        return True

    def _compared(self, trial: Evidence, batch: Sequence[Proposal] = ()) -> Comparison:
        return Comparison(self.evidence, trial, self._outdated, batch)

    def _candidates(self, learners: list[Learner]) -> list[Proposal]:
        """For each topic, the first alternative that is worth a try."""
        in_force = laid_over(self._replays.inherited[0], self.evidence.keys)
        self._costs = {each.index: cost_of(each) for each in (*self.evidence.observations, *self.evidence.outages)}
        chosen: dict[str, Proposal] = {}
        settled: set[str] = set()
        for each in (proposal for learner in learners for proposal in self._ask(learner)):
            if (topic := topic_of(each)) in chosen:
                continue
            if is_in_force(each, in_force) or (each.appends and is_in_force(each, self._replays.inherited[0])):
                settled.add(topic)
                continue
            each.is_stated &= topic not in settled  # A better alternative holds, so this one has to earn its place.
            tries = self._tries[identity_of(each)]
            if len(tries) >= _MOST_TRIES or self._state_of(each) in tries:
                continue
            if not (self._needs_no_gain(each) or self._differing(each)):
                continue
            if self.evidence.is_private(keys_of([each])):
                self.withheld[".".join(path_of(each.place)[:2])] = None
            else:
                chosen[topic] = each
        return list(chosen.values())

    def _ask(self, learner: Learner) -> Iterator[Proposal]:
        try:
            said = list(learner.propose(self.evidence))
        except MemoryError:
            raise
        except Exception as error:
            self._fault(learner, error)
            return
        self.notes[learner.name] = [each.text for each in said if isinstance(each, Note)]
        for each in said:
            if isinstance(each, Proposal):
                self._authors[each] = learner
                yield each

    def _fault(self, learner: Learner, error: Exception) -> None:
        if self._is_strict:
            error.add_note(f"This is the doing of the learner {learner.name}.")
            raise error
        what = "proposed a setting that does not load" if isinstance(error, InputError) else "failed"
        self.faults[f"The learner {learner.name} {what} ({type(error).__name__})."] = None

    def _topics(self) -> set[str]:
        return set(map(topic_of, self.kept))

    def _differing(self, proposal: Proposal) -> set[int]:
        return {each.index for each in proposal.support if self._costs.get(each.index)}

    def _state_of(self, proposal: Proposal) -> object:
        return [self._costs.get(each.index) for each in proposal.support]

    def _needs_no_gain(self, proposal: Proposal) -> bool:
        """What the user has set by hand gives way only to a gain."""
        path = path_of(proposal.place)
        is_set_by_hand = not proposal.appends and value_at(self._replays.inherited[0], path) is not MISSING
        return proposal.is_stated and (path == ("zones",) or not is_set_by_hand)

    def _batch(self, candidates: list[Proposal]) -> list[Proposal]:
        """Those that one replay can judge. The others will be proposed again, if they are still needed."""
        batch: list[Proposal] = []
        topics, room = self._topics(), len(candidates)
        ranks: dict[int, tuple[int, int]] = {}  # for each exchange, the rank of the first proposal that names it
        reserved: set[int] = set()
        in_doubt = 0
        # Those in doubt must not hold up the others, so they wait until they are all that is left.
        for each in [each for each in candidates if identity_of(each) not in self._company] or candidates:
            rank, company = self._authors[each].rank, self._company.get(identity_of(each))
            differing = set() if self._needs_no_gain(each) else self._differing(each)
            is_alone = company is not None or topic_of(each) in topics  # It must not live on another's credit.
            if differing & reserved or (is_alone and not differing.isdisjoint(ranks)):
                continue
            if differing and all(ranks.get(index, rank) < rank for index in differing):
                continue
            if company is not None and in_doubt >= (room := min(room, company)):
                continue
            batch.append(each)
            in_doubt += company is not None
            reserved |= differing if is_alone else set()
            ranks = dict.fromkeys(differing, rank) | ranks
        return batch

    def _play(self, proposals: list[Proposal]) -> Evidence:
        tell(Progress(self._title, min(self.spent, self._budget), self._budget))
        evidence = self._replays.play(keys_of(proposals))
        self.spent += 1
        return evidence

    def _playable(self, batch: list[Proposal], is_new: bool = True) -> tuple[list[Proposal], Evidence | None]:
        """Those that load and play, with their replay. The faulty ones are found by halving."""
        try:
            return batch, self._play(with_proposals(self.kept, batch))
        except MemoryError:
            raise
        except Exception as error:
            sound = self._sound([], batch, only_load=isinstance(error, InputError), is_new=is_new)
            if len(sound) == len(batch):
                sound = self._sound([], batch, only_load=False, is_new=is_new)
        return sound, self._play(with_proposals(self.kept, sound)) if sound else None

    def _sound(self, base: list[Proposal], batch: list[Proposal], only_load: bool, is_new: bool) -> list[Proposal]:
        if self._error_of(with_proposals(self.kept, [*base, *batch]), only_load) is None:
            return batch
        if len(batch) > 1:
            first = self._sound(base, batch[: len(batch) // 2], only_load, is_new)
            return first + self._sound([*base, *first], batch[len(batch) // 2 :], only_load, is_new)
        # It is no fault to clash with another proposal, which the learner could not know of.
        if is_new and (error := self._error_of(with_proposals(self.kept, batch), only_load)):
            self._fault(self._authors[batch[0]], error)
        return []

    def _error_of(self, proposals: list[Proposal], only_load: bool) -> Exception | None:
        try:
            if only_load:
                self._replays.player(keys_of(proposals), ())
            else:
                self._play(proposals)
        except MemoryError:
            raise
        except Exception as error:
            return error
        return None

    def _judged(self, batch: list[Proposal], comparison: Comparison) -> list[Proposal]:
        """Those that gain more in their own exchanges than they can have lost anywhere."""
        if len(batch) == 1:
            return batch if comparison.total >= (not self._needs_no_gain(batch[0])) else []
        (sure, possible), good, doubtful = comparison.blame(), [], []
        for each in batch:
            gain = sum(max(0, comparison.gains.get(index, 0)) for index in {seen.index for seen in each.support})
            surplus = gain - sure[each] - (not self._needs_no_gain(each))
            if surplus >= possible[each]:
                good.append(each)
            elif surplus >= 0 or possible[each]:
                doubtful.append(each)
        self._doubt(doubtful, len(doubtful) + (len(doubtful) == 1))
        return good

    def _doubt(self, proposals: list[Proposal], size: int) -> None:
        """Try them again in smaller batches. One that has failed by itself is not in doubt."""
        for each in proposals if size > 1 else ():
            identity = identity_of(each)
            self._tries[identity].pop()
            self._company[identity] = max(1, min(size, self._company.get(identity, size)) // 2)

    def _without_own_gain(self, batch: list[Proposal], comparison: Comparison) -> list[Proposal]:
        """Those whose every gain another of the batch may have made."""
        gained = {each: {s.index for s in each.support if comparison.gains.get(s.index, 0) > 0} for each in batch}
        claims = Counter(index for indices in gained.values() for index in indices)
        shared = (each for each in batch if len(batch) > 1 and all(claims[index] > 1 for index in gained[each]))
        return [each for each in shared if not self._needs_no_gain(each)]

    def _prune(self) -> None:
        """Play without the unproven ones, the narrowest first. Those that nothing misses go."""
        waiting = sorted((each for each in reversed(self._unproven) if each in self.kept), key=lambda p: len(p.support))
        while waiting and self.spent + 2 <= self._budget:
            batch, taken = [], set[int]()
            for each in waiting:
                if taken.isdisjoint(indices := {seen.index for seen in each.support}):
                    batch.append(each)
                    taken |= indices
            waiting = [each for each in waiting if each not in batch]
            if (trial := self._without(batch)) is None:
                continue
            comparison = self._compared(trial)
            needless = [each for each in batch if comparison.gain_in({seen.index for seen in each.support}) >= 0]
            if needless and len(needless) < len(batch):
                trial = self._without(needless)
            if needless and trial and self._compared(trial).total >= 0:
                self.kept, self.evidence = [each for each in self.kept if each not in needless], trial

    def _without(self, proposals: list[Proposal]) -> Evidence | None:
        try:
            return self._play([each for each in self.kept if each not in proposals])
        except InputError:  # Another setting needs one of them.
            return None
