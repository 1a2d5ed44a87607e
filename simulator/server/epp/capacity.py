"""How many EPP connections the process holds, over all its registries."""

from functools import cache
from typing import Any

from simulator.registry import refusals
from simulator.registry.refusals.codes import Refusal
from simulator.server.descriptors import most_descriptors
from simulator.server.epp.connection import EppConnection

MOST_CONNECTIONS = 4000
MOST_BEFORE_LOGIN = 2000
MOST_BEING_REFUSED = 64  # each holds a descriptor until it has had its 2502
SPARE_DESCRIPTORS = 64  # for the listening ports, the control API and files


class Capacity:
    def __init__(self, most: int = MOST_CONNECTIONS, most_before_login: int = MOST_BEFORE_LOGIN) -> None:
        self._most, self._most_before_login = most, most_before_login
        self.served: set[EppConnection] = set()
        self.being_refused: set[EppConnection] = set()

    def refusal(self) -> Refusal | None:
        """Return the refusal for one more connection, or None if there is room for it."""
        if len(self.served) >= self._most:
            return refusals.TooManyConnections(most=self._most)
        most = self._most_before_login
        # Sessions are counted only here, and only when there are many connections, so commands stay fast.
        if len(self.served) >= most and sum(not each.is_logged_in for each in self.served) >= most:
            return refusals.TooManyConnectionsBeforeLogin(most=most)
        return None

    @property
    def can_explain(self) -> bool:
        return len(self.being_refused) < MOST_BEING_REFUSED


@cache
def process_capacity(reactor: Any) -> Capacity:
    """The one `Capacity` that all registries share, because they use the same process's descriptors."""
    return Capacity(max(1, min(MOST_CONNECTIONS, most_descriptors(reactor) - SPARE_DESCRIPTORS - MOST_BEING_REFUSED)))
