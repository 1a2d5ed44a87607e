"""The same reply in other legal XML, for clients that read it with string searches."""

import re
from typing import Literal

from simulator.epp import grammar
from simulator.epp.framing import framed
from simulator.epp.namespaces import split_tag
from simulator.epp.reading import Element, local_name
from simulator.epp.spelling import TIME, with_decimals
from simulator.epp.writing import escaped
from simulator.faults.base import Delivery, Fault, Turn, effect

Style = Literal["prefixes", "default_namespaces", "cdata", "booleans", "dates", "utf16"]

_OTHER_SPELLING = {"1": "true", "0": "false", "true": "1", "false": "0"}
# A finished reply no longer says which type a value has, so the name of its element or attribute has to.
_BOOLEANS = re.compile(
    r"avail|paResult|flag[123]?|active|hasConcurrent|inReleaseProcess|suspended|exists|standard|refundable|premium"
)
_TIMES = re.compile(r".*Date|date|creation_date|limit")


@effect("restyle")
class Restyle(Fault, frozen=True, kw_only=True):
    """Write the reply in other `styles` that mean the same. Default: all but utf16."""

    styles: tuple[Style, ...] = ("prefixes", "default_namespaces", "cdata", "booleans", "dates")

    def apply(self, turn: Turn) -> Delivery:
        encoding = "UTF-16" if "utf16" in self.styles else "UTF-8"
        reply = grammar.parse(turn.run())
        self._respell(reply)
        root = self._written(reply, {None: ""})
        return Delivery((framed(f"<?xml version='1.0' encoding='{encoding}'?>\n{root}".encode(encoding)),))

    def _written(self, element: Element, bound: dict[str | None, str]) -> str:
        namespace, local = split_tag(str(element.tag))
        prefix = self._prefix(element, namespace)
        attributes = {}
        if bound.get(prefix) != namespace:
            bound = bound | {prefix: namespace}
            attributes[f"xmlns:{prefix}" if prefix else "xmlns"] = namespace
        for number, (name, value) in enumerate(element.items()):
            owner, key = split_tag(name)
            if owner:
                attributes[f"xmlns:a{number}"], key = owner, f"a{number}:{key}"
            attributes[key] = value
        content = self._text(element.text or "")
        for child in element:
            content += self._written(child, bound) + self._text(child.tail or "")
        tag = f"{prefix}:{local}" if prefix else local
        start = tag + "".join(f' {key}="{escaped(value)}"' for key, value in attributes.items())
        return f"<{start}>{content}</{tag}>"

    def _prefix(self, element: Element, namespace: str) -> str | None:
        """Choose the element's namespace prefix.

        If both `prefixes` and `default_namespaces` are on, the envelope gets a prefix and the objects lose theirs.
        """
        is_envelope = element.prefix is None
        if not namespace or ("default_namespaces" in self.styles and not is_envelope):
            return None
        if "prefixes" in self.styles:
            return "ns0" if is_envelope else f"ns{sum(namespace.encode()) % 97 + 1}"
        return element.prefix

    def _respell(self, root: Element) -> None:
        """What a refusal quotes of the client's own command keeps its values."""
        refused = (result for result in root.iterfind("*/{*}result") if result.get("code", "") >= "2")
        quoted = {each for result in refused for each in result.iter()}
        for element in root.iter():
            if element not in quoted:
                for name, value in element.items():
                    element.set(name, self._respelled(name, value))
                if element.text:
                    element.text = self._respelled(local_name(element), element.text)

    def _respelled(self, name: str, value: str) -> str:
        """A time loses a fraction that is zero, and any other time gets six decimals."""
        if "booleans" in self.styles and _BOOLEANS.fullmatch(name):
            return _OTHER_SPELLING.get(value, value)
        if "dates" in self.styles and _TIMES.fullmatch(name) and TIME.fullmatch(value):
            return with_decimals(value, 0 if re.search(r"\.0+Z", value) else 6)
        return value

    def _text(self, text: str) -> str:
        if "cdata" in self.styles and text and "]]>" not in text and "\r" not in text:
            return f"<![CDATA[{text}]]>"
        return escaped(text)
