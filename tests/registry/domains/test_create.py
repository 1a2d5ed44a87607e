"""Check and create: names, periods and contacts (RFC 4931 §2.1, §2.5, §3.1.1, §3.2.1)."""

import pytest

from tests.support.domains import NAME, Registrar, at, auth, contact, element, period
from tests.support.rig import Rig


@pytest.mark.parametrize("name", ["a.com", "0.net", "a-b.org", "a--b.test", "abc--d.com", "a" * 63 + ".example"])
def test_a_name_is_available_until_it_is_created(rig, name):
    x = Registrar(rig, name=name)
    assert x.available()
    assert x.create().expect(1000).one("domain:creData/domain:name") == name
    assert not x.available()
    Registrar(rig, "ClientY", name).create().expect(2302)


@pytest.mark.parametrize(
    ("name", "code"),
    [
        ("shop.example.", 2005),
        (".example", 2005),
        ("a..example", 2005),
        ("-a.example", 2005),
        ("a-.example", 2005),
        ("a_b.example", 2005),
        ("a b.example", 2005),
        ("*.example", 2005),
        ("a" * 64 + ".example", 2005),
        (".".join(["a" * 61] * 4) + ".example", 2005),
        ("ab--cd.example", 2005),
        ("xn--a.example", 2005),
        ("café.example", 2005),
        ("\N{KELVIN SIGN}.example", 2005),
        ("example", 2005),
        ("192.0.2.1", 2005),
        ("shop.invalid", 2306),
        ("www.shop.example", 2306),
        ("nic.com", 2306),
        ("kept.example", 2306),
        ("EXAMPLE.net", 2302),
    ],
)
def test_check_foretells_the_refusal_of_a_name(rig, name, code):
    rig.add(reserved=["nic", "kept.example"])
    x = Registrar(rig, name=name)
    checked = x.run("check").expect(1000)
    assert checked.one("domain:name[@avail='0']") == name
    assert checked.one("domain:reason")
    x.create().expect(code)


def test_letter_case_means_nothing(rig):
    assert Registrar(rig, name="SHOP.Example").create().one("domain:name") == NAME
    assert Registrar(rig, name="Shop.EXAMPLE").info().one("domain:name") == NAME


def test_max_check():
    client = Rig(policy={"max_check": 2}).client()
    assert client.run("domain:check", element("name", NAME) * 2).all("domain:name") == [NAME, NAME]
    client.run("domain:check", element("name", NAME) * 3).expect(2306)


@pytest.mark.parametrize(
    ("policy", "length", "expiry"),
    [
        ({}, None, "2027-01-05"),
        ({}, "1y", "2027-01-05"),
        ({}, "10y", "2036-01-05"),
        ({}, "24m", "2028-01-05"),
        ({"default_period": "2y"}, None, "2028-01-05"),
        ({"min_period": "1mo"}, "1m", "2026-02-05"),
        ({"max_period": "99y"}, "99y", "2125-01-05"),
    ],
)
def test_the_period_sets_the_expiry(policy, length, expiry):
    x = Registrar(Rig(policy=policy))
    created = x.create(period(length)).expect(1000)
    assert created.one("domain:crDate") == at("2026-01-05")
    assert created.one("domain:exDate") == x.expiry() == at(expiry)


@pytest.mark.parametrize(
    ("policy", "length", "code"),
    [
        ({}, "0y", 2001),
        ({}, "100y", 2001),
        ({}, "1d", 2001),
        ({}, "11y", 2306),
        ({}, "11m", 2306),
        ({"max_period": "5y"}, "61m", 2306),
        ({"min_period": "2y", "default_period": "2y"}, "1y", 2306),
    ],
)
def test_a_period_out_of_range(policy, length, code):
    Registrar(Rig(policy=policy)).create(period(length)).expect(code)


def test_a_year_from_a_leap_day_ends_in_february():
    assert Registrar(Rig(start=at("2028-02-29"))).create().one("domain:exDate") == at("2029-02-28")


def test_a_new_domain_has_no_history(rig):
    x = Registrar(rig)
    x.create().expect(1000)
    info = x.info()
    assert info.one("domain:clID") == info.one("domain:crID") == "ClientX"
    assert not info.find("domain:upID") + info.find("domain:upDate") + info.find("domain:trDate")


def test_a_name_registered_again_is_a_new_object(rig):
    x = Registrar(rig)
    x.create()
    first = x.info().one("domain:roid")
    x.delete().expect(1000)
    x.create().expect(1000)
    assert x.info().one("domain:roid") != first


def test_roid_suffix():
    x = Registrar(Rig(policy={"roid_suffix": "ACME"}))
    x.create()
    assert x.info().one("domain:roid").endswith("-ACME")


@pytest.mark.parametrize(
    ("content", "code"),
    [
        (element("registrant", "nobody") + auth(), 2303),
        (contact("tech", "nobody") + auth(), 2303),
        (contact(None, "sh8013") + auth(), 2003),
        (contact("tech", "sh8013") * 2 + auth(), 2306),
        (auth(roid="JD1234-REP"), 2306),
        ("", 2001),
    ],
)
def test_faulty_contacts_and_auth_info(rig, content, code):
    Registrar(rig).run("create", content).expect(code)


def test_required_contacts_hold_at_create_and_after():
    x = Registrar(Rig(policy={"required_contacts": ["registrant", "tech"]}))
    registrant, tech = element("registrant", "jd1234"), contact("tech", "sh8013")
    x.create(registrant + contact("admin", "sh8013")).expect(2003)
    x.create(tech).expect(2003)
    x.create(registrant + tech).expect(1000)
    x.update(rem=tech).expect(2003)
    x.update(chg=element("registrant")).expect(2003)
    x.update(add=contact("tech", "mak21"), rem=tech).expect(1000)
