"""No page names a command, an action or a flag that does not exist, or gives a flag to the wrong command."""

import re

import click
import pytest
from msgspec import Struct

from docs.listings import TABLES, commands, key_table
from simulator.cli.main import main
from simulator.scenario.actions import ACTIONS
from tests.manual.reader import DOCS

PAGES = [DOCS.parent / "README.md", *sorted(DOCS.rglob("*.md"))]
COMMANDS = {"eppsim": main, **dict(commands())}
FLAG = r"(?<![\w-])--?[a-z][\w-]*"


def flags_of(command):
    return {"-h", "--help", *(flag for each in command.params for flag in (*each.opts, *each.secondary_opts))}


def mistakes_in_call(words):
    """`words` starts with `eppsim`, and ends before the next shell command."""
    name, rest = words[0], words[1:]
    while isinstance(COMMANDS[name], click.Group) and rest and re.fullmatch(r"[a-z][\w-]*", rest[0]):
        name = f"{name} {rest.pop(0)}"
        if name not in COMMANDS:
            return [name]
    if name == "eppsim do" and rest and re.fullmatch(r"[a-z_]+", rest[0]) and rest[0] not in ACTIONS:
        return [f"{name} {rest[0]}"]
    flags = [found[0] for word in rest if (found := re.match(FLAG, word.lstrip("[")))]
    return [f"{name} {flag}" for flag in flags if flag not in flags_of(COMMANDS[name])]


def mistakes(page):
    parts = re.split(r"(?ms)^```(\w*)\n(.*?)^```$", page)
    spans = [" ".join(span.split()) for prose in parts[::3] for span in re.findall(r"`([^`]+)`", prose)]
    scripts = [text for language, text in zip(parts[1::3], parts[2::3], strict=True) if language in ("sh", "")]
    lines = [line for script in scripts for line in script.replace("\\\n", " ").splitlines()]
    found = []
    for code in (*spans, *lines):
        for call in re.findall(r"(?:^|[|&;(]|^\w+=\S+ )\s*(eppsim .*?)(?= -- | --$| #|[|&;)]|$)", code):
            found += mistakes_in_call(call.split())
    for span in spans:  # The prose also has `drill --jobs 2`, and flags on their own.
        if span.split()[0] in main.commands:
            found += mistakes_in_call(["eppsim", *span.partition(" -- ")[0].split()])
        elif flag := re.match(r"--[a-z][\w-]*", span):
            found += [] if any(flag[0] in flags_of(each) for each in COMMANDS.values()) else [flag[0]]
    return found


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_page_names_only_what_exists(page):
    assert mistakes(page.read_text("utf-8")) == []


@pytest.mark.parametrize(
    ("text", "mistake"),
    [
        ("Then `eppsim load` reads it.", "eppsim load"),
        ("Run `eppsim\nclock rewind 1d`.", "eppsim clock rewind"),
        ("Run `eppsim do explode id=a`.", "eppsim do explode"),
        ("Add `--loud`.", "--loud"),
        ("Run `check --jobs 2`.", "eppsim check --jobs"),
        ("```sh\neppsim run --jobs=2 -- ./client --its-own\n```", "eppsim run --jobs"),
        ("```sh\neppsim send a.xml || eppsim journal \\\n  --poll  # --remark\n```", "eppsim journal --poll"),
        ("```sh\nmark=$(eppsim do issue_mark -x | cut -d,)\n```", "eppsim do -x"),
    ],
)
def test_a_mistake_is_found(text, mistake):
    assert mistakes(text) == [mistake]


@pytest.mark.parametrize("name", TABLES)
def test_each_generated_table_is_on_a_page(name):
    assert any(f"\n<!-- generated: {name} -->\n" in page.read_text("utf-8") for page in PAGES)


class HalfDescribed(Struct):
    size: int
    """How large."""
    colour: str


def test_a_scenario_key_needs_a_description():
    with pytest.raises(ValueError, match=r"HalfDescribed: colour$"):
        key_table(HalfDescribed)


@pytest.mark.parametrize("words", [["do"], *([*name.split()[1:], "--help"] for name in COMMANDS)], ids=" ".join)
def test_help_has_no_escaped_line_breaks(words, capsys):
    main(words, standalone_mode=False)
    assert re.fullmatch(r"[^\\]+", capsys.readouterr().out)
