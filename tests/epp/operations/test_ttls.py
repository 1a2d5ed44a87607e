"""TTLs (RFC 9803), from the command to the zone."""

import dns.message
import dns.zone
import pytest
from lxml import etree

from simulator.documents.problems import InputError
from simulator.server.dns.messages import reply
from simulator.server.dns.zone_file import zone_file
from simulator.server.dns.zones import Directory
from tests.scenario.saved_state import restored, saved
from tests.support.examples import outline
from tests.support.frames import NAMESPACES
from tests.support.needs import reference_dir
from tests.support.rig import Rig
from tests.support.server import Server

OFFERED = {"extensions": ["secDNS-1.1", "ttl-1.0"]}
NAMES = {"domain": "shop.example", "host": "ns1.shop.example"}
DS = {"key_tag": 7, "algorithm": 13, "digest_type": 2, "digest": "AB" * 32}


def registry(domain=None, **policy):
    seed = {"name": NAMES["domain"], "nameservers": [NAMES["host"]], "ds": [DS], **(domain or {})}
    hosts = [] if "name_server_form" in policy else [NAMES["host"]]
    return Rig({"version": 1, "registries": {"gtld": {"policy": OFFERED | policy, "domains": [seed], "hosts": hosts}}})


def send(session, kind, verb, extension):
    return session.run(f"{kind}:{verb}", f"<{kind}:name>{NAMES[kind]}</{kind}:name>", extension)


def update(session, kind="domain", **ttls):
    elements = "".join(f'<ttl:ttl for="{name}">{seconds}</ttl:ttl>' for name, seconds in ttls.items())
    return send(session, kind, "update", f"<ttl:update>{elements}</ttl:update>")


def shown(session, kind="domain", policy="false"):
    answer = send(session, kind, "info", f'<ttl:info policy="{policy}"/>').expect(1000)
    return {each.get("for"): each.text for each in answer.find("ttl:ttl")}


def published(rig):
    """By type. DNS and the zone file must agree."""
    served = {}
    for kind in ("NS", "DS"):
        query = dns.message.make_query(NAMES["domain"], kind).to_wire()
        message = dns.message.from_wire(reply(rig.simulation, query, over_udp=False))
        served |= {each.rdtype.name: each.ttl for each in message.answer + message.authority + message.additional}
    zone = dns.zone.from_text(zone_file(Directory(rig.simulation.world).zone("example")).decode())
    assert served == {each.rdtype.name: each.ttl for name, each in zone.iterate_rdatasets() if len(name)}
    return served


def test_it_is_offered_only_where_the_policy_lists_it():
    session = Rig().client()
    assert NAMESPACES["ttl"] not in session.greeting.all("epp:extURI")
    update(session, NS=300).expect(2103)


def test_values_are_set_kept_and_reset_one_by_one():
    rig = registry(ttls={"NS": {"default": 3600}, "DS": {}, "A": {"min": 0}})
    session = rig.client()
    assert (shown(session), published(rig)) == ({}, {"NS": 3600, "DS": 60, "A": 60})
    update(session, NS=172800, DS=300).expect(1000)
    update(session, "host", A="-0").expect(1000)
    assert published(rig) == {"NS": 172800, "DS": 300, "A": 0}
    update(session, NS="").expect(1000)
    assert (shown(session), shown(session, "host")) == ({"DS": "300"}, {"A": "0"})
    assert shown(session, policy="1") == {"NS": None, "DS": "300"}
    assert published(rig) == {"NS": 3600, "DS": 300, "A": 0}
    assert not send(session, "domain", "info", "").find("ttl:infData")


@pytest.mark.parametrize(
    ("kind", "ttls", "code"),
    [
        *(("domain", {"NS": 59}, 2004), ("host", {"A": 172801}, 2004), ("domain", {"NS": 2**31}, 2001)),
        *(("domain", {"A": 300}, 2306), ("host", {"NS": 300}, 2306)),
        *(("domain", {"DNAME": ""}, 2306), ("domain", {"custom": 300}, 2306)),
    ],
)
def test_refusals(kind, ttls, code):
    update(registry().client(), kind, **ttls).expect(code)


@pytest.mark.parametrize("others_see", ["minimal", "public"])
def test_another_registrar_may_read_but_not_change(others_see):
    rival = registry({"ttls": {"NS": 300}}, info_for_others=others_see).client("ClientY")
    assert shown(rival) == {"NS": "300"}
    update(rival, NS=1).expect(2201)
    update(rival, "host", A=1).expect(2201)


def test_without_host_objects_the_domain_sets_its_glue():
    rig = registry(name_server_form="hostAttr")
    update(rig.client(), A=900).expect(1000)
    assert published(rig)["A"] == 900


def test_a_reviewed_update_waits():
    rig = registry(review=["domain:update"])
    update(rig.client(), NS=900).expect(1001)
    rig = restored(saved(rig))
    assert published(rig)["NS"] == 60
    rig.do("review", kind="domain", id=NAMES["domain"], approve=True)
    assert published(rig)["NS"] == 900


def test_seeds_the_action_snapshots_and_resets():
    rig = registry({"ttls": {"NS": 300}})
    changed = rig.do("change_object", id=NAMES["domain"], ttls={"DS": 600})
    assert (changed["ttls"], changed["kept"]) == ({"DS": 600}, {})
    assert shown(restored(saved(rig)).client()) == {"DS": "600"}
    with pytest.raises(InputError, match=r"ttls.*60 to 172800"):
        rig.do("change_object", id=NAMES["domain"], ttls={"DS": 1})
    rig.do("reset")
    assert shown(rig.client()) == {"NS": "300"}


@pytest.mark.parametrize(
    ("ttls", "cause"),
    [
        ({"NS": {"min": 9, "default": 9, "max": 9}}, "min must be less than max"),
        ({"NS": {"min": 3600}}, "default is 60"),
        ({"DELEG": {}, "SVCB": {}}, "DELEG and SVCB"),
        ({"ns": {}}, "ns"),
    ],
)
def test_an_impossible_policy_is_refused(ttls, cause):
    with pytest.raises(InputError, match=cause):
        registry(ttls=ttls)


def test_a_file_that_ignores_the_extension_still_does():
    rig = registry(extensions=[NAMESPACES["ttl"]], ignored_services=[NAMESPACES["ttl"]])
    update(rig.client(), NS=1, bogus=2).expect(1000)
    assert published(rig)["NS"] == 60


def test_the_examples_play_through_the_socket(tls_dir):
    folder = reference_dir() / "further-examples" / "ttl"
    limits = {"min": 3600, "default": 86400, "max": 172800}
    ttls = {"NS": limits, "DS": limits | {"min": 60}, "A": limits, "AAAA": limits}
    # The example's digest is too short for its type, and its authInfo is empty.
    policy = OFFERED | {"ttls": ttls, "checks": {"wrong_digest_length": False, "empty_auth_info": False}}

    def scenario(**keys):
        return {"version": 1, "registries": {"gtld": {"zones": ["com"], "policy": policy, **keys}}}

    def play(name, answer=None, old=b"", new=b""):
        ours = session.send((folder / f"{name}.xml").read_bytes().replace(old, new)).expect(1000)
        if answer:
            theirs = etree.parse(folder / f"{answer}.xml").find(f".//{{{NAMESPACES['ttl']}}}infData")
            assert outline(ours.find("ttl:infData")[0]) == outline(theirs)

    with Server(tls_dir=tls_dir, scenario=scenario(hosts=["ns1.example.net", "ns2.example.net"])) as server:
        session = server.client()
        # A host cannot exist before the domain that holds it.
        play("domain-create-command", old=b"ns1.example.com", new=b"ns2.example.net")
        play("domain-info-command", "domain-info-response")
        play("extended-domain-info-command", "domain-info-extended-response")
        play("host-create-command")
        play("host-update-command")
        ttls["DELEG"] = limits
        hosts = [{"name": "ns1.example.com", "ttls": {"A": 172800, "AAAA": 86400}}]
        server.do("load_scenario", scenario=scenario(domains=["example.com"], hosts=hosts))
        session = server.client()
        play("host-info-command", "host-info-response")
        play("extended-host-info-command", "extended-host-info-response")
        play("domain-update-command")
