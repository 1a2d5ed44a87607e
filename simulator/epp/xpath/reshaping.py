"""XML with templates in it, and the edits that a rule or a `patch` fault makes to a reply."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from copy import copy
from typing import Any

from lxml import etree

from simulator.epp.namespaces import EPP
from simulator.epp.own.replies import read_elements
from simulator.epp.reading import Element, local_name
from simulator.epp.xpath.expressions import EvaluationError, Expression, Language, Template
from simulator.epp.xpath.repeating import FOR_EACH, Repetition
from simulator.epp.xpath.scope import Scope

MOST_ADDED = 5_000_000  # characters that one edit may put into a reply
_PUTTERS = {"before": "addprevious", "after": "addnext", None: "append"}
_CONTAINERS = {"//epp:resData": ("extension", "unspec", "trID"), "//epp:extension": ("unspec", "trID")}


class XmlTemplate:
    """The braces are filled after the XML is parsed, so a value can never become markup."""

    def __init__(self, elements: Iterable[Element], language: Language | None) -> None:
        self._parts = [_ElementTemplate(each, language) for each in elements]

    def __call__(self, scope: Scope) -> list[Element]:
        return [each for part in self._parts for each in part(scope)]


class _ElementTemplate:
    def __init__(self, element: Element, language: Language | None) -> None:
        self._element, self._repetition = copy(element), None
        if language and FOR_EACH in element.attrib:
            self._repetition = Repetition(str(self._element.attrib.pop(FOR_EACH)), language)
            language = self._repetition.language
        # Elements are found again in a copy by their place in document order.
        self._templates: list[tuple[int, str, Template]] = []
        self._repeated: list[tuple[int, _ElementTemplate]] = []
        waiting, index = [self._element] if language else [], -1
        while waiting:
            each, index = waiting.pop(), index + 1
            if FOR_EACH in each.attrib:
                self._repeated.append((index, _ElementTemplate(each, language)))
                each.clear()
            waiting += reversed(each)
            for place, text in ((".text", each.text), (".tail", each.tail), *each.items()):
                if text and ("{" in str(text) or "}" in str(text)):
                    self._templates.append((index, str(place), Template(str(text), language)))

    def __call__(self, scope: Scope) -> list[Element]:
        return [self._filled(scope) for _ in self._repetition(scope)] if self._repetition else [self._filled(scope)]

    def _filled(self, scope: Scope) -> Element:
        filled = copy(self._element)  # In lxml, a copy has the descendants too.
        elements = list(filled.iter()) if len(filled) else [filled]
        for index, place, template in self._templates:
            _put(elements[index], place, template(scope))
        for index, repeated in self._repeated:
            marker = elements[index]
            for each in repeated(scope):
                marker.addprevious(each)
            marker.getparent().remove(marker)  # type: ignore[union-attr]
        return filled


def _put(element: Element, place: str, text: str | None) -> None:
    if place.startswith("."):
        setattr(element, place[1:], text)
    elif text is None:
        element.attrib.pop(place, "")
    else:
        element.set(place, text)


class Edit:
    """One entry of `set` or, without a value, of `remove`."""

    def __init__(self, path: str, value: Template | None, language: Language) -> None:
        self.path, self._value = path, value
        self._finds = Expression(path, language._replace(is_about_reply=True), "nodes")

    def apply(self, scope: Scope, root: Element) -> bool:
        """Returns whether the path found anything."""
        nodes = [each for each in self._finds(scope, root) if not isinstance(each, tuple)]  # less namespace nodes
        value = self._value(scope) if self._value and nodes else None
        _require_room(len(value or ""), nodes)
        for node in nodes:
            self._change(node, value)
        return bool(nodes)

    def _change(self, node: Any, value: str | None) -> None:
        parent = node.getparent()
        if not isinstance(node, Element):
            _put(parent, node.attrname if node.is_attribute else ".tail" if node.is_tail else ".text", value)
        elif value is not None:
            node.text = value
        elif parent is not None:
            parent.remove(node)


class _AddAttribute(Edit):
    def __init__(self, path: str, name: str, value: Template, language: Language) -> None:
        Expression(f"@{name}", language, "nodes")
        super().__init__(path, value, language)
        prefix, _, local = name.rpartition(":")
        uri = {"xml": "http://www.w3.org/XML/1998/namespace", **language.prefixes}.get(prefix)
        self._name = etree.QName(uri, local).text

    def _change(self, node: Any, value: str | None) -> None:
        if isinstance(node, Element):
            _put(node, self._name, value)


class _AddElements(Edit):
    def __init__(self, key: str, content: XmlTemplate, language: Language) -> None:
        word, _, rest = key.partition(" ")
        self._side = word if word in ("before", "after") else None
        super().__init__(rest if self._side else key, None, language)
        self._content = content

    def apply(self, scope: Scope, root: Element) -> bool:
        if not self._side and self.path in _CONTAINERS:
            _provide(root, self.path)
        found = self._finds(scope, root)
        places = [each for each in found if isinstance(each, Element) and not (self._side and each is root)]
        if not places or not (elements := self._content(scope)):
            return bool(places)
        _require_room(sum(len(etree.tostring(each)) for each in elements), places)
        for place in places:
            put = getattr(place, _PUTTERS[self._side])
            for element in reversed(elements) if self._side == "after" else elements:
                put(element if place is places[-1] else copy(element))
        return True


def addition(key: str, value: str, language: Language, has_templates: bool) -> Edit:
    """One entry of `add`. The key is a parent, a sibling with `before` or `after`, or a path to a new attribute."""
    braces = language if has_templates else None
    path, marker, name = key.rpartition("/@")
    if marker and "]" not in name:
        return _AddAttribute(path, name, Template(value, braces), language)
    elements = read_elements(language.in_our_namespaces(value), language.prefixes)
    return _AddElements(key, XmlTemplate(elements, braces), language)


def _provide(root: Element, container: str) -> None:
    """Give a response the <resData> or the <extension> that it lacks, in its place."""
    name = container.partition(":")[2]
    for response in root.iterchildren("{*}response"):
        children: Mapping[str, Element] = {local_name(each): each for each in response}
        if name not in children:
            with suppress(StopIteration):
                following = next(children[each] for each in _CONTAINERS[container] if each in children)
                following.addprevious(response.makeelement(f"{{{EPP}}}{name}"))


def _require_room(size: int, places: list[Any]) -> None:
    if size * len(places) > MOST_ADDED:
        raise EvaluationError(f"an edit would add more than {MOST_ADDED:,} characters")
