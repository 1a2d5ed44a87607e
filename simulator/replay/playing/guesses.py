"""Changes to the world that can be taken back."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress

from simulator.registry.refusals.codes import Refusal
from simulator.registry.registry import Registry


class TakeBack(Exception):
    """Raise this in a `guess` to undo it."""


@contextmanager
def guess(registry: Registry) -> Iterator[None]:
    """A real reply need not be valid, or fit our model. One that cannot be taken over leaves the world as it was."""
    with suppress(TakeBack, Refusal, ValueError, KeyError, OverflowError), registry.ledger.batch():
        yield
