"""Recognizes an error that only follows from an earlier one, so that it is not reported."""

import re
from typing import Any

from simulator.documents.problems import InputError, KeyPath
from simulator.world.seeding.seeds import spellings_of


class Failures:
    """The items that could not be added. A later error that names one of them is taken to follow from that."""

    def __init__(self) -> None:
        self._paths: set[KeyPath] = set()
        self._names: set[str] = set()

    def add(self, path: KeyPath, item: Any) -> None:
        self._paths.add(path)
        self._names.update(spellings_of(item))

    def explain(self, error: InputError) -> bool:
        words = (word.strip(".") for word in re.findall(r"[^\s,:;'()]+", error.message.lower()))
        is_same_item = any(error.path[:length] in self._paths for length in range(len(error.path) + 1))
        return is_same_item or not self._names.isdisjoint(words)
