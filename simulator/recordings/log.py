"""A user's logs, as a stream of exchanges."""

import json
import os
from collections.abc import Iterable, Iterator
from datetime import datetime

from simulator.recordings.exchanges import Exchange
from simulator.recordings.findings import Findings


class Log:
    """Iterate it as often as you like. `findings` are those of the latest reading."""

    def __init__(self, paths: str | os.PathLike[str] | Iterable[str | os.PathLike[str]]) -> None:
        self.paths = [os.fspath(each) for each in ([paths] if isinstance(paths, str | os.PathLike) else paths)]
        self.findings = Findings()

    def __iter__(self) -> Iterator[Exchange]:
        self.findings = Findings()
        for path in self.paths:
            with open(path, "rb") as file:
                for number, line in enumerate(file, 1):
                    record = json.loads(line)
                    if record.get("request") or record.get("response"):
                        self.findings.exchanges += 1
                        time = datetime.fromisoformat(record["time"]) if record.get("time") else None
                        rest = map(record.get, ("session", "client", "request", "response", "registry"))
                        yield Exchange(path, number, time, *rest)
