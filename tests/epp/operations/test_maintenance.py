"""Maintenance windows (RFC 9167): info, poll, the action and the gate."""

import re

import pytest
from lxml import etree

from simulator.documents.problems import InputError
from tests.scenario.saved_state import restored, saved
from tests.support.examples import outline
from tests.support.frames import NAMESPACES
from tests.support.needs import reference_dir
from tests.support.rig import Rig
from tests.support.server import Server

URI = NAMESPACES["maint"]
OFFERED = {"object_services": ["domain-1.0", "maintenance-1.0"]}
WEEK = {"id": "w", "from": "+7d", "until": "+7d2h"}


def registry(*windows, **policy):
    return Rig(policy=OFFERED | {"maintenance": list(windows)} | policy)


def listed(rig):
    return rig.client().run("maint:info", "<maint:list/>").expect(1000).all("maint:id")


def item(rig, key="w"):
    return rig.client().run("maint:info", f"<maint:id>{key}</maint:id>")


def news(rig, client="ClientX"):
    """Each message's type, and the day and hour at which it was queued."""
    return [(each.one("maint:pollType"), each.one("epp:qDate")[8:13]) for each in rig.client(client).messages()]


def is_down(rig):
    return {1000: False, 2500: True}[rig.connect().login().code]


def test_without_the_service_a_window_only_closes_the_gate():
    rig = Rig(policy={"maintenance": [WEEK]})
    assert URI not in rig.connect().greeting.all("epp:objURI")
    item(rig).expect(2307)
    rig.do("set_maintenance", id="w", **{"from": "now"})
    assert is_down(rig)
    assert "maintenance" not in {event.kind for event in rig.simulation.world.clock.schedule}
    rig.advance("8d")
    assert news(rig) == []


def test_a_window_is_announced_reminded_of_and_ended_for_everyone():
    rig = registry(WEEK)
    assert listed(rig) == ["w"]
    rig.advance("7d")
    assert is_down(rig)
    rig.advance("2h")
    assert news(rig) == news(rig, "ClientY") == [("create", "05T12"), ("courtesy", "11T12"), ("end", "12T14")]
    assert listed(rig) == []
    assert item(rig).expect(1000).all("maint:pollType") == item(rig).all("maint:upDate") == []
    item(rig, "other").expect(2303)


def test_what_has_passed_is_not_told():
    rig = registry({"from": "-2h", "until": "-1h"}, {"from": "+1h", "until": "+2h"}, WEEK | {"reminder": "0s"})
    assert listed(rig) == ["window-2", "w"]
    rig.advance("8d")
    assert [kind for kind, _ in news(rig)] == ["create", "create", "end", "end"]


def test_the_gate_and_the_messages_follow_the_action():
    rig = registry()
    key = rig.do("set_maintenance", until="now+3d", **{"from": "now+2d"})["id"]
    rig.advance("1h")
    rig.do("set_maintenance", id=key, until="+5d", reminder="2h", **{"from": "+4d"})
    rig.advance("2d")
    assert item(rig, key).one("maint:upDate").startswith("2026-01-05T13:00")
    rig.advance("2d")
    assert is_down(rig)
    rig.do("set_maintenance", id=key, cancel=True)
    rig.advance("1h")
    item(rig, key).expect(2303)
    rig.advance("9d")
    assert news(rig) == [("create", "05T12"), ("update", "05T13"), ("courtesy", "09T10"), ("delete", "09T13")]
    assert rig.do("set_maintenance", until="now+1h", **{"from": "now"})["id"] != key


def test_a_window_can_end_early():
    rig = registry(WEEK)
    rig.advance("7d1h")
    rig.do("set_maintenance", id="w", until="now")
    rig.advance("1d")
    assert news(rig)[2:] == [("update", "12T13"), ("end", "12T13")]


@pytest.mark.parametrize(
    ("systems", "down"), [(["WHOIS"], False), ([{"name": "EPP", "impact": "partial"}], False), (["DNS", "epp"], True)]
)
def test_only_a_full_impact_on_epp_closes_it(systems, down):
    assert is_down(registry({"from": "+0s", "until": "+1h", "systems": systems})) == down


def test_the_refusal_names_the_end_of_the_whole_outage():
    rig = registry({"from": "+1h", "until": "+3h"}, {"from": "+0s", "until": "+1h"})
    assert "2026-01-05T15:00" in rig.connect().login().reason


def test_a_session_without_the_service_gets_the_data_set_aside():
    message = registry(WEEK).client(objects=[NAMESPACES["domain"]]).poll().expect(1301)
    assert (message.one("epp:extValue//maint:id"), message.find("epp:resData")) == ("w", [])


def test_users_text_stays_text():
    rig = registry(WEEK | {"name": '"<a>', "environment": "a&b", "descriptions": [{"text": "<p>", "type": "html"}]})
    paths = ("id/@name", "environment/@name", "environment/@type", "description", "description/@type")
    assert [item(rig).one(f"maint:{path}") for path in paths] == ['"<a>', "a&b", "custom", "<p>", "html"]


def test_snapshots_and_resets():
    rig = registry(WEEK, WEEK | {"id": "gone"})
    rig.do("set_maintenance", id="gone", cancel=True)
    rig.do("set_maintenance", id="w", until="+7d5h")
    again = restored(saved(rig))
    assert listed(again) == ["w"]
    again.advance("8d")
    told = news(again)
    assert [kind for kind, _ in told] == ["create", "create", "delete", "update", "courtesy", "end"]
    assert told[-1] == ("end", "12T17")
    rig.do("reset")
    assert (listed(rig), news(rig)) == (["gone", "w"], [("create", "05T12")] * 2)


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"id": "typo", "until": "+9d"}, "needs from and until"),
        ({"id": "typo", "cancel": True}, "typo does not exist"),
        ({"id": "w", "cancel": True, "until": "+9d"}, "no other key"),
        ({"id": "w"}, "something to change"),
        ({"id": "w", "until": "+1d"}, "later than from"),
        ({"id": "w", "detail": "http://a/%zz"}, "detail"),
        ({"id": "w", "systems": []}, "systems"),
        ({"id": "old", "until": "+1d"}, "has ended"),
        ({"from": "-2h", "until": "-1h"}, "has passed"),
    ],
)
def test_a_wrong_action_changes_nothing(fields, cause):
    rig = registry(WEEK, {"id": "old", "from": "-2d", "until": "-1d"})
    rig.advance("1s")
    before = rig.state()
    with pytest.raises(InputError, match=cause):
        rig.do("set_maintenance", **fields)
    assert rig.state() == before


def test_an_id_is_used_once():
    with pytest.raises(InputError, match=r"maintenance\[1].*used twice"):
        registry(WEEK, WEEK)


def test_a_file_that_ignores_the_service_still_does():
    rig = registry(WEEK, object_services=["domain-1.0", URI], ignored_services=[URI])
    assert URI in rig.connect().greeting.all("epp:objURI")
    assert news(rig) == []
    item(rig).expect(2101)


def test_the_examples_play_through_the_socket(tls_dir):
    text = (reference_dir() / "specs" / "rfc9167.txt").read_text("utf-8")
    lines = "\n".join(re.findall(r"^ *[CS]:(.*)", text, re.MULTILINE))
    ask_item, one, ask_list, both, ask_poll, told = re.findall(r"<\?xml.*?</epp>", lines, re.DOTALL)

    def play(command, answer, code):
        theirs = etree.fromstring(answer.encode())
        ours = session.send(command).expect(code)
        assert outline(ours.find("maint:infData")[0]) == outline(theirs.find(f".//{{{URI}}}infData"))
        assert ours.one("epp:msgQ/epp:msg") == theirs.findtext(".//{*}msgQ/{*}msg")

    def said(name, frame=one):
        return [each.text.strip() for each in etree.fromstring(frame.encode()).iter(f"{{{URI}}}{name}")]

    first, second = said("id", both)
    window = {"id": first, "from": said("start")[0], "until": said("end")[0], "detail": said("detail")[0]}
    window |= {"systems": [{"name": "EPP", "host": said("host")[0]}], "tlds": said("tld"), "intervention": []}
    descriptions = [{"text": each, "lang": lang} for each, lang in zip(said("description"), ("en", "de"), strict=True)]

    def scenario(**more):
        policy = OFFERED | {"maintenance": [window | more], "reply_style": {"times": "seconds", "booleans": "words"}}
        return {"version": 1, "clock": {"start": said("crDate")[0]}, "registries": {"gtld": {"policy": policy}}}

    with Server(tls_dir=tls_dir, scenario=scenario()) as server:
        session = server.client()
        play(ask_poll, told, 1301)
        server.do("load_scenario", scenario=scenario(types=said("type"), descriptions=descriptions))
        session = server.client()
        play(ask_item, one, 1000)
        server.do("advance_clock", by="1m")
        server.do("set_maintenance", id=second, until="2021-12-16T00:00:00Z", **{"from": said("start", both)[1]})
        server.do("advance_clock", to=said("upDate", both)[0])
        server.do("set_maintenance", id=second, until=said("end", both)[1])
        # The example lists them as they were added, and we by their start.
        a, b = re.findall(r"<maint:listItem>.*?</maint:listItem>", both, re.DOTALL)
        play(ask_list, both.replace(a, "").replace(b, b + a), 1000)
        assert [each["id"] for each in server.get("/v1/registries/gtld/maintenance")["items"]] == [second, first]
