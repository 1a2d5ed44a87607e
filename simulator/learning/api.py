"""From logs to an operator file in one call."""

import os
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from simulator.documents.writing import as_yaml
from simulator.learning.search.draft import keys_of
from simulator.learning.search.rounds import search
from simulator.replay.api import File, Logs, _exchanges


@dataclass
class Learnt:
    keys: dict[str, Any]
    text: str


def learn(logs: Logs, *, like: File | None = None, schemas: Iterable[File] = (), strict: bool = False) -> Learnt:
    given: dict[str, Any] = {"like": os.fspath(like)} if like else {}
    given |= {"schemas": [os.fspath(each) for each in schemas]} if schemas else {}
    keys = given | keys_of(search(list(_exchanges(logs)), given))
    return Learnt(keys, as_yaml(keys))
