"""Puts this process on the registry's time, through freezegun."""

import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import datetime
from http.client import HTTPConnection
from typing import Any
from unittest.mock import patch

import freezegun
import freezegun.api

from simulator.testing.control import Control, SimulatorError

_STOPWATCHES = ("monotonic", "monotonic_ns", "perf_counter", "perf_counter_ns")
# freezegun's own list of modules to leave alone matches by prefix, so it would leave a user's "queue_worker" on real
# time.
_UNPATCHED_MODULES = ("_pytest.", "six.moves", "django.utils.six.moves", "gi.")


class _RegistryClock(Control):
    """Asks at every reading, because anyone may move the clock: another handle, a timeline, a running rate."""

    def __init__(self, control: Control) -> None:
        super().__init__(control.url, control.token)
        self._connections: dict[tuple[int, int], HTTPConnection] = {}
        self._thread = threading.local()
        self._last = self._ask()

    def __call__(self) -> datetime:
        if not getattr(self._thread, "is_asking", False):  # a tracer that wraps HTTP reads the time itself
            self._thread.is_asking = True
            try:
                for _ in range(2):  # the server may have closed an idle connection
                    with suppress(SimulatorError):  # once the simulator is gone, its time stands still
                        return self._ask()
            finally:
                self._thread.is_asking = False
        return self._last

    def close(self) -> None:
        while self._connections:
            self._connections.popitem()[1].close()

    def _ask(self) -> datetime:
        self._last = now = freezegun.api.real_datetime.fromisoformat(self.get("clock")["now"]).replace(tzinfo=None)
        return now

    @contextmanager
    def _connection(self) -> Iterator[HTTPConnection]:
        """The connection stays open. Otherwise a loop that reads the time would use up the machine's ports."""
        connection = self._connections.setdefault((os.getpid(), threading.get_ident()), self._new_connection())
        try:
            yield connection
        except BaseException:
            connection.close()
            raise


@contextmanager
def synced_time(control: Control) -> Iterator[None]:
    api: Any = freezegun.api
    clock = _RegistryClock(control)
    freezer = freezegun.freeze_time(clock())
    freezer.ignore = _UNPATCHED_MODULES
    # freezegun has no switch for leaving these alone, and every timeout is measured with them.
    with patch.multiple(api, **{f"fake_{name}": getattr(api, f"real_{name}") for name in _STOPWATCHES}):
        freezer.start()
    try:
        api.freeze_factories[-1] = clock
        api.ignore_lists[-1] = ()  # the time must not depend on who is further up the stack
        yield
    finally:
        freezer.stop()
        clock.close()
