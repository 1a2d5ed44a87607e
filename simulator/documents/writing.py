"""Writes YAML for people to read and edit: short things on one line, and comments where they help.

ruamel.yaml could do this, but its strength is keeping the comments of a file that it has read, which we never need.
"""

import os
import re
import textwrap
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

import yaml

from simulator.documents.problems import InputError

WIDTH = 120
_PLAIN = re.compile(r"[\w+/.][\w+/.@ ()-]*(?<! )")
_RESOLVER = yaml.resolver.Resolver()


class Commented(NamedTuple):
    """A mapping's value, a list's item or a whole document, with a comment to stand above it."""

    value: Any
    comment: str


def as_yaml(data: Any) -> str:
    """`data` is what JSON can hold, with any part of it wrapped in `Commented`."""
    value, comment = _apart(data)
    lines = _block(value, "") if isinstance(value, dict | list | tuple) and value else [_flow(value)]
    return "".join(f"{line}\n" for line in (*_comment(comment, ""), *lines))


def without_comments(data: Any) -> Any:
    value = _apart(data)[0]
    if isinstance(value, dict):
        return {key: without_comments(each) for key, each in value.items()}
    return list(map(without_comments, value)) if isinstance(value, list | tuple) else value


def require_room_for(path: Path, overwrite: bool) -> None:
    """Call this before long work whose result goes there."""
    if path.is_dir():
        raise InputError((), f"{path} is a folder: name a file")
    if not path.parent.is_dir():
        raise InputError((), f"{path} cannot be written: there is no folder {path.parent}")
    if not overwrite and os.path.lexists(path):
        raise InputError((), f"{path} exists already: choose another name, or overwrite it with --force")


def save_whole(text: str | Iterable[str], path: Path, overwrite: bool = False, mode: int = 0o666) -> None:
    """The file appears whole or not at all."""
    require_room_for(path, overwrite)
    draft = path.with_name(f".{path.name[:100]}.{os.getpid()}")
    try:
        with open(draft, "x", encoding="utf-8", opener=lambda name, flags: os.open(name, flags, mode)) as file:
            file.writelines([text] if isinstance(text, str) else text)
        draft.replace(path)
    except OSError as error:
        raise InputError((), f"{path} cannot be written: {error.strerror}") from None
    finally:
        draft.unlink(missing_ok=True)


def _apart(data: Any) -> tuple[Any, str]:
    return (data.value, data.comment) if isinstance(data, Commented) else (data, "")


def _comment(text: str, indent: str) -> Iterator[str]:
    """A line break or a control character in the text must not end the comment."""
    for paragraph in text.splitlines():
        words = "".join(each if each.isprintable() else " " for each in paragraph)
        for line in textwrap.wrap(words, WIDTH - len(indent) - 2, break_on_hyphens=False) or [""]:
            yield f"{indent}# {line}".rstrip()


def _block(data: Any, indent: str) -> Iterator[str]:
    is_mapping, inner = isinstance(data, dict), f"{indent}  "
    for key, each in data.items() if is_mapping else enumerate(data):
        value, comment = _apart(each)
        yield from _comment(comment, indent)
        head = f"{indent}{_flow(key)}:" if is_mapping else f"{indent}-"
        if _suits_a_literal(value):
            yield f"{head} |{'' if value.endswith(chr(10)) else '-'}"
            yield from (inner + line if line else "" for line in value.splitlines())
        elif (line := _one_line(value, WIDTH - len(head) - 1)) is not None:
            yield f"{head} {line}"
        else:
            first, *rest = _block(value, inner)
            is_joined = not is_mapping and not first.lstrip().startswith("#")
            yield from [f"{head} {first.lstrip()}"] if is_joined else [head, first]
            yield from rest


def _one_line(value: Any, room: int) -> str | None:
    """None for a collection that needs several lines. A list of mappings gets a line for each."""
    if not isinstance(value, dict | list | tuple) or not value:
        return _flow(value)
    if len(value) > room or _needs_lines(value):
        return None
    line = _flow(value)
    return line if len(line) <= room else None


def _needs_lines(value: Any) -> bool:
    if isinstance(value, Commented):
        return bool(value.comment) or _needs_lines(value.value)
    if isinstance(value, dict):
        return any(map(_needs_lines, value.values()))
    if isinstance(value, list | tuple):
        return any(isinstance(each, dict) or _needs_lines(each) for each in value)
    return _suits_a_literal(value)


def _suits_a_literal(value: Any) -> bool:
    if not isinstance(value, str) or "\n" not in value:
        return False
    return not value[0].isspace() and not value.endswith("\n\n") and value.replace("\n", "").isprintable()


def _flow(data: Any) -> str:
    value = _apart(data)[0]
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_flow(key)}: {_flow(each)}" for key, each in value.items()) + "}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_flow, value))}]"
    if not isinstance(value, str):
        return yaml.safe_dump(value).partition("\n")[0]
    is_text = str(_RESOLVER.resolve(yaml.ScalarNode, value, (True, False))).endswith(":str")  # type: ignore[no-untyped-call]
    if is_text and _PLAIN.fullmatch(value) and not value.startswith("..."):
        return value
    if '"' in value and value.isprintable():
        return "'" + value.replace("'", "''") + "'"
    return '"' + "".join(map(_escaped, value)) + '"'


def _escaped(character: str) -> str:
    if character.isprintable():
        return f"\\{character}" if character in '"\\' else character
    return {"\n": "\\n", "\t": "\\t"}.get(character, f"\\U{ord(character):08x}")
