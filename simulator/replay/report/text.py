"""The report for a terminal."""

from collections import Counter
from collections.abc import Iterator

from simulator.replay.report import wording
from simulator.replay.report.tally import Report, by_frequency

MOST_CAUSES_OF_A_LEVEL = 15  # Each level has its own limit, so that many wordings do not crowd out one wrong code.
_MOST_REASONS = 15


def lines(report: Report) -> Iterator[str]:
    """They hold the log's text, so escape control characters before printing them."""
    yield wording.headline(report)
    yield from report.remarks
    yield ""
    yield from table([list(wording.COLUMNS), *wording.rows(report)])
    yield ""
    yield from _causes(report)
    for kind, heading in wording.HEADINGS.items():
        if reasons := by_frequency(report.reasons[kind]):
            yield ""
            yield heading
            for reason, places in reasons[:_MOST_REASONS]:
                yield f"{places.count:6,}  {reason} ({wording.where(places, report)})"
            if rest := reasons[_MOST_REASONS:]:
                yield f"{sum(places.count for _, places in rest):6,}  for other reasons, which --html and --json list"


def table(rows: list[list[str]]) -> Iterator[str]:
    first, *widths = (max(map(len, column)) for column in zip(*rows, strict=True))
    for name, *cells in rows:
        yield "  ".join([name.ljust(first), *map(str.rjust, cells, widths)])


def _causes(report: Report) -> Iterator[str]:
    causes = report.causes
    if not causes:
        yield "No differences." if report.compared else "Nothing was compared, so this says nothing about the registry."
        return
    yield "Differences by cause, the most frequent first"
    seen: Counter[str] = Counter()
    for cause in causes:
        seen[cause.level] += 1
        if seen[cause.level] <= MOST_CAUSES_OF_A_LEVEL:
            yield ""
            yield f"{cause.places.count:6,}  {cause.level}: {cause.title}"
            yield f"        {wording.commands_of(cause)}; {wording.where(cause.places, report)}"
            yield from (f"        {label + ':':9}{text}" for label, text in wording.facts(cause))
    if rest := seen - Counter(dict.fromkeys(seen, MOST_CAUSES_OF_A_LEVEL)):
        yield ""
        yield f"--html and --json list the rarer causes: {', '.join(f'{n:,} of {level}' for level, n in rest.items())}."
