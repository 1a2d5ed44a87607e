"""Errors in what a user wrote, with the place where they wrote it."""

import difflib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from simulator.registry.refusals.codes import REFUSALS, Refusal

KeyPath = tuple[str | int, ...]
DEEPEST_NESTING = 32
_LIKENESS = 0.6


class InputError(Exception):
    def __init__(self, path: KeyPath, message: str, refusal: Refusal | None = None) -> None:
        self.path = path
        self.message = message
        self.refusal = refusal  # where a registry's rule said no
        self.place = ""  # file and line, once a document has supplied them

    @property
    def field(self) -> str:
        return "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in self.path).removeprefix(".")

    def __str__(self) -> str:
        return ": ".join(part for part in (self.place, self.field, self.message) if part)


@contextmanager
def at(*path: str | int) -> Iterator[None]:
    """Whatever is refused in this block is the fault of the input at this path."""
    try:
        yield
    except InputError as error:
        error.path = (*path, *error.path)
        raise
    except Refusal as refusal:
        raise InputError(path, str(refusal), refusal) from None
    except ValueError as error:
        raise InputError(path, str(error)) from None


def unknown(what: str, given: object, choices: Iterable[object], likeness: float = _LIKENESS) -> str:
    names = [str(choice) for choice in choices]
    otherwise = f": choose from {', '.join(names)}" if names else ": there are none"
    return f"unknown {what} {given!r}{suggestion(given, names, likeness) or otherwise}"


def unknown_command(given: str, choices: Iterable[str]) -> str:
    """Two commands look alike as soon as they share their kind or their verb."""
    return unknown("command", given, choices, likeness=0.85)


def unknown_refusal(given: str) -> str:
    """There are too many to list."""
    return f"unknown refusal {given!r}{suggestion(given, REFUSALS) or ': the error reference lists their names'}"


def suggestion(given: object, names: Iterable[str], likeness: float = _LIKENESS) -> str:
    """The end of a message, or nothing where no name is close."""
    by_lower_case = {name.lower(): name for name in names}
    close = difflib.get_close_matches(str(given).lower(), by_lower_case, n=1, cutoff=likeness)
    return f": did you mean {by_lower_case[close[0]]!r}?" if close else ""
