"""Contacts whose ids the registry gives out."""

import re

import pytest

from tests.support.br_organizations import Asn, contact_body, roles, roles_in, tag
from tests.support.rig import Rig


@pytest.fixture
def rig():
    return Rig(registry="br")


def created(client, **details):
    return client.run("contact:create", contact_body(**details)).expect(1000).one("contact:creData/contact:id")


def about(client, verb, contact_id, more="", **options):
    return client.run(f"contact:{verb}", tag("contact:id", contact_id) + more, **options)


@pytest.mark.parametrize(
    ("name", "letters"), [("Ana Conceição", "ana"), ("Érico", "eri"), ("J. O", "jox"), ("王伟", "xxx"), ("1 2", "xxx")]
)
def test_the_id_is_three_letters_of_the_name_and_a_number(rig, name, letters):
    client = rig.client()
    assigned = created(client, name=name)
    assert re.fullmatch(f"{letters}[0-9]+", assigned)
    assert about(client, "info", assigned).expect(1000).one("contact:name") == name
    about(client, "info", "dummy").expect(2303)


def test_the_id_that_was_sent_never_clashes(rig):
    client = rig.client()
    assert len({created(client), created(client), created(client, contact_id="fan"), "fan"}) == 4
    assert about(client, "info", "fan").one("contact:name") == "Test Contact"


def test_an_id_is_not_given_out_twice(rig):
    client = rig.client()
    first = created(client)
    about(client, "delete", first).expect(1000)
    assert created(client) != first


def test_a_seeded_id_is_passed_over(rig):
    taken = [f"ana{number}" for number in range(20, 40)]
    rig.add(contacts=taken)
    assert created(rig.client()) not in taken


def test_letter_case_is_not_significant(rig):
    client = rig.client()
    assigned = created(client)
    assert about(client, "info", assigned.upper()).one("contact:infData/contact:id") == assigned
    assert about(client, "check", "FAN").one("contact:id/@avail") == "0"
    asn = Asn(client)
    asn.create(contacts=roles("asn", routing=assigned.upper())).expect(1000)
    assert roles_in(asn.info(), "asn") == [("routing", assigned)]
    about(client, "delete", assigned.upper()).expect(2305)


def test_an_empty_password_proves_nothing(rig):
    assigned = created(rig.client())
    other, proof = rig.client("ClientY"), tag("contact:authInfo", tag("contact:pw"))
    about(other, "info", assigned).expect(2201)
    about(other, "info", assigned, proof).expect(2202)
    about(other, "transfer", assigned, proof, op="request").expect(2202)


def test_a_reviewed_create_is_reported_under_the_assigned_id():
    rig = Rig(registry="br", policy={"review": ["contact:create"]})
    client = rig.client()
    assigned = client.run("contact:create", contact_body()).expect(1001).one("contact:id")
    rig.do("review", registry="br", kind="contact", id=assigned, approve=True)
    (message,) = client.messages()
    assert message.one("contact:panData/contact:id") == assigned != "dummy"


def test_gtld_keeps_the_id_that_was_sent(rig):
    assert created(rig.client(registry="gtld"), password="2fooBAR") == "dummy"
