"""The rules and the narrower checks of the likeness, on other frames than those of Nomulus's cases."""

import pytest

from tests.epp.fee.asking import check, create, offer, renew, request_restore, request_transfer, within
from tests.operators.google.test_likeness import OURS, google, host, token
from tests.support import frames
from tests.support.domains import auth, restore
from tests.support.launch import CLAIMS, CODE, LABEL, NOTICE_ID, launch, notice, refusal

VERSIONS = ("fee06", "fee011", "fee012", "fee")
VIP = {"tokens": [{"token": "abc123", "name": "vip.app"}]}


def fees(verb, *lines, version="fee"):
    """Each line is the attributes and the amount of one fee."""
    return within(version, verb, "<currency>USD</currency>" + "".join(f"<fee {a}>{b}</fee>" for a, b in lines))


@pytest.mark.parametrize("version", VERSIONS)
def test_a_stated_fee_has_only_the_usual_attributes_and_decimals(version):
    _, x, y = google()
    odd = ('refundable="0"', 'applied="delayed"', 'grace-period="P5D"')
    assert [request_transfer(y, fees("transfer", (each, "8"), version=version)).code for each in odd] == [2102] * 3
    request_transfer(y, offer("transfer", "8.000", version=version)).expect(2005)
    usual = 'refundable="true" applied="immediate" grace-period="P0D"'
    renew(x, fees("renew", (usual, " 8.00 "), version=version)).expect(1000)


def test_yen_have_no_decimals():
    _, x, _ = google(prices={"currency": "JPY"})
    assert [renew(x, offer("renew", each, currency="JPY")).code for each in ("8.0", "8")] == [2005, 1000]


def test_a_currency_that_does_not_exist_is_told_from_another_one():
    _, x, _ = google()
    assert [renew(x, offer("renew", "8", currency=each)).code for each in ("QQQ", "EUR")] == [2004, 2306]
    _, x, _ = google(policy={"checks": {"wrong_currency": False}})
    renew(x, offer("renew", "8", currency="QQQ")).expect(1000)


def test_the_restore_of_an_expired_name_describes_each_fee():
    rig, x, _ = google(domains=[{"name": OURS, "created": "-2y", "expires": "+1d"}])
    x.delete().expect(1001)
    rig.advance("2d")
    request_restore(x, offer("update", "25.00")).expect(2306)
    request_restore(x, fees("update", ('description="Restore"', 17), ('description="renew"', 8))).expect(1000)


def test_restores_and_dnssec():
    _, x, y = google()
    remove = "<secDNS:update><secDNS:rem><secDNS:all>{}</secDNS:all></secDNS:rem></secDNS:update>".format
    assert [x.update(extension=remove(each)).code for each in ("false", "0", "true")] == [2306, 2306, 1000]
    x.update(chg="", extension=restore("request") + remove("true")).expect(2103)
    y.restore("report").expect(2101)


def test_an_empty_update_succeeds():
    google()[1].update(chg="").expect(1000)


def test_an_auth_info_that_is_not_needed_must_still_be_right():
    _, x, y = google()
    assert [x.info(proof).code for proof in (auth("not-this"), auth(roid="1-APP"), auth())] == [2202, 2202, 1000]
    y.request_transfer().expect(1001)
    x.transfer("approve", auth("not-this")).expect(2202)
    x.transfer("approve", auth()).expect(1000)


def test_claims_and_open_both_pass_in_general_availability():
    rig, x, _ = google(phases=[CLAIMS])
    for year in ("first", "second"):
        codes = [create(x, f"{each}-{year}.app", launch("create", each)).code for each in ("claims", "open", "sunrise")]
        assert codes == [1000, 1000, 2306]
        rig.advance("1y")


def test_a_check_passes_in_any_phase_and_a_claims_check_until_the_claims_end():
    rig, x, _ = google(phases=[{"phase": "sunrise", "from": "+1d", "until": "+9d"}, CLAIMS], claims=[LABEL])

    def asked(phase, *more, **attributes):
        return check(x, [f"{LABEL}.app"], launch("check", phase, **attributes) + "".join(more))

    for _ in ("quiet", "sunrise", "claims"):
        asked("landrush", type="avail").expect(1000)
        assert asked("claims").one("launch:name/@exists") == "true"
        rig.advance("5d")
    others = (asked("sunrise"), asked(None, type="trademark"), asked("claims", token("abc")))
    assert [reply.code for reply in others] == [2101, 2101, 2002]
    check(x, ["Shop.app"], launch("check", "claims")).expect(2005)
    rig.advance("1y")
    assert (asked("claims").code, asked("claims", type="avail").code) == (2304, 1000)


def test_a_wider_name_governs_until_the_policy_names_the_case():
    rig, x, _ = google(like=None, zones=["app"], policy={"extensions": ["launch-1.0"]}, phases=[CLAIMS])
    for reply in (create(x, "a.app", launch("create", "open")), check(x, ["a.app"], launch("check", "sunrise"))):
        assert (reply.code, refusal(rig)) == (2306, "wrong_phase")


@pytest.mark.parametrize(
    ("content", "code"),
    [
        (notice().replace(NOTICE_ID, NOTICE_ID.upper()), 1000),
        (notice(accepted="2026-01-03T11:59:59Z"), 2004),
        (notice().replace(NOTICE_ID, f"g{NOTICE_ID[1:]}"), 2005),
        (notice(validatorID="other"), 2306),
        (CODE, 2306),
    ],
)
def test_notices_and_marks(content, code):
    _, x, _ = google(phases=[CLAIMS], claims=[LABEL])
    create(x, f"{LABEL}.app", launch("create", "claims", content)).expect(code)


def test_a_token_is_judged_wherever_it_comes():
    _, x, _ = google(tokens=[*VIP["tokens"], {"token": "mine", "name": OURS}])
    assert [create(x, "free.app", token(each)).code for each in ("abc123", "nobodys")] == [2304, 2201]
    assert [renew(x, token(each)).code for each in ("abc123", "nobodys", "mine")] == [2304, 2201, 1000]
    names = ["vip.app", "free.app", OURS]
    assert check(x, names, token("nobodys")).all("domain:reason") == ["The allocation token is invalid"] * 3
    assert check(x, names, token("abc123")).all("domain:name/@avail") == ["true", "false", "false"]


def test_a_zone_is_no_domain_and_a_domain_is_no_host():
    _, x, _ = google(zones=["app", "co.app"], domains=["shop.co.app"])
    create(x, "co.app").expect(2005)
    host(x, "create", "shop.co.app", "<host:addr>192.0.2.1</host:addr>").expect(2306)


@pytest.mark.parametrize(
    ("verb", "name", "code"),
    [
        ("create", "shop.com.br", 2306),
        ("create", "ns1.shop.com.br", 1000),
        ("create", f"ns{'.labelpart' * 25}.org"[1:], 2004),
        ("info", "example.net", 2306),
        ("delete", "net", 2306),
        ("delete", "ns9.example.net", 2303),
    ],
)
def test_host_names(verb, name, code):
    host(google()[1], verb, name).expect(code)


def test_japanese_and_latin_names_but_no_cyrillic():
    _, x, _ = google()
    names = ("xn--wgv71a.app", "xn--d-uga0v4h.app", "xn--e1afmkfd.app")
    assert [create(x, name).code for name in names] == [1000, 1000, 2004]


def test_message_ids():
    session = google()[1].session
    session.send(frames.command('<poll op="req" msgID="1-2026"/>')).expect(2005)
    assert [session.ack(each).code for each in ("7", "a-2026", "7-", "-2026", "1-2-2026")] == [2005] * 5
    session.ack("7-2026").expect(2303)


def test_the_outcome_of_a_transfer_has_the_date_of_its_request():
    rig, _, y = google()
    y.request_transfer().expect(1001)
    rig.advance("6d")
    assert y.session.poll().one("domain:paDate") == "2026-01-05T12:00:00.000Z"


def last_update(registrar, proof=""):
    reply = registrar.info(proof).expect(1000)
    return (*reply.all("domain:upID"), *reply.all("domain:upDate"))


def test_the_last_update_follows_grace_periods_transfers_and_auto_renews():
    rig, x, y = google(domains=[])
    create(x, OURS).expect(1000)
    rig.advance("4d")
    assert last_update(x) == ()
    rig.advance("2d")
    assert last_update(x) == ("ClientX", "2026-01-10T12:00:00.000Z")
    assert last_update(y) == ("2026-01-10T12:00:00.000Z",)
    y.request_transfer().expect(1001)
    assert last_update(x) == ("ClientY", "2026-01-11T12:00:00.000Z")
    rig.advance("12d")
    assert last_update(y) == ("ClientY", "2026-01-21T12:00:00.000Z")
    rig.advance("2y")
    assert last_update(y) == ("ClientY", "2028-01-05T12:00:00.000Z")
    y.update(chg="").expect(1000)
    assert last_update(y) == ("ClientY", "2028-01-23T12:00:00.000Z")
    y.renew().expect(1000)
    rig.advance("6d")
    assert last_update(y) == ("ClientY", "2028-01-28T12:00:00.000Z")
