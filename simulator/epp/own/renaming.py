"""An operator's own URIs for namespaces that we have. Inside, everything is in ours."""

import re
from collections.abc import Iterable, Mapping

from simulator.epp.namespaces import CONTACT, DOMAIN, EPP, HOST, OWN_SCHEMAS, RGP, SECDNS, meant_by, short_name

# In what lxml and our writer produce, < and > stand for themselves only in tags, so this cannot match a user's text.
_DECLARATION = rb"""(\sxmlns(?::[^\s=<>"]+)?=["'])(%s)(?=["'][^<>]*>)"""
_UNHANDLED = b" not in login services<"  # RFC 9038 §3: clients read the namespace from this reason.
_BY_NAME = {"domain": DOMAIN, "contact": CONTACT, "host": HOST, "secdns": SECDNS, "rgp": RGP}
_EVIDENT = re.compile(r"([a-z]+)(?:-[a-z]{2})?(?:-[0-9]+(?:[.-][0-9]+)*)?(?:\.xsd)?")


class Renaming:
    """Several of their URIs may stand for one of ours. Where nothing says which is meant, it is the first."""

    def __init__(self, ours_by_theirs: Mapping[str, str]) -> None:
        self.pairs = dict(ours_by_theirs)
        self.usual = {ours: theirs for theirs, ours in reversed(self.pairs.items())}
        self.displaced = frozenset(self.usual) - frozenset(self.pairs)  # ours that this registry has never heard of
        self._inward = {_written(theirs): _written(ours) for theirs, ours in self.pairs.items()}
        self._outward = {_written(ours): _written(theirs) for ours, theirs in self.usual.items()}
        self._theirs, self._ours = (
            re.compile(_DECLARATION % b"|".join(map(re.escape, each))) for each in (self._inward, self._outward)
        )

    def __bool__(self) -> bool:
        return bool(self.pairs)

    def ours(self, uri: str) -> str:
        return self.pairs.get(uri, uri)

    def theirs(self, uri: str) -> str:
        return self.usual.get(uri, uri)

    def chosen(self, uris: Iterable[str]) -> dict[str, str]:
        """For `outward`: these URIs of theirs, by ours, where they are not the usual ones."""
        used = {self.ours(uri): uri for uri in reversed(list(uris)) if self.ours(uri) in self.usual}
        return {ours: uri for ours, uri in used.items() if uri != self.usual[ours]}

    def inward(self, xml: bytes) -> bytes:
        """`xml` is UTF-8 as lxml writes it."""
        return self._theirs.sub(lambda found: found[1] + self._inward[found[2]], xml) if self.pairs else xml

    def outward(self, xml: bytes, spoken: Mapping[str, str] | None = None) -> bytes:
        """`spoken` has the URIs that the client chose, by ours."""
        if not self.pairs:
            return xml
        if _UNHANDLED in xml:
            for ours, theirs in self._outward.items():
                xml = xml.replace(b"<reason>" + ours + _UNHANDLED, b"<reason>" + theirs + _UNHANDLED)
        names = self._outward | {_written(k): _written(v) for k, v in spoken.items()} if spoken else self._outward
        return self._ours.sub(lambda found: found[1] + names[found[2]], xml)


NO_RENAMING = Renaming({})


def _written(uri: str) -> bytes:
    return uri.replace("&", "&amp;").encode()


def evident_renamings(envelope: str, objects: Iterable[str], extensions: Iterable[str]) -> dict[str, str]:
    """Ours, by each URI of a greeting that is plainly another name for it, such as `…/domain-2.1`.

    A URI beside the IETF's own is something else, and so is an extension that is named after an object.
    """
    objects, extensions = [*map(meant_by, objects)], [*map(meant_by, extensions)]
    found: dict[str, str] = {envelope: EPP} if envelope and envelope != EPP else {}
    for uris, candidates in ((objects, (DOMAIN, CONTACT, HOST)), ([*objects, *extensions], (SECDNS, RGP))):
        for uri in uris:
            name = _EVIDENT.fullmatch(short_name(uri.rstrip("/")).lower())
            ours = _BY_NAME.get(name[1] if name else "", "")
            if ours in candidates and uri not in OWN_SCHEMAS and ours not in (*objects, *extensions):
                found[uri] = ours
    return found
