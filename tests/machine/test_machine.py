"""Random play keeps every invariant.

For a longer run, or another:
EPPSIM_MACHINE_GAMES=200 EPPSIM_MACHINE_SEED=1 EPPSIM_TEST_SECONDS=0 pytest tests/machine/test_machine.py
"""

import os
from collections import Counter

import pytest

from tests.machine.machine import run
from tests.machine.worlds import LIKENESSES

GAMES = int(os.environ.get("EPPSIM_MACHINE_GAMES", "8"))
SEED = int(os.environ.get("EPPSIM_MACHINE_SEED", "0"))

# States that play must reach, or the invariants would hold for want of trying.
EVERYWHERE = [
    *(f"transfer {end}" for end in ("clientApproved", "clientRejected", "clientCancelled", "serverApproved")),
    *("domain pendingTransfer", "domain update", "move delete", "move renew", "messages read", "restores"),
    *(f"charge {command}" for command in ("create", "renew", "transfer")),
    *("refund transfer", "result 2104", "low balance", "move deposit", "move set_prices", "resets"),
]
BY_PROFILE = {
    "gtld": [
        *(f"domain in {phase}" for phase in ("autoRenewPeriod", "redemptionPeriod", "pendingRestore", "pendingDelete")),
        *("host pendingTransfer", "move rename_host"),
        *("charge restore", "charge auto_renew", "refund create", "refund auto_renew"),
        *("result 1001 with a fee", "result 2004 with a fee", "result 2003"),
        *("token used by create", "token used by transfer", "refusal token_used", "refusal wrong_token"),
    ],
    "br": [
        *("ticket approved", "ticket denied", "ticket dns notInformed", "ticket doc notReceived", "domain frozen"),
        *(f"ticket releaseProc {status}" for status in ("waiting", "resolved", "denied")),
        *(f"released {state}" for state in ("waiting", "offered", "assigned")),
        *("refund create", "news of a deposit"),
    ],
    "enum": ["domain autoRenew", "move create_domain", "move toggle_record"],
}
UNDER_REVIEW = {
    "gtld": ["domain pendingCreate", "domain pendingUpdate", "domain pendingRenew", "host pendingUpdate"],
    "br": ["domain pendingUpdate", "domain pendingRenew", "domain pendingDelete", "organization pendingUpdate"],
    "enum": ["domain pendingVerification", "domain pendingDelete", "host pendingUpdate"],
}
ON_ANY_LIKENESS = ["move delete", "move renew", "move update_domain", "charge create", "messages read", "restores"]
BY_LIKENESS = {
    "verisign": ["transfer clientApproved", "domain in pendingRestore", "charge sync", "low balance", "result 2106"],
    "google": [
        *("transfer clientApproved", "move change_in_transfer", "move restore_domain"),
        *("result 1000 with a fee", "domain autoRenew", "token used by create"),
    ],
    "registrobr": ["ticket approved", "domain frozen", "move change_provider", "result 2101"],
}


def milestones(profile, review):
    under_review = [*UNDER_REVIEW[profile], "domain approved", "domain denied"] if review else []
    return EVERYWHERE + BY_PROFILE[profile] + under_review


def play_until(wanted, profile, review=False, games=GAMES, **world):
    """Any change to the moves shifts the draws, so a rare state that a round has missed gets two more rounds."""
    tally = Counter()
    for extra in range(3):
        tally.update(run(profile, review, games, number=SEED + 1000 * extra, **world))
        if all(tally[state] for state in wanted):
            break
    print(dict(sorted(tally.items())))
    assert [state for state in wanted if not tally[state]] == []
    return tally


@pytest.mark.parametrize("review", [False, True], ids=["direct", "reviewed"])
@pytest.mark.parametrize("profile", BY_PROFILE)
def test_random_play(profile, review):
    tally = play_until(milestones(profile, review), profile, review)
    assert tally["commands succeeded"] > 2 * tally["commands refused"] > 0


@pytest.mark.parametrize("like", LIKENESSES)
def test_random_play_on_a_likeness(like):
    tally = play_until(ON_ANY_LIKENESS + BY_LIKENESS[like], LIKENESSES[like], games=GAMES * 3 // 4, like=like)
    assert tally["commands succeeded"] > 1.5 * tally["commands refused"] > 0


def test_random_play_with_habits():
    wanted = ("transfer serverApproved", "move renew", "domain in redemptionPeriod", "messages read", "restores")
    moves = (f"move {each}" for each in ("set_ttl", "read_ttls", "read_maintenance"))
    told = (f"maintenance {each}" for each in ("create", "update", "delete", "courtesy", "end"))
    play_until([*wanted, *moves, *told], "gtld", habits=True)


def test_random_play_in_a_launch():
    statuses = ("pendingValidation", "validated", "pendingAllocation", "allocated", "rejected")
    moves = ("application_info", "amend_application", "withdraw_application", "award_application")
    wanted = [*(f"application {each}" for each in statuses), *(f"move {each}" for each in moves), "refund create"]
    play_until([*wanted, "token used by create", "refusal token_used"], "gtld", launch=True)
