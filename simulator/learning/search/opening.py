"""Where a search starts: at the operator that the user named, or else at what the log's greeting offers."""

from collections.abc import Iterator
from contextlib import suppress

from simulator.documents.problems import InputError
from simulator.learning.evidence import Observation
from simulator.learning.proposals import Proposal
from simulator.learning.search.draft import keys_of
from simulator.learning.search.replays import Keys, Replays
from simulator.replay.outcomes import Outcome
from simulator.replay.playing.frames import Heard
from simulator.replay.playing.offer import offers_shown
from simulator.replay.playing.stage import UNDATED


def opening(replays: Replays) -> list[Proposal]:
    if "like" in replays.given:
        return []
    for offer in offers_shown(replays.survey):
        with suppress(InputError):
            proposals = list(_as_proposals(offer, replays))
            replays.player(keys_of(proposals), ())
            return proposals
    return []


def _as_proposals(offer: Keys, replays: Replays) -> Iterator[Proposal]:
    survey, played = replays.survey, list(enumerate(map(Heard, replays.log)))
    greetings = [(index, heard) for index, heard in played if heard.exchange.response and not heard.code]
    showing = greetings if "server_id" in offer["policy"] else [pair for pair in played if pair[1].succeeded]
    support = [Observation(index, Outcome(heard.exchange, "", "given"), heard, UNDATED) for index, heard in showing]
    if survey.profile != "gtld":
        yield Proposal("profile", survey.profile, support)
    for key, settings in offer.items():
        for name, value in settings.items():
            if name == "checks":
                yield from (Proposal((key, name, check), is_on, support) for check, is_on in value.items())
            elif value != [] or name == "extensions":
                yield Proposal((key, name), value, support)
