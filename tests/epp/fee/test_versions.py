"""Which version answers, and what is each draft's own."""

import pytest

from tests.epp.fee.asking import (
    DRAFTS,
    GOLD,
    VERSIONS,
    ask,
    check,
    create,
    offer,
    offering,
    question,
    term,
    told,
    uris,
    versions_in,
    within,
)
from tests.support.domains import NAME, Registrar, status

USD = "currency USD"


def test_only_the_rfc_is_offered_by_default_and_only_by_gtld(rig):
    offered = {
        name: rig.connect(name).greeting.all("epp:extURI[contains(., 'fee')]") for name in ("gtld", "br", "enum")
    }
    assert offered == {"gtld": uris("fee"), "br": [], "enum": []}


@pytest.mark.parametrize("count", range(len(VERSIONS) + 1))
def test_the_newest_version_of_the_login_answers_a_plain_command(count):
    rig, _, _ = offering(*VERSIONS)
    x = Registrar(rig, extensions=uris(*VERSIONS[:count]))
    assert versions_in(create(x, "new.example").expect(1000)) == VERSIONS[:count][-1:]


@pytest.mark.parametrize("version", VERSIONS)
def test_a_premium_name_is_priced_and_registered_in_the_commands_own_version(version):
    _, x, _ = offering(*VERSIONS, balance="1500.00")
    priced = ask(x, version, GOLD, length="2y").expect(1000)
    assert (priced.one(f"{version}:fee"), priced.one(f"{version}:class")) == ("1000.00", "gold")
    assert priced.one("domain:cd/domain:name/@avail") == "1"
    ask(x, version, GOLD, currency="EUR").expect(2004)
    create(x, GOLD, offer("create", "999.99", version=version), "2y").expect(2004)
    created = create(x, GOLD, offer("create", "1000.00", version=version), "2y").expect(1000)
    assert told(created, "creData", version) == [USD, "fee 1000.00", "balance 500.00", "creditLimit 0.00"]
    assert versions_in(priced) == versions_in(created) == [version]


def test_a_version_that_the_login_left_out_is_refused():
    rig, _, _ = offering(*VERSIONS)
    ask(Registrar(rig, extensions=uris("fee")), "fee06", GOLD).expect(2103)


def test_a_check_in_two_versions_is_answered_in_both():
    reply = check(offering(*VERSIONS)[1], [GOLD], question("fee05", GOLD) + question("fee012", GOLD, "renew"))
    assert versions_in(reply) == ["fee05", "fee012"]
    assert (reply.one("fee05:fee"), reply.one("fee012:fee")) == ("500.00", "300.00")


@pytest.mark.parametrize(
    ("old", "new", "code"),
    [("10 USD", "10.00 USD", 1000), ("9 USD", "10 USD", 2306), ("10 EUR", "10 USD", 2004), ("10 USD", "10 EUR", 2004)],
)
def test_offers_in_two_versions_must_agree(old, new, code):
    stated = {"fee06": old.split(), "fee011": new.split()}
    both = "".join(offer("create", amount, version=each, currency=money) for each, (amount, money) in stated.items())
    reply = create(offering(*VERSIONS)[1], "new.example", both).expect(code)
    assert reply.all("*[self::fee06:creData or self::fee011:creData]/*[2]") == (["10.00"] * 2 if code == 1000 else [])


@pytest.mark.parametrize("version", DRAFTS)
def test_a_draft_takes_one_year_for_a_missing_period(version):
    _, x, _ = offering(version, policy={"default_period": "2y"})
    reply = ask(x, version, NAME, "renew")
    assert (reply.one(f"{version}:period"), reply.one(f"{version}:fee")) == ("1", "11.00")
    assert ask(x, version, NAME, "restore").all(f"{version}:period") == (["1"] if version in DRAFTS[:2] else [])


@pytest.mark.parametrize("version", DRAFTS)
@pytest.mark.parametrize("asked", [("nic.example", "create"), (NAME, "renew", "11y"), (NAME, "polish")])
def test_how_a_draft_says_that_there_is_no_price(version, asked):
    reply = ask(offering(version, reserved=["nic"])[1], version, *asked)
    if version == "fee05":
        assert (reply.code, reply.one("fee05:fee")) == ((2306, None) if NAME in asked else (1000, "10.00"))
        return
    assert reply.expect(1000).find(f"{version}:cd")
    assert not reply.find(f"{version}:fee")
    if version in ("fee011", "fee012"):
        assert reply.one(f"{version}:*[{version}:reason]/@avail") == "0"


@pytest.mark.parametrize("version", ["fee011", "fee012"])
def test_a_class_in_the_question_is_verified(version):
    _, x, _ = offering(version)
    reply = check(x, [GOLD, NAME], question(version, GOLD, more="<class>gold</class>"))
    assert (reply.all(f"{version}:*/@avail"), reply.all(f"{version}:fee")) == (["1", "0"], ["500.00"])
    ask(x, version, GOLD, more="<class>tin</class>").expect(2004 if version == "fee012" else 1000)


def test_version_0_12_takes_several_commands_and_repeats_their_dates_and_phases():
    _, x, _ = offering("fee012")
    dated = '<command name="create" phase="claims" subphase="late"><date>2027-01-01T00:00:00.0Z</date></command>'
    reply = check(x, [GOLD, NAME], within("fee012", "check", f'{dated}<command name="renew"/>'))
    assert reply.all("fee012:object/domain:name") == [GOLD, NAME]
    assert reply.all("fee012:fee") == ["500.00", "300.00", "10.00", "11.00"]
    assert reply.all("fee012:command[@phase='claims'][@subphase='late']/fee012:date") == ["2027-01-01T00:00:00.0Z"] * 2
    check(x, [NAME], within("fee012", "check", "<command/>")).expect(2003)


@pytest.mark.parametrize("version", ["fee05", "fee06", "fee07"])
@pytest.mark.parametrize(
    ("name", "length", "code", "fee"),
    [
        (NAME, "2y", 1000, "22.00"),
        (GOLD, "1y", 2303, "300.00"),
        ("a.invalid", "1y", 2303, None),
        (NAME, "11y", 2306, None),
    ],
)
def test_an_info_may_ask_for_a_price(version, name, length, code, fee):
    x = Registrar(offering(version)[0], name=name)
    asked = within(version, "info", f"<currency>USD</currency><command>renew</command>{term(length)}")
    assert x.run("info", extension=asked).expect(code).one(f"{version}:infData/{version}:fee") == fee
    assert versions_in(x.info()) == []


@pytest.mark.parametrize("version", DRAFTS)
def test_a_draft_has_no_receipt_where_no_money_moved(version):
    _, x, _ = offering(version)
    assert versions_in(x.update(add=status("clientHold")).expect(1000)) == []
    assert versions_in(x.delete().expect(1001)) == []


@pytest.mark.parametrize(
    ("version", "has_balance", "gaining", "losing"),
    [
        ("fee05", True, [USD, "fee 12.00"], []),
        ("fee06", True, [USD, "period 1", "fee 12.00"], []),
        ("fee07", True, [USD, "period 1", "fee 12.00"], [USD, "period 1", "fee 0.00", "credit -11.00"]),
        ("fee08", False, [USD, "period 1", "fee 12.00"], [USD, "period 1", "fee 0.00", "credit -11.00"]),
        ("fee09", False, [USD, "period 1", "fee 12.00"], [USD, "period 1", "fee 0.00", "credit -11.00"]),
        ("fee023", True, [USD, "period 1", "fee 12.00"], [USD, "period 1", "credit -11.00"]),
        ("fee011", False, [USD, "period 1", "fee 12.00"], [USD, "period 1", "fee 0.00", "credit -11.00"]),
        ("fee012", True, [USD, "period 1", "fee 12.00"], [USD, "period 1", "fee 0.00", "credit -11.00"]),
    ],
)
def test_a_draft_tells_of_a_transfer_what_its_schema_has_room_for(version, has_balance, gaining, losing):
    rig, x, y = offering(version, expires="+1d")
    rig.advance("2d")
    assert y.request_transfer().all(f"{version}:balance") == (["88.00"] if has_balance else [])
    assert told(y.transfer("query"), "trnData", version) == gaining
    assert told(x.transfer("query"), "trnData", version) == losing
