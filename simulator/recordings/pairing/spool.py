"""A sorted list on disk, so that memory does not follow the log."""

import pickle
import sqlite3
import weakref
from collections.abc import Iterator
from typing import Generic, TypeVar

T = TypeVar("T")


class Spool(Generic[T]):
    """Items in numbered groups. SQLite keeps them in a temporary file that has no name, and dies with the process."""

    def __init__(self) -> None:
        self._db = sqlite3.connect("", check_same_thread=False)
        self._db.executescript(
            "pragma journal_mode = off; create table items (part, major, minor, item);"
            "create index sorted on items (part, major, minor)"
        )
        weakref.finalize(self, self._db.close)

    def add(self, item: T, part: int = 0, major: float = 0, minor: int = 0) -> None:
        self._db.execute("insert into items values (?, ?, ?, ?)", (part, major, minor, pickle.dumps(item)))

    def read(self, part: int = 0, backwards: bool = False) -> Iterator[T]:
        """By `major`, then by `minor`, then as they were added."""
        way = "desc" if backwards else "asc"
        query = f"select item from items where part = ? order by major {way}, minor {way}, rowid {way}"
        for (item,) in self._db.execute(query, (part,)):
            yield pickle.loads(item)
