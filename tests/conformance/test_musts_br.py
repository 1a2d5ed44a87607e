"""Requirements of the brdomain and ASN drafts that no other test proves."""

import pytest

from tests.support.br import COMPANY, DS, GOOD, LAME, NAME, Provider, br, br_rig, flags, publication, rivals, servers
from tests.support.br_organizations import Asn, Organization, tag
from tests.support.domains import auth, contact

ELEMENTS = {
    "check": br("check", br("organization", COMPANY)),
    "info": br("info", br("ticketNumber", 1)),
    "create": br("create", br("organization", COMPANY)),
    "update": br("update", br("ticketNumber", 1)),
}
NOT_UTC = ["T09:00:00-03:00", "T12:00:00+00:00", "T12:00:00"]


def children(reply, name):
    return [each.tag.partition("}")[2] for each in reply.find(f"epp:extension/brdomain:{name}/*")]


@pytest.mark.parametrize("verb", ELEMENTS)
def test_a_command_takes_only_its_own_brdomain_element(verb):
    x = Provider(br_rig())
    x.open()
    content = auth("") if verb == "create" else ""
    for other in ELEMENTS.keys() - {verb}:
        x.run(verb, content, ELEMENTS[other]).expect(2103)
    x.run(verb, content, ELEMENTS[verb].replace("organization", "Organization").replace("ticket", "Ticket")).expect(
        2001
    )


def test_another_extension_does_not_stand_in_for_brdomain_create():
    Provider(br_rig()).create(servers(*GOOD), f"<secDNS:create>{DS}</secDNS:create>").expect(2003)


def test_an_update_may_carry_dnssec_alone():
    x = Provider(br_rig(domains=[NAME]))
    x.update(extension=f"<secDNS:update><secDNS:add>{DS}</secDNS:add></secDNS:update>").expect(1000)


def test_a_ticket_and_a_domain_each_show_only_their_own_elements():
    rig = br_rig()
    x, y, _ = rivals(rig)
    x.open(["ns.dsok.sim.test", GOOD[0]], flags(1))
    y.open(LAME)
    x.on("lo-ja.com.br").open(LAME)
    of_ticket = ["ticketNumber", "organization", "releaseProcessFlags", "pending", *["ticketNumberConc"] * 2]
    assert children(x.on(NAME).ticket(1), "infData") == [*of_ticket, "autoRenew"]
    assert children(x.amend(1, flags(2)), "updData") == ["ticketNumber", "pending"]
    rig.advance("1m")  # ticket 1 becomes the domain, and ticket 3 is still open beside it
    assert children(x.info(), "infData") == ["organization", "publicationStatus", "autoRenew"]
    assert children(x.update(add=contact("tech", "hkk")), "updData") == ["publicationStatus"]
    x.ticket(1).expect(2303)


def test_info_renew_and_update_give_the_reason_of_a_hold():
    rig = br_rig(domains=[NAME])
    x = Provider(rig)
    rig.do("set_hold", domain=NAME, add=["courtOrder"])
    for flag in ("waitingWithdrawal", "onHold"):
        for reply in (x.info(), x.renew(), x.change(br("autoRenew", active=1))):
            assert publication(reply.expect(1000)) == (flag, "courtOrder")
        rig.advance("1m")


def test_auto_renew_needs_its_attribute():
    x = Provider(br_rig(domains=["outra.com.br"]))
    x.request(more=br("autoRenew")).expect(2001)
    x.on("outra.com.br").change(br("autoRenew")).expect(2001)


@pytest.mark.parametrize(("language", "attribute", "word"), [("en", None, "answer"), ("pt", "pt", "resposta")])
def test_a_denial_is_english_unless_it_names_its_language(language, attribute, word):
    rig = br_rig()
    x = Provider(rig, language=language)
    x.open(LAME)
    rig.advance("14d")
    (denial,) = x.messages()
    assert denial.one("brdomain:reason/@lang") == attribute
    assert word in denial.one("brdomain:reason")


def test_a_ticket_is_closed_to_another_registrar_even_with_its_auth_info():
    x, y, _ = rivals(br_rig())
    x.create(servers(*GOOD), ELEMENTS["create"]).expect(1001)
    y.run("info", auth(), ELEMENTS["info"]).expect(2201)


def test_the_review_of_a_registered_domain_ends_without_brdomain_pan_data():
    rig = br_rig({"review": ["domain:renew"], "review_after": "1d"}, domains=[NAME])
    x = Provider(rig)
    x.renew().expect(1001)
    rig.advance("1d")
    (message,) = x.messages()
    assert (message.one("domain:name/@paResult"), message.find("brdomain:panData")) == ("1", [])


@pytest.mark.parametrize("time", NOT_UTC)
def test_a_time_with_an_offset_or_without_a_zone_is_refused(time):
    session = br_rig().client()
    asn, organization = Asn(session), Organization(session, COMPANY)
    asn.create().expect(1000)
    for send in (
        lambda time: asn.renew(f"2027-01-05{time}"),
        lambda time: asn.update(tag("asn:creation_date", f"2020-01-05{time}")),
        lambda time: organization.update(chg=tag("brorg:exDate", f"2030-01-05{time}")),
    ):
        assert send(time).expect(2005).one("epp:value/*").endswith(time)
        send("T12:00:00Z").expect(1000)


def test_an_asn_check_gives_its_reason_in_the_sessions_language():
    reply = Asn(br_rig().client(language="pt"), 23456).run("check")
    assert reply.one("asn:reason[@lang='pt']") == "Reservado"
