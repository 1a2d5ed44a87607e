"""The details of Verisign's namespaces, which any gtld registry can offer."""

import pytest

from simulator.documents.problems import InputError
from tests.scenario.saved_state import saved
from tests.support import domains, frames
from tests.support.frames import NAMESPACES
from tests.support.rig import Rig
from tests.support.verisign import NAME, Registrar, namestore, registered, verisign
from tests.support.watching import report

FUNDED = [{"id": "ClientX", "balance": "100.00"}, "ClientY"]
WHOIS = "<whoisInf:whoisInf><whoisInf:flag>true</whoisInf:flag></whoisInf:whoisInf>"


def balance(rig):
    return rig.show("registrars", "ClientX")["balance"]


def reloaded(rig):
    rig.do("restore", snapshot=saved(rig))
    return Registrar(rig)


@pytest.mark.parametrize(
    ("month_day", "day", "left"),
    [
        ("01-06", "2027-01-06", "97.00"),
        ("02-05Z", "2027-02-05", "97.00"),
        ("02-06", "2027-02-06", "96.00"),
        ("01-04", "2028-01-04", "86.00"),
        ("01-05", "2028-01-05", "86.00"),
    ],
)
def test_a_sync_costs_two_dollars_and_one_for_each_month_begun(month_day, day, left):
    rig, owner = registered(registrars=FUNDED)
    owner.sync(month_day).expect(1000)
    assert (owner.expiry(), balance(rig)) == (f"{day}T23:59:59Z", left)


def test_a_sync_needs_funds_and_is_not_refunded():
    rig, owner = registered(registrars=FUNDED)
    rig.do("set_prices", sync="99.50")
    owner.sync("01-06").expect(2104)
    rig.do("set_prices", sync="9.00")
    owner.sync("01-06").expect(1000)
    owner.delete().expect(1001)
    assert (owner.expiry(), balance(rig)) == ("2027-01-06T23:59:59Z", "90.00")


def test_a_sync_can_state_its_fee():
    _, owner = registered(policy={"extensions": ["namestoreExt-1.1", "sync-1.0", "fee-1.0"]})
    owner.sync("01-06", "<fee:update><fee:fee>2.99</fee:fee></fee:update>").expect(2004)
    assert owner.sync("01-06", "<fee:update><fee:fee>3.00</fee:fee></fee:update>").one("fee:fee") == "3.00"


def test_one_sync_a_year_unless_the_domain_is_renewed():
    rig, owner = registered({"expires": "+3y"})
    owner.sync("02-01").expect(1000)
    rig.advance("364d")
    owner = reloaded(rig)
    owner.sync("03-01").expect(2306)
    rig.advance("1d")
    owner.sync("03-01").expect(1000)
    owner.renew().expect(1000)
    owner.sync("04-01").expect(1000)


@pytest.mark.parametrize(
    ("seed", "month_day", "code"),
    [
        ({"expires": "+10y"}, "01-06", 2306),
        ({}, "02-29", 2306),
        ({"expires": "+2y"}, "02-29", 1000),
        ({}, "02-30", 2001),
        ({"statuses": ["clientUpdateProhibited"]}, "05-31", 2304),
        ({"statuses": ["serverRenewProhibited"]}, "05-31", 2304),
        ({"sponsor": "ClientY"}, "05-31", 2201),
    ],
)
def test_the_limits_of_a_sync(seed, month_day, code):
    registered(seed)[1].sync(month_day).expect(code)


def test_whois_info_shows_what_the_scenario_says_of_the_registrar():
    details = {"name": "A & B", "whois_server": "whois.ab.example", "url": "https://ab.example/?a&b"}
    rig, _ = registered(registrars=[{"id": "ClientX", **details}])
    assert reloaded(rig).info(extension=WHOIS).all("whoisInf:whoisInfData/*") == list(details.values())


@pytest.mark.parametrize(
    ("account", "shown"),
    [
        ({"balance": "-200", "credit_limit": "1000", "low_balance": "-500"}, ["1000.00", "200.00", "800.00", "500.00"]),
        ({"balance": "50.25"}, ["0.00", "-50.25", "50.25", "0.00"]),
        ({}, ["999999999.00", "0.00", "999999999.00", "0.00"]),
    ],
)
def test_the_balance_is_what_the_registrar_owes(account, shown):
    session = verisign(registrars=[{"id": "ClientX", **account}]).client(objects=[NAMESPACES["balance"]])
    assert session.run("balance:info", "").all("balance:infData//*[not(*)]") == shown


def test_a_service_without_objects_is_selected_like_any_other():
    rig = verisign()
    verisign(policy={"tolerated_services": []}).client().run("balance:info", "").expect(2307)
    rig.client(objects=[NAMESPACES["balance"]]).run("balance:check", "").expect(2101)
    Rig().client().run("balance:info", "").expect(2307)
    assert rig.do("send_command", frame=frames.object_command("balance:info", ""))["result"] == 1000


def test_an_expectation_can_name_the_balance_command():
    rig = Rig({"version": 1, "registries": {"gtld": {"like": "verisign"}}, "expect": [{"command": "balance:info"}]})
    rig.client(objects=[NAMESPACES["balance"]]).run("balance:info", "", namestore()).expect(1000)
    assert report(rig)["passed"]


def test_a_poll_form_that_the_login_left_out_is_set_aside():
    rig = verisign(registrars=[{"id": "ClientX", "balance": "10", "credit_limit": "100", "low_balance": "5"}])
    x = Registrar(rig, objects=[NAMESPACES["domain"]])
    x.create().expect(1000)
    message = x.session.send(frames.command('<poll op="req"/>', namestore())).expect(1301)
    assert message.all("epp:extValue//lowbalance-poll:pollData/*") == ["ClientX", "100", "105", "100"]
    assert not message.find("epp:resData")


def test_the_reminder_comes_once_and_only_without_a_report():
    rig, owner = registered()
    owner.delete().expect(1001)
    owner.restore("request").expect(1000)
    owner = reloaded(rig)
    rig.advance("95h")
    assert owner.messages() == []
    rig.advance("2d")
    owner = reloaded(rig)
    assert [each.one("rgp-poll:name") for each in owner.messages()] == ["SHOP.COM"]
    rig.advance("2d")
    owner.restore("request").expect(1000)
    owner.restore("report").expect(1000)
    rig.advance("7d")
    assert not any(each.find("rgp-poll:pollData") for each in owner.messages())


def test_a_seeded_restore_is_reminded_too():
    rig, owner = registered({"statuses": ["pendingRestore"], "since": "-3d"})
    rig.advance("1d")
    assert owner.session.poll().one("rgp-poll:reqDate") == "2026-01-02T12:00:00Z"


def test_without_rgp_poll_the_reminder_shows_the_domain():
    rig, owner, _ = domains.registered({"restore_reminder": "1d"})
    owner.delete().expect(1001)
    owner.restore("request").expect(1000)
    rig.advance("1d")
    (message,) = owner.messages()
    assert message.one("epp:msgQ/epp:msg") == "The restore of shop.example needs its report."
    assert message.one("rgp:rgpStatus/@s") == "pendingRestore"


def test_a_table_without_languages_is_chosen_by_its_id():
    x = domains.Registrar(Rig(policy={"extensions": ["idnLang-1.0"]}), name="xn--espaa-rta.com")
    x.create(extension="<idnLang:tag>de</idnLang:tag>").expect(2306)
    x.create(extension="<idnLang:tag>es</idnLang:tag>").expect(1000)


def test_a_language_chooses_one_table():
    with pytest.raises(InputError, match=r"idn_tables\[1\].languages: SPA chooses the table es already"):
        verisign(idn_tables=[{"id": "es", "languages": ["SPA"]}, {"id": "pt", "languages": ["spa"]}])


@pytest.mark.parametrize("most", [4, 7, 8])
def test_the_default_auth_info_fits_a_short_limit(most):
    policy = {"min_auth_info_length": 1, "max_auth_info_length": most, "auth_info_needs": ["upper", "lower", "symbol"]}
    _, owner = registered(policy=policy)
    assert "#" in owner.info().one("domain:pw")
    owner.update(chg=domains.auth("2fb#")).expect(2306)


def test_secure_auth_info_may_be_empty_all_the_same():
    x = Registrar(verisign(policy={"secure_auth_info": True}), name=NAME)
    x.create(password="").expect(1000)
