"""The state file on disk. One server has it at a time, and it is whole at every moment."""

import os
from collections.abc import Generator, Iterable
from contextlib import suppress
from pathlib import Path

from filelock import FileLock, Timeout

_OWNER_ONLY = 0o600  # It holds every password.
_BYTES_BETWEEN_SYNCS = 16 * 1024 * 1024  # One sync of a large file would hold up the server for seconds.


class StateFile:
    """Takes the file for this process, or raises ValueError with one line for the user."""

    def __init__(self, named: Path) -> None:
        self._named = named
        # A link stays a link, and two names of one file share one lock.
        self.path = Path(os.path.realpath(named))
        self._draft = Path(f"{self.path}.draft")
        # The file itself cannot carry the lock, because each save puts another in its place.
        self._lock = FileLock(f"{self.path}.lock", mode=_OWNER_ONLY)
        try:
            self._take()
        except Timeout:
            raise ValueError(f"{named} is in use by another server: stop that one, or name another file") from None
        except OSError as error:
            raise ValueError(f"cannot keep the state in {named}: {error.strerror}") from None

    def __str__(self) -> str:
        return str(self._named)

    def replacing(self, pieces: Iterable[bytes]) -> Generator[None, None, None]:
        """Write one piece at each step. If it fails or is closed before its end, the file stays as it was."""
        try:
            self._draft.unlink(missing_ok=True)
            with open(self._draft, "xb", opener=lambda path, flags: os.open(path, flags, _OWNER_ONLY)) as draft:
                synced = 0
                for piece in pieces:
                    draft.write(piece)
                    if draft.tell() - synced > _BYTES_BETWEEN_SYNCS:
                        os.fsync(draft.fileno())
                        synced = draft.tell()
                    yield
                draft.flush()
                os.fsync(draft.fileno())
            self._draft.replace(self.path)
        except BaseException:
            with suppress(OSError):
                self._draft.unlink()
            raise
        self._sync_folder()

    def _take(self) -> None:
        if not self.path.parent.is_dir():  # A volume that is not mounted must not pass for a first start.
            raise ValueError(f"cannot keep the state in {self}: there is no folder {self.path.parent}")
        if os.path.lexists(self.path) and not self.path.is_file():
            raise ValueError(f"cannot keep the state in {self}: it is not a regular file")
        self._lock.acquire(blocking=False)
        self._draft.unlink(missing_ok=True)  # A server that was killed in the middle of a save leaves one.

    def _sync_folder(self) -> None:
        """Make the new name outlast a power cut, on the systems that can."""
        with suppress(OSError):
            folder = os.open(self.path.parent, os.O_RDONLY)
            try:
                os.fsync(folder)
            finally:
                os.close(folder)
