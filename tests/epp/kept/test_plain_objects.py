"""Named things with a sponsor: groups that an update replaces, and sets that it edits."""

import pytest

from tests.epp.kept.speaking import EXT, Speaker, frame_of, rig_with, schemas_of
from tests.scenario.saved_state import restored, saved

GROUP, SET = "urn:example:nsgroup-1.1", "urn:example:nsset-1.2"
MAIN = {"kind": "nsgroup", "id": "main", "data": {"ns": ["a.invalid", "b.invalid"]}}
NAME = "<name>main</name>"


def with_groups(**keys):
    return rig_with(plain_objects=[{"namespace": GROUP}, SET], objects=[MAIN], **keys)


def test_a_group_is_replaced_by_an_update():
    rig = with_groups()
    client = Speaker(rig, namespace=GROUP)
    assert client.plain("create", "<name>new</name><ns>c.invalid</ns>") == ""
    client.plain("update", NAME + "<ns>d.invalid</ns>")
    assert client.plain("info", NAME) == f"<infData>{NAME}<ns>d.invalid</ns></infData>"
    client.plain("update", NAME)
    assert client.plain("info", NAME) == f"<infData>{NAME}</infData>"
    client.plain("delete", NAME)
    client.plain("check", NAME + "<name>new</name>")
    assert client.reply.xpath("//@avail") == ["1", "0"]
    assert restored(saved(rig)).show("nsgroups", "new")["data"] == {"ns": "c.invalid"}
    rig.do("reset")
    assert rig.show("nsgroups", "main")["data"] == MAIN["data"]


@pytest.mark.parametrize(
    ("client", "verb", "content", "code"),
    [
        ("ClientX", "create", NAME, 2302),
        ("ClientX", "create", "", 2005),
        ("ClientX", "create", "<name/>", 2005),
        ("ClientX", "create", f"<name>{'x' * 256}</name>", 2005),
        ("ClientX", "info", "<name>other</name>", 2303),
        ("ClientX", "renew", NAME, 2101),
        ("ClientY", "info", NAME, 2201),
        ("ClientY", "info", NAME + "<authInfo><pw>guess</pw></authInfo>", 2202),
        ("ClientY", "update", NAME, 2201),
        ("ClientY", "delete", NAME, 2201),
    ],
    ids=range(10),
)
def test_the_usual_refusals(client, verb, content, code):
    rig = with_groups()
    speaker, before = Speaker(rig, client, GROUP), rig.state()
    speaker.plain(verb, content, code)
    assert rig.state() == before


def test_a_set_is_edited_and_has_a_history():
    rig = with_groups()
    client, key = Speaker(rig, namespace=SET), "<id>one</id>"
    first, second = "<ns><name>a.invalid</name><addr>192.0.2.1</addr></ns>", "<ns><name>b.invalid</name></ns>"
    assert client.plain("create", f"{key}{first}<authInfo>old</authInfo>").startswith(f"<creData>{key}<crDate>2026")
    edits = f"<add>{second}</add><rem><name>a.invalid</name></rem><chg><authInfo>new</authInfo></chg>"
    client.plain("update", key + edits)
    client.plain("update", key, 2003)
    assert client.plain("info", key).endswith(f"</upDate><authInfo>new</authInfo>{second}</infData>")
    shown = Speaker(rig, "ClientY", SET).plain("info", key + "<authInfo>new</authInfo>")
    assert '<status s="ok"/><clID>ClientX</clID>' in shown
    assert "authInfo" not in shown
    rig.do("set_status", kind="nsset", id="one", add="serverDeleteProhibited")
    client.plain("delete", key, 2304)
    poll = '<epp xmlns="urn:ietf:params:xml:ns:epp-1.0"><command><poll op="req"/></command></epp>'
    assert "serverDeleteProhibited" in client.send(poll, 1301)


def test_a_kept_field_with_the_kinds_name_refers_to_one():
    rig = with_groups(keeps=[{"namespace": EXT, "kind": "domain"}])
    client, groups = Speaker(rig), Speaker(rig, namespace=GROUP)
    client.on("domain:create", "<create><nsgroup>other</nsgroup></create>", 2303)
    client.on("domain:create", "<create><nsgroup>main</nsgroup></create>")
    groups.plain("delete", NAME, 2305)
    client.on("domain:update", "<update><rem><nsgroup>main</nsgroup></rem></update>")
    groups.plain("delete", NAME)


def test_faults_and_expectations_know_them():
    rig = with_groups()
    rig.do("add_fault", when={"command": "nsgroup:delete", "name": "main"}, effect="result", code=2400)
    Speaker(rig, namespace=GROUP).plain("delete", NAME, 2400)
    scenario = saved(rig)["scenario"] | {"expect": [{"kind": "nsgroup", "id": "main", "state": {"data": {"ns": "c"}}}]}
    rig = type(rig)(scenario)
    play = rig.simulation.play
    assert not play.checks[0].verdict(play.journal).passed
    rig.do("set_kept", kind="nsgroup", id="main", set={"ns": "c"})
    assert play.checks[0].verdict(play.journal).passed


@pytest.mark.parametrize("has_schemas", [True, False])
@pytest.mark.parametrize("create", ["nsgroup-create01-cmd", "keygroup-create02-cmd"])
def test_eurids_groups(create, has_schemas):
    kind = create.partition("-")[0]
    uri, schemas = f"http://www.eurid.eu/xml/epp/{kind}-1.1", schemas_of("eurid")
    rig = rig_with(plain_objects=[{"namespace": uri}], schemas=schemas if has_schemas else [])
    client = Speaker(rig, namespace=uri)
    assert client.send(frame_of("eurid", create)) == ""
    (name,) = rig.simulation.world.registries["gtld"].stores[kind].objects
    assert client.plain("info", f"<name>{name}</name>").startswith(
        f"<infData><name>{name}</name><{'ns' if kind == 'nsgroup' else 'keyData'}>"
    )
    client.require_valid(schemas)
    assert "avail" in client.send(frame_of("eurid", f"{kind}-check01-cmd"))
    client.require_valid(schemas)
