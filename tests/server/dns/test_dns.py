"""DNS and the zone-file export, as dnspython sees them."""

import random
from base64 import b64encode

import dns.dnssec
import dns.edns
import dns.flags
import dns.message
import dns.opcode
import dns.query
import dns.rcode
import dns.rdata
import pytest
from dns.rcode import NOERROR, NXDOMAIN

from simulator.server.dns.messages import reply as reply_to
from simulator.server.dns.zones import Directory
from tests.support.br import GOOD, Provider
from tests.support.domains import NAME, Registrar, status
from tests.support.numbers import DN, SIP, Holder
from tests.support.resolver import export, exported, lines, outcome
from tests.support.rig import Rig

DS = {"key_tag": 12345, "algorithm": 13, "digest_type": 2, "digest": "ab" * 32}
ELSEWHERE = ["ns1.example.net", "ns2.example.net"]


class At:
    """Lets the helpers that take a rig use one registry of the real process."""

    def __init__(self, server, registry):
        self.client = lambda client: server.client(client, registry)


def add(server, registry="gtld", **lists):
    server.do("add_objects", registry=registry, **lists)


@pytest.mark.parametrize("zone", ["com", "com.br", "e164.arpa"])
def test_an_apex_has_soa_and_ns(ask, server, zone):
    soa, ns = ask(zone, "SOA"), ask(zone, "NS")
    assert (outcome(soa), outcome(ns), outcome(ask(zone, "A"))) == ("answer", "answer", "nodata")
    assert lines(ns.answer) == [f"{zone}. NS localhost."]
    assert lines(ask(zone, "ANY").answer) == lines(soa.answer + ns.answer)
    assert export(server, zone).get_soa() == soa.answer[0][0]


def test_the_serial_follows_the_clock(udp, server):
    before = udp("com", "SOA").answer[0][0].serial
    server.do("advance_clock", by="1h")
    assert udp("com", "SOA").answer[0][0].serial == before + 3600


@pytest.mark.parametrize(
    ("name", "kind", "rdclass"),
    [
        (".", "NS", "IN"),
        ("example.invalid", "A", "IN"),
        ("br", "SOA", "IN"),
        ("xcom", "A", "IN"),
        (r"example\.net", "NS", "IN"),
        ("example.net", "NS", "CH"),
        ("net", "AXFR", "IN"),
    ],
)
def test_what_is_not_ours_is_refused(ask, name, kind, rdclass):
    assert outcome(ask(name, kind, rdclass=rdclass)) == "refused"


@pytest.mark.parametrize(
    ("name", "kind"),
    [("example.net", "NS"), ("ns1.example.net", "A"), ("a.b.example.net", "DS"), (r"\255\..example.net", "MX")],
)
def test_a_referral_has_glue(ask, name, kind):
    reply = ask(name, kind)
    assert outcome(reply) == "referral"
    assert lines(reply.authority) == ["example.net. NS ns1.example.net.", "example.net. NS ns2.example.net."]
    assert lines(reply.additional) == ["ns1.example.net. A 192.0.2.1", "ns2.example.net. A 192.0.2.2"]


def test_the_question_comes_back_in_its_own_case(ask):
    reply = ask("ExAmPlE.nEt")
    assert (outcome(reply), reply.question[0].name.to_text()) == ("referral", "ExAmPlE.nEt.")


def test_glue_is_for_hosts_of_the_same_zone(ask, server):
    hosts = [{"name": "ns3.example.net", "addresses": ["2001:db8::3"]}, "ns4.example.net"]
    add(server, hosts=hosts, domains=[{"name": each, "nameservers": "ns3.example.net"} for each in ("a.net", "a.com")])
    assert lines(ask("a.net").additional) == ["ns3.example.net. AAAA 2001:db8::3"]
    assert lines(ask("a.com").additional) == []
    assert exported(server, "com") == ["a.com. NS ns3.example.net."]
    assert exported(server, "net") == [
        "a.net. NS ns3.example.net.",
        "example.net. NS ns1.example.net.",
        "example.net. NS ns2.example.net.",
        "ns1.example.net. A 192.0.2.1",
        "ns2.example.net. A 192.0.2.2",
        "ns3.example.net. AAAA 2001:db8::3",
    ]
    server.do("set_status", registry="gtld", kind="domain", id="example.net", add=["serverHold"])
    assert (outcome(ask("ns3.example.net")), lines(ask("a.net").additional)) == ("nxdomain", [])
    assert exported(server, "net") == ["a.net. NS ns3.example.net."]


def test_the_parent_answers_for_ds(ask, server):
    add(server, domains=[{"name": NAME, "nameservers": ELSEWHERE, "ds": [DS]}, {"name": "bare.example", "ds": [DS]}])
    reply, record = ask(NAME, "DS"), f"{NAME}. DS 12345 13 2 {'ab' * 32}"
    assert (outcome(reply), lines(reply.answer)) == ("answer", [record])
    assert [line for line in exported(server, "example") if " DS " in line] == [record]
    assert (outcome(ask("example.net", "DS")), outcome(ask("bare.example", "DS"))) == ("nodata", "nxdomain")


@pytest.mark.parametrize(("algorithm", "size"), [(13, 64), (15, 32), (8, 259)])
def test_ds_is_computed_from_a_key(udp, server, algorithm, size):
    key = b64encode(random.Random(size).randbytes(size)).decode()
    add(server, domains=[{"name": NAME, "nameservers": ELSEWHERE, "keys": {"algorithm": algorithm, "public_key": key}}])
    expected = dns.dnssec.make_ds(f"{NAME}.", dns.rdata.from_text("IN", "DNSKEY", f"257 3 {algorithm} {key}"), "SHA256")
    assert list(udp(NAME, "DS").answer[0]) == [expected]


def test_the_zone_follows_holds_redemption_and_a_reset(ask, server):
    add(server, domains=[{"name": NAME, "created": "-1y", "nameservers": ELSEWHERE}])
    owner = Registrar(At(server, "gtld"))
    for step, expected in [
        (lambda: owner.update(add=status("clientHold")).expect(1000), "nxdomain"),
        (lambda: owner.update(rem=status("clientHold")).expect(1000), "referral"),
        (lambda: owner.delete().expect(1001), "nxdomain"),
        (lambda: owner.restore("request").expect(1000), "referral"),
        (lambda: server.do("advance_clock", by="8d"), "nxdomain"),
        (lambda: owner.restore("request").expect(1000), "referral"),
        (lambda: server.do("reset"), "nxdomain"),
    ]:
        step()
        assert outcome(ask(NAME)) == expected
        assert bool(exported(server, "example")) == (expected == "referral")


def test_a_br_change_waits_for_its_publication(ask, server):
    servers = [{"name": "ns.loja.com.br", "addresses": ["192.0.2.9"]}, GOOD[0]]
    add(server, "br", domains=[{"name": "loja.com.br", "nameservers": servers}])
    assert lines(ask("loja.com.br").additional) == ["ns.loja.com.br. A 192.0.2.9"]
    assert "ns.loja.com.br. A 192.0.2.9" in exported(server, "com.br")
    server.do("set_hold", registry="br", domain="loja.com.br", add=["billing"])
    assert outcome(ask("loja.com.br")) == "referral"
    server.do("advance_clock", by="1m")
    assert outcome(ask("loja.com.br")) == "nxdomain"


def test_a_br_ticket_is_not_in_the_zone(udp, server):
    Provider(At(server, "br")).open(("ns1.querytimeout.sim.test", GOOD[0]))
    server.do("advance_clock", by="1h")
    assert outcome(udp("loja.com.br")) == "nxdomain"


def rcode_of(rig, name):
    return dns.message.from_wire(reply_to(rig.simulation, dns.message.make_query(name, "NS").to_wire(), True)).rcode()


def test_a_query_runs_what_has_come_due():
    rig = Rig(registry="br")
    rig.add(domains=["loja.com.br"])
    rig.do("set_hold", registry="br", domain="loja.com.br", add=["billing"])
    rig.do("set_clock_rate", rate=1)
    assert rcode_of(rig, "loja.com.br") == NOERROR
    rig.site.seconds += 61
    assert rcode_of(rig, "loja.com.br") == NXDOMAIN


def test_a_query_that_sets_off_a_reset_is_answered_from_the_new_state():
    timeline = [{"after": "1m", "do": "reset"}]
    rig = Rig({"version": 1, "registries": {"br": {"domains": ["loja.com.br"]}}, "timeline": timeline}, start=None)
    rig.site.seconds += 61
    assert (rcode_of(rig, "loja.com.br"), rig.simulation.loads) == (NOERROR, 2)


@pytest.mark.parametrize(
    "regex",
    [
        r"!^\+44(.*)$!sip:\1@example.com!",
        r'!\\"; ( $INCLUDE x \065)!\ \\!',
        '"a"b"',
        "!^.*$!sip:joão\x7f\u2028@a!",
        "!x!!".ljust(255, "i"),
    ],
    ids=["backslashes", "zone file syntax", "quotes as delimiters", "not ASCII", "longest"],
)
def test_a_naptr_comes_back_byte_for_byte(ask, server, regex):
    Holder(At(server, "enum")).create(SIP | {"regex": regex}).expect(1000)
    reply = ask(DN, "NAPTR")
    assert outcome(reply) == "answer"
    for (naptr,) in (reply.answer[0], export(server, "e164.arpa").find_rdataset(f"{DN}.", "NAPTR")):
        assert (naptr.order, naptr.preference, naptr.flags, naptr.service) == (10, 100, b"u", b"E2U+sip")
        assert (naptr.regexp, naptr.replacement.to_text()) == (regex.encode(), ".")


def test_a_naptr_that_dns_cannot_hold_is_left_out(ask, server):
    both = {"regex": "!a!b!", "replacement": "_sip._udp.example.com."}
    naptrs = [{"order": 1, "regex": "x" * 256}, {"order": 2, "service": "é" * 128}, both]
    add(server, "enum", numbers=[{"name": DN, "naptrs": naptrs}, {"number": "+1555", "naptrs": naptrs[:1]}])
    expected = [f'{DN}. NAPTR 100 10 "u" "E2U+sip" "!a!b!" _sip._udp.example.com.']
    assert lines(ask(DN, "NAPTR").answer) == exported(server, "e164.arpa") == expected
    assert server.request("GET", "/v1/zones/e164.arpa").body.count(b"; left out: ") == 3
    assert outcome(ask("5.5.5.1.e164.arpa", "NAPTR")) == outcome(ask("1.e164.arpa")) == "nxdomain"


def test_a_numbers_name_servers_do_not_hide_its_naptrs(udp, server):
    add(server, "enum", numbers=[{"name": DN, "nameservers": ["ns1.example.com", "ns2.example.com"]}])
    assert (outcome(udp(DN, "NAPTR")), outcome(udp(DN, "NS"))) == ("answer", "nodata")


def test_empty_non_terminals_exist_while_a_number_below_is_published(ask, server):
    above = [DN[start:] for start in range(2, 24, 2)]
    holder = Holder(At(server, "enum"))

    def outcomes():
        return {outcome(ask(name, "NAPTR")) for name in above}

    for _ in range(2):
        assert outcomes() == {"nxdomain"}
        holder.create().expect(1000)
        assert outcomes() == {"nodata"}
        for absent in (f"1.{DN}", f"x.{DN}", "5.4.e164.arpa", "44.e164.arpa", "x.e164.arpa", "x.4.e164.arpa"):
            assert outcome(ask(absent, "NAPTR")) == "nxdomain"
        server.do("set_status", registry="enum", kind="number", id=DN, add=["serverHold"])
        assert outcomes() == {"nxdomain"}
        holder.run("delete").expect(1000)


def test_a_number_that_is_made_again_does_not_hide_newer_ones(udp, server):
    holder = Holder(At(server, "enum"))
    holder.create().expect(1000)
    assert outcome(udp("1.e164.arpa")) == "nxdomain"
    holder.run("delete").expect(1000)
    add(server, "enum", numbers=[{"number": "+1555"}, {"number": "+15556"}, {"name": DN}])
    assert outcome(udp("1.e164.arpa")) == "nodata"
    assert outcome(udp("5.5.5.1.e164.arpa", "NAPTR")) == outcome(udp("6.5.5.5.1.e164.arpa", "NAPTR")) == "answer"


def test_queries_do_not_read_every_number():
    class Counting(dict):
        read = 0

        def get(self, key):
            self.read += 1
            return super().get(key)

        def values(self):
            return self

        def __reversed__(self):
            return map(self.get, super().__reversed__())

        __iter__ = items = keys = None

    rig = Rig(registry="enum")
    rig.add(numbers=[{"number": f"+44{number:04}"} for number in range(500)])
    directory, domains = Directory(rig.simulation.world), rig.simulation.world.registry("enum").domains
    assert directory.answer("4.e164.arpa", "A").exists
    domains.objects = counting = Counting(domains.objects)
    assert [directory.answer(f"{digit}.4.e164.arpa", "A").exists for digit in (4, 5)] == [True, False]
    assert counting.read < 10


def test_a_zone_inside_another_is_delegated(ask, server):
    server.do("load_scenario", scenario={"version": 1, "registries": {"one": {"zones": ["test", "a.b.test"]}}})
    assert outcome(ask("a.b.test", "SOA")) == "answer"
    for name, kind in (("a.b.test", "DS"), ("b.test", "A")):
        assert (outcome(ask(name, kind)), ask(name, kind).authority[0].name.to_text()) == ("nodata", "test.")
    assert exported(server, "test") == ["a.b.test. NS localhost."]


def test_a_zone_of_two_registries_is_that_of_the_first(udp, server):
    registries = {
        name: {"zones": ["test"], "hosts": ELSEWHERE, "domains": [{"name": f"{name}.test", "nameservers": ELSEWHERE}]}
        for name in ("one", "two")
    }
    server.do("load_scenario", scenario={"version": 1, "registries": registries})
    assert (outcome(udp("one.test")), outcome(udp("two.test"))) == ("referral", "nxdomain")
    assert server.get("/v1/zones")["items"] == [
        {"name": "test", "registry": "one", "in_dns": True},
        {"name": "test", "registry": "two", "in_dns": False},
    ]
    assert exported(server, "test")[0] == "one.test. NS ns1.example.net."
    assert exported(server, "test", "?registry=two")[0] == "two.test. NS ns1.example.net."


@pytest.mark.parametrize(
    ("path", "code", "field"),
    [("nte", 404, "zone"), ("net?registry=br", 404, "zone"), ("net?registry=x", 404, "registry"), ("%FF", 400, "zone")],
)
def test_an_unknown_zone_is_a_problem(server, path, code, field):
    answer = server.request("GET", f"/v1/zones/{path}")
    assert (answer.status, answer.json["field"]) == (code, field)


def test_a_zone_may_be_spelled_as_dns_does(server):
    assert export(server, "NET.") == export(server, "net")


def test_the_zone_routes_are_described(server):
    paths = server.get("/openapi.json")["paths"]
    assert list(paths["/v1/zones/{zone}"]["get"]["responses"]["200"]["content"]) == ["text/dns"]
    assert paths["/v1/zones"]["get"]["summary"]
