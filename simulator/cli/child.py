"""Runs a command of eppsim until the parent process ends. The child sees that when its standard input closes."""

import os
import shutil
import sys
import tempfile
import threading
import time
from contextlib import suppress
from pathlib import Path

from simulator.testing.process import SPARE_TLS_DIR

_WATCH_SECONDS = 0.2
_own_folders: list[Path] = []


def _exit() -> None:
    # A parent that was killed could not remove its temporary files, so the child does.
    for folder in _own_folders:
        shutil.rmtree(folder, ignore_errors=True)
    os._exit(0)  # the state is all in memory, and the reactor may be deep in a long step


def _exit_with_the_pipe(pipe: int) -> None:
    try:
        while os.read(pipe, 1024):
            pass
    finally:
        _exit()


def _exit_once_adopted(parent: int) -> None:
    """Exit when the parent process has gone.

    Watching standard input is not enough, because a fork of the parent keeps that pipe open.
    """
    while os.getppid() == parent:
        time.sleep(_WATCH_SECONDS)
    _exit()


def _default_tls_dir_serves() -> bool:
    """Return False only if the folder cannot be written. The server itself reports a broken CA."""
    from simulator.server.tls.certificates import Authority, TlsError, default_tls_dir

    # RuntimeError means that this user has no home folder.
    with suppress(OSError, RuntimeError):
        default_tls_dir().mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=default_tls_dir()).close()
        return True
    with suppress(TlsError, RuntimeError):  # a read-only image may hold a CA that its clients already trust
        Authority(default_tls_dir()).server_credentials()
        return True
    return False


def _choose_tls_dir() -> None:
    spare = os.environ.get(SPARE_TLS_DIR)
    if spare and not os.environ.get("EPPSIM_TLS_DIR") and "--no-tls" not in sys.argv and not _default_tls_dir_serves():
        Path(spare).mkdir(mode=0o700)
        _own_folders.append(Path(spare))
        os.environ["EPPSIM_TLS_DIR"] = spare


def main() -> None:
    pipe = os.dup(0)  # on Windows, a pending read of standard input itself can block the loading of a DLL
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    threading.Thread(target=_exit_with_the_pipe, args=(pipe,), daemon=True).start()
    threading.Thread(target=_exit_once_adopted, args=(os.getppid(),), daemon=True).start()

    from simulator.cli.main import main as eppsim

    _choose_tls_dir()
    eppsim(prog_name="eppsim")


if __name__ == "__main__":
    main()
