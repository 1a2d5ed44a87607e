"""Settles what a log's stamps leave open, by the times in the replies: the zone, the year, and day against month."""

from collections import Counter
from collections.abc import Iterable, Iterator
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo, available_timezones

from simulator.recordings.pairing.sightings import Sighting
from simulator.recordings.pairing.stamps import Stamp

_OFFSETS = [timedelta(minutes=each) for each in (*range(-720, 841, 30), 345, 525, 765, 825)]
_MOST_SKEW = timedelta(minutes=15)
_DISORDER = timedelta(minutes=2)  # Writers that share a file are not quite in order.
_HOUR = timedelta(hours=1)
_MOST_SETBACKS = 20
_LIKELIER_AREAS = ("Europe", "America", "Australia", "Pacific", "Asia", "Africa")


class Evidence:
    """What one file, or the whole log, shows of its clock."""

    def __init__(self) -> None:
        self.offsets = Counter[tuple[datetime, timedelta]]()  # by the hour, so that it stays small
        self.setbacks: list[datetime] = []  # local times to which the clock went back
        self.month_first = 0  # votes for, less votes against
        self.may_swap = self.lacks_zone = self.has_stamps = False
        self.far_off: set[datetime] = set()  # a few of the replies' times that no zone explains

    def add(self, sighting: Sighting) -> None:
        if (stamp := sighting.stamp) is None:
            return
        self.has_stamps = True
        self.lacks_zone |= stamp.offset is None
        if stamp.may_swap and stamp.day != stamp.month:
            self.may_swap = True
            self.month_first += 100 * (((stamp.month or 0) > 12) - ((stamp.day or 0) > 12))
        if (own := sighting.own_time) is None or (sighting.kind == "reply" and own.time() == datetime.min.time()):
            return  # Some registries keep only the day of a creation.
        day_first, month_first = (_offset(stamp, own, order) for order in (False, True))
        self.month_first += (month_first is not None) - (day_first is not None)
        offset = month_first if day_first is None else day_first
        if offset is not None and stamp.offset is None:
            self.offsets[own.replace(minute=0, second=0, microsecond=0), offset] += 1
        elif offset is None and len(self.far_off) < 2:
            self.far_off.add(own)

    def add_step(self, earlier: datetime, later: datetime) -> None:
        if _DISORDER < earlier - later <= _HOUR and len(self.setbacks) < _MOST_SETBACKS:
            self.setbacks.append(later)

    def take(self, other: "Evidence") -> None:
        self.offsets.update(other.offsets)
        self.setbacks = (self.setbacks + other.setbacks)[:_MOST_SETBACKS]
        self.far_off = set(sorted(self.far_off | other.far_off)[:2])
        self.month_first += other.month_first
        self.may_swap |= other.may_swap
        self.lacks_zone |= other.lacks_zone
        self.has_stamps |= other.has_stamps

    @property
    def is_another_clock(self) -> bool:
        """As with a test server whose clock was moved."""
        return self.lacks_zone and not self.offsets and len(self.far_off) > 1

    def explained_by(self, zone: tzinfo) -> int:
        fitting = sum(
            count for (hour, offset), count in self.offsets.items() if hour.astimezone(zone).utcoffset() == offset
        )
        return fitting + sum(zone.utcoffset(each) != zone.utcoffset(each.replace(fold=1)) for each in self.setbacks)

    def zone(self) -> tzinfo | None:
        """The zone that explains most, so that one wrong date moves nothing. A place must beat a fixed offset."""
        if not self.offsets:
            return None
        totals = Counter[timedelta]()
        for (_, offset), count in self.offsets.items():
            totals[offset] += count
        usual = totals.most_common(1)[0][0]
        zones: list[tzinfo] = [timezone(usual)]
        if len(totals) > 1 or self.setbacks:
            hour = next(hour for hour, offset in self.offsets if offset == usual)
            names = sorted(available_timezones())
            places = (ZoneInfo(name) for area in _LIKELIER_AREAS for name in names if name.startswith(f"{area}/"))
            zones += [each for each in places if hour.astimezone(each).utcoffset() == usual]
        return max(zones, key=self.explained_by)


def _offset(stamp: Stamp, own: datetime, month_first: bool) -> timedelta | None:
    utc = own.replace(tzinfo=None)
    if (local := stamp.near(utc, month_first)) is None:
        return None
    ahead = local - utc
    offset = min(_OFFSETS, key=lambda each: abs(each - ahead))
    return offset if abs(offset - ahead) <= _MOST_SKEW else None


def timed(sightings: Iterable[Sighting], zone: tzinfo, month_first: bool, start: datetime) -> Iterator[Sighting]:
    """Set the times of one file's frames, oldest first. `start` is a moment soon after the first."""
    last: datetime | None = None
    for sighting in sightings:
        if stamp := sighting.stamp:
            its_zone = zone if stamp.offset is None else timezone(stamp.offset)
            # What a stamp lacks is filled in so that time goes forward.
            lean = timedelta(days=180) if stamp.day else timedelta(hours=10)
            reference = last + lean if last else start - lean
            if sighting.kind == "greeting" and sighting.own_time:
                reference = sighting.own_time
            if local := stamp.near(reference.astimezone(its_zone).replace(tzinfo=None), month_first):
                first, second = (local.replace(tzinfo=its_zone, fold=fold).astimezone(UTC) for fold in (0, 1))
                is_second = last and first < last - _DISORDER  # of the hour that autumn has twice
                is_second = is_second or (sighting.own_time and abs(second - sighting.own_time) < _DISORDER)
                sighting.time = last = second if is_second else first
        yield sighting
