"""What a verified mark says (RFC 7848), and whose signature a registry believes."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import datetime

from msgspec import Struct

from simulator.registry import refusals
from simulator.registry.refusals.codes import Refuse, always


class Mark(Struct, frozen=True):
    id: str
    labels: tuple[str, ...]  # A-labels, in lower case
    not_before: datetime
    not_after: datetime
    xml: str  # Its <mark:mark> element, which declares the namespaces that it uses.


@dataclass
class MarkTrust:
    """The certificates that may sign a mark, or vouch for its signer. Each is in DER form."""

    listed: tuple[bytes, ...] = ()  # The scenario names these.
    test_ca: Callable[[], bytes] | None = None  # It is slow at first, and raises ValueError if there can be no CA.


def require_covering(marks: Iterable[Mark], label: str, now: datetime, refuse: Refuse = always) -> None:
    """Every mark must be valid now and list the label. Whether a command needs a mark is for the caller to say."""
    for mark in marks:
        if now < mark.not_before:
            refuse(refusals.MarkNotYetValid(id=mark.id, start=mark.not_before, now=now))
        if now > mark.not_after:
            refuse(refusals.MarkExpired(id=mark.id, end=mark.not_after, now=now))
        if label.lower() not in mark.labels:
            refuse(refusals.MarkDoesNotCover("name", id=mark.id, label=label))
