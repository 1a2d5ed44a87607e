"""serve --registrar-access: a registrar's own password opens its own part, and nothing else."""

import json
import re
import time
from base64 import b64encode
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import pytest
from twisted.internet.task import Clock

from simulator.server.control.sign_ins import SignIns
from simulator.testing.handle import Simulator
from tests.support.server import Server, wait_for

ANNA, BORIS = "anna:anna-secret", "boris:boris-secret"
OF_BORIS = re.compile("boris|rival|2fooBAR|open-sesame", re.IGNORECASE)
CLASS = {
    "version": 1,
    "registries": {
        "gtld": {
            "zones": ["example"],
            "registrars": [
                {"id": "boris", "password": "boris-secret"},
                {"id": "anna", "password": "anna-secret"},
                {"id": "R-3", "login": "célia", "password": "pass:wörd"},
            ],
            "domains": [
                {"name": "own.example", "sponsor": "anna", "auth_info": "Mine-123"},
                {"name": "rival.example", "sponsor": "boris"},
            ],
            "tokens": [{"name": "prize.example", "token": "rival-token"}],
        },
        "other": {
            "profile": "gtld",
            "zones": ["test"],
            "registrars": [{"id": "anna", "password": "rival-secret"}],
            "domains": [{"name": "rival.test", "sponsor": "anna"}],
        },
    },
    "expect": [
        {"client": "[ab]*", "registry": "gtld", "command": "domain:create"},
        {"client": "anna", "registry": "other", "id": "rival.test"},
        {"client": "anna", "empty_queue": True},
        {"client": "anna", "command": "domain:check"},
        {"client": "boris", "command": "domain:create"},
        {"id": "rival.example", "state": {"auth_info": "rival-code"}},
    ],
}
WALKED = {"registry": "gtld", "kind": "domains", "id": "own.example", "zone": "example"}
OPEN = {
    "/v1/info",
    "/v1/ca.pem",
    "/v1/clock",
    "/v1/registries/{registry}",
    "/v1/registries/{registry}/domains.csv",
    "/v1/registries/{registry}/{kind}",
    "/v1/registries/{registry}/{kind}/{id}",
    "/v1/journal",
    "/v1/journal.jsonl",
    "/v1/report",
    "/v1/actions/send_command",
}


def command(body):
    return f'<epp xmlns="urn:ietf:params:xml:ns:epp-1.0"><command>{body}</command></epp>'


def about(verb, name):
    return command(f'<{verb}><{verb} xmlns="urn:ietf:params:xml:ns:domain-1.0"><name>{name}</name></{verb}></{verb}>')


def login(client, password, new=""):
    options = "<options><version>1.0</version><lang>en</lang></options>"
    services = "<svcs><objURI>urn:ietf:params:xml:ns:domain-1.0</objURI></svcs>"
    return command(f"<login><clID>{client}</clID><pw>{password}</pw>{new}{options}{services}</login>")


def ask(server, path, credentials=ANNA, **body):
    headers = {"Authorization": f"Basic {b64encode(credentials.encode()).decode()}"}
    if path.startswith("/v1/actions/"):
        return server.request("POST", path, json.dumps(body), headers | {"Content-Type": "application/json"})
    return server.request("GET", path, headers=headers)


def send(server, frame, credentials=ANNA, **fields):
    return ask(server, "/v1/actions/send_command", credentials, frame=frame, **fields)


@pytest.fixture(scope="module")
def class_server(tls_dir):
    with Server("--token", "open-sesame", "--registrar-access", tls_dir=tls_dir, scenario=CLASS) as server:
        yield server


@pytest.fixture
def school(class_server):
    class_server.do("reset")
    class_server.do("send_command", registry="other", client="anna", frame=about("info", "rival.test"))
    class_server.do("queue_message", registry="gtld", client="boris", text="For the rival")
    class_server.do("queue_message", registry="other", client="anna", text="For the rival")
    class_server.do("queue_message", registry="gtld", client="anna", text="For you")
    with class_server.connect() as boris:  # He does not log out, and so earns advice.
        boris.send(login("boris", "boris-secret")).expect(1000)
        boris.send(about("check", "rival.example")).expect(1000)
    return class_server


def test_every_route_is_closed_unless_it_is_opened_by_name_and_none_tells_of_another_registrar(school):
    paths = school.get("/openapi.json")["paths"]
    assert set(paths) > OPEN
    for template in [*paths, "/rdap", "/rdap/domain/rival.example", "/v1/missing", "/v1/actions/missing"]:
        path = re.sub(r"\{(\w+)}", lambda found: WALKED.get(found[1], "x"), template)
        answer = ask(school, path, frame=about("info", "own.example"))
        assert answer.status == (200 if template in OPEN else 403), template
        assert template == "/v1/ca.pem" or not OF_BORIS.search(answer.body.decode()), template
        assert school.request("POST" if "/actions/" in path else "GET", path).status == 401, template


@pytest.mark.parametrize(
    ("kind", "key", "own"),
    [("domains", "id", "own.example"), ("messages", "text", "For you"), ("registrars", "id", "anna")],
)
def test_a_listing_holds_and_counts_only_its_own(school, kind, key, own):
    page = ask(school, f"/v1/registries/gtld/{kind}").json
    assert ([item[key] for item in page["items"]], page["total"]) == ([own], 1)
    assert ask(school, f"/v1/registries/gtld/{kind}?q=rival").json["total"] == 0
    theirs = school.get(f"/v1/registries/gtld/{kind}?client=boris")["items"][0]["id"]
    assert ask(school, f"/v1/registries/gtld/{kind}/{theirs}").status == 403


def test_a_refusal_is_the_same_for_what_exists_and_gives_no_hint(school):
    gtld = "/v1/registries/gtld"
    for path in [
        *(
            f"{start}?client={client}"
            for start in (f"{gtld}/domains", f"{gtld}/domains.csv", "/v1/journal", "/v1/journal.jsonl", "/v1/report")
            for client in ("boris", "bori", "*")
        ),
        *(f"{gtld}/{kind}" for kind in ("tokens", "tokens/prize.example", "contests", "outcomes", "registrars/bori")),
        *(f"/v1/registries/{name}{rest}" for name in ("other", "othe") for rest in ("", "/domains", "/domains.csv")),
        "/v1/journal?registry=other",
    ]:
        answer = ask(school, path)
        assert (answer.status, OF_BORIS.search(answer.body.decode())) == (403, None), path
    assert ask(school, f"{gtld}/domains/free.example").status == 404


def test_the_journal_holds_its_own_traffic_since_the_last_reset(school):
    sent = send(school, about("info", "own.example")).json
    page = ask(school, "/v1/journal").json
    assert ([entry["id"] for entry in page["items"]], page["total"], page["dropped"]) == ([sent["entry"]], 1, 0)
    assert ask(school, f"/v1/journal?after={page['recorded']}").json["items"] == []
    assert ask(school, "/v1/journal?about=rival*").json["total"] == 0
    school.do("reset")
    assert school.get(f"/v1/journal?epoch={page['epoch']}")["total"] > 0
    assert ask(school, f"/v1/journal?epoch={page['epoch']}").json["total"] == 0


def test_the_report_is_its_own_and_tells_nothing_of_a_namesake(school):
    sent = send(school, about("check", "free.example")).json
    school.do("send_command", registry="gtld", client="anna", frame=command('<poll op="ack" msgID="2"/>'))
    report = ask(school, "/v1/report").json
    assert [each["passed"] for each in report["expectations"]] == [False, False, True]
    assert report["expectations"][0]["nearest"][0].startswith(f"#{sent['entry']} gtld anna")
    assert (report["passed"], report["advice"], OF_BORIS.search(json.dumps(report))) == (False, [], None)
    assert "For the rival" in json.dumps(school.get("/v1/report?client=anna"))


def test_python_signs_in_with_the_name_and_password_of_the_url(school, monkeypatch):
    monkeypatch.delenv("EPPSIM_TOKEN", raising=False)
    with Simulator.attach(school.control_url.replace("//", "//c%C3%A9lia:pass:w%C3%B6rd@")) as attached:
        assert (attached.report()["client"], attached.control.url) == ("R-3", school.control_url)


def test_it_sends_only_as_itself(school):
    assert send(school, about("delete", "rival.example")).json["result"] == 2201
    assert send(school, login("boris", "boris-secret")).json["result"] == 2002
    for fields in ({"client": "boris"}, {"client": "bori"}, {"client": ""}, {"registry": "other"}, {"registry": ""}):
        answer = send(school, about("delete", "rival.example"), **fields)
        assert (answer.status, OF_BORIS.search(answer.body.decode())) == (403, None)
    assert ask(school, "/v1/actions/send_command").json["field"] == "frame"
    assert send(school, about("info", "rival.test"), "anna:rival-secret").json["result"] == 1000


def test_a_reason_is_given_only_if_the_reply_gives_it(school):
    assert send(school, about("delete", "rival.example")).json["reason"]
    assert ask(school, "/v1/journal").json["items"][0]["reason"]
    school.do("add_fault", when="domain:delete", effect="patch", remove=["//epp:extValue", "//epp:msg"])
    assert send(school, about("delete", "rival.example")).json["reason"] is None
    assert ask(school, "/v1/journal?last=1").json["items"][0]["reason"] is None
    assert school.get("/v1/journal?last=1")["items"][0]["reason"]


def test_the_id_or_the_login_name_signs_in_to_each_registry_that_has_the_password(school):
    for credentials, accounts in {
        ANNA: {"gtld": "anna"},
        "anna:rival-secret": {"other": "anna"},
        "R-3:pass:wörd": {"gtld": "R-3"},
        "célia:pass:wörd": {"gtld": "R-3"},
    }.items():
        info = ask(school, "/v1/info", credentials).json
        assert (info["accounts"], list(info["registries"])) == (accounts, list(accounts))


def test_a_changed_password_counts_at_once_and_a_wrong_one_is_slowed_while_others_go_on(school):
    with school.connect() as anna:
        anna.send(login("anna", "anna-secret", "<newPW>fresh-secret</newPW>")).expect(1000)
    assert ask(school, "/v1/clock", "anna:fresh-secret").status == 200
    began = time.monotonic()
    with ThreadPoolExecutor() as pool:
        garbled = pool.submit(school.request, "GET", "/v1/clock", headers={"Authorization": "Basic ü!"})
        outdated = pool.submit(ask, school, "/v1/clock")
        assert ask(school, "/v1/clock", BORIS).status == 200
        assert (outdated.result().status, garbled.result().status) == (401, 401)
    assert time.monotonic() - began >= 0.9
    assert outdated.result().headers["WWW-Authenticate"].startswith("Basic ")


def test_guesses_wait_in_line_and_hold_up_only_their_own_name_and_address():
    class Connection:
        pass

    account = SimpleNamespace(id="anna", login_name="anna", password="anna-secret")
    registries = {"gtld": SimpleNamespace(registrars=[account])}
    world = SimpleNamespace(registries=registries, clock=SimpleNamespace(catch_up=lambda: None))
    reactor, signed_in = Clock(), Connection()
    sign_ins = SignIns(lambda: world, reactor)

    def wait(credentials, address="room", connection=None):
        return sign_ins.wait(credentials, address, connection or Connection())

    assert wait(ANNA, connection=signed_in) == 0
    assert [wait("anna:old"), wait("anna:old"), wait(ANNA)] == [1, 1, 1]
    assert [wait(f"anna:guess{number}") for number in range(6)] == [2, 3, 4, 5, None, None]
    assert [wait(ANNA), wait(ANNA, "home"), wait(ANNA, connection=signed_in), wait("boris:guess")] == [None, 0, 0, 1]
    reactor.advance(5)
    assert (wait(ANNA), wait("anna:old")) == (0, 1)


def test_the_flag_makes_a_token_if_there_is_none(tls_dir):
    with Server("--registrar-access", tls_dir=tls_dir) as server:
        assert server.request("GET", "/v1/snapshot").status == 401
        server.token = wait_for(lambda: re.search(r"\(token (\S+)\)", server.output()), "the banner")[1]
        assert server.get("/v1/faults")["total"] == 0


def test_without_the_flag_a_password_opens_nothing(tls_dir):
    with Server("--token", "open-sesame", tls_dir=tls_dir, scenario=CLASS) as server:
        answer = ask(server, "/v1/ca.pem")
        assert (answer.status, answer.headers["WWW-Authenticate"]) == (401, "Bearer")
