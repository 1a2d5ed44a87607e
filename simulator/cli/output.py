"""Text for a terminal."""

from contextlib import suppress

import click

from simulator.testing.terminal import printable


def write(line: str, longest: int = 2000) -> None:
    line = printable(line, longest)
    try:
        click.echo(line)
    except UnicodeEncodeError:  # the terminal lacks one of its characters
        click.echo(line.encode("ascii", "backslashreplace").decode())


def say(line: str = "", longest: int = 2000) -> None:
    with suppress(OSError):  # the server outlives whoever was reading its output
        write(line, longest)
