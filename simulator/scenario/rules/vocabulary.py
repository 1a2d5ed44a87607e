"""Finds the element names in a rule's XPath that no schema has. XPath itself would just find nothing."""

from collections.abc import Collection, Iterator, Mapping
from functools import lru_cache
from typing import NamedTuple

from simulator.documents.notes import note
from simulator.documents.problems import suggestion
from simulator.epp.menu import Menu
from simulator.epp.namespaces import EPP, OWN_SCHEMAS
from simulator.epp.own.xsd import XS, our_roots
from simulator.epp.reading import Element
from simulator.epp.xpath.syntax import Token


class _Names(NamedTuple):
    """The local names that the schemas have for one namespace."""

    known: frozenset[str]
    is_complete: bool  # No valid command has any other.


class Vocabulary(NamedTuple):
    """What the frames that one rule meets can hold."""

    menu: Menu
    added: Collection[str]  # the local names that the registry's rules write into replies
    meets_any_command: bool = False  # also one that its schema refuses
    meets_any_reply: bool = False  # also one with XML from elsewhere, such as a poll message

    def check(self, tokens: list[Token], prefixes: Mapping[str, str], is_about_reply: bool) -> None:
        """Raises ValueError for a name that is certain not to occur. One that is only unlikely gets a note."""
        steps = [each for each in _steps(tokens) if each[0] in prefixes]
        names = {prefix: self._names(prefixes[prefix]) for prefix in {prefix for prefix, _, _ in steps}}
        # An element that is not validated may hold elements of any other namespace.
        is_closed = all(each.is_complete for each in names.values()) and not self.meets_any_command
        for prefix, local, in_predicate in dict.fromkeys(steps):
            known = names[prefix].known
            if not known or local in known or (is_about_reply and local in self.added):
                continue
            advice = suggestion(local, known).replace("'", f"'{prefix}:", 1)
            # A learnt rule finds its place in a reply by the real registry's elements, which ours may lack.
            is_misspelt = advice and not in_predicate and not self.meets_any_reply
            if is_closed and (is_misspelt or not is_about_reply):
                raise ValueError(f"names {prefix}:{local}, which its schema does not have{advice}")
            note((), f"{prefix}:{local} is in no schema that eppsim has, so it may never be found{advice}")

    def _names(self, namespace: str) -> _Names:
        own = self.menu.own
        renamed = [theirs for theirs, ours in own.renaming.pairs.items() if ours == namespace]
        uris = renamed or own.versions.of(namespace)
        theirs = [root for uri in uris for root in own.schemas.roots.get(uri, ())]
        has_ours = namespace in OWN_SCHEMAS and namespace not in self.menu.foreign
        known = frozenset().union(*map(_declared, (*theirs, *(our_roots(namespace) if has_ours else ()))))
        is_validated = all(uri in own.schemas.roots or (has_ours and uri == namespace) for uri in uris)
        if namespace == EPP:
            return _Names(known | {"undef"}, is_validated)  # A refusal has it where no element is at fault.
        return _Names(known, is_validated and not any(map(_is_open, theirs)))


def _steps(tokens: list[Token]) -> Iterator[tuple[str, str, bool]]:
    """The prefix and the local name of each element, and whether it stands in a predicate."""
    groups = [(tokens, False)]
    for group, in_predicate in groups:
        for kind, text, inside in group:
            groups += [(inside, in_predicate or text == "[")] if inside else []
            prefix, _, local = text.partition(":")
            if kind == "step" and local not in ("", "*"):
                yield prefix, local, in_predicate


@lru_cache(maxsize=512)
def _declared(schema: Element) -> frozenset[str]:
    return frozenset(name for node in schema.iter(f"{XS}element") if (name := node.get("name")))


@lru_cache(maxsize=512)
def _is_open(schema: Element) -> bool:
    """Whether a wildcard lets undeclared elements of the schema's own namespace pass."""
    return any(
        node.get("processContents", "strict") != "strict" and node.get("namespace") != "##other"
        for node in schema.iter(f"{XS}any")
    )
