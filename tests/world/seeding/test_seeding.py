"""Seeded objects are ordinary objects, under the rules of provisioned ones."""

import pytest

from simulator.documents.problems import InputError
from tests.support.rig import Rig

DS = {"key_tag": 12345, "algorithm": 13, "digest_type": 2, "digest": "AB" * 32}
KEY = {"algorithm": 13, "public_key": "AQPJ////4Q=="}


def info(client, kind, key):
    element = "contact:id" if kind == "contact" else f"{kind}:name"
    return client.run(f"{kind}:info", f"<{element}>{key}</{element}>").expect(1000)


def values(reply, expected):
    return {path: reply.all(path) for path in expected}


def domain(**keys):
    return {"domains": [{"name": "a.com", **keys}]}


def contact(**keys):
    return {"contacts": [{"id": "jane", **keys}]}


def host(name="ns3.example.net", **keys):
    return {"hosts": [{"name": name, **keys}]}


def test_a_name_alone_is_enough(rig):
    rig.add(contacts=["jane"], domains=["A.com"], hosts=["ns.a.com", "ns.elsewhere.info"])
    client = rig.client()
    expected = {
        "domain:name": ["a.com"],
        "domain:status/@s": ["inactive"],
        "domain:crDate": ["2025-01-05T12:00:00.0Z"],
        "domain:exDate": ["2027-01-05T12:00:00.0Z"],
        "domain:upDate": [],
        "rgp:rgpStatus/@s": [],
    }
    assert values(info(client, "domain", "a.com"), expected) == expected
    assert info(client, "contact", "jane").all("contact:status/@s") == ["ok"]
    assert info(client, "host", "ns.a.com").all("host:addr") == ["192.0.2.1"]
    assert info(client, "host", "ns.elsewhere.info").all("host:addr") == []


def test_every_key_of_a_domain_reaches_info(rig):
    history = {"creator": "ClientZ", "created": "2020-02-03", "updater": "ClientX", "updated": "-2d"}
    links = {"registrant": "jd1234", "contacts": {"tech": ["sh8013", "mak21"]}, "nameservers": ["ns.a.com"]}
    seeds = domain(
        sponsor="ClientY",
        roid="A1_B-X",
        statuses=["serverHold"],
        transferred="-1y",
        expires="+30d",
        auth_info="<&secret>",
        ds=[DS],
        **history,
        **links,
    )
    rig.add(**seeds, **host("ns.a.com", addresses=["192.0.2.7", "2001:DB8:0::1"]))
    client = rig.client("ClientY")
    expected = {
        "domain:roid": ["A1_B-X"],
        "domain:status/@s": ["serverHold"],
        "domain:registrant": ["jd1234"],
        "domain:contact[@type='tech']": ["sh8013", "mak21"],
        "domain:hostObj": ["ns.a.com"],
        "domain:clID": ["ClientY"],
        "domain:crID": ["ClientZ"],
        "domain:crDate": ["2020-02-03T00:00:00.0Z"],
        "domain:upID": ["ClientX"],
        "domain:upDate": ["2026-01-03T12:00:00.0Z"],
        "domain:trDate": ["2025-01-05T12:00:00.0Z"],
        "domain:exDate": ["2026-02-04T12:00:00.0Z"],
        "domain:pw": ["<&secret>"],
        "secDNS:dsData/*": ["12345", "13", "2", "AB" * 32],
    }
    assert values(info(client, "domain", "a.com"), expected) == expected
    expected = {"host:clID": ["ClientY"], "host:addr[@ip='v6']": ["2001:db8::1"]}
    assert values(info(client, "host", "ns.a.com"), expected) == expected


@pytest.mark.parametrize(("name", "form"), [("Jane Doe", "int"), ("Joana Conceição", "loc")])
def test_every_key_of_a_contact_reaches_info(rig, name, form):
    address = {"street": ["Rua A, 1", "Sala 2"], "city": "Recife", "province": "PE", "postal_code": "50000-000"}
    reach = {"voice": "+55.8130000000", "fax": "+55.8130000001", "email": "j@a.example"}
    rig.add(**contact(name=name, organization="A & B", country="br", **address, **reach))
    expected = {
        "contact:postalInfo/@type": [form],
        "contact:name": [name],
        "contact:org": ["A & B"],
        "contact:addr/*": ["Rua A, 1", "Sala 2", "Recife", "PE", "50000-000", "BR"],
        **{f"contact:{key}": [value] for key, value in reach.items()},
    }
    assert values(info(rig.client(), "contact", "jane"), expected) == expected


def test_host_attributes_and_keys():
    servers = ["ns.a.com", {"name": "ns2.a.com", "addresses": "192.0.2.9"}, "ns.elsewhere.info"]
    settings = {"policy": {"name_server_form": "hostAttr"}, **domain(nameservers=servers, keys=[KEY])}
    rig = Rig({"version": 1, "registries": {"gtld": settings}})
    expected = {
        "domain:hostAttr/*": ["ns.a.com", "192.0.2.1", "ns2.a.com", "192.0.2.9", "ns.elsewhere.info"],
        "secDNS:keyData/*": ["257", "3", "13", "AQPJ////4Q=="],
    }
    assert values(info(rig.client(), "domain", "a.com"), expected) == expected
    with pytest.raises(InputError, match="has no hosts"):
        rig.add(hosts=["ns.elsewhere.info"])


@pytest.mark.parametrize(
    ("keys", "code"), [({}, 1001), ({"created": "-1d"}, 1000), ({"statuses": "serverDeleteProhibited"}, 2304)]
)
def test_grace_and_statuses_decide_a_delete(rig, keys, code):
    rig.add(**domain(**keys))
    rig.client().run("domain:delete", "<domain:name>a.com</domain:name>").expect(code)


def test_what_a_seeded_domain_uses_is_linked(rig):
    rig.add(contacts=["jane"], hosts=["ns.a.info"], **domain(registrant="jane", nameservers="ns.a.info"))
    rig.client().run("contact:delete", "<contact:id>jane</contact:id>").expect(2305)
    rig.client().run("host:delete", "<host:name>ns.a.info</host:name>").expect(2305)


@pytest.mark.parametrize(("auto_renew", "status"), [(True, "autoRenewPeriod"), (False, "redemptionPeriod")])
@pytest.mark.parametrize(("expires", "wait"), [("+30d", "30d"), ("-1d", "0s")])
def test_a_seeded_domain_expires(auto_renew, status, expires, wait):
    rig = Rig(policy={"auto_renew": auto_renew})
    rig.add(**domain(expires=expires))
    rig.advance(wait)
    assert info(rig.client(), "domain", "a.com").all("rgp:rgpStatus/@s") == [status]


def test_seeds_do_not_wait_for_review():
    rig = Rig(policy={"review": ["domain:*"]})
    assert info(rig.client(), "domain", "example.net").all("domain:status/@s") == ["ok"]


def test_reserved_names_and_labels(rig):
    rig.add(reserved=["NIC", "911", "one.com"])
    names = {"nic.com": "0", "nic.org": "0", "911.com": "0", "one.com": "0", "one.org": "1"}
    reply = rig.client().run("domain:check", "".join(f"<domain:name>{name}</domain:name>" for name in names))
    assert reply.all("domain:name/@avail") == list(names.values())


def test_messages(rig):
    rig.add(messages=["First {0} <b>", {"client": "ClientY", "text": "For Y"}, "Second"])
    for client, texts in {"ClientX": ["First {0} <b>", "Second"], "ClientY": ["For Y"]}.items():
        assert [each.one("epp:msgQ/epp:msg") for each in rig.client(client).messages()] == texts


@pytest.mark.parametrize(
    ("seeds", "field", "complaint"),
    [
        ({"domains": ["EXAMPLE.net"]}, "domains[0]", "exists already"),
        ({"domains": ["a.com", "a.com"]}, "domains[1]", "exists already"),
        ({"domains": ["-a.com"]}, "domains[0]", "no hyphen at an end"),
        ({"domains": ["a.info"]}, "domains[0]", "zones served"),
        ({"domains": ["a.com"], "reserved": ["a"]}, "domains[0]", "Reserved"),
        (domain(sponsor="clientx"), "domains[0].sponsor", "did you mean 'ClientX'?"),
        (domain(creator="nobody"), "domains[0].creator", "unknown registrar"),
        (domain(registrant="jd123"), "domains[0].registrant", "did you mean 'jd1234'?"),
        (domain(contacts={"tech": "nobody"}), "domains[0].contacts", "list it under contacts"),
        (domain(contacts={"teck": "jd1234"}), "domains[0].contacts.teck", "did you mean 'tech'?"),
        (domain(nameservers="ns1.exmaple.net"), "domains[0].nameservers", "did you mean 'ns1.example.net'?"),
        (domain(nameservers=[{"name": "n.a.com", "addresses": "192.0.2.1"}]), "domains[0].nameservers", "under hosts"),
        (domain(statuses="clienthold"), "domains[0].statuses", "did you mean 'clientHold'?"),
        (domain(statuses="pendingCreate"), "domains[0].statuses", "unknown settable"),
        (domain(statuses=["clientHold"] * 2), "domains[0].statuses", "twice"),
        (domain(expires="+11y"), "domains[0].expires", "more than 10y ahead"),
        (domain(created="-1d", expires="-2d"), "domains[0].expires", "after the creation"),
        (domain(created="+1d"), "domains[0].created", "in the future"),
        (domain(created="-1d", updated="-2d"), "domains[0].updated", "before the creation"),
        (domain(updater="ClientX"), "domains[0].updater", "needs updated"),
        (domain(roid="JD1234-REP"), "domains[0].roid", "is taken"),
        (domain(roid="plain"), "domains[0].roid", "must be a roid"),
        (domain(ds=[DS | {"digest": "AB"}]), "domains[0].ds", "64 hex digits"),
        (domain(ds=[DS | {"algorithm": 99}]), "domains[0].ds", "99 is not accepted"),
        (domain(ds=[DS | {"key_tag": 65536}]), "domains[0].ds[0].key_tag", "0 to 65535"),
        (domain(keys=[KEY | {"algorithm": 99}]), "domains[0].keys", "99 is not accepted"),
        (domain(keys=[KEY | {"public_key": "AQPJ/"}]), "domains[0].keys[0].public_key", "base64"),
        (domain(ds=[DS], keys=[KEY]), "domains[0].ds", "never both"),
        (host("ns.absent.com"), "hosts[0]", "create absent.com first"),
        (host(sponsor="ClientY"), "hosts[0]", "another registrar"),
        (host(addresses=[]), "hosts[0].addresses", "needs an address"),
        (host(addresses="127.0.0.1"), "hosts[0].addresses", "loopback"),
        (host("ns.a.info", addresses="192.0.2.1"), "hosts[0].addresses", "takes no address"),
        (host(statuses="clientHold"), "hosts[0].statuses", "unknown settable host status"),
        (contact(id="x" * 17), "contacts[0].id", "3 to 16 characters"),
        (contact(country="UK"), "contacts[0].country", "ISO 3166"),
        (contact(email="jane"), "contacts[0].email", "not an e-mail address"),
        (contact(city=" "), "contacts[0].city", "blank"),
        (contact(voice="555-0100"), "contacts[0].voice", "+1.7035555555"),
        (contact(street=list("abcd")), "contacts[0].street", "at most three"),
        (contact(name="two\nlines"), "contacts[0].name", "one line"),
        ({"reserved": ["a.info"]}, "reserved[0]", "zones served"),
        ({"reserved": ["caf☕"]}, "reserved[0]", "U+2615"),
        ({"messages": [{"client": "ClientQ", "text": "x"}]}, "messages[0].client", "unknown registrar"),
    ],
)
def test_refused_seed(rig, seeds, field, complaint):
    before = rig.state()
    with pytest.raises(InputError) as caught:
        rig.add(**seeds)
    assert caught.value.field == field
    assert complaint in caught.value.message
    assert rig.state() == before


def test_a_failed_batch_leaves_no_trace(rig):
    batch = {
        "reserved": ["nic"],
        "contacts": [{"id": "jane", "roid": "JANE-X"}],
        "hosts": ["ns.a.com"],
        "domains": [{"name": "a.com", "registrant": "mak21", "nameservers": ["ns.a.com"]}],
        "messages": ["Hello"],
    }
    before = rig.state()
    with pytest.raises(InputError, match=r"domains\[1\].nameservers"):  # found only in the last pass
        rig.add(**batch | {"domains": [*batch["domains"], {"name": "b.com", "nameservers": ["ns.absent.info"]}]})
    assert rig.state() == before
    client = rig.client()
    assert info(client, "contact", "mak21").all("contact:status/@s") == ["ok"]
    assert client.run("domain:check", "<domain:name>nic.com</domain:name>").one("domain:name/@avail") == "1"
    assert rig.add(**batch) == {"added": dict.fromkeys(batch, 1)}


def test_a_label_is_reserved_as_people_write_it(rig):
    rig.add(reserved=["Café"])
    reply = rig.client().run("domain:check", "<domain:name>xn--caf-dma.com</domain:name>")
    assert reply.one("domain:reason") == "Reserved"


def test_each_domain_with_the_same_name_servers_is_linked_to_them():
    domains = [{"name": name, "nameservers": ["ns1.a.invalid", "ns2.a.invalid"]} for name in ("a.test", "b.test")]
    rig = Rig({"version": 1, "registries": {"gtld": {"hosts": domains[0]["nameservers"], "domains": domains}}})
    hosts = rig.simulation.world.registry(None).hosts
    assert hosts.users("ns2.a.invalid") == [("domain", "a.test"), ("domain", "b.test")]
