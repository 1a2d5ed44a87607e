"""Compares what the command printed. A client that misreads a reply may show it nowhere else."""

import re
from collections.abc import Mapping
from difflib import unified_diff

_SHOWN_LINES = 20
_OWN_TO_A_SIMULATOR = ("_PORT", "_URL", "_FILE")


def comparable(output: str, variables: Mapping[str, str]) -> str:
    """Write a variable's name for each value that differs from one simulator to the next, such as its port."""
    for name, value in variables.items():
        if name.endswith(_OWN_TO_A_SIMULATOR):
            output = re.sub(rf"(?<!\d){re.escape(value)}(?!\d)", f"${name}", output)
    return output


def difference(usual: str, printed: str) -> list[str]:
    """The lines that went, marked with "-", and those that came, marked with "+"."""
    hunks = list(unified_diff(usual.splitlines(), printed.splitlines(), n=0, lineterm=""))[2:]  # without the header
    lines = [f"{line[0]} {line[1:].expandtabs()}" for line in hunks if not line.startswith("@@")]
    if rest := lines[_SHOWN_LINES:]:
        lines[_SHOWN_LINES:] = [f"and {len(rest)} more"]
    return lines
