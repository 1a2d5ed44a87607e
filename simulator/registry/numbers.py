"""The `enum` profile. A number is one domain with NAPTR records, whichever mapping made it."""

import re
import unicodedata
from typing import Annotated, Any, cast

from msgspec import Struct
from msgspec.structs import replace

from simulator.registry import refusals
from simulator.registry.contacts import Contacts
from simulator.registry.domains.objects import Domain, DomainChange, DomainDraft
from simulator.registry.domains.rules import Domains
from simulator.registry.hosts import Hosts
from simulator.registry.messages import OutcomeNotice
from simulator.registry.names import dns_name
from simulator.registry.objects.base import Review
from simulator.registry.objects.edits import edited
from simulator.registry.objects.repository import Repository
from simulator.registry.objects.statuses import Operation
from simulator.registry.policy import Policy
from simulator.registry.policy.notes import OURS, SPECIFIED, Limit, about
from simulator.registry.refusals.text import Text, say
from simulator.registry.registry import Registry
from simulator.timespec import Duration

MOST_DIGITS = 15  # ITU-T E.164
PENDING_VERIFICATION = "pendingVerification"
_AS_PEOPLE_WRITE = re.compile(r"(?:tel:)?(\(?\+?\(?[0-9][0-9()./-]*)")
_REPLACEMENT = re.compile(r"\.?|(?=.{1,253}\.?\Z)([\w-]{1,63}\.)*[\w-]{1,63}\.?", re.ASCII)  # _sip._udp is usual
_LEADING_DIGITS = re.compile(r"(?:[0-9]\.)*")


class Naptr(Struct, frozen=True, gc=False):
    order: int
    preference: int
    flags: str = ""
    service: str = ""
    regex: str = ""
    replacement: str = ""

    def __str__(self) -> str:
        """Return the record as text, which also identifies it.

        The flags and the replacement are put in lower case, because their case means nothing (RFC 4114 §2.2.3).
        """
        texts = " ".join(f'"{text}"' for text in (self.flags.lower(), self.service, self.regex))
        return f"{self.order} {self.preference} {texts} {self.replacement.lower().removesuffix('.') or '.'}"


class NumberDraft(DomainDraft, frozen=True, kw_only=True):
    naptrs: tuple[Naptr, ...] = ()


class NumberChange(DomainChange, frozen=True, kw_only=True):
    add_naptrs: tuple[Naptr, ...] = ()
    remove_naptrs: tuple[Naptr, ...] = ()


class Number(Domain, frozen=True, kw_only=True):
    review: Review[NumberChange] | None = None  # type: ignore[assignment]  # so that a snapshot keeps all of it
    naptrs: tuple[Naptr, ...] = ()


def naptrs_of(domain: Domain) -> tuple[Naptr, ...]:
    return cast(Number, domain).naptrs


def dialled(name: str) -> str:
    """The telephone number that an ENUM name stands for, such as +442079460000."""
    return "+" + _leading_digits(name)[::-1]


def _leading_digits(name: str) -> str:
    found = _LEADING_DIGITS.match(name)
    return found[0][::2] if found else ""


def _typed_digits(spelled: str) -> str | None:
    """The digits of a telephone number as people write or paste it. None for other text."""
    kept = ("" if each.isspace() or unicodedata.category(each) in ("Cf", "Pd") else each for each in spelled)
    found = _AS_PEOPLE_WRITE.fullmatch(unicodedata.normalize("NFKC", "".join(kept)))
    if found is None:
        return None
    digits = re.sub(r"\(0\)|[^0-9]", "", found[1])
    if digits.startswith("0") or (found[1].startswith("(") and "+" not in found[1]):  # a national form
        raise refusals.MissingCountryCode("name", value=spelled)
    return digits


class EnumPolicy(Policy, frozen=True, kw_only=True):
    add_grace: Annotated[Duration, about(SPECIFIED, "There are no grace periods.")] = Duration()
    renew_grace: Annotated[Duration, about(SPECIFIED, "The same.")] = Duration()
    transfer_grace: Annotated[Duration, about(SPECIFIED, "The same.")] = Duration()
    auto_renew_grace: Annotated[Duration, about(SPECIFIED, "The same.")] = Duration()
    redemption_period: Annotated[
        Duration, about(SPECIFIED, "A delete is final at once. With a period, the number is `pendingDelete` first.")
    ] = Duration()
    max_naptrs: Annotated[Limit, about(OURS, "Most NAPTR records of a number.")] = 100

    def idle_keys(self) -> dict[str, str]:
        return self._idle_without_restore() | {
            key: "there is no secDNS extension" for key in self.__struct_fields__ if "dnssec" in key
        }


class Numbers(Domains):
    object_type = Number
    aliases = ("number", "e164")
    reviewable = (Operation.CREATE, Operation.DELETE)  # the draft has no status for another command under review
    policy: EnumPolicy

    def key(self, spelled: str) -> str:
        if spelled.startswith("+") and _typed_digits(spelled):
            name = self.as_typed(spelled)
            raise refusals.NumberNotReversed("name", value=spelled, name=name)
        name = dns_name(spelled, refuse=self.policy.refuse)
        if self.registry.zones.enclosing(name) and name not in self.registry.zones and self.holding(name) != name:
            raise refusals.InvalidNumberLabel("name", value=spelled)
        if len(_leading_digits(name)) > MOST_DIGITS:
            self.policy.refuse(refusals.NumberTooLong("name", value=spelled, most=MOST_DIGITS))
        return name

    def as_typed(self, spelled: str) -> str:
        digits = _typed_digits(spelled)
        if digits is None:
            return super().as_typed(spelled)
        reverse = "".join(f"{digit}." for digit in reversed(digits))
        # A zone may itself begin with digits, as 4.4.e164.arpa does.
        names = [reverse + zone[2 * len(_leading_digits(zone)) :] for zone in self.registry.zones.names]
        return next((name for name in names if self.registry.zones.enclosing(name)), names[0])

    def holding(self, name: str) -> str | None:
        """The number that a name is under: the name without any labels before its digits."""
        zone = self.registry.zones.enclosing(name)
        if zone is None:
            return None
        digits = _leading_digits(name[: -len(zone) - 1][::-1] + ".")[::-1]
        return "".join(f"{digit}." for digit in digits) + zone

    def pending_status(self, operation: Operation) -> str:
        return PENDING_VERIFICATION if operation is Operation.CREATE else super().pending_status(operation)

    def is_delegated(self, domain: Domain) -> bool:
        return bool(naptrs_of(domain))

    def filled(self, blank: Domain, draft: DomainDraft) -> Domain:
        naptrs = draft.naptrs if isinstance(draft, NumberDraft) else ()
        if not naptrs:  # RFC 4114 §3.2.1
            self.policy.refuse(refusals.MissingNaptr("name"))
        return self._with_naptrs(super().filled(blank, draft), naptrs, ())

    def revised(self, obj: Domain, change: DomainChange) -> Domain:
        number = super().revised(obj, change)
        if isinstance(change, NumberChange):
            return self._with_naptrs(number, change.add_naptrs, change.remove_naptrs)
        return number

    def outcome_text(self, obj: Domain, outcome: OutcomeNotice) -> Text:
        """The draft has no panData, so the text is all that tells which number it was."""
        return say("{id}: {outcome}", id=obj.id, outcome=super().outcome_text(obj, outcome))

    def _with_naptrs(self, number: Domain, add: tuple[Naptr, ...], remove: tuple[Naptr, ...]) -> Number:
        for naptr in add:
            if not _REPLACEMENT.fullmatch(naptr.replacement):  # RFC 3403 §4.1
                raise refusals.NameNotQualified("repl", value=naptr.replacement)
        naptrs = edited("naptr", naptrs_of(number), add, remove, key=str, replaceable=True, refuse=self.policy.refuse)
        if (add or remove) and not 0 < len(naptrs) <= self.policy.max_naptrs:  # the draft's §3.2.5
            self.policy.refuse(refusals.WrongNaptrCount("naptr", most=self.policy.max_naptrs))
        return replace(cast(Number, number), naptrs=naptrs)


class EnumRegistry(Registry):
    profile = "enum"
    default_port = 7702
    default_zones = ("e164.arpa",)
    policy_type = EnumPolicy
    takes_idn_tables = False

    def open_stores(self) -> list[Repository[Any]]:
        self.domains, self.hosts, self.contacts = Numbers(self), Hosts(self), Contacts(self)
        return [self.domains, self.hosts, self.contacts]
