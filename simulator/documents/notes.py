"""Notes on input that loads, but perhaps not as its writer meant it."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

MOST_NOTES = 20


@dataclass
class Note:
    path: tuple[str | int, ...] | None  # None for a note about a whole file
    message: str


open_notes: ContextVar[list[Note] | None] = ContextVar("open_notes", default=None)


def note(path: tuple[str | int, ...] | None, message: str) -> None:
    """Give the note to the innermost `taking_notes`, if there is one."""
    if (notes := open_notes.get()) is not None:
        notes.append(Note(path, message))


@contextmanager
def taking_notes() -> Iterator[list[Note]]:
    notes: list[Note] = []
    token = open_notes.set(notes)
    try:
        yield notes
    finally:
        open_notes.reset(token)
