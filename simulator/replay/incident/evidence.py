"""Watches a replay: how the world stood at one moment, and what each later exchange found."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import UTC, datetime
from decimal import Decimal
from typing import Any

from simulator.documents.problems import InputError
from simulator.recordings.exchanges import Exchange
from simulator.registry.messages import Message
from simulator.registry.objects.base import Reference, Transfer
from simulator.replay.incident.messages import Letter, letter_in, words_in
from simulator.replay.incident.objects import as_of, concerned, keys_for, seed_of, texts_in
from simulator.replay.outcomes import Outcome
from simulator.replay.player import Player
from simulator.world.details import Json, iso

MOST_EXCHANGES = 5_000  # after the moment
Until = int | datetime
_CHANGES = ("create", "update", "delete", "renew", "transfer")
_BIRTH = ("roid", "creator", "created")


@dataclass
class Found:
    """What the registry held when a command reached it."""

    objects: dict[Reference, Json]
    transfers: dict[Reference, Transfer | None]
    balance: Decimal | None


@dataclass
class Beat:
    """One exchange after the moment."""

    line: int
    time: datetime
    session: object
    client: str
    command: str
    frame: bytes | None
    code: int | None  # None if no reply came
    words: str
    is_outage: bool
    ran: bool  # whether the command took effect, as far as the replay can tell
    texts: list[str]
    found: Found
    letter: Letter | None  # a message that is delivered for the first time


@dataclass
class Evidence:
    player: Player
    until: Until
    private: bool
    moment: datetime | None = None
    first: Exchange | None = None  # the first exchange after the moment
    objects: dict[Reference, Json] = field(default_factory=dict)
    transfers: dict[Reference, Transfer] = field(default_factory=dict)  # pending, of other kinds than domains
    later: dict[Reference, int] = field(default_factory=dict)  # by line: first seen after the moment, but older
    balances: dict[str, Decimal | None] = field(default_factory=dict)
    messages: list[Message[Any]] = field(default_factory=list)
    unacked: dict[str, Letter] = field(default_factory=dict)  # by client: read before the moment, and still waiting
    beats: list[Beat] = field(default_factory=list)
    left_out: int = 0  # exchanges past MOST_EXCHANGES

    def __post_init__(self) -> None:
        self.registry = self.player.registry
        self._clients: dict[object, str] = {}
        self._named: set[Reference] = set()
        self._letters: set[tuple[str, str]] = set()
        self._sent: tuple[bytes, Found] | None = None
        self._last_transaction, self._last_line, self._time = 0, 0, self.registry.clock.now
        self._exchange: Exchange | None = None

    def watch(self) -> Iterator[Outcome]:
        """Play the whole log, and yield its outcomes."""
        self.player.before_exchange, self.player.before_sending = self._before_exchange, self._before_sending
        for outcome in self.player.play():
            if self.first is not None and len(self.beats) < MOST_EXCHANGES:
                self._note(outcome)
            elif self.first is not None:
                self.left_out += 1
            elif outcome.command == "poll":
                self._note_early_poll(outcome.exchange)
            yield outcome
        self._settle_lost_replies()
        if self.moment is None and isinstance(self.until, int):
            raise InputError(
                ("until",), f"no exchange starts at line {self.until} or later: the last is at {self._last_line}"
            )
        if self.moment is None and isinstance(self.until, datetime):
            self._hold(self.until)

    def _settle_lost_replies(self) -> None:
        """The replay takes a command without a reply to have run, until a later exchange shows that it has not."""
        lost = [beat for beat in self.beats if beat.code is None]
        for event in self.player.knowledge.outside:
            if event.name == "lost_reply" and event.subject:
                named = [beat for beat in lost if event.subject[1].lower() in map(str.lower, beat.texts)]
                if earlier := [beat for beat in named if beat.time <= event.time and beat.line < event.line]:
                    earlier[-1].ran = False

    def _before_exchange(self, exchange: Exchange) -> None:
        self._exchange, self._sent, self._last_line = exchange, None, max(self._last_line, exchange.line)
        self._time = time = max(exchange.time or self._time, self.registry.clock.now)
        if exchange.sent is not None and (name := exchange.sent.findtext("*/{*}login/{*}clID")):
            self._clients[exchange.session] = name.strip()
        if self.first is None and (exchange.line >= self.until if isinstance(self.until, int) else time >= self.until):
            self.first = exchange
            self._hold(time if isinstance(self.until, int) else self.until)

    def _hold(self, moment: datetime) -> None:
        registry = self.registry
        moment = moment.astimezone(UTC)
        self.moment = moment = max(
            moment.replace(microsecond=moment.microsecond // 100_000 * 100_000), registry.clock.now
        )
        self.player.move_to(moment)
        for kind, store in registry.stores.items():
            for key, obj in store.objects.items() if kind != "application" else ():
                self.objects[kind, key] = seed_of(registry, kind, obj, self.private)
                if obj.in_transfer and kind != "domain":
                    self.transfers[kind, key] = obj.transfer
        self.balances = {account.id: account.balance for account in registry.registrars}
        self.messages = registry.mailbox.saved()
        self._last_transaction = max((each.id for each in registry.till.statements), default=0)

    def _before_sending(self, frame: bytes) -> None:
        if self.first is not None and self._exchange and len(self.beats) < MOST_EXCHANGES:
            self._sent = frame, self._found(self._exchange)

    def _client(self, exchange: Exchange) -> str:
        registrars = self.registry.registrars
        names = (registrars.id_for(each) for each in (exchange.client, self._clients.get(exchange.session)) if each)
        return next((each for each in names if each in registrars.ids), next(iter(registrars.ids)))

    def _found(self, exchange: Exchange) -> Found:
        registry = self.registry
        objects = {each: registry.stores[each[0]].objects[each[1]] for each in concerned(registry, texts_in(exchange))}
        return Found(
            {each: seed_of(registry, each[0], obj, self.private) for each, obj in objects.items()},
            {each: obj.transfer for each, obj in objects.items()},
            registry.registrars.get(self._client(exchange)).balance,
        )

    def _note(self, outcome: Outcome) -> None:
        exchange, client, after = outcome.exchange, self._client(outcome.exchange), self._found(outcome.exchange)
        result = None if exchange.received is None else exchange.received.find("{*}response/{*}result")
        stated = "" if result is None else result.get("code", "").strip()
        code = int(stated) if stated.isdecimal() else None if exchange.received is None else 1000
        frame, before = self._sent or (exchange.request.encode() if exchange.request else None, after)
        is_query = exchange.sent is not None and exchange.sent.find("*/{*}transfer[@op='query']") is not None
        changes = outcome.command.rpartition(":")[2] in _CHANGES and not is_query and (code or 0) < 2000
        # A reply that changes nothing shows how things stood before it, and the replay has followed it by now.
        found = before if changes else after
        texts = texts_in(exchange)
        self._backdate(found, exchange.line, client)
        self._named.update(each for text in texts for each in keys_for(self.registry, text))
        self._named.update(after.objects)
        self.beats.append(
            Beat(
                line=exchange.line,
                time=max(self._time, self.registry.clock.now),
                session=exchange.session,
                client=client,
                command=outcome.command,
                frame=frame,
                code=code,
                words=words_in(exchange, self.private) if (code or 0) >= 2000 else "",
                is_outage=outcome.is_outage,
                ran=not changes or before.objects != after.objects,
                texts=texts,
                found=found,
                letter=self._new_letter(exchange, client),
            )
        )

    def _backdate(self, found: Found, line: int, client: str) -> None:
        """What is older than the moment belongs to it, unless an exchange in between showed otherwise."""
        assert self.moment is not None
        for reference, seed in found.objects.items():
            if reference in self._named or seed.get("created", "") > str(iso(self.moment)):
                continue
            if (known := self.objects.get(reference)) is None:
                self.objects[reference], self.later[reference] = as_of(seed, self.moment), line
            elif "since" not in known:
                known |= {key: seed[key] for key in _BIRTH if key in seed}
        if self.balances.get(client) is None and (balance := self.registry.registrars.get(client).balance) is not None:
            moved = (each for each in self.registry.till.statements if each.id > self._last_transaction)
            spent = sum(each.amount for each in moved if each.client == client and each.type != "deposit")
            self.balances[client] = balance - spent

    def _note_early_poll(self, exchange: Exchange) -> None:
        client = self._client(exchange)
        if letter := letter_in(exchange.received, client, self._time, self.private):
            self.unacked[client] = letter
        elif exchange.received is not None and exchange.received.find("*/{*}result[@code='2400']") is None:
            self.unacked.pop(client, None)

    def _new_letter(self, exchange: Exchange, client: str) -> Letter | None:
        queue = None if exchange.received is None else exchange.received.find("*/{*}msgQ")
        if queue is None or (key := (client, queue.get("id", ""))) in self._letters:
            return None
        if letter := letter_in(exchange.received, client, self._time, self.private):
            self._letters.add(key)
        return letter
