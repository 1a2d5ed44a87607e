"""The policy keys about what objects may hold, and about the values that the server makes up for them."""

from typing import Annotated, Literal

from msgspec import Meta, Struct

from simulator.registry.policy.notes import OURS, PRACTICE, SPECIFIED, about
from simulator.registry.policy.replies import Line
from simulator.timespec import Duration

CharacterKind = Literal["letter", "lower", "upper", "digit", "symbol"]
Alphabet = Literal["mixed", "upper", "lower", "hex", "digits"]
_PLAIN = r"[A-Za-z0-9_:.-]{0,8}"
_Prefix = Annotated[
    str,
    Meta(
        pattern=rf"^{_PLAIN}(\{{client\}}{_PLAIN})?\Z",
        extra={"expectation": "up to 8 letters, digits or _:.- on each side of an optional {client}"},
    ),
]


class ContactIds(Struct, frozen=True, kw_only=True):
    chosen_by: Annotated[
        Literal["client", "server"],
        about(SPECIFIED, "Who chooses a new contact's id. The server always does for a copy, and if none is sent."),
    ] = "client"
    prefix: Annotated[
        _Prefix, about(OURS, "What every new id starts with, such as `c` or `{client}:` for the registrar's id.")
    ] = ""
    upper_case: Annotated[bool, about(OURS, "Whether ids are kept in capitals, however a command spells them.")] = False
    alphabet: Annotated[
        Literal["counter", Alphabet], about(OURS, "What the server's ids are made of. A counter starts at 101.")
    ] = "counter"
    length: Annotated[
        int, Meta(ge=6, le=64), about(OURS, "How many characters of that alphabet follow the prefix, if not counted.")
    ] = 8


class IssuedAuthInfo(Struct, frozen=True, kw_only=True):
    at: Annotated[
        tuple[Literal["create", "transfer", "registrant_change"], ...],
        about(
            PRACTICE,
            "When the server sets an authInfo of its own: at a `create` that has none, after a `transfer`, "
            "or at a `registrant_change` that brings none.",
        ),
    ] = ()
    alphabet: Annotated[Alphabet, about(OURS, "What it is made of.")] = "mixed"
    length: Annotated[int, Meta(ge=6, le=255), about(OURS, "How many characters it has.")] = 16


class UnusedObjects(Struct, frozen=True, kw_only=True):
    hosts: Annotated[
        Duration,
        about(
            OURS,
            "How long a host may go unused before [it goes](dialect/habits.md#unused-objects). `0s`: for ever.",
        ),
    ] = Duration()
    contacts: Annotated[Duration, about(OURS, "The same for a contact.")] = Duration()
    message: Annotated[Line | None, about(OURS, "The text and reason of the poll message, in place of ours.")] = None
