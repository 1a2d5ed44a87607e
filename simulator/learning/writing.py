"""The operator file as a person reads it: each setting under a comment that says where the log shows it."""

from collections.abc import Sequence
from pathlib import PurePath
from typing import Any

from simulator.documents.writing import Commented, as_yaml
from simulator.learning.evidence import Observation
from simulator.learning.guard import Guard
from simulator.learning.proposals import Proposal
from simulator.learning.search.draft import KeyPath, keys_of, name_of, settings_of
from simulator.world.settings import RegistrySettings

_FIRST = ("description", "like", "profile", "schemas", "zones", "namespaces", "prefixes", "policy")
_ORDER = tuple(dict.fromkeys((*_FIRST, *RegistrySettings.__struct_fields__)))


class Writer:
    def __init__(self, head: dict[str, Any], comment: str, sources: Sequence[str], guard: Guard) -> None:
        self._head, self._comment, self._sources, self._guard = head, comment, sources, guard

    def keys(self, proposals: list[Proposal]) -> dict[str, Any]:
        keys = keys_of(proposals) | self._head
        return {key: keys[key] for key in sorted(keys, key=_ORDER.index)}

    def text(self, proposals: list[Proposal]) -> str:
        places: dict[KeyPath, Proposal] = {}
        items: dict[tuple[KeyPath, str], Proposal] = {}
        for proposal in proposals:
            for index, (path, value) in enumerate(settings_of(proposal)):
                if proposal.appends and not index:
                    items[path, name_of(value) or repr(value)] = proposal
                else:
                    places = {place: each for place, each in places.items() if place[: len(path)] != path}
                    places[path] = proposal

        def commented(value: Any, path: KeyPath) -> Any:
            below = [each for place, each in places.items() if place[: len(path)] == path and place != path]
            if isinstance(value, list):
                made = (items.get((path, name_of(each) or repr(each))) for each in value)
                value = [Commented(v, self._why([p])) if p else v for v, p in zip(value, made, strict=True)]
            elif isinstance(value, dict) and path not in places and len(path) > 1 and _is_one_setting(value, below):
                return Commented(value, self._why(below))
            elif isinstance(value, dict):
                value = _without_repeats({key: commented(each, (*path, key)) for key, each in value.items()})
            return Commented(value, self._why([places[path]])) if path in places else value

        return as_yaml(Commented(commented(self.keys(proposals), ()), self._comment))

    def _why(self, proposals: list[Proposal]) -> str:
        support = {seen.index: seen for each in proposals for seen in each.support}
        remarks = [self._guard.discreet(each) for each in dict.fromkeys(p.remark for p in proposals) if each]
        if not support:
            return " ".join(["0 exchanges: it follows from the other settings.", *remarks])
        shown = [seen for seen in support.values() if seen.differences] or list(support.values())
        count = f"{len(support):,} exchange{'s, as' if len(support) > 1 else ','}"
        return " ".join([f"{count} at {self._place(shown[0])}.", *map(_as_a_sentence, remarks)])

    def _place(self, seen: Observation) -> str:
        if len(self._sources) < 2:
            return f"line {seen.line}"
        name = PurePath(source := seen.exchange.source).name
        is_fit = sum(PurePath(each).name == name for each in self._sources) == 1 and self._guard.discreet(name) == name
        return f"line {seen.line} of {name if is_fit else f'log {self._sources.index(source) + 1}'}"


def _is_one_setting(value: dict[str, Any], proposals: list[Proposal]) -> bool:
    """A refusal's code and words, which the same exchanges show, share a comment and a line."""
    supports = {tuple(seen.index for seen in each.support) for each in proposals}
    return len(supports) == 1 and len(proposals) >= len(value) and not any(each.appends for each in proposals)


def _without_repeats(values: dict[str, Any]) -> dict[str, Any]:
    """Neighbours with one comment keep its count and line, and the remark is made once."""
    earlier = None
    for key, each in values.items():
        comment = each.comment if isinstance(each, Commented) else None
        if comment and comment == earlier:
            values[key] = Commented(each.value, comment.partition(". ")[0].removesuffix(".") + ".")
        earlier = comment
    return values


def _as_a_sentence(remark: str) -> str:
    return remark[0].upper() + remark[1:] + ("" if remark.endswith(".") else ".")
