"""The actions that bring a world to what the log shows. Only what others did is left for them to do."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import Any

from simulator.epp.namespaces import CONTACT, DOMAIN, EPP
from simulator.epp.writing import as_text
from simulator.registry.objects.base import Reference, Transfer
from simulator.registry.registry import Registry
from simulator.replay.incident.evidence import Beat
from simulator.replay.incident.objects import LISTS, concerned, list_of, seed_of
from simulator.world.details import Json
from simulator.world.seeding.change_keys import SEED_OF

# What a change is noticed by, each with the value that takes it away.
_WATCHED: dict[str, Any] = {
    **dict.fromkeys(("sponsor", "expires", "transfer_to", "auto_renew")),
    **{key: [] for key in ("statuses", "nameservers", "addresses", "ds", "keys", "holds", "graces")},
    "registrant": "",
    "contacts": {},
}
_ANSWERS = {"clientApproved": "approve", "clientRejected": "reject", "clientCancelled": "cancel"}
_SLACK = timedelta(minutes=1)  # The clock of the scenario may lag that much behind the log.
_MAPPINGS = {"domain": (DOMAIN, "name"), "contact": (CONTACT, "id")}


def outside_events(registry: Registry, beat: Beat) -> Iterator[Json]:
    """Each action is worked out only once the one before it has been done."""
    wanted = beat.found.objects
    missing: dict[str, list[Json]] = {}
    for (kind, key), seed in wanted.items():
        if key not in registry.stores[kind].objects:
            missing.setdefault(list_of(kind), []).append(seed)
    if missing:
        yield {"do": "add_objects", **missing}
    for (kind, key), seed in wanted.items():
        obj = registry.stores[kind].objects.get(key) if kind in SEED_OF else None
        if obj and (changes := _changes(kind, seed_of(registry, kind, obj, private=False), seed)):
            yield {"do": "change_object", **_naming(kind, key), **changes, "quiet": True}
    named = {text.lower() for text in beat.texts}
    gone = [each for each in concerned(registry, beat.texts) if each not in wanted and each[1].lower() in named]
    for kind in reversed(LISTS):
        for key in (key for its_kind, key in gone if its_kind == kind and key in registry.stores[kind].objects):
            if kind == "ticket":
                yield {"do": "review", **_naming(kind, key), "approve": False}
            elif kind in SEED_OF:
                yield {"do": "delete_object", **_naming(kind, key), "purge": True, "quiet": True}
    account = registry.registrars.get(beat.client)
    if beat.found.balance is not None and beat.found.balance != account.balance:
        balance = str(beat.found.balance)
        yield {"do": "change_object", "kind": "registrar", "id": account.id, "balance": balance, "quiet": True}


def _naming(kind: str, key: str) -> Json:
    return {"id": key} if kind == "domain" else {"kind": kind, "id": key}


def transfer_events(registry: Registry, reference: Reference, real: Transfer) -> Iterator[tuple[datetime, Json]]:
    """The other registrar acts as and when it did, so that the messages and a query tell of it as they did."""
    kind, key = reference
    objects, naming = registry.stores[kind].objects, _naming(kind, key)
    if (obj := objects.get(key)) is None:
        return
    own = obj.transfer
    is_new = real.status == "pending" or real.requested > (own.requested + _SLACK if own else registry.clock.start)
    if is_new and not obj.in_transfer and obj.sponsor == real.losing:
        yield real.requested, {"do": "request_transfer", **naming, "client": real.gaining}
    if real.status == "pending" or key not in objects or not objects[key].in_transfer:
        return
    if (op := _ANSWERS.get(real.status)) and kind in _MAPPINGS:
        namespace, field = _MAPPINGS[kind]
        body = f'<transfer xmlns="{namespace}"><{field}>{as_text(key)}</{field}></transfer>'
        frame = f'<epp xmlns="{EPP}"><command><transfer op="{op}">{body}</transfer></command></epp>'
        client = real.gaining if op == "cancel" else real.losing
        yield real.settled, {"do": "send_command", "client": client, "frame": frame, "fit": True}
    if key in objects and objects[key].in_transfer:
        yield real.settled, {"do": "review", **naming, "approve": real.status.endswith("Approved")}


def _changes(kind: str, own: Json, real: Json) -> Json:
    changes = {}
    for key, nothing in _WATCHED.items():
        ours, theirs = own.get(key, nothing), real.get(key, nothing)
        if (
            key in SEED_OF[kind].__struct_fields__
            and theirs is not None
            and _essence(key, ours) != _essence(key, theirs)
        ):
            changes[key] = theirs
    return changes | ({"since": real["since"]} if "statuses" in changes and "since" in real else {})


def _essence(key: str, value: Any) -> Any:
    """Order does not count, and neither does an expiry's time of day."""
    if key == "expires":
        return value and value[:10]
    if key == "graces":
        return {each["status"] for each in value}
    if isinstance(value, dict):
        return {role: sorted(ids) for role, ids in value.items()}
    return sorted(map(str, value)) if isinstance(value, list) else value
