"""Random play never splits a bundle of IDN variants. The variables of test_machine.py apply."""

from collections import Counter, defaultdict
from random import Random

import pytest

from tests.machine import worlds
from tests.machine.game import Game
from tests.machine.test_machine import GAMES, SEED
from tests.support.launch import refusal

# The table makes variants of the letters that the games use as labels, so that the usual moves meet them.
TABLE = "U+0061;U+0064,U+0065\nU+0062;U+0066"
AS_INDEX = str.maketrans("def", "aab")


def bundle_of(name):
    return name[0].translate(AS_INDEX) + name[1:]


class VariantGame(Game):
    def send(self, client, frame):
        reply = super().send(client, frame)
        if reply.code >= 2000:
            self.tally[refusal(self.rig)] += 1
        return reply

    def operate(self, action, **fields):
        """The operator may split a bundle by moving one of its names, so this one moves no domain."""
        moves = "sponsor" in fields or "pendingTransfer" in fields.get("statuses", ())
        if moves and fields["kind"] == "domain":
            return False
        is_done = super().operate(action, **fields)
        if action == "award_application" and not is_done:  # A variant has gone to a rival since the phase ended.
            return super().operate("review", kind="application", approve=False, **fields)
        return is_done

    def inspect(self):
        super().inspect()
        bundles = defaultdict(dict)
        for name, domain in self.shown["domain"].items():
            bundles[bundle_of(name)][name] = domain
        for bundle in bundles.values():
            assert len({each["sponsor"] for each in bundle.values()}) == 1, f"{list(bundle)} have several sponsors"
            for name, domain in bundle.items():
                assert sorted([name, *domain["variants"]]) == sorted(bundle)
            self.tally["bundles"] += len(bundle) > 1
        applications = self.shown.get("application", {}).values()
        contested = [each for each in applications if "pendingCreate" in each["statuses"]]
        for each in [each for each in contested if each["status"] == "pendingAllocation"]:
            others = [other for other in contested if bundle_of(other["name"]) == bundle_of(each["name"])]
            rivals = [other for other in others if other["name"] == each["name"] or other["sponsor"] != each["sponsor"]]
            assert len(rivals) > 1, f"an application waits for nobody: {each}"
        self.tally["lost to a variant"] += any("variant" in (each.get("reason") or "") for each in applications)


@pytest.fixture(autouse=True)
def with_variants(monkeypatch):
    def scenario(*arguments, usual=worlds.scenario):
        made = usual(*arguments)
        made["registries"]["gtld"]["idn_tables"] = [{"id": "own", "text": TABLE}]
        made["registries"]["gtld"]["policy"]["names"] = {"idn_variants": True}
        return made

    monkeypatch.setattr(worlds, "scenario", scenario)


@pytest.mark.parametrize(
    ("is_launch", "wanted"),
    [(False, ["bundles", "variant_of_anothers_name", "transfer_splits_variants"]), (True, ["lost to a variant"])],
    ids=["registered", "applied for"],
)
def test_random_play_with_variants(is_launch, wanted):
    tally = Counter()
    for number in range(GAMES * 3):  # Any change to the moves shifts the draws, so a rare state may take more games.
        chance = Random(f"variants {SEED} {number}")
        game = VariantGame("gtld", chance.random() < 0.3, chance, tally, is_launch)
        for _ in range(120):
            game.play(chance)
        game.save_and_restore()
        game.finish()
        if number + 1 >= GAMES // 4 and all(tally[state] for state in wanted):
            break
    assert [state for state in wanted if not tally[state]] == []
