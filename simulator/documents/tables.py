"""CSV as people and their programs save it, read into rows that remember their lines."""

import csv
import io
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import islice

from simulator.documents.formulas import as_written
from simulator.documents.problems import InputError
from simulator.documents.reading import Document

MOST_LINES_ABOVE = 100
_SEPARATORS = ",;\t|"
_STATED_SEPARATOR = re.compile(r'"?sep=(.)', re.IGNORECASE)  # Excel reads such a first line.
_RULE = re.compile(r"[-=+|:, ;\t]*|```\w*")  # Database shells and Markdown draw these between rows.
_BLANKS = " \t\n\xa0\u2007\u202f\u3000\u200b\u200e\u200f\u202a\u202c\u2060\ufeff"

Rating = Callable[[list[str]], int]


@dataclass
class Table:
    source: str
    titles: list[str]  # empty if there is no header
    rows: list[list[str]]
    lines: list[int]  # where each row begins
    above: list[list[str]]  # the cells of each line above the header


def cell_error(source: str, line: int | None, title: str, message: str) -> InputError:
    error = Document(source).error(line, message)
    error.column = title
    return error


def read_table(text: str, source: str, rate: Rating) -> Table:
    """`rate` says how much a row looks like the header, and gives 0 for one that cannot be it.

    Cells lose their padding. Empty rows and repeated headers are left out.
    """
    lines = io.StringIO(text.lstrip("\ufeff"), newline=None).readlines()
    stated = _STATED_SEPARATOR.match(lines[0]) if lines else None
    if stated:
        lines[0] = "\n"
    start, separator = _header(lines, stated[1] if stated and stated[1] != '"' else _SEPARATORS, rate)
    table = Table(source, [], [], [], [_split(line, separator) for line in lines[: start or 0]])
    rows = _rows(lines, start or 0, separator, source)
    if start is not None:
        _, table.titles = next(rows)
    for line, cells in rows:
        if cells != table.titles:
            table.lines.append(line)
            table.rows.append(cells)
    return table


def _header(lines: list[str], separators: str, rate: Rating) -> tuple[int | None, str]:
    """Find the header's line and the separator.

    A heading above the table may look like a header with one column, so the best line wins, and not the first.
    """
    best, start, chosen = (1, 0), None, None
    may_be_a_title = False
    filled = ((index, line) for index, line in enumerate(lines) if not _RULE.fullmatch(line.strip()))
    for index, line in islice(filled, MOST_LINES_ABOVE + 1):
        splits = {each: _split(line, each) for each in separators}
        score, separator = max((((rate(cells), len(cells)), each) for each, cells in splits.items()), key=_first)
        may_be_a_title = score > best or (score == best and may_be_a_title)
        if may_be_a_title:
            best, start, chosen = score, index, separator
    sample = "".join(lines[:MOST_LINES_ABOVE])
    return start, chosen or max(separators, key=sample.count)


def _first(pair: tuple[tuple[int, int], str]) -> tuple[int, int]:
    return pair[0]


def _split(line: str, separator: str) -> list[str]:
    cells = next(csv.reader([line[: csv.field_size_limit()]], delimiter=separator, skipinitialspace=True), [])
    return [cell.strip(_BLANKS) for cell in cells]


def _rows(lines: list[str], start: int, separator: str, source: str) -> Iterator[tuple[int, list[str]]]:
    # After a stray quote, a lax reader would take the rest of the file for one cell. But a strict one refuses spaces
    # around quoted cells.
    padding = re.compile(rf'(?<=[^"{re.escape(separator)}]") +(?={re.escape(separator)}|$)')
    tidy = (padding.sub("", each) if '" ' in each else each for each in islice(lines, start, None))
    reader = csv.reader(tidy, delimiter=separator, skipinitialspace=True, strict=True)
    line = start + 1
    try:
        for raw in reader:
            whole = "".join(raw)
            cells = [cell.strip(_BLANKS) for cell in raw]
            if any(cells) and not _RULE.fullmatch(whole):
                yield line, list(map(as_written, cells)) if "'" in whole or "=" in whole else cells
            line = start + reader.line_num + 1
    except csv.Error:
        message = 'a cell is too long, or its quote is not closed: inside quotes, write a quote as ""'
        raise cell_error(source, line, "", message) from None
