"""The faults in force, and which of them strikes a command."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from random import Random

from simulator.documents.decoding import plain
from simulator.documents.problems import InputError, at
from simulator.epp.menu import menu_of
from simulator.epp.xpath.expressions import EvaluationError, Language
from simulator.epp.xpath.scope import Scope
from simulator.faults.base import Fault, Turn, XPaths
from simulator.faults.connection import BadCertificate
from simulator.journal.entries import LOOK_UPS, Entry
from simulator.journal.matching import CONNECT, Matcher, Turnstile
from simulator.registry import refusals
from simulator.world.details import Json
from simulator.world.world import World

MOST_FAULTS = 1000


@dataclass
class Armed:
    id: int
    fault: Fault
    matches: Matcher
    xpaths: dict[str, XPaths]  # for each registry that has their prefixes
    turnstile: Turnstile = field(default_factory=Turnstile)
    memory: set[str] = field(default_factory=set)

    def suits(self, turn: Turn, entry: Entry) -> bool:
        if self.fault.precedes_tls or not self.fault.suits(turn):
            return False
        try:
            return all(each(Scope(turn.session, turn.command, turn.random)) for each in turn.xpaths.of_command)
        except EvaluationError as error:
            entry.notes += (f"fault {self.id} was passed over: {error}",)
            return False

    def shown(self) -> Json:
        return {"id": self.id, **plain(self.fault), "seen": self.turnstile.seen, "hits": self.turnstile.hits}


class Faults:
    def __init__(self, world: World, random: Random, has_tls: bool) -> None:
        self.armed: list[Armed] = []
        self._world = world
        self._random = random
        self._has_tls = has_tls

    def arm(self, fault: Fault) -> Armed:
        if len(self.armed) >= MOST_FAULTS:
            raise InputError((), f"at most {MOST_FAULTS} faults can be armed: use clear_faults")
        fault_id = self.armed[-1].id + 1 if self.armed else 1
        self.armed.append(Armed(fault_id, fault, self.matcher(fault), self.xpaths(fault)))
        return self.armed[-1]

    def disarm(self, fault_id: int) -> Armed:
        for index, armed in enumerate(self.armed):
            if armed.id == fault_id:
                return self.armed.pop(index)
        raise refusals.ObjectNotFound("id", value=f"fault {fault_id}")

    def matcher(self, fault: Fault) -> Matcher:
        if isinstance(fault, BadCertificate) and not self._has_tls:
            raise InputError(("effect",), "bad_certificate needs TLS, and this simulator runs without")
        with at("when"):
            matches = Matcher(fault.when, self._world, fault.only_command or "*", look_ups=True)
            if fault.only_command and matches.commands != {fault.only_command}:
                raise InputError(("command",), f"the effect {fault.effect} goes with the command {fault.only_command}")
            if matches.commands <= set(fault.never_on):
                raise InputError(("command",), f"the effect {fault.effect} can do nothing with a greeting")
            if fault.when.condition is not None and matches.commands == {CONNECT}:
                raise InputError(("if",), "a connection has no command yet")
            if fault.when.condition is not None and matches.commands <= set(LOOK_UPS):
                raise InputError(("if",), "a look-up has no XML: choose it by name")
        if matches.commands & set(LOOK_UPS):
            fault.mishap()
        if matches.commands - set(LOOK_UPS):
            fault.require_fit_for_epp()
        return matches

    def xpaths(self, fault: Fault) -> dict[str, XPaths]:
        """A prefix may be one registry's own. The fault then leaves the others alone."""
        compiled, errors = {}, []
        for registry in self._world.chosen(fault.when.registry):
            own = menu_of(registry).own
            try:
                compiled[registry.name] = fault.xpaths(Language(own.prefixes, renaming=own.renaming))
            except InputError as error:
                errors.append(error)
        if not compiled:
            raise errors[0]
        return compiled

    def striking(self, entry: Entry, suits: Callable[[Armed], bool]) -> Armed | None:
        """Find the first fault that strikes this command. The faults after it do not count the command as seen."""
        for armed in self.armed:
            fault = armed.fault
            if not (armed.matches(entry) and suits(armed) and armed.turnstile.is_open(fault.skip, fault.times)):
                continue
            if fault.probability == 1 or self._random.random() < fault.probability:
                armed.turnstile.hits += 1
                return armed
        return None

    def __iter__(self) -> Iterator[Armed]:
        return iter(self.armed)
