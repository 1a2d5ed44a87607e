"""`eppsim record`, from Python."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from simulator.testing.process import Process

File = str | os.PathLike[str]


class Recorder(NamedTuple):
    """Where the client connects, and the certificate that it must trust."""

    host: str
    port: int
    ca_file: str


@contextmanager
def record(
    server: str, output: File, *, ca: File | None = None, cert: File | None = None, key: File | None = None
) -> Iterator[Recorder]:
    """Record to `output` what clients say to `server`, which is HOST:PORT, while the block runs.

    Raises SimulatorError if the recorder cannot start, cannot write, or never reached the server.
    """
    files = {"output": output, "ca": ca, "cert": cert, "key": key}
    process = Process("record", [f"--{flag}={os.fspath(path)}" for flag, path in files.items() if path], server)
    try:
        yield Recorder("localhost", process.ready["port"], process.ready["ca_file"])
    finally:
        process.finish()
