"""eppsim send, clock and do."""

import json
import os
import re
import socket

import pytest

from simulator.scenario.actions import ACTIONS
from tests.support import frames
from tests.support.replies import Reply
from tests.support.rig import START

GTLD = "/v1/registries/gtld"
INFO = frames.object_command("domain:info", "<domain:name>new.test</domain:name>")
CREATE = frames.object_command(
    "domain:create",
    "<domain:name>new.test</domain:name><domain:authInfo><domain:pw>2fooBAR</domain:pw></domain:authInfo>",
)
LOGOUT = frames.command("<logout/>")


def replies(result):
    return [Reply(text.encode()) for text in re.findall(r"(?s)<epp.*?</epp>", result.stdout)]


def outcome(result):
    return result.exit_code, [reply.code for reply in replies(result)]


def error_line(result):
    assert (result.exit_code, result.stdout) == (1, "")
    (line,) = result.stderr.splitlines()
    return line


@pytest.fixture
def files(tmp_path):
    def write(*contents):
        paths = [tmp_path / f"{number}.xml" for number in range(len(contents))]
        for path, content in zip(paths, contents, strict=True):
            path.write_text(content)
        return paths

    return write


@pytest.mark.parametrize(
    ("contents", "exit_code", "codes"),
    [
        ([CREATE, INFO], 0, [1000, 1000]),
        ([INFO, CREATE], 1, [2303, 1000]),
        (["<epp", frames.HELLO], 1, [2001, None]),
        ([frames.login("ClientY", "bar-FOO2", [frames.NAMESPACES["domain"]]), CREATE, LOGOUT], 0, [1000, 1000, 1500]),
        ([LOGOUT, CREATE], 1, [1500]),
        ([" " * 2_000_000], 1, [2500]),
    ],
    ids=["accepted", "refused", "malformed", "own login", "after logout", "oversized"],
)
def test_send_prints_each_reply_and_fails_if_any_is_a_refusal(eppsim, server, files, contents, exit_code, codes):
    assert outcome(eppsim("send", *files(*contents))) == (exit_code, codes)
    assert [account["sessions"] for account in server.get(f"{GTLD}/registrars")["items"]] == [0, 0, 0]


def test_send_reads_standard_input_for_the_chosen_registry_and_client(eppsim, server):
    registrars = [{"id": "First"}, {"id": "Second", "login": "second_epp", "password": "a<b&c-12"}]
    server.do("load_scenario", scenario={"version": 1, "registries": {"one": {}, "two": {"registrars": registrars}}})
    assert outcome(eppsim("send", "-", "--registry", "two", "--client", "Second", stdin=CREATE)) == (0, [1000])
    assert server.get("/v1/registries/two/domains/new.test")["sponsor"] == "Second"


def test_send_checks_names(eppsim):
    (reply,) = replies(eppsim("send", "--check", "example.net", "--check", "free.test"))
    assert reply.all("domain:name/@avail") == ["0", "1"]


def test_send_empties_the_poll_queue(eppsim, server):
    server.do("add_objects", messages=["first", "second"])
    assert [reply.one("epp:msgQ/epp:msg") for reply in replies(eppsim("send", "--poll"))] == ["first", "second", None]


def test_send_stops_polling_when_an_ack_is_refused(eppsim, server):
    server.do("add_objects", messages=["first"])
    server.do("add_fault", effect="result", code=2400, when={"command": "poll", "op": "ack"})
    assert outcome(eppsim("send", "--poll")) == (1, [1301, 2400])


def test_send_takes_1300_for_the_last_ack(eppsim, server):
    server.do("load_scenario", name="google")
    server.do("add_objects", messages=["first", "second"])
    assert outcome(eppsim("send", "--poll")) == (0, [1301, 1301, 1300])


@pytest.mark.parametrize(
    ("kind", "said"), [("wrong_host", "mismatch"), ("expired", "expired"), ("unknown_ca", "issuer")]
)
def test_send_refuses_a_bad_certificate(eppsim, server, kind, said):
    server.do("add_fault", when="connect", effect="bad_certificate", kind=kind)
    assert said in error_line(eppsim("send", "--poll"))


def test_send_shows_a_client_certificate(eppsim, server):
    issued = server.do("issue_certificate", client="ClientX")
    assert "certificate" in error_line(eppsim("send", "--poll"))
    result = eppsim("send", "--poll", "--cert", issued["certificate_file"], "--key", issued["key_file"])
    assert outcome(result) == (0, [1300])


@pytest.mark.parametrize(
    ("words", "shown"),
    [
        ([], f"{START} (rate 0)"),
        (["advance", "1d12h"], "2026-01-07T00:00:00Z (rate 0, events run: 0)"),
        (["set", "2027-01-01T03:00:00+03:00"], "2027-01-01T00:00:00Z (rate 0, events run: 0)"),
        (["rate", "0.5"], f"{START} (rate 0.5)"),
    ],
)
def test_clock(eppsim, words, shown):
    result = eppsim("clock", *words)
    assert (result.exit_code, result.stdout) == (0, f"{shown}\n")


def test_do_lists_the_actions(eppsim):
    assert re.findall(r"(?m)^\w+", eppsim("do").stdout) == list(ACTIONS)


@pytest.mark.parametrize("pairs", [["add=[serverHold, clientHold]"], ["add=serverHold", "add=clientHold"]])
def test_do_takes_lists_and_prints_the_result(eppsim, pairs):
    result = eppsim("do", "set_status", "id=example.net", *pairs)
    assert sorted(json.loads(result.stdout)["statuses"]) == ["clientHold", "serverHold"]


def test_do_skips_steps(eppsim, server):
    server.do("load_scenario", name="launch")
    assert json.loads(eppsim("do", "skip_steps", "steps=2").stdout) == {"skipped": [2]}


def test_do_takes_objects(eppsim, server):
    assert eppsim("do", "add_objects", "domains={name: new.test, sponsor: ClientY, expires: +30d}").exit_code == 0
    shown = server.get(f"{GTLD}/domains/new.test")
    assert (shown["sponsor"], shown["expires"]) == ("ClientY", "2026-02-04T12:00:00Z")


@pytest.mark.parametrize("text", ["[urgent] a=b", "007", "no"])
def test_do_leaves_text_as_it_is(eppsim, text):
    assert json.loads(eppsim("do", "queue_message", f"text={text}").stdout)["text"] == text


def test_do_sends_a_scenario_file_or_names_its_faulty_line(eppsim, server, tmp_path):
    path = tmp_path / "scenario.yaml"
    path.write_text("version: 1\nclock:\n  start: 2030-01-01T00:00:00Z\n")
    assert json.loads(eppsim("do", "load_scenario", f"scenario={path}").stdout)["now"] == "2030-01-01T00:00:00Z"
    path.write_text("version: 1\nclock:\n  strat: 2040-01-01T00:00:00Z\n")
    assert f"{path}:3" in error_line(eppsim("do", "load_scenario", f"scenario={path}"))


@pytest.mark.parametrize(
    ("words", "said"),
    [
        (["send", "--poll", "--registry", "nowhere"], "there are gtld"),
        (["send", "--poll", "--client", "Nobody"], "ClientX"),
        (["send", "--poll", "--cert", __file__], "client certificate"),
        (["send", os.devnull], "is empty"),
        (["clock", "advance", "-5d"], "-5d"),
        (["clock", "set", "2020-01-01T00:00:00Z"], "only moves forward"),
        (["clock", "rate", "fast"], "must be a number"),
        (["do", "rest"], "did you mean 'reset'"),
        (["do", "advance_clock", "bye=1d"], "did you mean 'by'"),
        (["do", "add_objects", "domains=[a.test"], "domains"),
    ],
)
def test_a_mistake_gives_one_line(eppsim, words, said):
    assert said in error_line(eppsim(*words))


@pytest.mark.parametrize(
    ("words", "said"),
    [
        (["send"], "give a FILE"),
        (["send", "--poll", "--key", __file__], "--key needs --cert"),
        (["do", "advance_clock", "5d"], "KEY=VALUE"),
    ],
)
def test_wrong_usage_is_explained(eppsim, words, said):
    result = eppsim(*words)
    assert result.exit_code == 2
    assert said in result.stderr


def test_without_a_simulator_the_error_says_how_to_start_one(eppsim):
    with socket.socket() as unserved:
        unserved.bind(("127.0.0.1", 0))
        url = f"http://127.0.0.1:{unserved.getsockname()[1]}"
        assert re.search(f"{url}.*eppsim serve", error_line(eppsim("clock", EPPSIM_CONTROL_URL=url)))


@pytest.mark.parametrize("url", ["localhost", "http://", "http://localhost:port"])
def test_a_malformed_control_url_is_named(eppsim, url):
    assert "is not the URL of a control API" in error_line(eppsim("clock", EPPSIM_CONTROL_URL=url))


def test_send_logs_in_with_a_long_password(server, eppsim):
    registrars = [{"id": "ClientX", "password": "a password of more than sixteen characters"}]
    server.do("load_scenario", scenario={"version": 1, "registries": {"gtld": {"registrars": registrars}}})
    assert outcome(eppsim("send", "--check", "free.test")) == (0, [1000])


def test_send_adds_the_namestore_to_its_check_and_selects_a_tolerated_service(eppsim, server, files):
    server.do("load_scenario", name="verisign")
    result = eppsim("send", *files(frames.object_command("balance:info", "")), "--check", "example.net", "--poll")
    assert outcome(result) == (0, [1000, 1000, 1300])
    assert replies(result)[1].one("namestoreExt:subProduct") == "dotNET"


def test_send_adds_the_namestore_to_a_file_that_lacks_it(eppsim, server, files):
    server.do("load_scenario", name="verisign")
    name = "<domain:name>example.net</domain:name>"
    whois = "<whoisInf:whoisInf><whoisInf:flag>1</whoisInf:flag></whoisInf:whoisInf>"
    product = "<namestoreExt:subProduct>dotCOM</namestoreExt:subProduct>"
    wrong = f"<namestoreExt:namestoreExt>{product}</namestoreExt:namestoreExt>"
    paths = files(
        *(frames.object_command("domain:info", name, extension) for extension in ("", whois, wrong)),
        frames.object_command("host:info", "<host:name>ns1.example.net</host:name>"),
    )
    assert outcome(eppsim("send", *paths)) == (1, [1000, 1000, 2306, 1000])
    assert outcome(eppsim("send", "--as-is", *paths)) == (1, [2001, 2001, 2306, 2001])


def test_do_takes_xml_or_its_file(eppsim, tmp_path):
    xml = '<n:notice xmlns:n="urn:example:notices">é</n:notice>'
    (path := tmp_path / "reply.xml").write_text(xml, "utf-16")
    for given in (xml, path):
        assert xml in json.loads(eppsim("do", "queue_message", f"xml={given}").stdout)["xml"]
