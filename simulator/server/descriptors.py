"""How many files and sockets the process may have open. EPP, HTTP and DNS all draw on them."""

import os
import sys
from contextlib import suppress
from functools import cache
from typing import Any

_FOR_FILES_ONLY = 16  # schemas and modules are opened when they are first needed
_WANTED_DESCRIPTORS = 8192
_SELECT_DESCRIPTORS = 512 if sys.platform == "win32" else 1024


def most_http_connections(reactor: Any) -> int:
    return most_descriptors(reactor) // 8


def descriptors_are_short(reactor: Any) -> bool:
    """Whether a new socket would use up one of the descriptors that are kept for files.

    The system hands out the lowest free number, so opening one shows how many are in use.
    """
    try:
        lowest_free = os.open(os.devnull, os.O_RDONLY)
    except OSError:
        return True
    os.close(lowest_free)
    return lowest_free >= most_descriptors(reactor) - _FOR_FILES_ONLY


@cache
def most_descriptors(reactor: Any) -> int:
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
