"""The key `schemas`: its files and folders become texts, so that a snapshot needs none of them."""

import os
import re
from pathlib import Path
from typing import Any

from simulator.documents.merging import Origin, with_parts
from simulator.documents.problems import KeyPath, at
from simulator.documents.reading import Document, text_in
from simulator.scenario.composing.files import bytes_of, named_file
from simulator.world.own.schemas import MOST_SCHEMAS, TOO_MANY

_DECLARED_ENCODING = re.compile(rb"""<\?xml[^>]*\sencoding\s*=\s*["']([\w.-]+)""")
_MOST_FOLDERS = 1000


def with_schema_texts(settings: Document, folder: Path | None) -> Document:
    if not (given := settings.data.get("schemas")):
        return settings
    entries: list[Any] = []
    origins: dict[KeyPath, Origin] = {(): (settings, ("schemas",))}
    for index, entry in enumerate(given if isinstance(given, list) else [given]):
        place: KeyPath = ("schemas", index) if isinstance(given, list) else ("schemas",)
        with at(*place):
            for each in _read(entry, folder):
                origins[(len(entries),)] = settings, place
                entries.append(each)
    return with_parts(settings, {"schemas": Document(settings.source, entries, origins=origins)})


def _read(entry: Any, folder: Path | None) -> list[Any]:
    if isinstance(entry, str) and "<" in entry:
        return [{"text": entry}]
    name = entry.get("file") if isinstance(entry, dict) and entry.keys() == {"file"} else entry
    if not isinstance(name, str):
        return [entry]
    path = named_file(name, folder)
    # Names start at the folder's own, so that a snapshot tells nothing of the machine.
    top = path.resolve().name
    if not path.is_dir():
        return [{"file": Path(name).as_posix() if not Path(name).is_absolute() else top, "text": _text(path)}]
    start = Path(top if Path(name).is_absolute() else name)
    return [{"file": (start / each.relative_to(path)).as_posix(), "text": _text(each)} for each in _found(path)]


def _found(folder: Path) -> list[Path]:
    """Sorted so that version 10 comes after version 9. Hidden files are what archivers and editors leave behind."""
    found: list[Path] = []
    for count, (parent, folders, names) in enumerate(os.walk(folder)):
        folders[:] = [name for name in folders if not name.startswith((".", "__MACOSX"))]
        found += [Path(parent, name) for name in names if name.lower().endswith(".xsd") and not name.startswith(".")]
        if len(found) > MOST_SCHEMAS or count > _MOST_FOLDERS:
            raise ValueError(f"{folder} holds too much: {TOO_MANY}")
    for path in found:
        if not path.resolve().is_relative_to(folder.resolve()):
            raise ValueError(f"{path} is a link to a file outside the folder: name that file itself")
    if not found:
        raise ValueError(f"{folder} holds no .xsd file")
    return sorted(found, key=lambda path: re.sub("[0-9]+", lambda n: n[0].zfill(9), str(path.with_suffix(""))))


def _text(path: Path) -> str:
    content = bytes_of(path)
    declared = _DECLARED_ENCODING.match(content)
    # Many say UTF-8 or UTF-16 whatever they are. Those two are told from the bytes.
    encoding = declared[1].decode() if declared and not declared[1].lower().startswith((b"utf", b"us-")) else None
    return text_in(content, str(path), encoding).text
