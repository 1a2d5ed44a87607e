"""What the dates in replies show: the time zone, the time of day of an expiry, and the default period."""

from collections.abc import Callable, Iterator
from datetime import datetime, timedelta
from functools import cache
from pathlib import Path
from typing import get_args, get_type_hints
from zoneinfo import TZPATH, available_timezones

from simulator.learning.evidence import Evidence, Observation
from simulator.learning.habits import habit
from simulator.learning.proposals import Place, Proposal, learner
from simulator.learning.terms.lives import months_between, months_in, sights
from simulator.learning.terms.prices import periods_in_checks
from simulator.learning.terms.settings import voted
from simulator.registry.policy.expiry import ExpiryStyle
from simulator.replay.leeway import CLOCK_SLACK, instant
from simulator.replay.playing.frames import below, moment, text
from simulator.timespec import Duration, time_zone

_IN_DATA, _IN_THE_ENVELOPE = ("crDate", "upDate", "exDate", "trDate", "reDate", "acDate"), ("svDate", "qDate")
_MOST_WEIGHED = 60  # times, for each of some 500 zones
_ROUNDING = timedelta(seconds=1)


@learner("terms")
def local_times(evidence: Evidence) -> Iterator[Proposal]:
    shown = _times(evidence, *_IN_DATA)
    is_local = habit((seen, not spelled.endswith("Z") and bool(time.utcoffset())) for seen, spelled, time in shown)
    if not any(time.utcoffset() for _, _, time in shown) or (is_local and not is_local.value):
        return
    times, old = _spread([time for _, _, time in shown]), evidence.policy.reply_style.time_zone
    zone = _best_zone(evidence, old, lambda name: sum(_is_local_in(name, each) for each in times))
    votes = [
        (seen, "data" if spelled.endswith("Z") else "all") for seen, spelled, _ in _times(evidence, *_IN_THE_ENVELOPE)
    ]
    yield from voted(evidence, "reply_style.local_times", votes)
    if zone != old:
        support = list(dict.fromkeys(seen for seen, _, time in shown if _is_local_in(zone, time)))
        remark = "The log shows only offsets, which other zones may share."
        yield Proposal("policy.reply_style.time_zone", zone, support, remark, is_stated=True)


def _times(evidence: Evidence, *names: str) -> list[tuple[Observation, str, datetime]]:
    spelled = ((seen, text(each)) for seen in evidence.observations for each in below(seen.exchange.received, *names))
    return [(seen, each, time) for seen, each in spelled if (time := instant(each)) and 1970 < time.year < 8000]


def _is_local_in(zone: str, time: datetime) -> bool:
    return time.astimezone(time_zone(zone)).utcoffset() == time.utcoffset()


def _spread(times: list[datetime]) -> list[datetime]:
    return times[:: 1 + len(times) // _MOST_WEIGHED]


def _best_zone(evidence: Evidence, old: str | None, fit: Callable[[str], int]) -> str:
    """Of those that fit best: the one in force, or one in the country of the registry's names."""
    countries = {zone.rpartition(".")[2].upper().replace("UK", "GB") for zone in evidence.registry.zones.names}
    near = [zone for zone, country in _places().items() if country in countries]
    known = filter(None, (old, evidence.policy.reply_style.time_zone))
    return max(dict.fromkeys([*known, "UTC", *near, *_places()]), key=fit)


@cache
def _places() -> dict[str, str]:
    """Each zone of the tz database, with its country where the system has that table."""
    tables = [path for folder in TZPATH if (path := Path(folder, "zone.tab")).is_file()]
    rows = [line.split("\t") for line in tables[0].read_text("utf-8").splitlines()] if tables else []
    countries = {row[2]: row[0] for row in rows if len(row) > 2}
    zones = {each for each in available_timezones() if "/" in each}
    # The table has a country's most populous zones first, as far as geography allows.
    return {zone: countries.get(zone, "") for zone in (*countries, *sorted(zones)) if zone in zones}


@learner("terms")
def expiry_style(evidence: Evidence) -> Iterator[Proposal]:
    shown = [each for each in sights(evidence) if each.event == "create" and moment(each.data, "exDate")]
    creates = [
        (each.seen, created, expires)
        for each in shown or (each for each in sights(evidence) if each.event == "info" and each.life.created)
        if (created := moment(each.data, "crDate")) and (expires := moment(each.data, "exDate"))
    ][-_MOST_WEIGHED:]

    def fitting(style: ExpiryStyle) -> list[Observation]:
        # A reply may leave out the fraction of a second.
        least, most = (-CLOCK_SLACK, CLOCK_SLACK) if style.time == "exact" else (timedelta(), _ROUNDING)
        ours = (style.after(created, months_between(created, expires)) for _, created, expires in creates)
        return [seen for (seen, _, theirs), our in zip(creates, ours, strict=True) if least <= our - theirs < most]

    old = evidence.policy.expiry_style
    if 4 * len(fitting(old)) >= 3 * len(creates):
        return
    ends = [(expires + _ROUNDING).replace(microsecond=0) for _, _, expires in creates]
    zone = _best_zone(evidence, old.time_zone, lambda name: sum(_is_midnight_in(name, each) for each in ends))
    styles = (ExpiryStyle(time=time, time_zone=zone) for time in get_args(get_type_hints(ExpiryStyle)["time"]))
    best = max(styles, key=lambda style: len(fitting(style)))
    if len(support := fitting(best)) > len(fitting(old)):
        along: dict[Place, str] = {"policy.expiry_style.time_zone": zone}
        is_needed = zone != old.time_zone and best.time != "exact"
        yield Proposal("policy.expiry_style.time", best.time, support, along=along if is_needed else {}, is_stated=True)


def _is_midnight_in(zone: str, time: datetime) -> bool:
    local = time.astimezone(time_zone(zone))
    return (local.hour, local.minute) == (0, 0)


@learner("terms")
def default_period(evidence: Evidence) -> Iterator[Proposal]:
    votes = []
    for sight in sights(evidence):
        start = sight.time if sight.event == "create" else sight.found_expiry if sight.event == "renew" else None
        end = moment(sight.data, "exDate")
        if start and end and months_in(sight.seen.theirs.body) is None and (months := months_between(start, end)) > 0:
            votes.append((sight.seen, Duration(months)))
    votes = votes or periods_in_checks(evidence, "create", "renew")
    along: dict[Place, str] = {}
    if found := habit(votes):
        along |= (
            {"policy.min_period": str(found.value)} if found.value.months < evidence.policy.min_period.months else {}
        )
        along |= (
            {"policy.max_period": str(found.value)} if found.value.months > evidence.policy.max_period.months else {}
        )
    return voted(evidence, "default_period", votes, along)
