"""Commands and extensions in namespaces that only the operator's file gives a meaning."""

from tests.epp.own.wire import AUTH, DOMAIN, EPP, Wire, loaded, xsd
from tests.support.frames import command

GROUP, EXT = "http://nic.example/group-1.0", "http://nic.example/ext-1.0"
KEYS = {"plain_objects": [{"namespace": GROUP}], "keeps": [{"namespace": EXT, "kind": "domain"}]}
CREATE = f"<name>a.com</name>{AUTH}"


def test_they_are_offered_and_named_by_the_users_prefix(tmp_path):
    wire = Wire(loaded(tmp_path, **KEYS, prefixes={"g": GROUP}, policy={"ignored_services": [GROUP]}))
    assert GROUP in wire.objects
    assert wire.greeting.findall(".//{*}extURI")[-1].text == EXT
    assert wire.send(command(f'<renew><release xmlns="{GROUP}"><name>a</name></release></renew>')) == 2101
    assert (wire.entry.command, wire.entry.refusal) == ("g:renew", "command_not_offered")


def test_without_their_schema_our_own_parts_are_still_validated(tmp_path):
    wire, extension = Wire(rig := loaded(tmp_path, **KEYS)), f'<create xmlns="{EXT}"><any>thing</any></create>'
    assert wire.run(DOMAIN, "create", CREATE + "<more/>", extension) == 2001
    assert wire.run(DOMAIN, "create", CREATE, extension) == 1000
    assert sum(f"not validated: {GROUP}, {EXT}" in each for each in rig.simulation.world.notices) == 1


def test_with_their_schema_they_are_validated(tmp_path):
    fields = '<complexType><sequence><element name="size" type="int"/></sequence></complexType>'
    schema = xsd(EXT, f'<element name="create">{fields}</element><element name="infData">{fields}</element>')
    wire = Wire(loaded(tmp_path, {"a.xsd": schema}, schemas="a.xsd", **KEYS))
    extensions = (f'<create xmlns="{EXT}"><size>{size}</size></create>' for size in ("large", 3))
    assert [wire.run(DOMAIN, "create", CREATE, each) for each in extensions] == [2001, 1000]


def test_a_rule_answers_a_protocol_extension(tmp_path):
    fields = '<element name="size" type="int"/><element name="clTRID" type="token"/>'
    schema = xsd(EXT, f'<element name="order"><complexType><sequence>{fields}</sequence></complexType></element>')
    rule = {"when": {"command": "x:extension", "if": "//x:size > 2"}, "reply": "<x:got>{//x:size}</x:got>"}
    wire = Wire(loaded(tmp_path, {"a.xsd": schema}, schemas="a.xsd", prefixes={"x": EXT}, rules=[rule]))

    def order(size, namespace=EXT):
        content = f'<order xmlns="{namespace}"><size>{size}</size><clTRID>T-17</clTRID></order>'
        return wire.send(f'<epp xmlns="{EPP}"><extension>{content}</extension></epp>')

    assert order(3) == 1000
    assert (wire.text("got"), wire.text("clTRID"), wire.entry.command) == ("3", "T-17", "x:extension")
    assert [order(1), order("large"), order(3, GROUP)] == [2101, 2001, 2103]


def test_a_prefix_that_hides_one_of_ours_gets_a_note_unless_it_means_the_same(tmp_path):
    def notes(uri, **keys):
        notices = loaded(tmp_path, prefixes={"domain": uri}, **keys).simulation.world.notices
        return [each for each in notices if "prefixes.domain" in each]

    (note,) = notes(GROUP)
    assert f"domain now means {GROUP}" in note
    assert notes(DOMAIN) == notes(GROUP, namespaces={GROUP: "domain-1.0"}) == []


def test_a_refusals_case_can_name_a_protocol_extension(tmp_path):
    cases = [{"command": "x:extension", "code": 2306}]
    keys = {"prefixes": {"x": EXT}, "rules": [{"when": {"if": "//x:order"}, "code": 1000}]}
    wire = Wire(loaded(tmp_path, **keys, policy={"refusals": {"*": {"cases": cases}}}))
    assert wire.send(f'<epp xmlns="{EPP}"><extension><other xmlns="{EXT}"/></extension></epp>') == 2306
    assert wire.run(DOMAIN, "info", "<name>absent.com</name>") == 2303
