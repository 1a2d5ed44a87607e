"""The policy key `checks`, and the older keys that are other spellings of it."""

from typing import Annotated, Literal, NamedTuple

from msgspec import Meta, Struct
from msgspec.structs import force_setattr, replace

from simulator.registry import refusals
from simulator.registry.refusals.codes import REFUSALS, Refusal

SWITCHABLE = {name: kind for name, kind in REFUSALS.items() if kind.when_off}
USUALLY_OFF = frozenset(name for name, kind in SWITCHABLE.items() if not kind.usually_on)

Checks = Annotated[dict[str, bool], Meta(extra={"shape": "checks"})]
OlderFlag = bool | None


class Spelling(NamedTuple):
    """The value of an older key that turns its checks on, and the one that turns them off."""

    on: bool | str
    off: bool | str
    checks: tuple[type[Refusal], ...]


def _allows(check: type[Refusal]) -> Spelling:
    return Spelling(False, True, (check,))


OLDER_KEYS = {
    "hold_to_selection": Spelling(True, False, (refusals.ServiceNotSelected, refusals.ExtensionNotSelected)),
    "names.upper_case": _allows(refusals.NameNotLowerCase),
    "private_addresses": _allows(refusals.PrivateAddress),
    "rename_external_hosts": _allows(refusals.ExternalHostRenamed),
    "auth_info_characters": Spelling("ascii", "any", (refusals.AuthInfoNotAscii,)),
    "empty_auth_info": _allows(refusals.EmptyAuthInfo),
    "auth_info_at_create": _allows(refusals.AuthInfoAtCreate),
    "contact_disclosure": _allows(refusals.DisclosureNotOffered),
    "periods_in_months": _allows(refusals.PeriodNotInYears),
    "other_transfer_periods": _allows(refusals.WrongTransferPeriod),
    "fee_above_price": Spelling("refuse", "accept", (refusals.FeeTooHigh,)),
    "empty_voice": _allows(refusals.EmptyVoice),
    "domain_transfers": _allows(refusals.DomainTransferNotOffered),
}


class OlderKeys(Struct, frozen=True, kw_only=True):
    # Files may set these, and the control API shows them. No rule reads them.
    hold_to_selection: OlderFlag = None
    private_addresses: OlderFlag = None
    rename_external_hosts: OlderFlag = None
    auth_info_characters: Literal["any", "ascii"] | None = None
    empty_auth_info: OlderFlag = None
    auth_info_at_create: OlderFlag = None
    contact_disclosure: OlderFlag = None
    periods_in_months: OlderFlag = None
    other_transfer_periods: OlderFlag = None
    fee_above_price: Literal["accept", "refuse"] | None = None


def settle_checks(policy: OlderKeys, given: dict[str, bool], usually_off: frozenset[str]) -> None:
    """Take the older keys into `checks`, and then make each of them say what `checks` says.

    An older key wins over `checks` beside it: a program may read a policy, change such a key, and load the result.
    """
    checks = dict.fromkeys(sorted(usually_off), False) | given
    for key, spelling in OLDER_KEYS.items():
        group, _, name = key.rpartition(".")
        holder = getattr(policy, group) if group else policy
        if not hasattr(holder, name):  # It belongs to another profile.
            continue
        value = spelling.on if all(checks.get(each.name, True) for each in spelling.checks) else spelling.off
        if getattr(holder, name) not in (None, value):
            value = getattr(holder, name)
            checks |= {each.name: value == spelling.on for each in spelling.checks}
        if group:
            force_setattr(policy, group, replace(holder, **{name: value}))
        else:
            force_setattr(policy, name, value)
    force_setattr(policy, "checks", checks)
