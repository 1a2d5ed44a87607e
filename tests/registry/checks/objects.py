"""Cases of hosts, contacts, updates, authInfo, periods and transfers."""

from tests.registry.checks.stage import FREE, INNER, OUTER, Gtld, cases_on
from tests.support.br_organizations import tag
from tests.support.domains import NAME, at, auth, contact, element, host_objects, period, restore, status

case = cases_on(Gtld)
SECOND, FOREIGN = f"ns2.{NAME}", "ns2.elsewhere.invalid"
USER = {"name": "user.example", "sponsor": "ClientY", "nameservers": [INNER, OUTER]}
DELETED = {"statuses": ["redemptionPeriod"]}


def addresses(*texts):
    return "".join(tag("host:addr", text) for text in texts)


def host_case(name, host, *texts, **keys):
    case(name, lambda s: s.host("create", host, addresses(*texts)), lambda s: s.addresses(host) == list(texts), **keys)


def renamed(s):
    return s.host("update", OUTER, tag("host:chg", tag("host:name", FOREIGN)))


def servers_of(s, name=NAME):
    return list(s.show("domains", name)["nameservers"])


host_case("missing_glue", SECOND)
host_case("unexpected_glue", FOREIGN, "192.0.2.1")
host_case("too_many_addresses", SECOND, "192.0.2.1", "192.0.2.2", policy={"max_addresses": 1})
host_case("private_address", SECOND, "10.0.0.1")
host_case("unusable_address", SECOND, "127.0.0.1")
host_case("reserved_address", SECOND, "169.254.0.1")
host_case("parent_domain_not_found", f"ns1.{FREE}", "192.0.2.1")
host_case("host_is_a_domain", NAME, "192.0.2.1")
host_case("too_few_host_labels", "short.invalid", policy={"names": {"min_host_labels": 3}})
case("external_host_renamed", renamed, lambda s: FOREIGN in servers_of(s))
case("host_used_by_others", renamed, lambda s: FOREIGN in servers_of(s, USER["name"]), others=[USER])
case(
    "last_address_removed",
    lambda s: s.host("update", INNER, tag("host:rem", addresses(*s.addresses(INNER)))),
    lambda s: (
        s.addresses(INNER) == []
        and s.host("update", INNER, tag("host:add", tag("host:status", s="clientDeleteProhibited"))).code == 1000
    ),
)
case(
    "object_in_use", lambda s: s.host("delete", OUTER), lambda s: servers_of(s) == [INNER] and not s.has("host", OUTER)
)
case(
    "domain_has_hosts",
    lambda s: s.x.delete(),
    lambda s: s.has("host", INNER) and not s.after("36d").has("host", INNER) and servers_of(s, USER["name"]) == [OUTER],
    others=[USER],
)


def postal(name="Ana", country="BR"):
    address = tag("contact:addr", tag("contact:city", "Rio") + tag("contact:cc", country))
    return tag("contact:postalInfo", tag("contact:name", name) + address, type="int")


def contact_case(name, content, shown, values, **keys):
    case(name, lambda s: s.change_contact(content), lambda s: s.of_contact(shown) == values, **keys)


contact_case("unknown_country", postal(country="XX"), "cc", ["XX"])
contact_case("postal_info_not_ascii", postal("João"), "postalInfo/contact:name", ["João"])
case("blank_value", lambda s: s.change_contact(postal(" ")), lambda s: not s.of_contact("name")[0].strip())
contact_case("invalid_email", tag("contact:email", "nobody"), "email", ["nobody"])
contact_case("phone_extension_without_number", tag("contact:voice", x="12"), "voice", [])
contact_case("empty_disclosure", tag("contact:disclose", flag=0), "disclose", [])
contact_case("disclosure_not_offered", tag("contact:disclose", tag("contact:email"), flag=0), "disclose/@flag", ["0"])
case(
    "info_needs_auth_info",
    lambda s: s.contact("info", session=s.y.session),
    lambda s: s.reply.all("contact:email") and not s.reply.all("contact:pw"),
)
case(
    "info_needs_auth_info",
    lambda s: s.y.info(),
    lambda s: s.reply.one("domain:clID") == "ClientX" and not s.reply.all("domain:exDate"),
    policy={"info_for_others": "refuse"},
)


def update_case(name, parts, shown, values, **keys):
    case(name, lambda s: s.x.update(**parts), lambda s: s.x.info().all(f"domain:{shown}") == values, **keys)


update_case("already_present", {"add": host_objects(OUTER)}, "hostObj", [INNER, OUTER])
update_case("nothing_to_remove", {"rem": status("clientHold")}, "status/@s", ["ok"])
update_case("listed_twice", {"add": contact("tech", "con1") * 2}, "contact", ["con1"])
update_case("status_not_settable", {"add": status("serverHold", "clientHold")}, "status/@s", ["clientHold"])
update_case("empty_update", {}, "upID", ["ClientX"])
update_case("missing_contact_type", {"add": element("contact", "con1")}, "contact", [])
update_case("contact_on_thin_domain", {"chg": element("registrant", "con1")}, "registrant", [], policy={"thin": True})
update_case(
    "wrong_name_server_form",
    {"rem": element("ns", element("hostAttr", element("hostName", OUTER)))},
    "hostObj",
    [INNER],
)
update_case("wrong_name_server_count", {"rem": host_objects(OUTER)}, "hostObj", [INNER], policy={"min_name_servers": 2})
update_case(
    "missing_contact",
    {"rem": contact("tech", "con1")},
    "contact",
    [],
    policy={"required_contacts": ["tech"]},
    domain={"contacts": {"tech": "con1"}},
)
update_case(
    "prohibited_by_status", {"chg": auth("new")}, "pw", ["new"], domain={"statuses": ["serverUpdateProhibited"]}
)
update_case("wrong_auth_info_length", {"chg": auth("new")}, "pw", ["new"], policy={"min_auth_info_length": 6})
update_case("auth_info_too_plain", {"chg": auth("new")}, "pw", ["new"], policy={"auth_info_needs": ["digit"]})
update_case("auth_info_not_ascii", {"chg": auth("não")}, "pw", ["não"])
update_case("roid_on_new_auth_info", {"chg": auth("new", "C1-REP")}, "pw", ["new"])
case("empty_auth_info", lambda s: s.x.update(chg=auth("")), lambda s: s.y.request_transfer().code == 2202)
case(
    "weak_auth_info",
    lambda s: s.x.update(chg=auth("new")),
    lambda s: s.y.info(auth("new")).code == 1000,
    policy={"secure_auth_info": True},
)
case(
    "auth_info_at_create",
    lambda s: s.new.create(),
    lambda s: s.new.info(auth()).code == 1000,
    policy={"secure_auth_info": True, "min_auth_info_bits": 0},
)
case(
    "too_many_names_in_check",
    lambda s: s.x.run("check", element("name", FREE)),
    lambda s: s.reply.all("domain:name/@avail") == ["0", "1"],
    policy={"max_check": 1},
)


def transfer_case(name, content, expires="2028-01-05", **keys):
    def effect(s):
        return s.after("5d").show("domains", NAME)["sponsor"] == "ClientY" and s.y.expiry() == at(expires)

    case(name, lambda s: s.y.transfer("request", content), effect, **keys)


transfer_case("transfer_needs_auth_info", "")
transfer_case("wrong_auth_info", auth("wrong"))
transfer_case("wrong_auth_info_roid", auth(roid="C9-REP"))
transfer_case("transfer_too_soon", auth(), policy={"transfer_lock": "3y"})
transfer_case("wrong_transfer_period", period("2y") + auth(), "2029-01-05")
case(
    "not_party_to_transfer",
    lambda s: s.y.request_transfer() and type(s.x)(s.rig, "ClientZ").transfer("query"),
    lambda s: s.reply.one("domain:reID") == "ClientY",
)

case("wrong_current_expiry", lambda s: s.x.renew(current="2020-01-01"), lambda s: s.x.expiry() == at("2028-01-05"))
case("period_not_in_years", lambda s: s.x.renew("18m"), lambda s: s.x.expiry() == at("2028-07-05"))
case("expiry_too_far", lambda s: s.x.renew("10y"), lambda s: s.x.expiry() == at("2037-01-05"), balance="200.00")
case(
    "period_out_of_range",
    lambda s: s.new.create(period("11y")),
    lambda s: (s.new.expiry(), s.balance) == (at("2037-01-05"), "90.00"),
    balance="200.00",
)

case(
    "restore_with_changes",
    lambda s: s.x.update(add=status("clientHold"), extension=restore("request")),
    lambda s: s.x.graces() == {"pendingRestore"} and "clientHold" not in s.x.statuses(),
    domain=DELETED,
)
case(
    "unexpected_restore_report",
    lambda s: s.x.update(chg="", extension=restore("request", report=True)),
    lambda s: s.x.graces() == {"pendingRestore"},
    domain=DELETED,
)
case(
    "missing_restore_report",
    lambda s: s.x.restore("request") and s.x.update(chg="", extension=restore("report", report=False)),
    lambda s: s.x.statuses() == {"ok"},
    domain=DELETED,
)
case(
    "time_not_utc",
    lambda s: s.x.restore("request") and s.x.update(chg="", extension=restore("report").replace(".0Z", ".0-03:00")),
    lambda s: s.x.statuses() == {"ok"},
    domain=DELETED,
)
case(
    "misplaced_extension", lambda s: s.x.run("info", extension=restore("request")), lambda s: s.reply.all("domain:roid")
)
