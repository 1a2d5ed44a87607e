"""Fills in the tables of the manual that only list the code.

A page asks for one with the lines `<!-- generated: NAME -->` and `<!-- end -->`. `TABLES` has the names.
"""

import ast
import inspect
import re
from collections.abc import Callable, Iterator
from itertools import pairwise
from pathlib import Path
from typing import Any, get_args

import click
from msgspec import Struct
from msgspec.structs import fields

from docs.markdown import code_list, table
from simulator.cli.main import main
from simulator.documents.descriptions import description_of
from simulator.epp.namespaces import PREFIXES
from simulator.scenario.actions import ACTIONS
from simulator.scenario.format import Scenario
from simulator.server.control.routes import ControlApi
from simulator.server.control.web import Paging
from simulator.world.seeding.seeds import ObjectSeed, Seeds
from simulator.world.settings import RegistrarSeed, RegistrySettings

_REGION = re.compile(r"^(<!-- generated: (.+?) -->\n).*?^(<!-- end -->)$", re.DOTALL | re.MULTILINE)
_FLAG = re.compile(r"(?<![\w`-])--[a-z][a-z-]*")


def commands(group: click.Group = main, words: str = "eppsim") -> Iterator[tuple[str, click.Command]]:
    """Every command and subcommand, with the words that start it."""
    for name, command in group.commands.items():
        yield f"{words} {name}", command
        if isinstance(command, click.Group):
            yield from commands(command, f"{words} {name}")


def command_sections() -> str:
    sections = []
    for words, command in commands():
        context = click.Context(command)
        usage = " ".join([words, *command.collect_usage_pieces(context)]).replace(" [OPTIONS]", "")
        help_text = _prose(" ".join(inspect.cleandoc(command.help or "").split()))
        if words.count(" ") > 1:
            sections.append(f"`{usage}`: {help_text}\n")
            continue
        sections.append(f"## {command.name}\n\n`{usage}`\n\n{help_text}\n")
        if rows := [_flag_row(each, context) for each in command.params if isinstance(each, click.Option)]:
            sections.append(table(["Flag", "Meaning"], rows))
    return "\n".join(sections)


def _flag_row(option: click.Option, context: click.Context) -> list[str]:
    if not option.help:
        raise ValueError(f"{option.opts[0]} needs a help text")
    value = "" if option.is_flag else f" {option.make_metavar(context)}"
    default = (
        f" Default: {option.default:g}." if option.show_default and isinstance(option.default, float | int) else ""
    )
    spellings = [f"{flag}{value}" for flag in (*option.opts, *option.secondary_opts)]
    return [code_list(spellings), _prose(option.help) + default + " Repeatable." * option.multiple]


def _prose(help_text: str) -> str:
    """Help is plain text, so mark what is code in it."""
    return re.sub(r"'\S*\*\S*'|\bEPPSIM_[A-Z_*]+", r"`\g<0>`", _FLAG.sub(r"`\g<0>`", help_text))


def action_table() -> str:
    def row(name: str, action: type[Struct]) -> list[str]:
        keys = (f"**`{each.encode_name}`**" if each.required else f"`{each.encode_name}`" for each in fields(action))
        return [f"`{name}`", ", ".join(keys), description_of(action)]

    return table(["Action", "Fields", "Effect"], (row(*each) for each in ACTIONS.items()))


def route_table() -> str:
    unused: Any = None  # Only a request would need the simulation.
    rows = []
    for route in ControlApi(unused, unused, unused, unused).routes:
        if route.summary:
            keys = [each.encode_name for each in fields(route.parameters or Paging) if each not in fields(Paging)]
            rows.append([f"`{route.method} {route.template}`", route.summary, code_list(keys)])
    return table(["Route", "Gives", "Parameters"], rows)


def key_table(struct: type[Struct]) -> str:
    """The struct's own keys come before those that it inherits."""
    meanings: dict[str, str] = {}
    for owner in struct.__mro__[: struct.__mro__.index(Struct)]:
        meanings |= {key: text for key, text in _field_docstrings(owner) if key not in meanings}
    keys = {each.name: each.encode_name for each in fields(struct)}
    if bare := [name for name in keys if name not in meanings]:
        raise ValueError(f"put a docstring below these fields of {struct.__name__}: {', '.join(bare)}")
    return table(["Key", "Meaning"], ([f"`{keys[name]}`", text] for name, text in meanings.items() if name in keys))


def _field_docstrings(owner: type) -> Iterator[tuple[str, str]]:
    """Python does not keep the string that follows a field, so read it from the source."""
    definition: Any = ast.parse(inspect.getsource(owner)).body[0]
    for pair in pairwise(definition.body):
        match pair:
            case ast.AnnAssign(target=ast.Name(id=name)), ast.Expr(value=ast.Constant(value=str(text))):
                yield name, " ".join(text.split())


def object_table() -> str:
    common = ObjectSeed.__struct_fields__
    rows = [["Every object", code_list(common)]]
    for each in fields(Seeds):
        if each.name in ("contacts", "hosts", "domains", "messages", "tokens") and (item := _struct_in(each.type)):
            rows.append([f"`{each.name}`", _keys(item, without=common)])
    return table(["List", "Keys"], rows)


def _keys(struct: type[Struct], without: tuple[str, ...] = ()) -> str:
    inner = {each.encode_name: _struct_in(each.type) for each in fields(struct) if each.name not in without}
    return ", ".join(f"`{key}` ({_keys(nested)})" if nested else f"`{key}`" for key, nested in inner.items())


def _struct_in(annotation: Any) -> type[Struct] | None:
    if isinstance(annotation, type) and issubclass(annotation, Struct):
        return annotation
    return next(filter(None, map(_struct_in, get_args(annotation))), None)


def prefix_table() -> str:
    return table(["Prefix", "Namespace"], ([f"`{prefix}`", f"`{uri}`"] for prefix, uri in PREFIXES.items()))


TABLES: dict[str, Callable[[], str]] = {
    "commands": command_sections,
    "actions": action_table,
    "routes": route_table,
    "scenario keys": lambda: key_table(Scenario),
    "registry keys": lambda: key_table(RegistrySettings),
    "registrar keys": lambda: key_table(RegistrarSeed),
    "object keys": object_table,
    "XPath prefixes": prefix_table,
}


def pages_with_listings(folder: Path) -> dict[Path, str]:
    """Each page that asks for a table, as it should read now."""
    texts = {page: page.read_text("utf-8") for page in sorted(folder.rglob("*.md"))}
    return {
        page: _REGION.sub(lambda region: f"{region[1]}\n{TABLES[region[2]]()}\n{region[3]}", text)
        for page, text in texts.items()
        if _REGION.search(text)
    }
