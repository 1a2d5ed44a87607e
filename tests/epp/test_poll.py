"""The message queue (RFC 5730 §2.9.2.3)."""

import pytest

from simulator.documents.problems import InputError
from tests.support import frames
from tests.support.frames import NAMESPACES, command


def queue(rig, *texts):
    for text in texts:
        rig.do("queue_message", client="ClientX", text=text)


def test_an_empty_queue(rig):
    reply = rig.client().poll().expect(1300)
    assert reply.one("epp:msg") == "Command completed successfully; no messages"
    assert not reply.find("epp:msgQ")


def test_the_oldest_message_repeats_in_every_session_until_it_is_acknowledged(rig):
    queue(rig, "first", "second")
    rig.advance("1h")
    client = rig.client()
    replies = [client.poll(), client.poll(), rig.client().poll()]
    for reply in replies:
        assert reply.expect(1301).one("epp:result/epp:msg") == "Command completed successfully; ack to dequeue"
        assert reply.one("epp:msgQ/epp:msg") == "first"
        assert reply.one("epp:qDate") == "2026-01-05T12:00:00.0Z"
        assert reply.one("epp:msgQ/@count") == "2"
    (message_id,) = {reply.one("epp:msgQ/@id") for reply in replies}
    client.ack(message_id).expect(1000)
    assert client.poll().one("epp:msgQ/epp:msg") == "second"


def test_an_ack_names_its_message_and_counts_the_rest(rig):
    queue(rig, "first", "second")
    client = rig.client()
    first = client.poll().one("epp:msgQ/@id")
    reply = client.ack(f" {first} ").expect(1000)
    assert (reply.one("epp:msgQ/@id"), reply.one("epp:msgQ/@count")) == (first, "1")
    assert not reply.find("epp:msgQ/*")
    assert not client.ack(client.poll().one("epp:msgQ/@id")).expect(1000).find("epp:msgQ")  # §2.6: not when empty
    client.poll().expect(1300)


def test_a_message_is_acknowledged_once_and_by_its_owner(rig):
    queue(rig, "private")
    client, other = rig.client(), rig.client("ClientY")
    message_id = client.poll().one("epp:msgQ/@id")
    other.poll().expect(1300)
    other.ack(message_id).expect(2303)
    client.ack(message_id).expect(1000)
    client.ack(message_id).expect(2303)


@pytest.mark.parametrize(
    ("attributes", "code"),
    [('op="ack"', 2003), ('op="ack" msgID=""', 2003), ('op="ack" msgID="x"', 2303), ('op="peek"', 2001), ("", 2001)],
)
def test_a_faulty_poll(rig, attributes, code):
    queue(rig, "waiting")
    assert rig.client().send(frames.command(f"<poll {attributes}/>")).expect(code).find("epp:value/epp:poll")


@pytest.mark.parametrize("text", ['</msg> & "{x}" ]]> ü 🙂', "a\r\n\tb"])
def test_any_text_can_be_delivered(rig, text):
    queue(rig, text)
    assert rig.client().poll().one("epp:msgQ/epp:msg") == text


def test_data_of_an_unselected_object_moves_into_ext_value(rig):
    rig.do("set_status", kind="host", id="ns1.example.net", add=["serverUpdateProhibited"])
    assert rig.client().poll().one("epp:resData/host:infData/host:name") == "ns1.example.net"
    (message,) = rig.client(objects=[NAMESPACES["domain"]]).messages()
    assert not message.find("epp:resData")
    assert message.one("epp:extValue/epp:value/host:infData/host:name") == "ns1.example.net"
    assert message.reason == f"{NAMESPACES['host']} not in login services"  # RFC 9038 §3


def test_an_unselected_extension_stays_out_of_a_message(rig):
    rig.do("set_status", kind="contact", id="mak21", add=["serverDeleteProhibited"])
    assert rig.client().poll().one("epp:extension/changePoll:changeData/changePoll:operation") == "update"
    reply = rig.client(extensions=[]).poll().expect(1301)
    assert reply.one("contact:status/@s") == "serverDeleteProhibited"
    assert not reply.find("epp:extension")


def test_a_failed_ack_says_that_messages_wait(rig):
    """RFC 5730 §2.6."""
    client = rig.client()
    assert client.ack("99").expect(2303).find("epp:msgQ") == []
    first = rig.do("queue_message", text="One")["id"]
    rig.do("queue_message", text="Two")
    for reply in (client.ack("99").expect(2303), client.send(command('<poll op="ack"/>')).expect(2003)):
        assert (reply.one("epp:msgQ/@count"), reply.one("epp:msgQ/@id")) == ("2", first)


@pytest.mark.parametrize("selected", [["domain"], ["host"], ["domain", "changePoll"], ["host", "rgp"]])
def test_what_the_login_did_not_select_goes_into_ext_value(rig, selected):
    """RFC 9038 §6."""
    rig.add(domains=[{"name": "shop.example", "expires": "+1d"}])
    rig.advance("1d")
    objects, *extensions = (NAMESPACES[prefix] for prefix in selected)
    client = rig.client(objects=[objects], extensions=extensions)
    assert "urn:ietf:params:xml:ns:epp:unhandled-namespaces-1.0" in client.greeting.all("epp:extURI")
    reply = client.poll().expect(1301)
    unhandled = [prefix for prefix in ("domain", "rgp", "changePoll") if prefix not in selected]
    assert [element.prefix for element in reply.find("epp:extValue/epp:value/*")] == unhandled
    assert reply.all("epp:extValue/epp:reason") == [f"{NAMESPACES[each]} not in login services" for each in unhandled]
    assert [each.prefix for each in reply.find("epp:response/*[self::epp:resData or self::epp:extension]/*")] == [
        prefix for prefix in selected if prefix != "host"
    ]
    assert bool(reply.find("epp:extension")) == bool(extensions)


def test_a_queued_message_has_a_code_on_br_only(rig):
    rig.do("queue_message", registry="br", text="Pay", code=302)
    assert rig.client(registry="br").poll().one("epp:msg/epp:code") == "302"
    with pytest.raises(InputError, match="code: only the messages of a registry with the profile br"):
        rig.do("queue_message", text="Pay", code=302)
