"""Whether two labels are variants of each other, found without listing the variants of either (RFC 7940 §8.5)."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import zip_longest
from typing import NamedTuple

from simulator.registry.domains.contexts import Context

_LONGEST_IMAGE = 16  # Sequences that stand for sequences could otherwise double an index label again and again.


class Variant(NamedTuple):
    """One mapping of a table. Either side may be a sequence, or empty."""

    source: str
    target: str
    contexts: tuple[Context, ...] = ()


class VariantIndex:
    """Variants always share their index label. Labels that share it need not be variants, so `are_variants` decides."""

    def __init__(self, variants: Iterable[Variant]) -> None:
        self._images: dict[int, str] = {}  # what a code point becomes in an index label
        self._standing_for: defaultdict[str, set[int]] = defaultdict(set)  # the code points whose image has a letter
        self._sets: dict[str, set[str]] = {}  # Mappings without a context are taken as symmetric and transitive.
        self._conditional: defaultdict[str, list[Variant]] = defaultdict(list)
        lengths = {1}
        for variant in sorted(variants, key=lambda each: len(each.source) + len(each.target)):
            self._equate(variant.source, variant.target)
            lengths |= {len(variant.source), len(variant.target)}
            if variant.contexts:
                self._conditional[variant.source].append(variant)
            else:
                self._join(variant.source, variant.target)
        self._lengths = sorted(lengths)

    def index_label(self, label: str) -> str:
        return label.translate(self._images)

    def are_variants(self, one: str, other: str) -> bool:
        return self._leads_to(one, other) or self._leads_to(other, one)

    def _leads_to(self, label: str, variant: str) -> bool:
        """Walk both labels at once. Each pair of places is visited once at most."""
        seen, waiting = {(0, 0)}, [(0, 0)]
        while waiting:
            for places in self._steps(label, variant, *waiting.pop()):
                if places not in seen:
                    seen.add(places)
                    waiting.append(places)
        return (len(label), len(variant)) in seen

    def _steps(self, label: str, variant: str, here: int, there: int) -> Iterator[tuple[int, int]]:
        for end in (here + length for length in self._lengths if here + length <= len(label)):
            source = label[here:end]
            same = self._sets.get(source, (source,))
            for stop in (there + length for length in self._lengths if there + length <= len(variant)):
                if variant[there:stop] in same:
                    yield end, stop
            for _, target, contexts in self._conditional.get(source, ()):
                if variant.startswith(target, there) and all(each.holds(label, here, end) for each in contexts):
                    yield end, there + len(target)

    def _join(self, one: str, other: str) -> None:
        small, large = sorted((self._sets.setdefault(each, {each}) for each in (one, other)), key=len)
        if small is not large:
            large |= small
            self._sets.update(dict.fromkeys(small, large))

    def _equate(self, one: str, other: str) -> None:
        """Take letters out of the index's alphabet, one in each round, until both have the same index label."""
        while (left := self.index_label(one)) != (right := self.index_label(other)):
            start = next(place for place, pair in enumerate(zip_longest(left, right)) if pair[0] != pair[1])
            short, long = sorted((left[start:], right[start:]), key=len)
            if not short:
                self._replace(long[0], "")
            elif len(short) == 1 < len(long) and short not in long:
                self._replace(short, long)
            else:
                self._replace(*sorted((short[0], long[0]), key=lambda letter: len(self._standing_for[letter])))

    def _replace(self, letter: str, text: str) -> None:
        points = {ord(letter), *self._standing_for.pop(letter, ())}
        images = {point: self._images.get(point, letter) for point in points}
        if any(len(image.replace(letter, text)) > _LONGEST_IMAGE for image in images.values()):
            text = ""
        self._images.update({point: image.replace(letter, text) for point, image in images.items()})
        for each in text:
            self._standing_for[each] |= points
