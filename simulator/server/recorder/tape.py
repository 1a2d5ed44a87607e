"""Cuts a copy of each connection's bytes into exchanges, and writes them without their secrets."""

import os
import re
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple

from simulator.epp.framing import HEADER_BYTES
from simulator.recordings.exchanges import Exchange, recorded_line
from simulator.recordings.frames import LARGEST_FRAME
from simulator.recordings.privacy.masking import decoded
from simulator.recordings.secrets import Secrets

_TRANSACTION = re.compile(r"[<:]clTRID\b[^<>]{0,200}>([^<]+)</")
_GREETING = re.compile(r"[<:]greeting[\s>]")
_MOST_WAITING = 50_000  # commands without a reply, on one connection
_MOST_WAITING_TEXT = 16 * LARGEST_FRAME


class Tape:
    """A new file that only its owner can read. Each line goes to the system at once, so a kill cannot lose it."""

    def __init__(self, path: Path, on_failure: Callable[[str], None]) -> None:
        self._file = open(path, "xb", buffering=0, opener=lambda name, flags: os.open(name, flags, 0o600))  # noqa: SIM115
        self._path, self._on_failure = path, on_failure
        self._secrets = Secrets()
        self._size = self.exchanges = 0

    def write(self, exchange: Exchange) -> None:
        if self._file.closed:
            return
        line = recorded_line(self._secrets.replaced(exchange)).encode()
        try:
            written = 0
            while written < len(line):
                written += self._file.write(line[written:])
        except OSError as error:
            with suppress(OSError):
                self._file.truncate(self._size)
            self.close()
            self._on_failure(
                f"cannot write {self._path}: {error.strerror}. It holds the first {self.exchanges} exchanges"
            )
        else:
            self._size += len(line)
            self.exchanges += 1

    def close(self) -> None:
        self._file.close()


class _Frames:
    """Unlike a server's reader, this one steps over a frame that is too large, and goes on."""

    def __init__(self) -> None:
        self._buffer = bytearray()
        self._to_skip: float = 0

    def cut(self, data: bytes) -> Iterator[str | None]:
        """Gives None for what cannot be recorded."""
        self._buffer += data
        while True:
            skipped = int(min(self._to_skip, len(self._buffer)))
            del self._buffer[:skipped]
            self._to_skip -= skipped
            if len(self._buffer) < HEADER_BYTES:
                return
            length = int.from_bytes(self._buffer[:HEADER_BYTES])
            if not HEADER_BYTES <= length <= LARGEST_FRAME:
                self._to_skip = length if length > LARGEST_FRAME else float("inf")
                yield None
            elif len(self._buffer) < length:
                return
            else:
                self._to_skip = length
                yield decoded(bytes(self._buffer[HEADER_BYTES:length]))


class _Command(NamedTuple):
    time: datetime
    text: str | None
    transaction: str | None


class Dialogue:
    """One connection's commands and replies."""

    def __init__(self, tape: Tape, session: int, warn: Callable[[str], None]) -> None:
        self._tape, self._session, self._warn = tape, session, warn
        self._commands, self._replies = _Frames(), _Frames()
        self._waiting: deque[_Command] = deque()
        self._waiting_text = 0
        self._client: str | None = None
        self._is_greeted = False

    def from_client(self, data: bytes) -> None:
        for frame in self._commands.cut(data):
            self._waiting.append(_Command(datetime.now(UTC), frame, _transaction(frame)))
            self._waiting_text += len(frame or "")
            while len(self._waiting) > _MOST_WAITING or self._waiting_text > _MOST_WAITING_TEXT:
                self._record(self._take(0), None)

    def from_server(self, data: bytes) -> None:
        for frame in self._replies.cut(data):
            is_first, self._is_greeted = not self._is_greeted, True
            if frame is None:
                self._left_out("server")
            if not self._waiting or (is_first and _GREETING.search(frame or "")):
                if frame is not None:
                    self._tape.write(Exchange("", 0, datetime.now(UTC), self._session, self._client, None, frame))
                continue
            # A reply to pipelined commands may have been lost, so the clTRID goes before the order.
            transaction = _transaction(frame)
            named = (at for at, each in enumerate(self._waiting) if each.transaction == transaction)
            self._record(self._take(next(named, 0) if transaction else 0), frame)

    def end(self) -> None:
        while self._waiting:
            self._record(self._take(0), None)

    def _take(self, index: int) -> _Command:
        command = self._waiting[index]
        del self._waiting[index]
        self._waiting_text -= len(command.text or "")
        return command

    def _record(self, command: _Command, reply: str | None) -> None:
        if command.text is None:
            self._left_out("client")
            return
        exchange = Exchange("", 0, command.time, self._session, self._client, command.text, reply)
        login = None if exchange.sent is None else exchange.sent.findtext("{*}command/{*}login/{*}clID")
        if login and exchange.received is not None and exchange.received.find(".//{*}result[@code='1000']") is not None:
            exchange.client = self._client = login.strip()
        self._tape.write(exchange)

    def _left_out(self, side: str) -> None:
        self._warn(
            f"session {self._session}: the {side} sent bytes that are no frame of up to {LARGEST_FRAME >> 20} MiB. "
            "They were passed on, but not recorded"
        )


def _transaction(frame: str | None) -> str | None:
    found = _TRANSACTION.findall(frame or "")
    return found[-1].strip() if found else None
