"""A log's frames, read by local name: they may be in an operator's own namespaces, and need not be valid."""

import re
from datetime import datetime
from decimal import Decimal
from functools import cached_property

from simulator.epp.namespaces import split_tag
from simulator.epp.reading import Element, collapsed, local_name
from simulator.recordings.exchanges import Exchange
from simulator.timespec import parse_time

_KINDS = {"domain": "domain", "e164": "domain", "host": "host", "contact": "contact", "asn": "asn"}
_KIND = re.compile(rf"[:/]({'|'.join(_KINDS)})(-[a-z]{{2}})?(-[0-9][0-9.-]*)?(\.xsd)?/?\Z", re.IGNORECASE)
IDS = ("{*}name", "{*}id", "{*}dn", "{*}number")


def child(parent: Element | None, *path: str) -> Element | None:
    """The first element at this path of local names. The name * stands for any."""
    for name in path:
        parent = None if parent is None else next(parent.iterchildren(f"{{*}}{name}"), None)
    return parent


def children(parent: Element | None, name: str) -> list[Element]:
    return [] if parent is None else list(parent.iterchildren(f"{{*}}{name}"))


def below(parent: Element | None, *names: str) -> list[Element]:
    return [] if parent is None else list(parent.iterdescendants(*(f"{{*}}{name}" for name in names)))


def text(parent: Element | None, *path: str) -> str:
    found = child(parent, *path)
    return "" if found is None else collapsed(found.text)


def moment(parent: Element | None, *path: str) -> datetime | None:
    try:
        time = parse_time(spelled) if (spelled := text(parent, *path)) else None
    except ValueError:
        return None
    return time if time and 1900 < time.year < 8000 else None


def amount(parent: Element | None, *path: str) -> Decimal | None:
    spelled = text(parent, *path)
    return Decimal(spelled) if re.fullmatch(r"[+-]?[0-9]{1,15}(\.[0-9]{1,8})?", spelled) else None


def is_true(value: str | None) -> bool:
    return collapsed(value) in ("1", "true")


def kind_of(element: Element | None) -> str:
    """The kind of object that an element's namespace is for, or the empty string."""
    found = None if element is None else _KIND.search(split_tag(element.tag)[0])
    return _KINDS[found[1].lower()] if found else ""


def id_in(element: Element | None) -> str:
    found = None if element is None else next(element.iterchildren(*IDS), None)
    return "" if found is None else collapsed(found.text)


class Heard:
    """One exchange as the real registry had it. `code` is 0 where the reply has none."""

    def __init__(self, exchange: Exchange, reply: Element | None = None) -> None:
        """With `reply`, it is the same command as we answered it."""
        self.exchange = exchange
        self.command = child(exchange.sent, "command")
        self.action = child(self.command, "*")
        self.verb = "" if self.action is None else local_name(self.action)
        self.response = child(exchange.received if reply is None else reply, "response")
        result = child(self.response, "result")
        code = "" if result is None else result.get("code", "").strip()
        self.code = int(code) if len(code) == 4 and code.isdecimal() else 0
        self.succeeded = 1000 <= self.code < 2000
        self.is_taken_in = False  # A poll message may be weighed before its turn, and must not be weighed twice.

    @cached_property
    def op(self) -> str:
        return "" if self.action is None else collapsed(self.action.get("op"))

    @cached_property
    def body(self) -> Element | None:
        return child(self.action, "*")

    @cached_property
    def kind(self) -> str:
        return kind_of(self.body)

    @cached_property
    def subject(self) -> str:
        return id_in(self.body)

    @cached_property
    def data(self) -> Element | None:
        return child(self.response, "resData", "*")

    @property
    def asked_extension(self) -> Element | None:
        return child(self.command, "extension")

    @property
    def extension(self) -> Element | None:
        return child(self.response, "extension")

    @property
    def queue(self) -> Element | None:
        return child(self.response, "msgQ")

    @property
    def changes_objects(self) -> bool:
        return self.verb in ("create", "delete", "renew", "update") or (self.verb == "transfer" and self.op != "query")

    def availability(self) -> list[tuple[str, bool, str]]:
        """Of a check: each id, whether it is free, and the reason."""
        answers = []
        for entry in children(self.data, "cd"):
            if (name := child(entry, "*")) is not None:
                answers.append((collapsed(name.text), is_true(name.get("avail")), text(entry, "reason")))
            else:  # E.164 has a form of its own.
                answers.append((collapsed(entry.text), entry.get("x") != "+", ""))
        return answers
