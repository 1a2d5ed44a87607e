"""Contact ids, roids, login names, and other spellings of a domain's name."""

import json
import re

import pytest

from simulator.documents.problems import InputError
from simulator.scenario.snapshots import snapshot
from tests.support import frames
from tests.support.domains import Registrar, auth, element, host_objects
from tests.support.rig import Rig

DETAILS = (
    '<contact:postalInfo type="int"><contact:name>Anna</contact:name><contact:addr><contact:city>Tartu</contact:city>'
    "<contact:cc>EE</contact:cc></contact:addr></contact:postalInfo><contact:email>{}</contact:email>"
    "<contact:authInfo><contact:pw>2fooBAR</contact:pw></contact:authInfo>"
)
LOGINS = {"version": 1, "registries": {"gtld": {"registrars": [{"id": "ACME", "login": "acme_epp"}]}}}


def on_contact(session, verb, key, more="", **options):
    return session.run(f"contact:{verb}", f"<contact:id>{key}</contact:id>{more}", **options)


def create(session, key, email="anna@example.org"):
    return on_contact(session, "create", key, DETAILS.format(email))


def test_the_server_counts_ids_and_gives_none_out_twice():
    rig = Rig(policy={"contact_ids": {"chosen_by": "server", "prefix": "c"}})
    rig.add(contacts=["c102"])
    x = rig.client()
    create(x, "anna", email="no-address").expect(2005)
    assert [create(x, "anna").one("contact:id") for _ in range(2)] == ["c101", "c103"]
    on_contact(x, "info", "anna").expect(2303)
    on_contact(x, "delete", "c103").expect(1000)
    rig.do("restore", snapshot=json.loads(snapshot(rig.simulation)))
    assert create(rig.client(), "anna").one("contact:id") == "c104"


def test_made_up_ids_follow_from_the_seed():
    style = {"chosen_by": "server", "prefix": "{client}:", "upper_case": True, "alphabet": "hex"}
    rigs = [Rig({"version": 1, "seed": seed}, policy={"contact_ids": style}) for seed in (1, 1, 2)]
    first, again, other = (create(rig.client(), "anna").one("contact:id") for rig in rigs)
    assert re.fullmatch("CLIENTX:[0-9A-F]{8}", first)
    assert first == again != other


def test_each_registrar_has_its_own_prefix():
    rig = Rig(policy={"contact_ids": {"prefix": "{client}:", "upper_case": True}})
    x, y = rig.client(), rig.client("ClientY")
    assert [create(each, "anna").one("contact:id") for each in (x, y)] == ["CLIENTX:ANNA", "CLIENTY:ANNA"]
    create(x, "clientx:anna").expect(2302)
    assert on_contact(x, "info", "anna").one("contact:id") == "CLIENTX:ANNA"
    checks = [on_contact(x, "check", key) for key in ("anna", "bert", "ClientY:bert")]
    assert [(each.one("contact:id"), each.one("contact:id/@avail")) for each in checks] == [
        *(("CLIENTX:ANNA", "0"), ("CLIENTX:BERT", "1"), ("CLIENTY:BERT", "1"))
    ]
    Registrar(rig).create(element("registrant", "anna")).expect(2303)
    Registrar(rig).create(element("registrant", "CLIENTX:ANNA")).expect(1000)


def test_some_replies_spell_a_contact_in_capitals():
    rig = Rig(policy={"reply_style": {"upper_case_contacts": ["transfer", "poll"]}})
    x, y = rig.client(), rig.client("ClientY")
    assert create(x, "anna").one("contact:id") == on_contact(x, "info", "anna").one("contact:id") == "anna"
    proof = "<contact:authInfo><contact:pw>2fooBAR</contact:pw></contact:authInfo>"
    assert on_contact(y, "transfer", "anna", proof, op="request").one("contact:id") == "ANNA"
    assert x.poll().one("contact:id") == "ANNA"


@pytest.mark.parametrize(
    ("policy", "roids"),
    [
        ({"roid_counter": "per_kind"}, ["C1-REP", "D1-REP"]),
        ({"roid_form": "EIS-{number}"}, ["EIS-1", "EIS-2"]),
        ({"roid_form": "{name}", "roid_suffix": "EURID"}, ["anna-EURID", "my_shop_example-EURID"]),
    ],
)
def test_forms_of_roids(policy, roids):
    x = Registrar(Rig({"version": 1, "registries": {"gtld": {"policy": policy}}}), name="my-shop.example")
    create(x.session, "anna")
    x.create()
    assert [on_contact(x.session, "info", "anna").one("contact:roid"), x.info().one("domain:roid")] == roids


def test_a_registrar_logs_in_with_its_login_alone_and_objects_show_its_id():
    rig = Rig(LOGINS)
    rig.connect().login("ACME", "foo-BAR2").expect(2200)
    rig.connect().login("acme_epp", "foo-BAR2", new_password="new-BAR2").expect(1000)
    rig.do("restore", snapshot=json.loads(snapshot(rig.simulation)))
    x = Registrar(rig, "acme_epp", password="new-BAR2")
    x.create()
    assert x.info().one("domain:clID") == "ACME"
    assert rig.show("registrars", "ACME")["sessions"] == 1


def test_send_command_logs_in_with_the_login():
    assert Rig(LOGINS).do("send_command", client="ACME", frame=frames.command('<poll op="req"/>'))["result"] == 1300


@pytest.mark.parametrize("other", [{"id": "acme_epp"}, {"id": "OTHER", "login": "acme_epp"}])
def test_two_registrars_cannot_share_a_login(other):
    with pytest.raises(InputError, match="ACME logs in as acme_epp already"):
        Rig(LOGINS).add(registrars=[other])


def test_a_bare_label_is_in_the_first_zone():
    x = Registrar(Rig(policy={"names": {"bare_labels": True}}), name="shop")
    assert x.create().expect(1000).one("domain:name") == "shop.com"
    assert (x.run("check").one("domain:name"), x.available()) == ("shop.com", False)


@pytest.mark.parametrize(
    ("style", "shown"),
    [
        ("never", ["xn--caf-dma.example", "xn--caf-dma.example"]),
        ("as_sent", ["café.example", "xn--caf-dma.example"]),
        ("always", ["café.example", "café.example"]),
    ],
)
def test_a_name_may_come_in_unicode(style, shown):
    rig = Rig(policy={"names": {"unicode": True, "idn_table": "inferred"}, "reply_style": {"unicode_names": style}})
    rig.add(hosts=["ns.xn--caf-dma.invalid"])
    x = Registrar(rig, name="café.example")
    assert x.available()
    x.run("create", host_objects("ns.café.invalid") + auth()).expect(1000)
    names = ("café.example", "xn--caf-dma.example")
    assert [x.session.run("domain:info", element("name", each)).one("domain:name") for each in names] == shown
    assert Registrar(rig, name="xn--9.example").run("check").one("domain:name/@avail") == "0"
