"""A part is something that a registry holds, and that commands, actions or seeds change.

`Registry.parts` lists them. Snapshots, the state file and resets know a registry's state only through that list.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import Any, ClassVar


class Part(ABC):
    saved_type: ClassVar[Any]  # What a snapshot's JSON is converted to before `load` gets it.

    @abstractmethod
    def saved(self) -> Any:
        """Return the content as msgspec can write it. Later changes to the part must leave the result alone."""

    @abstractmethod
    def load(self, saved: Any) -> None:
        """Take that content, in a registry that has just been built. It may be loaded again, so copy what changes."""

    def packed(self) -> Any:
        """Return what a reset needs. A part overrides this and `unpack` only if `load` would be too slow."""
        return self.saved()

    def unpack(self, packed: Any) -> None:
        self.load(packed)

    def release(self) -> None:  # noqa: B027
        """The registry is done with. A part that can be large gives its memory back now."""


class Names(set[str], Part):
    saved_type = list[str]

    def saved(self) -> list[str]:
        return sorted(self)

    def load(self, saved: Iterable[str]) -> None:
        self.update(saved)


class Unused(Part):
    """Every snapshot has this key, and it is empty unless the profile puts a part of its own here."""

    saved_type = dict[str, Any]

    def saved(self) -> dict[str, Any]:
        return {}

    def load(self, saved: dict[str, Any]) -> None:
        """There is nothing to take."""
