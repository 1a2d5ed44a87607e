"""Lets values that were read one by one share their equal parts, as the values that were saved did."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any, TypeVar

from msgspec import Struct, UnsetType
from msgspec.json import encode
from msgspec.structs import astuple, replace

from simulator.registry.messages import Message

T = TypeVar("T", bound=Struct)
_MOST_REMEMBERED = 10_000
_WEIGHTLESS = frozenset({type(None), UnsetType, bool, int})


class Sharing:
    """Sponsors, contacts, times and texts repeat, and their copies would take half of a large registry's memory."""

    def __init__(self) -> None:
        self._seen: dict[str | bytes, Any] = {}
        self._departed: dict[str | None, dict[str, Any]] = defaultdict(dict)  # Only messages still have these objects.

    def applied_to(self, record: T, like: T | None = None) -> T:
        """`like` is another version of the same object. It may have been read too long ago to be remembered."""
        if len(self._seen) > _MOST_REMEMBERED:
            self._seen.clear()
        shared = {}
        for name, value in zip(record.__struct_fields__, astuple(record), strict=True):
            if type(value) not in _WEIGHTLESS and value != ():
                twin = None if like is None else getattr(like, name)
                shared[name] = twin if twin is not None and _is_same(twin, value) else self._shared(value)
        return replace(record, **shared)

    def applied_to_message(self, message: Message[Any], present: Mapping[str, Any]) -> Message[Any]:
        """A message holds its subject as it was then, which is mostly as it is now among the `present` objects."""
        if message.subject is None:
            return self.applied_to(message)
        obj: Any = message.subject.object
        departed = self._departed[message.kind]
        like = present.get(obj.id) or departed.get(obj.id)
        obj = like if _is_same(like, obj) else self.applied_to(obj, like)
        if like is None:
            departed[obj.id] = obj
        self._seen[obj.id] = obj.id  # The message's text names it.
        view = replace(self.applied_to(replace(message.subject, object=None)), object=obj)
        return replace(self.applied_to(replace(message, subject=None)), subject=view)

    def _shared(self, value: Any) -> Any:
        if isinstance(value, str):
            return self._seen.setdefault(value, value) if type(value) is str else value
        if self._seen.get(key := encode(value)) == value:
            return self._seen[key]
        if isinstance(value, Struct):
            value = self.applied_to(value)
        elif type(value) is tuple:
            value = tuple([self._shared(each) for each in value])
        elif type(value) is dict:
            value = {self._shared(name): self._shared(each) for name, each in value.items()}
        self._seen[key] = value
        return value


def _is_same(one: Any, other: Any) -> bool:
    """Equal is not enough: the amounts 8 and 8.00 are equal, and are saved differently."""
    return bool(one == other) and (type(one) is str or encode(one) == encode(other))
