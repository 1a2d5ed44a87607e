"""RFC 4114, and the one stored number behind both mappings."""

import msgspec
import pytest

from simulator.registry.numbers import Number
from tests.support.domains import host_objects
from tests.support.frames import NAMESPACES
from tests.support.numbers import DN, MAIL, NUMBER, SIP, Holder, enum_registry, naptrs, records, without

POINTER = {"order": "20", "pref": "1", "flags": "s", "svc": "SIP+D2U", "repl": "_sip._udp.example.com"}


def test_a_domain_is_seen_and_changed_as_a_number():
    _, x, _ = enum_registry()
    x.create_as_domain(SIP, content=host_objects("ns1.example.com", "ns2.example.com")).expect(1000)
    assert records(x.info()) == [SIP]
    x.update(add=naptrs(MAIL), rem=naptrs(SIP)).expect(1000)
    assert x.records_as_domain() == [MAIL]
    assert x.domain.info().all("domain:hostObj") == ["ns1.example.com", "ns2.example.com"]


def test_a_number_is_seen_and_changed_as_a_domain():
    _, x, _ = enum_registry()
    x.create().expect(1000)
    assert (x.domain.available(), x.domain.statuses(), x.records_as_domain()) == (False, {"ok"}, [SIP])
    x.update_as_domain(rem=[SIP]).expect(2306)
    x.update_as_domain().expect(2003)
    x.update_as_domain(add=[MAIL], rem=[SIP]).expect(1000)
    assert records(x.info()) == [MAIL]
    x.domain.delete().expect(1000)
    assert not x.known()


def test_a_create_needs_the_extension():
    _, x, _ = enum_registry()
    assert "e164epp" in x.domain.create().expect(2003).reason


def test_records_go_only_to_a_session_that_selected_the_extension():
    rig, x, _ = enum_registry()
    x.create().expect(1000)
    plain = Holder(rig, extensions=[])
    assert not plain.domain.info().expect(1000).find("epp:extension")
    plain.update_as_domain(add=[MAIL]).expect(2103)


def test_quotes_around_a_regular_expression_are_kept():
    _, x, _ = enum_registry()
    quoted = SIP | {"regex": '"!^.*$!sip:ana@example.com!"'}  # as clients copy them from the RFC
    x.create_as_domain(quoted).expect(1000)
    assert x.records_as_domain() == [quoted]


@pytest.mark.parametrize(
    ("name", "code"),
    [
        (".", 1000),
        ("_sip._udp.example.com.", 1000),
        ("a b", 2005),
        ("a..b", 2005),
        ("é.example", 2005),
        ("x" * 64, 2005),
    ],
)
def test_a_replacement_is_a_domain_name(name, code):
    _, x, _ = enum_registry()
    x.create_as_domain(POINTER | {"repl": name}).expect(code)


@pytest.mark.parametrize("record", [POINTER, without(SIP, "flags"), SIP | {"svc": "x" * 66}])
def test_what_the_draft_cannot_express_is_left_out(record):
    _, x, _ = enum_registry()
    x.create_as_domain(record, MAIL).expect(1000)
    assert (records(x.info()), x.records_as_domain()) == ([MAIL], [record, MAIL])
    x.update(rem=naptrs(MAIL)).expect(1000)
    assert "domain:info" in x.run("info").expect(2102).reason


def test_what_rfc_4114_cannot_express_is_left_out():
    _, x, _ = enum_registry()
    x.create(without(SIP, "svc")).expect(1000)
    assert (records(x.info()), x.records_as_domain()) == ([without(SIP, "svc")], [])


def test_the_draft_removes_records_as_it_shows_them():
    _, x, _ = enum_registry()
    x.create_as_domain(SIP | {"repl": "a.example"}, SIP | {"repl": "b.example"}, MAIL).expect(1000)
    assert records(x.info()) == [SIP, SIP, MAIL]
    x.update(rem=naptrs(SIP, SIP, SIP)).expect(2306)
    x.update(rem=naptrs(SIP, SIP)).expect(1000)
    assert x.records_as_domain() == [MAIL]


def test_news_comes_in_the_mapping_of_the_command():
    rig, x, y = enum_registry({"review": ["e164:create"]})
    x.create_as_domain().expect(1001)
    rig.do("review", registry="enum", id=NUMBER, approve=True)
    y.domain.request_transfer().expect(1001)
    outcome, transfer = x.session.messages()
    assert outcome.one("domain:panData/domain:name") == transfer.one("domain:trnData/domain:name") == DN


def test_news_comes_in_a_mapping_that_the_session_selected():
    rig, x, y = enum_registry()
    x.create().expect(1000)
    y.request_transfer().expect(1000)
    (message,) = rig.client(objects=[NAMESPACES["domain"]]).messages()
    assert message.one("epp:resData/domain:trnData/domain:name") == DN


def test_a_host_under_a_number_needs_that_number_and_holds_it():
    _, x, _ = enum_registry()
    host = f"<host:name>ns1.{DN}</host:name><host:addr>192.0.2.1</host:addr>"
    x.session.run("host:create", host).expect(2303)
    x.create().expect(1000)
    x.session.run("host:create", host).expect(1000)
    x.run("delete").expect(2305)


def test_the_stored_object_holds_everything():
    rig, x, _ = enum_registry({"review": ["e164:create"]})
    x.create_as_domain(POINTER, SIP).expect(1001)
    number = rig.simulation.world.registries["enum"].domains.get(DN)
    assert msgspec.json.decode(msgspec.json.encode(number), type=Number) == number


def test_a_replacement_is_the_same_with_its_trailing_dot():
    _, x, _ = enum_registry()
    x.create_as_domain(SIP, POINTER | {"repl": "_sip._udp.example.com."}).expect(1000)
    x.update_as_domain(add=[POINTER]).expect(2306)
    x.update_as_domain(rem=[POINTER]).expect(1000)


def test_a_telephone_number_is_refused_with_the_name_to_send():
    rig, _, _ = enum_registry()
    assert DN in Holder(rig, name="+442079460000").create().expect(2005).reason


@pytest.mark.parametrize("policy", [None, {"info_for_others": "public"}])
def test_another_registrar_gets_the_records(policy):
    """RFC 4114 §3.1.2: every successful info has them."""
    _, owner, other = enum_registry(policy)
    owner.create_as_domain(SIP).expect(1000)
    assert other.records_as_domain() == [SIP]
