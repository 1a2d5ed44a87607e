"""Targets that a file reaches. A document is refused with a message and changes nothing, or it is served soundly."""

import json
from contextlib import suppress
from functools import cache
from importlib.resources import files
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

import msgspec

from simulator.documents.problems import InputError
from simulator.documents.reading import read_text
from simulator.scenario.direct import DirectSession
from simulator.scenario.format import find, shipped_names
from simulator.scenario.snapshots import snapshot
from simulator.world.listings import listings, show_event
from tests.fuzz.mutators import damaged_bytes, damaged_data, places
from tests.machine import worlds
from tests.machine.commands import KEYS, on
from tests.machine.game import Game
from tests.scenario.loading.test_any_input import SCENARIO
from tests.support import frames
from tests.support.replies import Reply
from tests.support.rig import Rig

MOST_OBJECTS = 10  # of each kind, to ask about


@cache
def scenario_texts():
    return [(files("simulator.scenarios") / f"{name}.yaml").read_bytes() for name in shipped_names()]


@cache
def scenarios():
    made = [worlds.scenario(profile, True, Random(0)) for profile in worlds.DOMAINS]
    return [SCENARIO, *made, *(read_text(text.decode(), "shipped").data for text in scenario_texts())]


@cache
def snapshots():
    rigs = [Rig(scenario) for scenario in scenarios()]
    for number, profile in enumerate(4 * list(worlds.DOMAINS)):
        chance = Random(number)
        game = Game(profile, number % 2, chance)
        for _ in range(60):
            game.play(chance)
        rigs += [game.rig] * 3
    return [json.loads(snapshot(rig.simulation)) for rig in rigs]


@cache
def donors(corpus):
    return [place for document in corpus() for place in places(document)]


def scenario_loading(chance, keep):
    if chance.random() < 0.75:
        keep(document := damaged_data(chance, chance.choice(scenarios()), donors(scenarios)))
        return load(lambda rig: rig.do("load_scenario", scenario=document))
    keep(text := damaged_bytes(chance, chance.choice(scenario_texts())))
    with TemporaryDirectory() as folder:
        (path := Path(folder, "scenario.yaml")).write_bytes(text)
        return load(lambda rig: rig.simulation.load(find(str(path))))


def snapshot_loading(chance, keep):
    keep(document := damaged_data(chance, chance.choice(snapshots()), donors(snapshots)))
    return load(lambda rig: rig.do("restore", snapshot=document))


def load(attempt):
    rig = Rig()
    before = rig.state()
    try:
        attempt(rig)
    except InputError as error:
        complaint = str(error)
    else:
        _exercise(rig)
        return ["accepted"]
    assert complaint, "a refusal gave no reason"
    assert rig.state() == before, "a refused document changed the registry"
    return ["refused"]


def _exercise(rig):
    for step in ("1d", "1y"):
        for name in list(rig.simulation.world.registries):
            _visit(rig.simulation, name)
        with suppress(InputError):  # the clock has an end
            rig.advance(step)
    rig.do("restore", snapshot=json.loads(snapshot(rig.simulation)))


def _visit(simulation, name):
    registry = simulation.world.registries[name]
    msgspec.json.encode([show_event(event) for event in registry.clock.schedule])
    shown = {kind: [each.show(item) for item in each.items()] for kind, each in listings(registry).items()}
    msgspec.json.encode(shown)
    session, account = DirectSession(simulation.play, name), shown["registrars"][0]
    channel = session.channel
    offered = Reply(channel.session.greeting().frame)
    sent = [frames.login(account["id"], account["password"], offered.all("epp:objURI"), offered.all("epp:extURI"))]
    for kind in KEYS:
        for obj in shown.get(f"{kind}s", ())[:MOST_OBJECTS]:
            for verb in ("info", "delete")[: 1 + (obj is shown[f"{kind}s"][0])]:
                sent.append(frames.object_command(*on(obj | {"kind": kind}, verb)[:3]))
    for message in shown["messages"][:MOST_OBJECTS]:
        sent += [frames.command('<poll op="req"/>'), frames.command(f'<poll op="ack" msgID="{message["id"]}"/>')]
    simulation.observers[:] = [_validate]  # The journal tells which replies a fault has spoiled.
    for frame in sent:
        if channel.is_open:
            session.exchange(frame.encode(errors="replace"))
    channel.closed()


def _validate(entry):
    """A scenario may ask for 2400, so a crash is known by its log record instead."""
    if entry.response and not entry.fault:
        Reply(entry.response)
