"""What an expression can see while one command is answered, and how long it may take."""

from collections.abc import Callable
from copy import copy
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
Descriptions = dict[tuple[type, str, str], tuple[View[Any], Element]]  # by mapping and id, with the view shown
MOST_DESCRIPTIONS = 100


class Scope:
    """Each value is worked out when an expression reaches it."""

    def __init__(
        self, session: Session, command: Command, random: Random, descriptions: Descriptions | None = None
    ) -> None:
        """The commands of one registry may share their `descriptions`."""
        self.session, self.command, self.random = session, command, random
        self.root = etree.Element(f"{{{EPP}}}epp") if command.body is None else command.body.getroottree().getroot()
        self.versions = versions = session.services.menu.own.versions
        if versions.by_name and any(versions.is_other(split_tag(each.tag)[0]) for each in command.extensions):
            self.root = grammar.parse(versions.inward(etree.tostring(self.root)))
        self.each: str | list[Element] = []
        self.cpu_start = 0.0  # the CPU's clock when the XPath began
        self._tags: set[Any] = set()
        self._texts: dict[Element, str] = {}
        self.copies = 0  # that for-each has made
        self.reply_frame: bytes | None = None
        self._reply: Element | None = None
        self.due: Callable[[str], str] = lambda label: ""
        self._subject: list[Found | None] = []
        self._descriptions = {} if descriptions is None else descriptions

    @property
    def tags(self) -> set[Any]:
        """Those of the command's elements."""
        self._tags = self._tags or {each.tag for each in self.root.iter()}
        return self._tags

    def text_of(self, root: Element | None) -> str:
        if root is not None and root not in self._texts:
            self._texts[root] = etree.tostring(root, method="text", encoding="unicode")
        return "" if root is None else self._texts[root]

    def show_reply(self, frame: bytes) -> None:
        """From now on this frame, which is in our namespaces, is `$reply`."""
        if frame is not self.reply_frame:
            self.reply_frame, self._reply = frame, None

    def editable(self, frame: bytes) -> Element:
        """The tree of a reply. Editing it leaves `$reply` as it is."""
        tree = self.reply_tree() if frame is self.reply_frame else None
        return grammar.parse(self.versions.inward(frame)) if tree is None else copy(tree)

    def reply_tree(self) -> Element | None:
        if self._reply is None and self.reply_frame:
            self._reply = grammar.parse(self.versions.inward(self.reply_frame))
        return self._reply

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
                return [] if (tree := self.reply_tree()) is None else [tree]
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
        return value in view.grace_statuses or value in [status.value for status in view.statuses]

    def look_up(self, kind: str, key: str) -> list[Element]:
        for mapping in self.session.services.objects.values():
            if mapping.kind == kind:
                return self._described(_found(mapping, " ".join(key.split())))
        raise ValueError(f"object() knows no kind {kind[:40]!r}")

    def _described(self, found: Found | None) -> list[Element]:
        if found is None:
            return []
        mapping, view = found
        known = self._descriptions.get(key := (type(mapping), mapping.kind, view.object.id))
        if known is None or known[0] != view:
            if len(self._descriptions) >= MOST_DESCRIPTIONS:
                del self._descriptions[next(iter(self._descriptions))]
            known = self._descriptions[key] = view, self._description(mapping, view)
        return [known[1]]

    def _description(self, mapping: ObjectMapping[Any], view: View[Any]) -> Element:
        """The <infData> that the sponsor would get, with the elements of <extension> as its last children."""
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
        return data


def _found(mapping: ObjectMapping[Any], key: str) -> Found | None:
    try:
        return mapping, mapping.store.view(mapping.store.get(key))
    except Refusal:
        return None
