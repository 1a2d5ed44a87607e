"""Child processes that a test cannot wait for without end.

Do not use Popen's `preexec_fn`: it copies the whole test process, and is not safe beside xdist's threads.
"""

import os
import select
import subprocess
import sys
from contextlib import contextmanager, suppress

from tests.support.server import PATIENCE_SECONDS


@contextmanager
def running(command, **options):
    """As `with Popen(...)`, but a process that is still there at the end is killed."""
    with subprocess.Popen(command, **options) as process:
        try:
            yield process
        finally:
            process.kill()


def after(statements, command):
    """The command, in a process that first runs these Python statements."""
    script = f"import os, resource, signal, sys; {statements}; os.execv(sys.argv[1], sys.argv[1:])"
    return [sys.executable, "-I", "-S", "-c", script, *command]


def read_some(descriptor):
    """What comes next from a pipe or a terminal, and nothing once its other end has closed."""
    waiting = select.poll()
    waiting.register(descriptor, select.POLLIN)
    assert waiting.poll(PATIENCE_SECONDS * 1000), "gave up waiting for output"
    with suppress(OSError):  # how Linux says that a terminal has closed
        return os.read(descriptor, 65536)
    return b""


def read_until(descriptor, is_enough):
    seen = b""
    while not is_enough(seen):
        more = read_some(descriptor)
        assert more, f"the output ended after {seen}"
        seen += more
    return seen


def read_line(stream):
    """For a process that then waits. Whatever came with the line is given too."""
    return read_until(stream.fileno(), lambda seen: b"\n" in seen)
