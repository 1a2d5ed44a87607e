"""The likeness of Google Registry, one test for each row of its table in docs/reference/likenesses.md."""

import re

import pytest

from simulator.scenario.format import shipped
from tests.epp.fee.asking import check, create, offer, uris
from tests.scenario.saved_state import saved
from tests.support import frames
from tests.support.domains import Registrar, auth, contact, element, host_objects, restore, status
from tests.support.launch import CLAIMS, LABEL, encoded_mark, launch, notice
from tests.support.rig import Rig

OURS = "example.app"
DS = "<secDNS:dsData><secDNS:keyTag>{}</secDNS:keyTag><secDNS:alg>13</secDNS:alg>{}</secDNS:dsData>"


def google(**keys):
    """The shipped scenario, or with `keys` another one that is like it. ClientX and ClientY work on example.app."""
    registry = {"like": "google", "domains": [{"name": OURS, "created": "-2y", "expires": "+1y"}]} | keys
    rig = Rig({"version": 1, "registries": {"gtld": registry}} if keys else shipped("google"))
    return rig, Registrar(rig, name=OURS), Registrar(rig, "ClientY", OURS)


def host(registrar, verb, name, content=""):
    return registrar.session.run(f"host:{verb}", f"<host:name>{name}</host:name>{content}")


def address(text, side=None):
    written = f"<host:addr>{text}</host:addr>"
    return f"<host:{side}>{written}</host:{side}>" if side else written


def token(value):
    return f"<allocationToken:allocationToken>{value}</allocationToken:allocationToken>"


def news(registrar):
    """Each message as its text and the elements of its data."""
    return [
        (each.one("epp:msgQ/epp:msg"), *(data.tag.partition("}")[2] for data in each.find("epp:resData/*")))
        for each in registrar.messages()
    ]


@pytest.mark.parametrize(
    ("login", "code"),
    [
        ({"objects": uris("domain", "contact")}, 2307),
        ({"extensions": uris("changePoll")}, 2103),
        ({"language": "fr"}, 2306),
    ],
)
def test_login(login, code):
    Rig(shipped("google")).connect().login(**login).expect(code)


def test_the_fourth_failed_login_ends_the_connection():
    connection = Rig(shipped("google")).connect()
    assert [connection.login(password="not-this").code for _ in range(4)] == [2200, 2200, 2200, 2501]


def test_sessions():
    rig = Rig(shipped("google"))
    assert [rig.connect().login().code for _ in range(11)] == [1000] * 10 + [2502]
    assert rig.simulation.world.registries["gtld"].policy.idle_timeout.seconds == 3600


def test_only_fee_versions_must_be_selected():
    x = Registrar(Rig(shipped("google")), extensions=uris("fee06"))
    x.create(extension=offer("create", "8.00")).expect(2002)
    x.create(extension=offer("create", "8.00", version="fee06") + launch("create", "open")).expect(1000)


def test_thin():
    _, x, _ = google()
    x.session.run("domain:create", element("name", "a.app") + element("registrant", "jd1234") + auth()).expect(2306)
    x.update(add=contact("tech", "jd1234")).expect(2306)


def test_replies():
    _, x, y = google()
    refused = y.delete().expect(2201)
    assert (refused.one("epp:msg"), refused.find("epp:extValue")) == (f"{OURS} is sponsored by another registrar", [])
    assert check(x, [OURS, "free.dev"]).all("domain:name/@avail") == ["false", "true"]
    assert x.expiry() == "2031-01-05T12:00:00.000Z"


def test_roids():
    rig, x, _ = google()
    for number in range(6):
        create(x, f"name{number}.dev").expect(1000)
    assert Registrar(rig, name="name5.dev").info().one("domain:roid") == "B-DEV"
    assert re.fullmatch("[0-9A-F]+-GOOGLE", host(x, "info", "ns1.example.app").one("host:roid"))


def test_check():
    _, x, _ = google()
    names = [f"name{number}.app" for number in range(51)]
    assert (check(x, names[:50]).code, check(x, names).code) == (1000, 2306)
    reply = check(x, [OURS, "nic.dev", "rich.example"])
    assert reply.all("domain:name/@avail") == ["false", "false", "true"]
    assert reply.all("domain:reason") == ["In use", "Reserved"]


@pytest.mark.parametrize(
    ("name", "code"),
    [
        ("Shop.app", 2005),
        ("-shop.app", 2005),
        ("www.shop.app", 2005),
        ("shop.com", 2004),
        ("xn--mgbh0fb.app", 2004),  # Arabic
        ("xn--caf-dma.app", 1000),
    ],
)
def test_a_name_gets_the_same_code_in_a_check_and_in_a_create(name, code):
    _, x, _ = google()
    assert (check(x, ["free.app", name]).code, create(x, name).code) == (code, code)


def test_a_reserved_name():
    create(google()[1], "nic.app").expect(2304)


def test_people_may_still_type_capitals():
    rig, x, _ = google(domains=["Example.App"], hosts=["NS1.Example.Net"])
    rig.do("set_status", id="EXAMPLE.app", add=["serverHold"])
    assert "serverHold" in x.statuses()


def test_periods():
    _, x, _ = google()
    assert [create(x, "shop.app", length=length).code for length in ("12m", "11y", "10y")] == [2306, 2004, 1000]
    replies = (x.renew("12m"), x.renew("6y"), x.renew("1y", "2030-01-05"), x.renew("5y"))
    assert [reply.code for reply in replies] == [2306, 2004, 2004, 1000]


def test_info_for_another_registrar():
    _, x, y = google()
    x.update(add=status("clientHold")).expect(1000)
    shown = [each.tag.partition("}")[2] for each in y.info().find("domain:infData/*")]
    assert shown == ["name", "roid", "status", "ns", "clID", "crDate", "upDate", "exDate"]
    assert y.info(auth()).one("domain:crID") == "ClientX"


def test_name_servers_and_dnssec():
    servers = [f"ns{number}.example.net" for number in range(14)]
    _, x, _ = google(hosts=servers)
    assert [x.update(add=host_objects(*servers[:count])).code for count in (14, 13)] == [2306, 1000]

    def add(count=1, kind=2, length=32, attribute=""):
        digest = f"<secDNS:digestType>{kind}</secDNS:digestType><secDNS:digest>{'AB' * length}</secDNS:digest>"
        records = "".join(DS.format(tag, digest) for tag in range(count))
        return x.update(extension=f"<secDNS:update{attribute}><secDNS:add>{records}</secDNS:add></secDNS:update>").code

    assert [add(9), add(kind=3), add(length=20), add(attribute=' urgent="1"'), add(8)] == [2306, 2306, 2306, 2102, 1000]


def test_a_client_cannot_set_a_server_status():
    google()[1].update(add=status("serverHold")).expect(2004)


def test_transfer_refusals():
    _, x, y = google()
    replies = (y.request_transfer("2y"), y.request_transfer("12m"), y.transfer("request"), x.request_transfer())
    assert [reply.code for reply in replies] == [2306, 2306, 2201, 2002]
    x.transfer("query").expect(2002)


def test_a_domain_at_the_longest_term_can_still_move():
    _, _, y = google(domains=[{"name": OURS, "expires": "+10y"}])
    y.request_transfer("1y").expect(1001)


def test_a_delete_cancels_a_pending_transfer():
    rig, x, y = google(reserved=[])
    request = y.request_transfer().expect(1001)
    x.delete().expect(1001)
    assert x.transfer("query").one("domain:trStatus") == "serverCancelled"
    told = y.session.poll()
    assert (told.one("domain:name/@paResult"), told.one("domain:paTRID/epp:svTRID")) == (
        "false",
        request.one("epp:svTRID"),
    )
    assert news(x) == [("Transfer requested.", "trnData")]
    assert news(y) == [("Transfer cancelled.", "trnData", "panData")]
    rig.advance("6d")
    assert x.info().one("domain:clID") == "ClientX"


def test_a_pending_transfer_forbids_a_renew_but_no_update():
    _, x, y = google()
    y.request_transfer().expect(1001)
    x.renew().expect(2304)
    x.update(add=status("clientHold")).expect(1000)
    host(x, "create", "ns3.example.app", address("192.0.2.3")).expect(1000)
    assert x.statuses() == {"clientHold", "pendingTransfer"}


def test_an_update_that_needs_review_waits_for_the_transfer():
    _, x, y = google(policy={"review": ["domain:update"]})
    y.request_transfer().expect(1001)
    x.update(add=status("clientHold")).expect(2304)


@pytest.mark.parametrize(
    ("op", "to_x", "to_y"),
    [
        ("approve", [], [("Transfer approved.", "trnData", "panData")]),
        ("reject", [], [("Transfer rejected.", "trnData", "panData")]),
        ("cancel", [("Transfer cancelled.", "trnData")], []),
    ],
)
def test_the_side_that_ends_a_transfer_is_not_told(op, to_x, to_y):
    _, x, y = google()
    y.request_transfer().expect(1001)
    (y if op == "cancel" else x).transfer(op).expect(1000)
    assert (news(x)[1:], news(y)) == (to_x, to_y)


def test_restore():
    _, x, _ = google(reserved=[])
    x.delete().expect(1001)
    x.restore("report").expect(2101)
    x.update(add=status("clientHold"), extension=restore("request")).expect(2002)
    x.restore("request").expect(1000)
    assert (x.statuses(), x.graces(), news(x)) == ({"inactive"}, set(), [])


@pytest.mark.parametrize(
    ("verb", "name", "content", "code"),
    [
        ("update", "ns1.example.net", "<host:chg><host:name>ns9.example.net</host:name></host:chg>", 2304),
        ("update", "ns1.example.app", "<host:chg><host:name>ns9.example.app</host:name></host:chg>", 1000),
        ("update", "ns1.example.app", address("192.0.2.1", "rem"), 2304),
        ("create", "ns3.example.app", "", 2003),
        ("create", "ns3.example.app", address("10.0.0.1"), 2306),
        ("create", "ns3.example.app", address("2001:db8::1"), 2004),
        ("create", "ns3.example.net", address("192.0.2.3"), 2004),
        ("create", "example.net", "", 2306),
        ("create", "NS3.example.net", "", 2005),
    ],
)
def test_hosts(verb, name, content, code):
    host(google()[1], verb, name, content).expect(code)


def test_a_locked_domain_locks_its_glue():
    rig, x, _ = google()
    rig.do("set_status", id=OURS, add=["serverUpdateProhibited"])
    host(x, "create", "ns3.example.app", address("192.0.2.3")).expect(2304)
    host(x, "update", "ns1.example.app", address("192.0.2.3", "add")).expect(2304)
    host(x, "update", "ns1.example.app", '<host:add><host:status s="clientDeleteProhibited"/></host:add>').expect(1000)
    assert news(x) == [(f"The registry updated {OURS}.", "panData")]


def test_launch():
    phases = [{"phase": "sunrise", "from": "+0s", "until": "+30d"}, CLAIMS | {"from": "+40d"}]
    rig, x, _ = google(phases=phases, claims=[LABEL])

    def code(phase, content="", name=f"{LABEL}.app"):
        return create(x, name, launch("create", phase, content) if phase else "").code

    mark = encoded_mark(rig, "other")
    assert [code("sunrise"), code("claims"), code("sunrise", mark)] == [2002, 2306, 2003]
    rig.advance("35d")
    assert code(None) == 2002
    rig.advance("10d")
    fresh = notice(accepted="2026-02-19T00:00:00Z")
    assert [code(None), code("claims", fresh, "other.app"), code("claims", mark, "other.app")] == [2304, 2304, 2002]
    assert [code("claims", notice("2026-02-01T00:00:00Z")), code("claims", fresh)] == [2004, 1000]


def test_tokens_work_without_being_offered():
    _, x, _ = google(tokens=[{"token": "abc123", "name": "vip.app"}])
    assert frames.NAMESPACES["allocationToken"] not in x.session.greeting.all("epp:extURI")
    reasons = [check(x, ["vip.app"], shown).one("domain:reason") for shown in ("", token("other"))]
    assert reasons == ["Reserved; alloc. token required", "The allocation token is invalid"]
    assert [create(x, "vip.app", shown).code for shown in ("", token("other"), token("abc123"))] == [2304, 2201, 1000]
    x.name = "vip.app"
    x.delete().expect(1000)
    create(x, "vip.app", token("abc123")).expect(2304)


def test_poll_ids_and_the_last_ack_also_after_a_snapshot():
    rig, _, y = google()
    rig.do("queue_message", client="ClientY", text="Hello")
    y.request_transfer().expect(1001)
    rig.do("restore", snapshot=saved(rig))
    rig.advance("5d")
    session = rig.client("ClientY")
    assert (session.poll().one("epp:msgQ/@id"), session.ack("1-2026").code) == ("1-2026", 1000)
    approved = session.poll()
    assert approved.one("domain:paTRID/epp:clTRID") == "ABC-12345"
    session.ack(approved.one("epp:msgQ/@id")).expect(1300)
