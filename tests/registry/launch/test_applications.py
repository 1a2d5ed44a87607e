"""Applications, from the create to the allocation (RFC 8334 §2.4, §2.5 and §3.2 to §3.5)."""

import json

import pytest

from simulator.documents.problems import InputError
from simulator.scenario.snapshots import snapshot
from simulator.testing.handle import Simulator
from tests.epp.fee.asking import DRAFTS, offer, uris
from tests.support.billing import balance, statement
from tests.support.domains import NAME, Registrar, at, auth, element, host_objects, period, restore, status
from tests.support.frames import NAMESPACES, object_command
from tests.support.launch import (
    CLAIMS,
    LABEL,
    LANDRUSH,
    SUNRISE,
    about,
    apply,
    encoded_mark,
    launch,
    launching,
    news,
    notice,
    refusal,
    unsigned_mark,
)
from tests.support.rig import Rig

NEW_PASSWORD = element("chg", auth("other-PW1"))
COMMANDS = {"info": "", "update": NEW_PASSWORD, "delete": ""}
HOST = "ns1.elsewhere.invalid"


def fee(verb, amount):
    return f"<fee:{verb}><fee:fee>{amount}</fee:fee></fee:{verb}>"


def info(registrar, key, **options):
    return registrar.run("info", extension=about("info", key, **options))


def test_two_registrars_go_through_a_contested_sunrise_and_claims_to_open_registration():
    rig, x, y = launching(SUNRISE, CLAIMS, claims=[LABEL])
    first, second = (apply(each, "sunrise", marks=encoded_mark(rig, LABEL)) for each in (x, y))
    assert (balance(rig), balance(rig, "ClientY"), x.available()) == ("90.00", "90.00", True)

    rig.advance("30d")
    assert news(x) == [("infData", first, "pendingAllocation", None)]
    assert news(y) == [("infData", second, "pendingAllocation", None)]
    assert x.run("check").one("domain:reason") == "Awaiting allocation"
    x.create(extension=launch("create", "claims", notice())).expect(2304)

    elsewhere = Registrar(rig, name=f"{LABEL}.test")
    elsewhere.create().expect(2003)
    elsewhere.create(extension=launch("create", "claims", notice())).expect(1000)

    rig.advance("90d")
    x.create().expect(2304)
    assert rig.do("award_application", id=second)["status"] == "allocated"
    assert news(x) == [("panData", first, "rejected", "0")]
    assert news(y) == [("panData", second, "allocated", "1")]
    assert y.info().one("domain:clID") == "ClientY"
    assert statement(rig) == ["create -10.00", "create -10.00", "create 10.00"]
    assert statement(rig, "ClientY") == ["create -10.00"]
    Registrar(rig, name=f"{LABEL}.org").create().expect(1000)


def test_a_lone_application_becomes_the_domain_when_its_phase_ends():
    rig, x, _ = launching(LANDRUSH)
    created = x.create(period("2y"), launch("create", "landrush")).expect(1001)
    key = created.one("launch:creData/launch:applicationID")
    assert (created.one("launch:phase"), created.one("domain:exDate")) == ("landrush", None)
    waiting = info(x, key)
    assert waiting.all("domain:status/@s") == ["pendingCreate"]
    assert (waiting.one("launch:status/@s"), waiting.one("domain:exDate")) == ("pendingValidation", None)
    x.info().expect(2303)

    rig.advance("31d")
    (message,) = x.messages()
    assert message.one("domain:paTRID/epp:svTRID") == created.one("epp:trID/epp:svTRID")
    assert (message.one("domain:paDate"), message.one("launch:status/@s")) == (at("2026-02-04"), "allocated")
    domain = x.info()
    assert (domain.one("domain:crDate"), domain.one("domain:exDate")) == (at("2026-02-04"), at("2028-02-04"))
    assert domain.one("domain:roid") == waiting.one("domain:roid")
    ended = info(x, key)
    assert (ended.one("launch:status/@s"), ended.all("domain:status/@s")) == ("allocated", ["inactive"])
    x.delete().expect(1000)
    assert statement(rig) == ["create -20.00", "create 20.00"]


def test_an_update_changes_the_domain_to_be():
    rig, x, _ = launching(LANDRUSH, hosts=[HOST])
    key = apply(x)
    update = about("update", key)
    x.update(extension=update).expect(2003)
    x.update(add=status("clientHold"), extension=update).expect(2304)
    x.update(add=host_objects("absent.invalid"), extension=update).expect(2303)
    x.update(add=host_objects(HOST), extension=update + restore("request")).expect(2304)
    x.update(add=host_objects(HOST), extension=update).expect(1000)
    assert (info(x, key).one("domain:hostObj"), info(x, key).one("domain:upID")) == (HOST, "ClientX")
    rig.advance("30d")
    assert x.info().one("domain:hostObj") == HOST


def test_a_withdrawn_application_is_gone_and_refunded():
    rig, x, _ = launching(LANDRUSH)
    key = apply(x)
    assert x.run("delete", extension=about("delete", key)).expect(1000).one("fee:credit") == "-10.00"
    info(x, key).expect(2303)
    rig.advance("30d")
    assert (x.available(), x.messages(), balance(rig)) == (True, [], "100.00")


@pytest.mark.parametrize("verb", COMMANDS)
def test_an_application_is_reached_by_its_own_registrar_id_name_and_phase(verb):
    rig, x, y = launching(LANDRUSH)
    key = apply(x)
    y.run(verb, COMMANDS[verb], about(verb, key)).expect(2201)
    stranger = Registrar(rig, "ClientY", "other.example").run(verb, COMMANDS[verb], about(verb, key, "claims"))
    assert NAME not in stranger.expect(2201).reason
    x.run(verb, COMMANDS[verb], about(verb, "nothing")).expect(2303)
    x.run(verb, COMMANDS[verb]).expect(2303)
    Registrar(rig, name="other.example").run(verb, COMMANDS[verb], about(verb, key)).expect(2303)
    x.run(verb, COMMANDS[verb], about(verb, key, "sunrise")).expect(2306)
    x.run(verb, COMMANDS[verb], about(verb, key)).expect(1000)


@pytest.mark.parametrize("verb", ["update", "delete"])
def test_without_applications_an_update_or_a_delete_of_one_is_unimplemented(verb):
    _, x, _ = launching(CLAIMS, domains=[NAME])
    x.run(verb, COMMANDS[verb], about(verb, "APP-1", "claims")).expect(2102)


def test_a_review_validates_or_rejects():
    rig, x, _ = launching(LANDRUSH)
    key = apply(x)
    rig.do("review", kind="application", id=key, approve=True)
    assert news(x) == [("infData", key, "validated", None)]
    with pytest.raises(InputError, match="nothing that waits for review"):
        rig.do("review", kind="application", id=key, approve=True)
    rig.do("review", kind="application", id=key, approve=False, reason="No <proof>")
    assert x.session.poll().one("epp:msgQ/epp:msg") == "Application rejected: No <proof>"
    assert (news(x), balance(rig)) == ([("panData", key, "rejected", "0")], "100.00")
    shown = rig.show("applications", key)
    assert [shown[k] for k in ("name", "phase", "status", "reason")] == [NAME, "landrush", "rejected", "No <proof>"]

    for verb in ("update", "delete"):
        x.run(verb, COMMANDS[verb], about(verb, key)).expect(2304)
    for action, fields in [("award_application", {}), ("review", {"kind": "application", "approve": False})]:
        with pytest.raises(InputError, match=f"id: {key} has the status rejected"):
            rig.do(action, id=key, **fields)
    rig.advance("30d")
    assert x.available()


@pytest.mark.parametrize("withdraws", [True, False], ids=["withdrawn", "rejected"])
def test_the_last_application_left_in_a_contest_wins(withdraws):
    rig, x, y = launching(LANDRUSH)
    first, second = apply(x), apply(y)
    rig.advance("40d")
    if withdraws:
        x.run("delete", extension=about("delete", first)).expect(1000)
    else:
        rig.do("review", kind="application", id=first, approve=False)
    assert news(y)[-1] == ("panData", second, "allocated", "1")


def test_a_later_phase_takes_no_application_for_a_contested_name():
    rig, x, y = launching(LANDRUSH, {"phase": "claims", "until": "+60d", "applications": True})
    apply(x), apply(y)
    rig.advance("30d")
    x.create(extension=launch("create", "claims")).expect(2304)
    assert refusal(rig) == "name_contested"


def test_a_review_knows_an_application_by_its_id_alone():
    rig, x, _ = launching(LANDRUSH)
    key = apply(x)
    rig.do("review", id=key, approve=False)
    assert news(x) == [("panData", key, "rejected", "0")]


@pytest.mark.parametrize(
    ("action", "fields"),
    [("award_application", {}), ("review", {"approve": False}), ("review", {"approve": False, "kind": "application"})],
)
def test_a_name_in_place_of_an_id_is_answered_with_the_ids(action, fields):
    rig, x, y = launching(LANDRUSH)
    keys = apply(x), apply(y)
    with pytest.raises(InputError, match=f"id: .*{NAME}: {', '.join(keys)}"):
        rig.do(action, id=NAME, **fields)


def test_an_award_need_not_wait_for_the_end():
    rig, x, y = launching(LANDRUSH)
    rig.do("award_application", id=apply(x))
    y.create(extension=launch("create", "landrush")).expect(2302)


def test_an_application_loses_to_a_domain_that_the_operator_adds():
    rig, x, y = launching(LANDRUSH)
    key = apply(x)
    rig.add(domains=[{"name": NAME, "sponsor": "ClientY"}])
    with pytest.raises(InputError, match="exists already"):
        rig.do("award_application", id=key)
    rig.advance("30d")
    assert (news(x), balance(rig)) == ([("panData", key, "rejected", "0")], "100.00")
    assert y.info().one("domain:clID") == "ClientY"


def test_an_award_in_a_timeline_needs_a_phase_with_applications():
    with pytest.raises(InputError, match=r"timeline\[0\].registry: no phase of gtld takes applications"):
        Rig({"version": 1, "timeline": [{"at": "+1d", "do": "award_application", "registry": "gtld", "id": "APP-1"}]})


def test_an_application_states_its_fee_and_needs_the_funds():
    rig, x, y = launching(LANDRUSH, prices={"premium": {NAME: {"create": "60.00"}}})
    create = launch("create", "landrush")
    x.create(extension=create).expect(2003)
    x.create(extension=create + fee("create", "59.00")).expect(2004)
    reply = x.create(extension=fee("create", "60.00") + create).expect(1001)
    assert (reply.one("fee:fee"), reply.one("fee:balance")) == ("60.00", "40.00")
    x.create(extension=create + fee("create", "60.00")).expect(2104)
    update = about("update", reply.one("launch:applicationID")) + fee("update", "0")
    x.run("update", NEW_PASSWORD, update).expect(1000)
    y.run("update", NEW_PASSWORD, update).expect(2201)
    rig.do("set_prices", premium={NAME: {"create": "5.00"}})
    rig.do("review", kind="application", id=reply.one("launch:applicationID"), approve=False)
    assert balance(rig) == "100.00"


@pytest.mark.parametrize("version", DRAFTS)
def test_each_draft_of_the_fee_extension_works_on_an_application(version):
    _, x, _ = launching(LANDRUSH, policy={"extensions": uris("launch", version)})
    x.create(extension=launch("create", "landrush") + offer("create", "9.00", version=version)).expect(2004)
    reply = x.create(extension=launch("create", "landrush") + offer("create", "10.00", version=version)).expect(1001)
    assert reply.one(f"{version}:fee") == "10.00"


def test_an_allocation_token_opens_a_reserved_name_to_an_application():
    rig, x, _ = launching(LANDRUSH, reserved=[NAME], tokens=[{"token": "abc123", "name": NAME}])
    token = '<allocationToken xmlns="urn:ietf:params:xml:ns:allocationToken-1.0">abc123</allocationToken>'
    x.create(extension=launch("create", "landrush") + token.replace("abc", "xyz")).expect(2201)
    apply(x, more=token)
    rig.advance("30d")
    assert x.info().one("domain:clID") == "ClientX"


def test_an_open_application_holds_and_follows_its_hosts():
    domains = [{"name": "hoster.example", "expires": "+1d"}]
    policy = {"auto_renew": False, "redemption_period": "0s"}
    rig, x, _ = launching(LANDRUSH, hosts=[HOST, "ns.hoster.example"], domains=domains, policy=policy)
    key = apply(x, content=host_objects(HOST, "ns.hoster.example"))
    renamed = "<host:name>ns2.elsewhere.invalid</host:name>"
    x.session.run("host:update", f"<host:name>{HOST}</host:name><host:chg>{renamed}</host:chg>").expect(1000)
    x.session.run("host:delete", renamed).expect(2305)
    rig.advance("1d")
    assert info(x, key).all("domain:hostObj") == ["ns2.elsewhere.invalid"]
    assert ("infData", key, "pendingValidation", None) in news(x)
    rig.do("review", kind="application", id=key, approve=False)
    x.session.run("host:delete", renamed).expect(1000)


def test_a_session_without_the_extension_can_still_read_the_messages():
    rig, x, _ = launching(LANDRUSH)
    apply(x)
    rig.advance("30d")
    (message,) = Registrar(rig, extensions=[NAMESPACES["rgp"]]).messages()
    assert message.find("epp:resData/domain:panData")
    assert message.find("epp:extValue//launch:infData")


def busy_launch():
    rig, x, y = launching(SUNRISE, LANDRUSH | {"from": "+35d", "until": "+50d"}, CLAIMS)
    for name in ["lone", *(f"fought{number}" for number in range(5))]:
        x.name = y.name = f"{name}.example"
        for registrar in [x] if name == "lone" else [x, y]:
            apply(registrar, "sunrise", marks=unsigned_mark(name))
    rig.do("review", kind="application", id="APP-2", approve=False)
    return rig


def test_one_large_step_equals_many_small_ones():
    at_once, by_days = busy_launch(), busy_launch()
    at_once.advance("400d")
    for _ in range(400):
        by_days.advance("1d")
    assert at_once.state() == by_days.state()
    assert [at_once.show("applications", f"APP-{number}")["status"] for number in (1, 2, 3, 10)] == [
        *("allocated", "rejected", "allocated", "pendingAllocation")
    ]


@pytest.mark.parametrize("wait", ["1d", "31d"])
def test_a_snapshot_goes_on_as_the_original_does(wait):
    original, copy = busy_launch(), Rig()
    original.advance(wait)
    copy.do("restore", snapshot=json.loads(snapshot(original.simulation)))
    for rig in (original, copy):
        rig.advance("36d")
        rig.do("award_application", id="APP-4")
    assert copy.state() == original.state()
    reply = info(Registrar(copy, name="lone.example"), "APP-1", phase="sunrise", includeMark="1")
    assert reply.one("launch:infData//*[local-name()='label']") == "lone"


def test_a_reset_starts_the_launch_again():
    rig = busy_launch()
    rig.advance("200d")
    rig.do("reset")
    assert apply(Registrar(rig), "sunrise", marks=unsigned_mark()) == "APP-1"


def test_the_python_handle_lists_and_awards():
    with Simulator({"version": 1, "registries": {"gtld": {"phases": [LANDRUSH]}}}, "2026-01-05", tls=False) as sim:
        for client in ("ClientX", "ClientY"):
            frame = object_command("domain:create", element("name", NAME) + auth(), launch("create", "landrush"))
            sim.send_command(client=client, frame=frame)
        sim.advance_clock("30d")
        (wanted,) = sim.applications("ClientY")
        sim.award_application(wanted["id"])
        assert [each["status"] for each in sim.objects("applications", q=LABEL)] == ["rejected", "allocated"]
        assert sim.domain(NAME)["sponsor"] == "ClientY"
