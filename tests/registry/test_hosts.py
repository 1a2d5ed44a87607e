"""Host objects (RFC 5732)."""

import pytest

from tests.support.rig import Rig

NS1, NEW, EXTERNAL = "ns1.example.net", "ns3.example.net", "ns.hosting.invalid"
NOW, TOMORROW = "2026-01-05T12:00:00.0Z", "2026-01-06T12:00:00.0Z"


def named(*names):
    return "".join(f"<host:name>{name}</host:name>" for name in names)


def addr(text, version=None):
    return f'<host:addr ip="{version}">{text}</host:addr>' if version else f"<host:addr>{text}</host:addr>"


def status(value):
    return f'<host:status s="{value}"/>'


GLUE = addr("192.0.2.3")


def create(client, name=NEW, addresses=GLUE):
    return client.run("host:create", named(name) + addresses)


def info(client, name=NEW):
    return client.run("host:info", named(name))


def delete(client, name=NEW):
    return client.run("host:delete", named(name))


def update(client, name=NEW, add="", rem="", rename=None):
    parts = {"add": add, "rem": rem, "chg": rename and named(rename)}
    return client.run("host:update", named(name) + "".join(f"<host:{k}>{v}</host:{k}>" for k, v in parts.items() if v))


def statuses(client, name=NEW):
    return set(info(client, name).expect(1000).all("host:status/@s"))


def domain_info(client, name="example.net"):
    return client.run("domain:info", f"<domain:name>{name}</domain:name>").expect(1000)


def transfer_domain(client, op):
    proof = "<domain:authInfo><domain:pw>2fooBAR</domain:pw></domain:authInfo>"
    return client.run("domain:transfer", f"<domain:name>example.net</domain:name>{proof}", op=op)


@pytest.fixture
def client(rig):
    return rig.client()


def test_check_answers_each_name_in_order(client):
    names = [NS1.upper(), NEW, "bad_name.example", EXTERNAL]
    reply = client.run("host:check", named(*names)).expect(1000)
    assert reply.all("host:name") == names
    assert reply.all("host:name/@avail") == ["0", "1", "0", "1"]
    assert len(reply.all("host:reason")) == 2


@pytest.mark.parametrize(("policy", "most"), [({}, 1000), ({"max_check": 2}, 2)])
def test_a_check_is_limited(policy, most):
    client = Rig(policy=policy).client()
    client.run("host:check", named(NEW) * most).expect(1000)
    client.run("host:check", named(NEW) * (most + 1)).expect(2306)


def test_any_registrar_can_read_a_new_host():
    rig = Rig(policy={"roid_suffix": "TEST"})
    created = create(rig.client(), NEW.upper(), GLUE + addr("2001:DB8:0:0:0:0:0:1", "v6")).expect(1000)
    assert (created.one("host:name"), created.one("host:crDate")) == (NEW, NOW)
    reply = info(rig.client("ClientY")).expect(1000)
    assert reply.one("host:roid").endswith("-TEST")
    assert reply.all("host:status/@s") == ["ok"]
    assert reply.all("host:addr") == ["192.0.2.3", "2001:db8::1"]
    assert reply.all("host:addr/@ip") == ["v4", "v6"]
    assert [reply.one(f"host:{name}") for name in ("clID", "crID", "crDate")] == ["ClientX", "ClientX", NOW]
    assert [reply.one(f"host:{name}") for name in ("upID", "upDate", "trDate")] == [None] * 3


@pytest.mark.parametrize(
    ("name", "addresses", "code"),
    [
        (EXTERNAL, "", 1000),
        ("example.net", GLUE, 1000),
        ("a.b.example.net", GLUE, 1000),
        (NEW, addr("2001:db8::1", "v6"), 1000),
        (EXTERNAL, GLUE, 2306),
        (NEW, "", 2003),
        (NS1.upper(), GLUE, 2302),
        ("ns.absent.example", GLUE, 2303),
        ("ns.other.example", GLUE, 2201),
        *((name, "", 2005) for name in ["localhost", "a..invalid", "-a.invalid", "a.invalid.", "é.invalid", "1.2.3.4"]),
        ("a" * 64 + ".invalid", "", 2005),
        *((NEW, addr(text), 2005) for text in ["192.0.2", "192.0.2.256", "192.0.2.01", "192.0.2.0/24", "2001:db8::1"]),
        *((NEW, addr(text, "v6"), 2005) for text in ["192.0.2.3", "2001::db8::1", "fe80::1%eth0"]),
        *((NEW, addr(text), 2306) for text in ["127.0.0.1", "0.0.0.0", "224.0.0.1"]),
        *((NEW, addr(text), 2306) for text in ["255.255.255.255", "240.0.0.1", "0.1.2.3", "169.254.0.1"]),
        *((NEW, addr(text, "v6"), 2306) for text in ["::1", "0::0", "ff02::1", "fe80::1", "::ffff:127.0.0.1"]),
        (NEW, addr("2001:db8::1", "v6") + addr("2001:DB8:0::1", "v6"), 2306),
    ],
)
def test_create(rig, client, name, addresses, code):
    rig.add(domains=[{"name": "other.example", "sponsor": "ClientY"}])
    create(client, name, addresses).expect(code)


@pytest.mark.parametrize(("policy", "most"), [({}, 13), ({"max_addresses": 2}, 2)])
def test_addresses_are_limited(policy, most):
    client = Rig(policy=policy).client()
    addresses = "".join(addr(f"198.51.100.{n + 1}") for n in range(most))
    create(client, NEW, addresses + GLUE).expect(2306)
    create(client, NEW, addresses).expect(1000)
    update(client, add=GLUE).expect(2306)
    update(client, add=GLUE, rem=addr("198.51.100.1")).expect(1000)


def test_update_changes_addresses_and_statuses(rig, client):
    create(client, NEW, addr("2001:db8::1", "v6"))
    rig.advance("1d")
    lock = '<host:status s="clientDeleteProhibited" lang="fr">R&amp;D</host:status>'
    assert not update(client, add=GLUE + lock, rem=addr("2001:DB8:0::1", "v6")).expect(1000).find("epp:resData")
    reply = info(client)
    assert reply.all("host:addr") == ["192.0.2.3"]
    assert [reply.one(f"host:status{part}") for part in ("/@s", "/@lang", "")] == [
        "clientDeleteProhibited",
        "fr",
        "R&D",
    ]
    assert (reply.one("host:upID"), reply.one("host:upDate")) == ("ClientX", TOMORROW)


@pytest.mark.parametrize(
    ("change", "code"),
    [
        ({}, 2003),
        ({"add": GLUE}, 2306),
        ({"rem": addr("192.0.2.99")}, 2306),
        ({"rem": GLUE}, 2003),
        ({"rem": status("clientUpdateProhibited")}, 2306),
        *(({"add": status(value)}, 2306) for value in ["ok", "linked", "pendingDelete", "serverUpdateProhibited"]),
        ({"add": status("clientHold")}, 2001),
        ({"rename": NS1}, 2302),
        ({"rename": "bad_name.example.net"}, 2005),
        ({"rename": "ns.absent.example"}, 2303),
        ({"rename": "ns.other.example"}, 2201),
        ({"rename": EXTERNAL}, 2306),
    ],
)
def test_a_refused_update(rig, client, change, code):
    rig.add(domains=[{"name": "other.example", "sponsor": "ClientY"}])
    create(client)
    reply = update(client, **change).expect(code)
    if change.get("rename") not in (None, EXTERNAL):
        assert reply.one("epp:value/host:name") == change["rename"]


def test_only_the_sponsor_changes_a_host(rig, client):
    create(client)
    other = rig.client("ClientY")
    update(other, add=addr("192.0.2.9")).expect(2201)
    delete(other).expect(2201)


def test_client_locks(client):
    create(client)
    update(client, add=status("clientUpdateProhibited") + status("clientDeleteProhibited")).expect(1000)
    assert update(client, add=addr("192.0.2.9")).expect(2304).one("epp:msg") == "Object status prohibits operation"
    update(client, rem=status("clientDeleteProhibited")).expect(2304)
    update(client, rem=status("clientUpdateProhibited")).expect(1000)
    delete(client).expect(2304)
    update(client, rem=status("clientDeleteProhibited")).expect(1000)
    delete(client).expect(1000)
    info(client).expect(2303)
    delete(client).expect(2303)


def test_server_locks(rig, client):
    create(client)
    rig.do("set_status", kind="host", id=NEW, add=["serverUpdateProhibited", "serverDeleteProhibited"])
    update(client, rem=status("serverUpdateProhibited")).expect(2304)
    delete(client).expect(2304)


def test_a_host_is_linked_while_a_domain_uses_it(client):
    assert statuses(client, NS1) == {"ok", "linked"}
    delete(client, NS1).expect(2305)
    unlink = f"<domain:rem><domain:ns><domain:hostObj>{NS1}</domain:hostObj></domain:ns></domain:rem>"
    client.run("domain:update", f"<domain:name>example.net</domain:name>{unlink}").expect(1000)
    assert statuses(client, NS1) == {"ok"}
    delete(client, NS1).expect(1000)
    assert domain_info(client).all("domain:host") == ["ns2.example.net"]


@pytest.mark.parametrize(
    ("name", "rem", "parent"),
    [(NEW, "", "example.net"), ("ns.mine.example", "", "mine.example"), (EXTERNAL, addr("192.0.2.1"), None)],
)
def test_a_renamed_subordinate_host_keeps_its_identity_and_links(rig, client, name, rem, parent):
    rig.add(domains=["mine.example", {"name": "other.example", "sponsor": "ClientY", "nameservers": [NS1]}])
    roid = info(client, NS1).one("host:roid")
    update(client, NS1, rem=rem, rename=name).expect(1000)
    info(client, NS1).expect(2303)
    assert info(client, name).one("host:roid") == roid
    assert domain_info(client).all("domain:hostObj") == [name, "ns2.example.net"]
    assert domain_info(rig.client("ClientY"), "other.example").all("domain:hostObj") == [name]
    for domain in ("example.net", "mine.example"):
        subordinates = domain_info(client, domain).all("domain:host")
        assert (name in subordinates) == (domain == parent)
        assert NS1 not in subordinates
    delete(client, name).expect(2305)
    create(client, NS1).expect(1000)
    assert statuses(client, NS1) == {"ok"}


def test_an_external_host_needs_glue_to_become_subordinate(client):
    create(client, EXTERNAL, "")
    update(client, EXTERNAL, add=GLUE).expect(2306)
    update(client, EXTERNAL, rename=NEW).expect(2003)
    update(client, EXTERNAL, add=GLUE, rename=NEW).expect(1000)
    assert NEW in domain_info(client).all("domain:host")


@pytest.mark.parametrize(("user", "code"), [("ClientX", 1000), ("ClientY", 2305)])
def test_an_external_host_is_not_renamed_under_another_registrar(rig, client, user, code):
    create(client, EXTERNAL, "")
    rig.add(domains=[{"name": "shop.example", "sponsor": user, "nameservers": [EXTERNAL]}])
    update(client, EXTERNAL, rename="ns.elsewhere.invalid").expect(code)
    update(client, EXTERNAL if code == 2305 else "ns.elsewhere.invalid", add=status("clientDeleteProhibited")).expect(
        1000
    )


def test_subordinate_hosts_follow_their_domain(rig, client):
    gaining = rig.client("ClientY")
    create(client)
    create(client, EXTERNAL, "")
    transfer_domain(gaining, "request").expect(1001)
    assert statuses(client) == {"pendingTransfer"}
    update(client, add=addr("192.0.2.9")).expect(2304)
    delete(client).expect(2304)
    create(client, "ns4.example.net").expect(2304)
    renamed = update(client, EXTERNAL, add=GLUE, rename="ns4.example.net").expect(2304)
    assert renamed.one("epp:value/host:name") == "ns4.example.net"

    rig.advance("1d")
    transfer_domain(client, "approve").expect(1000)
    reply = info(gaining)
    assert [reply.one(f"host:{name}") for name in ("clID", "crID", "trDate")] == ["ClientY", "ClientX", TOMORROW]
    assert info(gaining, EXTERNAL).one("host:clID") == "ClientX"
    delete(client).expect(2201)
    delete(gaining).expect(1000)


def test_a_rejected_domain_transfer_leaves_its_hosts(rig, client):
    before = info(client, NS1).all("host:infData//*")
    transfer_domain(rig.client("ClientY"), "request").expect(1001)
    transfer_domain(client, "reject").expect(1000)
    assert info(client, NS1).all("host:infData//*") == before
    assert statuses(client, NS1) == {"ok", "linked"}


def test_a_deleted_domain_takes_no_hosts(rig, client):
    rig.add(domains=[{"name": "old.example", "created": "-30d"}])
    client.run("domain:delete", "<domain:name>old.example</domain:name>").expect(1001)
    create(client, "ns.old.example").expect(2304)


@pytest.mark.parametrize("approve", [True, False])
@pytest.mark.parametrize(
    ("verb", "act", "pending", "before", "after"),
    [
        ("create", create, "pendingCreate", [], [NEW]),
        (
            "update",
            lambda client: update(client, rename="ns4.example.net"),
            "pendingUpdate",
            [NEW],
            ["ns4.example.net"],
        ),
        ("delete", delete, "pendingDelete", [NEW], []),
    ],
)
def test_offline_review(verb, act, pending, before, after, approve):
    rig = Rig(policy={"review": [f"host:{verb}"]})
    client = rig.client()
    if before:
        create(client).expect(1000)
    held = act(client).expect(1001)
    assert held.one("epp:msg") == "Command completed successfully; action pending"
    assert statuses(client) == {pending}
    update(client, add=addr("192.0.2.9")).expect(2304)
    delete(client).expect(2304)
    client.poll().expect(1300)

    rig.advance("1d")
    rig.do("review", kind="host", id=NEW, approve=approve)
    (message,) = client.messages()
    assert (message.one("host:panData/host:name"), message.one("host:name/@paResult")) == (NEW, str(int(approve)))
    assert message.all("host:paTRID/*") == held.all("epp:trID/*")
    assert message.one("host:paDate") == TOMORROW
    remaining = [name for name in (NEW, "ns4.example.net") if info(client, name).code == 1000]
    assert remaining == (after if approve else before)
    assert all(statuses(client, name) == {"ok"} for name in remaining)


def test_an_approved_rename_fails_if_the_name_was_taken_meanwhile():
    rig = Rig(policy={"review": ["host:update"]})
    client = rig.client()
    update(client, NS1, rename=NEW).expect(1001)
    create(client).expect(1000)
    rig.do("review", kind="host", id=NS1, approve=True)
    assert client.poll().one("host:name/@paResult") == "0"
    assert statuses(client, NS1) == {"ok", "linked"}


def test_a_host_that_waits_for_its_create_cannot_serve_and_lapses_with_a_transfer():
    rig = Rig(policy={"review": ["host:*"]})
    client = rig.client()
    create(client).expect(1001)
    link = f"<domain:add><domain:ns><domain:hostObj>{NEW}</domain:hostObj></domain:ns></domain:add>"
    client.run("domain:update", f"<domain:name>example.net</domain:name>{link}").expect(2304)
    transfer_domain(rig.client("ClientY"), "request").expect(1001)
    rig.advance("5d")
    info(client).expect(2303)
    assert [result for message in client.messages() for result in message.all("host:name/@paResult")] == ["0"]


@pytest.mark.parametrize("private", [addr("10.0.0.1"), addr("172.31.0.1"), addr("192.168.0.1"), addr("fd00::1", "v6")])
def test_private_addresses_are_policy(private):
    create(Rig().client(), NEW, private).expect(1000)
    strict = Rig(policy={"private_addresses": False}).client()
    create(strict, NEW, private).expect(2306)
    create(strict).expect(1000)
    update(strict, add=private).expect(2306)


def test_policy_may_let_a_host_be_renamed_into_a_zone_without_glue():
    client = Rig(policy={"rename_needs_glue": False}).client()
    outside, inside = "<host:name>ns.a.invalid</host:name>", "<host:name>ns9.example.net</host:name>"
    address = "<host:addr>192.0.2.9</host:addr>"
    client.run("host:create", inside).expect(2003)
    client.run("host:create", outside).expect(1000)
    client.run("host:update", f"{outside}<host:chg>{inside}</host:chg>").expect(1000)
    client.run("host:update", f'{inside}<host:add><host:status s="clientDeleteProhibited"/></host:add>').expect(1000)
    client.run("host:update", f"{inside}<host:add>{address}</host:add>").expect(1000)
    client.run("host:update", f"{inside}<host:rem>{address}</host:rem>").expect(2003)
