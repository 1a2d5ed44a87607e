"""Counters for identifiers, and the undo list that makes a batch of changes all or nothing."""

from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import islice
from operator import indexOf
from typing import Annotated, Any, TypeVar

from msgspec import Meta

from simulator.registry.objects.parts import Part

Step = tuple[Callable[..., object], tuple[Any, ...]]
K = TypeVar("K")
V = TypeVar("V")


class Ledger(Part):
    """Every part makes its changes through these methods, or registers their undoing with `on_failure`."""

    saved_type = dict[str, Annotated[int, Meta(ge=0)]]

    def __init__(self) -> None:
        self.counters: dict[str, int] = {}
        self._undo: list[Step] | None = None
        self.keeps_order = True  # Finding a key's place takes a scan, which a batch for each command cannot afford.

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

    def assign(self, mapping: dict[K, V], key: K, value: V) -> None:
        if self._undo is not None:
            self._undo.append((mapping.__setitem__, (key, mapping[key])) if key in mapping else (mapping.pop, (key,)))
        mapping[key] = value

    def append(self, latest: deque[V], item: V) -> None:
        if self._undo is not None:
            if len(latest) == latest.maxlen:
                self._undo.append((latest.appendleft, (latest[0],)))
            self._undo.append((latest.pop, ()))
        latest.append(item)

    def keep_place(self, mapping: dict[K, Any], key: K) -> None:
        """Call this before the step that puts back a removed key is registered. The key then gets its old place."""
        if self._undo is not None and self.keeps_order:
            self._undo.append((_move_last_to, (mapping, indexOf(mapping, key))))

    @contextmanager
    def batch(self) -> Iterator[None]:
        """Undo all the changes in this block if it fails, also those of the batches inside it.

        A single command needs no batch, because it checks everything before it changes anything.
        """
        counters, outer = dict(self.counters), self._undo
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
        else:
            if outer is not None:
                outer += steps
        finally:
            self._undo = outer


def _move_last_to(mapping: dict[Any, Any], index: int) -> None:
    for key in list(islice(mapping, index, len(mapping) - 1)):
        mapping[key] = mapping.pop(key)
