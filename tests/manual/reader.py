"""Follows a page as a reader would: saves the files that it shows, and runs its commands."""

import os
import re
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

from tests.support.server import PATIENCE_SECONDS, environment

DOCS = Path(__file__).parents[2] / "docs"


class Block(NamedTuple):
    introduction: str
    language: str
    text: str


def sections(page):
    """The fenced blocks under each heading, each with the prose that leads up to it."""
    found, blocks = {}, []
    parts = re.split(r"^```(\w+)\n(.*?)^```$", (DOCS / page).read_text("utf-8"), flags=re.DOTALL | re.MULTILINE)
    for prose, language, text in zip(parts[::3], parts[1::3], parts[2::3], strict=False):
        for heading in re.findall(r"^#+ (.*)", prose, re.MULTILINE):
            blocks = found[heading] = []
        blocks.append(Block(" ".join(prose.split()), language, text))
    return found


class Reader:
    def __init__(self, folder, **variables):
        self.folder = folder
        self.variables = environment(PATH=f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}", **variables)
        self.output = ""

    def follow(self, blocks):
        """A `text` block holds lines that the commands before it print. Gives the last commands' output."""
        for block, following in zip(blocks, [*blocks[1:], None], strict=True):
            if block.language == "sh":
                fails = (
                    following is not None
                    and following.language == "text"
                    and bool(re.search(" failed|^FAIL ", following.text))
                )
                self.run(block.text, code=1 if fails else 0)
            elif block.language == "text":
                assert [line for line in block.text.splitlines() if line not in self.output] == [], self.output
            else:
                name = re.search(r"[Ss]ave (?:this|it) as `(\S+)`:$", block.introduction)[1]
                (self.folder / name).write_text(block.text, "utf-8")
        return self.output

    def run(self, script, code=0):
        done = subprocess.run(
            ["sh", "-ec", script],
            cwd=self.folder,
            env=self.variables,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            check=False,
            timeout=PATIENCE_SECONDS,
        )
        self.output = done.stdout + done.stderr
        assert done.returncode == code, self.output
        return self.output
