"""Replies in another registry's words and shape, and its forms of ids."""

import json
import re
from uuid import UUID

import pytest
from lxml import etree

from simulator.documents.problems import InputError
from simulator.scenario.snapshots import snapshot
from tests.support import frames
from tests.support.domains import Registrar
from tests.support.rig import Rig

NAME = "<domain:name>nobody.example</domain:name>"
SECRET = "<domain:authInfo><domain:pw>2fooBAR</domain:pw></domain:authInfo>"
CREATE = f"{NAME}<domain:registrant>a&amp;b</domain:registrant>{SECRET}"


def worded(refusals, **style):
    return Rig(policy={"refusals": refusals, "reply_style": {"explanation": "none"} | style})


def raw(client, frame):
    """A reply that the test's reader would not take."""
    session = client._session
    return etree.fromstring(session.exchange(frame.encode())[4:])


def test_a_refusal_differs_by_command_and_by_element():
    cases = [
        {
            "command": "domain:create",
            "element": "registrant",
            "code": 2306,
            "message": "{element} {culprit} of {object}",
        },
        {"command": ["host:*", "domain:delete"], "message": "{standard} : gone"},
        {"op": "query", "message": ""},
    ]
    client = worded({"object_not_found": {"message": "No {object}", "cases": cases}}).client()
    assert client.run("domain:info", NAME).expect(2303).one("epp:msg") == "No nobody.example"
    assert client.run("domain:delete", NAME).expect(2303).one("epp:msg") == "Object does not exist : gone"
    assert client.run("domain:create", CREATE).expect(2306).one("epp:msg") == "registrant a&b of nobody.example"
    assert client.run("domain:transfer", NAME, op="query").expect(2303).one("epp:msg") == ""


def test_a_star_words_every_other_refusal_and_shows_no_password():
    rig = worded({"*": {"message": "{standard} : [{culprit}]"}, "object_not_found": {"message": "Nothing"}})
    client = rig.client("ClientY")
    assert client.run("domain:info", NAME).one("epp:msg") == "Nothing"
    wrong = "<domain:name>example.net</domain:name><domain:authInfo><domain:pw>guess-1</domain:pw></domain:authInfo>"
    assert client.run("domain:info", wrong).one("epp:msg") == "Invalid authorization information : []"


def test_several_results_with_bare_values():
    also = [{"code": 2104, "value": '<domain:name a="{culprit}">{culprit}</domain:name>'}, {"message": "Again"}]
    client = worded({"object_not_found": {"value": "culprit", "also": also}}, lang={"refusal": "en"}).client()
    results = raw(client, frames.object_command("domain:create", CREATE)).findall("*/{*}result")
    assert [each.get("code") for each in results] == ["2303", "2104", "2303"]
    assert [(each[0].text, each[0].get("lang")) for each in results] == [
        ("Object does not exist", "en"),
        ("Billing failure", "en"),
        ("Again", "en"),
    ]
    assert results[0].findtext("{*}value/{*}registrant") == "a&b"
    assert (results[1][1][0].text, results[1][1][0].get("a")) == ("a&b", "a&b")


def test_successes_checks_and_polls_have_their_words_and_language():
    rig = Rig(
        policy={
            "success_messages": {"en": {1000: "Done {object}"}},
            "check_reasons": {"domain": {"in_use": "{object} is taken"}},
            "poll_style": {"texts": {"pending": "{gaining} wants {object} from {losing} {so}"}},
            "reply_style": {"lang": {"success": "en-US", "poll": "en-GB"}},
        }
    )
    client = rig.client()
    reply = client.run("domain:check", "<domain:name>example.net</domain:name>")
    assert [reply.one(path) for path in ("epp:msg", "epp:msg/@lang", "domain:reason")] == [
        "Done example.net",
        "en-US",
        "example.net is taken",
    ]
    rig.add(domains="old.example")
    rig.do("request_transfer", id="old.example", client="ClientY")
    (message,) = client.messages()
    assert message.one("epp:msgQ/epp:msg") == "ClientY wants old.example from ClientX {so}"
    assert message.all("epp:msg/@lang") == ["en-US", "en-GB"]


def transaction_ids(form, seed=0):
    policy = {"reply_style": {"transaction_ids": form}}
    registrar = Registrar(Rig({"version": 1, "seed": seed, "registries": {"gtld": {"policy": policy}}}))
    return [registrar.info().one("epp:svTRID") for _ in range(5)]


@pytest.mark.parametrize(
    ("form", "pattern"),
    [("r-{digits:10}", r"r-\d{10}"), ("{seconds}-{hex:6}", "1767614400-[0-9a-f]{6}"), ("e{uuid}", "e[0-9a-f-]{36}")],
)
def test_transaction_ids_have_the_form_and_follow_the_seed(form, pattern):
    ids = transaction_ids(form)
    assert len({each for each in ids if re.fullmatch(pattern, each)}) == 5
    assert ids == transaction_ids(form) != transaction_ids(form, seed=1)


def test_messages_with_uuids_keep_their_order_through_a_snapshot():
    rig = Rig(policy={"poll_style": {"ids": "{uuid}"}})
    ids = [rig.do("queue_message", text=text)["id"] for text in "abcdef"]
    assert {UUID(each).version for each in ids} == {4}
    rig.do("restore", snapshot=json.loads(snapshot(rig.simulation)))
    assert [each.one("epp:msgQ/@id") for each in rig.client().messages()] == ids


@pytest.mark.parametrize(
    ("policy", "complaint"),
    [
        ({"reply_style": {"transaction_ids": "x-{seconds}"}}, "would repeat"),
        ({"reply_style": {"transaction_ids": "{number}"}}, "3 to 64 characters"),
        ({"poll_style": {"ids": "{guid}"}}, "in braces only"),
        ({"success_messages": {"en": {2303: "x"}}}, "not a code of success"),
        ({"refusals": {"*": {"message": "{id}"}}}, "unknown value in braces"),
        ({"refusals": {"*": {"cases": [{"command": "domain:crate"}]}}}, "domain:create"),
        ({"refusals": {"*": {"value": "<domain:name>"}}}, "is not XML"),
        ({"refusals": {"*": {"also": [{"code": 1000}]}}}, "means success"),
    ],
)
def test_bad_keys_are_refused_at_the_load(policy, complaint):
    with pytest.raises(InputError, match=complaint):
        Rig(policy=policy)
