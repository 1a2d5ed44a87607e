"""A scenario's .br domains, tickets and released names."""

import pytest

from simulator.documents.problems import InputError
from tests.support.br import COMPANY, GOOD, LAME, NAME, PERSON, RIVAL, THIRD, Provider, br_rig, pendings
from tests.support.domains import at
from tests.support.rig import Rig


def test_a_bare_name_is_a_published_domain_with_a_fitting_holder():
    rig = Rig("version: 1\nregistries: {br: {profile: br, domains: [loja.com.br, ação.adv.br]}}")
    x = Provider(rig)
    assert (x.holder(), x.publication(), x.info().all("domain:hostName")) == (THIRD, ("published",), list(GOOD))
    assert x.on("ação.adv.br").holder() == PERSON


def test_the_holder_left_out_is_one_that_the_sponsor_may_use():
    rig = br_rig({"own_organizations_only": True})
    own = "12.ABC.345/01DE-35"
    rig.add(organizations=[{"id": own, "sponsor": "ClientY"}], domains=[{"name": NAME, "sponsor": "ClientY"}])
    assert rig.show("domains", NAME)["organization"] == own
    rig.add(domains=[{"name": "outra.com.br", "sponsor": "ClientZ"}])
    assert rig.show("organizations", rig.show("domains", "outra.com.br")["organization"])["sponsor"] == "ClientZ"


def test_the_keys_of_a_domain():
    rig = br_rig(domains=[{"name": NAME, "organization": "43828151000145", "auto_renew": True, "holds": ["dns"]}])
    expected = {"organization": RIVAL, "auto_renew": True, "publication": "onHold", "holds": ["dns"], "frozen": False}
    assert rig.show("domains", NAME).items() >= expected.items()


def test_a_domain_that_expired_earlier_has_only_the_rest_of_its_frozen_period():
    rig = br_rig(domains=[{"name": NAME, "expires": "-89d"}])
    x = Provider(rig)
    assert x.publication() == ("onHold", "billing")
    rig.advance("1d")
    assert x.codes() == [7, 5]


def test_a_ticket_counts_its_limits_from_its_creation_and_later_numbers_follow_it():
    seed = {"number": 500, "name": "loja.org.br", "created": "-10d", "nameservers": list(LAME), "flags": [2]}
    rig = br_rig(tickets=[seed | {"documents": "srfPending"}])
    x = Provider(rig, name="loja.org.br")
    assert x.ticket(500).all("brdomain:limit") == [at("2026-01-25"), at("2026-01-09")]
    shown = rig.show("tickets", "500")
    assert (shown["number"], shown["organization"], shown["flags"], shown["due"]) == (500, COMPANY, [2], None)
    assert shown["pendings"] == [
        {"kind": "doc", "type": "CNPJ", "status": "srfPending", "limit": "2026-01-25T12:00:00Z"},
        {"kind": "dns", "host": LAME[0], "status": "queryTimeOut", "limit": "2026-01-09T12:00:00Z"},
    ]
    assert x.on(NAME).open() == 501


def test_a_clean_ticket_becomes_a_domain_with_a_domains_roid():
    rig = br_rig(tickets=[NAME])
    rig.advance("1m")
    x = Provider(rig)
    assert x.outcomes() == [(1, True)]
    assert x.info().one("domain:roid").startswith("D")


def test_a_released_name_waits_unless_it_is_offered():
    rig = br_rig(released=["ação.com.br", {"name": NAME, "offered": True}], tickets=[NAME])
    shown = [rig.show("released", name) for name in ("ação.com.br", NAME)]
    assert [(each["state"], each["until"], each["offers"]) for each in shown] == [
        ("waiting", "2026-01-14T00:00:00Z", 0),
        ("offered", "2026-01-12T12:00:00Z", 1),
    ]
    assert pendings(Provider(rig).ticket(1), "releaseProc") == ["waiting"]


@pytest.mark.parametrize(
    ("seeds", "field"),
    [
        ({"domains": ["a.com.br"]}, "domains[0]"),
        ({"domains": [{"name": NAME, "organization": "12.ABC.345/01DE-35"}]}, "domains[0].organization"),
        ({"domains": [{"name": "loja.adv.br", "organization": COMPANY}]}, "domains[0].organization"),
        ({"domains": [{"name": NAME, "nameservers": [GOOD[0]]}]}, "domains[0].nameservers"),
        ({"domains": [{"name": NAME, "registrant": "fan"}]}, "domains[0].registrant"),
        ({"domains": [NAME, {"name": "lo-ja.com.br", "organization": RIVAL}]}, "domains[1]"),
        ({"domains": ["a-sked.com.br"]}, "domains[0].name"),
        ({"domains": ["l-isted.com.br"]}, "domains[0].name"),
        ({"domains": [NAME], "released": ["lo-ja.com.br"]}, "released[0].name"),
        ({"released": ["asked.com.br"]}, "released[0].name"),
        ({"released": ["listed.com.br"]}, "released[0].name"),
        ({"released": ["loja.example"]}, "released[0]"),
        ({"tickets": ["listed.com.br"]}, "tickets[0]"),
        ({"tickets": [NAME, NAME]}, "tickets[1]"),
        ({"tickets": [{"name": NAME, "number": 9}, {"name": "outra.com.br", "number": 8}]}, "tickets[1].number"),
        ({"tickets": [{"name": NAME, "documents": "received"}]}, "tickets[0].documents"),
        ({"tickets": [{"name": NAME, "flags": [4]}]}, "tickets[0].flags[0]"),
        ({"tickets": [{"name": NAME, "statuses": ["clientHold"]}]}, "tickets[0].statuses"),
    ],
)
def test_a_bad_seed_names_its_place_and_adds_nothing(seeds, field):
    rig = br_rig(tickets=["asked.com.br"], released=["listed.com.br"])
    before = rig.state()
    with pytest.raises(InputError) as error:
        rig.add(**seeds)
    assert (error.value.field, rig.state()) == (field, before)
