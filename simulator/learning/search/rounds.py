"""The search."""

from contextlib import suppress
from pathlib import Path
from typing import Any

from simulator.documents.problems import InputError
from simulator.documents.reading import Document
from simulator.learning.evidence import Evidence, Observation
from simulator.learning.proposals import Proposal, all_learners
from simulator.learning.search.draft import keys_of
from simulator.recordings.exchanges import Exchange
from simulator.replay.player import Player
from simulator.replay.playing.frames import Heard
from simulator.replay.playing.survey import surveyed
from simulator.scenario.composing.scenarios import composed
from simulator.scenario.format import parse


def search(log: list[Exchange], given: dict[str, Any]) -> list[Proposal]:
    heard = list(map(Heard, log))
    survey = surveyed(heard)

    def play(proposals: list[Proposal]) -> Evidence:
        keys = keys_of(proposals)
        data = {"version": 1, "registries": {survey.profile: {"zones": list(survey.zones)} | given | keys}}
        player = Player(parse(composed(Document("the learnt file", data), Path.cwd())), log)
        seen, held = [], [None]

        def subject(each: Heard) -> Any:
            store = player.registry.stores.get(each.kind)
            return store and (store.objects.get(each.subject) or store.objects.get(each.subject.lower()))

        player.before_exchange = lambda exchange: held.__setitem__(0, subject(Heard(exchange)))
        for index, outcome in enumerate(player.play()):
            if not outcome.is_outage:
                now = player.registry.clock.now
                seen.append(Observation(index, outcome, heard[index], now, held[0], subject(heard[index])))
        settings = player.script.scenario.registries[survey.profile]
        return Evidence(seen, keys, settings, player.registry, player.knowledge, survey, lambda value: False)

    def distance(evidence: Evidence) -> tuple[int, ...]:
        counts = [-sum(o.outcome.agrees(level) for o in evidence.compared) for level in ("code", "data", "words")]
        return (*counts, sum(len(each.differences) for each in evidence.compared))

    kept: list[Proposal] = []
    if "like" not in given:
        with suppress(InputError):
            for key, value in Player(None, log).script.document.data["registries"][survey.profile].items():
                kept += [Proposal(key, value, [])] if value else []
    evidence, tried = play(kept), set()
    for each in all_learners() * 2:
        for proposal in list(each.propose(evidence)):
            if (mark := repr((proposal.place, proposal.value))) not in tried:
                tried.add(mark)
                trial = play([*kept, proposal])
                if distance(trial) < distance(evidence) or (
                    proposal.is_stated and distance(trial) == distance(evidence)
                ):
                    kept, evidence = [*kept, proposal], trial
    return kept
