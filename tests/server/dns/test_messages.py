"""DNS messages: their sizes, EDNS, and those that are malformed."""

import random
import socket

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
from tests.server.dns.test_dns import add
from tests.support.numbers import DN
from tests.support.resolver import LOOPBACK, lines, outcome
from tests.support.server import PATIENCE_SECONDS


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
