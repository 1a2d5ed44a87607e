"""Elements and attributes that a registry's replies always have or lack, or do under a simple condition."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any, Literal, NamedTuple

from simulator.epp.reading import Element
from simulator.learning.evidence import Evidence, Observation
from simulator.learning.habits import habit
from simulator.learning.proposals import Proposal, learner
from simulator.learning.words.conditions import condition_for
from simulator.learning.words.contents import Contents
from simulator.learning.words.places import CONTAINERS, KINDS, Namespaces, label_of
from simulator.replay.outcomes import Difference

_FEWEST, _MOST_WEIGHED = 2, 80
_VERBS = {"remove": "lacks", "add": "has", "set": "has its own"}
_EVERY_STEP = 99


class Edit(NamedTuple):
    how: Literal["remove", "add", "set"]
    parent: str  # a path
    step: str  # an element or an attribute below it

    @property
    def path(self) -> str:
        return f"{self.parent}/{self.step}"

    @property
    def short_path(self) -> str:
        return f"//{self.step}" if self.parent.partition(":")[2] in CONTAINERS else self.path


@learner("words", step=1)
def shape_of_replies(evidence: Evidence) -> Iterator[Proposal]:
    names = Namespaces(evidence)
    contents = Contents(evidence, names)
    successes: dict[str, list[Observation]] = defaultdict(list)
    for seen in evidence.compared:
        if seen.theirs.succeeded and seen.theirs.code == seen.ours.code:
            successes[seen.command].append(seen)
    for command, group in successes.items():
        group = group[-_MOST_WEIGHED:]
        wanted = (ways for seen in group for each in seen.differences for ways in _edits(names, each))
        tried: dict[Edit, Proposal | None] = {}
        for ways in dict.fromkeys(wanted):
            for edit in ways:
                if edit not in tried:
                    tried[edit] = _Weighing(names, contents, edit).proposal(command, group)
                if tried[edit]:
                    break
        # Rules act in their order, and one must not take away what another has added.
        yield from filter(None, (tried[edit] for edit in sorted(tried, key=lambda edit: edit.how == "add")))


def _edits(names: Namespaces, difference: Difference) -> Iterator[tuple[Edit, ...]]:
    """Each edit that would undo the difference, in several ways from the widest to the narrowest."""
    theirs, ours, attribute, way = (
        difference.their_element,
        difference.our_element,
        difference.attribute,
        difference.way,
    )
    if not difference.path.startswith(("resData", "extension", "msgQ/q", "result/msg")) or attribute == "lang":
        return
    if way not in ("missing", "extra", "value") or ":" in attribute:
        return
    if attribute in KINDS and way == "value" and theirs is not None and ours is not None:  # one status for another
        if attribute == "type":
            yield (Edit("set", names.path(ours, 0), "@type"),)
        yield from (_of_an_element(names, "remove", ours), _of_an_element(names, "add", theirs))
    elif attribute and ours is not None and (attribute in ours.attrib or way == "missing"):
        how: Any = {"missing": "add", "extra": "remove"}.get(way, "set")
        yield tuple(Edit(how, names.path(ours, kinds), f"@{attribute}") for kinds in (0, 1, _EVERY_STEP))
    elif way == "missing" and theirs is not None:
        yield _of_an_element(names, "add", theirs)
    elif ours is not None and not attribute and (way == "extra" or not _has_a_key(difference)):
        yield _of_an_element(names, "remove" if way == "extra" else "set", ours)


def _has_a_key(difference: Difference) -> bool:
    """`check_reasons` gives these texts by their cause, which a rule cannot see."""
    return difference.path.startswith("resData") and difference.path.endswith(":reason")


def _of_an_element(names: Namespaces, how: Any, element: Element) -> tuple[Edit, ...]:
    parent = element.getparent()
    assert parent is not None
    widths = ((0, False), (0, True), (1, False), (_EVERY_STEP, False), (_EVERY_STEP, True))
    return tuple(Edit(how, names.path(parent, kinds), names.step(element, with_kind)) for kinds, with_kind in widths)


class _Weighing:
    """Holds one edit against all the replies to a command that it would change."""

    def __init__(self, names: Namespaces, contents: Contents, edit: Edit) -> None:
        self._names, self._contents, self._edit = names, contents, edit

    def proposal(self, command: str, group: list[Observation]) -> Proposal | None:
        sightings = [
            (seen, is_called_for) for seen in group if (is_called_for := self._is_called_for(seen)) is not None
        ]
        chosen = [seen for seen, is_called_for in sightings if is_called_for]
        if len({seen.theirs.subject or seen.line for seen in chosen}) < _FEWEST or not (keys := self._keys(chosen)):
            return None
        others = [seen for seen, is_called_for in sightings if not is_called_for and not self._is_harmless(seen, keys)]
        when: Any = command
        remark = ""
        if others and (test := condition_for(self._names, chosen, others)):
            when = {"command": command, "if": test}
        elif others:
            usual = habit([*((seen, True) for seen in chosen), *((seen, False) for seen in others)], _FEWEST)
            if not (usual and usual.value and len(usual.support) > _FEWEST):
                return None
            chosen, remark = usual.support, usual.remark
        name = f"{command} {_VERBS[self._edit.how]} {label_of(self._edit.short_path)}"
        name = name if len(name) <= 100 else f"{name[:40]}...{name[-57:]}"
        return Proposal("rules", {"name": name, "when": when, **keys}, chosen, remark, appends=True)

    def _is_called_for(self, seen: Observation) -> bool | None:
        """None where the edit would do nothing, or their reply cannot tell."""
        edit, find, theirs, ours = self._edit, self._names.find, seen.theirs.response, seen.ours.response
        is_outermost = edit.short_path != edit.path
        if not is_outermost and not find(edit.parent, theirs):
            return None
        if edit.how == "add" and is_outermost:
            return None if find(edit.path, ours) else bool(find(edit.path, theirs))
        if edit.how == "add":
            lacking = f"{edit.parent}[not({edit.step})]"
            return not find(lacking, theirs) if find(lacking, ours) else None
        if not find(edit.path, ours):
            return None
        if edit.how == "remove":
            return not find(edit.path, theirs)
        if not (their_texts := self._texts(theirs)):
            return None
        is_different = any(each.way == "value" and each.theirs in their_texts for each in seen.differences)
        return is_different and their_texts != self._texts(ours)

    def _is_harmless(self, seen: Observation, keys: dict[str, Any]) -> bool:
        """We agree already, and the new text would be the same."""
        texts = self._texts(seen.theirs.response) if "set" in keys else ()
        return bool(texts) and all(
            keys["set"][self._edit.short_path] in self._contents.ways_to(seen, each) for each in texts
        )

    def _texts(self, reply: Element | None) -> list[str]:
        found = self._names.find(self._edit.path, reply)
        return sorted({" ".join((each if isinstance(each, str) else each.text or "").split()) for each in found})

    def _keys(self, chosen: list[Observation]) -> dict[str, Any] | None:
        edit = self._edit
        if edit.how == "remove":
            return {"remove": edit.short_path}
        if edit.how == "set" or edit.step.startswith("@"):
            text = self._contents.common_text(
                [(seen, each) for seen in chosen for each in self._texts(seen.theirs.response)]
            )
            path = edit.short_path if edit.how == "set" else f"{edit.parent}[not({edit.step})]/{edit.step}"
            return None if text is None else {edit.how: {path: text}}
        shown = [(seen, each) for seen in chosen for each in self._names.find(edit.path, seen.theirs.response)]
        xml = self._contents.common_xml(shown)
        return None if xml is None else {"add": dict.fromkeys(self._positions(shown), xml)}

    def _positions(self, shown: list[tuple[Observation, Element]]) -> list[str]:
        """After whatever the registry has before it. That may be optional, so the last one that is there counts."""
        edit = self._edit
        if edit.short_path != edit.path:
            return [edit.parent]
        parent = f"{edit.parent}[not({edit.step})]"
        if all(next(each.itersiblings("*"), None) is None for _, each in shown):
            return [parent]
        steps: dict[str, None] = {}
        for seen, element in shown:
            earlier = list(dict.fromkeys(map(self._names.step, element.itersiblings("*", preceding=True))))
            ours = [step for step in earlier if self._names.find(f"{edit.parent}/{step}", seen.ours.response)]
            steps |= dict.fromkeys(earlier[: earlier.index(ours[:2][-1]) + 1] if ours else earlier)
        if not steps:
            return [f"before {parent}/*[1]", f"{edit.parent}[not(*)]"]
        return [f"after {parent}/*[{' or '.join(f'self::{step}' for step in steps)}][last()]"]
