"""The values of the policy keys about the greeting and sessions."""

from typing import Annotated

from msgspec import Meta, Struct, field

from simulator.registry.policy.logins import LONGEST_PASSWORD
from simulator.timespec import Moment

PasswordLength = Annotated[int, Meta(ge=6, le=LONGEST_PASSWORD)]
Language = Annotated[str, Meta(pattern=r"^[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*\Z")]


class Window(Struct, frozen=True, kw_only=True):
    start: Moment = field(name="from")
    until: Moment
