"""A rule's `reply`, made of the real replies to one command. It holds their form, and nobody's value."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby
from xml.sax.saxutils import escape, quoteattr

from simulator.epp.reading import Element, collapsed, local_name
from simulator.learning.evidence import Evidence, Observation
from simulator.learning.shape.uses import Prefixes, body_of, uri_of
from simulator.learning.shape.values import is_public
from simulator.replay.leeway import instant, is_secret
from simulator.replay.playing.frames import child, children

_BALANCE = re.compile("(?!.*(limit|threshold)).*(balance|available|funds|credit)", re.IGNORECASE)
_EXPLANATION = re.compile("msg|message|reason")
_REGISTRAR = re.compile("(registrar|client|account)[-_]?(name|id|tag)?", re.IGNORECASE)
_NUMBER = re.compile(r"[+-]?[0-9]+(\.[0-9]+)?")
_DATE = re.compile("[0-9]{4}-[0-9]{2}-[0-9]{2}")
_MOST_SAMPLES, _MOST_ELEMENTS, _DEEPEST = 50, 60, 8
Tags = tuple[str, ...]  # from <response> down. The last may be `@name`.


class Template:
    """The latest reply of the usual form is the model. The others show which of its values follow the command."""

    def __init__(self, evidence: Evidence, seen: Sequence[Observation], prefixes: Prefixes) -> None:
        self._evidence, self._prefixes, self._seen = evidence, prefixes, seen[-_MOST_SAMPLES:]
        self._values = [_values_in(each.theirs.response) for each in self._seen]
        self._asked = [_values_in(body_of(each.theirs)) for each in self._seen]
        self._room = _MOST_ELEMENTS
        self.balances: list[str] = []  # the paths of the elements that show it
        self.has_stand_ins = False
        forms = [tuple(each) for each in self._values]
        counts = Counter(forms)
        usual = max(counts, key=lambda form: (counts[form], -len(form)))  # More elements may mean a special case.
        response = self._seen[len(forms) - 1 - forms[::-1].index(usual)].theirs.response
        parts = {name: part for name in ("resData", "extension") if (part := child(response, name)) is not None}
        lines = {name: list(self._content(part, (str(part.tag),), None)) for name, part in parts.items()}
        if lines.get("extension"):
            lines = {name: [f"<{name}>", *_indented(inner), f"</{name}>"] for name, inner in lines.items() if inner}
        self.xml = "".join(f"{line}\n" for inner in lines.values() for line in inner)

    def _content(self, parent: Element, path: Tags, repeated: Tags | None) -> Iterator[str]:
        """A list that does not follow the command is somebody's, and is left empty."""
        for tag, run in groupby(children(parent, "*") if len(path) < _DEEPEST else (), lambda each: str(each.tag)):
            first, inner = next(run), (*path, tag)
            is_list = repeated is None and any(len(each.get(inner, ())) > 1 for each in self._values)
            source = self._source_below(inner) if is_list else None
            if (is_list and not source) or not uri_of(first) or self._room <= 0:
                self.has_stand_ins = True
            else:
                yield from self._element(first, inner, source or repeated, starts_a_list=bool(source))

    def _element(self, element: Element, path: Tags, repeated: Tags | None, starts_a_list: bool) -> Iterator[str]:
        self._room -= 1
        name, attributes = self._name(str(element.tag)), ""
        if starts_a_list and repeated:
            attributes = f' for-each="{self._xpath(repeated)}"'
        for key, value in element.items():
            if "{" not in key:
                attributes += f" {key!s}={quoteattr(self._value((*path, f'@{key!s}'), str(value), repeated))}"
        if children(element, "*"):
            yield from (f"<{name}{attributes}>", *_indented(self._content(element, path, repeated)), f"</{name}>")
        elif value := self._value(path, collapsed(element.text), repeated):
            yield f"<{name}{attributes}>{escape(value)}</{name}>"
        else:
            yield f"<{name}{attributes}/>"

    def _value(self, path: Tags, value: str, repeated: Tags | None) -> str:
        name = path[-1].rpartition("}")[2].lstrip("@")
        if value and not is_secret(name) and (source := self._source_of(path)):
            return "{$each}" if source == repeated else f"{{{self._xpath(source)}}}"
        if _NUMBER.fullmatch(value) and _BALANCE.match(name) and ("." in value or len(value) > 1):
            self.balances.append(self._xpath(path[1:]))
            return "{$balance}"
        if is_public(self._evidence, name, value) or self._is_fixed_wording(path, name, value):
            return value.replace("{", "{{").replace("}", "}}")
        if value in (*self._evidence.survey.ids, *self._evidence.survey.ids.values()):
            return "{$client}"
        if instant(value) or _DATE.fullmatch(value):
            return "{reply-time($now)}" if instant(value) else "{substring($now, 1, 10)}"
        self.has_stand_ins = True
        if _NUMBER.fullmatch(value):
            return "0.00" if "." in value else "0"
        return "{$client}" if _REGISTRAR.fullmatch(name) else "unknown"

    def _is_fixed_wording(self, path: Tags, name: str, value: str) -> bool:
        """It is a code, or it explains something and has come for commands that named different things."""
        if name == "code" and len(value) <= 4 and value.isdecimal():
            return True
        asked = {repr(a) for a, values in zip(self._asked, self._values, strict=True) if value in values.get(path, ())}
        return bool(_EXPLANATION.fullmatch(name)) and len(asked) > 1 and not self._evidence.is_private(value)

    def _source_of(self, path: Tags) -> Tags | None:
        """The place in the command whose values each reply repeats here."""
        pairs = [
            (asked, values[path]) for asked, values in zip(self._asked, self._values, strict=True) if path in values
        ]
        for source in pairs[-1][0] if pairs and any(pairs[-1][1]) else ():
            if all(_folded(asked.get(source, ())) == _folded(shown) for asked, shown in pairs):
                return source
        # A name may come back in another spelling.
        return next((source for source in self._asked[-1] if source == path[-1:] and "{" in path[-1]), None)

    def _source_below(self, path: Tags) -> Tags | None:
        below = dict.fromkeys(each for values in self._values for each in values if each[: len(path)] == path)
        return next(filter(None, map(self._source_of, below)), None)

    def _name(self, tag: str) -> str:
        uri, _, name = tag[1:].partition("}")
        return f"{self._prefixes.of(uri)}:{name}" if tag.startswith("{") else tag

    def _xpath(self, path: Tags) -> str:
        return "//" + "/".join(map(self._name, path))


def _values_in(root: Element | None) -> dict[Tags, list[str]]:
    """Each text and attribute by its place. A reply's result and transaction ids are not the template's business."""
    values: dict[Tags, list[str]] = {}

    def note(element: Element, path: Tags) -> None:
        values.setdefault(path, []).append(collapsed(element.text))
        for key, value in element.items():
            values.setdefault((*path, f"@{key!s}"), []).append(str(value))
        for each in children(element, "*") if len(path) < _DEEPEST else ():
            note(each, (*path, str(each.tag)))

    for part in children(root, "*"):
        if local_name(part) not in ("result", "msgQ", "trID"):
            note(part, (str(part.tag),))
    return values


def _folded(values: Sequence[str]) -> list[str]:
    return [each.lower() for each in values]


def _indented(lines: Iterator[str] | list[str]) -> list[str]:
    return [f"  {line}" for line in lines]
