"""Long passwords, expiry and security events (RFC 8807)."""

import json

import pytest

import simulator
from simulator.documents.problems import InputError
from simulator.scenario.snapshots import snapshot
from tests.support import frames
from tests.support.rig import Rig
from tests.support.watching import entries, report

URI, MARK = frames.NAMESPACES["loginSec"], "[LOGIN-SECURITY]"
LONG, NEWER, SHORT = "correct horse battery staple", "Tr0ub4dor and three more words", "foo-BAR2"
EXPIRING = {"password_lifetime": "90d", "password_warning": "7d"}
EXPIRY = "2026-04-05T12:00:00.0Z"


def security(**parts):
    content = "".join(f"<loginSec:{name}>{value}</loginSec:{name}>" for name, value in parts.items())
    return f"<loginSec:loginSec>{content}</loginSec:loginSec>"


def scenario(password=LONG, **policy):
    return {
        "version": 1,
        "registries": {"gtld": {"registrars": [{"id": "ClientX", "password": password}], "policy": policy}},
    }


def log_in(rig, password=LONG, new=None, **options):
    parts = {"pw": password} | ({"newPW": new} if new else {})
    return rig.connect().login(password=MARK, new_password=new and MARK, extension=security(**parts), **options)


def events(reply):
    return [(each.get("type"), each.get("level"), each.get("exDate")) for each in reply.find("loginSec:event")]


def test_a_client_that_selects_everything_logs_in_with_a_plain_password(rig):
    client = rig.connect()
    assert URI in client.greeting.all("epp:extURI")
    assert client.login().expect(1000).find("epp:extension") == []


@pytest.mark.parametrize(
    ("sent", "code"),
    [(LONG, 1000), (" correct\thorse \n battery staple\n", 1000), (LONG.title(), 2200), (LONG[:16], 2200)],
)
def test_a_long_password_is_compared_whole_with_its_white_space_collapsed(sent, code):
    log_in(Rig(scenario()), sent).expect(code)


def test_a_password_changes_from_short_to_long_and_back(rig):
    rig.connect().login(new_password=MARK, extension=security(newPW=LONG)).expect(1000)
    rig.connect().login().expect(2200)
    log_in(rig, LONG, NEWER).expect(1000)
    log_in(rig, LONG).expect(2200)
    rig.connect().login(password=MARK, new_password=SHORT, extension=security(pw=NEWER)).expect(1000)
    rig.connect().login().expect(1000)


@pytest.mark.parametrize(
    ("password", "new", "extension", "code"),
    [
        (SHORT, None, security(), 2003),
        (SHORT, None, security(userAgent=""), 2001),
        (MARK, None, "", 2003),
        (SHORT, MARK, "", 2003),
        (MARK, MARK, security(pw=SHORT), 2003),
        (SHORT, None, security(pw=SHORT), 2306),
        (SHORT, None, security(newPW=LONG), 2306),
        (SHORT, "plain-new", security(newPW=LONG), 2306),
        (SHORT, MARK, security(newPW=MARK), 2200),
    ],
)
def test_the_login_and_the_extension_must_agree(rig, password, new, extension, code):
    rig.connect().login(password=password, new_password=new, extension=extension).expect(code)


def test_a_registry_without_the_extension_refuses_it(rig):
    rig.connect("br").login(password=MARK, extension=security(pw=SHORT)).expect(2103)


def test_a_password_is_warned_of_then_expires_and_a_new_one_starts_afresh():
    rig = Rig(scenario(**EXPIRING))
    rig.advance("82d23h")
    assert events(log_in(rig).expect(1000)) == []
    rig.advance("1h")
    assert events(log_in(rig).expect(1000)) == [("password", "warning", EXPIRY)]
    rig.advance("7d")
    assert events(log_in(rig).expect(2200)) == [("password", "error", EXPIRY)]
    assert events(log_in(rig, "not the password").expect(2200)) == []
    assert events(log_in(rig, new=LONG).expect(2200)) == [("password", "error", EXPIRY), ("newPW", "error", None)]
    assert events(log_in(rig, new=NEWER).expect(1000)) == []

    other = Rig()
    other.do("restore", snapshot=json.loads(snapshot(rig.simulation)))
    assert other.show("registrars", "ClientX")["password_expires"] == "2026-07-04T12:00:00Z"
    log_in(other, NEWER).expect(1000)


def test_by_default_a_password_never_expires(rig):
    rig.advance("30y")
    assert events(rig.connect().login().expect(1000)) == []


@pytest.mark.parametrize("registry", ["gtld", "br"])
def test_without_the_extension_a_password_expires_all_the_same(registry):
    rig = Rig(policy=EXPIRING, registry=registry)
    rig.advance("90d")
    refusal = rig.connect().login(extensions=[]).expect(2200)
    assert (events(refusal), EXPIRY in refusal.reason) == ([], True)
    rig.connect().login(new_password="new-PASS3").expect(1000)


@pytest.mark.parametrize(
    ("new", "code"),
    [("aB3" * 4, 1000), ("aB-" * 7, 1000), ("aB3" * 3 + "aB", 2200), ("aB3" * 7 + "a", 2200), ("aB" * 8, 2200)],
)
def test_a_new_password_is_held_to_the_policy(new, code):
    rig = Rig(scenario(min_password_length=12, max_password_length=21, min_password_kinds=3))
    assert events(log_in(rig, new=new).expect(code)) == ([] if code == 1000 else [("newPW", "error", None)])


def test_events_come_with_the_refusals_that_close_the_connection():
    rig = Rig(scenario(**EXPIRING, max_sessions=1, max_login_failures=1))
    log_in(rig).expect(1000)
    rig.advance("89d")
    assert events(log_in(rig, new=NEWER).expect(2502)) == [("password", "warning", EXPIRY)]
    rig.advance("1d")
    assert events(log_in(rig).expect(2501)) == [("password", "error", EXPIRY)]


def test_a_stranger_is_told_only_of_its_connection():
    staged = [{"type": "cipher", "value": "RC4"}, {"type": "custom", "name": "a<b", "level": "error", "text": "&c"}]
    rig = Rig(scenario(login_events=staged))
    reply = log_in(rig).expect(1000)
    assert (reply.all("loginSec:event/@name"), reply.all("loginSec:event")) == (["RC4", "a<b"], ["", "&c"])
    assert events(log_in(rig, NEWER).expect(2200)) == [("cipher", "warning", None)]


@pytest.mark.parametrize("names_it", [True, False])
def test_it_can_work_without_being_offered(names_it):
    unlisted = {"extensions": [], "unlisted_services": [URI], "tolerated_services": [URI]}
    rig = Rig(scenario(**EXPIRING, **unlisted))
    rig.advance("89d")
    assert rig.connect().greeting.all("epp:extURI") == []
    assert bool(events(log_in(rig, extensions=[URI] if names_it else []).expect(1000))) == names_it
    assert rig.do("send_command", frame=frames.command('<poll op="req"/>'))["result"] == 1300


def test_the_journal_has_the_user_agent_and_no_password():
    rig = Rig(scenario())
    agent = "<loginSec:app>Shop &amp; Co 2</loginSec:app><loginSec:os> Linux </loginSec:os>"
    replies = [
        rig.connect().login(extension=security(pw=LONG)).expect(2306),
        rig.connect().login(extension=security(newPW=NEWER, pw=LONG)).expect(2001),
        log_in(rig, NEWER).expect(2200),
        log_in(rig, new=NEWER * 9).expect(2200),
        rig.connect().login(password=MARK, extension=security(userAgent=agent, pw=LONG)).expect(1000),
    ]
    assert [entry["user_agent"] for entry in entries(rig)[-3:]] == [None, None, {"app": "Shop & Co 2", "os": "Linux"}]
    shown = json.dumps([entries(rig), report(rig), list(map(str, replies))])
    assert ("horse" in shown, "Tr0ub4dor" in shown) == (False, False)


@pytest.mark.parametrize(
    ("attempts", "is_repeat"),
    [
        ([("wrong one", None), ("wrong one", None)], True),
        ([("wrong one", NEWER), ("wrong one", None)], True),
        ([("wrong one", None), ("wrong two", None)], False),
        ([(LONG, None), (LONG, None)], True),
        ([(LONG, None), (LONG, LONG), (LONG, NEWER)], False),
    ],
)
def test_the_advice_looks_at_the_real_password(attempts, is_repeat):
    rig = Rig(scenario(**EXPIRING))
    rig.advance("90d")
    for password, new in attempts:
        log_in(rig, password, new)
    assert ("repeated_login" in [each["code"] for each in report(rig)["advice"]]) == is_repeat


@pytest.mark.parametrize(
    ("policy", "error"),
    [
        ({"extensions": []}, r"registrars\[0\].password: .*at most 16 .* does not serve loginSec"),
        ({"min_password_length": 200}, "greater than max_password_length"),
        ({"login_events": [{"type": "certificate"}]}, r"login_events\[0\].*needs expires"),
        ({"login_events": [{"type": "certificate", "expires": "-99y"}]}, r"login_events\[0\].expires"),
        ({"login_events": [{"type": "stat"}]}, "needs a name"),
        ({"login_events": [{"type": "cipher"}]}, "needs a name or a value"),
        ({"login_events": [{"type": "stat", "name": "x"}], "extensions": []}, "login_events: .*does not serve"),
    ],
)
def test_a_scenario_that_cannot_work_is_refused(policy, error):
    with pytest.raises(InputError, match=error):
        Rig(scenario(**policy))


def test_our_own_clients_use_long_passwords_tokens_and_empty_auth_info(server):
    server.do("load_scenario", scenario=scenario(f"<{LONG}> & more", secure_auth_info=True))
    assert server.do("send_command", frame=frames.command('<poll op="req"/>'))["result"] == 1300
    with simulator.Simulator.attach(server.control_url) as handle, handle.client() as client:
        handle.add_objects(tokens=[{"token": "a&b", "name": "shop.example"}])
        assert client.check("shop.example", token="a&b").elements("name")[0].get("avail") == "1"
        client.create("shop.example", token="a&b").expect(1000)
        assert "was used" in client.request_transfer("shop.example", token="a&b").expect(2201).text("reason")
        assert [each["client"] for each in handle.objects("tokens")] == ["ClientX"]
