"""Where the content of an element comes from that only the real registry has: it is constant, or it is a copy."""

from collections.abc import Iterator, Sequence
from datetime import datetime

from simulator.epp.reading import Element, collapsed, local_name
from simulator.learning.evidence import Evidence, Observation
from simulator.learning.words.places import Namespaces, attributes_of, own_text
from simulator.learning.words.templates import shareable
from simulator.replay.leeway import same_instant
from simulator.replay.playing.frames import below
from simulator.timespec import format_time

_OF_THE_OBJECT = {"crDate": "created", "exDate": "expires", "clID": "sponsor", "crID": "creator", "upID": "updater"}
_SHORTEST_COPY = 3  # Anything shorter is alike by chance.


class Contents:
    def __init__(self, evidence: Evidence, names: Namespaces) -> None:
        self._evidence, self._names = evidence, names
        self._sources: dict[Observation, list[tuple[str, str]]] = {}

    def ways_to(self, seen: Observation, text: str) -> list[str]:
        """The templates that give this text in this exchange, the likeliest first."""
        if not text:
            return [""]
        if seen not in self._sources:
            self._sources[seen] = list(self._sources_of(seen))
        copies = [
            f"{{{path}}}" for path, value in self._sources[seen] if value == text or same_instant("", text, value)
        ]
        constant = [] if "{" in text or "}" in text else list(shareable(self._evidence, seen, [text]))
        return constant + copies if len(text) < _SHORTEST_COPY else copies + constant

    def common_text(self, shown: Sequence[tuple[Observation, str]], name: str = "") -> str | None:
        """A copy is likeliest from an element of the same local name."""
        ways = self.ways_to(*shown[0])
        for seen, text in shown[1:]:
            ways = ways and [each for each in self.ways_to(seen, text) if each in ways]
        return min(ways, key=lambda each: not each.endswith(f":{name}}}"), default=None)

    def common_xml(self, shown: Sequence[tuple[Observation, Element]]) -> str | None:
        slots = [_slots(element) for _, element in shown]
        if len({tuple((each.tag, key) for each, key in found) for found in slots}) > 1:
            return None
        texts = {}
        for column in zip(*slots, strict=True):
            column_texts = [(seen, own_text(*slot)) for (seen, _), slot in zip(shown, column, strict=True)]
            found = self.common_text(column_texts, local_name(column[0][0]))
            if found is None:
                return None
            texts[column[0]] = found
        return self._names.xml(shown[0][1], lambda element, key: texts[element, key])

    def _sources_of(self, seen: Observation) -> Iterator[tuple[str, str]]:
        for start, tree in (("$reply", seen.ours.data), ("", seen.theirs.command)):
            leaves = {self._names.step(each): collapsed(each.text) for each in below(tree, "*")[::-1] if not len(each)}
            yield from ((f"{start}//{step}", text) for step, text in reversed(leaves.items()))
        yield "$client", seen.outcome.standing.client
        for tag, name in _OF_THE_OBJECT.items():
            if value := getattr(seen.before, name, None):
                yield f"$object/{seen.theirs.kind}:{tag}", format_time(value) if isinstance(value, datetime) else value
        yield "reply-time($now)", format_time(seen.time)


def _slots(element: Element) -> list[tuple[Element, str]]:
    return [(each, key) for each in element.iter("{*}*") for key in ("", *attributes_of(each))]
