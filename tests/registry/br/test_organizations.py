"""brorg-1.0: contact commands that are about an organization."""

import pytest

from tests.support.br_organizations import (
    CNPJ,
    CPF,
    DRAFT_CNPJ,
    Asn,
    Organization,
    check_organizations,
    fields,
    roles,
    roles_in,
    tag,
)
from tests.support.domains import at
from tests.support.rig import Rig

LOCK = tag("contact:status", s="clientDeleteProhibited")


@pytest.fixture
def rig():
    return Rig(registry="br")


@pytest.fixture
def organization(rig):
    organization = Organization(rig.client())
    organization.create(password="2fooBAR").expect(1001)
    organization.session.messages()
    return organization


def test_a_create_is_pending_and_confirmed_at_once(rig):
    client = rig.client()
    reply = Organization(client).create(trid="ORG-1").expect(1001)
    assert fields(reply, "contact:creData") == {"id": "org1", "crDate": at("2026-01-05")}
    assert reply.one("brorg:creData/brorg:organization") == CNPJ
    (message,) = client.messages()
    assert (message.one("contact:panData/contact:id"), message.one("contact:id/@paResult")) == ("org1", "1")
    assert fields(message, "contact:paTRID") == {"clTRID": "ORG-1", "svTRID": reply.one("epp:svTRID")}
    assert fields(message, "brorg:panData") == {"organization": CNPJ}
    assert (message.one("epp:msg/epp:code"), message.one("epp:objectId")) == ("100", CNPJ)


def test_info_shows_what_was_created(rig):
    organization = Organization(rig.client())
    contacts = roles("brorg", admin="fan", billing="HKK", member="hkk")
    organization.create(contacts + tag("brorg:responsible", "João &amp; Filho")).expect(1001)
    reply = organization.info().expect(1000)
    assert roles_in(reply, "brorg") == [("admin", "fan"), ("billing", "hkk"), ("member", "hkk")]
    assert reply.one("brorg:responsible") == "João & Filho"
    assert (reply.one("contact:name"), reply.one("contact:city")) == ("Loja Exemplo", "São Paulo")
    assert reply.all("contact:status/@s") == ["ok"]
    assert reply.one("brorg:suspended") is None


@pytest.mark.parametrize(
    ("contacts", "code"),
    [
        (roles("brorg", billing="fan"), 2003),
        (tag("brorg:contact", "fan"), 2003),
        (roles("brorg", admin="nobody"), 2303),
        (roles("brorg", admin="fan") + roles("brorg", admin="FAN"), 2306),
        (roles("brorg", tech="fan"), 2001),
        ("", 2001),
    ],
)
def test_a_create_with_bad_contacts_is_refused(rig, contacts, code):
    Organization(rig.client()).create(contacts).expect(code)


def test_an_unknown_organization_gets_2303(rig):
    unknown = Organization(rig.client())
    changed = unknown.update(chg=tag("brorg:responsible", "Ana"))
    for reply in (unknown.info(), changed, unknown.delete(), unknown.request_domain()):
        assert reply.expect(2303).one("epp:value/*") == CNPJ


def test_an_organization_is_no_contact(organization):
    organization.session.run("contact:info", tag("contact:id", "org1")).expect(2303)
    Asn(organization.session).create(contacts=roles("asn", routing="org1")).expect(2303)


def test_another_registrar_reads_it_but_does_not_change_it(rig, organization):
    other = Organization(rig.client("ClientY"))
    reply = other.info().expect(1000)
    assert (reply.one("contact:clID"), reply.one("contact:pw")) == ("ClientX", None)
    assert organization.info().one("contact:pw") == "2fooBAR"
    other.update(chg=tag("brorg:suspended", "true")).expect(2201)
    other.delete().expect(2201)


def test_each_registrar_sees_the_holdings_that_concern_it(rig, organization):
    rig.add(
        domains=[{"name": "um.com.br", "organization": CNPJ}],
        asns=[{"number": 100000, "organization": CNPJ}, {"number": 64500, "organization": CNPJ, "sponsor": "ClientY"}],
    )

    def seen_by(client):
        reply = Organization(rig.client(client)).info()
        return reply.all("brorg:domainName") + reply.all("brorg:asNumber")

    assert seen_by("ClientX") == ["um.com.br", "64500", "100000"]
    assert seen_by("ClientY") == ["64500"]
    assert seen_by("ClientZ") == []


@pytest.mark.parametrize(("own_only", "codes"), [(False, (1001, 1000)), (True, (2201, 2201))])
def test_policy_decides_whether_another_registrar_may_use_it(own_only, codes):
    other = Rig(registry="br", policy={"own_organizations_only": own_only}).client("ClientY")
    assert (Organization(other, DRAFT_CNPJ).request_domain().code, Asn(other).create().code) == codes


def test_check_answers_for_organizations_and_plain_contacts_together(rig):
    pairs = [("taken", DRAFT_CNPJ), ("fan", CPF)]
    reply = check_organizations(rig.client(), ["taken", "fan", "hkk", "free"], pairs).expect(1000)
    assert reply.all("contact:id") == ["taken", "fan", "hkk", "free"]
    assert reply.all("contact:id/@avail") == ["0", "1", "0", "1"]
    assert not reply.find("epp:extension")


@pytest.mark.parametrize(
    ("ids", "pairs"), [(["one"], [("two", CPF)]), (["dummy", "dummy"], [("dummy", DRAFT_CNPJ), ("dummy", CPF)])]
)
def test_a_check_whose_ids_do_not_pair_up_is_refused(rig, ids, pairs):
    assert pairs[0][0] in check_organizations(rig.client(), ids, pairs).expect(2306).reason


def test_check_lists_only_the_tickets_of_the_registrar_that_asks(rig, organization):
    other = Organization(rig.client("ClientY"))
    for asker, name in ((organization, "um.com.br"), (other, "dois.com.br")):
        number = asker.request_domain(name).expect(1001).one("brdomain:ticketNumber")
        expected = {"organization": CNPJ, "ticketNumber": number, "domainName": name}
        assert fields(asker.check(), "brorg:ticketInfo") == expected


def test_one_update_changes_both_halves(rig, organization):
    rig.advance("1d")
    organization.update(
        tag("contact:chg", tag("contact:email", "novo@example.com")),
        add=roles("brorg", admin="hkk"),
        rem=roles("brorg", admin="fan"),
        chg=tag("brorg:responsible", "Ana") + tag("brorg:exDate", at("2030-01-01")),
    ).expect(1000)
    reply = organization.info()
    assert roles_in(reply, "brorg") == [("admin", "hkk")]
    assert (reply.one("brorg:responsible"), reply.one("brorg:exDate")) == ("Ana", at("2030-01-01"))
    assert (reply.one("contact:email"), reply.one("contact:upDate")) == ("novo@example.com", at("2026-01-06"))


@pytest.mark.parametrize(
    ("parts", "code"),
    [
        ({}, 2003),
        ({"add": "", "rem": "", "chg": ""}, 2003),
        ({"rem": roles("brorg", admin="fan")}, 2003),
        ({"rem": roles("brorg", billing="fan")}, 2306),
        ({"add": roles("brorg", admin="fan")}, 2306),
        ({"add": roles("brorg", member="nobody")}, 2303),
        ({"contact": tag("contact:chg", tag("contact:email", "none")), "chg": tag("brorg:responsible", "Ana")}, 2005),
    ],
)
def test_a_bad_update_is_refused_whole(organization, parts, code):
    organization.update(**parts).expect(code)


def test_statuses_guard_it(rig, organization):
    organization.update(tag("contact:add", LOCK)).expect(1000)
    organization.delete().expect(2304)
    rig.do("set_status", registry="br", kind="organization", id="11222333000181", add=["serverUpdateProhibited"])
    organization.update(tag("contact:rem", LOCK)).expect(2304)
    (message,) = organization.session.messages()
    assert "serverUpdateProhibited" in message.all("contact:status/@s")
    assert (message.one("epp:msg/epp:code"), message.one("brorg:infData/brorg:organization")) == ("101", CNPJ)


def test_a_delete_frees_the_id_and_the_contacts(organization):
    organization.update(add=roles("brorg", member="hkk")).expect(1000)
    organization.session.run("contact:delete", tag("contact:id", "hkk")).expect(2305)
    organization.delete().expect(1000)
    assert organization.check().one("contact:id/@avail") == "1"
    organization.session.run("contact:delete", tag("contact:id", "hkk")).expect(1000)


@pytest.mark.parametrize(
    ("kind", "seed"), [("domains", {"name": "um.com.br"}), ("tickets", {"name": "um.com.br"}), ("asns", {"number": 1})]
)
def test_a_holder_cannot_be_deleted(rig, organization, kind, seed):
    rig.add(**{kind: [seed | {"organization": CNPJ}]})
    assert "linked" in organization.info().all("contact:status/@s")
    organization.delete().expect(2305)


def test_a_suspended_organization_gets_nothing_new_and_keeps_what_it_has(organization):
    held, wanted = Asn(organization.session), Asn(organization.session, 64501)
    held.create(CNPJ).expect(1000)
    organization.update(chg=tag("brorg:suspended", "true")).expect(1000)
    assert organization.info().one("brorg:suspended") == "1"
    assert "suspended" in organization.request_domain().expect(2304).reason
    wanted.create(CNPJ).expect(2304)
    held.update(chg=tag("asn:organization", "11222333000181") + roles("asn", routing="hkk")).expect(1000)
    organization.update(chg=tag("brorg:suspended", "false")).expect(1000)
    organization.request_domain().expect(1001)


@pytest.mark.parametrize(("approve", "result", "afterwards"), [(True, "1", 1001), (False, "0", 2303)])
def test_a_reviewed_create_waits_for_the_decision(approve, result, afterwards):
    rig = Rig(registry="br", policy={"review": ["organization:create"]})
    organization = Organization(rig.client())
    organization.create().expect(1001)
    assert organization.session.messages() == []
    assert organization.info().all("contact:status/@s") == ["pendingCreate"]
    organization.request_domain().expect(2304)
    rig.do("review", registry="br", kind="organization", id=CNPJ, approve=approve, reason="Papers <read>")
    (message,) = organization.session.messages()
    assert message.one("contact:id/@paResult") == result
    assert fields(message, "brorg:panData") == {"organization": CNPJ, "reason": "Papers <read>"}
    organization.request_domain().expect(afterwards)


def test_a_reviewed_update_and_delete_happen_on_the_clock():
    rig = Rig(registry="br", policy={"review": ["organization:*"], "review_after": "2h"})
    organization = Organization(rig.client(), DRAFT_CNPJ)
    organization.update(chg=tag("brorg:responsible", "Ana")).expect(1001)
    assert organization.info().one("brorg:responsible") is None
    rig.advance("2h")
    assert organization.info().one("brorg:responsible") == "Ana"
    organization.delete().expect(1001)
    organization.request_domain().expect(2304)
    rig.advance("2h")
    organization.info().expect(2303)
    assert [each.one("brorg:panData/brorg:organization") for each in organization.session.messages()] == [
        DRAFT_CNPJ
    ] * 2
