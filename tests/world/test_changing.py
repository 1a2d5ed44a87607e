"""The actions `change_object` and `delete_object`."""

import pytest

from simulator.documents.problems import InputError
from simulator.scenario.actions.base import undoable_actions
from simulator.world.seeding.change_keys import SEED_OF, Changes
from tests.machine.test_batches import undone
from tests.support.br import GOOD, Provider, br_rig
from tests.support.domains import Registrar
from tests.support.launch import LANDRUSH, apply, launching
from tests.support.rig import Rig

SHOP = "shop.example"
DS = {"key_tag": 1, "algorithm": 13, "digest_type": 2, "digest": "AB" * 32}


@pytest.fixture
def rig():
    registry = {
        "registrars": [{"id": "ClientX", "balance": 100}, {"id": "ClientY", "balance": 100}],
        "contacts": ["owner1", "owner2"],
        "domains": [{"name": SHOP, "registrant": "owner1"}, {"name": "user.example", "nameservers": f"ns.{SHOP}"}],
        "hosts": [f"ns.{SHOP}", "ns.other.invalid"],
    }
    return Rig({"version": 1, "registries": {"gtld": registry}})


def info(rig, client="ClientX"):
    return rig.client(client).run("domain:info", f"<domain:name>{SHOP}</domain:name>")


def balance(rig, client):
    return rig.show("registrars", client)["balance"]


def test_every_key_of_a_seed_can_be_changed():
    keys = {key for seed in SEED_OF.values() for key in seed.__struct_fields__} - {"id", "number"}
    assert keys == {*Changes.__struct_fields__, "quiet"}  # The action has that one itself.
    assert {"change_object", "delete_object"} <= set(undoable_actions())


def test_a_domain_gets_new_content_and_its_sponsor_is_told(rig):
    keys = {"registrant": "owner2", "contacts": {"tech": "owner2"}, "nameservers": "ns.other.invalid", "ds": DS}
    rig.do(
        "change_object", id=SHOP, expires="now+3d", auth_info="new-Secret1", statuses="clientHold", roid="A1-X", **keys
    )
    reply = info(rig)
    paths = ("registrant", "contact", "hostObj", "pw", "status/@s", "roid", "exDate")
    expected = ["owner2", "owner2", "ns.other.invalid", "new-Secret1", "clientHold", "A1-X", "2026-01-08T12:00:00.0Z"]
    assert [reply.one(f"domain:{path}") for path in paths] == expected
    assert reply.one("secDNS:keyTag") == "1"
    assert "linked" not in rig.show("contacts", "owner1")["statuses"]
    assert [each.one("changePoll:operation") for each in rig.client().messages()] == ["update"]
    rig.advance("4d")
    assert rig.show("domains", SHOP)["grace_statuses"] == ["autoRenewPeriod"]


def test_quiet_leaves_no_message_and_no_mark(rig):
    rig.do("change_object", id=SHOP, transfer_to="ClientY", quiet=True)
    assert (info(rig).all("domain:status/@s"), info(rig).one("domain:upID")) == (["pendingTransfer", "inactive"], None)
    rig.do("delete_object", id=SHOP, purge=True, quiet=True)
    assert list(rig.simulation.world.registry(None).mailbox) == []


def test_a_new_sponsor_takes_the_hosts_and_ends_the_transfer_with_a_refund(rig):
    rig.do("request_transfer", id=SHOP, client="ClientY")
    assert balance(rig, "ClientY") == "90.00"
    shown = rig.do("change_object", id=SHOP, sponsor="ClientY")
    assert (shown["transfer"]["status"], balance(rig, "ClientY")) == ("serverCancelled", "100.00")
    assert rig.show("hosts", f"ns.{SHOP}")["sponsor"] == "ClientY"


def test_a_deletion_begins_moves_on_and_ends(rig):
    rig.do("change_object", id=SHOP, statuses="redemptionPeriod", since="-29d")
    rig.advance("2d")
    assert info(rig).one("rgp:rgpStatus/@s") == "pendingDelete"
    rig.do("change_object", id=SHOP, statuses=["ok"])
    rig.advance("30d")
    assert info(rig).all("domain:status/@s") == ["inactive"]


def test_contacts_and_hosts_change(rig):
    rig.do("change_object", kind="contact", id="owner1", city="Tromsø", voice="", country="no")
    reply = rig.client().run("contact:info", "<contact:id>owner1</contact:id>")
    assert [reply.one(f"contact:{path}") for path in ("postalInfo/@type", "city", "cc", "voice")] == [
        "loc",
        "Tromsø",
        "NO",
        None,
    ]
    assert rig.do("change_object", kind="host", id=f"ns.{SHOP}", addresses="192.0.2.9")["addresses"] == ["192.0.2.9"]


def test_a_registrar_changes_and_its_statement_adds_up(rig):
    rig.do("change_object", kind="registrar", id="ClientX", password="new-PASS3", balance=20, low_balance=50)
    rig.connect().login("ClientX").expect(2200)
    (message,) = rig.client(password="new-PASS3").messages()
    assert "balance is low" in message.one("epp:msgQ/epp:msg")
    assert (rig.show("transactions", "1")["amount"], balance(rig, "ClientX")) == ("-80.00", "20.00")


@pytest.mark.parametrize(
    ("action", "fields", "complaint"),
    [
        ("change_object", {"sponsor": "ClientY", "nameservers": "ns.none.invalid"}, "nameservers: "),
        ("change_object", {"expires": "now+1d", "statuses": ["serverDeleteProhibited", "pendingDelete"]}, "statuses: "),
        ("change_object", {"city": "Oslo"}, "city: is not a key of this domain"),
        ("change_object", {"holds": "courtOrder"}, "holds: is not a key"),
        ("change_object", {}, "give something to change"),
        ("change_object", {"kind": "host", "id": f"ns.{SHOP}", "sponsor": "ClientY"}, "sponsor of its domain"),
        ("delete_object", {"kind": "contact", "id": "owner1"}, "id: "),
    ],
)
def test_a_refusal_changes_nothing(rig, action, fields, complaint):
    before = rig.state()
    with pytest.raises(InputError, match=complaint):
        rig.do(action, **{"id": SHOP} | fields)
    assert rig.state() == before


def test_a_delete_passes_locks_and_a_purge_frees_the_name_and_its_hosts(rig):
    rig.do("change_object", id=SHOP, statuses="serverDeleteProhibited", quiet=True)
    assert rig.do("delete_object", id=SHOP, reason="Phishing") == {"id": SHOP, "purged": False}
    (message,) = rig.client().messages()
    assert [message.one(path) for path in ("changePoll:operation", "changePoll:reason", "rgp:rgpStatus/@s")] == [
        "delete",
        "Phishing",
        "redemptionPeriod",
    ]
    assert rig.do("delete_object", id=SHOP, purge=True)["purged"]
    assert rig.show("domains", "user.example")["nameservers"] == []
    info(rig).expect(2303)


def test_a_delete_refunds_an_open_grace_period(rig):
    Registrar(rig, name="new.example").create().expect(1000)
    assert rig.do("delete_object", id="new.example")["purged"]
    assert balance(rig, "ClientX") == "100.00"


@pytest.mark.parametrize(
    ("action", "fields"),
    [
        ("add_objects", {"registrars": "ClientN", "reserved": "x", "generate": {"domains": 30}}),
        ("change_object", {"id": SHOP, "sponsor": "ClientY", "roid": "B2-X"}),
        ("change_object", {"kind": "registrar", "id": "ClientY", "balance": 5, "password": "new-PASS3"}),
        ("delete_object", {"id": SHOP, "purge": True}),
        ("queue_message", {"text": "Hello"}),
        ("request_transfer", {"id": SHOP, "client": "ClientY"}),
        ("set_prices", {"create": 1, "currency": "EUR"}),
    ],
)
def test_a_failed_batch_undoes_it(rig, action, fields):
    assert undone(rig, lambda: rig.do(action, **fields))


def test_kept_data_is_replaced_and_a_plain_object_can_be_changed_and_deleted():
    registry = {
        "keeps": {"namespace": "urn:example:tax-1.0", "kind": "contact"},
        "plain_objects": {"namespace": "urn:example:group-1.0"},
        "contacts": {"id": "owner1", "kept": {"tax": {"vat": "1", "office": "North"}}},
        "objects": {"kind": "group", "id": "g1"},
    }
    rig = Rig({"version": 1, "registries": {"gtld": registry}})
    assert rig.do("change_object", kind="contact", id="owner1", kept={"tax": {"vat": "2"}})["kept"] == {
        "tax": {"vat": "2"}
    }
    rig.do("set_kept", kind="contact", id="owner1", set={"vat": "4"})  # This fills what the dialect caches.
    assert undone(rig, lambda: rig.do("set_kept", kind="contact", id="owner1", set={"vat": "3"}))
    assert rig.do("change_object", kind="group", id="g1", sponsor="ClientY")["sponsor"] == "ClientY"
    assert rig.do("delete_object", kind="group", id="g1")["purged"]
    assert rig.show("registrars", "ClientY")["messages"] == 2


def test_the_keys_of_the_other_profiles():
    rig = Rig()
    rig.do("add_objects", registry="br", domains="loja.com.br")
    shown = rig.do("change_object", id="loja.com.br", holds="courtOrder", auto_renew=True)
    assert (shown["holds"], shown["auto_renew"]) == (["courtOrder"], True)
    rig.do("add_objects", registry="enum", numbers={"number": "+15551234567"})
    regex = "!^.*$!sip:new@example.com!"
    shown = rig.do("change_object", id="+15551234567", naptrs={"regex": regex})
    assert [each["regex"] for each in shown["naptrs"]] == [regex]


def test_a_registrars_limits_can_be_unset(rig):
    def change(**keys):
        shown = rig.do("change_object", kind="registrar", id="ClientX", **keys)
        return shown["balance"], shown["low_balance"]

    assert change(balance=1, low_balance=0) == ("1.00", "0.00")
    assert change(unset="low_balance") == ("1.00", None)
    Registrar(rig, name="new.example").create().expect(2104)
    assert change(unset="balance") == (None, None)
    Registrar(rig, name="new.example").create().expect(1000)
    with pytest.raises(InputError, match="both set and unset"):
        change(balance=1, unset="balance")


def test_an_application_is_changed_and_deleted():
    rig, x, _ = launching(LANDRUSH, contacts=["owner1"])
    named = {"kind": "application", "id": apply(x)}
    assert rig.do("change_object", **named, registrant="owner1")["registrant"] == "owner1"
    with pytest.raises(InputError, match="expires: is not a key of this application"):
        rig.do("change_object", **named, expires="+2y")
    rig.do("delete_object", **named, reason="Fraud")
    assert (balance(rig, "ClientX"), rig.show("contacts", "owner1")["statuses"]) == ("100.00", ["ok"])
    changed, rejected = x.messages()
    assert (changed.one("domain:registrant"), rejected.one("domain:name/@paResult")) == ("owner1", "0")
    with pytest.raises(InputError, match="rejected"):
        rig.do("change_object", **named, registrant="owner1")


def test_a_ticket_is_changed_and_deleted():
    rig = br_rig(tickets=[{"name": "a1.com.br", "number": 7}, {"name": "b1.com.br", "number": 8}])
    rig.do("change_object", kind="ticket", id="7", nameservers=list(GOOD))
    assert rig.do("delete_object", kind="ticket", id="8")["purged"]
    assert len(Provider(rig).session.messages()) == 2
    rig.advance("1d")
    assert rig.show("domains", "a1.com.br")["nameservers"] == list(GOOD)


def test_through_the_socket(server):
    server.do("add_objects", domains=[SHOP])
    x = Registrar(server)
    server.do("change_object", id=SHOP, statuses="serverHold")
    assert "serverHold" in x.statuses()
    server.do("delete_object", id=SHOP, purge=True, reason="Abuse")
    assert x.available()
    assert [each.one("changePoll:operation") for each in x.messages()] == ["update", "delete"]
