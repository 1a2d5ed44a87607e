"""The state file on disk. One server has it at a time, and it is whole at every moment."""

import errno
import logging
import os
import sys
import weakref
from collections.abc import Callable, Generator, Iterable
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import NamedTuple

from filelock import FileLock, Timeout

log = logging.getLogger("eppsim")

_OWNER_ONLY = 0o600  # It holds every password.
_BYTES_BETWEEN_SYNCS = 16 * 1024 * 1024  # One sync of a large file would hold up the server for seconds.


class _Version(NamedTuple):
    """Tells a file from another of the same name, and from itself after a write."""

    inode: int
    size: int
    written: int


class StateFile:
    """Takes the file for this process, or raises ValueError with one line for the user."""

    def __init__(self, named: Path) -> None:
        self._named = named
        # A link stays a link, and two names of one file share one lock.
        self.path = Path(os.path.realpath(named))
        self._draft = Path(f"{self.path}.draft")
        self._lock_file = Path(f"{self.path}.lock")
        self._locks: list[FileLock] = []  # None is released early: that may remove the lock file that replaced its own.
        self._lock_inode: int | None = None
        self._unpin: Callable[[], object] = lambda: None
        try:
            self._take()
        except BlockingIOError:
            raise ValueError(f"{named} is in use by another server: stop that one, or name another file") from None
        except OSError as error:
            raise ValueError(f"cannot keep the state in {named}: {error.strerror}") from None

    def __str__(self) -> str:
        return str(self._named)

    @property
    def is_as_saved(self) -> bool:
        """False if there is no file, or if someone else has replaced it or written to it."""
        return self._saved is not None and self._saved == _version(self.path)

    def keep_locked(self) -> None:
        """Take the lock, also anew if its file was removed. Raises OSError if that cannot be done."""
        if (found := _version(self._lock_file)) and found.inode == self._lock_inode:
            return
        if not self.path.parent.is_dir():  # It may be a volume that is no longer mounted, so it is not made anew.
            raise FileNotFoundError(errno.ENOENT, f"there is no folder {self.path.parent}")
        lock = FileLock(self._lock_file, mode=_OWNER_ONLY)
        try:
            lock.acquire(blocking=False)
        except Timeout:
            raise BlockingIOError(errno.EAGAIN, "it is in use by another server") from None
        self._locks.append(lock)
        self._lock_inode = self._lock_file.lstat().st_ino

    def replacing(self, pieces: Iterable[bytes]) -> Generator[None, None, None]:
        """Write one piece at each step. If it fails or is closed before its end, the file stays as it was."""
        self.keep_locked()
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
            self.keep_locked()
            self._set_a_stranger_aside()
            written = _version(self._draft)
            self._pin(self._draft)
            self._draft.replace(self.path)
            self._saved = written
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
        self._pin(self.path)
        self.keep_locked()
        self._saved = _version(self.path)
        self._draft.unlink(missing_ok=True)  # A server that was killed in the middle of a save leaves one.

    def _pin(self, path: Path) -> None:
        """Lock the state file itself too, so that removing the lock file lets no second server in.

        This lock alone would not do, since there is no file at first. Windows cannot remove an open lock file.
        """
        if sys.platform != "win32":
            import fcntl

            try:
                descriptor = os.open(path, os.O_RDONLY)
            except OSError:  # There is none yet, or its reader will say what is wrong.
                return
            self._unpin()
            self._unpin = weakref.finalize(self, os.close, descriptor)
            try:
                fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except OSError as error:
                if isinstance(error, BlockingIOError):  # Any other error is from a file system without such locks.
                    raise

    def _set_a_stranger_aside(self) -> None:
        """What someone else has put in the file's place may be their only copy."""
        found = _version(self.path)
        if found and found.size and found != self._saved:
            names = (Path(f"{self.path}.found-{number}") for number in count(1))
            aside = next(name for name in names if not os.path.lexists(name))
            try:
                os.link(self.path, aside)  # Unlike a rename, this leaves no moment without a file.
            except OSError:
                self.path.rename(aside)
            log.error("what was found in place of %s is kept as %s", self, aside)

    def _sync_folder(self) -> None:
        """Make the new name outlast a power cut, on the systems that can."""
        with suppress(OSError):
            folder = os.open(self.path.parent, os.O_RDONLY)
            try:
                os.fsync(folder)
            finally:
                os.close(folder)


def _version(path: Path) -> _Version | None:
    try:
        found = path.lstat()
    except OSError:
        return None
    return _Version(found.st_ino, found.st_size, found.st_mtime_ns)
