"""The report and the journal, as text for a person."""

from collections.abc import Iterable, Iterator

from simulator.testing.control import Json
from simulator.testing.terminal import printable


class UnmetExpectations(AssertionError):
    """`report` is what GET /v1/report gave."""

    def __init__(self, report: Json) -> None:
        super().__init__(report)
        self.report = report

    def __str__(self) -> str:
        return format_report(self.report)


def format_report(report: Json) -> str:
    """A summary line, each expectation, then the advice. There is no final newline."""
    expectations = report["expectations"]
    unmet = sum(not each["passed"] for each in expectations)
    total = f"{len(expectations)} expectation{'' if len(expectations) == 1 else 's'}"
    lines = [f"{unmet} of {total} not met" if unmet else f"{total} met" if expectations else "No expectations"]
    if left_out := report.get("left_out"):
        lines[0] += f" ({left_out} left out: not about {report['client']} alone)"
    for each in expectations:
        lines.append(f"  {'ok  ' if each['passed'] else 'FAIL'}  {each['description']}: {each['detail']}")
        lines += [f"          {entry}" for entry in each["nearest"]]
    if report["advice"]:
        lines.append("Advice")
    for each in report["advice"]:
        who = f"{each['client'] or 'a client'} on {each['registry']}"
        lines.append(f"  {each['code']} ({who}, {each['count']}x): {each['message']}")
        lines += [f"          {example}" for example in each["examples"]]
    return _joined(lines)


def format_exchanges(entries: list[Json], with_frames: int) -> str:
    """One line for each journal entry, and the XML of the last `with_frames` exchanges."""
    exchanges = [entry["id"] for entry in entries if entry["type"] == "exchange"]
    detailed = exchanges[max(len(exchanges) - with_frames, 0) :]
    return _joined(line for entry in entries for line in _entry_lines(entry, entry["id"] in detailed))


def _entry_lines(entry: Json, with_frames: bool) -> Iterator[str]:
    asked = [entry["registry"], entry["client"], entry["command"] or f"clock: {entry['event']}", entry["op"]]
    outcome = [entry["result"], entry["reason"], entry["fault"] and f"[fault: {entry['fault']}]"]
    outcome += [f"[rule: {name}]" for name in entry.get("rules", ())]
    words = [f"#{entry['id']}", entry["time"], *asked, *entry["objects"][:3], any(outcome) and "->", *outcome]
    yield " ".join(str(word) for word in words if word)
    if with_frames:
        for mark, frame in (("C", entry["request"]), ("S", entry["response"])):
            yield from (f"    {mark}: {line}" for line in (frame or "").expandtabs(2).splitlines()[:200])


def _joined(lines: Iterable[str]) -> str:
    return "\n".join(map(printable, lines))
