"""What a run changed in the registries, in terms that do not depend on the names that the client picked."""

from collections import Counter
from collections.abc import Iterable
from datetime import datetime, timedelta
from http import HTTPStatus
from typing import Literal, NamedTuple

from simulator.testing.control import Control, Json, SimulatorError

_KINDS = ("domain", "host", "contact", "organization", "ticket", "application", "asn")
_COUNTED = ("nameservers", "addresses", "ds", "keys", "naptrs", "holds", "pendings")
# These statuses depend on other objects.
_DERIVED_STATUSES = {"ok", "linked"}
_MONTH = timedelta(days=365.25 / 12)


class Outline(NamedTuple):
    """An object without its free text."""

    facts: frozenset[str]
    created: str | None
    expires: str | None


State = dict[tuple[str, str, str], Outline]  # by registry, kind and id


class Change(NamedTuple):
    registry: str
    kind: str
    how: Literal["created", "changed", "removed"]
    facts: tuple[str, ...] = ()
    months: int = 0

    def __str__(self) -> str:
        details = [f"{self.months:+} months"] if self.months else []
        details += self.facts if self.how == "changed" else ()
        return f"{self.kind} {self.how}" + (f" ({', '.join(details)})" if details else "")


def read_state(control: Control, registries: Iterable[str]) -> State:
    return {
        (registry, kind, item["id"]): _outline(item)
        for registry in registries
        for kind in (*_KINDS, *_plain_kinds(control, registry))
        for item in _objects(control, registry, kind)
    }


def changes(before: State, after: State) -> Counter[Change]:
    found = Counter(Change(registry, kind, "removed") for registry, kind, _ in before.keys() - after.keys())
    for key, new in after.items():
        if (old := before.get(key)) is None:
            found[Change(*key[:2], "created", tuple(sorted(new.facts)), _months(new.created, new.expires))] += 1
            continue
        facts = [*sorted(new.facts - old.facts), *(f"no longer {fact}" for fact in sorted(old.facts - new.facts))]
        months = _months(old.expires, new.expires)
        if "pendingDelete" in facts:
            found[Change(*key[:2], "removed")] += 1
        elif facts or months:
            found[Change(*key[:2], "changed", tuple(facts), months)] += 1
    return found


def _plain_kinds(control: Control, registry: str) -> list[str]:
    return [each["kind"] for each in control.get("registries", registry)["plain_objects"]]


def _objects(control: Control, registry: str, kind: str) -> list[Json]:
    try:
        return control.items("registries", registry, f"{kind}s")
    except SimulatorError as error:
        if error.status != HTTPStatus.NOT_FOUND:
            raise
        return []  # this profile has no such kind


def _outline(item: Json) -> Outline:
    facts = {f"sponsor {item['sponsor']}", *item["statuses"]} - _DERIVED_STATUSES
    facts.update(f"{len(item[key])} {key}" for key in _COUNTED if item.get(key))
    facts.update(f"{len(ids)} {role}" for role, ids in item.get("contacts", {}).items())
    facts.update(_counted_fields(item.get("data", {})))
    for extension, fields in item.get("kept", {}).items():
        facts.update(f"{fact} of {extension}" for fact in _counted_fields(fields))
    if item["transfer"]:
        facts.add(f"transfer {item['transfer']['status']}")
    return Outline(frozenset(facts), item["created"], item.get("expires"))


def _counted_fields(fields: Json | str) -> list[str]:
    """How often each kept field is there. Their values are free text, and so is what has no fields."""
    named = fields.items() if isinstance(fields, dict) else ()
    return [f"{len(value) if isinstance(value, list) else 1} {name}" for name, value in named]


def _months(start: str | None, end: str | None) -> int:
    """The months between two times. They are rounded, because a running clock starts a little later on each run."""
    return round((datetime.fromisoformat(end) - datetime.fromisoformat(start)) / _MONTH) if start and end else 0
