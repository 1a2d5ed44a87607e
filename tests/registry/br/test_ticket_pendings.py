"""DNS and document pendings, and their limits (brdomain §2.4 and §2.5)."""

import pytest

from simulator.documents.problems import InputError
from tests.support.br import DS, GOOD, LAME, NAME, SILENT, Provider, br, br_rig, pendings, servers
from tests.support.domains import at, contact
from tests.support.rig import Rig

DNS_FAILURES = [
    *("queryTimeOut", "nonAuthoritativeAnswer", "unknownDomainName", "unknownHostName", "queryRefused"),
    *("connectionRefused", "canonicalName", "soaVersionNotInSync", "dnsProtocolLevelError", "notInformed"),
    *("dsNotInformed", "other"),
]
DOCUMENT_FAILURES = [
    *("notReceived", "invalid", "incorrect", "srfTimeout", "srfPending", "srfSuspended", "srfInapt"),
    *("srfCanceled", "srfNonexistent", "srfNotRegular"),
]


@pytest.mark.parametrize("status", DNS_FAILURES)
def test_each_dns_failure_pends_a_ticket_for_14_days_and_is_refused_on_a_domain(status):
    rig, host = br_rig(domains=["outra.com.br"]), f"ns1.{status.lower()}.sim.test"
    x = Provider(rig)
    reply = x.request([GOOD[0], host]).expect(1001)
    assert (pendings(reply, "dns"), reply.all("brdomain:dns/*")) == ([status], [host, at("2026-01-19")])
    rig.do("advance_clock", to="2026-01-19T11:59:59Z")
    assert pendings(x.ticket(1), "dns") == [status]
    rig.advance("1s")
    (denial,) = x.messages()
    assert (denial.one("domain:name/@paResult"), denial.one("domain:paDate")) == ("0", at("2026-01-19"))
    assert host in denial.one("brdomain:reason")
    assert x.may_request()

    refusal = x.on("outra.com.br").update(add=servers(host)).expect(2308)
    assert refusal.one("brdomain:hostStatus/brdomain:hostName") == host
    assert refusal.one("brdomain:dnsAnswer")


@pytest.mark.parametrize("host", ["ns1.authoritativeanswer.sim.test", "ns1.sim.test", "querytimeout.example.net"])
def test_other_names_answer_with_authority(host):
    assert pendings(Provider(br_rig()).request([host, GOOD[0]]).expect(1001), "dns") == []


def test_the_scenario_chooses_an_answer():
    rig = Rig("""
version: 1
nameservers: {NS2.example.net: queryRefused}
registries: {br: {profile: br, organizations: [005.506.560/0001-36]}}
""")
    assert pendings(Provider(rig).request(), "dns") == ["queryRefused"]


def test_a_repair_clears_the_pending_of_every_ticket():
    rig = br_rig()
    x = Provider(rig)
    x.open(LAME), x.on("outra.com.br").open(LAME)
    assert rig.do("set_nameserver", host=SILENT, status="canonicalName")["tickets"] == [1, 2]
    assert pendings(x.ticket(2), "dns") == ["canonicalName"]
    rig.do("set_nameserver", host=SILENT.upper(), status="authoritativeAnswer")
    rig.advance("1m")
    assert x.outcomes() == [(1, True), (2, True)]


def test_an_answer_may_concern_one_domain():
    rig = br_rig()
    rig.do("set_nameserver", host=GOOD[0], status="unknownDomainName", domain="ação.com.br")
    x = Provider(rig)
    assert pendings(x.request().expect(1001), "dns") == []
    assert pendings(x.on("ação.com.br").request(), "dns") == ["unknownDomainName"]


def test_a_server_that_passed_is_asked_again_only_at_an_update():
    rig = br_rig()
    x = Provider(rig)
    x.open()
    assert rig.do("set_nameserver", host=GOOD[0], status="queryRefused")["tickets"] == []
    assert pendings(x.ticket(1).expect(1000), "dns") == []
    assert pendings(x.amend(1), "dns") == ["queryRefused"]
    rig.advance("1d")
    assert x.outcomes() == []


@pytest.mark.parametrize("hosts", [(), GOOD[:1]])
def test_too_few_servers_are_not_informed(hosts):
    rig = br_rig()
    x = Provider(rig)
    reply = x.request(hosts)
    assert (pendings(reply, "dns"), reply.all("brdomain:hostName")) == (["notInformed"], [NAME])
    x.on("outra.com.br").open(hosts)
    rig.advance("1d")
    x.amend(2, add=servers("a.example.org", "b.example.org")).expect(1000)
    rig.advance("13d")
    assert x.outcomes() == [(2, True), (1, False)]


def test_an_update_does_not_move_the_limit():
    rig = br_rig()
    x = Provider(rig)
    x.open(LAME)
    rig.advance("10d")
    reply = x.amend(1, add=servers("ns.other.sim.test"), rem=servers(SILENT))
    assert reply.all("brdomain:dns/*") == ["ns.other.sim.test", at("2026-01-19")]


def test_past_the_dns_limit_a_ticket_takes_no_failing_server():
    rig = br_rig()
    x = Provider(rig, name="loja.org.br")
    x.open()
    rig.advance("14d")
    assert x.amend(1, add=servers(SILENT)).expect(2308).one("brdomain:hostName") == SILENT
    x.amend(1, rem=servers(GOOD[0])).expect(2306)


def test_ds_ok_is_shown_and_does_not_block():
    rig = br_rig()
    x = Provider(rig)
    assert pendings(x.request(["ns.dsok.sim.test", GOOD[0]]), "dns") == ["dsOk"]
    assert rig.do("set_nameserver", host="ns.dsok.sim.test", status="other")["tickets"] == []
    rig.advance("1m")
    assert x.outcomes() == [(1, True)]


def test_a_ds_clears_ds_not_informed():
    rig = br_rig()
    x = Provider(rig)
    x.open(["ns.dsnotinformed.sim.test", GOOD[0]])
    reply = x.amend(1, extension=f"<secDNS:update><secDNS:add>{DS}</secDNS:add></secDNS:update>")
    assert pendings(reply, "dns") == ["dsOk"]
    assert x.ticket(1).one("secDNS:keyTag") == "1"
    rig.advance("1m")
    assert x.info().one("secDNS:keyTag") == "1"


def test_a_domain_reports_every_failing_server_and_stays_as_it_was():
    x = Provider(br_rig(domains=[NAME]))
    add = servers(SILENT, "ns3.example.net", "NS.queryrefused.sim.test") + contact("tech", "hkk")
    for reply in (x.update(add=add), x.change(br("autoRenew", active=1), add=add)):
        answers = reply.expect(2308).all("brdomain:hostStatus/*")
        assert answers == [SILENT, "Query timed out", "ns.queryrefused.sim.test", "Query refused"]
    assert x.info().all("domain:hostName") == list(GOOD)


def test_a_domain_has_only_new_servers_checked_and_keeps_two():
    x = Provider(br_rig(domains=[{"name": NAME, "nameservers": list(LAME)}]))
    x.update(rem=servers(SILENT)).expect(2306)
    x.update(rem=servers(*LAME)).expect(2306)
    x.update(add=servers(GOOD[1])).expect(1000)


@pytest.mark.parametrize("status", DOCUMENT_FAILURES)
def test_a_document_that_is_not_accepted_in_30_days_denies_the_ticket(status):
    rig = br_rig()
    x = Provider(rig, name="loja.org.br")
    rig.do("set_document", ticket=x.open(), status=status)
    rig.do("advance_clock", to="2026-02-04T11:59:59Z")
    reply = x.ticket(1)
    assert (pendings(reply, "doc"), reply.one("brdomain:limit")) == ([status], at("2026-02-04"))
    rig.advance("1s")
    (denial,) = x.messages()
    assert denial.one("domain:name/@paResult") == "0"
    assert "CNPJ" in denial.one("brdomain:reason")


def test_clearing_the_last_pending_registers_the_domain():
    rig = br_rig()
    x = Provider(rig, name="loja.fm.br")
    x.open(LAME)
    rig.do("set_document", ticket=1, status="srfOk", type="CNPJ")
    rig.do("set_nameserver", host=SILENT, status="authoritativeAnswer")
    rig.advance("20d")
    assert pendings(x.ticket(1), "doc") == ["srfOk", "notReceived"]
    rig.do("set_document", registry="br", ticket=1, status="received", type="ANATEL")
    rig.advance("1m")
    assert x.outcomes() == [(1, True)]


def test_a_document_refused_at_the_last_moment_stops_the_registration():
    rig = br_rig()
    x = Provider(rig, name="loja.org.br")
    rig.do("set_document", ticket=x.open(), status="received")
    rig.do("set_document", ticket=1, status="invalid")
    rig.advance("1d")
    assert x.outcomes() == []


def test_the_limits_are_policy():
    rig = br_rig({"dns_pending_limit": "2d", "document_pending_limit": "1d"})
    x = Provider(rig, name="loja.org.br")
    assert x.request(LAME).all("brdomain:limit") == [at("2026-01-06"), at("2026-01-07")]
    rig.advance("3d")
    assert [each.one("domain:paDate") for each in x.messages()] == [at("2026-01-06")]


@pytest.mark.parametrize(
    ("action", "fields", "field"),
    [
        ("set_document", {"ticket": 3, "status": "received"}, "ticket"),
        ("set_document", {"ticket": 1, "status": "received"}, "ticket"),
        ("set_document", {"ticket": 2, "status": "received", "type": "CPF"}, "type"),
        ("set_document", {"ticket": 2, "status": "fine"}, "status"),
        ("set_document", {"ticket": 2, "status": "received", "registry": "gtld"}, "registry"),
        ("set_nameserver", {"host": "not a host", "status": "other"}, "host"),
        ("set_nameserver", {"host": GOOD[0], "status": "down"}, "status"),
        ("set_nameserver", {"host": GOOD[0], "status": "other", "domain": "a b"}, "domain"),
    ],
)
def test_a_bad_action_names_its_field_and_changes_nothing(action, fields, field):
    rig = br_rig(tickets=[NAME, "loja.org.br"])
    before = rig.state()
    with pytest.raises(InputError) as error:
        rig.do(action, **fields)
    assert (error.value.field, rig.state()) == (field, before)
