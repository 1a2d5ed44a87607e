"""Reports how far a long job has come.

The core only counts items. Watchers, such as the progress line on a terminal, decide what to do with the count.
"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import NamedTuple, TypeVar

T = TypeVar("T")
STRIDE = 1000


class Progress(NamedTuple):
    what: str
    done: int
    total: int | None


# A watcher gets None when a job has ended. It may raise an error, which stops the job between two items.
Watcher = Callable[[Progress | None], None]
_watchers: list[Watcher] = []


@contextmanager
def watched_by(watcher: Watcher) -> Iterator[None]:
    _watchers.append(watcher)
    try:
        yield
    finally:
        _watchers.remove(watcher)


def counted(items: Iterable[T], what: str, total: int | None = None) -> Iterable[T]:
    """Give the same items, and tell the watchers each time that another `STRIDE` of them is done."""
    return _reported(items, what, total) if _watchers and (total is None or total > STRIDE) else items


def _reported(items: Iterable[T], what: str, total: int | None) -> Iterator[T]:
    done = 0
    try:
        for done, item in enumerate(items, 1):
            yield item
            if not done % STRIDE:
                tell(Progress(what, done, total))
    finally:
        if done >= STRIDE:
            tell(None)


def tell(progress: Progress | None) -> None:
    """For a job of a few long steps, which `counted` would not report."""
    for watcher in _watchers:
        watcher(progress)
