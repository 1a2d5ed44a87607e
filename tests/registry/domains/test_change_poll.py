"""Changes that the sponsor did not make reach it by poll (RFC 8590)."""

import pytest

from simulator.documents.problems import InputError
from tests.support.domains import NAME, Registrar, at, registered, status


def change(message):
    state = message.one("changePoll:changeData/@state") or "after"
    return message.one("changePoll:operation"), state, message.one("changePoll:date")


def test_each_message_shows_the_domain_as_that_change_left_it():
    rig, x, y = registered(statuses=["clientHold"])
    rig.do("set_status", id=NAME, add=["serverHold"], remove=["clientHold"], reason="Court order")
    rig.advance("1d")
    rig.do("set_status", id=NAME, remove=["serverHold"])
    first, second = x.messages()
    assert change(first) == ("update", "after", at("2026-01-05"))
    assert change(second) == ("update", "after", at("2026-01-06"))
    assert (first.all("domain:status/@s"), second.all("domain:status/@s")) == (["serverHold"], ["ok"])
    assert (first.one("changePoll:reason"), second.one("changePoll:reason")) == ("Court order", None)
    assert first.one("changePoll:svTRID") != second.one("changePoll:svTRID")
    assert second.one("domain:upDate") == at("2026-01-06")
    assert not y.messages()


def test_the_sponsors_own_changes_are_not_reported():
    _, x, _ = registered()
    x.update(add=status("clientHold")).expect(1000)
    x.renew().expect(1000)
    assert not x.messages()


def test_a_session_without_the_extension_gets_the_plain_info():
    rig, _, _ = registered()
    rig.do("set_status", id=NAME, add=["serverHold"])
    (message,) = Registrar(rig, extensions=[]).messages()
    assert message.all("domain:status/@s") == ["serverHold"]
    assert not message.find("epp:extension")


@pytest.mark.parametrize(
    "fields",
    [{"add": ["ok"]}, {"add": ["pendingDelete"]}, {"remove": ["serverHold"]}, {"add": ["serverTransferProhibited"]}],
)
def test_the_operator_keeps_to_the_status_rules(fields):
    rig, _, y = registered()
    y.request_transfer().expect(1001)
    before = rig.state()
    with pytest.raises(InputError):
        rig.do("set_status", id=NAME, **fields)
    assert rig.state() == before


def test_auto_renew():
    rig, x, _ = registered()
    rig.advance("1y100d")
    (message,) = x.messages()
    assert change(message) == ("autoRenew", "after", at("2027-01-05"))
    assert message.one("epp:qDate") == at("2027-01-05")
    assert (message.one("domain:exDate"), message.one("rgp:rgpStatus/@s")) == (at("2028-01-05"), "autoRenewPeriod")


def test_lapse_and_purge():
    rig, x, _ = registered({"auto_renew": False}, hosts=[f"ns.{NAME}"])
    rig.advance("2y")
    lapsed, purged, host = x.messages()
    assert change(lapsed) == ("autoDelete", "after", at("2027-01-05"))
    assert lapsed.all("domain:status/@s") == ["pendingDelete"]
    assert change(purged) == ("autoPurge", "before", at("2027-02-09"))
    assert change(host) == ("autoDelete", "before", at("2027-02-09"))  # RFC 8590 §2.1: it was never pendingDelete
    assert (purged.all("changePoll:operation/@op"), host.all("changePoll:operation/@op")) == ([], ["purge"])
    assert (purged.one("domain:name"), host.one("host:name")) == (NAME, f"ns.{NAME}")


def test_a_purge_straight_at_expiry_is_an_auto_delete():
    rig, x, _ = registered({"auto_renew": False, "redemption_period": "0s"})
    rig.advance("1y")
    (message,) = x.messages()
    assert change(message) == ("autoDelete", "before", at("2027-01-05"))
    assert message.one("changePoll:operation/@op") == "purge"
