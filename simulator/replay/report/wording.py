"""The phrases that the terminal and the page share."""

from simulator.replay.outcomes import LEVELS, Level
from simulator.replay.report.causes import Cause, Places
from simulator.replay.report.tally import Report, Score

COLUMNS = ("Command", "Compared", "Code", "and data", "and words", "Given", "Skipped")
HEADINGS = {
    "outages": "Outages in the log (skipped)",
    "skipped": "Skipped, because they cannot be played",
    "given": "Given: used to work out the state, and so not compared",
}
_MOST_COMMANDS = 4


def percent(score: Score, level: Level) -> str:
    """It is rounded down, so that 100% means all."""
    return f"{1000 * score.agree[level] // score.compared / 10:g}%" if score.compared else "-"


def headline(report: Report) -> str:
    counts = f"{report.compared:,} compared, {report.given:,} given, {report.skipped:,} skipped"
    return f"{report.exchanges:,} exchange{'s' * (report.exchanges != 1)}: {counts}"


def rows(report: Report) -> list[list[str]]:
    """One for each command, and the last for all."""
    return [
        [
            name,
            f"{score.compared:,}",
            *(percent(score, each) for each in LEVELS),
            f"{score.given:,}",
            f"{score.skipped:,}",
        ]
        for name, score in [*sorted(report.commands.items()), ("all", report)]
    ]


def where(places: Places, report: Report) -> str:
    """The file is named only if there are several."""
    more = ", ..." if places.count > len(places.first) else ""
    if len(report.sources) > 1:
        return ", ".join(f"{source} line {line}" for source, line in places.first) + more
    return f"line{'s' * (places.count > 1)} {', '.join(str(line) for _, line in places.first)}{more}"


def commands_of(cause: Cause) -> str:
    names = [name for name, _ in cause.commands.most_common()]
    rest = len(names) - _MOST_COMMANDS
    return ", ".join(names[:_MOST_COMMANDS]) + (f" and {rest} more" if rest > 0 else "")


def facts(cause: Cause) -> list[tuple[str, str]]:
    return [("theirs", _side(cause.theirs)), ("ours", _side(cause.ours)), *cause.advice]


def _side(text: str | None) -> str:
    return "(absent)" if text is None else text or "(present, with no text)"
