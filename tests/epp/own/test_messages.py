"""Poll messages that are given as XML."""

import json

import pytest
from lxml import etree

from simulator.documents.problems import InputError
from simulator.scenario.format import parse, read_scenario
from simulator.scenario.snapshots import snapshot
from tests.support import frames
from tests.support.needs import reference_dir
from tests.support.rig import Rig

NOTICE = '<n:notice xmlns:n="urn:example:notices"><n:name>a&amp;b</n:name></n:notice>'
REQUEST = frames.command('<poll op="req"/>').encode()


def next_message(client):
    """Other registries' messages are outside the schemas that the test's reader holds replies to."""
    root = etree.fromstring(client._session.exchange(REQUEST)[4:])
    client.send(frames.command(f'<poll op="ack" msgID="{root.find("*/{*}msgQ").get("id")}"/>'))
    return root


def content(root):
    def shape(element):
        tag = element.tag.removeprefix(f"{{{etree.QName(root).namespace}}}")
        return tag, dict(element.attrib), element.text or "", [(shape(each), each.tail or "") for each in element]

    paths = ("*/{*}resData/*", "*/{*}extension/*", "*/{*}msgQ/{*}msg")
    return [[shape(each) for each in root.iterfind(path)] for path in paths]


def saved_polls():
    folder = reference_dir()
    texts = [path.read_text("utf-8") for path in sorted(folder.glob("operators/**/*.xml"))]
    for log in sorted(folder.glob("logs/*.jsonl")):
        texts += [json.loads(line)["response"] or "" for line in log.read_text("utf-8").splitlines()]
    return [text for text in texts if 'code="1301"' in text]


def test_every_saved_real_message_comes_out_whole_after_a_snapshot():
    rig, texts = Rig(), saved_polls()
    assert len(texts) > 50
    for text in texts:
        rig.do("queue_message", xml=text)
    rig.do("restore", snapshot=json.loads(snapshot(rig.simulation)))
    client, parser = rig.client(), etree.XMLParser(remove_comments=True)
    for text in texts:
        assert content(next_message(client)) == content(etree.fromstring(text.strip().encode(), parser))


def test_the_parts_may_stand_alone_and_the_text_may_hold_elements():
    rig = Rig()
    xml = f'<msg lang="de">Limit <limit>100</limit> erreicht</msg><extension>{NOTICE}</extension>'
    assert rig.do("queue_message", xml=xml)["text"] == "Limit 100 erreicht"
    rig.do("queue_message", xml=NOTICE, text="Mine")
    client = rig.client()
    data, extension, message = content(next_message(client))
    assert (data, len(extension)) == ([], 1)
    assert message == [("msg", {"lang": "de"}, "Limit ", [(("limit", {}, "100", []), " erreicht")])]
    second = next_message(client)
    assert (second.findtext("*/{*}resData/*/*"), second.findtext("*/{*}msgQ/{*}msg")) == ("a&b", "Mine")


def test_only_a_simulated_service_that_was_not_selected_is_set_aside():
    rig = Rig()
    rig.do("queue_message", xml=f"<host:creData><host:name>ns.example</host:name></host:creData>{NOTICE}")
    root = next_message(rig.client(objects=[frames.NAMESPACES["domain"]]))
    assert [etree.QName(each).localname for each in root.find("*/{*}resData")] == ["notice"]
    assert root.findtext("*/*/{*}extValue/{*}value/{*}creData/{*}name") == "ns.example"


def test_a_scenario_names_files_and_its_snapshot_needs_none(tmp_path):
    (tmp_path / "notice.xml").write_text(f'<?xml version="1.0"?>\n{NOTICE}', "utf-8-sig")
    (tmp_path / "s.yaml").write_text(
        "version: 1\nregistries: {gtld: {messages: {xml: notice.xml}}}\n"
        "timeline: [{after: 1d, do: queue_message, xml: notice.xml}]\n"
    )
    rig = Rig(parse(read_scenario(tmp_path / "s.yaml")))
    (tmp_path / "notice.xml").unlink()
    rig.do("restore", snapshot=json.loads(snapshot(rig.simulation)))
    rig.advance("2d")
    assert [NOTICE in rig.show("messages", key)["xml"] for key in "12"] == [True, True]


@pytest.mark.parametrize(
    ("xml", "complaint"),
    [
        ("hello", "must be XML"),
        ("<a:b/>", "is not XML, in its line 1"),
        ("<notice/>", "needs a namespace"),
        (f"<resData/>{NOTICE}", "put it into <resData>"),
        ('<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>', "DTD"),
        (frames.command("<logout/>"), "is not a reply"),
    ],
)
def test_bad_xml_is_refused(xml, complaint):
    with pytest.raises(InputError, match=f"xml: .*{complaint}"):
        Rig().do("queue_message", xml=xml)
