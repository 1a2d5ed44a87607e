"""Our own checks that are off by default, and keys that make us refuse more: which commands each would refuse."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from ipaddress import ip_address
from typing import Any

from simulator.learning.evidence import Evidence, Observation
from simulator.learning.verdicts.limits import new_auth_info, subject_of
from simulator.registry import refusals
from simulator.registry.addresses import PRIVATE_NETWORKS
from simulator.registry.credentials.auth_info import CHARACTER_KINDS
from simulator.registry.objects.statuses import SERVER_LOCK
from simulator.registry.refusals.codes import Refusal
from simulator.replay.playing.frames import amount, below, child, children, text

Test = Callable[[Observation], object]


@dataclass(frozen=True)
class Switch:
    key: str
    value: Any  # For a list: an item to add or, if it is there, to take out.
    refusal: type[Refusal]
    refuses: Test
    hint: str  # a pattern for words that speak of it


def switches(evidence: Evidence) -> Iterator[Switch]:
    yield from (each for each in _checks(evidence) if not evidence.policy.enforces(each.refusal))
    yield from _choices(evidence)
    yield from _lists(evidence)


def _checks(evidence: Evidence) -> Iterator[Switch]:
    def check(refusal: type[Refusal], refuses: Test, hint: str) -> Switch:
        return Switch(f"checks.{refusal.name}", True, refusal, refuses, hint)

    def is_a_domain(seen: Observation) -> bool:
        name = seen.theirs.subject.lower()
        return seen.command == "host:create" and evidence.registry.domains.holding(name) == name

    def has_another_period(seen: Observation) -> bool:
        period, months = child(seen.theirs.body, "period"), evidence.policy.transfer_period.months
        if seen.theirs.op != "request" or period is None:
            return False
        return text(period) != str(months // 12 if period.get("unit") == "y" else months)

    def creates_with_a_secret(seen: Observation) -> bool:
        return evidence.policy.secure_auth_info and seen.theirs.verb == "create" and bool(new_auth_info(seen))

    yield check(refusals.AuthInfoAtCreate, creates_with_a_secret, "empty|authinfo")
    yield check(refusals.PeriodNotInYears, _has_months, "unit|year")
    yield check(refusals.WrongTransferPeriod, has_another_period, "exactly|only")
    yield check(refusals.PrivateAddress, _has_a_private_address, "addr|private")
    yield check(refusals.HostIsADomain, is_a_domain, "zone|domain")
    yield check(refusals.ExternalHostRenamed, _renames_an_external_host, "external|outside")
    yield check(refusals.NameNotLowerCase, _has_capitals, "capital|case")
    yield check(refusals.EmptyAuthInfo, lambda seen: new_auth_info(seen) == "", "empty|blank")
    yield check(refusals.AuthInfoNotAscii, lambda seen: re.search("[^!-~]", new_auth_info(seen) or ""), "ascii|space")
    yield check(refusals.DisclosureNotOffered, lambda seen: below(seen.theirs.body, "disclose"), "disclos")
    yield check(refusals.FeeTooHigh, _offers_too_much, "fee|price")
    yield check(refusals.MissingStandardFee, _states_no_fee, "fee|price")


def _has_months(seen: Observation) -> bool:
    return any(each.get("unit", "y") != "y" for each in children(seen.theirs.body, "period"))


def _has_a_private_address(seen: Observation) -> bool:
    found = below(seen.theirs.body, "addr", "hostAddr") if seen.theirs.kind != "contact" else []
    try:
        return any(ip_address(text(each)) in network for each in found for network in PRIVATE_NETWORKS)
    except ValueError:
        return False


def _renames_an_external_host(seen: Observation) -> bool:
    host = subject_of(seen) if seen.command == "host:update" else None
    return bool(host and not host.parent and text(seen.theirs.body, "chg", "name"))


def _has_capitals(seen: Observation) -> bool:
    heard = seen.theirs
    return heard.kind in ("domain", "host") and heard.verb != "check" and heard.subject != heard.subject.lower()


def _states_no_fee(seen: Observation) -> bool:
    heard = seen.theirs
    is_priced = heard.kind == "domain" and (heard.verb in ("create", "renew") or heard.op == "request")
    return is_priced and not below(heard.asked_extension, "fee", "amount", "price")


def _offers_too_much(seen: Observation) -> bool:
    if not (offered := below(seen.theirs.asked_extension, "fee")):
        return False
    charged = below(seen.ours.extension, "fee")
    offer, price = (sum((amount(each) or 0 for each in fees), Decimal()) for fees in (offered, charged))
    return bool(charged) and offer > price


def _choices(evidence: Evidence) -> Iterator[Switch]:
    def has_an_invalid_name(seen: Observation) -> bool:
        try:
            for each in children(seen.theirs.body, "name") if seen.command == "domain:check" else ():
                evidence.registry.domains.require_valid(text(each))
        except Refusal:
            return True
        return False

    def has(name: str) -> Test:
        return lambda seen: any(each.getparent().tag[-6:] != "dsData" for each in _added(seen, name))

    def reports(seen: Observation) -> bool:
        return any(each.get("op") == "report" for each in below(seen.theirs.asked_extension, "restore"))

    yield Switch("info_for_others", "refuse", refusals.InfoNeedsAuthInfo, _is_a_strangers_info, "sponsor|authoriz")
    yield Switch("names.invalid_in_check", "refuse", refusals.InvalidLabel, has_an_invalid_name, "valid|zone|label")
    yield Switch("dnssec_interface", "key", refusals.DnssecInterfaceNotOffered, has("dsData"), "dsdata")
    yield Switch("dnssec_interface", "ds", refusals.DnssecInterfaceNotOffered, has("keyData"), "keydata")
    yield Switch("restore_reports", False, refusals.RestoreReportNotOffered, reports, "report")
    yield Switch("domain_lock_covers_hosts", True, refusals.ProhibitedByStatus, _has_a_locked_domain, "status")


def _added(seen: Observation, name: str) -> list[Any]:
    extension = seen.theirs.asked_extension
    holders = [extension] if seen.theirs.verb == "create" else below(extension, "add", "chg")
    return [each for holder in holders for each in below(holder, name)]


def _is_a_strangers_info(seen: Observation) -> bool:
    domain = subject_of(seen) if seen.command == "domain:info" and seen.is_compared else None
    has_proof = child(seen.theirs.body, "authInfo") is not None
    return bool(domain and domain.sponsor != seen.outcome.standing.client and not has_proof)


def _has_a_locked_domain(seen: Observation) -> bool:
    domains = [used for kind, used in seen.outcome.standing.linked if kind == "domain"]
    return bool(below(seen.theirs.body, "addr")) and any(each.has_status(SERVER_LOCK) for each in domains)


def _lists(evidence: Evidence) -> Iterator[Switch]:
    policy = evidence.policy

    def lacks_kind(pattern: str) -> Test:
        return lambda seen: len(set(secret := new_auth_info(seen) or "")) > 1 and not re.search(pattern, secret)

    def has_value(name: str, value: int) -> Test:
        return lambda seen: any(text(each) == str(value) for each in _added(seen, name))

    for role in () if policy.thin else ("registrant", "admin", "tech", "billing"):
        if role not in policy.required_contacts:
            yield Switch("required_contacts", role, refusals.MissingContact, _lacks_role(role), role)
    hints = {"upper": "upper|capital", "digit": "digit|num", "symbol": "symbol|special"}
    for kind in ("digit", "upper", "symbol", "letter", "lower"):
        if kind not in policy.auth_info_needs:
            refuses = lacks_kind(CHARACTER_KINDS[kind])
            yield Switch("auth_info_needs", kind, refusals.AuthInfoTooPlain, refuses, hints.get(kind, kind))
    for name, key in DNSSEC_LISTS.items():
        for value in getattr(policy, key):
            yield Switch(key, value, refusals.DnssecValueNotAccepted, has_value(name, value), name.lower()[:6])
    options: dict[str, Test] = {
        "maxSigLife": lambda seen: _added(seen, "maxSigLife"),
        "urgent": lambda seen: any(e.get("urgent") in ("1", "true") for e in below(seen.theirs.command, "update")),
    }
    for option in policy.dnssec_options:
        yield Switch("dnssec_options", option, refusals.DnssecOptionNotOffered, options[option], option.lower())


DNSSEC_LISTS = {"alg": "dnssec_algorithms", "digestType": "dnssec_digest_types", "flags": "dnssec_key_flags"}


def _lacks_role(role: str) -> Test:
    def filling(holder: Any) -> int:
        if role == "registrant":
            return sum(bool(text(each)) for each in children(holder, role))
        return sum(each.get("type") == role for each in children(holder, "contact"))

    def lacks(seen: Observation) -> bool:
        body, domain = seen.theirs.body, subject_of(seen)
        if seen.command == "domain:create":
            return not filling(body)
        if seen.command != "domain:update" or not domain or not seen.is_compared:
            return False
        if role == "registrant":
            return child(body, "chg", role) is not None and not filling(child(body, "chg"))
        removed = filling(child(body, "rem"))
        return 0 < removed == sum(each.role == role for each in domain.contacts) + filling(child(body, "add"))

    return lacks
