"""An object as a scenario would list it."""

from collections.abc import Iterable, Iterator
from datetime import datetime
from itertools import islice
from typing import Any

from msgspec.structs import fields

from simulator.documents.decoding import plain
from simulator.recordings.exchanges import Exchange
from simulator.recordings.secrets import is_masked
from simulator.registry.objects.base import Reference
from simulator.registry.refusals.codes import Refusal
from simulator.registry.registry import Registry
from simulator.world.details import PERSON, Json, iso
from simulator.world.listings import show_object
from simulator.world.seeding import seeds
from simulator.world.seeding.domain_states import length_of

# In the order in which they can be added. Any other kind is a plain object, or cannot be listed.
LISTS: dict[str, tuple[str, Any]] = {
    "contact": ("contacts", seeds.ContactSeed),
    "organization": ("organizations", seeds.OrganizationSeed),
    "host": ("hosts", seeds.HostSeed),
    "domain": ("domains", seeds.DomainSeed),
    "released": ("released", seeds.ReleasedSeed),
    "ticket": ("tickets", seeds.TicketSeed),
    "asn": ("asns", seeds.AsnSeed),
}
PRIVATE = frozenset({*PERSON, "responsible", "auth_info", "kept", "naptrs"})
_MOST_USERS = 20
_LONGEST_ID = 255


def list_of(kind: str) -> str:
    return LISTS[kind][0] if kind in LISTS else "objects"


def seed_of(registry: Registry, kind: str, obj: Any, private: bool) -> Json:
    """Without `private`, it has no secret and none of a person's data."""
    shown = show_object(registry.stores[kind], obj) | {"kind": kind}
    form = LISTS[kind][1] if kind in LISTS else seeds.PlainSeed
    own_first = sorted(fields(form), key=lambda field: field.name in seeds.ObjectSeed.__struct_fields__)
    seed: Json = {field.name: shown.get(field.name) for field in own_first}
    hidden = () if private else PRIVATE if kind in ("contact", "organization") else PRIVATE - PERSON.keys()
    seed = {key: value for key, value in seed.items() if key not in hidden and (value or value is False)}
    if is_masked(seed.get("auth_info", "")):
        seed.pop("auth_info", None)
    if "statuses" in seed:
        seed["statuses"] = [status.value for status in obj.statuses]
    if seed.get("creator") == obj.sponsor:
        del seed["creator"]
    if seed.get("updater") not in registry.registrars.ids:
        seed.pop("updater", None)
    if glue := shown.get("glue"):
        seed["nameservers"] = [
            {"name": name, "addresses": glue[name]} if name in glue else name for name in seed["nameservers"]
        ]
    if kind == "released" and shown["state"] == "offered":
        seed["offered"] = True
    if kind == "domain":
        graces = [each for each in obj.graces_at(registry.clock.now) if each.status != "addPeriod"]
        seed["graces"] = [{"status": each.status, "until": iso(each.ends), "months": each.months} for each in graces]
        seed |= _state_of(registry, obj, seed.get("statuses", []))
    seed = {key: value for key, value in seed.items() if value != []}
    for key in ("ds", "keys", "naptrs"):
        known = {"ds": seeds.DsSeed, "keys": seeds.KeySeed, "naptrs": seeds.NaptrSeed}[key].__struct_fields__
        if key in seed:
            seed[key] = [{name: each[name] for name in known if name in each} for each in plain(seed[key])]
    return seed


def _state_of(registry: Registry, domain: Any, statuses: list[str]) -> Json:
    if deletion := domain.deletion:
        since = length_of(registry.policy, deletion.phase).before(deletion.phase_ends)
        return {"statuses": [*statuses, deletion.phase], "since": iso(min(since, registry.clock.now))}
    if domain.in_transfer:
        transfer = domain.transfer
        state = {"statuses": [*statuses, "pendingTransfer"], "transfer_to": transfer.gaining}
        return state | {"since": iso(transfer.requested)}
    return {}


def as_of(seed: Json, moment: datetime) -> Json:
    """The seed without what happened to its object after that moment."""
    seed = dict(seed)
    for key, *going in (("updated", "updater"), ("transferred",), ("since", "transfer_to")):
        if key in seed and datetime.fromisoformat(seed[key]) > moment:
            for each in (key, *going):
                seed.pop(each, None)
            if key == "since":
                seed["statuses"] = seed["statuses"][:-1]
    return {key: value for key, value in seed.items() if value != []}


def texts_in(exchange: Exchange) -> list[str]:
    """All that could be an object's id."""
    roots = [root for root in (exchange.sent, exchange.received) if root is not None]
    texts = (each.text.strip() for root in roots for each in root.iter("{*}*") if each.text and not len(each))
    return [text for text in dict.fromkeys(texts) if 0 < len(text) <= _LONGEST_ID]


def concerned(registry: Registry, texts: Iterable[str]) -> list[Reference]:
    """The objects that the texts name, a few that use those, and all that any of these need."""
    named = [(kind, key) for text in texts for kind, key in keys_for(registry, text)]
    users = [user for kind, key in named for user in islice(registry.stores[kind].users(key), _MOST_USERS)]
    found: dict[Reference, None] = {}
    waiting = [*named, *users]
    while waiting:
        kind, key = reference = waiting.pop()
        if reference not in found and (obj := registry.stores[kind].objects.get(key)):
            found[reference] = None
            waiting += registry.stores[kind].references(obj)
    return list(found)


def keys_for(registry: Registry, text: str) -> Iterator[Reference]:
    """What the text would name in each store, whether or not that exists."""
    for kind, store in registry.stores.items():
        if kind != "application":
            try:
                yield kind, store.key(text)
            except Refusal:
                continue
