import pytest

from simulator.journal import advice
from simulator.journal import entries as journal
from tests.support import frames
from tests.support.domains import auth, element, status
from tests.support.rig import Rig
from tests.support.watching import Visitor, entries, report

HOLD, LOCK = (element("add", status(value)) for value in ("clientHold", "clientDeleteProhibited"))


def found(rig):
    assert report(rig)["passed"]
    return {each["code"]: each["count"] for each in report(rig)["advice"]}


def strike(rig, command, effect="lose_response", **fields):
    rig.do("add_fault", when=command, effect=effect, **{"times": 1} | fields)


def test_a_careful_client_gets_none(rig):
    message = rig.do("queue_message", text="Hello")
    for name in ("a.example", "b.example", "c.example", "d.example"):
        Visitor(rig).domain("check", name).domain("create", name).logout()
    Visitor(rig).poll().poll(ack=message["id"]).poll().say(frames.HELLO).logout()
    Visitor(rig, None).leave()
    assert found(rig) == {}


def test_a_reused_cltrid_even_after_the_journal_has_wrapped(rig, monkeypatch):
    monkeypatch.setattr(journal, "MOST_ENTRIES", 1)
    Visitor(rig).domain("check", trid="SAME").domain("check").logout()
    Visitor(rig).domain("info", trid="SAME")
    assert report(rig)["advice"] == [
        {
            "code": "reused_cltrid",
            "registry": "gtld",
            "client": "ClientX",
            "message": advice.ADVICE["reused_cltrid"],
            "count": 1,
            "examples": ["#8 gtld ClientX domain:info shop.example -> 2303 (clTRID SAME)"],
        }
    ]


def test_cltrids_are_each_registrars_own_and_optional(rig):
    for client, registry in (("ClientX", "gtld"), ("ClientY", "gtld"), ("ClientX", "enum")):
        Visitor(rig, client, registry).domain("check", trid="SAME").domain("check", trid=None).domain("info", trid=None)
    assert found(rig) == {}


def test_the_memory_of_cltrids_is_bounded(rig, monkeypatch):
    monkeypatch.setattr(advice, "REMEMBERED", 5)
    visitor = Visitor(rig)
    for number in [*range(30), 25, 0]:
        visitor.domain("check", trid=f"ID-{number}")
    assert found(rig) == {"reused_cltrid": 1}


@pytest.mark.parametrize("effect", ["lose_response", "disconnect", "reset", "hang", "truncate", "garbage"])
@pytest.mark.parametrize("asks", [None, "info", "check"])
def test_blind_retry(rig, effect, asks):
    strike(rig, "domain:create", effect)
    Visitor(rig).domain("create").leave()
    visitor = Visitor(rig).domain(asks or "check", "shop.example" if asks else "other.example")
    visitor.domain("create", content=auth("another-1"))
    assert found(rig) == ({} if asks else {"blind_retry": 1})


def test_a_question_that_got_no_answer_does_not_excuse_a_retry(rig):
    strike(rig, "domain:create")
    strike(rig, "domain:info", "disconnect")
    for verb in ("create", "info", "create"):
        Visitor(rig).domain(verb)
    assert found(rig) == {"blind_retry": 1}


@pytest.mark.parametrize(("second", "advised"), [(HOLD, {"blind_retry": 1}), (LOCK, {})])
def test_another_update_is_not_a_retry(rig, second, advised):
    strike(rig, "domain:update")
    Visitor(rig).domain("create").domain("update", content=HOLD)
    Visitor(rig).domain("update", content=second)
    assert found(rig) == advised


@pytest.mark.parametrize("fault", [{"effect": "delay", "by": "1s"}, {"effect": "result", "code": 2400}])
def test_a_retry_after_a_reply_that_arrived_is_not_blind(rig, fault):
    strike(rig, "domain:create", **fault)
    Visitor(rig).domain("create").domain("create")
    assert found(rig) == {}


def test_giving_up_on_a_slow_reply_loses_it(rig):
    strike(rig, "domain:create", "delay", by="1m")
    create = frames.object_command("domain:create", element("name", "shop.example") + auth())
    Visitor(rig).say(create, waits=False).leave()
    Visitor(rig).domain("create")
    assert found(rig) == {"blind_retry": 1}


def test_a_slow_reply_that_came_before_the_client_left_is_not_lost(rig):
    strike(rig, "domain:create", "delay", by="1m")
    Visitor(rig).domain("create").leave()
    Visitor(rig).domain("create")
    assert found(rig) == {}


def test_a_slow_reply_long_ago_is_no_cause_to_leave_without_logout(rig):
    strike(rig, "domain:create", "delay", by="1m")
    Visitor(rig).domain("create").poll().leave()
    assert found(rig) == {"no_logout": 1}


def test_a_query_that_maintenance_refused_settles_nothing():
    rig = Rig(policy={"maintenance": [{"from": "+1h", "until": "+2h"}]})
    strike(rig, "domain:create")
    asking = Visitor(rig)
    Visitor(rig).domain("create")
    rig.advance("1h")
    asking.domain("info")
    assert [entries(rig)[-1][key] for key in ("result", "ran")] == [2500, False]
    rig.advance("1h")
    Visitor(rig).domain("create")
    assert found(rig) == {"blind_retry": 1}


@pytest.mark.parametrize(("second", "advised"), [("Ana", {"blind_retry": 1}), ("Bia", {})])
def test_a_throw_away_contact_id_does_not_make_two_people_one(second, advised):
    rig = Rig(registry="br")
    strike(rig, "contact:create")
    for name in ("Ana", second):
        content = f"""<contact:id>dummy</contact:id><contact:postalInfo type="loc"><contact:name>{name}</contact:name>
        <contact:addr><contact:city>Recife</contact:city><contact:cc>BR</contact:cc></contact:addr></contact:postalInfo>
        <contact:email>a@example.com</contact:email><contact:authInfo><contact:pw/></contact:authInfo>"""
        Visitor(rig).say(frames.object_command("contact:create", content))
    assert found(rig) == advised


def test_a_message_read_and_not_acknowledged(rig):
    message = rig.do("queue_message", text="Hello")
    visitor = Visitor(rig)
    assert found(rig) == {}
    visitor.poll().poll(ack="999")
    assert found(rig) == {"unacknowledged_messages": 1}
    visitor.poll(ack=message["id"])
    assert found(rig) == {}


@pytest.mark.parametrize(("second", "advised"), [("wrong-1", {"repeated_login": 1}), ("foo-BAR2", {})])
def test_repeated_login(rig, second, advised):
    Visitor(rig, None).login(password="wrong-1").leave()
    Visitor(rig, None).login(password=second)
    assert found(rig) == advised


def test_a_refusal_that_never_arrived_cannot_be_heeded(rig):
    strike(rig, "login")
    for _ in range(2):
        Visitor(rig, None).login(password="wrong-1")
    assert found(rig) == {}


def test_no_logout(rig):
    Visitor(rig).leave()
    assert found(rig) == {"no_logout": 1}


def test_a_client_that_is_cut_off_is_not_to_blame(rig):
    strike(rig, "domain:info", "disconnect", times=4)
    for _ in range(4):
        Visitor(rig).domain("info").leave()
    for _ in range(4):
        visitor = Visitor(rig).domain("check")
        rig.do("disconnect")
        visitor.leave()
    assert found(rig) == {}


@pytest.mark.parametrize(("sessions", "advised"), [(2, {}), (3, {"login_per_command": 1})])
def test_login_per_command(rig, sessions, advised):
    for _ in range(sessions):
        Visitor(rig).domain("check").logout()
    assert found(rig) == advised


def test_a_pool_of_sessions_is_not_a_login_per_command(rig):
    for visitor in [Visitor(rig).domain("check") for _ in range(3)]:
        visitor.logout()
    assert found(rig) == {}


@pytest.mark.parametrize(("effect", "advised"), [("split", {"lenient_frame": 1}), ("disconnect", {})])
def test_a_frame_accepted_through_leniency(effect, advised):
    rig = Rig(registry="br")
    strike(rig, "domain:check", effect)
    frame = frames.object_command("domain:check", element("name", "loja.com.br"))
    Visitor(rig).say(frame.replace(f' xmlns="{frames.NAMESPACES["epp"]}"', ""))
    assert found(rig) == advised


def test_a_bad_certificate_accepted(server):
    server.do("add_fault", effect="bad_certificate", times=1)
    context = server.tls_context()
    context.check_hostname, context.verify_mode = False, 0
    server.connect(context=context).login().expect(1000)
    assert [each["code"] for each in server.get("/v1/report")["advice"]] == ["bad_certificate_accepted"]
