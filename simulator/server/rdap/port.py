"""RDAP on a port of its own, as a gTLD's registry serves it: HTTP by RFC 7480, and the bootstrap file of RFC 9224."""

import json
import re
from collections.abc import Callable
from http import HTTPStatus
from urllib.parse import quote, unquote

from simulator.registry.registry import Registry
from simulator.server.look_ups import Answer
from simulator.server.ports import is_sound_host
from simulator.server.rdap import lookups, public
from simulator.server.rdap.gtld import BrGtldPresenter, GtldPresenter
from simulator.server.rdap.lookups import Failure, Query
from simulator.server.rdap.objects import MEDIA_TYPE
from simulator.world.details import Json, iso
from simulator.world.world import World

LONGEST_LINE, LARGEST_HEAD, MOST_HEADERS = 4096, 16384, 100
BOOTSTRAP = "dns.json"
_CONFORMANCE = ["rdap_level_0", "icann_rdap_response_profile_1", "icann_rdap_technical_implementation_guide_1"]
_METHODS = "GET, HEAD, OPTIONS"
_REQUEST_LINE = re.compile(rb"([A-Z]+) (?:https?://[^/\s]+)?(/[^\x00-\x20\x7f]*) HTTP/1\.[01]\r?(?:\n|\Z)")
_HOST = re.compile(rb"^host:([^\r\n]*)", re.IGNORECASE | re.MULTILINE)
_KINDS = {"nameserver": "host", "entity": "registrar", "autnum": "asn"}  # as the journal names them


class RdapDesk:
    """It reads no body and answers one request, so a request's head is all of HTTP that it needs."""

    command = "rdap"
    end = re.compile(rb"\n\r?\n")

    def __init__(self, own_url: Callable[[], str]) -> None:
        self._own_url = own_url

    def excess(self, question: bytes) -> Answer | None:
        if len(question.partition(b"\n")[0].rstrip(b"\r")) > LONGEST_LINE:
            return self.refusal(HTTPStatus.REQUEST_URI_TOO_LONG, f"A request line has at most {LONGEST_LINE} bytes.")
        if len(question) > LARGEST_HEAD or question.rstrip().count(b"\n") > MOST_HEADERS:
            limit = f"A request has at most {MOST_HEADERS} headers, and {LARGEST_HEAD} bytes in all."
            return self.refusal(HTTPStatus.REQUEST_HEADER_FIELDS_TOO_LARGE, limit)
        if b"\n" in question and not _REQUEST_LINE.match(question):
            return self._malformed()
        return None

    def answer(self, world: World, question: bytes) -> Answer:
        if not (line := _REQUEST_LINE.match(question)):
            return self._malformed()
        if line[1] == b"OPTIONS":  # A browser asks this first, if a page adds headers of its own.
            return Answer(HTTPStatus.OK, "")
        if line[1] not in (b"GET", b"HEAD"):
            return self.refusal(HTTPStatus.METHOD_NOT_ALLOWED, f"RDAP takes {_METHODS}.")
        base = self._base(question)
        path = unquote(line[2].partition(b"?")[0].decode(errors="replace")).lstrip("/")
        if path == BOOTSTRAP:
            return Answer(HTTPStatus.OK, _written(_bootstrap(world, base)))
        try:
            query = lookups.read_query(world, path)
        except Failure as failure:
            return _failed(failure)
        return _answer(world, query, base, base + quote(line[2], safe="/%?&=:@!$'()*+,;"))

    def refusal(self, status: HTTPStatus, words: str) -> Answer:
        return _failed(Failure(status, words))

    def outcome(self, status: HTTPStatus) -> str:
        return f"{status.value} {status.phrase}"

    def on_the_wire(self, question: bytes, answer: Answer, retry_after: int | None) -> bytes:
        body = answer.text.encode()
        is_rdap = answer.kind is not None or answer.status is not HTTPStatus.OK
        headers = {
            "Content-Type": MEDIA_TYPE if is_rdap else "application/json",
            "Content-Length": len(body),
            "Access-Control-Allow-Origin": "*",  # RFC 7480 §5.6
            "Access-Control-Allow-Headers": "*",
            "Access-Control-Expose-Headers": "Retry-After",
            "Allow": _METHODS,
            "X-Content-Type-Options": "nosniff",
            "Cache-Control": "no-store",
            "Connection": "close",
            **({} if retry_after is None else {"Retry-After": retry_after}),
        }
        lines = [f"HTTP/1.1 {self.outcome(answer.status)}", *(f"{name}: {value}" for name, value in headers.items())]
        return "\r\n".join([*lines, "", ""]).encode() + (b"" if question.startswith(b"HEAD ") else body)

    def _malformed(self) -> Answer:
        return self.refusal(HTTPStatus.BAD_REQUEST, "A request begins like GET /domain/example.net HTTP/1.1")

    def _base(self, question: bytes) -> str:
        """Links go by the Host header, so that they work behind a port mapping."""
        own, header = self._own_url().removesuffix("/"), _HOST.search(question)
        host = header[1].decode("latin-1").strip() if header else ""
        return f"{own.partition(':')[0]}://{host}" if is_sound_host(host) else own


def _answer(world: World, query: Query, base: str, asked: str) -> Answer:
    notices = [_notice("Terms of Service", "The data is simulated.", "terms-of-service", f"{base}/help", asked)]
    if query.kind == "help":
        return Answer(HTTPStatus.OK, _reply(notices=notices + lookups.help_notices(query, base)), kind="help")
    if query.kind == "domain":
        codes = f"For more information on domain status codes, please visit {public.STATUS_CODES_URL}"
        form = f"URL of the ICANN RDDS Inaccuracy Complaint Form: {public.COMPLAINTS_URL}"
        notices.append(_notice("Status Codes", codes, "glossary", public.STATUS_CODES_URL, asked))
        notices.append(_notice("RDDS Inaccuracy Complaint Form", form, "help", public.COMPLAINTS_URL, asked))
    kind = _KINDS.get(query.kind, query.kind)
    serving = public.serving(query.registries, query.key) if kind in ("domain", "host") else []
    for registry in dict.fromkeys([*serving, *query.registries]):
        form_of = BrGtldPresenter if registry.serves("organization") else GtldPresenter
        presenter = form_of(registry, lookups.base_of(registry, base))
        if found := _find(presenter, query):
            redacted = {"redacted": presenter.redacted} if presenter.redacted else {}
            text = _reply(**lookups.dated(found, world), notices=notices, **redacted)
            return Answer(HTTPStatus.OK, text, registry.name, kind, query.key)
    return _failed(_absence(query, serving))._replace(
        registry=serving[0].name if serving else "", kind=kind, name=query.key
    )


def _find(presenter: GtldPresenter, query: Query) -> Json | None:
    if query.kind != "entity":
        return lookups.LOOK_UPS[query.kind].finders[0](presenter, query.key)
    sponsor = public.sponsor_called(presenter.registry, query.key)  # A contact's handle is redacted, and finds nothing.
    return presenter.registrar(sponsor.id) if sponsor else None


def _absence(query: Query, serving: list[Registry]) -> Failure:
    """Clients take a 404 to mean that a name is free, so a zone that is not ours gets another status."""
    if query.kind == "domain" and not serving:
        is_nowhere = query.key.endswith(".invalid")  # RFC 6761 §6.4. The profile's tests want a 404 for it.
        return Failure(HTTPStatus.NOT_FOUND if is_nowhere else HTTPStatus.BAD_REQUEST, public.not_served(query.key))
    if query.kind == "domain" and serving[0].is_reserved(query.key):
        return Failure(HTTPStatus.NOT_FOUND, f"The registry has reserved {query.key}.")
    return lookups.not_found(query)


def _bootstrap(world: World, base: str) -> Json:
    """It lists top-level domains, as IANA's does. Some clients look no further than a name's last label."""
    tops = {zone.rpartition(".")[2] for registry in world.registries.values() for zone in registry.zones.names}
    return {
        "version": "1.0",
        "publication": iso(world.clock.now),
        "description": "RDAP bootstrap file for the simulated registries",
        "services": [[sorted(tops), [f"{base}/"]]],
    }


def _notice(title: str, words: str, relation: str, url: str, asked: str) -> Json:
    return {"title": title, "description": [words], "links": [{"value": asked, "rel": relation, "href": url}]}


def _failed(failure: Failure) -> Answer:
    return Answer(failure.status, _reply(**failure.body))


def _reply(**members: object) -> str:
    return _written({"rdapConformance": _CONFORMANCE + ["redacted"] * ("redacted" in members), **members})


def _written(value: Json) -> str:
    """With `<` escaped, no reader can mistake a user's text for a script."""
    return json.dumps(value).replace("<", "\\u003c") + "\n"
