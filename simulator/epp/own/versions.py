"""To rules, all the versions of a kept extension are the one that the file has given a prefix."""

from collections.abc import Callable, Collection, Iterable, Sequence

from simulator.epp.own.renaming import Renaming


class Versions:
    def __init__(self, families: Iterable[Sequence[str]], prefixed: Collection[str]) -> None:
        """Each family has its newest first. One with several prefixes is left alone, for rules to tell apart."""
        self.by_name: dict[str, Sequence[str]] = {}
        for family in families:
            if len(family) > 1 and len(named := [uri for uri in family if uri in prefixed]) == 1:
                self.by_name[named[0]] = family
        self._others = {uri: name for name, family in self.by_name.items() for uri in family if uri != name}
        self._renamings = {uri: Renaming({uri: name}) for uri, name in self._others.items()}

    def is_other(self, uri: str) -> bool:
        return uri in self._others

    def of(self, uri: str) -> Sequence[str]:
        return self.by_name.get(uri, (uri,))

    def selected(self, uri: str, may_show: Callable[[str], bool]) -> str:
        """The newest version that a session has, or "" if it has none."""
        return next(filter(may_show, self.of(uri)), "")

    def inward(self, xml: bytes) -> bytes:
        for uri, renaming in self._renamings.items():
            if uri.encode() in xml:
                xml = renaming.inward(xml)
        return xml

    def outward(self, xml: bytes, may_show: Callable[[str], bool]) -> bytes:
        for name in self.by_name:
            if name.encode() in xml and (renaming := self._renamings.get(self.selected(name, may_show))):
                xml = renaming.outward(xml)
        return xml


NO_VERSIONS = Versions((), ())
