"""Data units on a byte stream (RFC 5734 §4)."""

from simulator.registry import refusals

HEADER_BYTES = 4
LARGEST_FRAME = 1024 * 1024


def framed(payload: bytes) -> bytes:
    return (HEADER_BYTES + len(payload)).to_bytes(HEADER_BYTES) + payload


class FrameReader:
    def __init__(self) -> None:
        self._buffer = bytearray()

    def feed(self, data: bytes) -> None:
        self._buffer += data

    @property
    def is_full(self) -> bool:
        return len(self._buffer) >= LARGEST_FRAME

    def next_frame(self) -> bytes | None:
        """A bad length is refused as soon as its header is in: the stream cannot be trusted after it."""
        if len(self._buffer) < HEADER_BYTES:
            return None
        length = int.from_bytes(self._buffer[:HEADER_BYTES])
        if not HEADER_BYTES < length <= LARGEST_FRAME:
            raise refusals.BadFrameLength(
                most=LARGEST_FRAME, header=self._buffer[:HEADER_BYTES].hex(" "), length=length
            )
        if len(self._buffer) < length:
            return None
        frame = bytes(self._buffer[HEADER_BYTES:length])
        del self._buffer[:length]
        return frame
