"""What a scenario expects of the client.

Commands are counted as they arrive, so the counts stay right when the journal drops old entries.
"""

import heapq
from collections.abc import Iterable
from decimal import Decimal
from typing import Any

from msgspec import Struct, field

from simulator.documents.problems import InputError, at
from simulator.journal.entries import LOOK_UPS, Entry
from simulator.journal.expected_state import ExpectedState
from simulator.journal.matching import CONNECT, Answered, Count, Matcher, described
from simulator.registry.billing.money import ZERO
from simulator.registry.objects.repository import Repository
from simulator.world.seeding.references import registrar
from simulator.world.world import World

_NEAREST = 5
_KEYS_BY_SORT = {  # each sort of expectation is known by its first key; what has none of these counts commands
    "order": {"order", "same_object", "client"},
    "id": {"id", "registry", "kind", "state", "exists", "client"},
    "empty_queue": {"empty_queue", "registry", "client"},
    "balance": {"balance", "registry", "client"},
}
_KEYS_OF_A_COUNT = {*Answered.__struct_fields__, "count", "at_least", "at_most"}


class Expectation(Answered, frozen=True, kw_only=True):
    description: str | None = None
    count: Count | None = None
    at_least: Count | None = None
    at_most: Count | None = None
    order: tuple[Answered, ...] = ()
    same_object: bool | None = None
    id: str | None = None
    kind: str | None = None
    exists: bool | None = None
    state: dict[str, Any] = field(default_factory=dict)
    empty_queue: bool | None = None
    balance: Decimal | None = None

    def __post_init__(self) -> None:
        given = [
            key for key in self.__struct_fields__ if getattr(self, key) not in (None, (), {}) and key != "description"
        ]
        if not given:
            raise ValueError("give a command, an order, the id of an object, empty_queue or balance")
        sort = next((key for key in _KEYS_BY_SORT if key in given), None)
        for key in given:
            if key not in (_KEYS_BY_SORT[sort] if sort else _KEYS_OF_A_COUNT):
                lack = "needs order" if key == "same_object" else "needs id, the object that it is about"
                raise InputError((key,), f"does not go with {sort}" if sort else lack)
        if self.count is not None and (self.at_least is not None or self.at_most is not None):
            raise InputError(("count",), "give count, or at_least and at_most")
        if self.at_most is not None and (self.at_least or 0) > self.at_most:
            raise InputError(("at_least",), "is greater than at_most")
        if self.exists is False and self.state:
            raise InputError(("state",), "an object that does not exist has no state")


class Verdict(Struct):
    description: str
    passed: bool
    detail: str
    nearest: list[str] = field(default_factory=list)


class Check:
    """An expectation at work. Its only state is `progress` and the object that it follows, which snapshots save."""

    def __init__(self, wanted: Expectation, world: World) -> None:
        self.wanted, self.world, self.progress = wanted, world, 0
        self.followed = ""
        self.prepare()

    def prepare(self) -> None:
        pass

    @property
    def client(self) -> str | None:
        """The one registrar that it is about, if there is one."""
        named = {step.client for step in self.wanted.order}
        return self.wanted.client or (named.pop() if len(named) == 1 else None)

    def observe(self, entry: Entry) -> None:
        pass

    def forget(self, client: str) -> None:
        """Start again, if it is about this registrar."""
        if client == self.client:
            self.progress, self.followed = 0, ""

    def verdict(self, journal: Iterable[Entry]) -> Verdict:
        raise NotImplementedError


class _Count(Check):
    def prepare(self) -> None:
        self._matches = Matcher(self.wanted, self.world)

    def observe(self, entry: Entry) -> None:
        self.progress += self._matches(entry)

    def verdict(self, journal: Iterable[Entry]) -> Verdict:
        wanted = self.wanted
        fewest, most = (wanted.at_least, wanted.at_most) if wanted.count is None else (wanted.count, wanted.count)
        if fewest is None and most is None:
            fewest = 1
        limits = [f"at {word} {n}" for word, n in (("least", fewest), ("most", most)) if n is not None]
        amount = f"exactly {fewest}" if fewest == most else " and ".join(limits)
        passed = (fewest or 0) <= self.progress and (most is None or self.progress <= most)
        nearest = [] if passed else _nearest(self._matches, journal)
        return Verdict(f"{amount} of {described(wanted)}", passed, f"{self.progress} arrived", nearest)


class _Order(Check):
    """Checks that commands came in the given order. Other commands may come in between."""

    def prepare(self) -> None:
        self.world.require_client(self.wanted.client, self.world.chosen(None))
        self._matchers = []
        for index, when in enumerate(self.wanted.order):
            with at("order", index):
                self._matchers.append(Matcher(when, self.world))

    def observe(self, entry: Entry) -> None:
        if self.progress < len(self._matchers) and self._matchers[self.progress](entry):
            names = [name.lower()[:255] for name in entry.objects]
            if self.wanted.same_object and names:
                self.followed = self.followed or names[0]
                if self.followed not in names:
                    return
            self.progress += 1

    def verdict(self, journal: Iterable[Entry]) -> Verdict:
        steps = [described(when) for when in self.wanted.order]
        description = f"in order{', on one object' if self.wanted.same_object else ''}: {', then '.join(steps)}"
        if self.progress >= len(steps):
            return Verdict(description, True, "they arrived in this order")
        detail = f"no {steps[self.progress]} arrived" + (f" after {steps[self.progress - 1]}" if self.progress else "")
        detail += f" of {self.followed}" if self.followed else ""
        return Verdict(description, False, detail, _nearest(self._matchers[self.progress], journal))


class _State(Check):
    def prepare(self) -> None:
        stores = self.world.stores(self.wanted.registry, self.wanted.kind or "domain")
        self.world.require_client(self.wanted.client, self.world.chosen(self.wanted.registry))
        self._look_up()
        with at("state"):
            self._state = ExpectedState(self.wanted.state, stores)

    def verdict(self, journal: Iterable[Entry]) -> Verdict:
        wanted, (store, key) = self.wanted, self._look_up()
        claim = "does not exist" if wanted.exists is False else f"has {self._state}" if wanted.state else "exists"
        sponsor = None if "sponsor" in wanted.state else wanted.client
        if key in store.objects and sponsor not in (None, store.objects[key].sponsor):
            faults, detail = wanted.exists is not False, "another registrar has it"
        elif key in store.objects:
            differences = self._state.differences(store, store.objects[key])
            faults = wanted.exists is False or bool(differences)
            detail = "; ".join(differences) or f"it exists on {store.registry.name}"
        else:
            faults, detail = wanted.exists is not False, "it does not exist"
        of_epp = (entry for entry in journal if entry.look_up is None)
        about = [entry for entry in of_epp if key.lower() in map(str.lower, entry.objects)] if faults else []
        return Verdict(f"{store.kind} {wanted.id} {claim}", not faults, detail, list(map(str, about[-_NEAREST:])))

    def _look_up(self) -> tuple[Repository[Any], str]:
        typed = self.wanted.id or ""
        store = self.world.store(self.wanted.registry, self.wanted.kind or "domain", typed)
        with at("id"):
            return store, store.typed_key(typed)


class _Queue(Check):
    def prepare(self) -> None:
        self._registries = self.world.chosen(self.wanted.registry)
        self.world.require_client(self.wanted.client, self._registries)

    def verdict(self, journal: Iterable[Entry]) -> Verdict:
        wanted = self.wanted
        messages = [
            each for registry in self._registries for each in registry.mailbox if wanted.client in (None, each.client)
        ]
        owner = f"{wanted.client or 'every registrar'}{f' on {wanted.registry}' if wanted.registry else ''}"
        claim = (
            f"the poll queue of {owner} is empty"
            if wanted.empty_queue
            else f"a message waits for {wanted.client or 'someone'}"
        )
        detail = f"{len(messages)} waiting" + (
            f", first for {messages[0].client}: {messages[0].text}" if messages else ""
        )
        passed = bool(messages) != wanted.empty_queue
        polls = [] if passed else [str(entry) for entry in journal if entry.command == "poll"]
        return Verdict(claim, passed, detail, polls[-_NEAREST:])


class _Balance(Check):
    def prepare(self) -> None:
        self._registry = self.world.registry(self.wanted.registry)
        self._client = registrar(self._registry, self.wanted.client, "client")
        with at("balance"):
            self._amount = self._registry.till.currency.exact(self.wanted.balance or ZERO)

    @property
    def client(self) -> str:
        return self._client

    def verdict(self, journal: Iterable[Entry]) -> Verdict:
        till, balance = self._registry.till, self._registry.registrars.get(self._client).balance
        claim = f"the balance of {self._client} is {till.currency.shown(self._amount)}"
        detail = "it has no balance" if balance is None else f"it is {till.currency.shown(balance)}"
        statement = [each for each in till.statements if each.client == self._client and balance != self._amount]
        return Verdict(claim, balance == self._amount, detail, list(map(str, statement[-_NEAREST:])))


def check_for(wanted: Expectation, world: World) -> Check:
    if wanted.order:
        return _Order(wanted, world)
    if wanted.balance is not None:
        return _Balance(wanted, world)
    if wanted.id is not None:
        return _State(wanted, world)
    return (_Count if wanted.empty_queue is None else _Queue)(wanted, world)


def _nearest(matches: Matcher, journal: Iterable[Entry]) -> list[str]:
    commands = (entry for entry in journal if entry.command not in (None, CONNECT, *LOOK_UPS) or matches(entry))
    best = heapq.nlargest(_NEAREST, commands, key=lambda entry: (matches.nearness(entry), entry.id))
    return [str(entry) for entry in sorted(best, key=lambda entry: entry.id)]
