"""A scenario, laid over the one that it `extends`."""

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
from simulator.scenario.composing.files import SCENARIOS
from simulator.scenario.composing.portfolios import with_portfolio_handed_out, with_portfolio_text
from simulator.scenario.composing.registries import with_whole_registries
from simulator.world.accounts import DEFAULT_PASSWORDS
from simulator.world.profiles import PROFILES
from simulator.world.seeding.seeds import spellings_of
from simulator.world.settings import RegistrySettings, profile_of

VERSION = 1
DEFAULT = "default"
_STEPS = (("faults",), ("timeline",), ("expect",))


def composed(document: Document, folder: Path | None, heirs: tuple[Path, ...] = ()) -> Document:
    """`folder` is where the files that it names are. `heirs` are the files that have led here, with its own last."""
    if not isinstance(document.data, dict):
        return document
    with document.placing_errors():
        # The version is checked first, or the keys of a later version would be reported as unknown.
        if decode(version := document.data.get("version", VERSION), int, ("version",)) != VERSION:
            raise InputError(("version",), f"this eppsim reads version {VERSION}, not {version}")
        own = with_portfolio_text(with_whole_registries(document, folder), folder)
        if document.data.get("extends") is None:
            return with_portfolio_handed_out(own)
        with at("extends"):
            base, path = _base(decode(document.data["extends"], str), folder, heirs)
    base = composed(base, path and path.parent, (*heirs, path) if path else heirs)
    if not base.data.get("registries"):
        base = with_parts(base, {"registries": part(SCENARIOS.document(DEFAULT), "registries")})
    imitating = {name for name, keys in _registries(document).items() if keys.get("like") or keys.get("greeting")}
    if own.data.get("portfolio") is not None:
        base = _without_portfolios(base)
    whole = merged(_made_ready(base, own, imitating), without(own, "extends"), partial(_joining, imitating))
    return with_portfolio_handed_out(whole)


def _base(name: str, folder: Path | None, heirs: tuple[Path, ...]) -> tuple[Document, Path | None]:
    base, path = SCENARIOS.shipped_or_file(name, folder, heirs, "extends")
    if not isinstance(base.data, dict) or "format" in base.data:
        raise ValueError(f"{name} is not a scenario")
    return base, path


def _registries(document: Document) -> dict[str, dict[str, Any]]:
    """The registries that are written as mappings. Any other is left for the decoder to report."""
    given = document.data.get("registries")
    pairs = given.items() if isinstance(given, dict) else ()
    return {name: keys or {} for name, keys in pairs if keys is None or isinstance(keys, dict)}


def _made_ready(base: Document, own: Document, imitating: set[str]) -> Document:
    """Spell out the defaults of the base that the scenario adds to, and leave out what it has no place for."""
    inherited, ready = _registries(base), {}
    for name, keys in _registries(own).items():
        if name in inherited:
            data = dict(inherited[name])
            if keys.get("registrars") and not data.get("registrars"):
                data["registrars"] = list(DEFAULT_PASSWORDS)
            if keys.get("zones") and name in imitating:
                data["zones"] = _zones_in_use(data.get("domains"))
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
        name: without(part(base, "registries", name), "portfolio") for name, keys in _registries(base).items() if keys
    }
    return with_parts(base, {"registries": with_parts(part(base, "registries"), inherited)}) if inherited else base


def _usual_zones(name: str, keys: dict[str, Any]) -> list[str]:
    with suppress(InputError, ValueError):  # The base is at fault, which is reported when the whole is built.
        profile = PROFILES[profile_of(name, decode(keys.get("profile") or "", str))]
        return list(profile.registry_type.zones_for(decode(keys.get("policy"), profile.policy_type), []))
    return []


def _zones_in_use(domains: Any) -> list[str]:
    names = (spellings_of(each)[-1:] for each in (domains if isinstance(domains, list) else [domains]))
    return list(dict.fromkeys(name.partition(".")[2] for found in names for name in found if "." in name))


def _is_thin(keys: dict[str, Any]) -> bool:
    with suppress(InputError):
        return isinstance(policy := keys.get("policy"), dict) and decode(policy.get("thin"), bool)
    return False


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
    if key == "tickets":  # Several may be for one name.
        return str(item["number"]) if isinstance(item, dict) and item.get("number") else None
    if key == "phases":
        return (str(item.get("phase")), str(item.get("name"))) if isinstance(item, dict) else (str(item), "None")
    if key in ("registrars", "contacts"):  # These ids differ by letter case.
        return str(item.get("id") if isinstance(item, dict) else item)
    return next(reversed(spellings_of(item)), None)
