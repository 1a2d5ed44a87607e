"""Command lines that are safe to print, and work when pasted into a POSIX shell."""

import os
import shlex
import shutil
import sys
from collections.abc import Iterable
from pathlib import Path


def own_program() -> list[str]:
    """eppsim as it was started, which need not be on the PATH."""
    program = Path(sys.argv[0])
    if program.name != "eppsim":
        return [sys.executable, "-m", "simulator"]
    return ["eppsim" if shutil.which("eppsim") == str(program) else str(program.absolute())]


def shell_line(words: Iterable[str]) -> str:
    return " ".join(map(_quoted, words))


def _quoted(word: str) -> str:
    body = word.rstrip("\n")  # $(...) drops final newlines, so those are written as they are
    if body.isprintable():
        return shlex.quote(word)
    escaped = "".join(
        character
        if character.isprintable() and character not in "\\'!"
        else "".join(f"\\0{byte:03o}" for byte in os.fsencode(character))
        for character in body
    )
    return f"\"$(printf %b '{escaped}')\"" + (shlex.quote(word[len(body) :]) if body != word else "")
