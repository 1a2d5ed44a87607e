"""Random play keeps every invariant, whichever checks are off. The variables of test_machine.py apply."""

from random import Random

import pytest

from simulator.registry.policy.checks import SWITCHABLE
from tests.machine.game import Game
from tests.machine.test_machine import GAMES, SEED

WORLDS = {"gtld": ("gtld", False), "launch": ("gtld", True), "br": ("br", False), "enum": ("enum", False)}


@pytest.mark.parametrize("number", range(max(2, GAMES // 4)))
@pytest.mark.parametrize("world", WORLDS)
def test_random_play_with_checks_off(world, number):
    chance, (profile, is_launch) = Random(f"{world} {SEED} {number}"), WORLDS[world]
    share = chance.uniform(0.3, 0.9) if number else 1
    off = [name for name in SWITCHABLE if chance.random() < share]
    game = Game(profile, chance.random() < 0.3, chance, is_launch=is_launch, off=off)
    assert not any(game.policy.enforces(SWITCHABLE[name]) for name in off)
    for _ in range(150):
        game.play(chance)
    game.save_and_restore()
    game.finish()
    assert game.tally["commands succeeded"] > 20
