"""The security events that a scenario stages for every login (RFC 8807 §3.1)."""

from typing import Literal

from msgspec import Struct

from simulator.registry.policy.replies import Line
from simulator.timespec import Duration, Moment

LONGEST_PASSWORD = 255


class LoginEvent(Struct, frozen=True, kw_only=True):
    type: Literal["certificate", "cipher", "tlsProtocol", "stat", "custom"]
    level: Literal["warning", "error"] = "warning"
    name: Line | None = None
    value: Line | None = None
    expires: Moment | None = None
    duration: Duration | None = None
    text: Line | None = None

    def __post_init__(self) -> None:
        if self.type == "certificate" and self.expires is None:
            raise ValueError("a certificate event needs expires")
        if self.type in ("stat", "custom") and self.name is None:
            raise ValueError(f"a {self.type} event needs a name")
        if self.type in ("cipher", "tlsProtocol") and self.name is None and self.value is None:
            raise ValueError(f"a {self.type} event needs a name or a value")
