"""A registry's limits on traffic: maintenance windows and commands per second."""

from collections.abc import Callable
from datetime import datetime, timedelta

from simulator.registry import refusals
from simulator.registry.refusals.codes import Refusal
from simulator.registry.registry import Registry

_SECOND = timedelta(seconds=1)


class Gate:
    def __init__(self, registry: Registry, wall: Callable[[], float]) -> None:
        self._policy, self._clock, self._wall = registry.policy, registry.clock, wall
        self._seconds: dict[str, tuple[float, datetime, int]] = {}  # by registrar: when it began, and its commands
        self._maintenance = registry.maintenance

    @property
    def has_limits(self) -> bool:
        return bool(self._maintenance.windows) or self._policy.commands_per_second is not None

    def refusal(self, client: str | None, verb: str) -> Refusal | None:
        if (until := self._maintenance.closed_until()) and self._policy.enforces(refusals.Maintenance):
            return refusals.Maintenance(time=until)
        limit = self._policy.commands_per_second
        if limit is None or client is None or verb == "logout" or self._count(client) <= limit:
            return None
        if not self._policy.enforces(refusals.RateLimitExceeded):
            return None
        return refusals.RateLimitExceeded(limit=limit).with_code(self._policy.rate_limit_code)

    def _count(self, client: str) -> int:
        """A second is over when either clock says so: a client waits in real time, and a test advances virtual time."""
        real, virtual = self._wall(), self._clock.now
        began, began_virtually, count = self._seconds.get(client, (real, virtual, 0))
        if not 0 <= real - began < 1 or virtual - began_virtually >= _SECOND:
            began, began_virtually, count = real, virtual, 0
        self._seconds[client] = (began, began_virtually, count + 1)
        return count + 1
