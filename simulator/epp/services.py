"""What a registry offers in its greeting, and which mapping answers a command."""

from collections.abc import Collection
from typing import Any

from simulator.epp.command import Command
from simulator.epp.dialects import REPLY_ORDER
from simulator.epp.mappings.base import Handler, ObjectMapping
from simulator.epp.mappings.extensions import Call, Participants
from simulator.epp.menu import menu_of
from simulator.epp.namespaces import CONTACT, EPP, SECDNS, SECDNS_1_0, meant_by, split_tag
from simulator.epp.reading import Part
from simulator.epp.responses import Result
from simulator.registry import refusals
from simulator.registry.messages import Message, OutcomeNotice, TransferNotice
from simulator.registry.refusals.codes import Refusal
from simulator.registry.registry import Registry


def _unanswered(call: Call) -> Result:
    """A command in one of the operator's own namespaces is left to the rules."""
    raise refusals.CommandNotOffered(call.command.verb, name=call.command.name)


class Services:
    def __init__(self, registry: Registry) -> None:
        self.registry = registry
        self.menu = menu = menu_of(registry)
        self.dialect = menu.dialect
        self.objects = {each.xml.namespace: each(registry, menu.extensions) for each in menu.objects}
        self.storeless = {each.namespace: each for each in menu.storeless}
        self.extensions = {each.namespace: each for each in menu.extensions}
        in_order = dict.fromkeys((*REPLY_ORDER, *self.extensions))
        self.writers = [self.extensions[uri] for uri in in_order if uri in self.extensions]
        self._participants: dict[frozenset[str], Participants] = {}
        self._holds_objects = registry.policy.enforces(refusals.ServiceNotSelected)
        self._holds_extensions = registry.policy.enforces(refusals.ExtensionNotSelected)

    def select(self, command: Command, svcs: Part) -> frozenset[str]:
        objects = [part.token for part in svcs.all("objURI")]
        extensions = [part.token for part in svcs.all("svcExtension", "extURI")]
        for uri in objects:
            if not self._offers(uri, self.menu.offered_objects) and not self._tolerates(uri, command):
                self.registry.policy.refuse(refusals.ServiceNotOffered("objURI", value=uri))
        for uri in extensions:
            is_known = self._offers(uri, self.menu.offered_extensions) or uri in self.dialect.tolerated_extensions
            if not is_known and not self._tolerates(uri, command):
                self.registry.policy.refuse(refusals.ExtensionNotOffered("extURI", value=uri))
        command.ignored += tuple(uri for uri in self.menu.ignored if uri in objects or uri in extensions)
        meant = [*map(meant_by, objects + extensions)]
        return frozenset((*objects, *extensions, *meant, *map(self.menu.renaming.ours, meant)))

    def _offers(self, uri: str, offered: Collection[str]) -> bool:
        return (uri in offered and uri not in self.menu.renaming.displaced) or uri in self.menu.foreign

    def _tolerates(self, uri: str, command: Command) -> bool:
        uri = self.menu.renaming.ours(uri)
        if uri in self.menu.tolerated:
            command.leniency += (f"the login names {uri}, which the greeting does not offer",)
        return uri in self.menu.tolerated or uri in self.menu.ignored

    def understood(self, selected: frozenset[str]) -> frozenset[str]:
        """The namespaces that replies may use."""
        if self._holds_objects and self._holds_extensions:
            return selected
        older = SECDNS_1_0 in selected and SECDNS not in selected  # RFC 5910 §2: one version, the newest selected
        unused = {SECDNS if older else SECDNS_1_0, *(uri for uri in self.menu.must_select if uri not in selected)}
        unused |= self.menu.own.kept.passed_over(selected)
        served = (*self.objects, *self.storeless, *self.extensions, *self.menu.foreign)
        return frozenset(uri for uri in served if uri in selected or not self._needs_selection(uri)) - unused

    def _needs_selection(self, uri: str) -> bool:
        is_extension = uri in self.extensions or self.menu.foreign.get(uri) is False
        holds = self._holds_extensions if is_extension else self._holds_objects
        # An unlisted extension or kind of object is tolerated so that a login can select it, and still has to be.
        is_free = uri in self.menu.tolerated and (uri in self.menu.offered_extensions or uri in self.storeless)
        return (holds and not is_free) or uri in self.menu.must_select

    def in_poll_messages(self, understood: Collection[str]) -> Collection[str]:
        """The namespaces that a poll message is written in, before those that were not selected are set aside."""
        return {*understood, *self.extensions} if self._holds_extensions else understood

    def _is_allowed(self, uri: str, command: Command, selected: Collection[str]) -> bool:
        if uri in selected:
            return True
        if self._needs_selection(uri):
            return False
        if uri in self.menu.offered_objects or uri in self.menu.offered_extensions:
            command.leniency += (f"{uri} was not selected at login",)
        return True

    def _not_served(self, command: Command) -> Refusal:
        uri = command.namespace
        if uri in self.menu.ignored:
            command.ignored += (uri,)
            return refusals.ServiceNotSimulated(command.verb, value=uri)
        if uri == CONTACT and uri in self.menu.offered_objects:
            return refusals.ContactInThinRegistry(command.verb)
        return refusals.ServiceNotOffered(command.verb, value=self.menu.renaming.theirs(uri))

    def handler(self, command: Command, selected: Collection[str]) -> Handler:
        uri = command.namespace
        mapping = self.objects.get(uri) or self.storeless.get(uri)
        if mapping is None and uri not in self.menu.foreign:
            raise self._not_served(command)
        if not self._is_allowed(uri, command, selected):
            raise refusals.ServiceNotSelected(command.verb, value=self.menu.renaming.theirs(uri))
        if mapping is None:
            return _unanswered
        if command.verb not in mapping.verbs:
            raise refusals.CommandNotOffered(command.verb, name=command.name)
        method: Handler = getattr(mapping, command.verb)
        return method

    def attending(self, selected: Collection[str]) -> dict[str, tuple[str, ...]]:
        """For each command, the extensions that take part in it without being named."""
        attending: dict[str, tuple[str, ...]] = {}
        # An ignored version must not silence an older one.
        served = [uri for uri in selected if uri in self.extensions]
        for uri, extension in self.extensions.items():
            for name in extension.attends(self.registry.policy, served):
                attending[name] = (*attending.get(name, ()), uri)
        return attending

    def participants(self, uris: tuple[str, ...]) -> Participants:
        if (key := frozenset(uris)) not in self._participants:
            readers = [each for each in self.extensions.values() if each.namespace in key]
            self._participants[key] = Participants(readers, [each for each in self.writers if each.namespace in key])
        return self._participants[key]

    def extension_parts(self, command: Command, selected: Collection[str]) -> dict[str, Part]:
        parts: dict[str, Part] = {}
        for element in command.extensions:
            uri, local = split_tag(element.tag)
            if uri in ("", EPP):
                continue  # not an extension at all, as the schema will say
            if uri not in self.extensions and uri not in self.menu.foreign:
                raise refusals.ExtensionNotOffered(local, value=self.menu.renaming.theirs(uri)).at(element)
            if not self._is_allowed(uri, command, selected):
                raise refusals.ExtensionNotSelected(local, value=self.menu.renaming.theirs(uri)).at(element)
            if uri not in self.extensions:
                continue  # It is there for the rules.
            if self.extensions[uri].is_foreign:
                parts.setdefault(uri, Part(element))
                continue
            if command.problem is None and self.extensions[uri].extends.get(command.name) != local:
                self.registry.policy.refuse(refusals.MisplacedExtension(local, name=command.name).at(element))
                continue
            if uri in parts:
                raise refusals.RepeatedExtension(local, value=uri).at(element)
            parts[uri] = Part(element)
        return parts

    def mapping_for(self, message: Message[Any], selected: Collection[str]) -> ObjectMapping[Any]:
        """The mapping that shows a poll message: one that the client selected, and at best the one that began it."""
        via = ""
        if isinstance(message.notice, OutcomeNotice):
            via = message.notice.request.via
        elif isinstance(message.notice, TransferNotice) and message.subject and message.subject.object.transfer:
            via = message.subject.object.transfer.via
        mappings = {uri: each for uri, each in self.objects.items() if message.kind in (each.kind, *each.also_shows)}
        return mappings[max(mappings, key=lambda uri: (uri in selected, uri == via))]
