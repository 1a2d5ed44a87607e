"""Counters for identifiers, and the undo list that makes a batch of changes all or nothing."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Annotated, Any

from msgspec import Meta

from simulator.registry.objects.parts import Part

Step = tuple[Callable[..., object], tuple[Any, ...]]


class Ledger(Part):
    saved_type = dict[str, Annotated[int, Meta(ge=0)]]

    def __init__(self) -> None:
        self.counters: dict[str, int] = {}
        self._undo: list[Step] | None = None

    def saved(self) -> dict[str, int]:
        return dict(self.counters)

    def load(self, saved: dict[str, int]) -> None:
        self.counters = dict(saved)

    def next(self, counter: str) -> int:
        self.counters[counter] = number = self.counters.get(counter, 0) + 1
        return number

    def on_failure(self, undo: Callable[..., object], *arguments: Any) -> None:
        if self._undo is not None:
            self._undo.append((undo, arguments))

    @contextmanager
    def undone_by(self, undo: Callable[[], object]) -> Iterator[None]:
        """Register one step that undoes the whole block. This is for changes too many to be listed one by one."""
        self.on_failure(undo)
        steps, self._undo = self._undo, None
        try:
            yield
        finally:
            self._undo = steps

    def add_to(self, names: set[str], name: str) -> None:
        """Add the name to the set, in a way that a failed batch undoes."""
        if name not in names:
            names.add(name)
            self.on_failure(names.remove, name)

    @contextmanager
    def batch(self) -> Iterator[None]:
        """Undo all the changes in this block if it fails.

        A single command needs no batch, because it checks everything before it changes anything.
        """
        counters = dict(self.counters)
        steps: list[Step] = []
        self._undo = steps
        try:
            yield
        except Exception:
            self._undo = None
            for undo, arguments in reversed(steps):
                undo(*arguments)
            self.counters = counters
            raise
        finally:
            self._undo = None
