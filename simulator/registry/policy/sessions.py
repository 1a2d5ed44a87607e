"""The policy keys about the greeting, logins and sessions."""

from typing import Annotated, Literal

from msgspec import Meta, Struct, field

from simulator.registry.policy.logins import LONGEST_PASSWORD, LoginEvent
from simulator.registry.policy.notes import OURS, PRACTICE, SPECIFIED, Limit, about
from simulator.registry.policy.replies import DataPolicy
from simulator.timespec import Duration, Moment

PasswordLength = Annotated[int, Meta(ge=6, le=LONGEST_PASSWORD)]
Language = Annotated[str, Meta(pattern=r"^[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*\Z")]


class Window(Struct, frozen=True, kw_only=True):
    start: Moment = field(name="from")
    until: Moment


class SessionKeys(Struct, frozen=True, kw_only=True):
    """Greeting and sessions"""

    server_id: Annotated[str, Meta(min_length=3, max_length=64), about(OURS, "`svID` in the greeting.")] = "eppsim"
    languages: Annotated[
        tuple[Language, ...],
        Meta(min_length=1),
        about(OURS, "Languages that a login may ask for. Texts without a translation come in English."),
    ] = ("en",)
    extensions: Annotated[
        tuple[str, ...] | None,
        about(
            OURS, "The [extensions](protocol.md#extensions) that the greeting offers, in order. Unset: the usual ones."
        ),
    ] = None
    object_services: Annotated[
        tuple[str, ...] | None, about(OURS, "The same for the greeting's `objURI` elements.")
    ] = None
    ignored_services: Annotated[
        tuple[str, ...],
        about(
            OURS,
            "URIs that a login may name, but that are [not simulated](operators.md#ignored-services). "
            "The greeting has them only where the two keys above list them.",
        ),
    ] = ()
    unlisted_services: Annotated[tuple[str, ...], about(OURS, "Services that work, but are not in the greeting.")] = ()
    tolerated_services: Annotated[
        tuple[str, ...], about(OURS, "Services that a login may name, although the greeting does not.")
    ] = ()
    hold_to_selection: Annotated[
        bool, about(SPECIFIED, "Whether a session may use only the services that its login named.")
    ] = True
    must_select: Annotated[
        tuple[str, ...], about(OURS, "Services that the login has to name even without `hold_to_selection`.")
    ] = ()
    data_policy: Annotated[DataPolicy, about(OURS, "The greeting's `dcp`.")] = DataPolicy()
    idle_timeout: Annotated[
        Duration, about(PRACTICE, "Real time without a complete frame before the server hangs up. `0s`: never.")
    ] = Duration.parse("10m")
    max_sessions: Annotated[Limit, about(OURS, "Sessions per registrar. One more gets 2502.")] = 50
    max_login_failures: Annotated[Limit, about(OURS, "The failed login on one connection that gets 2501.")] = 3
    password_lifetime: Annotated[
        Duration | None, about(OURS, "How long a registrar's [password](credentials.md#expiry) lasts. Unset: for ever.")
    ] = None
    password_warning: Annotated[Duration, about(OURS, "How long before that a login is warned.")] = Duration.parse(
        "14d"
    )
    min_password_length: Annotated[PasswordLength, about(SPECIFIED, "A shorter new password gets 2200.")] = 6
    max_password_length: Annotated[PasswordLength, about(OURS, "A longer new password gets 2200.")] = 128
    min_password_kinds: Annotated[
        int, Meta(ge=1, le=4), about(OURS, "How many of lower case, upper case, digits and symbols it must have.")
    ] = 1
    login_events: Annotated[
        tuple[LoginEvent, ...], about(OURS, "Further [security events](credentials.md#security-events) for each login.")
    ] = ()
    max_check: Annotated[Limit, about(OURS, "Names in one check. More get 2306.")] = 1000
    commands_per_second: Annotated[
        Limit | None, about(OURS, "Per registrar. The second ends when real or virtual time has moved on by one.")
    ] = None
    rate_limit_code: Annotated[Literal[2306, 2400, 2502], about(OURS, "What a command over that limit gets.")] = 2400
    maintenance: Annotated[
        tuple[Window, ...], about(OURS, "Windows of virtual time, `{from, until}`, in which every command gets 2500.")
    ] = ()

    def __post_init__(self) -> None:
        if self.min_password_length > self.max_password_length:
            raise ValueError("min_password_length is greater than max_password_length")
