"""Requirements of the E.164 draft that no other test proves."""

from types import SimpleNamespace

import dns.query
import pytest

from simulator.documents.problems import InputError
from tests.support.numbers import DN, Holder, e164, enum_registry
from tests.support.resolver import Resolver, exported, outcome


@pytest.mark.parametrize("hold", ["clientHold", "serverHold"])
def test_a_hold_takes_a_number_out_of_the_zone(server, hold):
    x = Holder(SimpleNamespace(client=lambda client: server.client(client, "enum")))
    ask = Resolver(server, dns.query.udp)
    x.create().expect(1000)
    assert outcome(ask(DN, "NAPTR")) == "answer"
    if hold == "clientHold":
        x.update(add=e164("status", s=hold)).expect(1000)
    else:
        server.do("set_status", registry="enum", kind="number", id=DN, add=[hold])
    assert (outcome(ask(DN, "NAPTR")), exported(server, "e164.arpa")) == ("nxdomain", [])


def test_a_client_cannot_remove_a_server_status_or_set_a_derived_one():
    rig, x, _ = enum_registry()
    x.create().expect(1000)
    rig.do("set_status", registry="enum", kind="number", id=DN, add=["serverHold"])
    x.update(rem=e164("status", s="serverHold")).expect(2306)
    for value in ("ok", "inactive", "pendingDelete", "pendingTransfer", "pendingVerification"):
        x.update(add=e164("status", s=value)).expect(2306)


@pytest.mark.parametrize("verb", ["Transfer", "Delete"])
def test_a_pending_status_is_never_paired_with_its_prohibition(verb):
    rig, x, y = enum_registry({"review": ["e164:delete"]})
    x.create().expect(1000)
    y.request_transfer() if verb == "Transfer" else x.run("delete")
    x.update(add=e164("status", s=f"client{verb}Prohibited")).expect(2304)
    with pytest.raises(InputError, match=f"pending{verb}"):
        rig.do("set_status", registry="enum", kind="number", id=DN, add=[f"server{verb}Prohibited"])
    assert x.statuses() == {f"pending{verb}"}


def test_a_create_links_only_known_contacts():
    _, x, _ = enum_registry()
    for unknown in (e164("registrant", "nobody"), e164("contact", "nobody", type="tech")):
        assert "nobody" in x.create(more=unknown).expect(2303).reason
