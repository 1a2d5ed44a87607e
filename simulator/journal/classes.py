"""An expectation whose `client` is a glob. It holds for each of those registrars alone."""

import re
from contextlib import suppress
from fnmatch import fnmatchcase
from typing import Any

from msgspec.structs import replace

from simulator.documents.problems import InputError
from simulator.journal.entries import Entry
from simulator.journal.expectations import Check, Expectation, check_for
from simulator.world.world import World

PLACEHOLDER = "{client}"


class ClassCheck(Check):
    """Keeps one check for each registrar that the glob matches, also for one that is added later."""

    def __init__(self, wanted: Expectation, world: World, glob: str) -> None:
        super().__init__(wanted, world)
        self.glob = glob
        self.members: dict[str, Check] = {}
        self._registries = world.chosen(wanted.registry)[: None if wanted.balance is None else 1]
        self._waits_for_others = any(step.client not in (None, glob) for step in wanted.order)
        for client in self.clients():
            self.member(client)
        if not self.members:  # Nobody has joined yet, but a mistake in the other keys should show now.
            check_for(self._narrowed(next(iter(self._registries[0].registrars.ids))), world)

    @property
    def client(self) -> None:
        return None

    def clients(self) -> list[str]:
        ids = dict.fromkeys(client for registry in self._registries for client in registry.registrars.ids)
        return [client for client in ids if fnmatchcase(client, self.glob)]

    def member(self, client: str) -> Check:
        """Raises InputError if the registrar's id makes no valid name where the placeholder stands."""
        if client not in self.members:
            self.members[client] = check_for(self._narrowed(client), self.world)
        return self.members[client]

    def observe(self, entry: Entry) -> None:
        for client in self.clients() if self._waits_for_others else filter(self._has, [entry.client or ""]):
            with suppress(InputError):  # The report tells of it.
                self.member(client).observe(entry)

    def forget(self, client: str) -> None:
        self.members.pop(client, None)

    def _has(self, client: str) -> bool:
        return fnmatchcase(client, self.glob) and any(client in each.registrars.ids for each in self._registries)

    def _narrowed(self, client: str) -> Expectation:
        steps = tuple(replace(step, client=None) if step.client == self.glob else step for step in self.wanted.order)
        return _about(replace(self.wanted, order=steps), client)


def open_check(wanted: Expectation, world: World) -> Check:
    """The glob may also stand in the items of an `order`. An id that only looks like a glob is still that id."""
    ids = {client for registry in world.registries.values() for client in registry.registrars.ids}
    named = {each.client for each in (wanted, *wanted.order) if each.client} - ids - world.promised_clients
    globs = sorted(client for client in named if re.search(r"[*?[]", client))
    if len(globs) > 1 or (globs and wanted.client not in (None, *globs)):
        raise InputError(("order",), "give one glob for the whole expectation, as its client")
    if globs:
        return ClassCheck(wanted, world, globs[0])
    return check_for(_about(wanted, wanted.client) if wanted.client else wanted, world)


def _about(wanted: Expectation, client: str) -> Expectation:
    """The expectation for one registrar, with its id wherever the placeholder stands."""
    steps = (replace(step, client=step.client or client, name=_filled(step.name, client)) for step in wanted.order)
    texts = {key: _filled(getattr(wanted, key), client) for key in ("description", "name", "id", "state")}
    return replace(wanted, client=client, order=tuple(steps), **texts)


def _filled(value: Any, client: str) -> Any:
    if isinstance(value, dict):
        return {key: _filled(each, client) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [_filled(each, client) for each in value]
    return value.replace(PLACEHOLDER, client) if isinstance(value, str) else value
