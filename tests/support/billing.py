"""Registries in which money counts. Every price differs from the others, so that a wrong one shows."""

from simulator.world.listings import listings
from tests.support.domains import NAME, Registrar
from tests.support.rig import Rig

PRICES = {"create": "10.00", "renew": "11.00", "transfer": "12.00", "restore": "40.00"}


def funded(balance="100.00", *, profile="gtld", policy=None, prices=None, account=None, **seeds):
    """ClientX and ClientY each have `balance` and the keys of `account`. ClientZ has no balance."""
    accounts = [{"id": client, "balance": balance, **(account or {})} for client in ("ClientX", "ClientY")]
    registry = {"policy": policy or {}, "prices": PRICES | (prices or {}), "registrars": [*accounts, "ClientZ"]}
    return Rig({"version": 1, "registries": {profile: registry | seeds}})


def holding(balance="100.00", expires="+1y", **options):
    """As `funded`, where ClientX has held NAME for long. Gives the rig and sessions of ClientX and ClientY."""
    rig = funded(balance, domains=[{"name": NAME, "created": "-2y", "expires": expires}], **options)
    return rig, Registrar(rig), Registrar(rig, "ClientY")


def balance(rig, client="ClientX"):
    return rig.show("registrars", client)["balance"]


def transactions(rig, client=None):
    listing = listings(rig.simulation.world.registries[rig.registry])["transactions"]
    return [listing.show(each) for each in listing.items() if client in (None, listing.owner(each))]


def statement(rig, client="ClientX"):
    """Such as ["create -10.00", "create 10.00", "deposit 5.00"]."""
    return [f"{each['command'] or each['type']} {each['amount']}" for each in transactions(rig, client)]
