import pytest

from simulator import SimulatorError


def test_a_domains_life(sim):
    other = sim.client("ClientY")
    other.create("a.example", years=2, nameservers=["ns1.example.net"], auth_info="a<b&c-D1").expect(1000)
    assert not other.available("a.example")
    assert other.info("a.example").text("pw") == "a<b&c-D1"
    assert other.renew("a.example", 3).text("exDate") == "2031-01-05T12:00:00.0Z"
    assert other.renew("a.example", current_expiry="2028-01-05").code == 2306
    assert other.renew("absent.example").code == 2303
    other.delete("a.example").expect(1000)
    assert other.available("a.example")


def test_a_client_is_named_by_its_id_and_logs_in_with_its_login(sim):
    registrars = [{"id": "ACME", "login": "acme_epp"}]
    sim.load_scenario({"version": 1, "registries": {"gtld": {"registrars": registrars}}})
    sim.client("ACME").create("a.example").expect(1000)
    assert sim.domain("a.example")["sponsor"] == "ACME"
    assert sim.environment()["EPPSIM_CLIENT_ID"] == "acme_epp"
    assert [entry["client"] for entry in sim.journal(command="login")] == ["ACME"]


def test_contacts_and_hosts(sim):
    own = sim.client("ClientX")
    own.create("a.example", registrant="jd1234", contacts={"tech": "sh8013"}).expect(1000)
    assert sim.domain("a.example")["contacts"] == {"tech": ["sh8013"]}
    assert not own.available("ns1.example.net", kind="host")
    assert sim.client("ClientY").request_transfer("mak21", kind="contact").code == 1001


def test_a_br_request(sim):
    servers = ["ns1.example.net", "ns2.example.net"]
    reply = sim.client("ClientX", "br").create("loja.com.br", nameservers=servers, organization="005.506.560/0001-36")
    assert reply.expect(1001).text("ticketNumber")


@pytest.mark.parametrize(
    ("who", "step", "status"),
    [
        ("ClientX", "approve_transfer", "clientApproved"),
        ("ClientX", "reject_transfer", "clientRejected"),
        ("ClientY", "cancel_transfer", "clientCancelled"),
        ("ClientY", "query_transfer", "pending"),
    ],
)
def test_transfers(sim, who, step, status):
    assert sim.client("ClientY").request_transfer("example.net", "wrong-PW1").code == 2202
    sim.client("ClientY").transfer("example.net").expect(1001)
    assert getattr(sim.client(who), step)("example.net").text("trStatus") == status


def test_poll_and_ack(sim):
    sim.queue_message(client="ClientY", text="Hello")
    other = sim.client("ClientY")
    other.ack(other.poll().expect(1301)).expect(1000)
    with pytest.raises(SimulatorError, match="no message"):
        other.ack(other.poll().expect(1300))


def test_expect_shows_the_refusal(sim):
    with pytest.raises(AssertionError, match=r"(?s)expected success, not 2302.*Object exists"):
        sim.client().create("example.net").expect()


def test_a_session_is_shared_and_comes_back(sim):
    with sim.client("ClientY") as other:
        sim.client("ClientY").poll()
        assert len(sim.journal(command="login")) == 1
        for _ in range(10):
            sim.reset()
            other.poll().expect(1300)
    assert [each["command"] for each in sim.journal()] == ["connect", "login", "poll", "logout"]


def test_a_lost_reply_is_an_error_and_is_not_retried(sim):
    sim.add_fault("lose_response", when="domain:create", times=1)
    with pytest.raises(SimulatorError, match="EPP with the registry gtld failed"):
        sim.client().create("a.example")
    assert not sim.client().available("a.example")
    assert len(sim.journal(command="domain:create")) == 1


def test_a_certificate_on_file(sim):
    issued = sim.issue_certificate(client="ClientY")
    with pytest.raises(SimulatorError, match="the login got"):
        sim.client("ClientY")
    assert sim.client("ClientY", certificate=(issued["certificate_file"], issued["key_file"])).poll().code == 1300


def test_on_the_likeness_of_google(sim, server):
    server.do("load_scenario", name="google")
    own, other = sim.client("ClientX"), sim.client("ClientY")
    assert other.available("shop.dev")
    other.create("shop.dev", nameservers=["ns1.example.net"]).expect(1000)
    other.renew("shop.dev").expect(1000)
    own.request_transfer("shop.dev").expect(1001)
    assert other.ack(other.poll()).expect().code == 1300


def test_it_adds_the_namestore_and_an_auth_info_that_fits_where_a_load_asks_for_them(sim):
    own, other = sim.client("ClientX"), sim.client("ClientY")
    own.create("before.com").expect(1000)
    sim.load_scenario(name="verisign")
    own.create("shop.com", nameservers=["ns1.example.net"]).expect(1000)
    assert own.info("shop.com").text("pw") == "2fooBAR#"
    own.renew("shop.com").expect(1000)
    assert own.check("shop.org", "free.net").texts("reason") == ["Not an authoritative TLD"]
    assert not own.available("ns1.example.net", kind="host")
    other.request_transfer("example.net").expect(1001)
    own.approve_transfer("example.net").expect(1000)
    own.delete("shop.com").expect(1000)


@pytest.mark.parametrize("scenario", ["default", "google", "verisign"])
def test_an_update_adds_removes_and_changes(sim, scenario):
    sim.load_scenario(name=scenario)
    own, name = sim.client(), "shop.dev" if scenario == "google" else "shop.com"
    own.create(name, nameservers=["ns1.example.net"]).expect(1000)
    servers = {"add_nameservers": "ns2.example.net", "remove_nameservers": ["ns1.example.net"]}
    own.update(name, **servers, add_statuses="clientHold", auth_info="new<PW>-12").expect(1000)
    found = own.info(name)
    assert (found.text("hostObj").lower(), found.text("pw")) == ("ns2.example.net", "new<PW>-12")
    assert sim.domain(name)["statuses"] == ["clientHold"]
    own.update(name, remove_statuses=["clientHold"]).expect(1000)
    assert sim.domain(name)["statuses"] == ["ok"]


def test_an_update_of_contacts_and_hosts(sim):
    own = sim.client()
    roles = {"add_contacts": {"tech": "mak21"}, "remove_contacts": {"tech": "sh8013"}}
    own.update("example.net", registrant="mak21", **roles).expect(1000)
    assert (sim.domain("example.net")["contacts"]["tech"], own.info("example.net").text("registrant")) == (
        ["mak21"],
        "mak21",
    )
    addresses = {"add_addresses": "2001:db8::1", "remove_addresses": "192.0.2.1"}
    own.update("ns1.example.net", kind="host", new_name="ns3.example.net", **addresses).expect(1000)
    assert own.info("ns3.example.net", kind="host").texts("addr") == ["2001:db8::1"]
    own.update("mak21", kind="contact", email="new@example.com").expect(1000)
    assert own.info("mak21", kind="contact").text("email") == "new@example.com"


@pytest.mark.parametrize("version", ["1.0", "0.12", "0.11", "0.6", "0.5"])
def test_a_fee_is_stated_on_every_transform_in_the_version_on_offer(sim, version):
    prices = {
        "currency": "EUR",
        "premium": {"gold.example": dict.fromkeys(("create", "renew", "transfer", "restore"), 500)},
    }
    gtld = {"policy": {"extensions": [f"fee-{version}", "rgp-1.0"], "add_grace": "0s"}, "prices": prices}
    sim.load_scenario(scenario={"version": 1, "registries": {"gtld": gtld}})
    own, other = sim.client("ClientX"), sim.client("ClientY")
    assert (own.create("gold.example").code, own.create("gold.example", fee=499.99).code) == (2003, 2004)
    own.create("gold.example", fee=500).expect(1000)
    own.renew("gold.example", 2, fee="1000.00").expect(1000)
    own.delete("gold.example").expect(1001)
    restore = '<update xmlns="urn:ietf:params:xml:ns:rgp-1.0"><restore op="request"/></update>'
    assert own.update("gold.example", extension=restore, fee=1).code == 2004
    own.update("gold.example", extension=restore, fee=500).expect(1000)
    own.create("plain.example").expect(1000)
    assert other.request_transfer("plain.example", fee=1).code == 2004
    assert other.request_transfer("plain.example", fee=10).expect(1001).text("currency") == "EUR"


@pytest.mark.parametrize("extension", ["fee-0.7", "fee-0.8", "fee-0.9", "fee-0.23", "charge-1.0"])
def test_a_fee_is_the_whole_amount_in_any_extension_that_is_served(sim, extension):
    policy = {"extensions": ["fee-1.0", extension], "ignored_services": ["fee-1.0"]}
    gtld = {"policy": policy, "prices": {"premium": {"gold.example": {"create": 500}}}}
    sim.load_scenario(scenario={"version": 1, "registries": {"gtld": gtld}})
    assert [sim.client().create("gold.example", years=2, fee=fee).code for fee in (500, 1000)] == [2004, 1000]


def test_a_fee_needs_a_registry_that_takes_one(sim):
    sim.load_scenario(name="verisign")
    with pytest.raises(SimulatorError, match="offers no fee extension"):
        sim.client().create("shop.com", fee=10)
