"""The game as a Hypothesis state machine. Each move is one drawn seed, so a failure shrinks move by move."""

from collections import Counter
from random import Random

from hypothesis import HealthCheck, Phase, note, seed, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, precondition, rule, run_state_machine_as_test

from tests.machine.game import Game
from tests.machine.resets import reset_registrar
from tests.machine.worlds import CLIENTS

SEEDS = st.binary(min_size=8, max_size=8).map(bytes.hex)
MOVES = st.lists(SEEDS, min_size=1, max_size=12)


class Machine(RuleBasedStateMachine):
    def __init__(self, profile, review, tally, launch, like, habits):
        super().__init__()
        self.profile, self.review, self.tally, self.launch, self.like = profile, review, tally, launch, like
        self.game, self.is_sound, self.habits = None, False, habits
        self.has_reset = False

    @initialize(world=SEEDS)
    def begin(self, world):
        self.game = Game(
            self.profile, self.review, Random(world), self.tally, self.launch, self.like, habits=self.habits
        )

    @rule(moves=MOVES)
    def play(self, moves):
        self.is_sound = False
        for each in moves:
            self.game.play(Random(each))
        self.is_sound = True

    @rule(moves=MOVES)
    def play_then_restore(self, moves):
        self.play(moves)
        self.is_sound = False
        self.game.save_and_restore()
        self.is_sound = True

    @precondition(lambda self: not self.has_reset and len(self.game.log) > 60)  # More would keep games shallow.
    @rule(client=st.sampled_from(CLIENTS))
    def reset_one(self, client):
        self.is_sound, self.has_reset = False, True
        reset_registrar(self.game, client)
        self.is_sound = True

    def teardown(self):
        if self.game is not None:
            try:
                if self.is_sound:
                    self.game.finish()
            finally:
                note("\n".join(map(str, self.game.log)))


def run(profile, review, games, *, number=0, shrink=True, launch=False, like=None, habits=False):
    """Gives the tally. `number` seeds the whole run."""
    tally = Counter()
    limits = settings(
        max_examples=games,
        stateful_step_count=25,
        database=None,
        deadline=None,
        derandomize=False,
        report_multiple_bugs=False,
        suppress_health_check=list(HealthCheck),
        phases=[Phase.generate, Phase.shrink] if shrink else [Phase.generate],
    )

    @seed(number)
    def new_machine():
        return Machine(profile, review, tally, launch, like, habits)

    run_state_machine_as_test(new_machine, settings=limits)
    return tally
