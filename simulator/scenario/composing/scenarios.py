"""A scenario, laid over those that it `extends`."""

from collections.abc import Hashable
from contextlib import suppress
from functools import partial
from pathlib import Path
from types import UnionType
from typing import Annotated, Any, Union, get_args, get_origin

from msgspec import Struct
from msgspec.structs import fields

from simulator.documents.decoding import decode
from simulator.documents.merging import Identify, merged, part, with_parts, without
from simulator.documents.problems import InputError, KeyPath, at
from simulator.documents.reading import Document
from simulator.epp.namespaces import prefix_of
from simulator.scenario.composing.files import SCENARIOS
from simulator.scenario.composing.layers import Layer, layers_of, registries_in
from simulator.scenario.composing.portfolios import with_portfolio_handed_out
from simulator.scenario.composing.rules import OWN_RULES_FIRST
from simulator.world.accounts import DEFAULT_PASSWORDS
from simulator.world.kept.settings import entry_identity
from simulator.world.profiles import PROFILES
from simulator.world.seeding.seeds import spellings_of
from simulator.world.settings import RegistrySettings, profile_of

DEFAULT = "default"
_STEPS = (("faults",), ("timeline",), ("expect",))
_EXTENSION_OF = {"launch": "launch", "expiry-and-restore": "rgp"}
_PENDING_TRANSFER = "transfer-away"
_FEE_REFUSALS = ("missing_fee", "fee_too_low")


def composed(document: Document, folder: Path | None, heirs: tuple[Path, ...] = ()) -> Document:
    """`folder` is where the files that it names are. `heirs` are the files that have led here, with its own last."""
    if not isinstance(document.data, dict):
        return document
    first, *others = layers_of(document, folder, heirs)
    whole = with_portfolio_handed_out(first.own)
    for layer in others:
        whole = _laid_over(whole, layer)
    with document.placing_errors(), at("extends"):
        for layer in others:
            if layer.is_added:
                _require_fees(whole, layer)
                _require_its_subject(whole, layer)
    return whole


def _laid_over(base: Document, layer: Layer) -> Document:
    own = _fitted(layer.own, base) if layer.is_added else layer.own
    if layer.has_base and not base.data.get("registries"):
        base = with_parts(base, {"registries": part(SCENARIOS.document(DEFAULT), "registries")})
    if own.data.get("portfolio") is not None:
        base = _without_portfolios(base)
    whole = merged(_made_ready(base, own, layer.imitating), own, partial(_joining, layer.imitating))
    return with_portfolio_handed_out(whole)


def _fitted(own: Document, base: Document) -> Document:
    """A scenario that was written for another registry brings its names' zones, and no objects that this one lacks."""
    inherited, fitted = registries_in(base), {}
    for name, keys in registries_in(own).items():
        below, data = inherited.get(name, {}), dict(keys)
        if below.get("zones") and not keys.get("zones"):
            data["zones"] = _zones_in_use(keys)
        if _is_thin(keys, otherwise=_is_thin(below)):
            data = _without_contacts(data)
        if (_policy_of(below) | _policy_of(keys)).get("name_server_form") == "hostAttr":
            data.pop("hosts", None)
        fitted[name] = Document(own.source, data, origins={(): (own, ("registries", name))})
    return with_parts(own, {"registries": with_parts(part(own, "registries"), fitted)}) if fitted else own


def _require_fees(whole: Document, layer: Layer) -> None:
    """A situation that watches for a wrong fee tests nothing where no fee can be stated."""
    watched = [each.get("refusal") for each in _listed(layer.own.data.get("expect")) if isinstance(each, dict)]
    if not any(refusal in _FEE_REFUSALS for each in watched for refusal in _listed(each)):
        return
    for name in registries_in(layer.own):
        if _lacks(_policy_of(registries_in(whole).get(name, {})), "fee", "charge"):
            raise ValueError(
                f"{layer.name} is about stating a fee, but {name} offers no fee extension here: "
                "choose another likeness, or add fee-1.0 to its policy's extensions"
            )


def _require_its_subject(whole: Document, layer: Layer) -> None:
    """Nobody could pass a shipped situation on a registry that lacks what it is about."""
    for name in registries_in(layer.own):
        policy, lack = _policy_of(registries_in(whole).get(name, {})), ""
        if (needed := _EXTENSION_OF.get(layer.name)) and _lacks(policy, needed):
            lack = f"the {needed} extension"
        if layer.name == _PENDING_TRANSFER and isinstance(style := policy.get("transfer_style"), dict):
            lack = "transfers that wait" if str(style.get("immediate")).lower() == "true" else ""
        if lack:
            raise ValueError(f"{layer.name} needs {lack}, which {name} lacks here: choose another likeness")


def _lacks(policy: dict[str, Any], *prefixes: str) -> bool:
    """Whether the policy lists its extensions, and none has one of these prefixes."""
    offered = _listed(policy.get("extensions")) + _listed(policy.get("unlisted_services"))
    return policy.get("extensions") is not None and not any(prefix_of(str(each)) in prefixes for each in offered)


def _policy_of(keys: dict[str, Any]) -> dict[str, Any]:
    return policy if isinstance(policy := keys.get("policy"), dict) else {}


def _listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [] if value is None else [value]


def _made_ready(base: Document, own: Document, imitating: set[str]) -> Document:
    """Spell out the defaults of the base that the scenario adds to, and leave out what it has no place for."""
    inherited, ready = registries_in(base), {}
    for name, keys in registries_in(own).items():
        if name in inherited:
            data = dict(inherited[name])
            if keys.get("registrars") and not data.get("registrars"):
                data["registrars"] = list(DEFAULT_PASSWORDS)
            if keys.get("zones") and name in imitating:
                data["zones"] = _zones_in_use(data)
            elif keys.get("zones") and not data.get("zones"):
                data["zones"] = _usual_zones(name, data)
            if isinstance(keys.get("portfolio"), dict) and keys["portfolio"].get("text") is not None:
                data.pop("portfolio", None)  # The base's settings, such as its encoding, are for another file.
            if _is_thin(keys):
                data = _without_contacts(data)
            ready[name] = Document(base.source, data, origins={(): (base, ("registries", name))})
    return with_parts(base, {"registries": with_parts(part(base, "registries"), ready)}) if ready else base


def _without_portfolios(base: Document) -> Document:
    inherited = {
        name: without(part(base, "registries", name), "portfolio") for name, keys in registries_in(base).items() if keys
    }
    return with_parts(base, {"registries": with_parts(part(base, "registries"), inherited)}) if inherited else base


def _usual_zones(name: str, keys: dict[str, Any]) -> list[str]:
    with suppress(InputError, ValueError):  # The base is at fault, which is reported when the whole is built.
        profile = PROFILES[profile_of(name, decode(keys.get("profile") or "", str))]
        return list(profile.registry_type.zones_for(decode(keys.get("policy"), profile.policy_type), []))
    return []


def _zones_in_use(keys: dict[str, Any]) -> list[str]:
    """Those of the registry's domains and premium names."""
    premium = prices.get("premium") if isinstance(prices := keys.get("prices"), dict) else None
    named = [*_listed(keys.get("domains")), *(premium if isinstance(premium, dict) else ())]
    names = (spellings_of(each)[-1:] for each in named)
    return list(dict.fromkeys(name.partition(".")[2] for found in names for name in found if "." in name))


def _is_thin(keys: dict[str, Any], otherwise: bool = False) -> bool:
    with suppress(InputError):
        if isinstance(policy := keys.get("policy"), dict):
            return decode(policy.get("thin"), bool)
    return otherwise


def _without_contacts(keys: dict[str, Any]) -> dict[str, Any]:
    def bare(item: Any) -> Any:
        return (
            {key: item[key] for key in item if key not in ("registrant", "contacts")}
            if isinstance(item, dict)
            else item
        )

    domains = keys.get("domains")
    others = {key: value for key, value in keys.items() if key != "contacts"}
    return others | {"domains": list(map(bare, domains)) if isinstance(domains, list) else bare(domains)}


def _joining(imitating: set[str], path: KeyPath) -> Identify | None:
    if path in _STEPS:
        return lambda item: None
    if path[:1] != ("registries",) or len(path) < 3:
        return None
    if path[1] in imitating and path[2] == "policy":  # An operator's lists are complete as they are.
        return None
    if path[2:] == ("rules",):
        return OWN_RULES_FIRST
    if path[2] == "policy":
        is_list = any(_is_list(profile.policy_type, path[3:]) for profile in PROFILES.values())
    else:
        is_list = _is_list(RegistrySettings, path[2:])
    return partial(_identity, str(path[-1])) if is_list else None


def _is_list(target: Any, path: KeyPath) -> bool:
    while get_origin(target) in (Annotated, Union, UnionType):
        target = get_args(target)[0]
    if not path:
        return get_origin(target) is tuple
    if get_origin(target) is dict:
        return _is_list(get_args(target)[1], path[1:])
    is_struct = isinstance(target, type) and issubclass(target, Struct)
    return is_struct and any(each.encode_name == path[0] and _is_list(each.type, path[1:]) for each in fields(target))


def _identity(key: str, item: Any) -> Hashable:
    if key in ("messages", "login_events"):
        return None
    if key == "schemas":
        return str(item)
    if key in ("keeps", "plain_objects"):
        return entry_identity(item)
    if key == "objects":
        return (str(item.get("kind")), str(item.get("id"))) if isinstance(item, dict) else None
    if key == "tickets":  # Several may be for one name.
        return str(item["number"]) if isinstance(item, dict) and item.get("number") else None
    if key == "phases":
        return (str(item.get("phase")), str(item.get("name"))) if isinstance(item, dict) else (str(item), "None")
    if key in ("registrars", "contacts"):  # These ids differ by letter case.
        return str(item.get("id") if isinstance(item, dict) else item)
    return next(reversed(spellings_of(item)), None)
