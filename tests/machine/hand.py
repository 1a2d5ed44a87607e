"""The operator changes and deletes objects."""

from tests.machine.moves import Action, move
from tests.machine.worlds import CLIENTS

STATES = ([], ["clientHold"], ["redemptionPeriod"], ["pendingRestore"], ["pendingDelete"], ["pendingTransfer"])


@move(1, "domain")
@move(0.3, "host contact organization asn")
def change_object(game, chance, obj):
    def some(kind):
        return chance.sample(sorted(game.shown[kind]), min(len(game.shown[kind]), chance.randrange(3)))

    choices = {"sponsor": chance.choice(CLIENTS), "statuses": []}
    if obj["kind"] == "domain":
        choices |= {
            "statuses": chance.choice(STATES),
            "expires": chance.choice(["now+1d", "now+40d", "now+3y"]),
            "nameservers": some("host"),
            "contacts": dict.fromkeys(("admin", "tech", "billing"), some("contact")),
        }
    keys = chance.sample(sorted(choices), chance.choice([1, 1, 2]))
    return Action("change_object", {"kind": obj["kind"], "id": obj["id"], **{key: choices[key] for key in keys}})


@move(0.2)
def change_balance(game, chance, _):
    fields = {"kind": "registrar", "id": chance.choice(CLIENTS), "balance": chance.choice([1, 90, 200])}
    return Action("change_object", fields)


@move(0.3, "domain")
@move(0.1, "host contact organization asn")
def delete_object(game, chance, obj):
    return Action("delete_object", {"kind": obj["kind"], "id": obj["id"], "purge": chance.random() < 0.4})
