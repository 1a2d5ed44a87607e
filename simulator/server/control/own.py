"""What a registrar's sign-in opens. A route that is not named here stays closed to it.

Each answer holds the registrar's own part, and of other registrars only what EPP would show it.
"""

import secrets
import string
from functools import partial
from http import HTTPStatus
from typing import Any

from simulator.documents.decoding import decode
from simulator.journal.expectations import Expectation
from simulator.journal.verdicts import verdicts
from simulator.registry.plain import plain_stores
from simulator.registry.refusals.codes import Refusal
from simulator.scenario.actions.send import SendCommand
from simulator.scenario.simulation import Simulation
from simulator.server.control.journal import own_journal, told
from simulator.server.control.routes import ControlApi, Sponsor
from simulator.server.control.sign_ins import Accounts
from simulator.server.control.web import CLOSED, Content, Handler, Problem, Query
from simulator.world.details import Json
from simulator.world.listings import listings

_CHECKABLE_KINDS = {"domains", "numbers", "hosts", "contacts", "organizations", "asns"}  # EPP tells whether one exists
_KINDS = {*_CHECKABLE_KINDS, "applications", "tickets", "messages", "registrars", "transactions", "pending"}
_INFO = ("control_url", "host", "ca_file", "dns_port", "whois_port", "rdap_url", "version", "own_certificate")
_ALPHABETS = (string.digits, string.ascii_lowercase, string.ascii_uppercase)


class OwnPart:
    """Each method is given the route's usual handler, and narrows what goes in and what comes out."""

    def __init__(self, simulation: Simulation, api: ControlApi) -> None:
        self._simulation = simulation
        opened: dict[str, Any] = {
            "GET /v1/info": self._info,
            "GET /v1/ca.pem": _as_it_is,
            "GET /v1/clock": _as_it_is,
            "GET /v1/registries/{registry}": self._settings,
            "GET /v1/registries/{registry}/domains.csv": _as_sponsor,
            "GET /v1/registries/{registry}/{kind}": self._objects,
            "GET /v1/registries/{registry}/{kind}/{id}": self._one_object,
            "GET /v1/journal": _journal,
            "GET /v1/journal.jsonl": _journal,
            "GET /v1/report": self._report,
            "POST /v1/actions/{action}": self._send,
        }
        usual = {route.name: route.handler for route in api.routes}
        self.handlers: dict[str, Handler] = {name: partial(narrow, usual[name]) for name, narrow in opened.items()}

    def _info(self, usual: Handler, query: Query) -> Json:
        info, accounts = _json(usual(query)), query.accounts or {}
        registries = {name: each for name, each in info["registries"].items() if name in accounts}
        return {key: info[key] for key in _INFO if key in info} | {"registries": registries, "accounts": accounts}

    def _settings(self, usual: Handler, query: Query, registry: str) -> Json:
        _own_id(query, registry)
        settings = _json(usual(query, registry))
        # The usual value is the authInfo of every seeded object that states none.
        return settings | {"default_auth_info": "".join(map(_another_like, settings["default_auth_info"]))}

    def _objects(self, usual: Handler, query: Query, registry: str, kind: str) -> Json | Content:
        self._require_open(query, registry, kind)
        return _as_sponsor(usual, query, registry, kind=kind)

    def _one_object(self, usual: Handler, query: Query, registry: str, kind: str, id: str) -> Json | Content:
        self._require_open(query, registry, kind)
        listing = listings(self._simulation.world.registries[registry])[kind]
        try:
            is_open = listing.owner(listing.get(id)) == _own_id(query, registry)
        except Refusal:
            is_open = kind in _CHECKABLE_KINDS  # Then the usual answer says that there is none.
        if not is_open:
            raise Problem(HTTPStatus.FORBIDDEN, f"{id} is not among your {kind}", "id")
        return usual(query, registry, kind, id)

    def _require_open(self, query: Query, registry: str, kind: str) -> None:
        _own_id(query, registry)
        found = self._simulation.world.registries[registry]
        if kind not in {*_KINDS, *(store.plural for store in plain_stores(found))} or kind not in listings(found):
            raise Problem(HTTPStatus.FORBIDDEN, CLOSED, "kind")

    def _report(self, usual: Handler, query: Query) -> Json:
        accounts, client = query.accounts or {}, query.read(Sponsor).client
        _own_filters(query)
        client = client or next(iter(accounts.values()))
        play = self._simulation.play
        journal, found = own_journal(play.journal, accounts), []
        for index, check in enumerate(play.checks):
            if check.wanted.registry is None or accounts.get(check.wanted.registry) == client:
                for verdict in verdicts([check], journal, client):
                    verdict |= {"expectation": index} if "expectation" in verdict else {}
                    if self._may_tell_of_another(check.wanted, client, accounts):
                        verdict |= {"detail": "the operator can see the details", "nearest": []}
                    found.append(verdict)
        return {
            "passed": all(each["passed"] for each in found),
            "expectations": found,
            "advice": [
                each for each in play.advisor.report() if each["client"] == client == accounts.get(each["registry"])
            ],
            "client": client,
            "left_out": len(play.checks) - len(found),
        }

    def _may_tell_of_another(self, wanted: Expectation, client: str, accounts: Accounts) -> bool:
        """An expectation may reach another's object, or the same id in a registry where its password is another."""
        if "sponsor" in wanted.state and len(wanted.state) > 1:
            return True
        registries = self._simulation.world.chosen(wanted.registry)
        return any(client in each.registrars.ids and accounts.get(each.name) != client for each in registries)

    def _send(self, usual: Handler, query: Query, action: str) -> Json:
        if action != "send_command":
            raise Problem(HTTPStatus.FORBIDDEN, CLOSED)
        wanted = decode(query.body or {}, SendCommand)
        registry = next(iter(query.accounts or {})) if wanted.registry is None else wanted.registry
        body = query.body | {"registry": registry, "client": _own_id(query, registry, wanted.client)}
        answer = _json(usual(query._replace(body=body), action))
        return answer | {"reason": told(answer["reason"], (answer["response"] or "").encode())}


def _as_it_is(usual: Handler, query: Query) -> Json | Content:
    return usual(query)


def _as_sponsor(usual: Handler, query: Query, registry: str, **path: str) -> Json | Content:
    client = _own_id(query, registry, query.parameters.get("client"))
    return usual(query._replace(parameters=query.parameters | {"client": client}), registry, **path)


def _journal(usual: Handler, query: Query) -> Json | Content:
    """The journal's own routes choose the entries by the query's `accounts`."""
    _own_filters(query)
    return usual(query)


def _own_filters(query: Query) -> None:
    accounts, client = query.accounts or {}, query.parameters.get("client")
    if "registry" in query.parameters:
        _own_id(query, query.parameters["registry"], client)
    elif client not in (None, *accounts.values()):
        raise Problem(HTTPStatus.FORBIDDEN, "you are signed in as another registrar", "client")


def _own_id(query: Query, registry: str, client: str | None = None) -> str:
    """The refusals are the same whether or not the name exists, and hint at no other."""
    own = (query.accounts or {}).get(registry)
    if own is None:
        raise Problem(HTTPStatus.FORBIDDEN, f"your password opens no account in a registry {registry}", "registry")
    if client not in (None, own):
        raise Problem(HTTPStatus.FORBIDDEN, "you are signed in as another registrar", "client")
    return own


def _another_like(character: str) -> str:
    return secrets.choice(next((each for each in _ALPHABETS if character in each), character))


def _json(answer: Json | Content) -> Json:
    assert isinstance(answer, dict)
    return answer
