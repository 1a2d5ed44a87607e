"""DNS, the zone export and RDAP must agree with what the API shows.

To keep play fast, a move is followed by queries for the objects that it changed. Whole zones are read now and then.
"""

import json
from functools import cache, lru_cache

import dns.message
import dns.zone

from simulator.server.dns.messages import reply
from simulator.server.dns.zone_file import zone_file
from simulator.server.dns.zones import Directory
from simulator.server.rdap.lookups import answer
from tests.machine.checks.invariants import Complaint
from tests.support.numbers import MAIL, SIP

LOOK_UPS = {"domain": "domain", "host": "nameserver", "contact": "entity", "organization": "entity", "asn": "autnum"}
UNPUBLISHED = {"clientHold", "serverHold", "pendingCreate", "pendingVerification", "inactive"}
SOUND_REGEXES = {SIP["regex"], MAIL["regex"]}  # the fuzzers, which also play, may store others


def check_changes(simulation, registry, before, shown):
    for kind in (kind for kind in LOOK_UPS if kind in shown):
        old, new = before.get(kind, {}), shown[kind]
        for key in (key for key in old | new if old.get(key) != new.get(key)):
            _check_rdap(simulation, kind, key, new.get(key))
            if kind == "domain":
                _check_dns(simulation, registry, key, new.get(key))


def check_exports(simulation, registry, shown):
    for zone in {registry.zones.enclosing(name) for name in shown["domain"]}:
        text = zone_file(Directory(simulation.world).zone(zone)).decode("ascii")
        exported = _zone(text)
        for name in (name for name in shown["domain"] if registry.zones.enclosing(name) == zone):
            records = set(exported.get_rdataset(f"{name}.", _type(registry)) or ())
            if records and "ttls" in shown["domain"][name]:
                ttl = exported.get_rdataset(f"{name}.", _type(registry)).ttl
                assert ttl == shown["domain"][name]["ttls"].get("NS", 60), f"the TTL differs: {name}\n{text}"
            assert records == _served(simulation, registry, name), f"the export differs from DNS: {name}\n{text}"


def _check_rdap(simulation, kind, key, obj):
    status, body = answer(simulation.world, "", f"{LOOK_UPS[kind]}/{key}")
    found = json.loads(body)
    complaint = Complaint("RDAP differs: {} for {}", found, obj)
    assert status == (200 if obj else 404), complaint
    if obj:
        assert found["entities"][-1]["handle"] == obj["sponsor"], complaint
    if obj and kind == "domain":
        assert [each["ldhName"] for each in found.get("nameservers", ())] == list(obj["nameservers"]), complaint
        assert ("pending delete" in found["status"]) == ("pendingDelete" in obj["statuses"]), complaint


def _check_dns(simulation, registry, name, domain):
    records = _served(simulation, registry, name)
    complaint = Complaint("DNS differs: {} for {}", records, domain)
    if registry.profile == "br":  # its zone follows after a delay, so only the reply's form is checked
        return
    if domain is None or UNPUBLISHED & set(domain["statuses"]) or "redemptionPeriod" in domain["grace_statuses"]:
        assert not records, complaint
    elif "pendingDelete" in domain["statuses"]:  # a delete that waits for its review is still published
        return
    elif registry.profile == "enum":
        served = {each.regexp.decode() for each in records}
        assert len(records) <= len(domain["naptrs"]), complaint
        assert {each["regex"] for each in domain["naptrs"]} & SOUND_REGEXES <= served, complaint
    else:
        assert {str(each.target) for each in records} == {f"{host}." for host in domain["nameservers"]}, complaint


def _type(registry):
    return "NAPTR" if registry.profile == "enum" else "NS"


@lru_cache(maxsize=16)
def _zone(text):
    return dns.zone.from_text(text, relativize=False)


@cache
def _query(name, kind):
    return dns.message.make_query(name, kind).to_wire()


def _served(simulation, registry, name):
    return _records(reply(simulation, _query(name, _type(registry)), over_udp=False))


@cache
def _records(packet):
    message = dns.message.from_wire(packet)
    return {data for each in message.answer + message.authority if each.rdtype.name != "SOA" for data in each}
