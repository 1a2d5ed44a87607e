"""The policy's limits: what each one measures in a command, and which values registries usually give it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import reduce
from math import ceil
from typing import Any

from simulator.learning.evidence import Evidence, Observation
from simulator.learning.habits import range_remark, usual_within
from simulator.learning.proposals import Place, Proposal
from simulator.learning.verdicts.causes import Cause, verdicts_of
from simulator.registry import refusals
from simulator.registry.credentials.strength import alphabets
from simulator.registry.policy import Policy
from simulator.registry.refusals.codes import Refusal
from simulator.replay.playing.frames import IDS, below, child, children, text
from simulator.timespec import Duration

_DAY, _MONTH = 86_400, 30.44  # in seconds, and in days
_MONTHS_IN = {"y": 12, "m": 1, "d": 1 / _MONTH}


def setting(policy: Policy, key: str) -> Any:
    return reduce(getattr, key.split("."), policy)


def subject_of(seen: Observation) -> Any:
    view = seen.outcome.standing.subject
    return view and view.object


def new_auth_info(seen: Observation) -> str | None:
    heard = seen.theirs
    found = child(heard.body if heard.verb == "create" else child(heard.body, "chg"), "authInfo", "pw")
    return None if found is None else found.text or ""


def asked_months(seen: Observation) -> int | None:
    period, number = child(seen.theirs.body, "period"), text(seen.theirs.body, "period")
    if period is None or not number.isdecimal() or len(number) > 4 or seen.theirs.op not in ("", "request"):
        return None
    return round(int(number) * _MONTHS_IN.get(period.get("unit", "y"), 12)) or None


def _term(seen: Observation) -> int | None:
    """How many months ahead the command would put the expiry."""
    months, domain = asked_months(seen), subject_of(seen)
    if months is None or seen.theirs.verb != "renew" or not hasattr(domain, "expires"):
        return months
    left = (domain.expires - seen.time).total_seconds() / _DAY / _MONTH
    return months + max(ceil(left - 0.1), 0)  # Months differ in length, and an expiry may be rounded to its day.


def _count_after(kind: str, field: str, *names: str) -> Callable[[Observation], int | None]:
    def count(seen: Observation) -> int | None:
        heard = seen.theirs
        if heard.kind != kind or heard.verb not in ("create", "update"):
            return None
        added, removed = (sum(len(below(e, *names)) for e in below(heard.command, side)) for side in ("add", "rem"))
        if heard.verb == "create":
            return len(below(heard.command, *names)) or None
        if not (added or removed) or not seen.is_compared or (old := getattr(subject_of(seen), field, None)) is None:
            return None
        had = len(old) if isinstance(old, tuple) else len(old.ds) + len(old.keys)
        return max((0 if below(heard.command, "all") else had) + added - removed, 0) or None

    return count


_name_servers = _count_after("domain", "name_servers", "hostObj", "hostAttr")
_host_addresses = _count_after("host", "addresses", "addr")


def _addresses(seen: Observation) -> int | None:
    inline = (len(children(each, "hostAddr")) for each in below(seen.theirs.body, "hostAttr"))
    return _host_addresses(seen) or max(inline, default=None)


def _dnssec_records(seen: Observation) -> int | None:
    name = "dsData" if below(seen.theirs.asked_extension, "dsData") else "keyData"  # A dsData may hold its key.
    return _count_after("domain", "dnssec", name)(seen)


def _checked(seen: Observation) -> int | None:
    body = seen.theirs.body
    return len(list(body.iterchildren(*IDS))) if seen.theirs.verb == "check" and body is not None else None


def _auth_info_length(seen: Observation) -> int | None:
    secret = new_auth_info(seen) or ""
    return len(secret) if len(set(secret)) > 1 else None  # A mask says nothing of the length.


def _new_password(measure: Callable[[str], int]) -> Callable[[Observation], int | None]:
    def measured(seen: Observation) -> int | None:
        secret = "".join(map(text, below(seen.theirs.command, "newPW")[-1:]))
        return measure(secret) if len(set(secret)) > 1 else None

    return measured


def _days_held(seen: Observation) -> int | None:
    domain = subject_of(seen)
    if seen.theirs.kind != "domain" or seen.theirs.op != "request" or not domain or not seen.is_compared:
        return None
    return int((seen.time - (domain.transferred or domain.created)).total_seconds() // _DAY)


def _host_labels(seen: Observation) -> int | None:
    return seen.theirs.subject.count(".") + 1 if seen.command == "host:create" else None


@dataclass(frozen=True)
class Limit:
    key: str
    refusals: tuple[type[Refusal], ...]
    measure: Callable[[Observation], int | None]
    usual: tuple[int, ...]  # the commonest first
    hint: str  # a pattern for words that speak of it
    unit: str = ""

    @property
    def is_upper(self) -> bool:
        return "max_" in self.key

    def value_in(self, policy: Policy) -> int:
        value = setting(policy, self.key)
        if isinstance(value, Duration):
            return value.months if self.unit == "mo" else round(value.months * _MONTH + value.seconds / _DAY)
        return int(value)

    def exceeds(self, size: int | None, bound: int) -> bool:
        return size is not None and (size > bound if self.is_upper else size < bound)

    def sizes(self, observations: list[Observation]) -> list[int]:
        return [size for size in map(self.measure, observations) if size is not None]

    def furthest_passed(self, evidence: Evidence) -> int | None:
        sizes = [size for passes in verdicts_of(evidence).passed.values() for size in self.sizes(passes)]
        return (max if self.is_upper else min)(sizes, default=None)

    def stated_in(self, cause: Cause) -> list[int]:
        return [number * (12 if self.unit == "mo" else 1) for number in cause.numbers if number]

    def written(self, value: int) -> int | str:
        if self.unit == "mo" and not value % 12:
            return f"{value // 12}y"
        return f"{value}{self.unit}" if self.unit else value

    def proposal(self, evidence: Evidence, support: list[Observation], failed: list[Observation]) -> Proposal | None:
        """A value that lets through all that passed, and none of what `failed` beyond that."""
        passed, step = self.furthest_passed(evidence), -1 if self.is_upper else 1
        beyond = [size for size in self.sizes(failed) if passed is None or self.exceeds(size, passed)]
        nearest = (min if self.is_upper else max)(beyond) + step if beyond else None
        lowest, highest = (passed, nearest) if self.is_upper else (nearest, passed)
        causes = [cause for cause in verdicts_of(evidence).causes if not set(failed).isdisjoint(cause.members)]
        stated = [number for cause in causes for number in self.stated_in(cause)]
        usual = self.usual if beyond else sorted(self.usual, reverse=not self.is_upper)
        value = usual_within(lowest, highest, (*sorted(stated, reverse=self.is_upper), *usual))
        if (value := nearest if value is None else value) is None or value == self.value_in(evidence.policy):
            return None
        remark = range_remark(*(None if end is None else self.written(end) for end in (lowest, highest)))
        along: dict[Place, Any] = {}
        if self.unit == "mo" and self.exceeds(evidence.policy.default_period.months, value):
            along["policy.default_period"] = self.written(value)
        return Proposal(f"policy.{self.key}", self.written(value), support, remark, along=along)


_SERVERS = r"name ?server|hostobj|hostattr|\bns\b"
_SECRET = r"length|short|long|[0-9] characters|at least [0-9]"
_COUNT, _LENGTH = (refusals.WrongNameServerCount,), (refusals.WrongAuthInfoLength,)
_PERIOD, _PASSWORD = (refusals.PeriodOutOfRange,), (refusals.WrongNewPasswordLength,)
LIMITS = (
    Limit("max_name_servers", _COUNT, _name_servers, (13, 10, 8, 6, 5, 4, 15, 20), _SERVERS),
    Limit("min_name_servers", _COUNT, _name_servers, (2, 1, 3), _SERVERS),
    Limit("max_addresses", (refusals.TooManyAddresses,), _addresses, (13, 10, 5, 2, 20), "addr"),
    Limit("max_dnssec_records", (refusals.TooManyDnssecRecords,), _dnssec_records, (8, 6, 4, 2, 13), "dnssec|dsdata"),
    Limit("max_check", (refusals.TooManyNamesInCheck,), _checked, (5, 10, 20, 50, 100, 500, 1000), "too many|at most"),
    Limit("min_auth_info_length", _LENGTH, _auth_info_length, (8, 6, 10, 12, 16, 1), _SECRET),
    Limit("max_auth_info_length", _LENGTH, _auth_info_length, (32, 16, 64, 48, 20, 255), _SECRET),
    Limit("max_period", (*_PERIOD, refusals.ExpiryTooFar), _term, (120, 60, 36, 24, 12), "period|year|expir", "mo"),
    Limit("min_period", _PERIOD, asked_months, (12, 24, 1, 3, 6), "period|year", "mo"),
    Limit("transfer_lock", (refusals.TransferTooSoon,), _days_held, (60, 30, 14, 7, 5, 90, 0), "days|before|soon", "d"),
    Limit("names.min_host_labels", (refusals.TooFewHostLabels,), _host_labels, (3, 2), "label"),
    Limit("min_password_length", _PASSWORD, _new_password(len), (8, 10, 12, 6), _SECRET),
    Limit("max_password_length", _PASSWORD, _new_password(len), (16, 32, 64, 128), _SECRET),
    Limit(
        "min_password_kinds",
        (refusals.NewPasswordTooPlain,),
        _new_password(lambda secret: len(alphabets(secret))),
        (3, 2, 4, 1),
        _SECRET,
    ),
)
