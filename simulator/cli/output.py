"""Text for a terminal."""

import shutil
import textwrap
from contextlib import suppress

import click

from simulator.testing.terminal import printable

_SIZE_OF_A_PIPE = (100, 24)


def wrapped(text: str, first: str = "", rest: str = "") -> str:
    """Fit the text to the terminal, with `first` before its first line and `rest` before the others.

    Names, dates and URLs are never split, so that they can be copied.
    """
    width = shutil.get_terminal_size(_SIZE_OF_A_PIPE).columns
    return textwrap.fill(
        printable(text),
        width,
        initial_indent=first,
        subsequent_indent=rest,
        break_long_words=False,
        break_on_hyphens=False,
    )


def write(line: str, longest: int = 2000) -> None:
    line = printable(line, longest)
    try:
        click.echo(line)
    except UnicodeEncodeError:  # the terminal lacks one of its characters
        click.echo(line.encode("ascii", "backslashreplace").decode())


def say(line: str = "", longest: int = 2000) -> None:
    with suppress(OSError):  # the server outlives whoever was reading its output
        write(line, longest)
