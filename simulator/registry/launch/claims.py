"""Labels that match a trademark, and the notices that their registrants must accept (RFC 8334 §2.3.1)."""

from collections.abc import Sequence
from datetime import datetime
from hashlib import sha256

from msgspec import Struct

from simulator.registry import refusals
from simulator.registry.refusals.codes import Refuse

TMCH = "tmch"  # §2.2: the validator that is meant where none is named


class ClaimsNotice(Struct, frozen=True):
    id: str
    validator: str
    not_after: datetime
    accepted: datetime


def claim_key(label: str, validator: str) -> str:
    """Ours: a key is opaque to clients, and this one stays the same from run to run."""
    digest = sha256(f"{validator} {label}".encode()).hexdigest()
    return f"{digest[0]}/{digest[1]}/{digest[2]}/{digest[3:37]}"


def require_from_each(validators: Sequence[str], notices: Sequence[ClaimsNotice], name: str, refuse: Refuse) -> None:
    for validator in validators:
        if all(notice.validator != validator for notice in notices):
            refuse(refusals.MissingClaimsNotice("name", value=name, validator=validator))


def require_current(notices: Sequence[ClaimsNotice], now: datetime, refuse: Refuse) -> None:
    for notice in notices:
        if notice.not_after < now:
            refuse(refusals.ClaimsNoticeExpired("notAfter", id=notice.id, value=notice.not_after, now=now))
        if notice.accepted > now:
            refuse(refusals.ClaimsNoticeAcceptedInFuture("acceptedDate", id=notice.id, value=notice.accepted, now=now))
