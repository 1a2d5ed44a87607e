"""A random operator. Its keys and values follow from the policy's types and the refusals, not from the learners."""

from random import Random
from string import Formatter
from typing import Annotated, Literal, get_args, get_origin

from msgspec import Struct
from msgspec.structs import fields

from simulator.documents.problems import InputError
from simulator.registry.policy import Policy
from simulator.registry.policy.checks import OLDER_KEYS, SWITCHABLE
from simulator.registry.policy.polls import PollEvent
from simulator.registry.policy.replies import CheckCause
from simulator.registry.refusals.codes import REFUSALS
from simulator.timespec import Duration
from tests.held_out.registries import InProcess

# The chance that each is not as by default.
KEY, CHECK, WORDS, CODE = 0.1, 0.12, 0.25, 0.08
_REAL_TIME = ("idle_timeout",)  # A recording that is played at once cannot show it.
_CODES = (2001, 2003, 2004, 2005, 2102, 2105, 2201, 2302, 2303, 2304, 2305, 2306, 2308)
_VOCABULARY = ("bad", "request", "denied", "entry", "not", "valid", "unknown", "policy", "rejected", "see", "manual")
_ZONES = ("Europe/Berlin", "America/Sao_Paulo", "Asia/Tokyo", "Pacific/Auckland")
# For keys whose type allows any text.
_TEXTS = {
    "server_id": ("Registry EPP server", "epp.nic.test v2"),
    "roid_suffix": ("NIC", "TLD1"),
    "roid_form": ("{number}_{kind}", "{initial}{hex}", "R{number}"),
    "reply_style.time_zone": _ZONES,
    "reply_style.transaction_ids": ("{uuid}", "tx-{seconds}-{hex:8}", "SRV{number:9}"),
    "reply_style.lang.success": ("en-US",),
    "reply_style.lang.refusal": ("en-GB",),
    "poll_style.ids": ("number_and_year", "{uuid}"),
    "expiry_style.time_zone": _ZONES,
    "contact_ids.prefix": ("c", "NIC-"),
    "review": (["domain:create"], ["domain:update"], ["contact:create"], ["host:*"]),
    "review_after": ("1h", "2d"),
    "dnssec_algorithms": ([8, 13], [13, 15]),
    "dnssec_digest_types": ([2], [2, 4]),
    "extensions": (["secDNS-1.1", "rgp-1.0"], ["secDNS-1.1", "fee-1.0"], ["rgp-1.0", "fee-1.0"]),
}
_CONDITIONS = (
    ("contact:create", "not(//contact:voice)"),
    ("contact:create", "not(//contact:pc)"),
    ("contact:create", "//contact:fax"),
    ("contact:create", "string-length(//contact:id) < 6"),
    ("domain:create", "not(//domain:period)"),
    ("domain:create", "not(//domain:ns)"),
    ("domain:create", "string-length(substring-before(//domain:name, '.')) < 4"),
    ("domain:create", "contains(//domain:name, '-')"),
    ("domain:create", "translate(//domain:name, '0123456789', '') != //domain:name"),
    ("domain:renew", "not(//domain:period)"),
)
_LEFT_OUT = (("domain:info", "//domain:crID"), ("contact:info", "//contact:crID"), ("domain:create", "//domain:exDate"))


def hidden_operator(seed):
    def luck(name):
        """Each has its own, so that a new key or refusal leaves the rest of a seed's operator as it was."""
        return Random(f"operator {seed} {name}")

    chance = luck("")
    zones = chance.choice([["nic"], ["tld", "co.tld"], ["shop", "web"]])
    policy = {
        "checks": {
            name: not kind.usually_on for name, kind in SWITCHABLE.items() if luck(f"check {name}").random() < CHECK
        },
        "refusals": {name: found for name, kind in REFUSALS.items() if (found := _rewording(kind, luck(name)))},
        "check_reasons": {
            kind: _some_texts(get_args(CheckCause), luck(kind)) for kind in ("domain", "host", "contact")
        },
        "success_messages": {"en": _some_texts(("1000", "1001", "1300", "1301", "1500"), chance)},
        "poll_style": {"texts": _some_texts(get_args(PollEvent), luck("polls"), "{object}")},
    }
    operator = {"zones": zones, "prices": _prices(zones, chance), "policy": policy, "rules": _rules(chance)}
    InProcess(scenario_of(operator))
    for place, values in _choices(Policy):
        if values and (chance := luck(f"key {place}")).random() < KEY:
            changed = operator | {"policy": _with(operator["policy"], place.split("."), chance.choice(values))}
            operator = changed if _is_consistent(changed) else operator
    return operator


def scenario_of(operator, start="2026-01-05T12:00:00Z", seed=0, accounts=()):
    keys = operator | {"registrars": list(accounts or [{"id": "first", "password": "Long-enough-12"}])}
    return {"version": 1, "seed": seed, "clock": {"start": start}, "registries": {"gtld": keys}}


def _is_consistent(operator):
    try:
        InProcess(scenario_of(operator))
    except InputError:
        return False
    return True


def _with(keys, path, value):
    return keys | {path[0]: _with(keys.get(path[0], {}), path[1:], value) if path[1:] else value}


def _choices(group, prefix=""):
    """Each key, with values that it does not have by default."""
    for each in fields(group):
        place, kind = prefix + each.name, get_args(each.type)[0] if get_origin(each.type) is Annotated else each.type
        if isinstance(kind, type) and issubclass(kind, Struct):
            yield from _choices(kind, f"{place}.")
        elif place not in (*OLDER_KEYS, *_REAL_TIME):
            yield place, _TEXTS.get(place) or [value for value in _values(kind, each.default) if value != each.default]


def _values(kind, usual):
    if kind is bool:
        return [True, False]
    if kind is int:
        return [2, 3, 4, 6, 8] if usual < 20 else [5, 10, 16, 32]
    if kind is Duration and usual.months:
        return [each for each in ("0y", "6mo", "1y", "2y", "5y") if Duration.parse(each).months != usual.months]
    if kind is Duration:
        return [f"{days}d" for days in (0, 1, 3, 7, 10, 14, 30, 60) if days * 86400 != usual.seconds]
    if get_origin(kind) is Literal:
        return get_args(kind)
    if get_origin(kind) is tuple and get_origin(item := get_args(kind)[0]) is Literal:
        return [*([each] for each in get_args(item)), list(get_args(item)[:2])]
    return []


def _text(chance, *values):
    words = chance.sample(_VOCABULARY, 3)
    if values and chance.random() < 0.6:
        words.insert(chance.randint(1, 3), chance.choice(values))
    return " ".join(words).capitalize()


def _some_texts(keys, chance, *values):
    return {key: _text(chance, *values) for key in keys if chance.random() < WORDS}


def _rewording(refusal, chance):
    values = [f"{{{name}}}" for _, name, _, _ in Formatter().parse(refusal.words) if name]
    found = {chance.choice(["message", "reason"]): _text(chance, *values)} if chance.random() < WORDS else {}
    return found | ({"code": chance.choice(_CODES)} if refusal.code < 2500 and chance.random() < CODE else {})


def _prices(zones, chance):
    def some(odds):
        verbs = [verb for verb in ("create", "renew", "transfer", "restore") if chance.random() < odds]
        return {verb: f"{chance.randrange(300, 6000) / 100:.2f}" for verb in verbs}

    return some(0.7) | {
        "currency": chance.choice(["USD", "EUR", "CHF"]),
        "zones": {each: some(0.4) for each in zones[1:]},
    }


def _rules(chance):
    refusing = [
        {"when": {"command": command, "if": test}, "refuse": {"code": chance.choice(_CODES), "message": _text(chance)}}
        for command, test in chance.sample(_CONDITIONS, chance.randrange(4))
    ]
    return refusing + [{"when": command, "remove": path} for command, path in _LEFT_OUT if chance.random() < KEY]
