"""RDAP look-ups (RFC 9082), and their errors (RFC 9083 §6)."""

import json
import re
import unicodedata
from collections.abc import Callable
from contextlib import suppress
from http import HTTPStatus
from itertools import chain, product
from typing import Any, NamedTuple
from urllib.parse import quote

from simulator.documents.problems import unknown
from simulator.registry.names import ascii_name, dns_name
from simulator.registry.refusals.codes import Refusal
from simulator.registry.registry import Registry
from simulator.server.rdap.br import BrPresenter
from simulator.server.rdap.objects import Presenter
from simulator.world.details import Json, iso
from simulator.world.world import World

_LARGEST_AUTNUM = 2**32 - 1  # RFC 6793
_NOT_SERVED = ("ip", "domains", "nameservers", "entities")
_USAGE = "Look up domain/NAME, nameserver/NAME, entity/HANDLE or autnum/NUMBER."


class Failure(Exception):
    def __init__(self, status: HTTPStatus, description: str) -> None:
        self.status, self.description = status, description
        self.body = {"errorCode": status.value, "title": status.phrase, "description": [description]}


class Query(NamedTuple):
    kind: str
    key: str
    registries: list[Registry]  # in the order in which they are asked


def answer(world: World, base: str, path: str) -> tuple[HTTPStatus, bytes]:
    """Answer a look-up with a status and a body. `path` is the part of the URL after `base`."""
    try:
        status, body = HTTPStatus.OK, _look_up(world, base, path)
    except Failure as failure:
        status, body = failure.status, failure.body
    return status, json.dumps({"rdapConformance": ["rdap_level_0"], **body}).encode() + b"\n"


def read_query(world: World, path: str) -> Query:
    registries = list(world.registries.values())
    kind, _, spelled = path.removesuffix("/").partition("/")
    if kind == "registries":
        name, _, rest = spelled.partition("/")
        if name not in world.registries:
            raise Failure(HTTPStatus.NOT_FOUND, unknown("registry", name, world.registries))
        registries = [world.registries[name]]
        kind, _, spelled = rest.partition("/")
    if kind in ("", "help") and not spelled:
        return Query("help", "", registries)
    if kind in _NOT_SERVED:  # RFC 9082 §1
        raise Failure(HTTPStatus.NOT_IMPLEMENTED, f"Searches and IP networks are not served. {_USAGE}")
    if kind not in LOOK_UPS or not spelled:
        raise Failure(HTTPStatus.BAD_REQUEST, _USAGE)
    key = LOOK_UPS[kind].read(spelled)
    # Prefer the registry whose zone holds the name. Others only refer to the host.
    if LOOK_UPS[kind].read is read_name:
        registries.sort(key=lambda registry: registry.zones.enclosing(key) is None)
    return Query(kind, key, registries)


def _look_up(world: World, base: str, path: str) -> Json:
    query = read_query(world, path)
    if query.kind == "help":
        return {"notices": help_notices(query, base)}
    for find, registry in product(LOOK_UPS[query.kind].finders, query.registries):
        presenter = BrPresenter if registry.serves("organization") else Presenter
        if found := find(presenter(registry, base_of(registry, base)), query.key):
            return dated(found, world)
    raise not_found(query)


def dated(found: Json, world: World) -> Json:
    current = {"eventAction": "last update of RDAP database", "eventDate": iso(world.clock.now)}
    return found | {"events": [*found.get("events", ()), current]}


def not_found(query: Query) -> Failure:
    return Failure(HTTPStatus.NOT_FOUND, f"There is no {query.kind} {query.key}.")


def base_of(registry: Registry, base: str) -> str:
    return f"{base}/registries/{quote(registry.name, safe='')}"


def help_notices(query: Query, base: str) -> list[Json]:
    own_bases = [f"{registry.name}: {base_of(registry, base)}/" for registry in query.registries]
    return [
        {"title": "eppsim", "description": ["The data of simulated registries, on a virtual clock.", _USAGE]},
        {"title": "Base URLs of single registries", "description": own_bases},
    ]


def read_name(spelled: str) -> str:
    try:
        return dns_name(ascii_name(spelled).removesuffix("."), fewest_labels=1)
    except Refusal as refusal:
        raise Failure(HTTPStatus.BAD_REQUEST, str(refusal)) from None


def _number(spelled: str) -> str:
    if not re.fullmatch("[0-9]{1,10}", spelled) or int(spelled) > _LARGEST_AUTNUM:  # RFC 9082 §3.1.2
        raise Failure(HTTPStatus.BAD_REQUEST, f"{spelled} is not a plain number from 0 to {_LARGEST_AUTNUM}")
    return str(int(spelled))


def _stored(registry: Registry, kind: str, spelled: str) -> Any:
    with suppress(Refusal):
        if kind in registry.stores:
            return registry.stores[kind].get(spelled)
    return None


def _domain(presenter: Presenter, name: str) -> Json | None:
    domain = presenter.registry.domains.objects.get(name)
    return presenter.domain(domain) if domain else None


def _name_server(presenter: Presenter, name: str) -> Json | None:
    domains = presenter.registry.domains
    above = domains.objects.get(domains.holding(name) or "")
    attributes = (server for server in (above.name_servers if above else ()) if server.name == name)
    server = presenter.registry.hosts.objects.get(name) or next(attributes, None)
    return presenter.name_server(server) if server else None


def _entity(presenter: Presenter, handle: str) -> Json | None:
    if presenter.is_registrar(handle):
        return presenter.registrar(handle)
    entity = _stored(presenter.registry, "contact", handle) or _stored(presenter.registry, "organization", handle)
    return presenter.entity(entity) if entity else None


def _entity_in_any_case(presenter: Presenter, handle: str) -> Json | None:
    registry, wanted = presenter.registry, _folded(handle)
    stores = (registry.stores[kind].objects for kind in ("contact", "organization") if kind in registry.stores)
    handles = chain((account.id for account in registry.registrars), *stores)
    return _entity(presenter, next((each for each in handles if _folded(each) == wanted), wanted))


def _folded(text: str) -> str:
    """RFC 9082 §6.1: what is not a DNS name is compared in NFKC, with case folding."""
    return unicodedata.normalize("NFKC", unicodedata.normalize("NFKC", text).casefold())


def _autnum(presenter: Presenter, number: str) -> Json | None:
    asn = _stored(presenter.registry, "asn", number)
    return presenter.autnum(asn) if asn and isinstance(presenter, BrPresenter) else None


class _LookUp(NamedTuple):
    read: Callable[[str], str]
    # Each way of finding the object is tried on all registries before the next way.
    finders: list[Callable[[Presenter, str], Json | None]]


LOOK_UPS = {
    "domain": _LookUp(read_name, [_domain]),
    "nameserver": _LookUp(read_name, [_name_server]),
    "entity": _LookUp(str, [_entity, _entity_in_any_case]),
    "autnum": _LookUp(_number, [_autnum]),
}
