"""How many connections the process holds, over all its registries."""

import os
import sys
from contextlib import suppress
from functools import cache
from typing import Any

from simulator.registry.errors import Refusal, SessionLimitExceeded
from simulator.server.listener import EppConnection

MOST_CONNECTIONS = 4000
MOST_BEFORE_LOGIN = 2000
MOST_BEING_REFUSED = 64  # each holds a descriptor until it has had its 2502
SPARE_DESCRIPTORS = 64  # for the listening ports, the control API and files
_FOR_FILES_ONLY = 16  # of those: schemas and modules are opened when they are first needed
_WANTED_DESCRIPTORS = 8192
_SELECT_DESCRIPTORS = 512 if sys.platform == "win32" else 1024


class Capacity:
    def __init__(self, most: int = MOST_CONNECTIONS, most_before_login: int = MOST_BEFORE_LOGIN) -> None:
        self._most, self._most_before_login = most, most_before_login
        self.served: set[EppConnection] = set()
        self.being_refused: set[EppConnection] = set()

    def refusal(self) -> Refusal | None:
        """What one more connection must be told."""
        if len(self.served) >= self._most:
            return SessionLimitExceeded("", "the server holds its limit of {most} connections", most=self._most)
        most = self._most_before_login
        # Counted here, and only in a crowd, so that no command pays for it.
        if len(self.served) >= most and sum(not each.is_logged_in for each in self.served) >= most:
            return SessionLimitExceeded(
                "", "the server holds its limit of {most} connections that are not logged in", most=most
            )
        return None

    @property
    def can_explain(self) -> bool:
        return len(self.being_refused) < MOST_BEING_REFUSED


@cache
def process_capacity(reactor: Any) -> Capacity:
    """One for all registries, since they draw on the same descriptors."""
    return Capacity(max(1, min(MOST_CONNECTIONS, _descriptors(reactor) - SPARE_DESCRIPTORS - MOST_BEING_REFUSED)))


def most_http_connections(reactor: Any) -> int:
    return _descriptors(reactor) // 8


def descriptors_are_short(reactor: Any) -> bool:
    """The system hands out the lowest free number, so refusing a socket on this keeps the highest ones free."""
    try:
        lowest_free = os.open(os.devnull, os.O_RDONLY)
    except OSError:
        return True
    os.close(lowest_free)
    return lowest_free >= _descriptors(reactor) - _FOR_FILES_ONLY


@cache
def _descriptors(reactor: Any) -> int:
    allowed = _raise_open_files_limit()
    uses_select = type(reactor).__name__ == "SelectReactor"  # Twisted's choice on macOS and Windows
    return min(allowed, _SELECT_DESCRIPTORS) if uses_select else allowed


def _raise_open_files_limit() -> int:
    if sys.platform == "win32":
        return _WANTED_DESCRIPTORS
    import resource

    limits = resource.getrlimit(resource.RLIMIT_NOFILE)
    soft, hard = (_WANTED_DESCRIPTORS if limit == resource.RLIM_INFINITY else limit for limit in limits)
    if soft < (wanted := min(hard, _WANTED_DESCRIPTORS)):
        with suppress(OSError, ValueError):
            resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, limits[1]))
            return wanted
    return soft
