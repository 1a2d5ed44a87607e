"""What an expression can see while one command is answered, and how long it may take."""

from collections.abc import Callable
from contextlib import suppress
from random import Random
from typing import Any

from lxml import etree

from simulator.epp import grammar
from simulator.epp.command import Command
from simulator.epp.mappings.base import ObjectMapping
from simulator.epp.mappings.extensions import Audience
from simulator.epp.namespaces import EPP, SECDNS_1_0, split_tag
from simulator.epp.reading import Element
from simulator.epp.session import Session
from simulator.epp.spelling import SPELLING, spelling_of
from simulator.registry.objects.base import View
from simulator.registry.refusals.codes import Refusal
from simulator.timespec import format_time

Found = tuple[ObjectMapping[Any], View[Any]]


class Scope:
    """Each value is worked out when an expression reaches it."""

    def __init__(self, session: Session, command: Command, random: Random) -> None:
        self.session, self.command, self.random = session, command, random
        self.root = etree.Element(f"{{{EPP}}}epp") if command.body is None else command.body.getroottree().getroot()
        self.versions = versions = session.services.menu.own.versions
        if versions.by_name and any(versions.is_other(split_tag(each.tag)[0]) for each in command.extensions):
            self.root = grammar.parse(versions.inward(etree.tostring(self.root)))
        self.each: str | list[Element] = []
        self.copies = 0  # that for-each has made
        self._frame: bytes | None = None
        self._reply: Element | None = None
        self.due: Callable[[str], str] = lambda label: ""
        self._subject: list[Found | None] = []
        self._shown: dict[int, tuple[object, Element]] = {}  # by the id() of the view, which is kept alive here

    def show_reply(self, frame: bytes) -> None:
        """From now on this frame, which is in our namespaces, is `$reply`."""
        self._frame, self._reply = frame, None

    def variable(self, name: str) -> Any:
        registry, client = self.session.registry, self.session.client
        match name:
            case "object":
                return self._described(self.subject())
            case "each":
                return self.each
            case "command":
                return [self.root]
            case "reply":
                if self._reply is None and self._frame:
                    self._reply = grammar.parse(self.versions.inward(self._frame))
                return [] if self._reply is None else [self._reply]
            case "now":
                return format_time(registry.clock.now)
            case "balance":
                balance = registry.registrars.get(client).balance if client else None
                return "" if balance is None else f"{balance:f}"
        return client or ""

    def subject(self) -> Found | None:
        """The command's object, as it was at the first call. Objects never change, so that is cheap to keep."""
        if not self._subject:
            self._subject.append(self.subject_now())
        return self._subject[0]

    def subject_now(self) -> Found | None:
        mapping, keys = self.session.services.objects.get(self.command.namespace), self.command.subjects
        return _found(mapping, keys[0]) if mapping and keys else None

    def has_status(self, value: str) -> bool:
        """Much cheaper than asking `$object`, which has to be written and parsed."""
        if (found := self.subject()) is None:
            return False
        view = found[1]
        return value in view.grace_statuses or any(status.value == value for status in view.statuses)

    def look_up(self, kind: str, key: str) -> list[Element]:
        mappings = self.session.services.objects.values()
        if (mapping := next((each for each in mappings if each.kind == kind), None)) is None:
            raise ValueError(f"object() knows no kind {kind[:40]!r}")
        return self._described(_found(mapping, " ".join(key.split())))

    def _described(self, found: Found | None) -> list[Element]:
        """The <infData> that the sponsor would get, with the elements of <extension> as its last children."""
        if found is None:
            return []
        mapping, view = found
        if id(view) not in self._shown:
            services, style = self.session.services, self.session.registry.policy.reply_style
            everything = {*services.objects, *services.extensions} - {SECDNS_1_0}
            usual = SPELLING.set(spelling_of(style, "info"))
            try:
                result = mapping.describe(view, Audience("en", everything, style))
            finally:
                SPELLING.reset(usual)
            shown = f'<a xmlns="{EPP}">{result.data}{result.extension}</a>'.encode()
            data, *extensions = grammar.parse(self.versions.inward(shown))
            data.extend(extensions)
            self._shown[id(view)] = view, data
        return [self._shown[id(view)][1]]


def _found(mapping: ObjectMapping[Any], key: str) -> Found | None:
    with suppress(Refusal):
        return mapping, mapping.store.view(mapping.store.get(key))
    return None
