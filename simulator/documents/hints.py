"""What to tell someone who wrote a key that a struct does not have."""

from typing import Any, get_args, get_origin

from msgspec import Struct
from msgspec.structs import fields

from simulator.documents.problems import unknown

# For a word that people use, the keys that they may mean by it. Spelling alone would lead to another key, or to none.
_MEANT = {
    "registrar": ("sponsor", "client", "registrars"),
    "client": ("sponsor",),
    "clid": ("sponsor", "client"),
    "sponsor": ("client",),
    "owner": ("registrant",),
    "holder": ("registrant",),
    "ns": ("nameservers",),
    "hosts": ("nameservers",),
    "expiry": ("expires",),
    "exdate": ("expires",),
    "crdate": ("created",),
    "password": ("auth_info",),
    "pw": ("auth_info", "password"),
    "ip": ("addresses",),
    "ips": ("addresses",),
    "domain": ("name", "domains", "id"),
    "name": ("id",),
    "id": ("name",),
    "tld": ("zones",),
    "tlds": ("zones",),
    "accounts": ("registrars",),
    "clients": ("registrars",),
    "operator": ("like",),
    "include": ("extends",),
    "action": ("do",),
}


def unknown_key(key: str, target: type[Struct]) -> str:
    """A struct can add to this with a static method `place_of(key)`, which says where else a key belongs."""
    own = [field.encode_name for field in fields(target)]
    for meant in _MEANT.get(str(key).lower(), ()):
        if meant in own:
            return f"unknown key {key!r}: did you mean {meant!r}?"
    if place := getattr(target, "place_of", lambda key: None)(key) or _place_below(key, target):
        return f"unknown key {key!r} here: it belongs {place}"
    return unknown("key", key, own)


def _place_below(key: str, target: type[Struct]) -> str | None:
    for field in fields(target):
        is_named = get_origin(field.type) is dict
        inner = _struct_in(get_args(field.type)[1] if is_named else field.type)
        if inner and any(each.encode_name == key for each in fields(inner)):
            return f"under {field.encode_name}" + (
                f", inside one of them, as in {field.encode_name}: {{NAME: {{{key}: ...}}}}" if is_named else ""
            )
    return None


def _struct_in(annotation: Any) -> type[Struct] | None:
    """The struct that a field holds, or may hold. The items of a list do not count."""
    choices = (annotation,) if get_origin(annotation) in (None, tuple) else get_args(annotation)
    return next((each for each in choices if isinstance(each, type) and issubclass(each, Struct)), None)
