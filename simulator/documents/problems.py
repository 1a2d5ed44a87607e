"""Errors in what a user wrote, with the place where they wrote it."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from simulator.documents.notes import open_notes
from simulator.registry.refusals.codes import REFUSALS, Refusal

KeyPath = tuple[str | int, ...]
DEEPEST_NESTING = 32
MOST_ERRORS = 20
_LIKENESS = 0.6


def dotted(path: KeyPath) -> str:
    return "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in path).removeprefix(".")


class InputError(Exception):
    def __init__(self, path: KeyPath, message: str, refusal: Refusal | None = None) -> None:
        self.path = path
        self.message = message
        self.refusal = refusal  # where a registry's rule said no
        self.place = ""  # file and line, once a document has supplied them
        self.column: str | None = None  # in a table, the title that is shown in place of the path
        self.others: list[InputError] = []  # further errors in the same input
        self.document: Any = None  # the whole input, for whoever wants to look for more errors in it

    @property
    def each(self) -> "list[InputError]":
        return [self, *self.others]

    @property
    def lines(self) -> list[str]:
        parts = [(each.place, each.field if each.column is None else each.column, each.message) for each in self.each]
        lines = [": ".join(filter(None, each)) for each in parts]
        return lines if len(lines) < MOST_ERRORS else [*lines, f"(these are the first {MOST_ERRORS} errors)"]

    @property
    def field(self) -> str:
        return dotted(self.path)

    def __str__(self) -> str:
        return "\n".join(self.lines)


class Errors:
    """Collects the errors of parts that do not depend on each other, so that one run can report them all."""

    def __init__(self) -> None:
        self.found: list[InputError] = []

    def add(self, error: InputError) -> None:
        """Raises them all once there are as many as anyone would read."""
        self.found += error.each
        error.others = []
        if len(self.found) >= MOST_ERRORS:
            self.raise_any()

    def raise_any(self) -> None:
        if self.found:
            first, *first.others = self.found[:MOST_ERRORS]
            raise first from None

    @contextmanager
    def at(self, *path: str | int) -> Iterator[None]:
        """As `at`, but the error is kept, and the work goes on after the block."""
        try:
            with at(*path):
                yield
        except InputError as error:
            self.add(error)


class at:
    """Whatever is refused or noted in this block is about the input at this path."""

    __slots__ = ("_earlier_notes", "_path")

    def __init__(self, *path: str | int) -> None:
        self._path = path

    def __enter__(self) -> None:
        self._earlier_notes = len(open_notes.get() or ())

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        if notes := open_notes.get():
            for note in notes[self._earlier_notes :]:
                note.path = None if note.path is None else (*self._path, *note.path)
        if error is None:
            return
        if isinstance(error, InputError):
            for each in error.each:
                each.path = (*self._path, *each.path)
        elif isinstance(error, Refusal):
            raise InputError(self._path, str(error), error) from None
        elif isinstance(error, ValueError):
            raise InputError(self._path, str(error)) from None


def unknown(what: str, given: object, choices: Iterable[object], likeness: float = _LIKENESS) -> str:
    names = [str(choice) for choice in choices]
    otherwise = f": choose from {', '.join(names)}" if names else ": there are none"
    return f"unknown {what} {given!r}{suggestion(given, names, likeness) or otherwise}"


def unknown_command(given: str, choices: Iterable[str]) -> str:
    """The message for an unknown command.

    A suggestion must be very close, because any two commands that share their kind or their verb look alike.
    """
    return unknown("command", given, choices, likeness=0.85)


def unknown_refusal(given: str) -> str:
    """The message for an unknown refusal. It does not list the known ones, because there are too many."""
    return f"unknown refusal {given!r}{suggestion(given, REFUSALS) or ': the error reference lists their names'}"


def suggestion(given: object, names: Iterable[str], likeness: float = _LIKENESS) -> str:
    """Words such as ": did you mean 'x'?" for the end of a message, or "" if no name is close."""
    import difflib  # Only an error needs it.

    by_lower_case = {name.lower(): name for name in names}
    close = difflib.get_close_matches(str(given).lower(), by_lower_case, n=1, cutoff=likeness)
    return f": did you mean {by_lower_case[close[0]]!r}?" if close else ""
