"""Lets objects that were read one by one share their equal parts, as the objects that were saved did."""

from typing import Any

from msgspec.structs import replace

from simulator.registry.objects.base import ObjectT

_MOST_REMEMBERED = 20_000
_REPEATING = ("sponsor", "creator", "updater", "auth_info", "registrant", "contacts", "name_servers", "dnssec")


class Sharing:
    """Sponsors, contacts and name servers repeat, and their copies would take half of a large registry's memory."""

    def __init__(self) -> None:
        self._seen: dict[tuple[str, Any], Any] = {}

    def applied_to(self, obj: ObjectT) -> ObjectT:
        if len(self._seen) > _MOST_REMEMBERED:
            self._seen.clear()
        shared = {
            name: self._seen.setdefault((name, value), value)
            for name in _REPEATING
            if (value := getattr(obj, name, None)) is not None
        }
        return replace(obj, **shared)
