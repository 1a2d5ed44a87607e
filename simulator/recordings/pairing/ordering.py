"""Puts the frames of all files in one order, whichever way each file runs."""

import re
from collections import Counter, deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from datetime import UTC, datetime, tzinfo
from itertools import islice

from simulator.recordings.findings import Findings
from simulator.recordings.pairing.pairs import contradicts
from simulator.recordings.pairing.sightings import FILE, Kind, Sighting
from simulator.recordings.pairing.spool import Spool
from simulator.recordings.pairing.times import Evidence, timed
from simulator.recordings.sources import Source

_SOME_DAY = datetime(2024, 7, 1)  # noqa: DTZ001 (local, in a leap year, for stamps without a year)
_MOST_AHEAD = 200
_MOST_PASSED_OVER = 3
_LONGEST_WAIT = 30  # seconds for a reply
_RANDOM_NAME = re.compile(r"(?=[0-9a-f]*[a-f][0-9]+[a-f])[0-9a-f]{8}")


@dataclass(eq=False)
class File:
    """What the first reading learns of one file."""

    source: Source
    part: int  # of the spool
    kinds: Counter[Kind] = field(default_factory=Counter)
    evidence: Evidence = field(default_factory=Evidence)
    earliest: datetime | None = None  # of the replies' own times
    _rises: Counter[str] = field(default_factory=Counter)  # less the falls, by what rose
    _last: Sighting | None = None
    _last_local: datetime | None = None
    _last_own: datetime | None = None
    _last_trid: str = ""

    def add(self, sighting: Sighting) -> None:
        self.kinds[sighting.kind] += 1
        self.evidence.add(sighting)
        if stamp := sighting.stamp:
            readings = [stamp.near(self._last_local or _SOME_DAY, order) for order in {False, stamp.may_swap}]
            local = min(filter(None, readings), key=lambda at: abs(at - (self._last_local or at)), default=None)
            if local and self._last_local:
                self._rises["stamp"] += (local > self._last_local) - (local < self._last_local)
                self.evidence.add_step(self._last_local, local)
            self._last_local = local
        if own := sighting.own_time:
            self._rises["reply"] += (own > (self._last_own or own)) - (own < (self._last_own or own))
            self._last_own, self.earliest = own, min(own, self.earliest or own)
        self._follow_dialogue(sighting)

    def _follow_dialogue(self, sighting: Sighting) -> None:
        """For a log whose times show no direction."""
        trid, last = sighting.server_trid, self._last
        if trid and len(trid) == len(self._last_trid) and trid[:-2] == self._last_trid[:-2]:
            self._rises["dialogue"] += (trid > self._last_trid) - (trid < self._last_trid)
        if last and not sighting.row and last.kind != sighting.kind and last.client_trid == sighting.client_trid:
            self._rises["dialogue"] += bool(last.client_trid) * (1 if last.kind == "command" else -1)
        self._last_trid = trid or self._last_trid
        self._last = Sighting("", 0, sighting.kind, "", client_trid=sighting.client_trid)

    @property
    def is_newest_first(self) -> bool:
        """One step back proves nothing: it may be a wrong date, or the end of summer time."""
        rises = self._rises
        return (rises["stamp"] if abs(rises["stamp"]) > 1 else rises.total()) < -1

    @property
    def has_only_commands(self) -> bool:
        return set(self.kinds) == {"command"}


def in_order(
    files: list[File], spool: Spool[list[Sighting]], findings: Findings
) -> tuple[Iterator[Sighting], Iterator[Sighting]]:
    """The frames with their times. The second stream has the commands that were logged apart from their replies."""
    whole = Evidence()
    for file in files:
        if file.is_newest_first:
            file.evidence.setbacks.clear()
            findings.note(f"{file.source.name} has its newest entry first, and was read from its end.")
        whole.take(file.evidence)
    zone = whole.zone()
    _describe(whole, zone, findings)
    has_times = whole.has_stamps and not whole.is_another_clock
    are_apart = any("command" not in each.kinds for each in files)
    earliest = min((each.earliest for each in files if each.earliest), default=None)
    ordered = Spool[Sighting]()
    for rank, file in enumerate(_ranked(files)):
        start = file.earliest or earliest or datetime.fromtimestamp(file.source.modified, UTC)
        sightings = (each for row in spool.read(file.part, file.is_newest_first) for each in row)
        if has_times:
            month_first = (file.evidence.month_first or whole.month_first) > 0
            sightings = (each for each in timed(sightings, _zone_of(file, zone), month_first, start))
        place = start.timestamp() if has_times and not file.evidence.has_stamps else 0.0
        for sighting in sightings:
            if has_times and (time := sighting.time if file.evidence.has_stamps else sighting.own_time):
                place = max(place, time.timestamp())  # A file keeps its own order, whatever its clock did.
            if file.kinds.total() == 1 or (are_apart and file.has_only_commands):
                sighting.labels.pop(FILE, None)
            ordered.add(sighting, are_apart and file.has_only_commands, place, rank)
    return ordered.read(0), ordered.read(1)


def _zone_of(file: File, usual: tzinfo | None) -> tzinfo:
    """Files may come from machines in different zones."""
    shown = file.evidence.offsets.total()
    if usual and shown > 1 and file.evidence.explained_by(usual) < shown / 2:
        return file.evidence.zone() or usual
    return usual or UTC


def _describe(whole: Evidence, zone: tzinfo | None, findings: Findings) -> None:
    if whole.is_another_clock:
        findings.note("No zone fits the log's times to the replies' own, so the replies' are used.")
    elif whole.lacks_zone and zone:
        named = f"that of {zone}, with its summer time" if "/" in str(zone) else str(zone)
        findings.note(f"The log's times name no zone. By the replies' own, it is {named}.")
    elif whole.lacks_zone:
        findings.note("The log's times name no zone, and no reply settles it. They are read as UTC.")
    if whole.may_swap and not whole.month_first and not whole.is_another_clock:
        findings.note("Nothing shows whether the log's dates have the day or the month first. They are read day first.")


def _ranked(files: list[File]) -> list[File]:
    """The order of the files, where the times of their frames do not decide."""
    if sum(each.kinds.total() == 1 for each in files) > len(files) / 2:
        names = [each.source.name for each in files]
        if any(_RANDOM_NAME.search(re.split(r"[\\/]", each)[-1]) or not re.search(r"\d", each) for each in names[1:-1]):
            return sorted(files, key=lambda each: each.source.modified)
        return sorted(files, key=lambda each: [int(run) for run in re.findall("[0-9]+", each.source.name)])
    return sorted(files, key=lambda each: each.earliest or 0) if all(each.earliest for each in files) else files


def woven(replies: Iterable[Sighting], commands: Iterator[Sighting]) -> Iterator[Sighting]:
    """Put each command that was logged apart before its reply."""
    ahead = deque[Sighting]()
    for number, reply in enumerate(replies):
        ahead.extend(islice(commands, _MOST_AHEAD - len(ahead)))
        if ahead and reply.kind != "command" and not reply.is_repeat:
            if (place := _place_of_command(reply, ahead)) is not None:
                ahead[place].row = reply.row = ("", number)
                yield from [ahead.popleft() for _ in range(place + 1)]
            while place is None and ahead and reply.seconds_after(ahead[0]) > 0:
                yield ahead.popleft()
        yield reply
    yield from ahead
    yield from commands


def _place_of_command(reply: Sighting, ahead: deque[Sighting]) -> int | None:
    if reply.kind == "greeting":
        return 0 if ahead[0].verb == "hello" and reply.seconds_after(ahead[0]) > -1 else None
    fitting: list[tuple[bool, bool, bool, int]] = []
    for place, command in enumerate(ahead):
        if reply.seconds_after(command) < -_LONGEST_WAIT or len(fitting) > _MOST_PASSED_OVER:
            break
        is_named = command.client_trid == reply.client_trid and reply.client_trid
        if is_named or (place <= _MOST_PASSED_OVER and not (command.client_trid and reply.client_trid)):
            is_timely = -1 < reply.seconds_after(command) < _LONGEST_WAIT
            fitting.append((not is_named, not is_timely, contradicts(command, reply), place))
    return min(fitting)[-1] if fitting else None
