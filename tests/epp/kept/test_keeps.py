"""Kept data without a schema: the forms that real extensions have, and its way through an object's life."""

import pytest

from simulator.documents.problems import InputError
from simulator.scenario.format import find
from tests.epp.kept.speaking import EXT, PROOF, Speaker, qualified, rig_with
from tests.scenario.saved_state import restored, saved
from tests.support.frames import object_command
from tests.support.rig import Rig

KEEPS = [{"namespace": EXT, "kind": ["domain", "contact", "host"]}]
SEEDED = {"name": "a.example", "auth_info": "s3cret-PW", "kept": {"extra": {"ref": "one"}}}


def info(fields):
    return f"<infData>{fields}</infData>"


@pytest.mark.parametrize(
    ("create", "update", "shown"),
    [
        ("<create><a>1</a><b>2</b></create>", "<update><a>3</a></update>", info("<a>3</a><b>2</b>")),
        ("<create><a>1</a><b>2</b></create>", "<update><chg><a/></chg></update>", info("<b>2</b>")),
        ("<create><a>1</a></create>", "<update><a/></update>", ""),
        (
            '<create><c type="x">1</c><c type="y">1</c></create>',
            '<update><add><c type="x">2</c></add><rem><c type="x">1</c></rem></update>',
            info('<c type="y">1</c><c type="x">2</c>'),
        ),
        (
            '<create><c type="x">1</c><c type="y">1</c></create>',
            '<update><chg><c type="y">2</c></chg></update>',
            info('<c type="x">1</c><c type="y">2</c>'),
        ),
        (
            "<ext><create><contact><vat>1</vat><lang>nl</lang></contact></create></ext>",
            "<ext><update><contact><chg><lang>fr</lang></chg></contact></update></ext>",
            "<ext><infData><contact><vat>1</vat><lang>fr</lang></contact></infData></ext>",
        ),
        (
            "<extension><unspec>A=1</unspec></extension>",
            "<extension><unspec>A=2</unspec></extension>",
            "<extension><unspec>A=2</unspec></extension>",
        ),
        (
            '<extdata><ident type="org">1</ident><legalDocument>AAAA</legalDocument></extdata>',
            f'<extdata><ident type="priv">2</ident><scan>{"A" * 9999}</scan><reserved><pw>x</pw></reserved></extdata>',
            '<extdata><ident type="priv">2</ident></extdata>',
        ),
        ("<userType>firm</userType><vat>1</vat>", "<vat>2</vat>", "<userType>firm</userType><vat>2</vat>"),
        (
            "<create><a>1</a><mailing><city>A</city></mailing></create>",
            "<update><rem><mailing/></rem></update>",
            info("<a>1</a>"),
        ),
        (
            "<create><mailing><city>A</city><sp>B</sp></mailing></create>",
            "<update><set><mailing><city>&lt;C&amp;</city></mailing></set></update>",
            info("<mailing><city><C&</city></mailing>"),
        ),
    ],
    ids=range(11),
)
def test_what_a_create_and_an_update_leave(create, update, shown):
    client = Speaker(rig_with(keeps=KEEPS))
    client.on("contact:create", create)
    client.on("contact:update", update)
    assert client.on("contact:info") == shown


@pytest.mark.parametrize(
    ("extension", "refusal"),
    [
        ("<update><rem><ref>two</ref></rem></update>", "nothing_to_remove"),
        ("<update><add><ref>one</ref></add></update>", "already_present"),
        (f"<update>{'<n>1</n>' * 500}</update>", "too_much_kept_data"),
        (f"<update>{('<n>' + 'x' * 8000 + '</n>') * 9}</update>", "too_much_kept_data"),
        (f"<update>{'<n>' * 9}1{'</n>' * 9}</update>", "kept_data_too_deep"),
    ],
    ids=range(5),
)
def test_a_refused_update_changes_nothing(extension, refusal):
    rig = rig_with(keeps=KEEPS, domains=[SEEDED])
    client, before = Speaker(rig), rig.state()
    client.on("domain:update", extension, 2306)
    assert list(rig.simulation.play.journal)[-1].refusal == refusal
    assert rig.state() == before


def test_keys_state_the_element_the_order_and_the_defaults():
    keys = {"info": "ext/resData/infData/host", "shows": ["state", "b", "a"], "defaults": {"state": "ok", "a": "0"}}
    client = Speaker(rig_with(keeps=[{"namespace": EXT, "kind": "host", **keys}]))
    client.on("host:create", "<create><a>1</a><b>2</b><c>3</c></create>", key="ns.example.invalid")
    fields = "<host><state>ok</state><b>2</b><a>1</a></host>"
    assert client.on("host:info", key="ns.example.invalid") == f"<ext><resData>{info(fields)}</resData></ext>"


@pytest.mark.parametrize("policy", [{}, {"checks": {"extension_not_selected": False}}])
def test_versions_share_the_data_and_an_info_has_the_newest_selected(policy):
    old, new = "urn:example:extra-1.9", "urn:example:extra-1.10"
    rig = rig_with(keeps=[{"namespace": uri, "kind": "domain"} for uri in (new, old)], policy=policy)
    Speaker(rig, namespace=old).on("domain:create", "<create><a>1</a></create>")
    assert Speaker(rig, namespace=new).on("domain:info") == info("<a>1</a>")
    assert Speaker(rig, namespace=old).on("domain:info") == ""
    assert Speaker(rig, namespace=old, extensions=[old]).on("domain:info") == info("<a>1</a>")


@pytest.mark.parametrize("others", ["public", "summary"])
def test_a_stranger_sees_it_only_with_the_auth_info(others):
    stranger = Speaker(rig_with(keeps=KEEPS, domains=[SEEDED], policy={"info_for_others": others}), "ClientY")
    assert stranger.on("domain:info") == ""
    assert stranger.on("domain:info", more=PROOF) == info("<ref>one</ref>")
    stranger.on("domain:update", "<update><rem><ref>guess</ref></rem></update>", 2201)


@pytest.mark.parametrize(("approve", "ref"), [(True, "two"), (False, "one")])
@pytest.mark.parametrize("verb", ["transfer", "update"])
def test_what_is_pending_is_stored_at_its_approval_even_after_a_snapshot(verb, approve, ref):
    rig = rig_with(keeps=KEEPS, domains=[SEEDED], policy={"review": ["domain:update"]})
    if verb == "transfer":
        extension = "<transfer><request><ref>two</ref></request></transfer>"
        Speaker(rig, "ClientY").on("domain:transfer", extension, 1001, PROOF, "request")
    else:
        Speaker(rig).on("domain:update", "<update><ref>two</ref></update>", 1001)
    rig = restored(saved(rig))
    assert rig.show("domains", "a.example")["kept"] == {"extra": {"ref": "one"}}
    rig.do("review", id="a.example", approve=approve)
    assert Speaker(rig, "ClientZ").on("domain:info", more=PROOF) == info(f"<ref>{ref}</ref>")


def test_an_immediate_transfer_stores_it_and_a_copied_contact_has_the_originals():
    contact = {"id": "ana", "kept": {"extra": {"vat": "1"}}}
    policy = {"transfer_style": {"immediate": True, "contacts": "copy"}}
    rig = rig_with(keeps=KEEPS, contacts=[contact], domains=[SEEDED | {"registrant": "ana"}], policy=policy)
    gaining = Speaker(rig, "ClientY")
    gaining.on("domain:transfer", "<transfer><ref>two</ref></transfer>", 1000, PROOF, "request")
    assert gaining.on("domain:info") == info("<ref>two</ref>")
    copy = rig.show("domains", "a.example")["registrant"]
    assert copy != "ana"
    assert gaining.on("contact:info", key=copy) == info("<vat>1</vat>")


def test_an_application_hands_it_to_its_domain():
    rig = rig_with(
        keeps=KEEPS, phases=[{"phase": "landrush", "applications": True, "until": "+10d"}, {"phase": "open"}]
    )
    client, phase = Speaker(rig), "<launch:phase>landrush</launch:phase>"
    name, extension = "<domain:name>a.example</domain:name>", qualified("<create><a>1</a></create>")
    client.send(
        object_command("domain:create", name + PROOF, f"<launch:create>{phase}</launch:create>{extension}"), 1001
    )
    key = client.reply.findtext(".//{*}applicationID")
    about = f"<launch:update>{phase}<launch:applicationID>{key}</launch:applicationID></launch:update>"
    client.send(object_command("domain:update", name, about + qualified("<update><b>2</b></update>")))
    rig.do("review", id=key, approve=True)
    rig.advance("11d")
    assert client.on("domain:info") == info("<a>1</a><b>2</b>")


def test_entries_add_up_with_those_of_the_operator(tmp_path):
    (tmp_path / "theirs.yaml").write_text(
        f"keeps: [{{namespace: '{EXT}', kind: contact}}, {{namespace: '{EXT}', kind: domain}}]"
    )
    own = f"[{{namespace: '{EXT}', kind: domain, hides: b}}]"
    (tmp_path / "own.yaml").write_text(f"version: 1\nregistries: {{gtld: {{like: theirs.yaml, keeps: {own}}}}}")
    client = Speaker(Rig(find(str(tmp_path / "own.yaml"))))
    for kind, shown in (("contact", "<a>1</a><b>2</b>"), ("domain", "<a>1</a>")):
        client.on(f"{kind}:create", "<create><a>1</a><b>2</b></create>")
        assert client.on(f"{kind}:info") == info(shown)


def test_a_reset_brings_back_the_seed_and_a_deletion_takes_the_data():
    rig = rig_with(keeps=KEEPS, contacts=[{"id": "ana", "kept": {EXT: f'<extdata xmlns="{EXT}"><a>1</a></extdata>'}}])
    client = Speaker(rig)
    client.on("contact:delete", "<delete><why>gone</why></delete>")
    client.on("contact:create")
    assert client.on("contact:info") == ""
    rig.do("reset")
    assert Speaker(rig).on("contact:info") == "<extdata><a>1</a></extdata>"


def test_the_action_changes_it():
    rig = rig_with(keeps=KEEPS, domains=[SEEDED])
    role = {"@type": "onsite", "#text": "<c1>"}
    assert rig.do("set_kept", id="a.example", set={"ref": None, "held": True}, add={"c": [role, "x"]})["kept"] == {
        "extra": {"held": "true", "c": [role, "x"]}
    }
    rig.do("set_kept", id="a.example", remove={"c": "x"})
    assert Speaker(rig).on("domain:info") == info('<held>true</held><c type="onsite"><c1></c>')
    assert rig.do("set_kept", id="a.example", replace=True)["kept"] == {}


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("keeps: [{namespace: extra, kind: domain}]", "a whole URI"),
        ("keeps: [{namespace: 'urn:x:a-1', kind: zone}]", "zone"),
        ("keeps: [{namespace: 'urn:ietf:params:xml:ns:rgp-1.0', kind: domain}]", "serves .* itself"),
        ("keeps: [{namespace: 'urn:x:a-1', kind: [host, host]}]", "listed twice"),
        ("keeps: [{namespace: 'urn:x:a-1', kind: host, defaults: {'a:b': 1}}]", "without a prefix"),
        ("plain_objects: ['urn:x:host-2.0']", "has hosts already"),
        ("domains: [{name: a.example, kept: {extra: {a: 1}}}]", "domains keep nothing"),
        ("objects: [{kind: group, id: a}]", "has no objects"),
    ],
)
def test_errors_at_the_load_have_their_line(line, cause):
    with pytest.raises(Exception, match=rf"scenario\.yaml:4.*{cause}"):
        Rig(f"version: 1\nregistries:\n  gtld:\n    {line}\n")


def test_the_action_names_what_is_wrong():
    with pytest.raises(InputError, match="extar"):
        rig_with(keeps=KEEPS, domains=[SEEDED]).do("set_kept", id="a.example", name="extar", set={"a": "1"})
