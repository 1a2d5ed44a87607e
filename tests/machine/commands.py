"""The registrars' moves."""

from decimal import Decimal

from simulator.timespec import parse_time
from tests.machine.moves import Command, allows, in_transfer, is_idle, move, serving
from tests.machine.worlds import ASNS, CLIENTS, CONTACTS, DOMAINS, EXTERNAL_HOSTS, ORGANIZATIONS
from tests.support.br import DS, GOOD, LAME, SILENT, br, flags, servers
from tests.support.br_organizations import contact_body, roles, tag
from tests.support.domains import PASSWORD, auth, contact, element, host_objects, period, restore
from tests.support.numbers import MAIL, SIP, e164, naptrs, rfc_4114, secret
from tests.support.verisign import sync

WITH_HOSTS, BR, ENUM = ("gtld", "enum"), ("br",), ("enum",)
KEYS = {"domain": "name", "host": "name", "contact": "id", "asn": "number", "e164": "dn"}
LOCKS = {"host": ("Delete", "Update"), "contact": ("Delete", "Update", "Transfer")}
LOCKS["domain"] = (*LOCKS["contact"], "Renew")
ADDRESS = tag("host:addr", "192.0.2.7")


def mapping(game, chance, obj):
    return "e164" if (game.profile, obj["kind"]) == ("enum", "domain") and chance.random() < 0.4 else obj["kind"]


def on(obj, verb, content="", extension="", prefix=None, **options):
    prefix = prefix or obj["kind"]
    if prefix == "organization":
        extension = tag(f"brorg:{verb}", tag("brorg:organization", obj["id"]) + extension)
        return Command(f"contact:{verb}", tag("contact:id", obj["contact_id"]) + content, extension)
    return Command(f"{prefix}:{verb}", tag(f"{prefix}:{KEYS[prefix]}", obj["id"]) + content, extension, **options)


def some(game, chance, kind, fallback):
    """Mostly the id of an object that can be linked."""
    usable = [key for key, obj in game.shown[kind].items() if is_idle(obj)]
    return chance.choice(usable if usable and chance.random() < 0.9 else fallback)


def free(game, chance, kind, names):
    unused = [name for name in names if name not in game.shown[kind]]
    return chance.choice(unused if unused and chance.random() < 0.9 else names)


def side(present):
    return "rem" if present else "add"


def fee(game, chance, verb, name, years=1):
    """Mostly the right price or none, and sometimes a wrong one."""
    till = game.registry.till
    if "fee" not in game.served or chance.random() < (0.1 if name in till.prices.premium else 0.5):
        return ""
    price = till.quote("restore" if verb == "update" else verb, name, 12 * years).amount
    if verb == "update" and game.policy.fee_style.restore_with_renewal and _has_expired(game, name):
        price += till.quote("renew", name, 12).amount
    amount = max(0, price + chance.choices([0, 5, Decimal("-0.01")], [12, 1, 1])[0])
    currency = chance.choices(["USD", "EUR"], [20, 1])[0]
    return tag(f"fee:{verb}", tag("fee:currency", currency) + tag("fee:fee", amount))


def _has_expired(game, name):
    return name in game.shown["domain"] and parse_time(game.shown["domain"][name]["expires"]) <= game.registry.clock.now


@move(1, "domain host contact asn organization")
def info(game, chance, obj):
    return on(obj, "info", prefix=mapping(game, chance, obj))


@move(0.3, "domain host contact asn")
def check(game, chance, obj):
    return on(obj, "check", prefix=mapping(game, chance, obj))


@move(3, "domain", lambda obj: allows("Delete")(obj) and not obj["hosts"])
@move(0.7, "host contact asn organization", lambda obj: allows("Delete")(obj) and "linked" not in obj["statuses"])
def delete(game, chance, obj):
    return on(obj, "delete", prefix=mapping(game, chance, obj))


@move(1.5, "domain asn", allows("Renew"))
def renew(game, chance, obj):
    prefix = mapping(game, chance, obj)
    years = chance.choice([1, 1, 2, 9])
    expiry = obj["expires"] if prefix == "asn" else obj["expires"][:10]  # That schema wants a time too.
    content = tag(f"{prefix}:curExpDate", expiry) + tag(f"{prefix}:period", years, unit="y")
    return on(obj, "renew", content, fee(game, chance, "renew", obj["id"], years), prefix=prefix)


@move(1, "domain", lambda obj: obj["id"] == DOMAINS["gtld"][2] and allows("Renew")(obj), on=("gtld",))
def renew_without_fee(game, chance, obj):
    """Aims at the name that starts as a premium one."""
    return renew(game, chance, obj)._replace(extension="")


@move(4, "domain", allows("Transfer"), where=lambda game: getattr(game.policy, "domain_transfers", True))
@move(0.3, "domain", where=lambda game: not getattr(game.policy, "domain_transfers", True))
@move(1, "contact asn", allows("Transfer"))
def request_transfer(game, chance, obj):
    prefix, password = mapping(game, chance, obj), obj.get("auth_info") or "unset"
    proof = {"asn": "", "e164": secret(password)}.get(prefix, tag(f"{prefix}:authInfo", tag(f"{prefix}:pw", password)))
    length = period(chance.choice([None, "1y"])) if prefix == "domain" else ""
    gaining = chance.choice([client for client in CLIENTS if client != obj["sponsor"]])
    offer = fee(game, chance, "transfer", obj["id"]) if prefix == "domain" else ""
    return on(obj, "transfer", length + proof, offer, prefix=prefix, op="request", client=gaining)


@move(7, "domain contact asn", in_transfer)
def answer_transfer(game, chance, obj):
    op = chance.choice(["approve", "approve", "reject", "reject", "cancel", "cancel", "query"])
    client = obj["transfer"]["gaining"] if obj["transfer"] and op == "cancel" else None
    return on(obj, "transfer", prefix=mapping(game, chance, obj), op=op, client=client)


@move(0.7, "domain host contact", is_idle)
@move(1.5, "domain host contact", lambda obj: is_idle(obj) and any(s.startswith("client") for s in obj["statuses"]))
def toggle_status(game, chance, obj):
    kind = obj["kind"]
    values = [status for status in obj["statuses"] if status.startswith("client")]
    if not values or chance.random() < 0.2:
        values = [f"client{verb}Prohibited" for verb in LOCKS[kind]] + ["clientHold"] * (kind == "domain")
    value = chance.choice(values)
    return on(obj, "update", tag(f"{kind}:{side(value in obj['statuses'])}", tag(f"{kind}:status", s=value)))


@move(3, "domain", allows("Update"))
def update_domain(game, chance, obj):
    is_br = game.profile == "br"
    host = chance.choice([*GOOD, SILENT, "ns3.example.net"]) if is_br else some(game, chance, "host", EXTERNAL_HOSTS)
    person = some(game, chance, "contact", CONTACTS)
    changes = [
        element(side(host in obj["nameservers"]), (servers if is_br else host_objects)(host)),
        element(side(person in obj["contacts"].get("tech", ())), contact("tech", person)),
        element("chg", auth(chance.choice([game.password, "other-PW1"]))),
        *([] if is_br else [element("chg", element("registrant", chance.choice([person, ""])))]),
    ]
    if game.policy.thin and chance.random() < 0.9:
        changes = changes[::2]  # those that name no contact
    signing = tag("secDNS:update", tag(f"secDNS:{side(obj['ds'])}", DS)) if chance.random() < 0.2 else ""
    return on(obj, "update", chance.choice(changes), signing)


@move(5, "domain", in_transfer, where=lambda game: game.policy.during_transfer)
def change_in_transfer(game, chance, obj):
    return chance.choice([update_domain, toggle_status, delete])(game, chance, obj)


@move(1.5, "domain", allows("Renew"), where=serving("sync"))
def sync_expiry(game, chance, obj):
    return on(obj, "update", element("chg"), sync(chance.choice(["01-31", "02-29", "06-15", "12-31"])))


@move(4, "domain", lambda obj: {"redemptionPeriod", "pendingRestore"} & set(obj["grace_statuses"]), on=("gtld",))
def restore_domain(game, chance, obj):
    op = "report" if "pendingRestore" in obj["grace_statuses"] else "request"
    offer = fee(game, chance, "update", obj["id"]) if op == "request" else ""
    return on(obj, "update", element("chg"), restore(op) + offer)


@move(3, on=WITH_HOSTS)
def create_domain(game, chance, _):
    return plain_create(game, chance, free(game, chance, "domain", DOMAINS[game.profile]))


def plain_create(game, chance, name):
    person = some(game, chance, "contact", CONTACTS)
    if game.profile == "enum" and chance.random() < 0.4:
        return Command("e164:create", e164("dn", name) + naptrs(SIP) + secret())
    links = host_objects(some(game, chance, "host", EXTERNAL_HOSTS))
    links += "" if game.policy.thin else element("registrant", person)
    records = rfc_4114("create", naptrs(SIP)) if game.profile == "enum" else ""
    content = element("name", name) + chance.choice([links, ""]) + auth(game.password)
    return Command("domain:create", content, records + fee(game, chance, "create", name))


@move(2, "domain", allows("Update"), on=ENUM)
def toggle_record(game, chance, obj):
    record = chance.choice([SIP, MAIL])
    change = e164(side(any(each["regex"] == record["regex"] for each in obj["naptrs"])), naptrs(record))
    if mapping(game, chance, obj) == "e164":
        return on(obj, "update", change, prefix="e164")
    return on(obj, "update", extension=rfc_4114("update", change))


@move(1, where=serving("contact"))
def create_contact(game, chance, _):
    return Command("contact:create", contact_body(free(game, chance, "contact", CONTACTS), password=PASSWORD))


@move(0.5, "contact", allows("Update"))
def update_contact(game, chance, obj):
    return on(obj, "update", tag("contact:chg", tag("contact:email", f"{chance.randrange(9)}@example.com")))


@move(1, "domain", is_idle, on=WITH_HOSTS)
def create_host(game, chance, obj):
    if chance.random() < 0.3:
        return Command("host:create", tag("host:name", free(game, chance, "host", EXTERNAL_HOSTS)))
    return Command("host:create", tag("host:name", f"ns{chance.randint(1, 2)}.{obj['id']}") + ADDRESS)


@move(1.5, "host", allows("Update"))
def rename_host(game, chance, obj):
    own = [f"ns3.{name}" for name, domain in game.shown["domain"].items() if domain["sponsor"] == obj["sponsor"]]
    name = free(game, chance, "host", own + EXTERNAL_HOSTS)
    glue = ""
    if name in own and not obj["addresses"]:
        glue = tag("host:add", ADDRESS)
    elif name not in own and obj["addresses"]:
        glue = tag("host:rem", "".join(tag("host:addr", address) for address in obj["addresses"]))
    return on(obj, "update", glue + tag("host:chg", tag("host:name", name)))


def _ticket_request(game, chance, name):
    holders = {ticket["organization"] for ticket in game.shown["ticket"].values() if ticket["name"] == name}
    holder = some(game, chance, "organization", ORGANIZATIONS)
    holder = some(game, chance, "organization", ORGANIZATIONS) if holder in holders else holder
    claim = chance.choice(["", "", flags(1), flags(2)]) if name in game.shown["released"] else ""
    content = element("name", name) + servers(*chance.choice([GOOD, GOOD, GOOD, LAME, GOOD[:1]])) + auth()
    extension = br("create", br("organization", holder) + claim + br("autoRenew", active=chance.randrange(2)))
    client = chance.choice(CLIENTS)
    if game.policy.own_organizations_only and holder in game.shown["organization"]:
        client = game.shown["organization"][holder]["sponsor"]
    return Command("domain:create", content, extension, client=client)


@move(5, on=BR)
def open_ticket(game, chance, _):
    names = [name for name in DOMAINS["br"] if name not in game.shown["released"]]
    return _ticket_request(game, chance, free(game, chance, "domain", names or DOMAINS["br"]))


@move(14, "released", lambda obj: obj["state"] == "offered")
def contest(game, chance, obj):
    return _ticket_request(game, chance, obj["id"])


@move(2, "ticket")
def amend_ticket(game, chance, obj):
    host = SILENT if SILENT in obj["nameservers"] else chance.choice([GOOD[1], "ns3.example.net"])
    change = element(side(host in obj["nameservers"]), servers(host))
    own = br("ticketNumber", obj["id"]) + chance.choice(["", br("chg", flags(1))])
    return Command("domain:update", element("name", obj["name"]) + change, br("update", own))


@move(1, "ticket")
def ticket_info(game, chance, obj):
    return Command("domain:info", element("name", obj["name"]), br("info", br("ticketNumber", obj["id"])))


@move(1.5, "domain", allows("Update"), on=BR)
def change_br_domain(game, chance, obj):
    holder = br("organization", some(game, chance, "organization", ORGANIZATIONS))
    change = chance.choice([holder, br("autoRenew", active=int(not obj["auto_renew"]))])
    return on(obj, "update", extension=br("update", br("chg", change)))


@move(0.7, on=BR)
def create_organization(game, chance, _):
    own = tag("brorg:organization", free(game, chance, "organization", ORGANIZATIONS))
    extension = tag("brorg:create", own + roles("brorg", admin=some(game, chance, "contact", CONTACTS)))
    return Command("contact:create", contact_body("org1"), extension)


@move(0.7, "organization", allows("Update"))
def update_organization(game, chance, obj):
    person = some(game, chance, "contact", CONTACTS)
    change = tag(f"brorg:{side(person in obj['contacts'].get('billing', ()))}", roles("brorg", billing=person))
    return on(obj, "update", extension=change)


@move(0.7, on=BR)
def create_asn(game, chance, _):
    holder = tag("asn:organization", some(game, chance, "organization", ORGANIZATIONS))
    people = roles("asn", routing=some(game, chance, "contact", CONTACTS))
    return Command("asn:create", tag("asn:number", free(game, chance, "asn", ASNS)) + holder + people)


@move(0.5, "asn", is_idle)
def update_asn(game, chance, obj):
    return on(obj, "update", tag("asn:chg", tag("asn:organization", some(game, chance, "organization", ORGANIZATIONS))))
