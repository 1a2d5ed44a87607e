"""One playing of a scenario: its world, and all that watches or disturbs it. A reset starts another."""

import logging
from collections.abc import Callable
from functools import partial
from random import Random
from typing import Any, Protocol

from simulator.clock import Event
from simulator.documents.decoding import plain
from simulator.documents.problems import Errors
from simulator.epp.command import Command
from simulator.epp.session import Reply, Session
from simulator.faults.armed import Faults
from simulator.faults.gate import Gate
from simulator.journal.advice import Advisor
from simulator.journal.classes import open_check
from simulator.journal.entries import Entry, Journal
from simulator.journal.expectations import Check, Verdict
from simulator.journal.verdicts import verdicts
from simulator.registry.domains.pending import PendingDomain
from simulator.scenario import timeline
from simulator.scenario.format import Scenario
from simulator.scenario.site import Site
from simulator.world.details import Json
from simulator.world.world import World

log = logging.getLogger(__name__)
RULE_ACTION = "rule action"  # the kind of its event


class OpenChannel(Protocol):
    """What a play needs of a `Channel` in order to disconnect it."""

    session: Session

    def hang_up(self) -> None: ...


class Rules(Protocol):
    """What a play and its channels need of a `Rulebook`."""

    def answer(self, session: Session, command: Command, entry: Entry) -> Reply: ...

    def run(self, event: Event, entry: Entry) -> None: ...


class Play:
    """A play begins with no objects. `World.populate` or a snapshot adds them."""

    def __init__(
        self,
        scenario: Scenario,
        site: Site,
        journal: Journal,
        observers: list[Callable[[Entry], None]],
        plan: Callable[["Play", str, dict[str, Any]], timeline.PlannedAction],
    ) -> None:
        """Each of the `observers` is shown every new entry. `plan` reads the action of a step in the timeline."""
        self.site, self.journal, self.observers = site, journal, observers
        self.world = World(scenario, site.wall, lambda client: site.client_certificate(client).fingerprint, self._run)
        self.random = Random(scenario.seed)
        self.advisor = Advisor(self.world)
        self.sessions_opened = 0
        self.channels: dict[int, OpenChannel] = {}  # by session number
        self.rulebooks: dict[str, Rules] = {}  # of the registries that have rules. `open_rulebooks` fills it.
        self.gates: dict[str, Gate] = {}
        for name, registry in self.world.registries.items():
            registry.mark_trust.test_ca = lambda: site.mark_validator().ca
            self.gates[name] = Gate(registry, site.wall)
        self.faults = Faults(self.world, self.random, site.has_tls)
        errors = Errors()
        for index, fault in enumerate(scenario.faults):
            with errors.at("faults", index):
                self.faults.arm(fault)
        with errors.at():
            self.timeline = timeline.Timeline(scenario.timeline, self.world, partial(plan, self))
        self.checks: list[Check] = []
        for index, expectation in enumerate(scenario.expect):
            with errors.at("expect", index):
                self.checks.append(open_check(expectation, self.world))
        errors.raise_any()

    def record(self, entry: Entry, checked: bool = False) -> None:
        """Add an entry to the journal. The expectations see it only if it is `checked`."""
        self.journal.add(entry)
        if checked:
            for check in self.checks:
                check.observe(entry)
        for observe in self.observers:
            observe(entry)

    def disconnect(self, registry: str | None = None, client: str | None = None) -> int:
        """Hang up on every session, or on those of one registry or registrar. Returns how many there were."""
        chosen = [
            channel
            for channel in self.channels.values()
            if registry in (None, channel.session.registry.name) and client in (None, channel.session.client)
        ]
        for channel in chosen:
            channel.hang_up()
        return len(chosen)

    def report(self, client: str | None = None) -> Json:
        """With `client`, only what is about that registrar alone. `left_out` counts the other expectations."""
        self.world.require_client(client, self.world.chosen(None))
        found = list(verdicts(self.checks, self.journal, client))
        # A step that failed also fails the report, because the scenario was not played as written.
        for index, error in sorted(self.timeline.state.failures.items()) if client is None else ():
            found.append(plain(Verdict(f"timeline[{index}] can {self.timeline.steps[index].trigger.do}", False, error)))
        advice = [each for each in self.advisor.report() if client in (None, each["client"])]
        report = {"passed": all(each["passed"] for each in found), "expectations": found, "advice": advice}
        return report if client is None else report | {"client": client, "left_out": len(self.checks) - len(found)}

    def _run(self, event: Event) -> None:
        now, wall = self.world.clock.now, self.site.wall()
        entry = Entry(now, wall, event.registry, objects=(event.id,), event=event.name, kind=event.kind)
        try:
            if event.kind == timeline.KIND:
                entry.reason = self.timeline.run(event)
            elif event.kind == RULE_ACTION:
                self.rulebooks[event.registry].run(event, entry)
            else:
                registry = self.world.registries[event.registry]
                store = registry.stores.get(event.kind)
                if store is not None and isinstance(asked := store.objects.get(event.id), PendingDomain):
                    entry.related = (("domain", asked.domain.id),)
                registry.run(event)
        except Exception:  # One broken event must not stop the clock for all the others.
            log.exception("internal error in the %s of %s %s", event.name, event.kind, event.id)
        self.record(entry)
