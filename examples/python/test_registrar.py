"""The eppsim fixture comes with the package: there is nothing to import or to start."""

import pytest
from registrar import Refused, Registrar


@pytest.fixture
def registrar(eppsim, monkeypatch):
    monkeypatch.setenv("SSL_CERT_FILE", eppsim.ca_file)  # pyepp trusts what OpenSSL trusts
    registrar = Registrar(eppsim.host, eppsim.port("gtld"), "ClientX", "foo-BAR2")
    yield registrar
    registrar.close()


def test_a_free_name_is_registered(registrar, eppsim):
    registrar.register("shop.example", "jd1234")
    assert eppsim.domain("shop.example")["sponsor"] == "ClientX"


def test_a_taken_name_is_refused(registrar):
    with pytest.raises(Refused, match="2302"):
        registrar.register("example.net", "jd1234")


@pytest.mark.parametrize("effect", ["lose_response", "disconnect"])
def test_a_broken_connection_registers_the_name_once(registrar, eppsim, effect):
    eppsim.add_fault(when={"command": "domain:create"}, times=1, effect=effect)
    registrar.register("shop.example", "jd1234")
    assert eppsim.faults()[0]["hits"] == 1
    assert [entry["result"] for entry in eppsim.journal(command="domain:create") if entry["ran"]] == [1000]


@pytest.mark.eppsim(start="2030-01-05T12:00:00Z")
def test_a_name_is_renewed_in_its_last_month(registrar, eppsim):
    registrar.register("shop.example", "jd1234")
    with eppsim.synced_time():  # the registrar's datetime.now() follows the registry's clock
        registrar.renew_if_due("shop.example")
        assert registrar.expiry("shop.example").year == 2031
        eppsim.advance_clock(by="350d")
        registrar.renew_if_due("shop.example")
        assert registrar.expiry("shop.example").year == 2032


@pytest.mark.eppsim(scenario="transfer.yaml")
def test_an_unanswered_transfer_is_approved_after_five_days(registrar, eppsim):
    registrar.transfer_in("moving.example", "2foo-BAR-move")
    assert not registrar.owns("moving.example")
    eppsim.advance_clock(by="5d")
    assert registrar.owns("moving.example")
