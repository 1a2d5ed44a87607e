"""The two forms of name servers (RFC 4931 §1.1)."""

import pytest

from tests.support.domains import NAME, Registrar, element, host_info, host_objects, registered
from tests.support.frames import NAMESPACES
from tests.support.rig import Rig

GLUED, OUTSIDE = f"ns.{NAME}", "ns.hosting.invalid"


def attribute(name, *addresses):
    glue = (element("hostAddr", each, ip="v6" if ":" in each else None) for each in addresses)
    return element("hostAttr", element("hostName", name) + "".join(glue))


def ns(*attributes):
    return element("ns", "".join(attributes))


def with_attributes(**policy):
    registry = {"profile": "gtld", "policy": {"name_server_form": "hostAttr", **policy}}
    return Registrar(Rig({"version": 1, "registries": {"gtld": registry}}))


def test_a_server_that_announces_host_objects_refuses_attributes(rig):
    x = Registrar(rig)
    assert NAMESPACES["host"] in x.session.greeting.all("epp:objURI")
    x.create(ns(attribute(OUTSIDE))).expect(2306)
    x.create(host_objects("ns1.example.net")).expect(1000)
    x.update(add=ns(attribute(OUTSIDE))).expect(2306)
    x.update(rem=ns(attribute("ns1.example.net"))).expect(2306)


def test_a_server_with_attributes_has_no_host_objects():
    x = with_attributes()
    assert NAMESPACES["host"] not in x.session.greeting.all("epp:objURI")
    x.create(host_objects(OUTSIDE)).expect(2306)
    host_info(x, OUTSIDE).expect(2307)


@pytest.mark.parametrize(
    ("names", "code"),
    [(["ns9.example.net"], 2303), (["ns1.example.net."], 2005), (["ns1.example.net", "NS1.example.net"], 2306)],
)
def test_faulty_host_objects(rig, names, code):
    Registrar(rig).create(host_objects(*names)).expect(code)


def test_any_registrar_may_delegate_to_a_host_and_so_links_it():
    rig, x, _ = registered(hosts=[GLUED])
    y = Registrar(rig, "ClientY", "other.example")
    y.create(host_objects(GLUED.upper())).expect(1000)
    assert y.info().all("domain:hostObj") == [GLUED]
    assert not y.info().all("domain:host")
    assert "linked" in host_info(x, GLUED).all("host:status/@s")
    y.update(rem=host_objects(GLUED)).expect(1000)
    assert host_info(x, GLUED).all("host:status/@s") == ["ok"]


@pytest.mark.parametrize(
    ("policy", "count", "code"),
    [
        ({}, 13, 1000),
        ({}, 14, 2306),
        ({"max_name_servers": 2}, 3, 2306),
        ({"min_name_servers": 2}, 1, 2306),
        ({"min_name_servers": 2}, 2, 1000),
        ({"min_name_servers": 2}, 0, 1000),
    ],
)
def test_how_many_name_servers(policy, count, code):
    rig, names = Rig(policy=policy), [f"ns{n}.hosting.invalid" for n in range(count)]
    rig.add(hosts=names)
    Registrar(rig).create(host_objects(*names) if names else "").expect(code)


def test_the_limits_apply_to_the_result_of_an_update():
    x = with_attributes(min_name_servers=2, max_name_servers=2)
    a, b, c = (attribute(f"{label}.hosting.invalid") for label in "abc")
    x.create(ns(a, b)).expect(1000)
    x.update(add=ns(c)).expect(2306)
    x.update(rem=ns(a)).expect(2306)
    x.update(add=ns(c), rem=ns(a)).expect(1000)
    assert x.info().all("domain:hostName") == ["b.hosting.invalid", "c.hosting.invalid"]


def test_attributes_come_back_with_their_glue():
    x = with_attributes()
    x.create(ns(attribute(GLUED, "192.0.2.2", "1080:0:0:0:8:800:200C:417A"), attribute(OUTSIDE))).expect(1000)
    info = x.info()
    assert info.all("domain:hostName") == [GLUED, OUTSIDE]
    assert info.all("domain:hostAttr[1]/domain:hostAddr") == ["192.0.2.2", "1080::8:800:200c:417a"]
    assert info.all("domain:hostAddr/@ip") == ["v4", "v6"]
    assert not info.all("domain:host")
    assert not x.info(hosts="none").find("domain:ns")
    x.delete().expect(1000)


@pytest.mark.parametrize(
    ("attributes", "code"),
    [
        (attribute(GLUED), 2003),
        (attribute(NAME), 2003),
        (attribute(OUTSIDE, "192.0.2.1"), 2306),
        (attribute(f"my{NAME}", "192.0.2.1"), 2306),
        (attribute(GLUED, "192.0.2.256"), 2005),
        (attribute(GLUED, "127.0.0.1"), 2306),
        (attribute(GLUED, "2001:db8::1", "2001:DB8:0::1"), 2306),
        (attribute(GLUED, "192.0.2.1", "192.0.2.2", "192.0.2.3"), 2306),
        (attribute(OUTSIDE) * 2, 2306),
        (attribute("ns_1.hosting.invalid"), 2005),
    ],
)
def test_faulty_attributes(attributes, code):
    with_attributes(max_addresses=2).create(ns(attributes)).expect(code)


@pytest.mark.parametrize("addresses", [(), ("198.51.100.9",)])
def test_glue_changes_by_rem_and_add_and_rem_ignores_addresses(addresses):
    x = with_attributes()
    x.create(ns(attribute(GLUED, "192.0.2.1"))).expect(1000)
    x.update(add=ns(attribute(GLUED, "192.0.2.2"))).expect(2306)
    x.update(add=ns(attribute(GLUED, "192.0.2.2")), rem=ns(attribute(GLUED, *addresses))).expect(1000)
    assert x.info().all("domain:hostAddr") == ["192.0.2.2"]
