"""The registry's own keys, in as few lines as they can have."""

import os.path
from datetime import datetime
from pathlib import Path
from typing import Any

from simulator.documents.decoding import plain
from simulator.documents.problems import InputError
from simulator.documents.reading import Document
from simulator.scenario.composing.files import OPERATORS, looks_like_a_path
from simulator.scenario.composing.scenarios import composed
from simulator.scenario.format import parse
from simulator.timespec import Moment
from simulator.world.details import Json, iso
from simulator.world.seeding.seeds import Seeds
from simulator.world.settings import RegistrySettings

_STATE = (*Seeds.__struct_fields__, "registrars", "portfolio", "zones")


def own_keys(name: str, settings: RegistrySettings, start: datetime, like: str | None, folder: Path) -> Json:
    """Say `like` and what differs, where that gives the same registry. A file is named as seen from `folder`."""
    whole = _keys(settings)
    if like and looks_like_a_path(like):
        like = f"./{os.path.relpath(Path(like).resolve(), folder.resolve())}".replace("./../", "../")
    for operator in [like] if like else OPERATORS.names():
        try:
            base = _keys(_settings(name, {"like": operator}, folder))
            short = {"like": operator, **_beyond(whole, base)}
            if _keys(_settings(name, short, folder)) == whole:
                return dict(_pinned(short, start))
        except InputError:
            continue
    return dict(_pinned(whole, start))


def _settings(name: str, keys: Json, folder: Path) -> RegistrySettings:
    document = composed(Document("incident", {"version": 1, "registries": {name: keys}}), folder)
    return parse(document).scenario.registries[name]


def _keys(settings: RegistrySettings) -> Json:
    keys = {key: value for key, value in plain(settings).items() if key not in _STATE}
    if keys["prices"]:
        keys["prices"] = _stated(keys["prices"])
    return {key: value for key, value in keys.items() if value or (key == "idn_tables" and value is not None)}


def _stated(data: Any) -> Any:
    if not isinstance(data, dict):
        return data
    return {key: _stated(value) for key, value in data.items() if value is not None and value != {}}


def _beyond(whole: Json, base: Json) -> Json:
    differing = {key: value for key, value in whole.items() if base.get(key) != value}
    both = [key for key, value in differing.items() if isinstance(value, dict) and isinstance(base.get(key), dict)]
    return differing | {key: _beyond(whole[key], base[key]) for key in both}


def _pinned(data: Any, start: datetime) -> Any:
    """A phase or a maintenance window may count from the clock's start, and the new scenario has another."""
    if isinstance(data, list | tuple):
        return [_pinned(each, start) for each in data]
    if not isinstance(data, dict):
        return data
    times = [key for key in ("from", "until") if str(data.get(key)).startswith(("+", "-", "now"))]
    pinned = {key: iso(Moment(data[key]).resolve(start)) for key in times}
    return {key: _pinned(value, start) for key, value in data.items()} | pinned
