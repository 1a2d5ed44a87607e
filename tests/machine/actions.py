"""The operator's moves, and the clock's."""

from tests.machine.commands import BR, LOCKS
from tests.machine.moves import Action, in_transfer, move
from tests.machine.worlds import CLIENTS, DOMAINS, GOLD
from tests.support.br import GOOD, SILENT


def toggled(value, present):
    return {"remove" if value in present else "add": [value]}


def waits_for(obj, kind):
    return any(pending["kind"] == kind for pending in obj["pendings"])


@move(3)
def advance(game, chance, _):
    return Action("advance_clock", {"by": chance.choice(["1m", "1m", "1d", "5d", "8d", "31d", "100d", "1y"])})


@move(3)
def advance_to_next_event(game, chance, _):
    event = game.registry.clock.schedule.first()
    return Action("advance_clock", {"to": event.time.isoformat()} if event else {"by": "1s"})


@move(7, "domain host contact organization asn", lambda obj: obj["review"])
@move(0.7, "domain contact asn", in_transfer)
@move(0.7, "ticket")
def review(game, chance, obj):
    return Action("review", {"kind": obj["kind"], "id": obj["id"], "approve": chance.random() < 0.7})


@move(0.7, "domain host contact")
@move(2, "domain host contact", lambda obj: any(status.startswith("server") for status in obj["statuses"]))
def set_status(game, chance, obj):
    values = [status for status in obj["statuses"] if status.startswith("server")]
    if not values or chance.random() < 0.2:
        values = [f"{who}{verb}Prohibited" for who in ("server", "client") for verb in LOCKS[obj["kind"]]]
        values += ["serverHold"] * (obj["kind"] == "domain")
    change = toggled(chance.choice(values), obj["statuses"])
    return Action("set_status", {"kind": obj["kind"], "id": obj["id"], **change})


@move(2)
def deposit(game, chance, _):
    """Mostly for the registrar that has least, so that games go on."""
    poorest = min(
        (each for each in game.registry.registrars if each.balance is not None), key=lambda each: each.balance
    )
    client = poorest.id if chance.random() < 0.8 else chance.choice(CLIENTS)
    return Action("deposit", {"client": client, "amount": chance.choice([150, 90, 90, "40.01", -25, "0.001"])})


@move(0.7)
def set_prices(game, chance, _):
    rates = {chance.choice(list(GOLD)): chance.choice([0, 3, "9.99", 14, -1])}
    name = chance.choice(DOMAINS[game.profile])
    zones = {game.registry.zones.enclosing(name): chance.choice([rates, None])}
    premium = {name: chance.choice([GOLD, rates, None])}
    return Action("set_prices", chance.choice([rates, {"zones": zones}, {"premium": premium}]))


@move(0.7, on=BR)
def set_nameserver(game, chance, _):
    status = chance.choice(["authoritativeAnswer", "authoritativeAnswer", "queryRefused"])
    return Action("set_nameserver", {"host": chance.choice([SILENT, SILENT, GOOD[1]]), "status": status})


@move(2, "ticket", lambda obj: waits_for(obj, "doc"))
def set_document(game, chance, obj):
    return Action("set_document", {"ticket": obj["number"], "status": chance.choice(["received", "srfOk", "invalid"])})


@move(0.7, "domain organization", where=lambda game: not getattr(game.policy, "domain_transfers", True))
def change_provider(game, chance, obj):
    client = chance.choice([each for each in CLIENTS if each != obj["sponsor"]])
    return Action("change_provider", {"kind": obj["kind"], "id": obj["id"], "client": client})


@move(0.7, "domain", on=BR)
def set_hold(game, chance, obj):
    return Action("set_hold", {"domain": obj["id"], **toggled("courtOrder", obj["holds"])})


@move(2, "released", lambda obj: obj["state"] == "waiting")
def open_release(game, chance, _):
    return Action("open_release", {})


@move(1, "ticket", lambda obj: waits_for(obj, "releaseProc"))
def close_release(game, chance, _):
    return Action("close_release", {})


@move(1, "ticket", lambda obj: waits_for(obj, "releaseProc"))
def award_ticket(game, chance, obj):
    return Action("award_ticket", {"ticket": obj["number"]})
