"""One clock and its registries: all that a scenario builds, and that a reset builds again."""

import logging
from collections.abc import Callable
from datetime import UTC, datetime

from simulator.clock import Clock, Event
from simulator.registry.names import dns_name
from simulator.registry.profiles import PROFILES
from simulator.registry.registrars import Registrar
from simulator.registry.registry import Registry
from simulator.scenario.decoding import decode
from simulator.scenario.format import RegistrarSeed, RegistrySettings, Scenario
from simulator.scenario.problems import InputError, at, unknown
from simulator.scenario.seeding import Seeder

log = logging.getLogger(__name__)

DEFAULT_PASSWORDS = {"ClientX": "foo-BAR2", "ClientY": "bar-FOO2", "ClientZ": "baz-FOO2"}


class World:
    """`issue` gives the fingerprint of the client certificate that the test CA issues to a registrar."""

    def __init__(self, scenario: Scenario, wall: Callable[[], float], issue: Callable[[str], str]) -> None:
        self._issue = issue
        start, rate = scenario.clock.start, scenario.clock.rate
        today = datetime.fromtimestamp(wall(), UTC)
        with at("clock", "start"):
            first = today if start is None else start.resolve(today)
        self.clock = Clock(first, float(start is None) if rate is None else rate, wall, self._run)
        self.registries: dict[str, Registry] = {}
        for name, settings in scenario.registries.items():
            with at("registries", name):
                self.registries[name] = registry = self._registry(name, settings)
                Seeder(registry).add(settings)

    def registry(self, name: str | None) -> Registry:
        """The first, unless another is named."""
        if name is None:
            return next(iter(self.registries.values()))
        if name not in self.registries:
            raise InputError(("registry",), unknown("registry", name, self.registries))
        return self.registries[name]

    def _registry(self, name: str, settings: RegistrySettings) -> Registry:
        profile_name = settings.profile or (name if name in PROFILES else Registry.profile)
        if profile_name not in PROFILES:
            raise InputError(("profile",), unknown("profile", profile_name, PROFILES))
        profile = PROFILES[profile_name]
        policy = decode(settings.policy, profile.policy_type, ("policy",))
        zones = []
        for index, zone in enumerate(settings.zones):
            with at("zones", index):
                zones.append(dns_name(zone.strip("."), fewest_labels=1))
        registry = profile(name, policy, zones or profile.default_zones, self._registrars(settings), self.clock)
        for command in policy.review:
            if command not in registry.reviewable_commands():
                raise InputError(("policy", "review"), unknown("command", command, registry.reviewable_commands()))
        return registry

    def _registrars(self, settings: RegistrySettings) -> list[Registrar]:
        accounts: dict[str, Registrar] = {}
        for index, seed in enumerate(settings.registrars or [RegistrarSeed(id=each) for each in DEFAULT_PASSWORDS]):
            with at("registrars", index):
                if seed.id in accounts:
                    raise ValueError(f"{seed.id} is listed twice")
                password = seed.password or DEFAULT_PASSWORDS.get(seed.id, DEFAULT_PASSWORDS["ClientX"])
                fingerprint = self._issue(seed.id) if seed.certificate == "issued" else seed.certificate
                accounts[seed.id] = Registrar(seed.id, password, fingerprint and fingerprint.replace(":", "").lower())
        return list(accounts.values())

    def _run(self, event: Event) -> None:
        try:
            self.registries[event.registry].run(event)
        except Exception:  # one broken event must not stop the clock for all the others
            log.exception("internal error in the %s of %s %s", event.name, event.kind, event.id)
