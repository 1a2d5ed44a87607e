"""One playing of a scenario: its world, and all that watches or disturbs it. A reset starts another."""

import logging
from random import Random
from typing import TYPE_CHECKING

from simulator.clock import Event
from simulator.documents.decoding import plain
from simulator.documents.problems import at
from simulator.epp.command import Command
from simulator.faults.armed import Faults
from simulator.faults.gate import Gate
from simulator.journal.advice import Advisor
from simulator.journal.entries import Entry, Journal
from simulator.journal.expectations import Check, Verdict, check_for
from simulator.scenario import timeline
from simulator.scenario.format import Scenario
from simulator.world.details import Json
from simulator.world.world import World

if TYPE_CHECKING:
    from simulator.scenario.simulation import Simulation

log = logging.getLogger(__name__)


class Play:
    """It begins with no objects: `World.populate` or a snapshot brings them."""

    def __init__(self, scenario: Scenario, simulation: "Simulation") -> None:
        self.simulation, site = simulation, simulation.site
        self.world = World(scenario, site.wall, lambda client: site.client_certificate(client).fingerprint, self._run)
        self.random = Random(scenario.seed)
        self.journal: Journal = Journal(simulation.play.journal if simulation.loads else None)
        self.advisor = Advisor(self.world)
        self.sessions_opened = 0
        self.gates: dict[str, Gate] = {}
        for name, registry in self.world.registries.items():
            with at("registries", name):
                self.gates[name] = Gate(registry, site.wall)
        self.faults = Faults(self.world, self.random, site.has_tls)
        for index, fault in enumerate(scenario.faults):
            with at("faults", index):
                self.faults.arm(fault)
        self.timeline = timeline.Timeline(scenario.timeline, self)
        self.checks: list[Check] = []
        for index, expectation in enumerate(scenario.expect):
            with at("expect", index):
                self.checks.append(check_for(expectation, self.world))

    def record(self, entry: Entry, command: Command | None = None) -> None:
        self.journal.add(entry)
        if command is not None:
            for check in self.checks:
                check.observe(entry)
            self.advisor.observe(entry, command)
        for observe in self.simulation.observers:
            observe(entry)

    def report(self) -> Json:
        verdicts = []
        for check in self.checks:
            verdicts.append(verdict := check.verdict(self.journal))
            verdict.description = check.wanted.description or verdict.description
        for index, error in sorted(self.timeline.state.failures.items()):  # the scenario was not played as written
            verdicts.append(Verdict(f"timeline[{index}] can {self.timeline.steps[index].trigger.do}", False, error))
        passed = all(verdict.passed for verdict in verdicts)
        return {"passed": passed, "expectations": plain(verdicts), "advice": list(self.advisor.report())}

    def _run(self, event: Event) -> None:
        now, wall = self.world.clock.now, self.simulation.site.wall()
        entry = Entry(now, wall, event.registry, objects=(event.id,), event=event.name, kind=event.kind)
        try:
            if event.kind == timeline.KIND:
                entry.reason = self.timeline.run(event)
            else:
                self.world.registries[event.registry].run(event)
        except Exception:  # one broken event must not stop the clock for all the others
            log.exception("internal error in the %s of %s %s", event.name, event.kind, event.id)
        self.record(entry)
