"""A maintenance window as the registry keeps it, and as a poll message quotes it."""

from datetime import datetime
from typing import Annotated, Literal

from msgspec import Meta, Struct

from simulator.registry.policy.sessions import Particulars, System

TimedType = Literal["create", "courtesy", "end"]
PollType = Literal[TimedType, "update", "delete"]
Time = Annotated[datetime, Meta(tz=True)]
USUAL = Particulars(systems=(System(name="EPP"),), environment="production", reason="planned")


class PlannedWindow(Struct, frozen=True, kw_only=True):
    id: str
    start: Time
    until: Time
    created: Time
    updated: Time | None = None
    about: Particulars = USUAL
    reminder: Annotated[float, Meta(ge=0)] = 86_400.0  # seconds before the start
    untold: tuple[tuple[Time, TimedType], ...] = ()  # the poll messages that are still to come, in order

    @property
    def stops_epp(self) -> bool:
        return any(each.name.upper() == "EPP" and each.impact == "full" for each in self.about.systems or ())


class MaintenanceNotice(Struct, frozen=True, tag="maintenance"):
    poll_type: PollType
    window: PlannedWindow
