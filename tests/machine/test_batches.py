"""A batch that fails leaves the whole world as it was, whatever ran inside it."""

from collections import Counter
from contextlib import suppress
from random import Random

import pytest

from simulator.documents.problems import InputError
from simulator.registry.billing import statements
from simulator.scenario.actions import perform
from simulator.scenario.actions.base import undoable_actions
from tests.machine.game import Game
from tests.machine.moves import Action, choose
from tests.scenario.test_reset import whole
from tests.support import frames
from tests.support.rig import Rig


class Failure(Exception):
    pass


def undone(rig, change):
    """Run the change in a batch inside one that fails. Returns whether there was anything to undo."""
    world = rig.simulation.world
    before, parts = whole(world), rig.state()
    with suppress(Failure), world.batch():
        with world.batch():
            change()
        changed = rig.state() != parts
        raise Failure
    assert whole(world) == before
    return changed


def random_move(game, chance):
    chosen, obj = choose(game, chance)
    made = chosen.make(game, chance, obj)
    if not isinstance(made, Action):
        session = game.session(made.client or (obj or {}).get("sponsor") or "ClientX")
        return lambda: session.send(frames.object_command(made.name, made.content, made.extension, made.op))

    def act():
        try:
            if made.name in undoable_actions():
                perform(game.rig.simulation, made.name, made.fields)
        except InputError:
            pass

    return act


@pytest.mark.parametrize(("profile", "launch"), [("gtld", False), ("gtld", True), ("br", False), ("enum", False)])
def test_random_moves_are_undone(profile, launch):
    chance, tally = Random(2), Counter()
    game = Game(profile, True, chance, is_launch=launch)
    for _ in range(30):
        for _ in range(3):
            game.play(chance)
        moves = [random_move(game, chance) for _ in range(6)]
        tally[undone(game.rig, lambda moves=moves: [move() for move in moves])] += 1
    assert tally[True] > 20


def test_an_ack_and_a_new_password_are_undone():
    rig = Rig()
    ids = [rig.do("queue_message", text=text)["id"] for text in "abc"]
    client = rig.client()
    assert undone(rig, lambda: client.send(frames.command(f'<poll op="ack" msgID="{ids[1]}"/>')).expect(1000))
    registry = rig.simulation.world.registry(None)
    assert undone(rig, lambda: registry.registrars.change_password("ClientY", "new-PASS2", registry.clock.now))


def test_a_full_statement_gets_its_oldest_line_back(monkeypatch):
    monkeypatch.setattr(statements, "MOST_TRANSACTIONS", 2)
    rig = Rig()
    for amount in (1, 2):
        rig.do("deposit", amount=amount)
    assert undone(rig, lambda: rig.do("deposit", amount=3))


def test_an_inner_batch_can_fail_alone():
    rig = Rig()
    world = rig.simulation.world
    with world.batch():
        rig.add(domains="kept.example")
        with suppress(Failure), world.batch():
            rig.add(domains="lost.example")
            raise Failure
    assert list(world.registry(None).domains.objects) == ["example.net", "kept.example"]
