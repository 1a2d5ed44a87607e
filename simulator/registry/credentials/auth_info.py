"""What RFC 9154 asks of the authInfo that a command sets. A scenario's objects are not held to it."""

from simulator.registry import refusals
from simulator.registry.credentials.strength import bits
from simulator.registry.policy import Policy


def require_strong(auth_info: str | None, policy: Policy) -> None:
    """§5.2. An empty value unsets the authInfo, which is always allowed."""
    if policy.secure_auth_info and auth_info and bits(auth_info) < policy.min_auth_info_bits:
        raise refusals.WeakAuthInfo("authInfo", fewest=policy.min_auth_info_bits)


def require_fit_for_create(auth_info: str, policy: Policy) -> None:
    """§5.1."""
    if policy.secure_auth_info and auth_info:
        require_strong(auth_info, policy)
        if not policy.auth_info_at_create:
            raise refusals.AuthInfoAtCreate("authInfo")
