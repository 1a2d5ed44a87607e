"""The state machine's game, with its fees stated in each of the later dialects."""

import re
from decimal import Decimal
from random import Random

import pytest

from tests.machine import worlds
from tests.machine.game import Game
from tests.support.frames import NAMESPACES
from tests.support.replies import Reply

DRAFTS = ["fee-0.7", "fee-0.8", "fee-0.9", "fee-0.23"]
STATED = re.compile("<fee:(create|renew|transfer|update)>.*?<fee:fee>(.*?)</fee:fee></fee:\\1>")


class DraftGame(Game):
    """The moves speak fee-1.0, whose commands and receipts differ from the drafts' in little but the namespace."""

    def shows_balance(self, reply):
        """In fee-0.8 and 0.9 the schema of a transfer's receipt has no balance."""
        return self.policy.extensions[-1] not in ("fee-0.8", "fee-0.9") or not reply.find("fee:trnData")

    def send(self, client, frame):
        ours, theirs = NAMESPACES["fee"], f"urn:ietf:params:xml:ns:{self.policy.extensions[-1]}"
        reply = super().send(client, frame.replace(ours, theirs))
        return Reply(reply.frame.replace(theirs.encode(), ours.encode()))


class ChargeGame(Game):
    """An agreement's reply repeats the rates, and is no receipt."""

    def play(self, chance):
        super().play(chance, tamper=as_agreement)

    def send(self, client, frame):
        reply = super().send(client, frame)
        self.tally[f"result {reply.code} with a fee"] += "<charge:agreement" in frame
        return reply


def as_agreement(frame):
    def agreement(stated):
        name = ' name="restore"' if stated[1] == "update" else ""
        return (
            f'<charge:agreement xmlns:charge="{NAMESPACES["charge"]}"><charge:set>'
            "<charge:category>standard</charge:category><charge:type>price</charge:type>"
            f'<charge:amount command="{stated[1]}"{name}>{stated[2]}</charge:amount></charge:set></charge:agreement>'
        )

    return STATED.sub(agreement, frame)


@pytest.mark.parametrize("dialect", [*DRAFTS, "charge-1.0"])
def test_the_books_stay_whole_and_finance_tells_the_balance(dialect, monkeypatch):
    scenario = worlds.scenario("gtld", False, Random(0))
    scenario["registries"]["gtld"]["policy"] |= {
        "extensions": ["secDNS-1.1", "rgp-1.0", "changePoll-1.0", "allocationToken-1.0", dialect],
        "object_services": ["domain-1.0", "host-1.0", "contact-1.0", "finance-1.0"],
    }
    monkeypatch.setattr(worlds, "scenario", lambda *arguments: scenario)
    chance = Random(dialect)
    game = (DraftGame if dialect in DRAFTS else ChargeGame)("gtld", False, chance)
    game.served.add("fee")
    for _ in range(600):
        game.play(chance)
        if game.tally["result 1000 with a fee"] >= 3 and game.tally["result 2004 with a fee"]:
            break
    else:
        pytest.fail("the game stated too few fees, right and wrong")
    told = game.session("ClientX").run("finance:info", "").one("finance:balance")
    assert Decimal(told) == game.books.balance("ClientX")
    game.finish()
