"""Checks the policy keys that name services and refusals, which the policy alone cannot judge."""

from simulator.documents.problems import Errors, InputError, unknown, unknown_refusal
from simulator.epp.menu import Menu
from simulator.epp.namespaces import HOST, PRICING, meant_by
from simulator.registry.refusals.codes import REFUSALS
from simulator.registry.registry import Registry

_LISTS = {
    "object_services": "object service",
    "extensions": "extension",
    "unlisted_services": "service",
    "must_select": "service",
}


def check_offers(registry: Registry, menu: Menu) -> list[str]:
    """Returns what the user should know of them."""
    policy, served = registry.policy, menu.dialect.served
    errors = Errors()
    for name, is_on in policy.checks.items():
        if name not in REFUSALS:
            errors.add(InputError(("checks", name), unknown_refusal(name)))
        elif not is_on and not REFUSALS[name].when_off:
            kind = REFUSALS[name]
            instead = f". It follows the policy key {' and '.join(kind.keys)}" if kind.keys else ""
            errors.add(InputError(("checks", name), f"cannot be switched off: {kind.essential}{instead}"))
    for key in ("ignored_services", "tolerated_services"):
        for index, name in enumerate(getattr(policy, key)):
            if name not in served and ":" not in meant_by(name):
                errors.add(InputError((key, index), f"{name!r} is not a URI: give the whole one, as a greeting has it"))
    for key, what in _LISTS.items():
        for index, name in enumerate(getattr(policy, key) or ()):
            is_served = menu.renaming.ours(meant_by(name)) in served or meant_by(name) in menu.foreign
            if not is_served and name not in policy.ignored_services:
                choices = [each for each in served if (":" in each) == (":" in name)]
                cause = unknown(what, name, choices, likeness=0.95)
                advice = "one that eppsim lacks must also be in ignored_services"
                errors.add(InputError((key, index), f"{cause} ({advice})"))
    errors.raise_any()
    if not menu.listed_objects:
        raise InputError(("object_services",), "a greeting offers at least one")
    if HOST in menu.offered_objects and HOST not in menu.ignored and not registry.serves("host"):
        raise InputError(("object_services",), "there are no host objects while name_server_form is hostAttr")
    ignored = ", ".join(dict.fromkeys(map(meant_by, menu.ignored)))
    notes = [f"{registry.name}: these services are ignored, not simulated: {ignored}"] if ignored else []
    if not 3 <= len(policy.server_id) <= 64:
        notes.append(f"{registry.name}: the greeting breaks EPP's schema, which gives an svID 3 to 64 characters")
    return notes + [f"{registry.name}: {note}" for note in _validation_notes(menu)]


def _validation_notes(menu: Menu) -> list[str]:
    schemas, notes = menu.own.schemas, []
    if unchecked := [uri for uri in menu.foreign if uri not in schemas.roots]:
        notes.append(f"without their schemas, these namespaces are not validated: {', '.join(unchecked)}")
    if loose := [uri for uri, ours in menu.renaming.pairs.items() if uri != ours and uri not in schemas.roots]:
        notes.append(f"without their schemas, these are validated only as far as eppsim reads them: {', '.join(loose)}")
    return [*notes, *schemas.notes]


def offers_fees(menu: Menu) -> bool:
    """Whether a client has a way to state a price."""
    return any(each.namespace in PRICING for each in menu.extensions)
