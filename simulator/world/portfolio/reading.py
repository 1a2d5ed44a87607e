"""From a portfolio's text to its rows."""

import re
from collections.abc import Callable
from functools import lru_cache, partial
from itertools import chain, islice, repeat
from typing import Any

from msgspec.structs import asdict, fields

from simulator.collector import collector_paused
from simulator.documents.dates import Order, OrderUnknown, order_in_title, orders_shown
from simulator.documents.encodings import STATE_THE_ENCODING, guessed
from simulator.documents.problems import MOST_ERRORS, Errors, InputError
from simulator.documents.tables import Table, cell_error, read_table
from simulator.registry.refusals.codes import Refusal
from simulator.world.portfolio import cells
from simulator.world.portfolio.columns import REPEATABLE, looks_like_a_name, places, rate_as_header
from simulator.world.portfolio.remarks import Remarks
from simulator.world.portfolio.sheet import Row, Sheet
from simulator.world.portfolio.source import Column, Portfolio
from simulator.world.portfolio.statuses import Statuses, read_statuses
from simulator.world.portfolio.times import DATES, DateColumn, is_date
from simulator.world.seeding.seeds import MOST_GENERATED

_NAMING: tuple[Column, ...] = ("name", "nameservers", "glue", "sponsor", "registrant", "admin", "tech", "billing")
_FLAGS: tuple[Column, ...] = ("lock", "auto_renew")
_SAMPLE = 1000  # So many cells show what a column holds.
_READERS: dict[str, Callable[[str], Any]] = {
    "name": cells.read_name,
    "statuses": read_statuses,
    "ds": cells.read_ds,
    "keys": cells.read_keys,
    "holds": cells.read_holds,
    "naptrs": cells.read_naptrs,
    **dict.fromkeys(("nameservers", "glue"), cells.read_servers),
    **dict.fromkeys(_FLAGS, cells.read_truth),
    **dict.fromkeys(("registrant", "admin", "tech", "billing"), cells.read_contacts),
}
_DEFAULTS = {each.name: each.default for each in fields(Row)[2:]}
_FOOTER = re.compile(
    r"\W*(\d+ \w|((sub|grand )?totals?|sum|count|page|generated|exported|end of|source|note)\b)", re.IGNORECASE
)
_UNIT = re.compile(r"|[(\[][^.]*[)\]]")  # what a row of units has in the columns that we read
_NO_HEADER = (
    "has no header with a column of domain names: give that column the title 'domain', "
    "or name its title in a scenario, as in portfolio: {file: FILE, columns: {name: TITLE}}"
)
_STATE_THE_ORDER = (
    "could have the day or the month first, and no row settles it. Add (DD/MM/YYYY) or (MM/DD/YYYY) to the column's "
    "title, or give the portfolio of a scenario the key date_order, with day_first or month_first"
)


def read_sheet(portfolio: Portfolio) -> Sheet:
    if portfolio.text is None:
        raise InputError((), "needs a file or a text")
    source, titles = portfolio.file or "portfolio", tuple(portfolio.columns.items())
    return _read(portfolio.text, source, portfolio.date_order, titles, portfolio.guessed_encoding)


@lru_cache(maxsize=4)  # Registries share a file, and each reset builds them again.
def _read(
    text: str, source: str, order: Order | None, titles: tuple[tuple[Column, str], ...], guess: str | None
) -> Sheet:
    stated = dict(titles)
    with collector_paused():
        table = read_table(text, source, partial(rate_as_header, stated=stated))
        if not stated and _is_within_a_list(table):
            table = read_table(text, source, lambda cells: 0)
        return _Reader(table, stated, order, guess).sheet()


def _is_within_a_list(table: Table) -> bool:
    """Whether the header is only a name such as domain.name, below other names."""
    is_a_name = len(table.titles) == 1 and looks_like_a_name(table.titles[0])
    return is_a_name and any(map(looks_like_a_name, chain(*table.above)))


class _Reader:
    """Works column by column, so that a value that many rows share is read once."""

    def __init__(self, table: Table, stated: dict[Column, str], order: Order | None, guess: str | None) -> None:
        self._table, self._order, self._guess, self._remarks = table, order, guess, Remarks()
        self._errors: list[tuple[int, str, str]] = []  # the line, the column's title and the message
        if not table.titles:
            self._take_as_a_list()
        self._places = places(table.titles, stated, self._is_unfit)
        self._titles = {column: table.titles[indices[0]] for column, indices in self._places.items()}
        if "name" not in stated and looks_like_a_name(self._titles["name"]):
            self._remarks.add("took this for a title, and not for a domain", self._titles["name"])

    def _is_unfit(self, column: Column, index: int) -> bool:
        """Whether the cells at this index have values, and none is of the column's kind."""
        held = (row[index] for row in self._table.rows if index < len(row) and not cells.NO_VALUE.fullmatch(row[index]))
        sample = set(islice(held, _SAMPLE))
        if column == "name":  # Labels are fit too, if another column has their zone.
            has_zones = "zone" in places(self._table.titles, {}, lambda column, index: False)
            return not has_zones and not any("." in each for each in sample)
        fits = is_date if column in DATES else cells.is_truth if column in _FLAGS else bool
        return bool(sample) and not any(map(fits, sample))

    def sheet(self) -> Sheet:
        table = self._table
        if len(table.rows) > MOST_GENERATED:
            raise cell_error(table.source, None, "", f"has more than {MOST_GENERATED:,} rows")
        self._keep_rows_of_domains()
        texts = {column: self._texts(indices) for column, indices in self._places.items()}
        self._complete_names(texts)
        self._drop_flags_under_dates(texts)
        self._note_guesses(texts)
        readers = _READERS | self._date_readers(texts)
        values = {
            column: self._values(column, each, readers.get(column, cells.read_text)) for column, each in texts.items()
        }
        self._raise_any()
        others = (values.get(key) or repeat(default) for key, default in _DEFAULTS.items())  # type: ignore[call-overload]
        rows = self._by_name(list(map(Row, table.lines, values["name"], *others)))
        self._raise_any()
        notices = self._remarks.lines(table.source) + ([] if table.rows else [f"{table.source}: lists no domains"])
        return Sheet(table.source, self._titles, rows, notices)

    def _take_as_a_list(self) -> None:
        """Read a file without a header, which is allowed if it holds only names."""
        table = self._table
        first = next((index for index, row in enumerate(table.rows) if looks_like_a_name(row[0])), None)
        if first is None or any(table.rows[first][1:]):
            raise cell_error(table.source, None, "", _NO_HEADER if table.rows else "is empty")
        self._remarks.add("skipped the lines above the first name", *(row[0] for row in table.rows[:first]))
        table.titles, table.rows, table.lines = ["name"], table.rows[first:], table.lines[first:]

    def _keep_rows_of_domains(self) -> None:
        table, width, name = self._table, len(self._table.titles), self._places["name"][0]
        self._remarks.add("skipped above the header", *filter(looks_like_a_name, chain(*table.above)))
        ends_in_a_list = any(width - 1 in self._places.get(each, ()) for each in REPEATABLE)
        used = {index for indices in self._places.values() for index in indices}
        rows, lines = [], []
        for row, line in zip(table.rows, table.lines, strict=True):
            row.extend(repeat("", width - len(row)))
            if _is_prose(row, row[name]):
                self._remarks.add("skipped the comments and totals on the lines", str(line))
                continue
            if line == table.lines[0] and all(_UNIT.fullmatch(row[index]) for index in used):
                self._remarks.add("skipped the units below the header, on line", str(line))
                continue
            if len(row) > width and any(row[width:]):
                if ends_in_a_list:
                    row[width - 1] = ",".join(row[width - 1 :])
                else:
                    self._errors.append((line, "", f"has more than {width} cells: quote those that hold a separator"))
            rows.append(row)
            lines.append(line)
        table.rows, table.lines = rows, lines
        for index, title in enumerate(table.titles):
            if index not in used and (title or any(row[index] for row in rows)):
                self._remarks.add("ignored the columns", title or f"number {index + 1}", in_full=True)

    def _texts(self, indices: list[int]) -> list[str]:
        if len(indices) == 1:
            return [row[indices[0]] for row in self._table.rows]
        parts = [self._texts([index]) for index in indices]
        blanks = {text for part in parts for text in set(part) if cells.NO_VALUE.fullmatch(text)}
        return [",".join([text for text in row if text not in blanks]) for row in zip(*parts, strict=True)]

    def _complete_names(self, texts: dict[Column, list[str]]) -> None:
        """Some tables have the label in one column and the zone in another."""
        if (zones := texts.pop("zone", None)) is None:
            return
        if any("." in name for name in texts["name"]):
            self._remarks.add("ignored the columns", self._titles["zone"], in_full=True)
        else:
            texts["name"] = [f"{name}.{zone.lstrip('.')}" for name, zone in zip(texts["name"], zones, strict=True)]

    def _drop_flags_under_dates(self, texts: dict[Column, list[str]]) -> None:
        """A column Expired or Registered may only say yes or no."""
        for column in DATES:
            held = {text for text in set(texts.get(column, ())) if not cells.NO_VALUE.fullmatch(text)}
            if held and all(map(cells.is_truth, held)):
                del texts[column]
                self._remarks.add("ignored the columns", self._titles.pop(column), in_full=True)

    def _note_guesses(self, texts: dict[Column, list[str]]) -> None:
        if self._guess:
            names = [text for column in _NAMING for text in texts.get(column, ()) if not text.isascii()]
            codes = zip(self._table.lines, texts.get("auth_info", ()), strict=False)
            secrets = [f"the auth code on line {line}" for line, code in codes if not code.isascii()]
            self._remarks.add(guessed(self._guess), *names, *secrets)

    def _date_readers(self, texts: dict[Column, list[str]]) -> dict[str, Callable[[str], Any]]:
        """One order holds for the whole file, except in a column whose title states another."""
        stated = {column: order_in_title(self._titles[column]) for column in DATES if column in texts}
        order = self._order or next(filter(None, stated.values()), None)
        shown = {} if order else orders_shown({text: None for column in stated for text in texts[column]})
        if len(shown) > 1:
            (first, one), (second, other) = shown.items()
            column = next(each for each in stated if other in texts[each])
            message = f"{other!r} has the {second}, but {one!r} has the {first}".replace("_", " ")
            raise cell_error(self._table.source, self._line(texts[column], other), self._titles[column], message)
        order = order or next(iter(shown), None)
        return {
            column: DateColumn(column, self._titles[column], own or order, bool(own or self._order), self._remarks).read
            for column, own in stated.items()
        }

    def _values(self, column: Column, texts: list[str], read: Callable[[str], Any]) -> list[Any]:
        title, default = self._titles[column], _DEFAULTS.get(column)
        values, faults = dict.fromkeys(texts, default), {}
        for text in values:
            try:
                if not cells.NO_VALUE.fullmatch(text):
                    values[text] = read(text)
                elif column == "name":
                    faults[text] = "needs a name"
            except OrderUnknown:
                if not any(message.endswith(_STATE_THE_ORDER) for _, _, message in self._errors):
                    self._errors.append((self._line(texts, text), title, f"{text!r} {_STATE_THE_ORDER}"))
            except (ValueError, Refusal, InputError) as error:
                faults[text] = str(error)
                if self._guess and not text.isascii():
                    faults[text] += f". The file was read as {self._guess}: if that is wrong, {STATE_THE_ENCODING}"
        is_all_words = all(value == default for value in values.values()) and not re.search("[0-9.]", "".join(faults))
        if faults and is_all_words and column not in ("name", "expires"):  # The title only looked like one of ours.
            self._remarks.add("ignored the columns", title, in_full=True)
        elif faults:
            rows = zip(self._table.lines, texts, strict=True)
            self._errors += [(line, title, faults[text]) for line, text in rows if text in faults][:MOST_ERRORS]
        return list(map(values.__getitem__, texts))

    def _line(self, texts: list[str], text: str) -> int:
        return self._table.lines[texts.index(text)]

    def _by_name(self, rows: list[Row]) -> dict[str, Row]:
        named: dict[str, Row] = {}
        for row in rows:
            if row.statuses.is_gone:
                self._remarks.add("left out the rows whose status says that the domain is gone", row.name)
            elif (earlier := named.setdefault(row.name, row)) is not row:
                named[row.name] = self._merged(earlier, row)
        for statuses, servers in dict.fromkeys((row.statuses.unknown, row.nameservers.words) for row in named.values()):
            self._remarks.add("ignored the statuses", *statuses)
            self._remarks.add("ignored these words among the name servers", *servers)
        return named

    def _merged(self, earlier: Row, row: Row) -> Row:
        """Merge two rows for one name. An export from a database often has one row for each name server or status."""
        self._remarks.add("merged the rows that repeat a name", row.name)
        values = asdict(earlier)
        for key, default in _DEFAULTS.items():
            old, new = values[key], getattr(row, key)
            if isinstance(old, Statuses | cells.Servers):
                joined: list[Any] = [tuple(dict.fromkeys(old[part] + new[part])) for part in (0, 1)]
                values[key] = type(old)(*joined)
            elif old == default:
                values[key] = new
            elif new not in (old, default):
                message = f"{row.name} is also on line {earlier.line}, with another value"
                self._errors.append((row.line, self._titles[key], message))  # type: ignore[index]
                break
        return Row(**values)

    def _raise_any(self) -> None:
        errors = Errors()
        for line, title, message in sorted(self._errors, key=lambda each: each[0]):
            errors.add(cell_error(self._table.source, line, title, message))
        errors.raise_any()


def _is_prose(row: list[str], name: str) -> bool:
    if "." in name and " " not in name and name[0] != "#":
        return False
    first = next(filter(None, row))
    return first.startswith(("#", "//")) or (_FOOTER.match(first) is not None and not any(map(looks_like_a_name, row)))
