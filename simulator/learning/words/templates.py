"""From a text of the registry's to the templates that give it, so that what is learnt holds for other names too."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import islice, product

from simulator.epp.reading import collapsed
from simulator.learning.evidence import Evidence, Observation
from simulator.learning.habits import Habit, habit
from simulator.registry.refusals.text import PLACEHOLDER, filled, spellings

# These values are also plain words, so a text may have one by chance. The first is more often meant as a word.
_MORE_LIKELY_A_WORD, _MAY_BE_A_WORD = ("element",), ("kind", "op", "standard")
_LAST_RESORTS = ("object", "culprit", "element")  # A refusal's own value says more exactly what is meant.
_SHORTEST_VALUE = 3
_MOST_TEMPLATES, _LONGEST_TEXT = 32, 500
# A date, a time, an amount, a long number, an IP address or an e-mail address belongs to one exchange.
_OF_THE_MOMENT = re.compile(r"\d{4}-\d\d-\d\d|\d\d:\d\d|\d\.\d\d\b|\d{5}|\d\.\d+\.\d+\.\d|\w@\w")
_STANDING_ALONE = r"(?<!\w)(?<![0-9][-.:]){}(?!\w|[-.:][0-9])"  # 12 is no value in 2037-12-04
_DOTTED = re.compile(r"(?:[\w-]+\.)+[\w-]+")


def templates(text: str, values: Mapping[str, str]) -> tuple[str, ...]:
    """The likeliest comes first. There is none for a text whose own braces would be taken for a value."""
    folded = text.casefold()
    quoted = tuple((name, value) for name, value in values.items() if value and value.casefold() in folded)
    found = () if len(text) > _LONGEST_TEXT or PLACEHOLDER.search(text) else _templates(text, quoted)
    return tuple(each for each in found if "{" not in text or filled(each, values) == text)


@lru_cache(maxsize=4096)
def _templates(text: str, values: tuple[tuple[str, str], ...]) -> tuple[str, ...]:
    names: dict[tuple[int, int], list[str]] = {}
    for name, value in sorted(values, key=lambda each: each[0] in _LAST_RESORTS):
        first_spellings = {spelled: written for written, spelled in reversed(spellings(name, value).items())}
        for spelled, written in first_spellings.items():
            for found in re.finditer(_STANDING_ALONE.format(re.escape(spelled)), text):
                names.setdefault(found.span(), []).append(written)
    spans: list[tuple[int, int]] = []
    for start, end in sorted(names, key=lambda span: span[0] - span[1]):  # A host's name holds its domain's.
        if all(end <= other[0] or other[1] <= start for other in spans):
            spans.append((start, end))
    pieces, done = [], 0
    for start, end in sorted(spans):
        pieces += [[text[done:start]], _ways_to_write(text[start:end], names[start, end])]
        done = end
    return tuple(map("".join, islice(product(*pieces, [text[done:]]), _MOST_TEMPLATES)))


def _ways_to_write(piece: str, names: list[str]) -> list[str]:
    braces, plain = [f"{{{name}}}" for name in names], {name.lower() for name in names}
    if len(piece) < _SHORTEST_VALUE or plain.issubset(_MORE_LIKELY_A_WORD):
        return [piece, *braces]
    return [*braces, piece] if plain.issubset(_MAY_BE_A_WORD + _MORE_LIKELY_A_WORD) else braces


def shareable(evidence: Evidence, seen: Observation, found: Iterable[str]) -> tuple[str, ...]:
    """Those that hold nothing of a customer's, and nothing that was true only of this exchange."""
    return tuple(each for each in found if not _is_particular(evidence, seen, each))


def _is_particular(evidence: Evidence, seen: Observation, template: str) -> bool:
    words = PLACEHOLDER.sub(" ", template)
    if not words.strip():
        return False
    if _OF_THE_MOMENT.search(words) or evidence.is_private(template):
        return True
    zones = evidence.registry.zones
    if any(name not in zones and name.partition(".")[2] in zones for name in _DOTTED.findall(words.lower())):
        return True
    return any(value in words and re.search(rf"(?<!\w){re.escape(value)}(?!\w)", words) for value in _sent(seen))


def _sent(seen: Observation) -> Iterator[str]:
    for text in () if seen.theirs.command is None else seen.theirs.command.itertext():
        if len(value := collapsed(text)) >= _SHORTEST_VALUE:
            yield value


def likeliest(choices: Sequence[Sequence[str]]) -> list[str | None]:
    """For each text, that of its templates which gives the most of the others too."""
    counts = Counter(each for found in choices for each in found)
    return [max(found, key=counts.__getitem__, default=None) for found in choices]


def usual_template(choices: Sequence[tuple[Observation, Sequence[str]]]) -> Habit[str] | None:
    chosen = likeliest([found for _, found in choices])
    return habit((seen, each) for (seen, _), each in zip(choices, chosen, strict=True) if each is not None)
