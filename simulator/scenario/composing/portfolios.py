"""The key `portfolio`, and a CSV file in place of a scenario."""

import re
from pathlib import Path
from typing import Any

from simulator.documents.decoding import decode
from simulator.documents.merging import part, with_parts, without
from simulator.documents.problems import at
from simulator.documents.reading import Document
from simulator.scenario.composing.files import as_text, bytes_of, named_file
from simulator.world.portfolio.source import Portfolio

_TABLES = (".csv", ".tsv", ".txt")
_WORKBOOKS = (".xlsx", ".xls", ".ods", ".numbers")
_SCENARIO = re.compile(r"""(^|[{,])\s*["']?version["']?\s*:\s*["']?[0-9]+["']?\s*($|[,}#])""", re.MULTILINE)
# Western names mix accented letters with plain ones. Cyrillic or Greek that is read as Windows-1252 has no plain ones.
_GARBLED_NAME = re.compile(r"""(?<![^\s,;|"])(?=(?:[0-9.-]*[^\0-\x7f]){4})(?:[0-9-]|[^\0-\x7f]){1,63}\.\w{2,}""")
_CONTROLS = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def standing_alone(path: Path) -> Document | None:
    """Make a scenario from a CSV file that was given in place of one. Returns None for any other file."""
    if path.suffix.lower() not in (*_TABLES, *_WORKBOOKS):
        return None
    with at():
        text = _text(path, None)
    if _SCENARIO.search(text[:10_000].lstrip("\ufeff")):
        return None
    return Document(str(path), {"version": 1, "portfolio": {"file": str(path), "text": text}})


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
            keys |= {"file": str(path), "text": _text(path, portfolio.encoding)}
    if isinstance(keys.get("text"), str):
        # A scenario cannot hold control characters. They are harmless in a column that is ignored.
        keys["text"] = _CONTROLS.sub("\ufffd", keys["text"].replace("\0", "").rstrip("\x1a"))
    return Document(settings.source, settings.data | {"portfolio": keys}, origins={(): (settings, ())})


def _text(path: Path, encoding: str | None) -> str:
    if path.suffix.lower() in _WORKBOOKS or (content := bytes_of(path)).startswith((b"PK\3\4", b"\xd0\xcf\x11\xe0")):
        raise ValueError(f"{path} is a workbook: save it as CSV")
    if encoding is None:
        return _guessed_text(content, path)
    try:
        return content.decode(encoding)
    except (LookupError, UnicodeError) as error:
        raise ValueError(f"{path} cannot be read as {encoding}: {error}") from None


def _guessed_text(content: bytes, path: Path) -> str:
    text = as_text(content, path)
    is_a_guess = not text.isascii() and text.encode("cp1252", "replace") == content
    if is_a_guess and (found := _GARBLED_NAME.search(text)):
        raise ValueError(
            f"{path} is not UTF-8, and as Windows-1252 it has the name {found[0][:80]!r}: save it as UTF-8, "
            "or name its encoding in a scenario, as in portfolio: {file: FILE, encoding: cp1251}"
        )
    return text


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
