"""Tickets and their queue (brdomain §2.1 and §3.3)."""

import pytest

from simulator.documents.problems import InputError
from tests.support.br import COMPANY, GOOD, LAME, NAME, RIVAL, Provider, br, br_rig, flags, number, rivals, servers
from tests.support.domains import at, contact, element, host_objects, period, status


def test_a_clean_ticket_becomes_a_domain_a_minute_later():
    rig = br_rig()
    x = Provider(rig)
    created = x.request(before=period("2y"), after=contact("tech", "hkk"), trid="MINE-1").expect(1001)
    assert (number(created), created.find("brdomain:pending"), created.one("domain:exDate")) == (1, [], None)
    rig.advance("59s")
    ticket = x.ticket(1).expect(1000)
    assert ticket.all("domain:status/@s") == ["pendingCreate"]
    assert (ticket.find("brdomain:publicationStatus"), x.messages()) == ([], [])

    rig.advance("1s")
    (message,) = x.messages()
    assert message.all("epp:msg/epp:*[not(self::epp:txt)]") == ["1", NAME, "1"]
    assert message.all("domain:paTRID/*") == ["MINE-1", created.one("epp:svTRID")]
    assert (message.one("domain:name/@paResult"), message.one("domain:paDate")) == ("1", "2026-01-05T12:01:00.0Z")
    assert message.all("brdomain:panData/*") == ["1"]
    domain = x.info().expect(1000)
    assert (domain.one("domain:exDate"), domain.all("domain:status/@s")) == ("2028-01-05T12:01:00.0Z", ["ok"])
    assert domain.one("domain:roid") == ticket.one("domain:roid")
    roles = dict(zip(domain.all("domain:contact/@type"), map(str.lower, domain.all("domain:contact")), strict=True))
    assert roles == {"tech": "hkk", "admin": "fan", "billing": "fan"}
    x.ticket(1).expect(2303)


@pytest.mark.parametrize("spelled", ["05.506.560/0001-36", "05506560000136", "005506560000136"])
def test_every_spelling_names_the_same_holder(spelled):
    x = Provider(br_rig(), organization=spelled)
    assert x.ticket(x.open()).one("brdomain:organization") == COMPANY
    x.organization = COMPANY
    assert "ticket 1" in x.request().expect(2302).reason


def test_the_first_ticket_holds_up_the_rest_and_its_win_denies_them():
    rig = br_rig()
    x, y, z = rivals(rig)
    x.open(LAME)
    assert y.on("lo-ja.com.br").request().all("brdomain:ticketNumberConc") == ["1"]
    assert z.on("lojá.com.br").request().all("brdomain:ticketNumberConc") == ["1", "2"]
    assert y.ticket(2).all("brdomain:ticketNumberConc") == ["1", "3"]
    rig.advance("13d")
    assert y.outcomes() == []
    x.amend(1, add=servers(GOOD[1]), rem=servers(LAME[0])).expect(1000)
    rig.advance("1m")
    assert (x.outcomes(), z.outcomes()) == ([(1, True)], [(3, False)])
    (denial,) = y.messages()
    assert denial.one("brdomain:reason") == f"{NAME} was registered by another organization"


def test_a_passed_limit_lets_the_next_in_line_proceed():
    rig = br_rig()
    x, y, z = rivals(rig)
    x.open(LAME), y.open(), z.open()
    rig.advance("14d")
    assert (x.outcomes(), y.outcomes()) == ([(1, False)], [])
    rig.advance("1m")
    assert (y.outcomes(), z.outcomes(), y.holder()) == ([(2, True)], [(3, False)], RIVAL)


def test_the_line_goes_by_number_not_by_spelling_of_the_number():
    rig = br_rig(tickets=[{"number": 9, "name": NAME}])
    x, y, _ = rivals(rig)
    assert y.open() == 10
    rig.advance("1m")
    assert (x.outcomes(), y.outcomes()) == ([(9, True)], [(10, False)])


def test_a_win_spares_the_winners_other_tickets():
    rig = br_rig()
    x, y, _ = rivals(rig)
    x.open(), y.open(), x.on("lo-ja.com.br").open()
    rig.advance("2m")
    assert (x.outcomes(), y.outcomes()) == ([(1, True), (3, True)], [(2, False)])


def test_a_ticket_belongs_to_its_registrar_and_its_name():
    x, y, _ = rivals(br_rig())
    x.open(LAME)
    y.ticket(1).expect(2201)
    y.amend(1, flags(1)).expect(2201)
    y.organization = COMPANY
    assert "ticket" not in y.request().expect(2302).reason
    assert "ticketNumber" not in y.info().expect(2303).reason
    for reply in (x.info(), x.update(add=contact("tech", "hkk")), x.delete(), x.renew(current="2027-01-05")):
        assert "ticketNumber 1" in reply.expect(2303).reason
    x.ticket(2).expect(2303)
    for other in ("lo-ja.com.br", "outra.com.br"):
        x.on(other).ticket(1).expect(2303)
        x.amend(1, flags(1)).expect(2303)


def test_an_update_of_a_ticket_reaches_the_domain():
    rig = br_rig()
    x = Provider(rig)
    x.open(more=flags(1, 3))
    change = flags(2, lowered=[1]) + br("autoRenew", active=1) + br("organization", "05506560000136")
    reply = x.amend(1, change, add=contact("tech", "hkk")).expect(1000)
    assert reply.all("brdomain:updData/*") == ["1"]
    ticket = x.ticket(1)
    assert dict(ticket.find("brdomain:releaseProcessFlags")[0].attrib) == {"flag2": "1", "flag3": "1"}
    assert (ticket.one("domain:upID"), ticket.one("domain:upDate")) == ("ClientX", at("2026-01-05"))
    rig.advance("1m")
    domain = x.info()
    assert (domain.one("brdomain:autoRenew/@active"), domain.find("brdomain:releaseProcessFlags")) == ("1", [])
    assert len(domain.all("domain:contact[@type='tech']")) == 2
    x.change(flags(1)).expect(2306)


@pytest.mark.parametrize(
    ("change", "code"),
    [
        ({"add": status("clientHold")}, 2304),
        ({"chg": br("publicationStatus", "onHold")}, 2304),
        ({"chg": br("organization", RIVAL)}, 2306),
        ({"chg": br("releaseProcessFlags")}, 2003),
        ({"add": contact("tech", "nobody")}, 2303),
        ({"rem": contact("admin", "fan")}, 2003),
        ({"rem": servers("ns9.example.net")}, 2306),
    ],
)
def test_what_a_ticket_does_not_take(change, code):
    x = Provider(br_rig())
    assert x.amend(x.open(), **change).expect(code).reason


def test_a_ticket_keeps_its_contacts_from_deletion_while_it_lives():
    rig = br_rig()
    x = Provider(rig)
    x.open(LAME, after=contact("tech", "hkk"))
    x.session.run("contact:delete", "<contact:id>hkk</contact:id>").expect(2305)
    rig.advance("14d")
    x.session.run("contact:delete", "<contact:id>hkk</contact:id>").expect(1000)


@pytest.mark.parametrize(
    ("organization", "request_", "code", "cause"),
    [
        ("005.506.560/0001-37", {}, 2005, "check digits"),
        ("111.444.777-36", {}, 2005, "check digits"),
        ("nonsense", {}, 2005, "CNPJ"),
        ("12.ABC.345/01DE-35", {}, 2303, "does not exist"),
        (COMPANY, {"more": br("releaseProcessFlags")}, 2003, "flag1"),
        (COMPANY, {"before": period("11y")}, 2306, "period"),
        (COMPANY, {"after": contact("tech", "nobody")}, 2303, "nobody"),
        (COMPANY, {"after": element("registrant", "fan")}, 2306, "registrant"),
        (COMPANY, {"hosts": [f"ns{n}.example.net" for n in range(6)]}, 2306, "2 to 5"),
        (COMPANY, {"hosts": [GOOD[0], GOOD[0].upper()]}, 2306, "twice"),
        (COMPANY, {"hosts": [f"ns1.{NAME}", GOOD[0]]}, 2003, "address"),
        (COMPANY, {"hosts": [], "before": host_objects(*GOOD)}, 2306, "hostAttr"),
    ],
)
def test_bad_input_leaves_no_ticket_behind(organization, request_, code, cause):
    rig = br_rig()
    assert cause in Provider(rig, organization=organization).request(**request_).expect(code).reason
    reply = Provider(rig).request().expect(1001)
    assert (number(reply), reply.all("brdomain:ticketNumberConc")) == (1, [])


def test_a_create_needs_the_extension():
    x = Provider(br_rig())
    assert "brdomain" in x.create(servers(*GOOD)).expect(2003).reason
    assert x.open() == 1


def review(rig, ticket, approve, **more):
    return rig.do("review", registry="br", kind="ticket", id=str(ticket), approve=approve, **more)


def test_the_operator_waives_pendings_but_not_the_turn():
    rig = br_rig()
    x, y, _ = rivals(rig, "loja.org.br")
    x.open(), y.open(LAME)
    review(rig, 2, True)
    rig.advance("1d")
    assert y.ticket(2).expect(1000).find("brdomain:pending") == []
    review(rig, 1, False, reason="Fraud <suspected>")
    assert x.messages()[0].one("brdomain:reason") == "Fraud <suspected>"
    rig.advance("1m")
    assert y.outcomes() == [(2, True)]


def test_the_operator_cannot_approve_a_ticket_without_name_servers():
    rig = br_rig()
    with pytest.raises(InputError, match="2 to 5"):
        review(rig, Provider(rig).open([]), True)
