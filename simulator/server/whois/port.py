"""A WHOIS query is one line, and its answer is text that ends with the connection (RFC 3912 §2)."""

import re
from collections.abc import Iterable
from http import HTTPStatus

from simulator.registry.registry import Registry
from simulator.server.look_ups import Answer
from simulator.server.rdap import public
from simulator.server.rdap.lookups import Failure, read_name
from simulator.server.whois import records
from simulator.world.world import World

LONGEST_QUERY = 1024
_USAGE = "Ask for NAME, domain NAME, nameserver NAME or registrar NAME_OR_ID."
_QUERY = re.compile(r"(?:(domain|nameserver|registrar)\s+)?=?\s*(.*)", re.IGNORECASE | re.DOTALL)
_OUTCOMES = {HTTPStatus.OK: "found", HTTPStatus.NOT_FOUND: "no match", HTTPStatus.FORBIDDEN: "reserved"}


class WhoisDesk:
    command = "whois"
    end = re.compile(rb"\n")

    def excess(self, question: bytes) -> Answer | None:
        if len(question.removesuffix(b"\r")) > LONGEST_QUERY:
            return self.refusal(HTTPStatus.REQUEST_URI_TOO_LONG, f"A query has at most {LONGEST_QUERY} bytes.")
        return None

    def answer(self, world: World, question: bytes) -> Answer:
        try:
            line = question.decode().strip()
        except UnicodeError:
            return self.refusal(HTTPStatus.BAD_REQUEST, "A query is written in ASCII or UTF-8.")
        keyword, words = _QUERY.findall(line)[0]
        if not words:
            return self.refusal(HTTPStatus.BAD_REQUEST, f"The query is empty. {_USAGE}")
        if line.lower() in ("help", "?"):
            return Answer(HTTPStatus.OK, _text([_USAGE]))
        if keyword.lower() == "registrar":
            return _registrar(world, words)
        try:
            name = read_name(words)
        except Failure as failure:
            return self.refusal(failure.status, f"{failure.description.removesuffix('.')}. {_USAGE}")
        return _named(world, keyword.lower(), name)

    def refusal(self, status: HTTPStatus, words: str) -> Answer:
        return _error(status, words)

    def outcome(self, status: HTTPStatus) -> str:
        return _OUTCOMES.get(status) or f"error: {status.phrase.lower()}"

    def on_the_wire(self, question: bytes, answer: Answer, retry_after: int | None) -> bytes:
        advice = [] if retry_after is None else [f"Try again in {retry_after} s."]
        return (answer.text + _text(advice)).encode()


def _named(world: World, keyword: str, name: str) -> Answer:
    """Without a keyword, a name is a domain's. Only one that no domain could have is tried as a host's."""
    everyone = list(world.registries.values())
    serving = public.serving(everyone, name)
    for registry in serving if keyword != "nameserver" else ():
        if domain := registry.domains.objects.get(name):
            return _found(world, registry, "domain", name, records.domain(registry, domain))
    is_below_a_domain = bool(serving) and serving[0].domains.holding(name) != name
    if keyword == "nameserver" or (not keyword and is_below_a_domain):
        for registry in [*serving, *everyone]:
            if host := registry.hosts.objects.get(name):
                return _found(world, registry, "host", name, records.host(registry, host))
    kind, where = "host" if keyword == "nameserver" else "domain", serving[0].name if serving else ""
    if kind == "domain" and not serving:
        return _error(HTTPStatus.BAD_REQUEST, public.not_served(name))._replace(kind=kind, name=name)
    if kind == "domain" and serving[0].is_reserved(name):
        return Answer(HTTPStatus.FORBIDDEN, _dated(world, [f"The registry has reserved {name}."]), where, kind, name)
    return _no_match(world, where, kind, name)


def _registrar(world: World, words: str) -> Answer:
    for registry in world.registries.values():
        if sponsor := public.sponsor_called(registry, words):
            return _found(world, registry, "registrar", words, records.registrar(sponsor))
    return _no_match(world, "", "registrar", words)


def _found(world: World, registry: Registry, kind: str, name: str, fields: Iterable[records.Field]) -> Answer:
    text = _dated(world, (f"{title}: {value}".rstrip() for title, value in fields))
    if kind == "domain":
        text += _text(["", f"For more information on Whois status codes, please visit {public.STATUS_CODES_URL}"])
    return Answer(HTTPStatus.OK, text, registry.name, kind, name)


def _no_match(world: World, registry: str, kind: str, name: str) -> Answer:
    return Answer(HTTPStatus.NOT_FOUND, _dated(world, [f'No match for "{name.upper()}".']), registry, kind, name)


def _error(status: HTTPStatus, words: str) -> Answer:
    return Answer(status, _text([f"Error: {words}"]))


def _dated(world: World, lines: Iterable[str]) -> str:
    return _text([*lines, f">>> Last update of WHOIS database: {records.time(world.clock.now)} <<<"])


def _text(lines: Iterable[str]) -> str:
    """Line breaks and control characters become spaces, so that a user's text cannot forge a field."""
    return "".join("".join(each if each.isprintable() else " " for each in line) + "\r\n" for line in lines)
