"""The whole state as JSON, and back.

Objects are saved under their field names, which makes those names part of the format: a new field needs a default,
and any other change a new version with a migration. Links and an object's due events follow from the object.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from datetime import datetime
from string import Formatter
from typing import Annotated, Any, get_args, get_origin

import msgspec
from msgspec import UNSET, Meta, Struct, UnsetType, field
from msgspec.structs import replace

from simulator.documents.decoding import decode, plain
from simulator.documents.problems import InputError, KeyPath, at, unknown
from simulator.faults import Fault
from simulator.journal.advice import ADVICE, Habits
from simulator.journal.classes import ClassCheck
from simulator.journal.matching import Turnstile
from simulator.progress import counted
from simulator.registry.messages import Message
from simulator.registry.objects.base import RegistryObject
from simulator.registry.objects.repository import Repository
from simulator.registry.objects.sharing import Sharing
from simulator.registry.refusals.text import Text
from simulator.registry.registry import Registry
from simulator.scenario.controls import Controls
from simulator.scenario.format import SNAPSHOT_VERSION, Scenario, Script
from simulator.scenario.play import Play
from simulator.scenario.snapshot_files.checksums import KEY, require_intact
from simulator.scenario.snapshot_files.pieces import CostlyPart, pieces
from simulator.scenario.snapshot_files.reading import SNAPSHOT_FORMAT, LongList
from simulator.scenario.timeline import TimelineState
from simulator.timespec import Moment
from simulator.world.given_messages import read_given
from simulator.world.settings import ClockSettings, Rate

Time = Annotated[datetime, Meta(tz=True)]
Natural = Annotated[int, Meta(ge=0)]
_MSGSPEC_PATH = re.compile(r"(.*) - at `\$(.*)`", re.DOTALL)


class SavedClock(Struct):
    start: Time
    now: Time
    rate: Rate


class SavedFault(Struct):
    fault: Any
    turnstile: Turnstile
    memory: list[str]
    id: int | None = None  # Without it, the faults are numbered in their order.


class SavedMember(Struct):
    """How far one registrar has come with an expectation whose `client` is a glob."""

    expectation: Natural
    client: str
    progress: Natural
    followed: str


class Snapshot(Struct):
    format: str
    version: int
    clock: SavedClock
    scenario: Any
    registry_order: list[str]  # the first is the default, and JSON tools do not keep the order of keys
    registries: dict[str, Any]  # Each has the keys of its `Registry.parts`.
    faults: list[SavedFault]
    timeline: TimelineState
    expectations: list[Natural]
    habits: dict[str, dict[str, Habits]]
    sessions_opened: Natural
    random: list[Natural]
    checksums: dict[str, str]
    followed: list[str] = field(default_factory=list)  # for each expectation, the object that it follows
    members: list[SavedMember] | UnsetType = UNSET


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
        [
            SavedFault(_whole(plain(armed.fault)), armed.turnstile, sorted(armed.memory), armed.id)
            for armed in play.faults
        ],
        play.timeline.state,
        [check.progress for check in play.checks],
        play.advisor.habits,
        play.sessions_opened,
        list(play.random.getstate()[1]),
        {},
        [check.followed for check in play.checks],
        list(_members(play)) or UNSET,
    )
    outline: dict[str, Any] = msgspec.to_builtins(saved, str_keys=True)  # a deep copy of what does change
    del outline[KEY]
    outline["scenario"] = scenario or scenario_part(simulation.script.scenario)
    outline["registries"] = {name: _saved(registry) for name, registry in play.world.registries.items()}
    return outline


def _members(play: Play) -> Iterator[SavedMember]:
    for index, check in enumerate(play.checks):
        for client, member in sorted(check.members.items()) if isinstance(check, ClassCheck) else ():
            if member.progress:
                yield SavedMember(index, client, member.progress, member.followed)


def _restore_member(play: Play, saved: SavedMember) -> None:
    check = play.checks[saved.expectation] if saved.expectation < len(play.checks) else None
    if not isinstance(check, ClassCheck) or saved.client not in check.clients():
        raise InputError(("members",), "are not those of the snapshot's scenario")
    member = check.member(saved.client)
    member.progress, member.followed = saved.progress, saved.followed


def scenario_part(scenario: Scenario) -> CostlyPart:
    return CostlyPart(("scenario",), lambda: _whole(plain(scenario)))


def _whole(data: Any) -> Any:
    """Write 1.0 as 1. A default of 1 is read back as 1.0, and a second snapshot must equal the first."""
    return msgspec.json.Decoder(float_hook=_number).decode(msgspec.json.encode(data))


def _number(text: str) -> float:
    return int(number) if (number := float(text)).is_integer() else number


def _saved(registry: Registry) -> dict[str, Any]:
    return {key: part.saved() for key, part in registry.parts.items()}


def resumed(script: Script, new_play: Callable[[Scenario], Play]) -> Play:
    saved = _typed(script.saved, Snapshot)
    with at():
        require_intact(script.saved or {}, registries=False)
    with at("clock"):
        start, now = Moment(saved.clock.start.isoformat()), Moment(saved.clock.now.isoformat())
    with at("scenario"):
        play = new_play(replace(script.scenario, clock=ClockSettings(start=start, rate=0), faults=()))
    play.world.clock.resume(now.resolve(saved.clock.start), saved.clock.rate)
    _restore_registries(play.world.registries, saved, script.saved or {})
    for index, each in enumerate(saved.faults):
        with at("faults", index):
            armed = play.faults.arm(decode(each.fault, Fault))
        armed.id, armed.turnstile, armed.memory = each.id or armed.id, each.turnstile, set(each.memory)
    with at("timeline"):
        _require_zones(saved.timeline.waiting.values())
        play.timeline.resume(saved.timeline)
    if len(saved.expectations) != len(play.checks):
        raise InputError(("expectations",), "are not those of the snapshot's scenario")
    for check, progress in zip(play.checks, saved.expectations, strict=True):
        check.progress = progress
    for check, followed in zip(play.checks, saved.followed, strict=False):
        check.followed = followed
    for member in saved.members or ():
        _restore_member(play, member)
    for code in (code for clients in saved.habits.values() for each in clients.values() for code in each.findings):
        if code not in ADVICE:
            raise InputError(("habits",), unknown("advice", code, ADVICE))
    play.advisor.habits, play.sessions_opened = saved.habits, saved.sessions_opened
    with at("random"):
        play.random.setstate((3, tuple(number % 2**32 for number in saved.random), None))
    return play


def _restore_registries(registries: dict[str, Registry], saved: Snapshot, written: dict[str, Any]) -> None:
    """Only a registry that has been built can say which parts it has, so their checksums had to wait until now."""
    strangers = InputError(("registries",), "are not those of the snapshot's scenario")
    contents = {}
    for name, data in saved.registries.items():
        if name not in registries:
            raise strangers
        with at("registries", name):
            contents[name] = _typed_parts(registries[name], _typed(data, dict))
    with at():
        require_intact(written, registries=True)
    if not contents or not {*contents} == {*registries} == {*saved.habits}:
        raise strangers
    for name, registry in registries.items():
        with at("registries", name):
            _restore(registry, contents[name])


def _typed_parts(registry: Registry, data: dict[str, Any]) -> dict[str, Any]:
    return {key: _typed_part(data[key], part.saved_type, key) for key, part in registry.parts.items() if key in data}


def _typed_part(data: Any, target: Any, key: str) -> Any:
    if isinstance(data, LongList) and get_origin(target) is list:
        sharing, (item_type,) = Sharing(), get_args(target)
        return [sharing.applied_to(_typed(item, item_type, (key, index))) for index, item in enumerate(data)]
    return _typed(data, target, (key,))


def _restore(registry: Registry, contents: dict[str, Any]) -> None:
    read_bit_by_bit = {"objects": _objects_by_kind, "messages": _messages}
    for key, content in contents.items():
        with at(key):
            registry.parts[key].load(read_bit_by_bit[key](registry, content) if key in read_bit_by_bit else content)
    for store in registry.stores.values():
        if missing := store.missing():
            raise InputError(("objects", store.kind), f"{missing[0]} is referred to, but is not there")


def _objects_by_kind(registry: Registry, lists: dict[str, Any]) -> dict[str, Iterator[Any]]:
    for kind in lists:
        with at(kind):
            _store(registry, kind)
    return {kind: _objects(registry.stores[kind], items) for kind, items in lists.items()}


def _objects(store: Repository[Any], items: Any) -> Iterator[Any]:
    sharing = Sharing()
    with at(store.kind):
        for index, data in _each(items, f"Restoring {store.plural} of {store.registry.name}"):
            try:
                obj = _typed(data, store.object_type, (index,))
                if obj.id in store.objects:
                    raise ValueError(f"{obj.id} is there twice")
                _require_zones([obj.created, *(time for _, time in store.deadlines(obj))])
            except (ValueError, OverflowError) as error:
                raise InputError((index,), str(error)) from None
            yield sharing.applied_to(obj)


def _messages(registry: Registry, items: Any) -> Iterator[Message[Any]]:
    sharing = Sharing()
    for index, data in _each(items, f"Restoring messages of {registry.name}"):
        with at(index):
            about = data.get("kind") if isinstance(data, dict) else None
            subject = RegistryObject if about is None else _store(registry, str(about)).object_type
            message = _typed(data, Message[subject])  # type: ignore[valid-type]
            _require_sound(message, registry)
        yield sharing.applied_to_message(message, registry.stores[about].objects if about else {})


def _each(items: Any, what: str) -> Iterator[tuple[int, Any]]:
    items = items if isinstance(items, LongList) else _typed(items, list)
    return enumerate(counted(items, what, len(items)))


def _require_zones(times: Iterable[datetime]) -> None:
    for time in times:
        if time.tzinfo is None:
            raise ValueError(f"the time {time.isoformat()} has no zone")


def _require_sound(message: Message[Any], registry: Registry) -> None:
    registry.registrars.get(message.client)
    form = r"[!-~\w]{1,80}" if message.serial else r"[0-9]{1,18}(-[!-~\w]{0,64})?"
    if not re.fullmatch(form, message.id) or (message.kind is None) != (message.subject is None):
        raise ValueError("is not a message that the registry could have queued")
    if message.xml:
        read_given(registry, message.xml)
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
