"""The keys `schemas` and `namespaces`."""

from typing import ClassVar

from msgspec import Struct

from simulator.documents.problems import InputError, unknown
from simulator.epp.namespaces import EPP, EPPCOM, OWN_SCHEMAS, short_name
from simulator.epp.own.renaming import NO_RENAMING, Renaming
from simulator.epp.own.schemas import NO_SCHEMAS, SchemaError, TheirSchemas, their_schemas

MOST_SCHEMAS, LARGEST_SCHEMAS = 200, 4 * 1024 * 1024  # files, and characters in all of them
TOO_MANY = f"a registry may have {MOST_SCHEMAS} schemas, with {LARGEST_SCHEMAS >> 20} MiB in all"
_RENAMABLE = {name: uri for uri in (EPP, *OWN_SCHEMAS) if uri != EPPCOM for name in (short_name(uri), uri)}


class SchemaSeed(Struct, frozen=True, kw_only=True):
    """An XSD. A `file` may also be a folder. With `text`, it is only the name by which the others include it."""

    shorthand: ClassVar[str] = "file"
    file: str | None = None
    text: str | None = None


def load_schemas(seeds: tuple[SchemaSeed, ...]) -> TheirSchemas:
    if not seeds:
        return NO_SCHEMAS
    for index, seed in enumerate(seeds):
        if seed.text is None:
            raise InputError((index,), "give its text: only a scenario that was itself read from a file may name one")
    texts = tuple((seed.file or f"schema {index + 1}", seed.text or "") for index, seed in enumerate(seeds))
    if len(texts) > MOST_SCHEMAS or sum(len(text) for _, text in texts) > LARGEST_SCHEMAS:
        raise ValueError(TOO_MANY)
    try:
        return their_schemas(texts)
    except SchemaError as error:
        raise InputError((error.index,), f"{texts[error.index][0]}:{error.line}: {error.cause}") from None


def load_renaming(given: dict[str, str]) -> Renaming:
    for theirs, name in given.items():
        if theirs.split() != [theirs] or ":" not in theirs or {*'<>"'} & {*theirs}:
            advice = "the key is their whole URI, and the value is eppsim's name, such as domain-1.0"
            raise InputError((theirs,), f"{theirs!r} is not a URI: {advice}")
        if name not in _RENAMABLE:
            raise InputError((theirs,), unknown("mapping", name, (each for each in _RENAMABLE if ":" not in each)))
        if theirs in OWN_SCHEMAS and _RENAMABLE[name] in given and _RENAMABLE[name] != theirs:
            raise InputError((theirs,), f"{name} cannot both stand for another mapping and be renamed")
    return Renaming({theirs: _RENAMABLE[name] for theirs, name in given.items()}) if given else NO_RENAMING
