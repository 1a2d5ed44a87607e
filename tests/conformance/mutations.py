"""Small changes to valid frames, aimed at the edges of what the grammars state.

A mutation changes the frame in place, yields what it did, and undoes it when resumed. That is what makes it
affordable to try every value in every place.
"""

from copy import deepcopy
from itertools import pairwise

from lxml import etree

from tests.conformance.grammar import local_name, namespace_of, payloads, walk
from tests.conformance.samples.core import EPP, FOREIGN, HOST

# Each row tells some built-in type or pattern from its neighbours.
SHAPES = [
    *["", " ", "a  b", "a\tb\nc", "Z", "_", "é", "é" * 16, "é" * 17],
    *["true", "false", "TRUE", "+1", "01", "1.5", "1.00", "2.0"],
    *["2026-01-05", "2026-01-05Z", "2026-02-30", "2026-01-05T12:00:00", "2026-01-05T12:00:00-03:00", "P1Y2DT3H"],
    *["pt-BR", "pt_BR", "urn:a:b", "%zz", "C0FFEE", "C0FFE", "a2V5", "aw==", "a2V"],
    *["A_1-B", "A-B_1", "A-", "-B", "A-B-C", "é-é", "A" * 80 + "-B", "A" * 81 + "-B", "A-" + "B" * 8, "A-" + "B" * 9],
    *["+1.2", "1.2", "+1.", "+.2", "+1-2", "+123.4", "+1234.5", "+1." + "2" * 14, "+1." + "2" * 15, "+12." + "3" * 14],
]
INTEGER_LIMITS = [0, 2**7, 2**8, 2**15, 2**16, 2**31, 2**32, 2**63, 2**64]

# Between them these tell ##other from ##any, and strict from lax from skip.
STRANGERS = [
    FOREIGN,
    f'<delete xmlns="{HOST}"/>',
    f'<epp xmlns="{EPP}"><hello/></epp>',
    '<unknown xmlns="urn:example:unknown"/>',
    "<unqualified/>",
]
STRANGE_ATTRIBUTES = ["unknown", "{urn:example:unknown}unknown", "{http://www.w3.org/2001/XMLSchema-instance}nil"]


def around(numbers):
    return sorted({int(number) + step for number in numbers for step in (-1, 0, 1)})


class Mutator:
    """Takes its vocabulary from all the grammars, so that what only one of them allows is tried too."""

    def __init__(self, namespace, frames, grammars):
        def stated(*query, **scope):
            return sorted(set().union(*(grammar.stated(*query, **scope) for grammar in grammars)))

        self.namespace = namespace
        self.frames = frames
        self.lengths = [n for n in around(stated("value", "length", "minLength", "maxLength")) if n >= 0]
        numbers = around([*stated("value", "minInclusive", "maxInclusive"), *INTEGER_LIMITS])
        self.values = [*SHAPES, *map(str, numbers), *("x" * length for length in self.lengths)]
        self.enumerations = stated("value", "enumeration")
        # An attribute of a schema that is out of reach would be just one more unknown one.
        near = set().union(*(grammar.within_reach(namespace, EPP) for grammar in grammars))
        names = {name for each in near for name in stated("name", "attribute", namespace=each)}
        self.attributes = [*sorted(names), *STRANGE_ATTRIBUTES]
        self.counts = around([2, *(n for n in stated("maxOccurs", "element", "choice", "any") if n != "unbounded")])

        # One element of each name to insert; a real one where the frames have it, so that its content is valid.
        tags = [f"{{{namespace}}}{name}" for name in stated("name", "element", namespace=namespace)]
        found = {element.tag: element for frame in frames for element in frame.iter(*tags)}
        self.specimens = [deepcopy(found[tag]) if tag in found else etree.Element(tag) for tag in tags]
        self.specimens += map(etree.fromstring, STRANGERS)

    def __iter__(self):
        """(path, change, frame) for each mutant. The frame is good only until the next one is asked for."""
        seen = set()
        for frame in map(deepcopy, self.frames):
            for payload in payloads(frame, self.namespace):
                for path, element in list(walk(payload)):
                    if self._fills_wildcard(element):
                        continue
                    children = tuple(child.tag for child in element)
                    for mutate, situation in [
                        (self._texts, None),
                        (self._attributes, tuple(element.attrib)),
                        (self._children, children),
                    ]:
                        if (path, mutate, situation) not in seen:
                            seen.add((path, mutate, situation))
                            for change in mutate(element):
                                yield path, change, frame

    def _fills_wildcard(self, element):
        """Whether it is another namespace's payload, which has its own turn."""
        return namespace_of(element) not in (self.namespace, EPP)

    def _candidates(self, original):
        yield from self.values
        yield from (f" {original} ", f"\n\t{original}\n", original.swapcase(), original + "x")
        yield from (f" {'x' * length} " for length in self.lengths)  # padding counts in a string, not in a token
        if original in self.enumerations:
            yield from self.enumerations

    def _texts(self, element):
        original = element.text
        for text in ["", " ", "stray"] if len(element) else self._candidates(original or ""):
            element.text = text
            yield f"text {text!r}"
        element.text = original

    def _attributes(self, element):
        for name, original in element.items():
            del element.attrib[name]
            yield f"drop @{name}"
            for value in self._candidates(original):
                element.set(name, value)
                yield f"@{name}={value!r}"
            element.set(name, original)
        for name in self.attributes:
            if name not in element.attrib:
                for value in ["1", "en"]:
                    element.set(name, value)
                    yield f"add @{name}={value!r}"
                del element.attrib[name]

    def _children(self, element):
        original = list(element)
        for change, children in self._arrangements(original):
            element[:] = children
            yield change
        element[:] = original
        for child in original:
            tag, name = child.tag, local_name(child)
            for other in [tag + "x", name, f"{{urn:example:unknown}}{name}"]:
                child.tag = other
                yield f"rename {name} to {other}"
            child.tag = tag
        for position in range(len(original) + 1):
            for specimen in self.specimens:
                element.insert(position, specimen)
                yield f"insert {specimen.tag} at {position}"
                element.remove(specimen)

    def _arrangements(self, children):
        yield "drop every child", []
        for index, child in enumerate(children):
            before, name, after = children[:index], local_name(child), children[index + 1 :]
            yield f"drop {name}", before + after
            yield f"keep only {name}", [child]
            for count in self.counts:
                yield f"{count} of {name}", [*before, *(deepcopy(child) for _ in range(count)), *after]
        for index, (first, second) in enumerate(pairwise(children)):
            swapped = [*children[:index], second, first, *children[index + 2 :]]
            yield f"swap {local_name(first)} and {local_name(second)}", swapped
