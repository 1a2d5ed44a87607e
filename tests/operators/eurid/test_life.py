"""Names and sequences that EURid's examples never had."""

import re

import pytest

from tests.operators.eurid.presumed import KEY
from tests.operators.eurid.talking import BASE, Registrar, eurid, texts
from tests.scenario.saved_state import restored, saved
from tests.support import frames

NAME = "tulpen.eu"
NO_CODE = "<domain:authInfo><domain:pw/></domain:authInfo>"


def proof(code):
    return f"<domain:authInfo><domain:pw>{code}</domain:pw></domain:authInfo>"


def create(own, name=NAME, extension="", code=1000, secret=NO_CODE):
    holder = own.new_contact("registrant", "US", "<countryOfCitizenship>PT</countryOfCitizenship>")
    people = f'<domain:registrant>{holder}</domain:registrant><domain:contact type="billing">mak21</domain:contact>'
    return own.domain("create", name, people + secret, extension, code)


def transfer(own, secret, code=1000, more="", holder=None, keys=""):
    people = "".join(
        f'<contact type="{role}">{own.new_contact(role)}</contact>' for role in ("billing", "tech", "tech", "onsite")
    )
    holder = holder or own.new_contact("registrant")
    request = own.ext("transfer", f"<request><registrant>{holder}</registrant>{people}{more}</request>")
    return own.domain("transfer", NAME, proof(secret), request + keys, code, op="request")


def schedule(own, day, code=1001, name=NAME):
    own.domain("delete", name, "", own.ext("delete", f"<schedule><delDate>{day}T12:00:00Z</delDate></schedule>"), code)


def news(own):
    return [(*texts(each, "object"), *texts(each, "action"), *texts(each, "code")) for each in own.messages()]


@pytest.mark.parametrize(("version", "with_schemas"), [("2.3", False), ("2.4", False), ("2.5", True), ("2.6", True)])
def test_a_whole_life_through_snapshots(version, with_schemas):
    rig = eurid(with_schemas)

    def after_a_snapshot():
        nonlocal rig
        rig = restored(saved(rig))
        return [Registrar(rig, client, version, with_schemas) for client in ("ClientX", "ClientY")]

    x, y = after_a_snapshot()
    x.own("nsgroup-1.1", "create", "<name>main</name><ns>ns1.example.net</ns>")
    onsite = x.new_contact("onsite")
    assert re.fullmatch(r"c\d+", onsite)
    created = create(x, "tulpen", x.ext("create", f'<contact type="onsite">{onsite}</contact><nsgroup>main</nsgroup>'))
    assert texts(created, "exDate") == ["2027-01-05T22:59:59.999Z"]
    x.own("nsgroup-1.1", "delete", "<name>main</name>", 2305)
    info = x.domain("info", NAME)
    assert info.find(".//{*}extension")[0].tag == f"{{{BASE}domain-ext-{version}}}infData"
    assert texts(info, "reserved") == ["false"] * (version >= "2.5")
    shown = ("status/@s", "pw", "nsgroup", "maxExtensionPeriod", "registrantCountry", "registrantCountryOfCitizenship")
    assert [texts(info, each) for each in shown] == [["ok"], [], ["main"], ["9"], ["US"], ["PT"]]
    (secret,) = texts(x.code(NAME), "pw")
    schedule(x, "2026-01-20")

    x, y = after_a_snapshot()
    again = x.code(NAME)
    assert (texts(again, "pw"), texts(again, "validUntil")) == ([secret], ["2026-02-14T12:00:00.000Z"])
    assert texts(y.domain("info", NAME, proof(secret)), "clID") == ["#non-disclosed#"]
    glue = "<domain:hostAddr>192.0.2.1</domain:hostAddr><domain:hostAddr ip='v6'>2001:db8::1</domain:hostAddr>"
    servers = f"<ns><domain:hostAttr><domain:hostName>a.{NAME}</domain:hostName>{glue}</domain:hostAttr></ns>"
    assert texts(transfer(y, secret, more=servers), "trStatus") == ["serverApproved"]
    assert news(x) == [(NAME, "AWAY", "2306")]
    transfer(x, secret, 2202)
    info = y.domain("info", NAME)
    assert sorted(texts(info, "contact/@type")) == ["billing", "onsite", "tech", "tech"]
    shown = ("hostAddr", "nsgroup", "registrantCountry", "pw", "validUntil", "deletionDate")
    assert [texts(info, each) for each in shown] == [["192.0.2.1", "2001:db8::1"], [], ["NL"], [], [], []]
    rig.advance("30d")
    schedule(y, "2026-03-01")

    x, y = after_a_snapshot()
    assert texts(y.domain("info", NAME), "deletionDate") == ["2026-03-01T12:00:00.000Z"]
    rig.advance("26d")
    assert news(y) == [(NAME, "QUARANTINED", "1700")]
    assert texts(y.domain("info", NAME), "quarantined") == ["true"]
    check = x.domain("check", NAME)
    assert (texts(check, "reason"), texts(check, "availableDate")) == (["quarantine"], ["2026-04-10T12:00:00.000Z"])
    create(x, code=2302)
    rig.advance("39d")
    assert news(y) == [(NAME, "RELEASED_FROM_QUARANTINE", "1720")]
    create(x)


@pytest.fixture
def cast():
    rig = eurid()
    x, y = Registrar(rig), Registrar(rig, "ClientY", "2.3")
    create(x, secret=proof("my-own-Code1"))
    return rig, x, y


def test_only_a_code_that_was_issued_and_still_holds_moves_a_name(cast):
    rig, x, y = cast
    transfer(y, "my-own-Code1", 2202)
    transfer(y, "", 2202)
    y.code(NAME, code=2201)
    (cancelled,) = texts(x.code(NAME), "pw")
    assert not texts(x.code(NAME, "cancel"), "pw")
    transfer(y, cancelled, 2202)
    (expired,) = texts(x.code(NAME), "pw")
    assert not texts(y.domain("info", NAME), "pw")
    transfer(y, expired, 2303, holder="jd1234")
    rig.advance("40d")
    transfer(y, expired, 2202)
    transfer(y, texts(x.code(NAME), "pw")[0])


def test_a_scheduled_deletion_is_the_sponsors_to_make_and_to_undo(cast):
    rig, x, y = cast
    schedule(y, "2026-02-01", 2201)
    schedule(x, "2026-02-01", 2303, "unknown.eu")
    x.domain("delete", NAME, "", x.ext("delete", "<cancel/>"), 2304)
    schedule(x, "2026-02-01")
    y.domain("delete", NAME, "", y.ext("delete", "<cancel/>"), 2201)
    x.domain("delete", NAME, "", x.ext("delete", "<cancel/>"))
    schedule(x, "2026-02-02")
    assert texts(x.domain("renew", NAME, "<domain:curExpDate>2027-01-05</domain:curExpDate>"), "removedDeletionDate")
    rig.advance("60d")
    assert texts(x.domain("check", NAME), "reason") == ["registered"]
    x.domain("delete", NAME)
    assert texts(x.domain("check", NAME), "reason") == ["quarantine"]
    rig.advance("40d")
    assert news(x) == [(NAME, "RELEASED_FROM_QUARANTINE", "1720")]


def test_a_transfer_brings_its_keys(cast):
    _, x, y = cast
    key = {"flags": "257", "protocol": "3", "alg": "13", "pubKey": KEY["public_key"]}
    fields = "".join(f"<secDNS:{name}>{value}</secDNS:{name}>" for name, value in key.items())
    transfer(
        y,
        texts(x.code(NAME), "pw")[0],
        keys=f"<secDNS:create><secDNS:keyData>{fields}</secDNS:keyData></secDNS:create>",
    )
    assert texts(y.domain("info", NAME), "keyData/*") == list(key.values())


@pytest.mark.parametrize(
    ("years", "later", "left"), [(1, "0s", 9), (3, "0s", 7), (10, "0s", 0), (2, "360d", 8), (2, "1y", 9)]
)
def test_how_many_years_can_be_added(years, later, left):
    rig = eurid()
    x = Registrar(rig)
    period = f'<domain:period unit="y">{years}</domain:period>'
    x.domain("create", NAME, f"{period}<domain:registrant>jd1234</domain:registrant>{NO_CODE}")
    rig.advance(later)
    assert texts(x.domain("info", NAME), "maxExtensionPeriod") == [str(left)]


def test_each_idn_is_given_in_both_spellings(cast):
    more = "<domain:name>plain.eu</domain:name><domain:name>xn--mnchen-3ya.eu</domain:name>"
    check = cast[1].domain("check", "bücher", more)
    assert texts(check, "ace") == ["xn--bcher-kva.eu", "xn--mnchen-3ya.eu"]
    assert texts(check, "unicode") == ["bücher.eu", "münchen.eu"]


def test_a_server_that_is_listed_twice_has_both_addresses(cast):
    servers = "".join(
        f"<domain:hostAttr><domain:hostName>a.{NAME}</domain:hostName><domain:hostAddr>{each}</domain:hostAddr>"
        "</domain:hostAttr>"
        for each in ("192.0.2.1", "192.0.2.2")
    )
    cast[1].domain("update", NAME, f"<domain:add><domain:ns>{servers}</domain:ns></domain:add>")
    assert texts(cast[1].domain("info", NAME), "hostAddr") == ["192.0.2.1", "192.0.2.2"]


def test_what_it_does_not_offer(cast):
    x = cast[1]
    x.domain("update", NAME, '<domain:add><domain:contact type="admin">jd1234</domain:contact></domain:add>', code=2102)
    x.domain("update", NAME, "", x.ext("update", '<add><contact type="onsite">nobody</contact></add>'), 2303)
    x.domain("transfer", NAME, op="approve", code=2101)
    x.send(frames.object_command("contact:check", "<contact:id>jd1234</contact:id>"), 2101)


def test_the_balance_and_its_watermark():
    x = Registrar(eurid(registrars=[{"id": "ClientX", "balance": "105.00", "low_balance": "100.00"}]))
    create(x)
    assert texts(x.own("registrarFinance-1.0", "info"), "accountBalance") == ["95.00"]
    (message,) = x.messages()
    assert (texts(message, "object"), texts(message, "code")) == (["95.00"], ["2600"])
    assert re.fullmatch(r"[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}", texts(message, "msgQ/@id")[0])
