"""What a registry offers in its greeting, and which mapping answers a command."""

from collections.abc import Callable, Collection
from typing import Any, NamedTuple

from simulator.epp.command import Command
from simulator.epp.mappings.base import Call, Extension, ObjectMapping
from simulator.epp.mappings.change_poll import ChangePoll
from simulator.epp.mappings.contact import ContactMapping
from simulator.epp.mappings.domain import DomainMapping
from simulator.epp.mappings.host import HostMapping
from simulator.epp.mappings.rgp import GracePeriods
from simulator.epp.mappings.secdns import SecDns
from simulator.epp.namespaces import EPP, split_tag
from simulator.epp.reading import Part
from simulator.epp.responses import Result
from simulator.registry.errors import (
    CommandSyntaxError,
    UnimplementedCommand,
    UnimplementedExtension,
    UnimplementedService,
)
from simulator.registry.registry import Registry


class Dialect(NamedTuple):
    objects: tuple[type[ObjectMapping[Any]], ...]
    extensions: tuple[Extension, ...]


DIALECTS = {
    "gtld": Dialect((DomainMapping, HostMapping, ContactMapping), (SecDns(), GracePeriods(), ChangePoll())),
}


class Services:
    def __init__(self, registry: Registry) -> None:
        dialect = DIALECTS[registry.profile]
        mappings = [each(registry, dialect.extensions) for each in dialect.objects if registry.serves(each.kind)]
        self.objects = {mapping.xml.namespace: mapping for mapping in mappings}
        self.extensions = {extension.namespace: extension for extension in dialect.extensions}

    def select(self, svcs: Part) -> frozenset[str]:
        objects = [part.token for part in svcs.all("objURI")]
        extensions = [part.token for part in svcs.all("svcExtension", "extURI")]
        for uri in objects:
            if uri not in self.objects:
                raise UnimplementedService("objURI", "the greeting does not offer {value}", value=uri)
        for uri in extensions:
            if uri not in self.extensions:
                raise UnimplementedExtension("extURI", "the greeting does not offer {value}", value=uri)
        return frozenset(objects + extensions)

    def handler(self, command: Command, selected: Collection[str]) -> Callable[[Call], Result]:
        uri = command.namespace
        if uri not in self.objects:
            raise UnimplementedService(command.verb, "the greeting does not offer {value}", value=uri)
        if uri not in selected:
            raise UnimplementedService(command.verb, "{value} was not selected at login", value=uri)
        mapping = self.objects[uri]
        if command.verb not in mapping.verbs:
            raise UnimplementedCommand(command.verb, "there is no command {name}", name=command.name)
        method: Callable[[Call], Result] = getattr(mapping, command.verb)
        return method

    def extension_parts(self, command: Command, selected: Collection[str]) -> dict[str, Part]:
        parts = {}
        for element in command.extensions:
            uri, local = split_tag(str(element.tag))
            if uri in ("", EPP):
                continue  # not an extension at all, as the schema will say
            if uri not in self.extensions:
                raise UnimplementedExtension(local, "the greeting does not offer {value}", value=uri).at(element)
            if uri not in selected:
                raise UnimplementedExtension(local, "{value} was not selected at login", value=uri).at(element)
            if command.problem is None and self.extensions[uri].extends.get(command.name) != local:
                raise UnimplementedExtension(local, "this element does not extend {name}", name=command.name).at(
                    element
                )
            if uri in parts:
                raise CommandSyntaxError(local, "{value} may extend a command only once", value=uri).at(element)
            parts[uri] = Part(element)
        return parts

    def mapping_for(self, kind: str, selected: Collection[str]) -> ObjectMapping[Any]:
        """The mapping that shows this kind of object in a poll message: one that the client selected, if any."""
        mappings = [mapping for mapping in self.objects.values() if mapping.kind == kind]
        return next((mapping for mapping in mappings if mapping.xml.namespace in selected), mappings[0])
