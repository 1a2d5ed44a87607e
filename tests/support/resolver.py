"""Asks the real process for DNS answers and zone files, through dnspython."""

import dns.flags
import dns.message
import dns.zone
from dns.rcode import NOERROR, NXDOMAIN, REFUSED

from tests.support.server import PATIENCE_SECONDS

LOOPBACK = "127.0.0.1"


class Resolver:
    def __init__(self, server, transport):
        self.port, self._transport = server.info["dns_port"], transport

    def send(self, query):
        return self._transport(query, LOOPBACK, port=self.port, timeout=PATIENCE_SECONDS)

    def __call__(self, name, kind="A", **options):
        return self.send(dns.message.make_query(name, kind, **options))


def lines(section):
    return sorted(f"{each.name} {each.rdtype.name} {data}" for each in section for data in each)


def outcome(reply):
    """Also checks the flags and sections that go with it."""
    authoritative, kinds = bool(reply.flags & dns.flags.AA), [each.rdtype.name for each in reply.authority]
    assert not reply.flags & (dns.flags.RA | dns.flags.TC)
    return {
        (NOERROR, True, True): "answer",
        (NOERROR, False, False, "NS"): "referral",
        (NOERROR, True, False, "SOA"): "nodata",
        (NXDOMAIN, True, False, "SOA"): "nxdomain",
        (REFUSED, False, False): "refused",
    }[reply.rcode(), authoritative, bool(reply.answer), *kinds]


def export(server, zone, parameters=""):
    answer = server.request("GET", f"/v1/zones/{zone}{parameters}")
    assert (answer.status, answer.headers["Content-Type"]) == (200, "text/dns")
    return dns.zone.from_text(answer.body.decode("ascii"), relativize=False)


def exported(server, zone, parameters=""):
    records = export(server, zone, parameters).iterate_rdatas()
    return sorted(f"{name} {data.rdtype.name} {data}" for name, _, data in records if name.to_text() != f"{zone}.")
