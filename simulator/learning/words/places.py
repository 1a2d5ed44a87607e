"""Paths and XML as a rule writes them, for the elements of replies that are in the registry's own namespaces."""

from collections.abc import Callable
from typing import Any

from lxml import etree

from simulator.epp.menu import menu_of
from simulator.epp.namespaces import split_tag
from simulator.epp.reading import Element, collapsed, local_name
from simulator.epp.writing import as_text, escaped
from simulator.learning.evidence import Evidence

KINDS = ("s", "type", "name")  # These attributes tell repeated elements apart.
CONTAINERS = ("resData", "extension")
_OUTERMOST = (*CONTAINERS, "response", "command", "value", "epp")


class Namespaces:
    def __init__(self, evidence: Evidence) -> None:
        menu = menu_of(evidence.registry)
        self._ours = menu.renaming.ours
        self._uris = {prefix: menu.renaming.theirs(uri) for prefix, uri in menu.own.prefixes.items()}
        self._prefixes = {self._ours(uri): prefix for prefix, uri in reversed(list(menu.own.prefixes.items()))}
        self._compiled: dict[str, etree.XPath] = {}

    def prefix(self, uri: str) -> str:
        """Empty if rules have none for it."""
        return self._prefixes.get(self._ours(uri), "")

    def find(self, path: str, tree: Element | None, **variables: Any) -> Any:
        if path not in self._compiled:
            self._compiled[path] = etree.XPath(path, namespaces=self._uris, smart_strings=False)
        return [] if tree is None else self._compiled[path](tree, **variables)

    def step(self, element: Element, with_kind: bool = False) -> str:
        uri, name = split_tag(element.tag)
        step = f"{self.prefix(uri)}:{name}" if self.prefix(uri) else f"*[local-name()='{name}']"
        kinds = [key for key in KINDS if with_kind and element.get(key, "").isalnum()]
        return step + "".join(f"[@{key}='{element.get(key)}']" for key in kinds)

    def path(self, element: Element, kinds: int = 0) -> str:
        """The last so many steps also say which of several like elements they mean."""
        line = [element]
        for each in element.iterancestors():
            if local_name(each) in _OUTERMOST and self.prefix(split_tag(each.tag)[0]) == "epp":
                break
            line.append(each)
        return "//" + "/".join([self.step(each, place < kinds) for place, each in enumerate(line)][::-1])

    def xml(self, element: Element, fill: Callable[[Element, str], str] | None = None, outer: str = "") -> str:
        """`fill` gives an attribute's value, or with the empty name the text."""
        fill = fill or own_text
        uri, name = split_tag(element.tag)
        prefix = self.prefix(uri)
        tag, inner = (f"{prefix}:{name}", outer) if prefix else (name, uri)
        start = tag if inner == outer else f'{tag} xmlns="{escaped(uri)}"'
        start += "".join(f' {key}="{escaped(fill(element, key))}"' for key in attributes_of(element))
        content = "".join(self.xml(each, fill, inner) for each in element.iterchildren("*")) or as_text(
            fill(element, "")
        )
        return f"<{start}>{content}</{tag}>" if content else f"<{start}/>"


def label_of(path: str) -> str:
    """The end of a path, for a rule's name."""
    steps = path.lstrip("/").split("/")
    first = next((place for place, step in enumerate(steps) if "[" in step), len(steps))
    return "/".join(steps[min(first, max(len(steps) - 2, 0)) :])


def attributes_of(element: Element) -> list[str]:
    """Without those in a namespace, such as a schema's location."""
    return [str(key) for key in element.attrib if "}" not in str(key)]


def own_text(element: Element, attribute: str = "") -> str:
    return collapsed(element.get(attribute) if attribute else element.text)
