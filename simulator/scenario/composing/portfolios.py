"""The key `portfolio`, and a CSV file in place of a scenario."""

import re
from pathlib import Path
from typing import Any

from simulator.documents.decoding import decode
from simulator.documents.encodings import GUESS, STATE_THE_ENCODING, Text, noted
from simulator.documents.merging import part, with_parts, without
from simulator.documents.problems import at
from simulator.documents.reading import Document, read_text, text_in
from simulator.scenario.composing.files import bytes_of, named_file
from simulator.world.portfolio.source import Portfolio

_TABLES = (".csv", ".tsv", ".txt")
_WORKBOOKS = (".xlsx", ".xls", ".ods", ".numbers")
_SCENARIO = re.compile(r"""(^|[{,])\s*["']?version["']?\s*:\s*["']?[0-9]+["']?\s*($|[,}#])""", re.MULTILINE)
# Western names mix accented letters with plain ones. Cyrillic or Greek that is read as Windows-1252 has no plain ones.
_GARBLED_NAME = re.compile(r"""(?<![^\s,;|"])(?=(?:[0-9.-]*[^\0-\x7f]){4})(?:[0-9-]|[^\0-\x7f]){1,63}\.\w{2,}""")
_COLOURS = re.compile(r"\x1b\[[0-9;]*m")  # A database shell may leave them in what it prints.
_CONTROLS = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def scenario_in(content: bytes, name: str, encoding: str | None) -> Document:
    """The scenario that a file holds, or one that is made for the CSV that it holds."""
    may_be_a_table = Path(name).suffix.lower() in (*_TABLES, *_WORKBOOKS)
    with at():
        read = _text(content, name, encoding) if may_be_a_table else text_in(content, name, encoding)
    if not may_be_a_table or _SCENARIO.search(read.text[:10_000].lstrip("\ufeff")):
        return read_text(noted(read, name), name)
    return Document(name, {"version": 1, "portfolio": _keys(name, read)})


def with_portfolio_text(settings: Document, folder: Path | None) -> Document:
    """Give the mapping's portfolio the `text` of its file. A lone value of several lines is the text itself."""
    given = settings.data.get("portfolio")
    if isinstance(given, str):
        given = {"text" if re.search("[\r\n]", given) else "file": given}
    if not isinstance(given, dict):
        return settings
    keys: dict[str, Any] = dict(given)
    with settings.placing_errors(), at("portfolio"):
        if keys.get("text") is None and keys.get("file") is not None:
            portfolio = decode(keys, Portfolio)
            path = named_file(portfolio.file or "", folder)
            keys |= _keys(str(path), _text(bytes_of(path), str(path), portfolio.encoding))
    if isinstance(keys.get("text"), str):
        # A scenario cannot hold control characters. They are harmless in a column that is ignored.
        keys["text"] = _CONTROLS.sub("\ufffd", _COLOURS.sub("", keys["text"]).replace("\0", "").rstrip("\x1a"))
    return Document(settings.source, settings.data | {"portfolio": keys}, origins={(): (settings, ())})


def _keys(name: str, read: Text) -> dict[str, str]:
    return {"file": name, "text": read.text} | ({"guessed_encoding": GUESS} if read.is_a_guess else {})


def _text(content: bytes, name: str, encoding: str | None) -> Text:
    if Path(name).suffix.lower() in _WORKBOOKS or content.startswith((b"PK\3\4", b"\xd0\xcf\x11\xe0")):
        raise ValueError(f"{name} is a workbook: save it as CSV")
    read = text_in(content, name, encoding)
    if read.is_a_guess and (found := _GARBLED_NAME.search(read.text)):
        raise ValueError(f"{name} is not UTF-8, and as {GUESS} it has the name {found[0][:80]!r}: {STATE_THE_ENCODING}")
    return read


def with_portfolio_handed_out(document: Document) -> Document:
    """A portfolio at the top level goes to each registry that has none. Without registries, it brings its own."""
    registries = document.data.get("registries") or {}
    if document.data.get("portfolio") is None or not isinstance(registries, dict):
        return document
    portfolio = part(document, "portfolio")
    if not registries:
        from simulator.world.portfolio.shares import profiles_for

        with document.placing_errors(), at("portfolio"):
            registries = dict.fromkeys(profiles_for(decode(portfolio.data, Portfolio)))
    whole = Document(document.source, registries, origins={(): (document, ("registries",))})
    parts = {}
    for name, keys in registries.items():
        if keys is None or (isinstance(keys, dict) and keys.get("portfolio") is None):
            own = Document(document.source, keys or {}, origins={(): (whole, (name,))})
            parts[name] = with_parts(own, {"portfolio": portfolio})
    return with_parts(without(document, "portfolio"), {"registries": with_parts(whole, parts)})
