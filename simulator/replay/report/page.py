"""The report as one page, which runs no script and loads nothing."""

from collections.abc import Iterable, Iterator
from html import escape
from importlib.resources import files
from itertools import islice

from simulator.epp.namespaces import split_tag
from simulator.epp.reading import Element, local_name
from simulator.replay.outcomes import LEVELS
from simulator.replay.report import wording
from simulator.replay.report.causes import Cause
from simulator.replay.report.discretion import Discretion
from simulator.replay.report.tally import Report, by_frequency

_HEAD = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>eppsim replay</title>
"""
_LABELS = ("the same code", "and the same data", "and the same words")
_OPEN_AT_FIRST = 3
_MOST_LINES = 300  # of one frame
_MOST_SOURCES = 3


def page(report: Report) -> Iterator[str]:
    style = files(__package__).joinpath("page.css").read_text(encoding="utf-8")
    sources = ", ".join(islice(report.sources, _MOST_SOURCES)) + (", ..." * (len(report.sources) > _MOST_SOURCES))
    yield f"{_HEAD}<style>\n{style}</style>\n<h1>Replay of {escape(sources)}</h1>\n<p>{wording.headline(report)}</p>\n"
    yield from (f"<p>{escape(remark)}</p>\n" for remark in report.remarks)
    yield '<div class="scores">'
    for level, label in zip(LEVELS, _LABELS, strict=True):
        yield f'<p class="{level}"><b>{wording.percent(report, level)}</b>{label}: {report.agree[level]:,}</p>'
    yield "</div>\n<h2>Differences by cause, the most frequent first</h2>\n"
    causes = report.causes
    if not causes:
        yield "<p>None.</p>\n" if report.compared else "<p>Nothing was compared.</p>\n"
    for index, cause in enumerate(causes):
        yield from _cause(cause, report, index < _OPEN_AT_FIRST)
    yield "<h2>Agreement by command</h2>\n"
    yield _table("figures", wording.COLUMNS, wording.rows(report))
    for kind, heading in wording.HEADINGS.items():
        if reasons := by_frequency(report.reasons[kind]):
            rows = ([f"{places.count:,}", reason, wording.where(places, report)] for reason, places in reasons)
            yield f"<h2>{heading}</h2>\n{_table('reasons', ('Exchanges', 'Reason', 'Where'), rows)}"
    yield "<footer>Secrets are masked. People's data is withheld, except where it is what differs.</footer>\n</html>\n"


def _table(kind: str, titles: Iterable[str], rows: Iterable[Iterable[str]]) -> str:
    head = "".join(f"<th>{title}</th>" for title in titles)
    body = "".join(f"<tr>{''.join(f'<td>{escape(cell)}</td>' for cell in row)}</tr>\n" for row in rows)
    return f'<table class="{kind}">\n<tr>{head}</tr>\n{body}</table>\n'


def _cause(cause: Cause, report: Report, is_open: bool) -> Iterator[str]:
    exchange, discretion = cause.outcome.exchange, Discretion(cause.outcome)
    yield (
        f"<details{' open' * is_open}><summary><b>{cause.places.count:,}</b>"
        f'<i class="{cause.level}">{cause.level}</i><span>{escape(cause.title)}'
        f"<small>{escape(cause.refusal or '')} {escape(wording.commands_of(cause))}</small></span></summary>\n<dl>"
    )
    for label, text in [("where", wording.where(cause.places, report)), *wording.facts(cause)]:
        yield f"<dt>{label}</dt><dd>{escape(text)}</dd>"
    printer = _Printer(cause, discretion)
    yield '</dl>\n<div class="sides">'
    yield f"<section><h3>The registry, line {exchange.line}</h3>{printer.frame(exchange.received)}</section>"
    yield f"<section><h3>eppsim</h3>{printer.frame(discretion.our_reply())}</section></div>\n"
    if exchange.sent is not None:
        yield f'<details class="command"><summary>The command</summary>{printer.frame(exchange.sent)}</details>'
    yield "</details>\n"


class _Printer:
    """Lays both replies out alike, and marks the element that differs."""

    def __init__(self, cause: Cause, discretion: Discretion) -> None:
        self._discretion, self._difference = discretion, cause.difference
        self._marked = [
            each for each in (cause.difference.their_element, cause.difference.our_element) if each is not None
        ]
        if cause.level == "code":
            self._marked = [result for root in self._marked for result in root.findall("*/{*}result")[:1]]

    def frame(self, root: Element | None) -> str:
        lines = [] if root is None else list(islice(self._lines(root, 0), _MOST_LINES + 1))
        return f"<pre>{''.join(lines[:_MOST_LINES])}{'...' * (len(lines) > _MOST_LINES)}</pre>"

    def _lines(self, element: Element, depth: int, is_inside_a_mark: bool = False) -> Iterator[str]:
        way, is_marked = self._difference.way, element in self._marked
        is_needed = is_marked and self._difference.level == "data" and way not in ("missing", "extra")
        name = f"{element.prefix}:{local_name(element)}" if element.prefix else local_name(element)
        start = f' xmlns="{split_tag(element.tag)[0]}"' if is_marked and way == "namespace" else ""
        for key, text in element.items():
            if (attribute := split_tag(key)[1]) != "schemaLocation":
                start += f' {attribute}="{self._discretion.shown(text, element, attribute, is_needed)}"'
        words = " ".join("".join([element.text or "", *(child.tail or "" for child in element)]).split())
        text = self._discretion.shown(words, element, is_needed=is_needed)
        tag = "mark" if is_marked or is_inside_a_mark else "span"

        def line(content: str) -> str:
            return f"<{tag}>{'  ' * depth}{escape(content, quote=False)}\n</{tag}>"

        if children := list(element.iterchildren("{*}*")):
            yield line(f"<{name}{start}>{text}")
            for child in children:
                yield from self._lines(
                    child, depth + 1, is_inside_a_mark or (is_marked and way in ("missing", "extra"))
                )
            yield line(f"</{name}>")
        else:
            yield line(f"<{name}{start}>{text}</{name}>" if text else f"<{name}{start}/>")
