"""Finds the errors of a scenario that earlier ones hid.

A scenario is read, built and seeded, and each stage stops the next. So the faulty parts are taken out, and the rest is
tried again.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from simulator.documents.merging import count_items, only_items, part, with_parts, without
from simulator.documents.problems import MOST_ERRORS, InputError, KeyPath
from simulator.documents.reading import Document
from simulator.scenario.format import parse
from simulator.scenario.simulation import Simulation
from simulator.scenario.site import Site
from simulator.world.seeding.failures import Failures
from simulator.world.seeding.seeds import Seeds

_MOST_TRIES = 5
_STEPS = ("faults", "timeline", "expect")


@contextmanager
def with_further_errors(site: Site) -> Iterator[None]:
    """Add them to the error of a scenario that is loaded in this block. The site must open nothing."""
    try:
        yield
    except InputError as error:
        data = error.document and error.document.data
        # If one of the files could not be read, there is no whole scenario to try.
        if isinstance(data, dict) and "format" not in data and not data.get("extends"):
            error.others = _Search(error, site).errors()[1:MOST_ERRORS]
        raise


class _Search:
    def __init__(self, first: InputError, site: Site) -> None:
        self._whole: Document = first.document
        self._site, self._found, self._failures = site, first.each, Failures()
        self._faulty: set[KeyPath] = set()  # items of lists, keys of registries, and keys of the top level
        self._kept: dict[KeyPath, list[int]] = {}  # for each shortened list, the indices that its items had
        self._rule_out(first.each)

    def errors(self) -> list[InputError]:
        for _ in range(_MOST_TRIES):
            if len(self._found) >= MOST_ERRORS or () in self._faulty:
                break
            try:
                Simulation(parse(self._remains()), self._site)
                break
            except InputError as error:
                for each in error.each:
                    each.path = self._original(each.path)
                said = {(each.place, each.message) for each in self._found if each.column is not None}
                new = [
                    each for each in error.each if (each.place, each.message) not in said
                ]  # Registries share tables.
                self._found += [each for each in new if not self._failures.explain(each)]
                self._rule_out(error.each)
        return self._found

    def _rule_out(self, errors: list[InputError]) -> None:
        for error in errors:
            path = error.path
            start = 3 if path[:1] == ("registries",) else 1
            lists = Seeds.__struct_fields__ if start == 3 else _STEPS
            is_item = len(path) > start and path[start - 1] in lists and isinstance(path[start], int)
            unit = path[: start + is_item]
            self._faulty.add(unit if unit not in (("version",), ("registries",)) else ())
            self._failures.add(unit, self._item(unit) if is_item and start == 3 else None)

    def _item(self, path: KeyPath) -> Any:
        *keys, index = path
        return only_items(part(self._whole, *map(str, keys)), [int(index)]).data[0]

    def _remains(self) -> Document:
        whole = self._pruned(self._whole, ())
        # Faults, steps and expectations may name any registry or registrar.
        if any(path[0] not in (*_STEPS, "description") and len(path) < 4 for path in self._faulty):
            whole = without(whole, *_STEPS)
        if not isinstance(whole.data.get("registries"), dict):
            return whole
        registries = self._pruned(part(whole, "registries"), ("registries",))
        remains = {
            name: self._registry(part(registries, name), name) for name in registries.data if registries.data[name]
        }
        return with_parts(whole, {"registries": with_parts(registries, remains)})

    def _registry(self, settings: Document, name: str) -> Document:
        """Its objects depend on all its other keys and on the clock. Its policy depends only on its profile."""
        faulty = {path[2] for path in self._faulty if len(path) == 3 and path[1] == name}
        if not faulty and ("clock",) not in self._faulty:
            return self._pruned(settings, ("registries", name))
        sound = () if faulty & {"profile", "like", "greeting"} else {"profile", "policy"} - faulty
        return without(settings, *(key for key in settings.data if key not in sound))

    def _pruned(self, mapping: Document, path: KeyPath) -> Document:
        """The mapping without its faulty keys, and its lists without their faulty items."""
        mapping = without(mapping, *(key for key in mapping.data if (*path, key) in self._faulty))
        shortened = {}
        for key in {each[-2] for each in self._faulty if each[:-2] == path and isinstance(each[-1], int)}:
            items = part(mapping, str(key))
            kept = [index for index in range(count_items(items)) if (*path, key, index) not in self._faulty]
            self._kept[(*path, key)], shortened[str(key)] = kept, only_items(items, kept)
        return with_parts(mapping, shortened)

    def _original(self, path: KeyPath) -> KeyPath:
        for length in (1, 3):
            if len(path) > length and isinstance(index := path[length], int) and path[:length] in self._kept:
                return (*path[:length], self._kept[path[:length]][index], *path[length + 1 :])
        return path
