"""A registry's maintenance windows: adding, changing and cancelling them, and telling every registrar."""

from datetime import datetime, timedelta
from typing import TYPE_CHECKING

from msgspec.structs import replace

from simulator.clock import Event
from simulator.registry import refusals
from simulator.registry.maintenance.objects import MaintenanceNotice, PlannedWindow, PollType, TimedType
from simulator.registry.objects.parts import Part
from simulator.registry.policy.sessions import Particulars, Window, WindowChange
from simulator.registry.refusals.text import verbatim

if TYPE_CHECKING:
    from simulator.registry.registry import Registry

KIND = "maintenance"  # of its events
_EVENTS = {"create": "maintenance_announcement", "courtesy": "maintenance_reminder", "end": "maintenance_end"}
_TEXT = verbatim("Registry Maintenance Notification")


class MaintenancePlan(Part):
    saved_type = list[PlannedWindow]

    def __init__(self, registry: "Registry") -> None:
        self._registry, self._clock = registry, registry.clock
        self.windows: dict[str, PlannedWindow] = {}
        self.is_announced = False  # Only a registry that offers the service sends messages. The world sets this.

    def get(self, key: str) -> PlannedWindow:
        if key not in self.windows:
            raise refusals.ObjectNotFound("id", value=key)
        return self.windows[key]

    def unfinished(self) -> list[PlannedWindow]:
        return [each for each in self.saved() if self._clock.now < each.until]

    def closed_until(self) -> datetime | None:
        """If EPP is down now, when it is back. Windows that overlap or touch are one outage."""
        back = now = self._clock.now
        for window in self.saved():
            if window.stops_epp and window.start <= back < window.until:
                back = window.until
        return back if back > now else None

    def open_with(self, listed: Window, number: int) -> None:
        """Take a window of the policy. Its announcement is an event, so that a restored snapshot does not repeat it."""
        if (key := listed.id or f"window-{number}") in self.windows:
            raise ValueError(f"the id {key} is used twice")
        window = self._revised(self._blank(key), listed)
        if window.untold:
            window = replace(window, untold=((self._clock.now, "create"), *window.untold))
        self._put(key, window)

    def add(self, asked: WindowChange) -> PlannedWindow:
        if asked.start is None or asked.until is None:
            raise ValueError("a new window needs from and until")
        window = self._revised(self._blank(asked.id or ""), asked)
        if window.until <= self._clock.now:
            raise ValueError("until has passed: a time such as +2h counts from the clock's start, and now+2h from now")
        return self._changed(replace(window, id=window.id or self._new_id()), "create")

    def change(self, key: str, asked: WindowChange) -> PlannedWindow:
        """An `until` that has come ends the window at once."""
        old = self._require_unfinished(key)
        window = self._changed(replace(self._revised(old, asked), updated=self._clock.now), "update")
        if window.until <= self._clock.now:
            self._tell(window, "end")
        return window

    def cancel(self, key: str) -> PlannedWindow:
        window = self._require_unfinished(key)
        self._put(key, None)
        self._tell(window, "delete")
        return window

    def run(self, event: Event) -> None:
        window = self.windows[event.id]
        self._changed(replace(window, untold=window.untold[1:]), window.untold[0][1])

    def saved(self) -> list[PlannedWindow]:
        return sorted(self.windows.values(), key=lambda each: (each.start, each.id))

    def load(self, saved: list[PlannedWindow]) -> None:
        for key in list(self.windows):
            self._put(key, None)
        for window in saved:
            self._put(window.id, window)

    def _blank(self, key: str) -> PlannedWindow:
        now = self._clock.now
        return PlannedWindow(id=key, start=now, until=now, created=now)

    def _new_id(self) -> str:
        """The numbers go on from the policy's, and none comes twice."""
        while True:
            key = f"window-{len(self._registry.policy.maintenance) + self._registry.ledger.next('window')}"
            if key not in self.windows:
                return key

    def _require_unfinished(self, key: str) -> PlannedWindow:
        if (window := self.get(key)).until <= self._clock.now:
            raise ValueError(f"{key} has ended: add another window")
        return window

    def _revised(self, old: PlannedWindow, asked: WindowChange) -> PlannedWindow:
        origin, now = self._clock.start, self._clock.now
        start = asked.start.resolve(origin) if asked.start else old.start
        until = asked.until.resolve(origin) if asked.until else old.until
        if until <= start:
            raise ValueError("until must be later than from")
        reminder = old.reminder if asked.reminder is None else (start - asked.reminder.before(start)).total_seconds()
        untold: list[tuple[datetime, TimedType]] = []
        if self.is_announced and 0 < reminder < (start - now).total_seconds():
            untold.append((start - timedelta(seconds=reminder), "courtesy"))
        if self.is_announced and now < until:
            untold.append((until, "end"))
        given = {key: value for key in Particulars.__struct_fields__ if (value := getattr(asked, key)) is not None}
        about = replace(old.about, **given)
        return replace(old, start=start, until=until, about=about, reminder=reminder, untold=tuple(untold))

    def _changed(self, window: PlannedWindow, poll_type: PollType) -> PlannedWindow:
        self._put(window.id, window)
        self._tell(window, poll_type)
        return window

    def _tell(self, window: PlannedWindow, poll_type: PollType) -> None:
        notice = MaintenanceNotice(poll_type, replace(window, untold=()))
        for account in self._registry.registrars if self.is_announced else ():
            self._registry.mailbox.post(account.id, self._clock.now, _TEXT, notice=notice)

    def _put(self, key: str, window: PlannedWindow | None) -> None:
        """Store or remove a window, and keep its next message on the clock."""
        old = self.windows.pop(key, None)
        self._registry.ledger.on_failure(self._put, key, old)
        if old and old.untold:
            self._clock.schedule.cancel(self._next_event(old))
        if window:
            self.windows[key] = window
            if window.untold:
                self._clock.schedule.add(self._next_event(window))

    def _next_event(self, window: PlannedWindow) -> Event:
        time, poll_type = window.untold[0]
        return Event(time, self._registry.name, KIND, window.id, _EVENTS[poll_type])
