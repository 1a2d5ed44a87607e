"""Where a game starts. Names are few, so that registrars get in each other's way."""

from tests.support.br import COMPANY, GOOD, RIVAL, THIRD
from tests.support.frames import PASSWORDS

CLIENTS = list(PASSWORDS)
CONTACTS = ["con1", "con2", "con3", "con4", "con5"]
ORGANIZATIONS = [COMPANY, RIVAL, THIRD, "11.444.777/0001-61"]
EXTERNAL_HOSTS = ["ns1.elsewhere.invalid", "ns2.elsewhere.invalid", "ns3.elsewhere.invalid"]
ASNS = ["64500", "64501"]
DOMAINS = {
    "gtld": [f"{label}.example" for label in "abcdef"],
    "enum": [f"{digit}.0.0.0.6.4.9.7.0.2.4.4.e164.arpa" for digit in range(6)],
    # Three are equivalent, and those in org.br need a document.
    "br": ["loja.com.br", "ong.org.br", "bar.com.br", "lo-ja.com.br", "l-oja.com.br", "velha.com.br", "casa.org.br"],
}
WANTED = [*DOMAINS["gtld"], *(f"{label}.test" for label in "abcdef")]
CLAIMED = ["a", "d", "e"]
# A game may last for numbers, so launches follow each other. Each ends with five quiet days.
PHASES = [
    {
        "phase": phase,
        "from": f"+{number * 130 + first}d",
        "until": f"+{number * 130 + last}d",
        "applications": applications,
    }
    for number in range(15)
    for phase, first, last, applications in [
        ("sunrise", 0, 45, True),
        ("landrush", 45, 90, True),
        ("claims", 90, 125, False),
    ]
]
REVIEWED = {
    "gtld": ["domain:*", "host:*", "contact:*"],
    "enum": ["domain:*", "host:*", "contact:*"],
    "br": ["domain:*", "contact:*", "organization:*", "asn:*"],
}
ACCOUNTS = [
    {"id": "ClientX", "balance": "60.00", "low_balance": 30},
    {"id": "ClientY", "balance": "15.50", "credit_limit": 40, "low_balance": 0},
    {"id": "ClientZ"},  # without limit, until a deposit
]
GOLD = {"create": 25, "renew": "12.50", "transfer": 15, "restore": 30}
# A game takes some of these, and the profile's defaults for the rest.
VARIATIONS = [
    {"auto_renew": False},
    {"auto_renew": True},
    {"redemption_period": "20d"},
    {"restore_report_limit": "0s"},
    {"clear_auth_info_on_transfer": True},
    {"transfer_approval": "50d"},
    {"review_after": "2d"},
    {"review_after": "40d", "review_outcome": "deny"},
    {"info_for_others": "refuse"},
    {"fee_above_price": "refuse"},
]
UNUSED_OBJECTS = {"unused_objects": {"hosts": "20d", "contacts": "45d"}}
# A game with habits takes each of these at even odds.
HABITS = [
    {"contact_ids": {"chosen_by": "server", "prefix": "{client}:", "alphabet": "hex"}},
    {"transfer_style": {"immediate": True, "contacts": "reuse", "updater": "gaining", "shows_expiry": "always"}},
    {"transfer_style": {"contacts": "copy", "updater": "losing", "shows_expiry": "asked"}},
    {"issued_auth_info": {"at": ["create", "transfer", "registrant_change"]}},
    {
        "poll_style": {
            "order": "newest",
            "ack_id": "next",
            "silent": ["pending", "update"],
            "transfer_end_for": "losing",
        }
    },
    {"expiry_style": {"time": "day_end", "time_zone": "Europe/Brussels"}},
    {"expiry_style": {"time": "next_day", "time_zone": "Europe/Tallinn"}},
    {"reply_style": {"time_zone": "Asia/Kolkata", "local_times": "data", "upper_case_contacts": ["poll"]}},
    {"names": {"unicode": True, "bare_labels": True}, "check_reasons": {"domain": {"being_deleted": "Quarantine"}}},
    {"auto_renew": False, "expired_period": "25d"},
    {"restore_period": "1y"},
    {"roid_counter": "per_kind"},
]


LIKENESSES = {"verisign": "gtld", "google": "gtld", "registrobr": "br"}
THIN = ("verisign", "google")


def scenario(profile, review, chance, launch=False, like=None, habits=False):
    policy = {"review": REVIEWED[profile] if review else []}
    for variation in chance.sample(VARIATIONS, chance.randrange(3)):
        policy |= variation
    domains = [
        {"name": name, "sponsor": client, "expires": expires}
        for name, client, expires in zip(DOMAINS[profile], CLIENTS, ("+3d", "+40d", "+1y"), strict=False)
    ]
    registry = {
        "policy": policy,
        "registrars": ACCOUNTS,
        "prices": {"create": 10, "renew": "7.25", "transfer": 8, "restore": 20, "premium": {DOMAINS[profile][2]: GOLD}},
        "contacts": [{"id": id, "sponsor": c} for id, c in zip(CONTACTS, CLIENTS, strict=False)],
    }
    if profile == "br":
        registry |= {
            "organizations": [{"id": id, "sponsor": c} for id, c in zip(ORGANIZATIONS, CLIENTS, strict=False)],
            "domains": [domain | {"nameservers": list(GOOD)} for domain in domains],
            "released": [{"name": "velha.com.br", "offered": True}],
            "asns": [{"number": ASNS[0]}],
        }
    else:
        inner = f"ns1.{domains[0]['name']}"
        domains[1] |= {"nameservers": [inner, EXTERNAL_HOSTS[0]], "registrant": CONTACTS[0]}
        registry |= {"numbers" if profile == "enum" else "domains": domains, "hosts": [inner, *EXTERNAL_HOSTS[:2]]}
    if habits:
        for habit in HABITS:
            policy |= habit if chance.random() < 0.5 else {}
        registry["registrars"] = [account | {"login": f"{account['id']}_epp"} for account in ACCOUNTS]
    if habits and profile == "gtld" and not like:
        usual = ["secDNS-1.1", "rgp-1.0", "changePoll-1.0", "idn-1.0", "fee-1.0", "allocationToken-1.0", "launch-1.0"]
        policy["extensions"] = [*usual, "loginSec-1.0", "unhandled-namespaces-1.0", "ttl-1.0"]
        policy["object_services"] = ["domain-1.0", "host-1.0", "contact-1.0", "maintenance-1.0"]
    if like:
        registry["like"] = like
    if like in THIN:
        registry["zones"] = ["example"]
        del registry["contacts"], domains[1]["registrant"]
    if launch:
        registry |= {"phases": PHASES, "claims": CLAIMED}
    return {"version": 1, "registries": {profile: registry}}
