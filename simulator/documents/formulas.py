"""Keeps a spreadsheet from running a cell as a formula, in a way that can be undone."""

import re

# A spreadsheet that expects another separator begins a new cell after it, so a formula could also start there.
_START = r"(?:^|(?<=[,;\t\r\n]))"
_FORMULA = r"""(?=[ '"]*[-=+@\uff0d\uff1d\uff0b\uff20])"""
_UNGUARDED = re.compile(_START + _FORMULA)
_GUARD = re.compile(f"{_START}'{_FORMULA}")
_KEPT_AS_TEXT = re.compile(r'="([^"]*)"')  # Some programs write ="0123" so that the zero stays.


def inert(value: str) -> str:
    return _UNGUARDED.sub("'", value)


def as_written(cell: str) -> str:
    kept = _KEPT_AS_TEXT.fullmatch(cell)
    return kept[1] if kept else _GUARD.sub("", cell)
