"""The policy keys on the time of day at which a name expires."""

from datetime import UTC, datetime, timedelta
from typing import Annotated, Literal

from msgspec import Struct

from simulator.registry.policy.notes import OURS, PRACTICE, about
from simulator.timespec import add_months, time_zone

_DAY = timedelta(days=1)
_MILLISECOND = timedelta(milliseconds=1)


class ExpiryStyle(Struct, frozen=True, kw_only=True):
    time: Annotated[
        Literal["exact", "day_start", "day_end", "next_day"],
        about(PRACTICE, "When on its last day a name expires: as it was created, at 00:00, 23:59:59.999 or 24:00."),
    ] = "exact"
    time_zone: Annotated[str, about(OURS, "Where that day is counted, such as `Europe/Brussels`.")] = "UTC"

    def __post_init__(self) -> None:
        time_zone(self.time_zone)

    def after(self, start: datetime, months: int = 0) -> datetime:
        """The expiry that lies so many months after `start`. With no months, an expiry stays what it is."""
        if self.time == "exact":
            return add_months(start, months)
        # add_months caches, and to a cache one instant is the same in every zone. So it gets the time without a zone.
        zone = time_zone(self.time_zone)
        local = add_months(start.astimezone(zone).replace(tzinfo=None), months)
        midnight = local.replace(hour=0, minute=0, second=0, microsecond=0)
        if self.time == "day_end" or (self.time == "next_day" and start != _first_instant(start, self.time_zone)):
            midnight += _DAY
        expiry = midnight.replace(tzinfo=zone).astimezone(UTC)
        return expiry - _MILLISECOND if self.time == "day_end" else expiry


def _first_instant(time: datetime, zone: str) -> datetime:
    """Where summer time begins at midnight, that day starts at 01:00."""
    return time.astimezone(time_zone(zone)).replace(hour=0, minute=0, second=0, microsecond=0, fold=0).astimezone(UTC)
