"""The whole state as JSON, and back.

Objects are saved under their field names, which makes those names part of the format: a new field needs a default,
and any other change a new version with a migration. Links and an object's due events follow from the object.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from copy import deepcopy
from datetime import datetime
from string import Formatter
from typing import Annotated, Any

import msgspec
from msgspec import Meta, Struct, field
from msgspec.structs import asdict, replace

from simulator.documents.decoding import decode, plain
from simulator.documents.problems import InputError, KeyPath, at, unknown
from simulator.faults import Fault
from simulator.journal.advice import ADVICE, Habits
from simulator.journal.matching import Turnstile
from simulator.progress import counted
from simulator.registry.billing.prices import PriceList
from simulator.registry.billing.statements import Transaction
from simulator.registry.br.registry import BrRegistry
from simulator.registry.br.terms import DnsStatus
from simulator.registry.credentials.tokens import Token
from simulator.registry.messages import Message
from simulator.registry.objects.base import RegistryObject
from simulator.registry.objects.repository import Repository
from simulator.registry.objects.sharing import Sharing
from simulator.registry.refusals.text import Text
from simulator.registry.registrars import Registrar, Registrars
from simulator.registry.registry import Registry
from simulator.scenario.checksums import KEY, require_intact
from simulator.scenario.controls import Controls
from simulator.scenario.format import SNAPSHOT_VERSION, Scenario, Script
from simulator.scenario.pieces import CostlyPart, pieces
from simulator.scenario.play import Play
from simulator.scenario.snapshot_files import SNAPSHOT_FORMAT, LongList
from simulator.scenario.timeline import TimelineState
from simulator.timespec import Moment
from simulator.world.settings import ClockSettings, Rate

Time = Annotated[datetime, Meta(tz=True)]
Natural = Annotated[int, Meta(ge=0)]
_MSGSPEC_PATH = re.compile(r"(.*) - at `\$(.*)`", re.DOTALL)


class SavedClock(Struct):
    start: Time
    now: Time
    rate: Rate


class SavedRegistry(Struct):
    registrars: list[Registrar]
    counters: dict[str, Natural]
    reserved: list[str]
    chosen_roids: list[str]
    objects: dict[str, Any]  # By kind. Each is a list or a LongList, and so are the messages.
    messages: Any
    nameservers: dict[str, dict[str, DnsStatus]] = field(default_factory=dict)
    prices: PriceList | None = None
    transactions: list[Transaction] = field(default_factory=list)
    tokens: list[Token] = field(default_factory=list)


class SavedFault(Struct):
    fault: Any
    turnstile: Turnstile
    memory: list[str]


class Snapshot(Struct):
    format: str
    version: int
    clock: SavedClock
    scenario: Any
    registry_order: list[str]  # the first is the default, and JSON tools do not keep the order of keys
    registries: dict[str, Any]  # each a SavedRegistry, typed one by one so that an error can name it
    faults: list[SavedFault]
    timeline: TimelineState
    expectations: list[Natural]
    habits: dict[str, dict[str, Habits]]
    sessions_opened: Natural
    random: list[Natural]
    checksums: dict[str, str]
    followed: list[str] = field(default_factory=list)  # for each expectation, the object that it follows


def snapshot(simulation: Controls) -> bytes:
    return b"".join(pieces(captured(simulation)))


def captured(simulation: Controls, scenario: CostlyPart | None = None) -> dict[str, Any]:
    """The present state, for `pieces` to write at leisure. Objects never change, so only the lists of them are copied.

    A caller that captures often passes the `scenario_part` that it has kept.
    """
    play, clock = simulation.play, simulation.world.clock
    saved = Snapshot(
        SNAPSHOT_FORMAT,
        SNAPSHOT_VERSION,
        SavedClock(clock.start, clock.now, float(clock.rate)),
        None,
        list(play.world.registries),
        {},
        [SavedFault(_whole(plain(armed.fault)), armed.turnstile, sorted(armed.memory)) for armed in play.faults],
        play.timeline.state,
        [check.progress for check in play.checks],
        play.advisor.habits,
        play.sessions_opened,
        list(play.random.getstate()[1]),
        {},
        [check.followed for check in play.checks],
    )
    outline: dict[str, Any] = msgspec.to_builtins(saved, str_keys=True)  # a deep copy of what does change
    del outline[KEY]
    outline["scenario"] = scenario or scenario_part(simulation.script.scenario)
    outline["registries"] = {name: asdict(_saved(registry)) for name, registry in play.world.registries.items()}
    return outline


def scenario_part(scenario: Scenario) -> CostlyPart:
    return CostlyPart(("scenario",), lambda: _whole(plain(scenario)))


def _whole(data: Any) -> Any:
    """Write 1.0 as 1. A default of 1 is read back as 1.0, and a second snapshot must equal the first."""
    return msgspec.json.Decoder(float_hook=_number).decode(msgspec.json.encode(data))


def _number(text: str) -> float:
    return int(number) if (number := float(text)).is_integer() else number


def _saved(registry: Registry) -> SavedRegistry:
    return SavedRegistry(
        list(registry.registrars),
        dict(registry.ledger.counters),
        sorted(registry.reserved),
        sorted(registry.chosen_roids),
        {kind: list(store.objects.values()) for kind, store in registry.stores.items()},
        list(registry.mailbox),
        deepcopy(registry.answers.chosen) if isinstance(registry, BrRegistry) else {},
        registry.till.prices,
        list(registry.till.statements),
        list(registry.tokens),
    )


def resumed(script: Script, new_play: Callable[[Scenario], Play]) -> Play:
    saved = _typed(script.saved, Snapshot)
    for name, data in saved.registries.items():
        with at("registries", name):
            saved.registries[name] = _typed(data, SavedRegistry)
    with at():
        require_intact(script.saved or {})
    with at("clock"):
        start, now = Moment(saved.clock.start.isoformat()), Moment(saved.clock.now.isoformat())
    with at("scenario"):
        play = new_play(replace(script.scenario, clock=ClockSettings(start=start, rate=0), faults=()))
    play.world.clock.resume(now.resolve(saved.clock.start), saved.clock.rate)
    if (
        not saved.registries
        or {*saved.registries} != {*play.world.registries}
        or {*saved.habits} != {*saved.registries}
    ):
        raise InputError(("registries",), "are not those of the snapshot's scenario")
    for name, registry in play.world.registries.items():
        with at("registries", name):
            _restore(registry, saved.registries[name])
    for index, each in enumerate(saved.faults):
        with at("faults", index):
            armed = play.faults.arm(decode(each.fault, Fault))
        armed.turnstile, armed.memory = each.turnstile, set(each.memory)
    with at("timeline"):
        _require_zones(saved.timeline.waiting.values())
        play.timeline.resume(saved.timeline)
    if len(saved.expectations) != len(play.checks):
        raise InputError(("expectations",), "are not those of the snapshot's scenario")
    for check, progress in zip(play.checks, saved.expectations, strict=True):
        check.progress = progress
    for check, followed in zip(play.checks, saved.followed, strict=False):
        check.followed = followed
    for code in (code for clients in saved.habits.values() for each in clients.values() for code in each.findings):
        if code not in ADVICE:
            raise InputError(("habits",), unknown("advice", code, ADVICE))
    play.advisor.habits, play.sessions_opened = saved.habits, saved.sessions_opened
    with at("random"):
        play.random.setstate((3, tuple(number % 2**32 for number in saved.random), None))
    return play


def _restore(registry: Registry, saved: SavedRegistry) -> None:
    if not saved.registrars:
        raise InputError(("registrars",), "there must be at least one")
    registry.registrars = Registrars(saved.registrars, registry.policy.max_sessions)
    registry.ledger.counters = saved.counters
    if saved.prices is not None:
        registry.till.set_prices(saved.prices)
    for transaction in saved.transactions:
        registry.till.statements.add(transaction)
    for token in saved.tokens:
        registry.tokens.save(token)
    registry.reserved, registry.chosen_roids = set(saved.reserved), set(saved.chosen_roids)
    if isinstance(registry, BrRegistry):
        registry.answers.chosen = saved.nameservers
    for kind, objects in saved.objects.items():
        with at("objects", kind):
            _restore_objects(_store(registry, kind), objects)
    for store in registry.stores.values():
        if missing := store.missing():
            raise InputError(("objects", store.kind), f"{missing[0]} is referred to, but is not there")
    with at("messages"):
        messages = _each(saved.messages, f"Restoring messages of {registry.name}")
    for index, data in messages:
        with at("messages", index):
            about = data.get("kind") if isinstance(data, dict) else None
            subject = RegistryObject if about is None else _store(registry, str(about)).object_type
            message = _typed(data, Message[subject])  # type: ignore[valid-type]
            _require_sound(message, registry)
        registry.mailbox.put(message)


def _restore_objects(store: Repository[Any], objects: Any) -> None:
    sharing = Sharing()
    for index, data in _each(objects, f"Restoring {store.plural} of {store.registry.name}"):
        try:
            obj = _typed(data, store.object_type, (index,))
            if obj.id in store.objects:
                raise ValueError(f"{obj.id} is there twice")
            _require_zones([obj.created, *(time for _, time in store.deadlines(obj))])
            store.restore(sharing.applied_to(obj))
        except (ValueError, OverflowError) as error:
            raise InputError((index,), str(error)) from None


def _each(items: Any, what: str) -> Iterator[tuple[int, Any]]:
    items = items if isinstance(items, LongList) else _typed(items, list)
    return enumerate(counted(items, what, len(items)))


def _require_zones(times: Iterable[datetime]) -> None:
    for time in times:
        if time.tzinfo is None:
            raise ValueError(f"the time {time.isoformat()} has no zone")


def _require_sound(message: Message[Any], registry: Registry) -> None:
    registry.registrars.get(message.client)
    if not re.fullmatch("[0-9]{1,18}(-[0-9]{4})?", message.id) or (message.kind is None) != (message.subject is None):
        raise ValueError("is not a message that the registry could have queued")
    for text in (message.text, getattr(message.notice, "reason", None)):
        if text is not None:
            _require_plain_template(text)


def _require_plain_template(text: Text) -> None:
    """A format string can also read attributes and pad text. Ours only name values, so refuse any that does more."""
    for _, name, layout, conversion in Formatter().parse(text.template):
        if name is not None and (not name.isidentifier() or name not in text.values or layout or conversion):
            raise ValueError(f"{text.template!r} is not a text of the registry's")
    for value in text.values.values():
        if isinstance(value, Text):
            _require_plain_template(value)


def _store(registry: Registry, kind: str) -> Repository[Any]:
    if kind not in registry.stores:
        raise ValueError(unknown("kind", kind, registry.stores))
    return registry.stores[kind]


def _typed(data: Any, target: Any, start: KeyPath = ()) -> Any:
    try:
        return msgspec.convert(data, target, str_keys=True)
    except msgspec.ValidationError as error:
        found = _MSGSPEC_PATH.fullmatch(str(error))
        steps = re.findall(r"\[([0-9]+)]|\.(\w+)", found[2]) if found else []
        path = tuple(int(index) if index else key for index, key in steps)
        raise InputError((*start, *path), (found[1] if found else str(error)).replace("`", "")) from None
