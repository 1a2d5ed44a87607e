"""One command with its reply, and the recording: JSON Lines with one exchange on each line."""

import json
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import cached_property
from typing import IO

from lxml import etree

from simulator.recordings.frames import parsed


@dataclass
class Exchange:
    """A greeting on connecting has no `request`. A command that got no reply has no `response`."""

    source: str
    line: int  # where the command starts in that file, or the greeting
    time: datetime | None
    session: int | str | None
    client: str | None
    request: str | None
    response: str | None
    registry: str | None = None  # Only our own journal names it.
    is_timed: bool = True  # False if the log gave no time, so that `time` is that of the latest reply that had one.

    @cached_property
    def sent(self) -> etree._Element | None:
        """The command's root, or None if there is none or it is not well-formed. Nobody may modify it."""
        return parsed(self.request)

    @cached_property
    def received(self) -> etree._Element | None:
        """The reply's root, in the same way."""
        return parsed(self.response)


def recorded_line(exchange: Exchange) -> str:
    time = exchange.time and exchange.time.astimezone(UTC)
    digits = "microseconds" if time and time.microsecond % 1000 else "milliseconds"
    record = {
        "time": time and time.isoformat(timespec=digits).replace("+00:00", "Z"),
        "session": exchange.session,
        "client": exchange.client,
        "request": exchange.request,
        "response": exchange.response,
    }
    return json.dumps(record | ({"registry": exchange.registry} if exchange.registry else {})) + "\n"


def write_recording(exchanges: Iterable[Exchange], file: IO[str]) -> None:
    """Write the frames as they are, secrets included."""
    file.writelines(map(recorded_line, exchanges))
