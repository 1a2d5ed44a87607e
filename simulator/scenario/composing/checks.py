"""Spells the older policy keys as `checks` before layers merge, so that the later layer wins in either spelling."""

from contextlib import suppress

from simulator.documents.decoding import decode
from simulator.documents.merging import part, with_parts
from simulator.documents.problems import InputError
from simulator.documents.reading import Document
from simulator.registry.policy.checks import OLDER_KEYS


def with_checks_by_name(settings: Document) -> Document:
    """Takes the keys of one registry. What is wrong in them is left as it is, for the decoder to explain."""
    given = settings.data.get("policy")
    if not isinstance(given, dict) or not isinstance(given.get("checks") or {}, dict):
        return settings
    keys, checks = dict(given), dict[str, bool]()
    for key, spelling in OLDER_KEYS.items():
        group, _, name = key.rpartition(".")
        holder = keys.get(group) if group else keys
        if not isinstance(holder, dict) or name not in holder:
            continue
        with suppress(InputError):
            if (value := decode(holder[name], type(spelling.on))) in (spelling.on, spelling.off):
                checks |= {each.name: value == spelling.on for each in spelling.checks}
                rest = {each: holder[each] for each in holder if each != name}
                keys = keys | {group: rest} if group else rest
    if not checks:
        return settings
    keys["checks"] = (given.get("checks") or {}) | checks
    policy = Document(settings.source, keys, origins={(): (part(settings, "policy"), ())})
    return with_parts(settings, {"policy": policy})
