"""Random walks over one name and its equivalents, for what must hold whatever the order of events."""

from contextlib import suppress
from random import Random

import pytest

from simulator.documents.problems import InputError
from tests.support.br import GOOD, LAME, SILENT, br_rig, flags, rivals

NAMES = ["loja.org.br", "lo-ja.org.br", "lojá.org.br"]


def step(rig, provider, random, registry):
    ticket = int(random.choice(list(registry.tickets.objects) or [1]))
    move = random.choice(["request"] * 4 + ["wait", "document"] * 3 + ["delete", "amend", "operator", "operator"])
    if move == "request":
        promised = provider.may_request()
        reply = provider.request(random.choice([GOOD, GOOD, LAME]), random.choice(["", flags(1), flags(2)]))
        assert (reply.code == 1001) == promised
    elif move == "wait":
        rig.advance(random.choice(["30s", "1m", "3d", "8d"]))
    elif move == "document":
        rig.do("set_document", ticket=ticket, status=random.choice(["received"] * 3 + ["invalid"]))
    elif move == "delete":
        provider.delete()
    elif move == "amend":
        provider.amend(ticket, flags(random.randint(1, 3)))
    else:
        action, fields = random.choice(
            [
                ("open_release", {}),
                ("close_release", {}),
                ("award_ticket", {"ticket": ticket}),
                ("review", {"registry": "br", "kind": "ticket", "id": str(ticket), "approve": random.random() < 0.5}),
                ("set_nameserver", {"host": SILENT, "status": random.choice(["other", "authoritativeAnswer"])}),
            ]
        )
        rig.do(action, **fields)


@pytest.mark.parametrize("seed", range(8))
def test_a_name_has_one_holder_and_each_ticket_one_outcome(seed):
    random, rig = Random(seed), br_rig({"default_period": "5y"}, released=NAMES[:1])
    registry, providers = rig.simulation.world.registries["br"], rivals(rig)
    for _ in range(250):
        with suppress(InputError):
            step(rig, random.choice(providers).on(random.choice(NAMES)), random, registry)
        holders = {domain.organization for domain in registry.domains.objects.values()}
        assert len(holders) + len(registry.released.objects) <= 1
    rig.advance("100d")
    assert not registry.tickets.objects
    assert not registry.released.objects
    ended = sorted(number for provider in providers for number, _ in provider.outcomes())
    assert ended == list(range(1, registry.ledger.counters["ticket"] + 1))
