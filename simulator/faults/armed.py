"""The faults in force, and which of them strikes a command."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from random import Random

from simulator.documents.decoding import plain
from simulator.documents.problems import InputError, at
from simulator.faults.base import Fault
from simulator.faults.connection import BadCertificate
from simulator.journal.entries import Entry
from simulator.journal.matching import Matcher, Turnstile
from simulator.registry import refusals
from simulator.world.details import Json
from simulator.world.world import World

MOST_FAULTS = 1000


@dataclass
class Armed:
    id: int
    fault: Fault
    matches: Matcher
    turnstile: Turnstile = field(default_factory=Turnstile)
    memory: set[str] = field(default_factory=set)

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
        self.armed.append(Armed(self.armed[-1].id + 1 if self.armed else 1, fault, self.matcher(fault)))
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
            matches = Matcher(fault.when, self._world, fault.only_command or "*")
            if fault.only_command and matches.commands != {fault.only_command}:
                raise InputError(("command",), f"the effect {fault.effect} goes with the command {fault.only_command}")
            if matches.commands <= set(fault.never_on):
                raise InputError(("command",), f"the effect {fault.effect} can do nothing with a greeting")
        return matches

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
