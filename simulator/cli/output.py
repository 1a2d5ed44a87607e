"""Text for a terminal."""

from contextlib import suppress

import click


def printable(text: str, longest: int = 2000) -> str:
    """One line in which a client's control characters are shown, not obeyed."""
    text = text if len(text) <= longest else f"{text[:longest]}..."
    if text.isprintable():
        return text
    return "".join(character if character.isprintable() else ascii(character)[1:-1] for character in text)


def write(line: str, longest: int = 2000) -> None:
    line = printable(line, longest)
    try:
        click.echo(line)
    except UnicodeEncodeError:  # the terminal lacks one of its characters
        click.echo(line.encode("ascii", "backslashreplace").decode())


def say(line: str = "", longest: int = 2000) -> None:
    with suppress(OSError):  # the server outlives whoever was reading its output
        write(line, longest)
