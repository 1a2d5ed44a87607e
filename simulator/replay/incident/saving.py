"""The incident's scenario."""

import shlex
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from simulator.documents.problems import InputError
from simulator.documents.reading import Document, read_text
from simulator.documents.writing import Commented, as_yaml, save_whole, without_comments
from simulator.replay.incident.evidence import MOST_EXCHANGES, Beat, Evidence, Until
from simulator.replay.incident.messages import Letter, letter_in, replies_with
from simulator.replay.incident.objects import LISTS, list_of
from simulator.replay.incident.rehearsal import Rehearsal, differing_lines
from simulator.replay.incident.settings import own_keys
from simulator.replay.report.tally import Report
from simulator.scenario.composing.scenarios import composed
from simulator.scenario.format import parse
from simulator.scenario.simulation import Simulation
from simulator.world.details import Json, iso

_MOST_REPAIRS = 100
_MOST_ROUNDS = 5
_MOST_LINES_NAMED = 10
_ANY_SECRET = Commented(
    {"wrong_password": False, "wrong_auth_info": False},
    "This file has no password, so your client logs in with its own id and any password, and any authInfo counts.\n"
    "Where the registry refused one in the log, a fault below does so again.",
)
_CLOCK = "The clock stands still, and the timeline moves it on as your client gets to where the log had a pause."
_TIMELINE = (
    "What others did, and the pauses. If your client now sends other commands, move the clock yourself:\n"
    "eppsim do advance_clock by=1h"
)
_SILENT = "eppsim would send more messages of these kinds than the log has, so the timeline posts those of the log."
_IMPERSONAL = (
    "Secrets and people's data are left out. Names, ids and the words of messages stay, since your client needs them."
)


@dataclass(frozen=True)
class Incident:
    """A scenario that starts at one moment of a log."""

    path: Path
    report: Report  # on the whole log
    moment: datetime
    objects: int
    faults: int
    steps: int
    exchanges: int  # those after the moment, which the scenario was tried with
    differing_lines: list[int]  # where it then gave another code than the log
    left_out: list[str]  # what it could not hold, and why

    @property
    def summary(self) -> str:
        same, lines = self.exchanges - len(self.differing_lines), self.differing_lines
        words = f"Of the {self.exchanges:,} exchanges that followed, {same:,} get the same code again."
        named = ", ".join(map(str, lines[:_MOST_LINES_NAMED])) + " ..." * (len(lines) > _MOST_LINES_NAMED)
        return f"{words} The others are at line {named}." if lines else words

    @property
    def lines(self) -> list[str]:
        """For the terminal."""
        counts = f"objects: {self.objects:,}, faults: {self.faults:,}, timeline steps: {self.steps:,}"
        saved = f"Saved {self.path}, which starts at {iso(self.moment)} ({counts})."
        omitted = [f"The file's first lines say what was left out of it ({len(self.left_out):,})."] * bool(
            self.left_out
        )
        return [
            saved,
            self.summary,
            *omitted,
            f"To run your client against it: eppsim serve {shlex.quote(str(self.path))}",
        ]


def read_until(given: Until | str) -> Until:
    """A line's number, or a time, which is in UTC unless it names a zone."""
    try:
        if isinstance(given, str):
            given = int(given) if given.isdecimal() else datetime.fromisoformat(given)
        if isinstance(given, int):
            return given
        return given.astimezone(UTC) if given.tzinfo else given.replace(tzinfo=UTC)
    except (ValueError, OverflowError):
        raise InputError(
            ("until",), f"must be a line's number or a time such as 2026-01-05T02:00:00Z, not {given}"
        ) from None


def save(evidence: Evidence, report: Report, path: Path, like: str | None, overwrite: bool) -> Incident:
    """Call this once `evidence.watch()` has run to its end."""
    draft = _Draft(evidence, path.parent, like)
    draft.make_loadable()
    second = _rehearsed(draft, evidence.beats)
    data = draft.data()
    steps = [*data.pop("timeline", ()), *second.steps]
    data |= {"faults": second.faults} if second.faults else {}
    data |= {"timeline": Commented(steps, _TIMELINE)} if steps else {}
    body = as_yaml(data)
    differing = differing_lines(draft.loaded(read_text(body, str(path))), evidence.beats)
    if evidence.left_out:
        draft.left_out.append(f"the last {evidence.left_out:,} exchanges: a scenario covers {MOST_EXCHANGES:,}")
    counts = (sum(map(len, draft.lists.values())), len(second.faults), len(steps), len(evidence.beats))
    incident = Incident(path, report, draft.moment, *counts, differing, draft.left_out)
    privacy = "It holds authInfos and people's data: keep it private." if evidence.private else _IMPERSONAL
    head = [f"To run your client against it: eppsim serve {path.name}", incident.summary, privacy]
    head += [f"Left out: {each}" for each in draft.left_out]
    text = as_yaml(Commented({"version": 1}, "\n".join(head))) + body.partition("\n")[2]
    save_whole(text, path, overwrite, 0o600 if evidence.private else 0o666)
    return incident


def _rehearsed(draft: "_Draft", beats: list[Beat]) -> Rehearsal:
    """The first run of a round finds the messages and the refusals that the scenario does not come to by itself.

    If eppsim has sent a message that the real registry did not, the next round takes all of that kind from the log.
    If it has refused what the real registry took, the next round lacks that check.
    """
    for number in range(1, _MOST_ROUNDS + 1):
        draft.forget_letters()
        first = Rehearsal(draft.simulation(), set(), []).play(beats)
        letters = draft.with_letters(first.lacking_letters)
        second = Rehearsal(draft.simulation(), first.refusals, letters).play(beats)
        is_settled = second.surplus <= draft.silent and second.too_strict.keys() <= draft.checks_off.keys()
        if is_settled or number == _MOST_ROUNDS:
            break
        draft.silent |= second.surplus
        draft.checks_off = second.too_strict | draft.checks_off
    return second


class _Draft:
    """The scenario as it stands at the moment, without what followed."""

    def __init__(self, evidence: Evidence, folder: Path, like: str | None) -> None:
        assert evidence.moment is not None
        self._evidence, self._folder, self.moment = evidence, folder, evidence.moment
        self._registry = registry = evidence.registry
        settings = evidence.player.script.scenario.registries[registry.name]
        self._keys = own_keys(registry.name, settings, registry.clock.start, like, folder)
        self.lists: dict[str, list[Commented]] = {name: [] for name, _ in LISTS.values()}
        for (kind, key), seed in evidence.objects.items():
            line = evidence.later.get((kind, key))
            seed = seed | {"quiet": True} if "transfer_to" in seed else seed  # The queue is listed as it was.
            self.lists.setdefault(list_of(kind), []).append(
                Commented(seed, f"First seen at line {line}." if line else "")
            )
        self.forget_letters()
        self.silent: set[str] = set()
        self.checks_off: dict[str, int] = {}
        self._transfers = dict(evidence.transfers)
        self.left_out: list[str] = []

    def data(self) -> Json:
        evidence, policy = self._evidence, self._keys.get("policy", {})
        if self.silent:
            style = policy.get("poll_style", {})
            silent = sorted({*self._registry.policy.poll_style.silent, *self.silent})
            policy = policy | {"poll_style": style | {"silent": Commented(silent, _SILENT)}}
        off = {name: Commented(False, f"The registry took line {line}.") for name, line in self.checks_off.items()}
        checks = _ANY_SECRET._replace(value=policy.get("checks", {}) | _ANY_SECRET.value | off)
        registry = self._keys | {"zones": list(self._registry.zones.names), "policy": policy | {"checks": checks}}
        state = {"registrars": list(self._accounts()), "reserved": sorted(self._registry.reserved), **self.lists}
        registry |= {key: value for key, value in (state | {"messages": self._messages}).items() if value}
        place = f"{Path(evidence.first.source).name}, line {evidence.first.line}" if evidence.first else "the log's end"
        scenario = evidence.player.script.scenario
        return {
            "version": 1,
            "description": f"The registry at {iso(self.moment)} ({place}), and what followed.",
            **({"seed": scenario.seed} if scenario.seed else {}),
            "clock": Commented({"start": iso(self.moment), "rate": 0}, _CLOCK),
            "registries": {self._registry.name: registry},
            **({"nameservers": scenario.nameservers} if scenario.nameservers else {}),
            **({"timeline": steps} if (steps := list(self._pending_transfers())) else {}),
        }

    def _accounts(self) -> Iterator[Json]:
        for account in self._registry.registrars:
            keys: Json = {"id": account.id, "login": account.login}
            if (balance := self._evidence.balances.get(account.id)) is not None:
                keys |= {"balance": balance, "credit_limit": account.credit_limit or None}
                keys |= {"low_balance": account.low_balance}
            yield {key: str(value) for key, value in keys.items() if value is not None}

    def _pending_transfers(self) -> Iterator[Json]:
        """Only a domain can be listed as being in a transfer."""
        for (kind, key), transfer in self._transfers.items():
            yield {"after": "0s", "do": "request_transfer", "kind": kind, "id": key, "client": transfer.gaining}

    def loaded(self, document: Document) -> Simulation:
        simulation = Simulation(parse(composed(document, self._folder)), self._evidence.player.simulation.site)
        simulation.world.clock.catch_up()
        return simulation

    def simulation(self) -> Simulation:
        return self.loaded(Document("incident", without_comments(self.data())))

    def make_loadable(self) -> None:
        """The real registry may have held what ours refuses. Leave out that key, or else that object."""
        for _ in range(_MOST_REPAIRS):
            try:
                self.simulation()
            except InputError as error:
                self._leave_out(error)
            else:
                return

    def _leave_out(self, errors: InputError) -> None:
        if any(len(each.path) < 4 or each.path[2] not in self.lists for each in errors.each):
            raise errors
        places = {(str(each.path[2]), int(each.path[3])): each for each in errors.each}
        for (name, index), error in sorted(places.items(), reverse=True):
            seed: dict[Any, Any] = self.lists[name][index].value
            label, key = next(iter(seed.values())), error.path[4] if len(error.path) > 4 else None
            if key in list(seed)[1:]:
                self.lists[name][index] = self.lists[name][index]._replace(value={k: seed[k] for k in seed if k != key})
                self.left_out.append(f"{key} of {label}" + ("" if key == "auth_info" else f": {error.message}"))
            else:
                del self.lists[name][index]
                self.left_out.append(f"{label}: {error.message}")

    def forget_letters(self) -> None:
        self._messages = [each.seed for each in self._evidence.unacked.values()]

    def with_letters(self, lacking: list[Letter]) -> list[Letter]:
        """List the messages that waited at the moment, and give those that came later."""
        beats, waiting = self._evidence.beats, [each for each in lacking if each.queued <= self.moment]
        # A message of ours was not in the real queue if the client went on to empty that without getting it.
        emptied = {beat.client for beat in beats if beat.command == "poll" and beat.code == 1300}
        read = {(beat.client, beat.letter.topic) for beat in beats if beat.letter}
        read |= {(each.client, each.topic) for each in self._evidence.unacked.values()}
        own = [each for each in self._evidence.messages if each.client not in emptied]
        simulation = self.simulation()
        with suppress(InputError):
            for client, reply in replies_with(simulation.play, simulation.world.registries[self._registry.name], own):
                letter = letter_in(reply, client, self.moment, self._evidence.private)
                if letter and (client, letter.topic) not in read:
                    waiting.append(letter)
        self._messages += [each.seed for each in sorted(waiting, key=lambda each: each.queued)]
        return [each for each in lacking if each.queued > self.moment]
