"""The value of the policy key `ttls` (RFC 9803)."""

from collections.abc import Iterable
from typing import Annotated

from msgspec import Meta, Struct

USUAL_TTL = 60
NAMED_TYPES = ("NS", "DS", "DNAME", "A", "AAAA")  # The extension calls any other type custom.

Seconds = Annotated[int, Meta(ge=0, le=2**31 - 1)]
RecordType = Annotated[str, Meta(pattern=r"^(A|[A-Z][A-Z0-9-]*[A-Z0-9])\Z")]


class TtlLimits(Struct, frozen=True, kw_only=True):
    min: Seconds = USUAL_TTL
    default: Seconds = USUAL_TTL
    max: Seconds = 172_800

    def __post_init__(self) -> None:
        if self.min >= self.max:
            raise ValueError("min must be less than max")
        if not self.min <= self.default <= self.max:
            raise ValueError(f"default is {self.default}, but must lie between min and max")


def usual_ttls() -> dict[str, TtlLimits]:
    return dict.fromkeys(("NS", "DS", "A", "AAAA"), TtlLimits())


def require_one_custom_type(types: Iterable[str]) -> None:
    """The schema allows one element with for="custom", and an info has to show every type."""
    if len(custom := [each for each in types if each not in NAMED_TYPES]) > 1:
        raise ValueError(f"ttls may have one type besides {', '.join(NAMED_TYPES)}, but has {' and '.join(custom)}")
