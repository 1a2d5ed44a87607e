"""Effects that run the command, and then spoil the way its reply travels."""

from math import ceil
from typing import Annotated

from simulator.documents.decoding import must_be
from simulator.epp.framing import HEADER_BYTES, framed
from simulator.faults.base import Delivery, Ending, Fault, Mishap, Turn, effect
from simulator.journal.matching import Times
from simulator.timespec import Duration

_MOST_PIECES = 1000


@effect("lose_response")
class LoseResponse(Fault, frozen=True, kw_only=True):
    """Send no reply, and then close, reset or hang."""

    then: Ending = "close"

    def apply(self, turn: Turn) -> Delivery:
        turn.run()
        return Delivery(ending=self.then, is_readable=False)


@effect("delay")
class Delay(Fault, frozen=True, kw_only=True):
    """Hold the reply back, in real time. Later commands on the connection wait behind it."""

    by: Duration

    def apply(self, turn: Turn) -> Delivery:
        return Delivery((framed(turn.run()),), wait=self.by.real_seconds)

    def mishap(self) -> Mishap:
        return Mishap(wait=self.by.real_seconds)


@effect("truncate")
class Truncate(Fault, frozen=True, kw_only=True):
    """Send the first `keep` bytes of the frame, by default half, and then close, reset or hang."""

    keep: Times | None = None
    then: Ending = "close"

    def apply(self, turn: Turn) -> Delivery:
        data = framed(turn.run())
        return Delivery((data[: min(self.keep or len(data) // 2, len(data) - 1)],), self.then, is_readable=False)


@effect("bad_length")
class BadLength(Fault, frozen=True, kw_only=True):
    """Put `length` in the header, by default one that forgets to count the header, and then close, reset or hang."""

    length: Annotated[int, must_be("0 to 4294967295", ge=0, lt=2**32)] | None = None
    then: Ending = "close"

    def apply(self, turn: Turn) -> Delivery:
        frame = turn.run()
        header = (len(frame) if self.length is None else self.length).to_bytes(HEADER_BYTES)
        return Delivery((header + frame,), self.then, is_readable=False)


@effect("split")
class Split(Fault, frozen=True, kw_only=True):
    """Send the reply in pieces of `size` bytes, `gap` apart. The header is cut up too."""

    size: Times = 48
    gap: Duration = Duration.parse("5ms")

    def apply(self, turn: Turn) -> Delivery:
        data = framed(turn.run())
        cuts = sorted({1, 3, *range(0, len(data), max(self.size, ceil(len(data) / _MOST_PIECES)))})
        pieces = tuple(data[start:end] for start, end in zip(cuts, [*cuts[1:], None], strict=True))
        return Delivery(pieces, gap=self.gap.real_seconds)
