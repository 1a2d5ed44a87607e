"""The report of a replay. It keeps counts and the first example of each cause, so memory does not follow the log."""

import json
import weakref
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from tempfile import SpooledTemporaryFile
from typing import IO

from simulator.registry.policy import Policy
from simulator.replay.outcomes import LEVELS, Level, Outcome
from simulator.replay.report.causes import Cause, Json, Places, cause_key, sides
from simulator.replay.report.discretion import Discretion

MOST_GROUPS = 1000  # of causes, of commands and of reasons
_OTHERS = "others"
_BYTES_IN_MEMORY = 1024 * 1024


@dataclass
class Score:
    compared: int = 0
    given: int = 0
    skipped: int = 0
    agree: dict[Level, int] = field(default_factory=lambda: dict.fromkeys(LEVELS, 0))

    @property
    def exchanges(self) -> int:
        return self.compared + self.given + self.skipped

    def share(self, level: Level = "code") -> float | None:
        """The part of the compared exchanges that agree. None if there were none."""
        return self.agree[level] / self.compared if self.compared else None

    def count(self, outcome: Outcome) -> None:
        setattr(self, outcome.verdict, getattr(self, outcome.verdict) + 1)
        if outcome.verdict == "compared":
            first = outcome.level
            for level in LEVELS[: LEVELS.index(first)] if first else LEVELS:
                self.agree[level] += 1

    def counts(self) -> Json:
        verdicts = {"compared": self.compared, "given": self.given, "skipped": self.skipped}
        return {"exchanges": self.exchanges, **verdicts, "agree": dict(self.agree)}


class Listing:
    """JSON objects without number. Past a megabyte they go to a temporary file, so they must hold no secret."""

    def __init__(self) -> None:
        self._file = SpooledTemporaryFile(_BYTES_IN_MEMORY)  # noqa: SIM115
        self._count = 0
        weakref.finalize(self, self._file.close)

    def append(self, item: Json) -> None:
        self._file.seek(0, 2)
        self._file.write(json.dumps(item).encode() + b"\n")
        self._count += 1

    def __len__(self) -> int:
        return self._count

    def __iter__(self) -> Iterator[Json]:
        position = 0
        for _ in range(self._count):
            self._file.seek(position)  # Another reader may have moved it.
            line = self._file.readline()
            position += len(line)
            yield json.loads(line)


class Report(Score):
    """`differences` has an entry for each exchange that differs, and `outages` one for each outage."""

    def __init__(self, outcomes: Iterable[Outcome] = (), policy: Policy | None = None) -> None:
        """With the `policy` that was played against, it names no key that only another profile has."""
        super().__init__()
        self._policy = policy
        self.commands: dict[str, Score] = defaultdict(Score)
        self.reasons: dict[str, dict[str, Places]] = {kind: {} for kind in ("given", "skipped", "outages")}
        self.differences, self.outages = Listing(), Listing()
        self.sources: Counter[str] = Counter()
        self.remarks: list[str] = []  # on the reading of the log
        self._causes: dict[object, Cause] = {}
        for outcome in outcomes:
            self.add(outcome)

    def add(self, outcome: Outcome) -> None:
        self.count(outcome)
        command = outcome.command if outcome.command in self.commands or len(self.commands) < MOST_GROUPS else _OTHERS
        self.commands[command].count(outcome)
        self.sources[outcome.exchange.source] += 1
        if outcome.verdict != "compared":
            self._add_reason(outcome)
        elif outcome.differences:
            self._add_differences(outcome, command)

    def _add_reason(self, outcome: Outcome) -> None:
        reasons = self.reasons["outages" if outcome.is_outage else outcome.verdict]
        reason = outcome.reason if outcome.reason in reasons or len(reasons) < MOST_GROUPS else _OTHERS
        reasons.setdefault(reason, Places()).add(outcome)
        if outcome.is_outage:
            self.outages.append(_whereabouts(outcome) | {"reason": outcome.reason})

    def _add_differences(self, outcome: Outcome, command: str) -> None:
        discretion, details, counted = Discretion(outcome), [], set()
        for each in outcome.differences:
            shown = sides(outcome, each, discretion)
            details.append(
                {"level": each.level, "way": each.way, "path": each.path, "theirs": shown[0], "ours": shown[1]}
            )
            key: object = cause_key(outcome, each, shown, discretion)
            if is_mixed := key not in self._causes and len(self._causes) >= MOST_GROUPS:
                key = each.level
            if key not in self._causes:
                self._causes[key] = Cause(outcome, each, *shown, self._policy, is_mixed=is_mixed)
            if key not in counted:
                counted.add(key)
                self._causes[key].places.add(outcome)
                self._causes[key].commands[command] += 1
        refusal = outcome.refusal.name if outcome.refusal else None
        self.differences.append(
            _whereabouts(outcome) | {"level": outcome.level, "refusal": refusal, "details": details}
        )

    @property
    def causes(self) -> list[Cause]:
        """The most frequent first."""
        return sorted(self._causes.values(), key=lambda each: (-each.places.count, LEVELS.index(each.level)))

    def meets(self, share: float, level: Level = "code") -> bool:
        """It never does if nothing was compared."""
        reached = self.share(level)
        return reached is not None and reached >= share

    def write_json(self, file: IO[str]) -> None:
        """The two lists are streamed, with one entry on each line."""
        summary = self.counts() | {
            "remarks": self.remarks,
            "commands": {name: score.counts() for name, score in sorted(self.commands.items())},
            "causes": [cause.as_json() for cause in self.causes],
            "reasons": {
                kind: [{"reason": reason, **places.as_json()} for reason, places in by_frequency(reasons)]
                for kind, reasons in self.reasons.items()
            },
        }
        file.write(json.dumps(summary, indent=2).removesuffix("\n}"))
        for name, listing in (("outages", self.outages), ("differences", self.differences)):
            file.write(f',\n  "{name}": [')
            file.writelines(f"{',' if index else ''}\n    {json.dumps(item)}" for index, item in enumerate(listing))
            file.write("\n  ]" if listing else "]")
        file.write("\n}\n")

    def write_html(self, file: IO[str]) -> None:
        from simulator.replay.report.page import page

        file.writelines(page(self))

    def __str__(self) -> str:
        from simulator.replay.report.text import lines

        return "\n".join(lines(self))


def by_frequency(reasons: dict[str, Places]) -> list[tuple[str, Places]]:
    return sorted(reasons.items(), key=lambda each: -each[1].count)


def _whereabouts(outcome: Outcome) -> Json:
    return {"file": outcome.exchange.source, "line": outcome.exchange.line, "command": outcome.command}
