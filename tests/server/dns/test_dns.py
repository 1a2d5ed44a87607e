"""DNS and the zone-file export, as dnspython sees them."""

import random
import socket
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
from dns.rcode import NOERROR, NXDOMAIN, REFUSED

from simulator.server.dns.messages import reply as reply_to
from simulator.server.dns.zones import Directory
from tests.support.br import GOOD, Provider
from tests.support.domains import NAME, Registrar, status
from tests.support.numbers import DN, SIP, Holder
from tests.support.resolver import LOOPBACK, Resolver, export, exported, lines, outcome
from tests.support.rig import Rig
from tests.support.server import PATIENCE_SECONDS

DS = {"key_tag": 12345, "algorithm": 13, "digest_type": 2, "digest": "ab" * 32}
ELSEWHERE = ["ns1.example.net", "ns2.example.net"]


class At:
    """Lets the helpers that take a rig use one registry of the real process."""

    def __init__(self, server, registry):
        self.client = lambda client: server.client(client, registry)


@pytest.fixture(params=[dns.query.udp, dns.query.tcp], ids=["udp", "tcp"])
def ask(request, server):
    return Resolver(server, request.param)


@pytest.fixture
def udp(server):
    return Resolver(server, dns.query.udp)


@pytest.fixture
def tcp(server):
    return Resolver(server, dns.query.tcp)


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


def many_naptrs(server, count, size):
    naptrs = [{"order": order, "service": "s" * size, "regex": "!r!!".ljust(size, "i")} for order in range(count)]
    add(server, "enum", numbers=[{"name": DN, "naptrs": naptrs}])


@pytest.mark.parametrize(
    ("count", "payload", "fits"),
    [(3, None, True), (4, None, False), (3, 100, True), (4, 512, False), (9, 1232, True), (10, 4096, False)],
)
def test_what_does_not_fit_a_datagram_is_truncated(udp, tcp, server, count, payload, fits):
    many_naptrs(server, count, 50)  # 121 bytes each, after 51 of header and question and 11 of EDNS
    reply = udp(DN, "NAPTR", payload=payload)
    assert (bool(reply.flags & dns.flags.TC), len(lines(reply.answer))) == (not fits, count if fits else 0)
    assert reply.edns == (-1 if payload is None else 0)
    assert len(tcp(DN, "NAPTR").answer[0]) == count


def test_tcp_gives_as_many_records_as_a_message_holds(tcp, server):
    scenario = {"version": 1, "registries": {"enum": {"policy": {"max_naptrs": 200}}}}
    server.do("load_scenario", scenario=scenario)
    many_naptrs(server, 130, 255)
    reply = tcp(DN, "NAPTR")
    assert (bool(reply.flags & dns.flags.TC), len(reply.answer[0])) == (True, (65535 - 51) // 531)


def test_only_glue_inside_the_domain_is_worth_a_truncation(udp, server):
    names = [f"ns{n}.big.net" for n in range(6)]
    hosts = [{"name": name, "addresses": [f"2001:db8::{n}" for n in range(1, 5)]} for name in names]
    add(server, hosts=hosts, domains=[{"name": each, "nameservers": names} for each in ("big.net", "other.net")])
    assert udp("big.net").flags & dns.flags.TC
    assert (outcome(udp("other.net")), udp("other.net").additional) == ("referral", [])
    assert len(lines(udp("other.net", payload=1232).additional)) == 24


def test_edns(ask):
    reply = ask("com", "SOA", want_dnssec=True, options=[dns.edns.GenericOption(65001, b"unknown")])
    assert (outcome(reply), reply.edns, reply.payload) == ("answer", 0, 1232)
    assert (reply.ednsflags, list(reply.options)) == (dns.flags.DO, [])
    newer = ask("com", "SOA", use_edns=1)
    assert (newer.rcode(), newer.edns, newer.answer) == (dns.rcode.BADVERS, 0, [])


def test_other_messages_get_an_error(ask):
    notify, empty = dns.message.make_query("com", "SOA"), dns.message.make_query("com", "SOA")
    notify.set_opcode(dns.opcode.NOTIFY)
    empty.question = []
    assert (ask.send(notify).rcode(), ask.send(empty).rcode()) == (dns.rcode.NOTIMP, dns.rcode.FORMERR)


def test_two_opt_records_are_a_format_error(rig):
    good = dns.message.make_query("com", "SOA", use_edns=0).to_wire()
    twice = good[:11] + b"\2" + good[12:] + good[-11:]
    assert dns.message.from_wire(reply_to(rig.simulation, twice, over_udp=True)).rcode() == dns.rcode.FORMERR


def malformed():
    good = dns.message.make_query("example.net", "NS", use_edns=0, id=1).to_wire()
    header, end = good[:10] + b"\0\0", b"\0\0\1\0\1"
    return [
        *(good[:length] for length in range(len(good))),
        good + b"\0",
        good[:2] + b"\x80" + good[3:],  # a reply
        header + b"\xc0\x0c\0\1\0\1",
        good[:-11] + b"\xc0\x1d" + good[-10:],  # a pointer to itself
        header + b"\x40" + b"a" * 64 + end,
        header + b"\1a" * 128 + end,
    ]


def test_malformed_datagrams_are_ignored(udp):
    with socket.socket(type=socket.SOCK_DGRAM) as client:
        client.settimeout(PATIENCE_SECONDS)
        for packet in (*malformed(), dns.message.make_query("com", "SOA", id=2).to_wire()):
            client.sendto(packet, (LOOPBACK, udp.port))
        assert dns.message.from_wire(client.recv(2000)).id == 2


def test_one_connection_takes_several_queries_and_may_be_half_closed(tcp):
    queries = [dns.message.make_query("com", "SOA", id=number).to_wire() for number in (2, 3)]
    with socket.create_connection((LOOPBACK, tcp.port), PATIENCE_SECONDS) as client, client.makefile("rb") as stream:
        client.sendall(b"".join(len(packet).to_bytes(2) + packet for packet in (*malformed(), *queries)))
        client.shutdown(socket.SHUT_WR)
        replies = [dns.message.from_wire(stream.read(int.from_bytes(stream.read(2)))) for _ in queries]
        assert ([each.id for each in replies], stream.read()) == ([2, 3], b"")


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


def test_a_damaged_query_gets_a_sound_reply_or_none(rig):
    chance, replies = random.Random(1), []
    good = dns.message.make_query("www.example.net", "NS", use_edns=0, id=1).to_wire()
    for _ in range(3000):
        packet = bytearray(good)
        for _ in range(chance.randint(1, 3)):
            packet[chance.randrange(len(packet))] = chance.choice([0, 1, 2, 0x2E, 0xC0, chance.randrange(256)])
        replies.append(reply_to(rig.simulation, bytes(packet), over_udp=True))
    sound = [dns.message.from_wire(each) for each in replies if each and each[2] >> 3 & 15 != dns.opcode.UPDATE]
    assert None in replies
    assert {each.rcode() for each in sound} >= {NOERROR, NXDOMAIN, REFUSED}
