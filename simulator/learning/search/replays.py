"""Plays one log again and again, each time under other settings."""

from collections.abc import Callable, Iterable
from functools import cached_property
from pathlib import Path
from typing import Any

from simulator.documents.reading import Document
from simulator.learning.evidence import Evidence, Observation
from simulator.learning.search.failures import compare_habitual_failures
from simulator.recordings.exchanges import Exchange
from simulator.replay.player import Player
from simulator.replay.playing.frames import Heard
from simulator.replay.playing.survey import surveyed
from simulator.scenario.composing.scenarios import composed
from simulator.scenario.direct import StillSite
from simulator.scenario.format import Script, parse
from simulator.scenario.simulation import Simulation
from simulator.world.settings import RegistrySettings

Keys = dict[str, Any]
_FEWEST_CREATES = 5


class Replays:
    """`given` has the user's `like` and `schemas`."""

    def __init__(self, log: list[Exchange], given: Keys, is_private: Callable[[Any], bool]) -> None:
        self.log, self.given, self._is_private = log, given, is_private
        self._heard = list(map(Heard, log))
        self.survey = surveyed(self._heard)
        self._is_whole = _creates_all_its_domains(self._heard)

    @cached_property
    def inherited(self) -> tuple[Keys, RegistrySettings | None]:
        """What `like` alone sets: as its files spell it, and decoded."""
        if "like" not in self.given:
            return {}, None
        script, name = self._script({"like": self.given["like"]}), self.survey.profile
        return script.document.data["registries"][name], script.scenario.registries[name]

    def _script(self, keys: Keys) -> Script:
        data = {"version": 1, "registries": {self.survey.profile: keys}}
        return parse(composed(Document("the learnt file", data), Path.cwd()))

    def player(self, keys: Keys, log: Iterable[Exchange]) -> Player:
        """Raises InputError if the keys do not load."""
        has_zones = self.survey.profile != "gtld" or self.inherited[0].get("zones")
        zones = {} if has_zones else {"zones": list(self.survey.zones)}  # Otherwise it would get our usual ones too.
        script = self._script(zones | self.given | keys)
        if "zones" in keys and not set(keys["zones"]).issuperset(self.survey.zones):
            Simulation(script, StillSite(0))  # A player adds the log's other zones, and a server will not.
        return Player(script, log)

    def play(self, keys: Keys) -> Evidence:
        player, observations = self.player(keys, self.log), list[Observation]()
        registry, coming, before = player.registry, iter(self._heard), None

        def look(exchange: Exchange) -> None:
            nonlocal before
            before = player.object_of(next(coming))

        player.before_exchange, player.knowledge.is_whole = look, self._is_whole
        for index, (outcome, heard) in enumerate(zip(player.play(), self._heard, strict=True)):
            after = player.object_of(heard)
            observations.append(Observation(index, outcome, heard, registry.clock.now, before, after))
        compare_habitual_failures(observations)
        settings = player.script.scenario.registries[self.survey.profile]
        return Evidence(
            [seen for seen in observations if not seen.outcome.is_outage],
            keys,
            settings,
            registry,
            player.knowledge,
            self.survey,
            self._is_private,
            [seen for seen in observations if seen.outcome.is_outage],
            self.inherited[1],
        )


def _creates_all_its_domains(log: list[Heard]) -> bool:
    """Then a reply about an unknown name shows how the registry treats an absent one, and not that it exists."""
    created: set[str] = set()
    for heard in (each for each in log if each.kind == "domain" and each.succeeded and each.verb != "check"):
        if heard.verb == "create":
            created.add(heard.subject.lower())
        elif heard.subject.lower() not in created:
            return False
    return len(created) >= _FEWEST_CREATES
