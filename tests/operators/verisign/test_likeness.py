"""The Verisign likeness: each row of its table in docs/reference/likenesses.md, and each real frame."""

import re

import pytest

from simulator.documents.problems import InputError
from tests.operators.shapes import real_frame, shape
from tests.support.domains import auth, contact, element, host_objects, period, status
from tests.support.frames import NAMESPACES
from tests.support.verisign import NAME, PASSWORD, Registrar, namestore, registered, verisign
from tests.support.watching import entries

SPANISH, RUSSIAN, CHINESE = "xn--espaa-rta.com", "xn--80aswg.com", "xn--fiq228c.com"


def assert_same_shape(reply, file, **respelled):
    """`respelled` gives the function for each value of the real frame that is known to have been changed."""
    real = shape(real_frame(file), lambda name, value: respelled.get(name, str)(value))
    assert shape(reply.root) == real


def test_the_greeting_is_the_real_one():
    assert_same_shape(verisign().connect().greeting, "verisign/greeting-com-net-2018.xml")


def test_the_greeting_has_neither_fee_nor_balance_and_a_login_may_name_balance_and_login_security():
    session = verisign().connect()
    assert not re.search(b"fee|/balance|loginSec", session.greeting.frame)
    session.login(extensions=[NAMESPACES["fee"]]).expect(2103)
    security = "<loginSec:loginSec><loginSec:pw>foo-BAR2</loginSec:pw></loginSec:loginSec>"
    services = {"objects": [NAMESPACES["balance"]], "extensions": [NAMESPACES["loginSec"]]}
    session.login(password="[LOGIN-SECURITY]", extension=security, **services).expect(1000)
    session.run("balance:info", "").expect(1000)


def test_only_the_balance_and_idn_languages_work_without_being_named():
    x = Registrar(verisign(), name=SPANISH, objects=[NAMESPACES["domain"]], extensions=[NAMESPACES["namestoreExt"]])
    x.session.run("balance:info", "").expect(1000)
    x.create(extension="<idnLang:tag>SPA</idnLang:tag>").expect(1000)
    assert x.host("info", "ns1.example.net").code >= 2000


def test_the_rest_of_the_greeting_is_ignored():
    rig, owner = registered()
    owner.info(extension='<info xmlns="urn:ietf:params:xml:ns:verificationCode-1.0"/>').expect(1000)
    assert "verificationCode" in str(entries(rig)[-1]["notes"])


def test_a_missing_namestore_gets_the_real_frame():
    assert_same_shape(Registrar(verisign(), product=None).check(), "verisign/namestore-missing-2001.xml")


@pytest.mark.parametrize("login", [{}, {"extensions": []}], ids=["selected", "not selected"])
def test_every_domain_and_host_command_needs_the_namestore(login):
    rig, _ = registered()
    x = Registrar(rig, product=None, **login)
    replies = [x.check(), x.info(), x.create(), x.update(status("clientHold")), x.renew(current="2027-01-05")]
    replies += [x.delete(), x.transfer("query")]
    replies += [x.host(verb, "ns1.example.net") for verb in ("check", "info", "create", "update", "delete")]
    assert {(reply.code, reply.one("namestoreExt:msg/@code")) for reply in replies} == {(2001, "1")}
    x.session.poll().expect(1300)


@pytest.mark.parametrize("product", ["dotCOM", "COM", "com", "dotNET"])
def test_a_check_may_mix_zones_and_echoes_the_sub_product(product):
    x = Registrar(verisign(), product=product)
    reply = x.check("example.net", "free.net")
    assert (reply.all("domain:name/@avail"), reply.one("namestoreExt:subProduct")) == (["1", "0", "1"], product)
    assert x.host("check", "ns1.example.net").one("namestoreExt:subProduct") == product


def test_the_sub_product_must_exist_and_be_the_domains():
    rig = verisign()
    unknown = Registrar(rig, product="dotTV").check().expect(2306)
    assert unknown.one("namestoreExt:msg") == "Specified sub-product does not exist"
    wrong = Registrar(rig, product="dotNET").create().expect(2306)
    assert wrong.reason == "Subproduct ID does not match the domain TLD"
    Registrar(rig, name="example.net").info().expect(2306)
    Registrar(rig, name="-.com", product="dotNET").create().expect(2005)
    Registrar(rig, name="SHOP.COM", product="COM").create().expect(1000)
    Registrar(rig).host("info", "ns1.example.net").expect(1000)


def test_it_is_thin():
    _, owner = registered()
    owner.session.run("contact:check", "<contact:id>jd1234</contact:id>", namestore()).expect(2306)
    owner.update(add=contact("tech", "jd1234")).expect(2102)
    owner.update(chg=element("registrant", "jd1234")).expect(2102)


def test_a_check_takes_20_names():
    x, names = Registrar(verisign()), [f"n{number}.com" for number in range(20)]
    assert (x.check(*names[1:]).code, x.check(*names).code) == (1000, 2306)


@pytest.mark.parametrize(("count", "code"), [(0, 1000), (1, 1000), (13, 1000), (14, 2306)])
def test_a_domain_has_up_to_13_name_servers(count, code):
    rig, names = verisign(), [f"ns{number}.example.org" for number in range(count)]
    rig.add(hosts=names)
    Registrar(rig).create(host_objects(*names) if names else "").expect(code)


def test_a_transfer_adds_exactly_one_year():
    rig, _ = registered()
    gaining = Registrar(rig, "ClientY")
    gaining.request_transfer("2y").expect(2306)
    assert gaining.request_transfer("1y").expect(1001).one("domain:exDate") == "2028-01-05T12:00:00Z"


def test_a_new_domain_cannot_move_for_60_days():
    rig = verisign()
    Registrar(rig).create().expect(1000)
    rig.advance("59d")
    Registrar(rig, "ClientY").request_transfer().expect(2106)
    rig.advance("1d")
    Registrar(rig, "ClientY").request_transfer().expect(1001)


def graces(registrar):
    reply = registrar.info().expect(1000)
    return dict(zip(reply.all("rgp:rgpStatus/@s"), reply.all("rgp:rgpStatus"), strict=True))


def ending(day):
    return f"endDate={day}T12:00:00Z"


def test_the_grace_periods_are_the_usual_ones_and_say_when_they_end():
    rig = verisign()
    x, y = Registrar(rig), Registrar(rig, "ClientY")
    x.create().expect(1000)
    rig.advance("1d")
    x.renew("1y").expect(1000)
    assert graces(x) == {"addPeriod": ending("2026-01-10"), "renewPeriod": ending("2026-01-11")}
    rig.do("advance_clock", to="2028-01-05T12:00:00Z")
    assert graces(x) == {"autoRenewPeriod": ending("2028-02-19")}
    y.request_transfer().expect(1001)
    rig.advance("5d")
    assert graces(y) == {"transferPeriod": ending("2028-01-15")}
    y.delete().expect(1001)
    assert graces(y) == {"redemptionPeriod": ending("2028-02-09")}
    rig.advance("30d")
    assert graces(y) == {"pendingDelete": ending("2028-02-14")}


def test_a_restore_takes_a_request_and_then_a_report():
    _, owner = registered()
    owner.delete().expect(1001)
    owner.restore("request").expect(1000)
    assert graces(owner) == {"pendingRestore": ending("2026-01-12")}
    owner.restore("report").expect(1000)
    assert graces(owner) == {}


@pytest.mark.parametrize(
    "password", ["", "2fooBA#", "2#" + "a" * 31, "2fooBARx", "fooBAR##", "1234567#", "2foo BAR#", "2fooBARé#"]
)
def test_auth_info_that_is_refused(password):
    rig, owner = registered()
    Registrar(rig, name="new.com").create(password=password).expect(2306)
    owner.update(chg=auth(password)).expect(2306)


@pytest.mark.parametrize("password", ["2foobar~", "2!" + "A" * 30])
def test_auth_info_that_is_taken_and_shown(password):
    x = Registrar(verisign())
    x.create(password=password).expect(1000)
    assert x.info().one("domain:pw") == password


def test_seeded_and_generated_domains_get_an_auth_info_that_fits():
    rig, owner = registered(generate={"domains": 10})
    assert owner.info().one("domain:pw") == PASSWORD
    assert len(rig.simulation.world.registries["gtld"].domains.objects) == 11
    with pytest.raises(InputError, match=r"auth_info: .*letter, digit, symbol"):
        rig.add(domains=[{"name": "weak.com", "auth_info": "password"}])


@pytest.mark.parametrize(
    ("name", "tag", "code"),
    [
        (SPANISH, None, 2003),
        (SPANISH, "SPA", 1000),
        (RUSSIAN, "rus", 1000),
        (CHINESE, "CHI", 1000),
        (NAME, "ENG", 1000),
        (SPANISH, "RUS", 2306),
        (SPANISH, "XXX", 2306),
        (RUSSIAN, "Cyrl", 2306),
    ],
)
def test_an_idn_needs_its_language(name, tag, code):
    x = Registrar(verisign(), name=name)
    assert x.available()
    x.create(extension=f"<idnLang:tag>{tag}</idnLang:tag>" if tag else "").expect(code)


def test_the_usual_idn_extension_is_not_offered():
    table = "<idn:data><idn:table>Cyrl</idn:table></idn:data>"
    Registrar(verisign(), name=RUSSIAN).create(extension=table).expect(2103)


def test_the_codes_of_a_wrong_expiry_and_of_too_many_years():
    rig, owner = registered()
    owner.renew(current="2020-01-01").expect(2004)
    owner.renew("10y").expect(2306)
    Registrar(rig, name="new.com").create(period("11y")).expect(2306)


def test_where_names_are_in_upper_case():
    rig, owner = registered({"nameservers": ["ns1.example.net"]})
    assert owner.check().one("domain:name") == NAME
    assert owner.info().all("domain:infData/domain:name | //domain:hostObj") == ["SHOP.COM", "NS1.EXAMPLE.NET"]
    assert owner.host("info", "ns1.example.net").one("host:name") == "NS1.EXAMPLE.NET"
    assert owner.renew().one("domain:name") == "SHOP.COM"
    Registrar(rig, "ClientY").request_transfer().expect(1001)
    assert owner.session.poll().one("domain:name") == "SHOP.COM"


def test_roids_and_the_value_of_a_refusal():
    rig, owner = registered()
    assert re.fullmatch(r"\d+_DOMAIN_COM-VRSN", owner.info().one("domain:roid"))
    assert re.fullmatch(r"\d+_DOMAIN_NET-VRSN", rig.show("domains", "example.net")["roid"])
    assert re.fullmatch(r"\d+_HOST_CNE-VRSN", owner.host("info", "ns1.example.net").one("host:roid"))
    assert len(owner.create().expect(2302).find("epp:value/epp:undef")) == 1


def test_an_info_has_the_real_shape():
    rig, hosts = verisign(), ["one.ns.shop.com", "two.ns.shop.com"]
    x = Registrar(rig)
    x.create(period("2y"), password="2fooBAR#x").expect(1000)
    rig.add(hosts=hosts)
    locks = status("clientDeleteProhibited", "clientTransferProhibited", "clientHold", "clientUpdateProhibited")
    x.update(add=host_objects(*hosts) + locks).expect(1000)
    rig.advance("5d")  # The frame was kept without its extension.
    # Its domain's name was replaced by one in lower case.
    assert_same_shape(x.info(), "verisign/domain-info-2021.xml", name=str.upper)


def test_check_reasons():
    _, owner = registered()
    reasons = owner.check("shop.org", "a+b.com").all("domain:reason")
    assert reasons == ["Domain exists", "Not an authoritative TLD", "Invalid Domain Name"]


def test_a_low_balance_has_the_real_shape():
    account = {"id": "ClientX", "name": "Foobar, Inc.", "balance": "501.31", "low_balance": "500.00"}
    x = Registrar(verisign(registrars=[account]))
    x.create().expect(1000)
    message = x.session.poll()
    assert_same_shape(message, "verisign/poll-low-balance-2023.xml")
    assert message.all("lowbalance-poll:pollData/*") == ["Foobar, Inc.", "0", "500", "491.31"]


def test_a_pending_restore_has_the_real_shape():
    rig, owner = registered()
    owner.delete().expect(1001)
    owner.restore("request").expect(1000)
    rig.advance("4d")
    message = owner.session.poll()
    assert_same_shape(message, "verisign/poll-restore-pending-2024.xml")
    assert message.all("rgp-poll:pollData/*") == ["SHOP.COM", "", "2026-01-05T12:00:00Z", "2026-01-12T12:00:00Z"]


def test_sync_moves_the_expiry_to_the_next_such_day():
    _, owner = registered()
    owner.sync("05-31").expect(1000)
    assert owner.expiry() == "2027-05-31T23:59:59Z"


@pytest.mark.parametrize(
    ("flag", "shown"), [("1", ["ClientX", "whois.clientx.example", "https://clientx.example"]), ("0", [])]
)
def test_whois_info_names_the_sponsor(flag, shown):
    rig, _ = registered()
    asked = f"<whoisInf:whoisInf><whoisInf:flag>{flag}</whoisInf:flag></whoisInf:whoisInf>"
    assert Registrar(rig, "ClientY").info(extension=asked).all("whoisInf:whoisInfData/*") == shown
