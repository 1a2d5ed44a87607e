"""One entry of a rule's `do`: an action whose arguments are templates."""

from collections.abc import Callable
from datetime import datetime
from functools import cache
from typing import Any

from lxml import etree
from msgspec.structs import fields as fields_of

from simulator.documents.decoding import decode
from simulator.documents.problems import Errors, InputError, KeyPath, at, unknown
from simulator.epp.own.replies import read_elements
from simulator.epp.xpath.expressions import Language, Template
from simulator.epp.xpath.repeating import FOR_EACH, Repetition
from simulator.epp.xpath.reshaping import XmlTemplate
from simulator.epp.xpath.scope import Scope
from simulator.registry.registry import Registry
from simulator.scenario.actions.base import ACTIONS, undoable_actions
from simulator.scenario.rules.format import Timing
from simulator.scenario.timeline import PlannedAction
from simulator.timespec import Duration, Moment

Plan = Callable[[str, dict[str, Any]], PlannedAction]
Filler = Callable[[Scope | None], Any]  # Without a scope, it gives a stand-in for the checks at the load.
_OWN_KEYS = [each.encode_name for each in fields_of(Timing)]
_HOLD_XML = ("xml", "frame")


class Deed:
    def __init__(self, keys: dict[str, Any], registry: Registry, language: Language, plan: Plan) -> None:
        clock = self._clock = registry.clock
        timing = decode({key: keys[key] for key in keys if key in _OWN_KEYS}, Timing)
        self.action, self._language = timing.do, language
        if self.action not in ACTIONS:
            raise InputError(("do",), unknown("action", self.action, ACTIONS))
        if getattr(ACTIONS[self.action], "replaces_state", False):
            raise InputError(("do",), f"{self.action} would replace the rule that runs it: use the timeline")
        self._templated: list[KeyPath] = []
        self._timing = self._filler({key: keys[key] for key in keys if key in _OWN_KEYS[1:]}, ())
        optional = _optional_keys(self.action)
        usual = {key: value for key, value in (("registry", registry.name), ("client", "{$client}")) if key in optional}
        self._fields = self._filler(usual | {key: keys[key] for key in keys if key not in _OWN_KEYS}, ())
        # What cannot be undone must wait until all else has succeeded.
        self.waits = timing.at is not None or timing.after is not None or self.action not in undoable_actions()
        self._check(lambda: _time(self._timing(None), clock.start, clock.now))
        self._check(lambda: plan(self.action, self._fields(None)))

    def fields(self, scope: Scope) -> dict[str, Any]:
        filled: dict[str, Any] = self._fields(scope)
        return filled

    def time_and_label(self, scope: Scope) -> tuple[datetime, str | None]:
        timing = self._timing(scope)
        return _time(timing, self._clock.start, self._clock.now), timing.get("as")

    def _filler(self, value: Any, path: KeyPath) -> Filler:
        if isinstance(value, dict):
            parts = {key: self._filler(each, (*path, key)) for key, each in value.items()}
            return lambda scope: {key: part(scope) for key, part in parts.items()}
        if isinstance(value, list):
            items = [self._items(each, (*path, index)) for index, each in enumerate(value)]
            return lambda scope: [each for item in items for each in item(scope)]
        if not isinstance(value, str) or ("{" not in value and "}" not in value):
            return lambda scope: value
        self._templated.append(path)
        with at(*path):
            if path[-1] in _HOLD_XML:
                xml = XmlTemplate(read_elements(value, self._language.prefixes), self._language)
                return lambda scope: "".join(map(_serialized, xml(scope))) if scope else value
            template = Template(value, self._language)
        return lambda scope: template(scope) if scope else "unknown"

    def _items(self, value: Any, path: KeyPath) -> Callable[[Scope | None], list[Any]]:
        """What one item of a list becomes. With `for-each` and no other key, that is the text of each node."""
        if not isinstance(value, dict) or FOR_EACH not in value:
            single = self._filler(value, path)
            return lambda scope: [single(scope)]
        outer = self._language
        with at(*path, FOR_EACH):
            repetition = Repetition(str(value[FOR_EACH]), outer)
        self._language = repetition.language
        item = self._filler({key: value[key] for key in value if key != FOR_EACH} or "{$each}", path)
        self._language = outer
        return lambda scope: [item(scope) for _ in repetition(scope)] if scope else [item(None)]

    def _check(self, attempt: Callable[[], object]) -> None:
        """Report the errors that do not depend on what a command will put into the braces."""
        errors = Errors()
        try:
            with at():
                attempt()
        except InputError as found:
            for error in found.each:
                path, error.others = error.path, []
                may_pass = any(each[: len(path)] == path[: len(each)] for each in self._templated)
                if not may_pass or error.message.startswith("unknown key"):
                    errors.add(error)
        errors.raise_any()


def _serialized(element: Any) -> str:
    return etree.tostring(element, encoding="unicode", with_tail=False)


def _time(timing: dict[str, Any], start: datetime, now: datetime) -> datetime:
    if timing.get("at") is not None:
        with at("at"):
            return Moment(timing["at"]).pinned(now).resolve(start)
    with at("after"):
        return Duration.parse(str(timing.get("after") or 0)).after(now)


@cache
def _optional_keys(action: str) -> frozenset[str]:
    return frozenset(each.name for each in fields_of(ACTIONS[action]) if not each.required)
