"""Cases of the profiles br and enum."""

from tests.registry.checks.stage import Br, Enum, cases_on
from tests.support.br import COMPANY, GOOD, LAME, NAME, RIVAL, SILENT, br, flags, number, servers
from tests.support.br_organizations import check_organizations, contact_body, tag
from tests.support.domains import element, status
from tests.support.numbers import DN, MAIL, SIP, records

case = cases_on(Br)
HELD = {"domains": [{"name": NAME, "organization": COMPANY, "nameservers": list(GOOD)}]}
MISTYPED = "11.222.333/0001-00"


def name_case(refusal, name):
    case(refusal, lambda s: s.x.request(), lambda s: s.registered(), name=name)


name_case("character_not_allowed", "niño.com.br")
name_case("wrong_label_length", "a.com.br")
name_case("label_all_digits", "123.com.br")
name_case("holder_not_eligible", "ana.adv.br")
case(
    "registrant_not_allowed",
    lambda s: s.x.request(after=element("registrant", "fan")),
    lambda s: s.registered() and not s.x.info().all("domain:registrant"),
)
case(
    "lame_delegation",
    lambda s: s.x.update(add=servers(SILENT)),
    lambda s: SILENT in s.x.info().all("domain:hostName") and s.x.on("new.com.br").open(LAME) and s.registered(),
    **HELD,
)
case(
    "wrong_name_server_count",
    lambda s: s.x.request([f"ns{each}.querytimeout.sim.test" for each in range(7)]),
    lambda s: len(s.x.ticket(number(s.reply)).all("domain:hostName")) == 7,
)
case(
    "wrong_name_server_count",
    lambda s: s.x.update(rem=servers(*GOOD)),
    lambda s: "inactive" in s.after("1d").x.statuses() and s.x.on("new.com.br").open(()) and s.registered(),
    **HELD,
)
case("release_flags_without_ticket", lambda s: s.x.change(flags(1)), lambda s: s.x.info().all("domain:upID"), **HELD)
case("missing_release_flag", lambda s: s.x.request(more=flags()), lambda s: s.registered())
case(
    "release_flag_not_offered",
    lambda s: s.x.request(more=flags(2)),
    lambda s: s.x.ticket(number(s.reply)).one("brdomain:releaseProcessFlags/@flag2") == "1",
    policy={"release_flags": [1]},
)
case(
    "ticket_has_no_statuses",
    lambda s: s.x.amend(s.x.open(), add=status("clientHold")),
    lambda s: s.registered() and s.x.statuses() == {"ok"},
)
case(
    "ticket_holder_fixed",
    lambda s: s.x.amend(s.x.open(), br("organization", RIVAL)),
    lambda s: s.registered() and s.x.holder() == COMPANY,
)
case(
    "too_many_release_tickets",
    lambda s: s.x.on("um.com.br").open() and s.x.on("dois.com.br").request(),
    lambda s: s.reply.one("brdomain:releaseProc/@status") == "waiting",
    policy={"max_release_tickets": 1},
    released=[{"name": name, "offered": True} for name in ("um.com.br", "dois.com.br")],
)
case(
    "domain_transfer_not_offered",
    lambda s: type(s.x)(s.rig, "ClientY").request_transfer(),
    lambda s: "pendingTransfer" in s.x.statuses(),
    domains=[HELD["domains"][0] | {"auth_info": "2fooBAR"}],
)
case(
    "wrong_check_digits",
    lambda s: s.organization(MISTYPED).create(),
    lambda s: s.organization(MISTYPED).info().one("brorg:organization") == MISTYPED,
)
case(
    "organization_id_not_checked",
    lambda s: check_organizations(s.x.session, ["one"], [("one", COMPANY), ("two", RIVAL)]),
    lambda s: s.reply.all("contact:cd/contact:id") == ["one"],
)
case(
    "empty_voice",
    lambda s: s.x.session.run(
        "contact:create", contact_body().replace("<contact:email>", "<contact:voice/><contact:email>")
    ),
    lambda s: not s.x.session.run("contact:info", tag("contact:id", s.reply.one("contact:id"))).all("contact:voice"),
)
case(
    "creation_date_out_of_range",
    lambda s: s.asn.create() and s.asn.update(tag("asn:creation_date", "2030-01-01T00:00:00Z")),
    lambda s: s.asn.info().one("asn:crDate").startswith("2030-01-01"),
)

case = cases_on(Enum)
case("number_too_long", lambda s: s.x.create(), lambda s: s.x.known(), name="1." * 4 + DN)
case("missing_naptr", lambda s: s.x.domain.create(), lambda s: "inactive" in s.x.domain.statuses())
case(
    "wrong_naptr_count",
    lambda s: s.x.create(SIP, MAIL),
    lambda s: records(s.x.info()) == [SIP, MAIL],
    policy={"max_naptrs": 1},
)
case(
    "wrong_naptr_count",
    lambda s: s.x.create() and s.x.update_as_domain(rem=[SIP]),
    lambda s: "inactive" in s.x.domain.statuses(),
)
