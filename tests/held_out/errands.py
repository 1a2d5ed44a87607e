"""What a registrar does. Each errand suits the registry's policy, unless it makes one of the mistakes that it lists."""

from collections.abc import Callable
from typing import NamedTuple

from simulator.replay.playing.frames import text
from tests.machine.moves import allows, in_transfer, is_idle
from tests.support.br_organizations import tag
from tests.support.domains import contact, element, period, restore, status

ERRANDS = []
_KEYS = {"domain": "name", "host": "name", "contact": "id"}
_AIMS = "absent foreign any"  # at an object that does not exist, is another registrar's, or may be in the wrong state


class Misfit(Exception):
    """The registry has nothing for this errand yet."""


class Errand(NamedTuple):
    run: Callable
    weight: float
    mistakes: list


def errand(weight, mistakes):
    def register(run):
        ERRANDS.append(Errand(run, weight, mistakes.split()))
        return run

    return register


def _either(desk, usual, **mistakes):
    return mistakes.get(desk.mistake, usual)


def _sometimes(desk, odds, content):
    return content if desk.chance.random() < odds else ""


def _key(kind, key):
    return tag(f"{kind}:{_KEYS[kind]}", key)


def _one_of(desk, kind, suits=is_idle, sponsor=None):
    if not (found := list(filter(suits, desk.objects(kind, sponsor or desk.client)))):
        raise Misfit
    return desk.chance.choice(found)


def _aim(desk, kind, suits=is_idle, sponsor=None):
    found = _one_of(desk, kind, _either(desk, suits, any=bool), _either(desk, sponsor, foreign=desk.other))
    return found | _either(desk, {}, absent={"id": _new_key(desk, kind)})


def _new_key(desk, kind):
    label = desk.word(desk.chance.randint(6, 11))
    return {"contact": label, "host": f"ns1.{label}.net"}.get(kind, f"{label}.{desk.chance.choice(desk.zones)}")


def _kind(desk, *kinds):
    return desk.chance.choice([kind for kind in kinds if desk.offers(kind)])


def _secret(desk, kind, text=None):
    length = max(min(desk.chance.randint(10, 16), desk.policy.max_auth_info_length), desk.policy.min_auth_info_length)
    length = 24 if desk.policy.secure_auth_info else length
    usual = f"Aa7!{desk.word(length)}"[:length]
    new = _either(
        desk, usual, short_secret=usual[:3], plain_secret=desk.word(length), long_secret=usual + desk.word(30)
    )
    return tag(f"{kind}:authInfo", tag(f"{kind}:pw", _either(desk, new, no_secret="") if text is None else text))


def _first_secret(desk, kind):
    return _secret(desk, kind, "" if desk.policy.secure_auth_info and not desk.mistake else None)


def _look(desk, kind, key, odds=0.5, client=None):
    """A registrar looks at what it has changed, and that is where a log shows the most."""
    return desk.run(f"{kind}:info", _key(kind, key), client=client) if desk.chance.random() < odds else None


def _period(desk):
    usual = desk.chance.choice([None, "1y", "1y", "2y", "2y", "3y"])
    return _either(desk, usual, months=f"{desk.chance.choice([6, 18])}m", years=f"{desk.chance.randint(4, 12)}y")


def _fee(desk, verb, name, length=None):
    if not desk.offers("fee") or (
        desk.mistake not in ("low_fee", "high_fee", "currency") and desk.chance.random() < 0.6
    ):
        return ""
    usual = desk.policy.transfer_period if verb == "transfer" else desk.policy.default_period
    months = int(length[:-1]) * (12 if length[-1] == "y" else 1) if length else usual.months
    price = desk.registry.till.quote(verb, name, months).amount
    amount = _either(desk, price, low_fee=max(price - 1, 0), high_fee=price + 5)
    currency = _either(desk, desk.registry.till.prices.currency, currency="SEK")
    return tag(f"fee:{verb}", tag("fee:currency", currency) + tag("fee:fee", amount))


def _servers(desk, names):
    if desk.policy.name_server_form == "hostAttr":
        return element("ns", "".join(element("hostAttr", element("hostName", name)) for name in names))
    return element("ns", "".join(element("hostObj", name) for name in names))


def _hosts(desk, count):
    """External ones, which it creates if it has too few."""
    names = [each["id"] for each in desk.objects("host", desk.client) if is_idle(each) and each["id"].endswith(".net")]
    while len(names) < count:
        names.append(_new_key(desk, "host"))
        if desk.policy.name_server_form == "hostObj":
            desk.run("host:create", _key("host", names[-1]))
    return desk.chance.sample(names, count)


def _signing(desk):
    algorithm, kind = _either(desk, (13, 2), algorithm=(desk.chance.choice([1, 5, 8]), 2), digest=(13, 1))
    values = {"keyTag": desk.chance.randrange(65536), "alg": algorithm, "digestType": kind}
    values["digest"] = desk.chance.randbytes(_either(desk, 32, digest=20, short_digest=8)).hex().upper()
    return tag("secDNS:dsData", "".join(tag(f"secDNS:{name}", value) for name, value in values.items()))


@errand(3, "taken short_id country email accents no_voice no_postcode fax short_secret plain_secret no_secret")
def create_contact(desk):
    if not desk.offers("contact"):
        raise Misfit

    def field(name, value):
        return "" if value is None else tag(f"contact:{name}", value)

    key = _one_of(desk, "contact")["id"] if desk.mistake == "taken" else _new_key(desk, "contact")
    place = field("street", f"{desk.word(7).title()} 5") + field("city", desk.word(6).title())
    place += field("pc", _either(desk, desk.chance.randrange(10000, 99999), no_postcode=None))
    place += field("cc", _either(desk, desk.chance.choice(["US", "DE", "NZ"]), country="XQ"))
    name = f"{desk.word(5)} {desk.word(8)}{_either(desk, '', accents='é')}".title()
    postal = field("name", name) + _sometimes(desk, 0.4, field("org", desk.word(9).title())) + field("addr", place)
    number = f"+1.{desk.chance.randrange(10**9, 10**10)}"
    content = field("id", _either(desk, key, short_id=key[: desk.chance.randint(3, 5)]))
    content += tag("contact:postalInfo", postal, type="int") + field("voice", _either(desk, number, no_voice=None))
    content += field("fax", _either(desk, None, fax=number))
    content += field("email", desk.word(6) + _either(desk, "@example.com", email=""))
    heard = desk.run("contact:create", content + _first_secret(desk, "contact"))
    if heard.succeeded:
        _look(desk, "contact", text(heard.data, "id"), 0.3)


@errand(4, "taken short digit hyphen capitals bad_label zone months years no_servers one_server many_servers")
@errand(2, "absent_host absent_contact no_roles short_secret plain_secret long_secret low_fee high_fee currency")
def create_domain(desk):
    chance, name = desk.chance, _new_key(desk, "domain")
    label, _, zone = name.partition(".")
    odd = {"short": label[: chance.randint(2, 3)], "digit": f"{label}{chance.randrange(99)}", "bad_label": f"-{label}"}
    label = _either(desk, label, hyphen=f"{label[:3]}-{label[3:]}", capitals=label.title(), **odd)
    name = _one_of(desk, "domain")["id"] if desk.mistake == "taken" else f"{label}.{_either(desk, zone, zone='other')}"
    people = ""
    if not desk.policy.thin:
        person = _either(desk, _one_of(desk, "contact")["id"], absent_contact=desk.word(8))
        roles = _either(desk, ["admin", "tech", "billing"], no_roles=chance.sample(["admin", "tech", "billing"], 1))
        people = element("registrant", person) + "".join(contact(role, person) for role in roles)
    count = min(max(chance.randint(2, 3), desk.policy.min_name_servers), desk.policy.max_name_servers)
    hosts = _hosts(desk, _either(desk, count, no_servers=0, one_server=1, many_servers=chance.randint(4, 9)))
    hosts += _either(desk, [], absent_host=[_new_key(desk, "host")])
    length = _period(desk)
    content = element("name", name) + period(length) + (_servers(desk, hosts) if hosts else "") + people
    fee = _fee(desk, "create", f"{label}.{zone}".lower(), length)
    if desk.run("domain:create", content + _first_secret(desk, "domain"), fee).succeeded:
        _look(desk, "domain", name)


@errand(1.5, "no_glue external_glue private many_addresses absent foreign")
def create_host(desk):
    if not desk.offers("host"):
        raise Misfit
    name = f"ns{desk.chance.randint(1, 3)}.{_aim(desk, 'domain')['id']}"
    count = _either(desk, 1, no_glue=0, many_addresses=desk.chance.randint(3, 15))
    network = _either(desk, "192.0.2", private="10.0.0")
    glue = "".join(tag("host:addr", f"{network}.{last}") for last in desk.chance.sample(range(1, 250), count))
    name = _either(desk, name, external_glue=_new_key(desk, "host"))
    if desk.run("host:create", _key("host", name) + glue).succeeded:
        _look(desk, "host", name)


@errand(3, "bad_label zone many")
def check(desk):
    kind = _kind(desk, "domain", "domain", "domain", "host", "contact")
    keys = [each["id"] for each in desk.objects(kind, desk.client)]
    keys = desk.chance.sample(keys, min(len(keys), 2))
    keys += [_new_key(desk, kind) for _ in range(_either(desk, 1, many=desk.chance.randint(4, 20)))]
    fee = ""
    if kind == "domain":
        keys += _either(desk, [], bad_label=[f"-{keys[-1]}"], zone=[f"{desk.word(7)}.other"])
        verbs = desk.chance.sample(["create", "renew", "transfer", "restore"], 2)
        fee = _sometimes(
            desk, 0.5 * desk.offers("fee"), tag("fee:check", "".join(tag("fee:command", name=v) for v in verbs))
        )
    desk.run(f"{kind}:check", "".join(_key(kind, key) for key in keys), fee)


@errand(3, "absent foreign foreign wrong_secret")
def info(desk):
    kind = _kind(desk, "domain", "domain", "domain", "host", "contact")
    if desk.mistake == "wrong_secret" and kind != "host":
        desk.run(f"{kind}:info", _key(kind, _aim(desk, kind, bool, desk.other)["id"]) + _secret(desk, kind))
    else:
        _look(desk, kind, _aim(desk, kind, bool)["id"], 1)


@errand(2, f"{_AIMS} wrong_date months years low_fee")
def renew(desk):
    name, length = _aim(desk, "domain", allows("Renew"))["id"], _period(desk)
    day = text(_look(desk, "domain", name, 1).data, "exDate")[:10] or "2030-01-01"
    content = element("name", name) + element("curExpDate", _either(desk, day, wrong_date="2020-02-02"))
    desk.run("domain:renew", content + period(length), _fee(desk, "renew", name, length))


@errand(3, f"{_AIMS} nothing twice not_there server_status short_secret algorithm digest short_digest")
def update_domain(desk):
    domain, chance = _aim(desk, "domain", allows("Update")), desk.chance
    locks = [each for each in domain["statuses"] if each.startswith("client")]
    lock = chance.choice(["clientHold", *(f"client{verb}Prohibited" for verb in ("Delete", "Renew", "Transfer"))])
    changes = {
        "status": element("rem", status(locks[0])) if locks else element("add", status(lock)),
        "short_secret": element("chg", _secret(desk, "domain")),
        "server": element("add", _servers(desk, _hosts(desk, 1))),
        "twice": element("add", _servers(desk, domain["nameservers"][:1] or _hosts(desk, 1))),
        "not_there": element("rem", status("clientUpdateProhibited")),
        "server_status": element("add", status("serverHold")),
        "nothing": "",
    }
    way = desk.mistake if desk.mistake in changes else chance.choice(["status", "status", "short_secret", "server", ""])
    is_signed = desk.offers("secDNS") and (not way or desk.mistake in ("algorithm", "digest", "short_digest"))
    if not way and not is_signed:
        raise Misfit
    extension = tag("secDNS:update", tag("secDNS:add", _signing(desk))) if is_signed else ""
    desk.run("domain:update", element("name", domain["id"]) + ("" if is_signed else changes[way]), extension)
    _look(desk, "domain", domain["id"], 0.4)


@errand(0.7, f"{_AIMS} email")
def update_contact(desk):
    key, address = _aim(desk, "contact")["id"], desk.word(6) + _either(desk, "@example.org", email="")
    desk.run("contact:update", _key("contact", key) + tag("contact:chg", tag("contact:email", address)))
    _look(desk, "contact", key, 0.4)


@errand(2, f"{_AIMS} any any")
def delete(desk):
    kind = _kind(desk, "domain", "domain", "domain", "host", "contact")
    target = _aim(desk, kind, lambda obj: allows("Delete")(obj) and "linked" not in obj["statuses"])
    desk.run(f"{kind}:delete", _key(kind, target["id"]))
    _look(desk, kind, target["id"])


@errand(1, "any foreign")
def restore_domain(desk):
    domain = _aim(desk, "domain", lambda obj: {"redemptionPeriod", "pendingRestore"} & set(obj["grace_statuses"]))
    ops = (
        ["report"]
        if "pendingRestore" in domain["grace_statuses"]
        else ["request", "report"][: desk.chance.randint(1, 2)]
    )
    for op in ops if desk.offers("rgp") else ():
        desk.run("domain:update", element("name", domain["id"]) + element("chg"), restore(op))
    _look(desk, "domain", domain["id"])


@errand(2, "absent any own wrong_secret no_proof years")
def request_transfer(desk):
    owner = _either(desk, desk.other, own=desk.client)
    name = _aim(desk, "domain", allows("Transfer"), owner)["id"]
    secret = text(_look(desk, "domain", name, 1, owner).data, "authInfo", "pw")
    if not secret:
        proof = _secret(desk, "domain")
        desk.run("domain:update", element("name", name) + element("chg", proof), client=owner)
    else:
        proof = _secret(desk, "domain", secret)
    proof = _either(desk, proof, wrong_secret=_secret(desk, "domain"), no_proof="")
    length = _either(desk, None, years="2y")
    content = element("name", name) + period(length) + proof
    desk.run("domain:transfer", content, _fee(desk, "transfer", name, length), op="request")
    if desk.chance.random() < 0.6:
        desk.mistake = None
        answer_transfer(desk, owner)


@errand(1, "any wrong_side")
def answer_transfer(desk, owner=None):
    domain = _aim(desk, "domain", in_transfer, owner)
    op = desk.chance.choice(["approve", "approve", "reject", "cancel", "query"])
    gaining = desk.other if domain["sponsor"] == desk.client else desk.client
    client = gaining if (op == "cancel") != (desk.mistake == "wrong_side") else domain["sponsor"]
    desk.run("domain:transfer", element("name", domain["id"]), op=op, client=client)
    _look(desk, "domain", domain["id"], 0.7, gaining if op == "approve" else domain["sponsor"])
