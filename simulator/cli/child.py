"""`eppsim serve` for as long as the parent lives. The parent holds the other end of standard input."""

import os
import threading
import time

_WATCH_SECONDS = 0.2


def _exit_with_the_pipe(pipe: int) -> None:
    try:
        while os.read(pipe, 1024):
            pass
    finally:
        os._exit(0)  # the state is all in memory, and the reactor may be deep in a long step


def _exit_once_adopted(parent: int) -> None:
    """A fork of the parent keeps the pipe open after the parent's death."""
    while os.getppid() == parent:
        time.sleep(_WATCH_SECONDS)
    os._exit(0)


def main() -> None:
    pipe = os.dup(0)  # on Windows, a pending read of standard input itself can block the loading of a DLL
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    threading.Thread(target=_exit_with_the_pipe, args=(pipe,), daemon=True).start()
    threading.Thread(target=_exit_once_adopted, args=(os.getppid(),), daemon=True).start()

    from simulator.cli.main import main as eppsim

    eppsim(prog_name="eppsim")


if __name__ == "__main__":
    main()
