"""What a policy asks of new authInfo. A scenario's objects are held to its form, but not to RFC 9154."""

import re
from collections.abc import Collection

from simulator.registry import refusals
from simulator.registry.credentials.strength import bits
from simulator.registry.policy import Policy
from simulator.registry.policy.objects import CharacterKind

DEFAULT_AUTH_INFO = "2fooBAR"
CHARACTER_KINDS: dict[CharacterKind, str] = {
    "letter": "[A-Za-z]",
    "lower": "[a-z]",
    "upper": "[A-Z]",
    "digit": "[0-9]",
    "symbol": "[^A-Za-z0-9]",
}


def require_form(auth_info: str, policy: Policy) -> None:
    if not auth_info:
        if not policy.secure_auth_info:  # RFC 9154 rests on empty values.
            policy.refuse(refusals.EmptyAuthInfo("authInfo"))
        return
    fewest, most = policy.min_auth_info_length, policy.max_auth_info_length
    if not fewest <= len(auth_info) <= most:
        policy.refuse(refusals.WrongAuthInfoLength("authInfo", fewest=fewest, most=most))
    if policy.enforces(refusals.AuthInfoNotAscii) and not re.fullmatch("[!-~]+", auth_info):
        raise refusals.AuthInfoNotAscii("authInfo")
    if policy.auth_info_needs and not _has_each(auth_info, policy.auth_info_needs):
        policy.refuse(refusals.AuthInfoTooPlain("authInfo", kinds=policy.auth_info_needs))


def default_auth_info(fewest: int, most: int, needs: Collection[CharacterKind]) -> str:
    """The default authInfo, cut or padded so that it passes these keys of a policy."""
    for start in (DEFAULT_AUTH_INFO, f"{DEFAULT_AUTH_INFO}#", "2fB#"):
        if _has_each(fitted := start.ljust(fewest, "0")[:most], needs):
            break
    return fitted


def _has_each(auth_info: str, kinds: Collection[CharacterKind]) -> bool:
    return all(re.search(CHARACTER_KINDS[kind], auth_info) for kind in kinds)


def require_strong(auth_info: str | None, policy: Policy) -> None:
    """Refuse a weak value (RFC 9154 §5.2). An empty one unsets the authInfo, which is always allowed."""
    if policy.secure_auth_info and auth_info and bits(auth_info) < policy.min_auth_info_bits:
        policy.refuse(refusals.WeakAuthInfo("authInfo", fewest=policy.min_auth_info_bits))


def require_fit_for_create(auth_info: str, policy: Policy) -> None:
    """Refuse a value that a create may not have under secure authInfo (RFC 9154 §5.1)."""
    if policy.secure_auth_info and auth_info:
        require_strong(auth_info, policy)
        policy.refuse(refusals.AuthInfoAtCreate("authInfo"))
