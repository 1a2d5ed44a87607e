"""Finds the key of a seed that a refusal is about, so that the error can name its line."""

from simulator.documents.problems import InputError, suggestion
from simulator.registry.refusals.codes import NotFound, Refusal
from simulator.registry.registry import Registry

# For each key of a seed, what a refusal calls the same part of a command.
_COMMAND_FIELDS = {
    "statuses": ("status",),
    "city": ("city",),
    "country": ("cc",),
    "email": ("email",),
    "auth_info": ("authInfo",),
    "addresses": ("addr",),
    "registrant": ("registrant",),
    "contacts": ("contact",),
    "nameservers": ("ns", "hostObj", "hostName", "hostAddr"),
    "ds": ("dsData", "alg", "digestType", "digest"),
    "keys": ("keyData", "alg", "flags"),
    "organization": ("organization",),
    "idn_table": ("table",),
    "naptrs": ("naptr",),
}
_KIND_REFERRED_TO = {"registrant": "contact", "contact": "contact", "hostObj": "host", "organization": "organization"}


def blamed(refusal: Refusal, seed: object, registry: Registry) -> InputError:
    keys = [key for key, fields in _COMMAND_FIELDS.items() if refusal.field in fields]
    keys.sort(key=lambda key: not getattr(seed, key, None))  # Of two that fit, the one that was given comes first.
    message = str(refusal)
    if isinstance(refusal, NotFound) and (kind := _KIND_REFERRED_TO.get(refusal.field)):
        message += suggestion(refusal.value, registry.stores[kind].objects) or f": list it under {kind}s"
    return InputError(tuple(key for key in keys[:1] if hasattr(seed, key)), message, refusal)
