"""Stops a long job while there is still memory to undo it and to say so.

At the very limit, an allocation may fail anywhere, and some libraries do not survive that.
"""

from simulator.progress import Progress

_SPARE_BYTES = 32 * 1024 * 1024
_SPARE_FOR_EACH_ITEM = 32  # The indexes of a large job grow in large steps.
NO_ROOM = "there is not enough memory for this"


def require_room(size: int) -> None:
    """Raise MemoryError unless the system would give that many bytes, and some to spare."""
    bytes(size + _SPARE_BYTES)  # These pages are never touched, so asking for them takes microseconds.


def keep_some_spare(progress: Progress | None) -> None:
    """A progress watcher that raises MemoryError when a long job has nearly used up the memory."""
    if progress is not None:
        require_room(progress.done * _SPARE_FOR_EACH_ITEM)
