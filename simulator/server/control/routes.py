"""The routes of the control API."""

import gc
import heapq
from collections.abc import Callable, Collection
from contextlib import AbstractContextManager, suppress
from http import HTTPStatus

from msgspec import Struct

from simulator.documents.decoding import plain
from simulator.documents.problems import at, unknown
from simulator.epp.menu import menu_of
from simulator.faults.armed import Armed
from simulator.memory import NO_ROOM, keep_some_spare
from simulator.progress import watched_by
from simulator.registry.credentials.auth_info import default_auth_info
from simulator.registry.names import ascii_name
from simulator.registry.refusals.codes import Refusal
from simulator.registry.registry import Registry
from simulator.scenario.actions import ACTIONS, perform
from simulator.scenario.format import shipped, shipped_names
from simulator.scenario.play import Play
from simulator.scenario.simulation import Simulation
from simulator.server.control.journal import journal_routes
from simulator.server.control.web import Content, Paging, Problem, Query, Route, in_pieces
from simulator.world.details import Json, Listing, iso
from simulator.world.listings import listings, show_clock, show_event, show_phase
from simulator.world.seeding.references import registrar
from simulator.world.spellings import sought
from simulator.world.world import World

_PEM = "application/x-pem-file"
_CSV = "text/csv; charset=utf-8"
_ZONE_FILE = "text/dns"  # RFC 4027


class ObjectFilter(Paging, frozen=True, kw_only=True):
    q: str = ""  # part of the id
    client: str | None = None


class Sponsor(Struct, frozen=True, kw_only=True):
    client: str | None = None


class EventFilter(Paging, frozen=True, kw_only=True):
    registry: str | None = None
    id: str | None = None


class ZoneChoice(Struct, frozen=True, kw_only=True):
    # Chooses the registry, if several of them serve the zone.
    registry: str | None = None


class ControlApi:
    def __init__(
        self,
        simulation: Simulation,
        info: Callable[[], Json],
        trust: Callable[[], bytes | None],
        acting: Callable[[], AbstractContextManager[None]],
    ) -> None:
        """Each action runs inside `acting`."""
        self._acting = acting
        self._simulation = simulation
        self._info = info
        self._trust = trust
        self.routes = [
            Route(
                "GET",
                "/v1/info",
                lambda query: info(),
                "`control_url`, `host`, `ca_file` (null without TLS), `dns_port`, `version`, "
                "and each registry's `port`, `profile` and `thin`. "
                "Also `whois_port`, `rdap_url`, `notes` and `state`, if there are any",
                ignores_parameters=True,
            ),
            Route(
                "GET",
                "/v1/ca.pem",
                self.ca_certificate,
                "The certificate to trust",
                media_type=_PEM,
                ignores_parameters=True,
            ),
            Route(
                "GET",
                "/v1/clock",
                lambda query: show_clock(self._world.clock),
                "The virtual time `now`, and the `rate`",
                ignores_parameters=True,
            ),
            Route(
                "GET",
                "/v1/schedule",
                self.schedule,
                "What is due, soonest first: `time`, `event`, `registry`, `kind`, `id`",
                EventFilter,
            ),
            Route(
                "GET", "/v1/timeline", self.timeline, "The scenario's steps: what each does, and its `state`", Paging
            ),
            Route(
                "GET",
                "/v1/registries/{registry}",
                self.settings,
                "A registry's `profile`, `zones`, `policy`, `prices`, `phases`, `idn_tables` and `default_auth_info`, "
                "the URIs of its `objects` and `extensions`, and its own `namespaces`",
            ),
            Route("GET", "/v1/registries/{registry}/domains.csv", self.export, "Its domains as CSV", Sponsor, _CSV),
            Route(
                "GET",
                "/v1/registries/{registry}/{kind}",
                self.objects,
                "Its objects of one kind. `q` is a part of the id",
                ObjectFilter,
            ),
            Route("GET", "/v1/registries/{registry}/{kind}/{id}", self.one_object, "One object"),
            Route("GET", "/v1/zones", self.zones, "The zones of all registries", Paging),
            Route(
                "GET", "/v1/zones/{zone}", self.zone, "What a zone holds now, as a zone file", ZoneChoice, _ZONE_FILE
            ),
            *journal_routes(simulation),
            Route("GET", "/v1/faults", self.faults, "The armed faults, each with `seen` and `hits`", Paging),
            Route(
                "GET",
                "/v1/report",
                lambda query: self._play.report(query.read(Sponsor).client),
                "`passed`, `expectations` and `advice`. With `client`, only those of that registrar",
                Sponsor,
            ),
            Route("GET", "/v1/snapshot", self.snapshot, "The whole state, for the restore action"),
            Route("GET", "/v1/scenarios", self.scenarios, "The shipped scenarios: `name`, `description`", Paging),
            Route(
                "GET",
                "/v1/scenario.schema.json",
                self.scenario_schema,
                "The JSON Schema of a scenario",
                ignores_parameters=True,
            ),
            Route(
                "GET",
                "/openapi.json",
                self.openapi,
                "These routes and each action's fields, as OpenAPI 3.1",
                ignores_parameters=True,
            ),
            Route("POST", "/v1/actions/{action}", self.act),
            Route("GET", "/rdap", self.rdap, ignores_parameters=True),
            Route("GET", "/rdap/{id}", self.rdap, ignores_parameters=True),
        ]

    @property
    def _play(self) -> Play:
        self._simulation.world.clock.catch_up()
        return self._simulation.play

    @property
    def _world(self) -> World:
        return self._play.world

    def ca_certificate(self, query: Query) -> Content:
        certificates = self._trust()
        if certificates is None:
            raise Problem(HTTPStatus.NOT_FOUND, "this simulator runs without TLS")
        return Content(_PEM, certificates)

    def schedule(self, query: Query) -> Json:
        wanted = query.read(EventFilter)
        ids = {wanted.id}
        # This refuses a misspelt name. An empty list would hide the mistake.
        for registry in self._world.chosen(wanted.registry):
            for store in registry.stores.values() if wanted.id else ():
                with suppress(Refusal):
                    ids.add(store.typed_key(wanted.id or ""))
        events = [
            event
            for event in self._world.clock.schedule
            if wanted.registry in (None, event.registry) and (wanted.id is None or event.id in ids)
        ]
        return query.page(wanted, heapq.nsmallest(wanted.offset + wanted.limit, events), len(events), show_event)

    def timeline(self, query: Query) -> Json:
        steps = self._play.timeline.shown()
        return query.page(query.read(Paging), steps, len(steps), dict)

    def settings(self, query: Query, registry: str) -> Json:
        found = self._registry(registry)
        menu, policy = menu_of(found), found.policy
        tables = found.idn_tables.tables if found.idn_tables else ()
        return {
            "profile": found.profile,
            "zones": list(found.zones.names),
            "policy": plain(policy),
            "prices": plain(found.till.prices),
            "phases": [show_phase(each) for each in found.launch.calendar.phases],
            "objects": [*(each.xml.namespace for each in menu.objects), *(each.namespace for each in menu.storeless)],
            "extensions": [each.namespace for each in menu.extensions],
            "plain_objects": [
                {"kind": each.kind, "namespace": each.xml.namespace, "id": found.stores[each.kind].id_field}
                for each in menu.own.kept.mappings
            ],
            "namespaces": menu.renaming.pairs,
            "idn_tables": [{"id": each.id, "zones": each.zones, "languages": each.languages} for each in tables],
            "default_auth_info": default_auth_info(
                policy.min_auth_info_length, policy.max_auth_info_length, policy.auth_info_needs
            ),
        }

    def objects(self, query: Query, registry: str, kind: str) -> Json:
        listing, wanted = self._listing(registry, kind), query.read(ObjectFilter)
        if wanted.client is not None:
            registrar(self._registry(registry), wanted.client, "client")
        parts = sought(wanted.q.lower())
        items = list(listing.items())
        if wanted.q or wanted.client:
            items = [
                item
                for item in items
                if any(map(listing.words(item).lower().__contains__, parts))
                and wanted.client in (None, listing.owner(item))
            ]
        return query.page(wanted, items, len(items), listing.show)

    def export(self, query: Query, registry: str) -> Content:
        from simulator.world.portfolio.export import as_csv

        found, client = self._registry(registry), query.read(Sponsor).client
        body = as_csv(found, client and registrar(found, client, "client"))
        headers = (("Content-Disposition", f'attachment; filename="{found.name}-domains.csv"'),)
        return Content(_CSV, body, headers=headers)

    def one_object(self, query: Query, registry: str, kind: str, id: str) -> Json:
        listing = self._listing(registry, kind)
        try:
            return listing.show(listing.get(id))
        except Refusal as refusal:
            raise Problem(HTTPStatus.NOT_FOUND, str(refusal), "id") from None

    def zones(self, query: Query) -> Json:
        from simulator.server.dns.zones import Directory

        owners = Directory(self._world).owners
        items = [
            {"name": zone, "registry": name, "in_dns": owners[zone] is registry}
            for name, registry in self._world.registries.items()
            for zone in registry.zones.names
        ]
        return query.page(query.read(Paging), items, len(items), dict)

    def zone(self, query: Query, zone: str) -> Content:
        from simulator.server.dns.zone_file import zone_file
        from simulator.server.dns.zones import Directory

        directory, chosen = Directory(self._world), query.read(ZoneChoice).registry
        registry = None if chosen is None else self._registry(chosen)
        with at("zone"):
            name = ascii_name(zone).lower().removesuffix(".")
        _require_among("zone", name, registry.zones.names if registry else directory.owners)
        return Content(_ZONE_FILE, zone_file(directory.zone(name, registry)))

    def rdap(self, query: Query, id: str = "") -> Content:
        from simulator.server.rdap.lookups import answer
        from simulator.server.rdap.objects import MEDIA_TYPE

        status, body = answer(self._world, f"{query.origin or self._info()['control_url']}/rdap", id)
        return Content(MEDIA_TYPE, body, status)

    def faults(self, query: Query) -> Json:
        armed = self._play.faults.armed
        return query.page(query.read(Paging), armed, len(armed), Armed.shown)

    def snapshot(self, query: Query) -> Content:
        from simulator.scenario.snapshot_files.pieces import pieces
        from simulator.scenario.snapshots import captured

        self._simulation.world.clock.catch_up()
        return in_pieces("application/json", pieces(captured(self._simulation)))

    def scenarios(self, query: Query) -> Json:
        def show(name: str) -> Json:
            return {"name": name, "description": shipped(name).scenario.description}

        return query.page(query.read(Paging), shipped_names(), len(shipped_names()), show)

    def scenario_schema(self, query: Query) -> Json:
        from simulator.scenario.json_schema import scenario_schema

        return scenario_schema()

    def openapi(self, query: Query) -> Json:
        from simulator.server.control.openapi import description

        return description(self.routes)

    def act(self, query: Query, action: str) -> Json:
        _require_among("action", action, ACTIONS)
        with self._acting(), watched_by(keep_some_spare), suppress(MemoryError):
            return perform(self._simulation, action, query.body)
        gc.collect()  # A world that was half built refers to itself, so nothing else would free it.
        raise Problem(HTTPStatus.INSUFFICIENT_STORAGE, f"{NO_ROOM}{self._aftermath(action)}")

    def _aftermath(self, action: str) -> str:
        """What the user should know of an action that ran out of memory."""
        if action == "advance_clock":
            return f" step. The clock got as far as {iso(self._simulation.world.clock.now)}"
        if getattr(ACTIONS[action], "replaces_state", False):
            return (
                " beside the present state, so nothing has changed. "
                "Allow more, or load a small scenario first, which frees the present state"
            )
        return ". Allow more, or ask for less"

    def _registry(self, name: str) -> Registry:
        registries = self._world.registries
        _require_among("registry", name, registries)
        return registries[name]

    def _listing(self, registry: str, kind: str) -> Listing:
        kinds = listings(self._registry(registry))
        _require_among("kind", kind, kinds)
        return kinds[kind]


def _require_among(field: str, given: str, known: Collection[str]) -> None:
    if given not in known:
        raise Problem(HTTPStatus.NOT_FOUND, unknown(field, given, known), field)
