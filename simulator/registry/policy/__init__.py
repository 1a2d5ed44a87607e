"""What a registry decides for itself. The policy reference in docs/ is generated from these declarations."""

from typing import Annotated, ClassVar, Literal

from msgspec import Meta, field

from simulator.registry import refusals
from simulator.registry.names import ascii_name, dns_name
from simulator.registry.policy.checks import USUALLY_OFF, Checks, OlderKeys, settle_checks
from simulator.registry.policy.expiry import ExpiryStyle
from simulator.registry.policy.fees import FeeStyle
from simulator.registry.policy.logins import LoginEvent
from simulator.registry.policy.naming import NameRules
from simulator.registry.policy.notes import OURS, PRACTICE, SPECIFIED, Count, Limit, about
from simulator.registry.policy.objects import CharacterKind, ContactIds, IssuedAuthInfo, UnusedObjects
from simulator.registry.policy.polls import PollStyle
from simulator.registry.policy.replies import CheckReasons, DataPolicy, Line, ReplyStyle, Rewording, RoidForm
from simulator.registry.policy.sessions import Language, PasswordLength, Window
from simulator.registry.policy.terms import whole_months
from simulator.registry.policy.transfers import TransferStyle
from simulator.registry.policy.ttls import RecordType, TtlLimits, require_one_custom_type, usual_ttls
from simulator.registry.refusals.codes import Refusal
from simulator.timespec import Duration

# The sections of the policy reference, each by its first key.
SECTIONS = {
    "checks": "Checks",
    "server_id": "Greeting and sessions",
    "roid_suffix": "The form of replies",
    "thin": "Names, hosts, contacts, authInfo and DNSSEC",
    "default_period": "Periods, deletion, transfers and reviews",
}


class Policy(OlderKeys, frozen=True, kw_only=True):
    usually_off: ClassVar[frozenset[str]] = USUALLY_OFF

    checks: Annotated[
        Checks, about(OURS, "By a refusal's name, whether the registry [makes that check](operators.md#checks).")
    ] = field(default_factory=dict)

    server_id: Annotated[
        str,
        Meta(min_length=1, max_length=1000),
        about(OURS, "`svID` in the greeting. The schema allows 3 to 64 characters."),
    ] = "eppsim"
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
        tuple[str, ...],
        about(
            OURS, "Services that a login may name though the greeting does not, or a listed extension that it need not."
        ),
    ] = ()
    must_select: Annotated[
        tuple[str, ...], about(OURS, "Services that a login has to name even where `checks` spares it the others.")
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
        tuple[Window, ...], about(OURS, "[Windows](maintenance.md) of virtual time, in which every command gets 2500.")
    ] = ()

    roid_suffix: Annotated[
        str, Meta(pattern=r"^[A-Za-z0-9]{1,8}\Z"), about(OURS, "What follows the hyphen in each `roid`.")
    ] = "REP"
    roid_form: Annotated[
        RoidForm,
        about(
            OURS,
            "What precedes it: letters, digits and `_` around `{number}` or `{hex}`. "
            "`{kind}` gives `DOMAIN`, `{initial}` gives `D`, and `{zone}` gives `COM`. "
            "`{name}` alone is the object's name, and a form such as `EIS-{number}` is the whole `roid`.",
        ),
    ] = "{initial}{number}"
    roid_counter: Annotated[
        Literal["shared", "per_kind"], about(OURS, "Whether domains, hosts and contacts are numbered together.")
    ] = "shared"
    zone_as_roid_suffix: Annotated[
        bool, about(OURS, "Whether a domain's `roid` ends in its zone, such as `-COM`, in place of `roid_suffix`.")
    ] = False
    reply_style: Annotated[ReplyStyle, about(OURS, "How replies are written.")] = ReplyStyle()
    success_messages: Annotated[
        dict[Literal["en", "pt"], dict[int, Line]],
        about(OURS, "By language and code, the `msg` of a success in place of the standard one."),
    ] = field(default_factory=dict)
    refusal_messages: Annotated[
        dict[Literal["en", "pt"], dict[int, Line]],
        about(OURS, "By language and error code, the `msg` to send in place of the standard one."),
    ] = field(default_factory=dict)
    refusals: Annotated[
        dict[str, Rewording],
        about(OURS, "Another `code`, `message` or `reason` for a [named refusal](dialect/wording.md#refusals)."),
    ] = field(default_factory=dict)
    check_reasons: Annotated[
        CheckReasons, about(OURS, "Other words for [why a check says no](operators.md#check-reasons).")
    ] = field(default_factory=dict)
    poll_style: Annotated[PollStyle, about(OURS, "Who gets which poll message.")] = PollStyle()
    fee_style: Annotated[FeeStyle, about(OURS, "How the fee extension is used.")] = FeeStyle()

    thin: Annotated[bool, about(OURS, "Whether the registry has no contacts, and its domains no registrant.")] = False
    names: Annotated[NameRules, about(OURS, "Which names are taken.")] = NameRules()
    name_server_form: Annotated[
        Literal["hostObj", "hostAttr"],
        about(PRACTICE, "How domains name their servers. With `hostAttr` there are no host objects."),
    ] = "hostObj"
    min_name_servers: Annotated[Count, about(PRACTICE, "Fewest name servers of a domain that has any.")] = 1
    max_name_servers: Annotated[Limit, about(PRACTICE, "Most name servers of a domain.")] = 13
    max_addresses: Annotated[Limit, about(PRACTICE, "Most addresses of a name server.")] = 13
    rename_needs_glue: Annotated[
        bool, about(OURS, "Whether a host that is renamed into a zone must get an address in the same update.")
    ] = True
    domain_lock_covers_hosts: Annotated[
        bool, about(OURS, "Whether a domain's `serverUpdateProhibited` also forbids new hosts and glue changes in it.")
    ] = False
    contact_ids: Annotated[ContactIds, about(OURS, "How a contact gets its id.")] = ContactIds()
    issued_auth_info: Annotated[IssuedAuthInfo, about(OURS, "The authInfo that the server sets.")] = IssuedAuthInfo()
    min_auth_info_length: Annotated[
        int,
        Meta(ge=1, le=255),
        about(OURS, "Shorter authInfo gets 2306, unless it is empty."),
    ] = 1
    max_auth_info_length: Annotated[Limit, about(OURS, "Longer authInfo gets 2306.")] = 255
    auth_info_needs: Annotated[
        tuple[CharacterKind, ...],
        about(OURS, "What authInfo must hold one of each: `letter`, `lower`, `upper`, `digit`, `symbol`. Else 2306."),
    ] = ()
    secure_auth_info: Annotated[
        bool, about(OURS, "Whether authInfo follows [RFC 9154](credentials.md#secure-authinfo). For `gtld` only.")
    ] = False
    min_auth_info_bits: Annotated[
        Count, about(SPECIFIED, "With `secure_auth_info`: authInfo that is weaker than this gets 2202.")
    ] = 128
    required_contacts: Annotated[
        tuple[Literal["registrant", "admin", "tech", "billing"], ...],
        about(SPECIFIED, "Roles that every domain must fill."),
    ] = ()
    info_for_others: Annotated[
        Literal["minimal", "summary", "public", "open", "refuse"],
        about(
            SPECIFIED,
            "What another registrar learns of a domain without authInfo: name, roid and sponsor; "
            "also statuses, name servers and dates; "
            "all but contacts and authInfo; all but authInfo, also if it sends a wrong one; or 2201.",
        ),
    ] = "minimal"
    dnssec_interface: Annotated[
        Literal["ds", "key", "both"],
        about(SPECIFIED, "Which of `dsData` and `keyData` is accepted. One domain never has both."),
    ] = "both"
    dnssec_algorithms: Annotated[tuple[int, ...], about(PRACTICE, "Accepted DNSSEC algorithm numbers.")] = (
        *(3, 5, 6, 7, 8),
        *(10, 12, 13, 14, 15, 16),
    )
    dnssec_digest_types: Annotated[tuple[Literal[1, 2, 3, 4], ...], about(PRACTICE, "Accepted DS digest types.")] = (
        1,
        2,
        3,
        4,
    )
    dnssec_key_flags: Annotated[
        tuple[Annotated[int, Meta(ge=0, le=65535)], ...],
        about(PRACTICE, "Accepted flags of a key: 256 is a zone key, and 257 one that is also a secure entry point."),
    ] = (256, 257)
    max_dnssec_records: Annotated[Limit, about(PRACTICE, "Most DS or key records of a domain.")] = 8
    dnssec_options: Annotated[
        tuple[Literal["maxSigLife", "urgent"], ...],
        about(SPECIFIED, "Optional parts of secDNS that are served. The others get 2102."),
    ] = ("maxSigLife", "urgent")
    ttls: Annotated[
        dict[RecordType, TtlLimits], about(OURS, "The record types whose [TTL](ttls.md) can be set, with their limits.")
    ] = field(default_factory=usual_ttls)

    default_period: Annotated[Duration, about(PRACTICE, "The period of a create or renew that names none.")] = (
        Duration.parse("1y")
    )
    min_period: Annotated[Duration, about(PRACTICE, "The shortest period.")] = Duration.parse("1y")
    max_period: Annotated[Duration, about(PRACTICE, "The longest period, and how far ahead an expiry may lie.")] = (
        Duration.parse("10y")
    )
    auto_renew: Annotated[
        bool, about(PRACTICE, "Whether expiry adds `default_period`. If not, the domain enters redemption.")
    ] = True
    expired_period: Annotated[
        Duration, about(PRACTICE, "Without `auto_renew`: how long an expired name stays as it is, and can be renewed.")
    ] = Duration()
    expiry_style: Annotated[ExpiryStyle, about(OURS, "At what time of day a name expires.")] = ExpiryStyle()
    add_grace: Annotated[
        Duration, about(PRACTICE, "After a create: a delete frees the name at once, and is refunded.")
    ] = Duration.parse("5d")
    renew_grace: Annotated[
        Duration, about(PRACTICE, "After a renew: a delete takes the period back, and refunds it.")
    ] = Duration.parse("5d")
    transfer_grace: Annotated[Duration, about(PRACTICE, "The same after a transfer.")] = Duration.parse("5d")
    auto_renew_grace: Annotated[
        Duration, about(PRACTICE, "After an auto-renew: a delete or a transfer takes the period back.")
    ] = Duration.parse("45d")
    delete_is_an_update: Annotated[
        bool, about(OURS, "Whether a delete that begins redemption sets the domain's `upID` and `upDate`.")
    ] = True
    redemption_period: Annotated[
        Duration, about(PRACTICE, "How long a deleted domain can be restored. `0s`: every delete is final at once.")
    ] = Duration.parse("30d")
    restore_period: Annotated[
        Duration, about(OURS, "What every restore adds to the expiry, for the restore's price.")
    ] = Duration()
    restore_report_limit: Annotated[
        Duration, about(PRACTICE, "Time from a restore request to its report. `0s`: the request alone restores.")
    ] = Duration.parse("7d")
    restore_reports: Annotated[
        bool, about(SPECIFIED, "Whether a report is taken. If not, it gets 2101, and the request alone restores.")
    ] = True
    restore_reminder: Annotated[
        Duration | None, about(OURS, "Time from a restore request to a poll message, if no report has come by then.")
    ] = None
    pending_delete_period: Annotated[Duration, about(PRACTICE, "From the end of redemption to the purge.")] = (
        Duration.parse("5d")
    )
    unused_objects: Annotated[UnusedObjects, about(OURS, "When unused hosts and contacts go.")] = UnusedObjects()
    transfer_approval: Annotated[Duration, about(PRACTICE, "When the server approves an unanswered transfer.")] = (
        Duration.parse("5d")
    )
    transfer_period: Annotated[
        Duration, about(PRACTICE, "What a transfer adds when it names no period. It may be `0y`.")
    ] = Duration.parse("1y")
    transfer_style: Annotated[TransferStyle, about(OURS, "How a transfer runs.")] = TransferStyle()
    transfer_caps_expiry: Annotated[
        bool,
        about(OURS, "Whether a transfer that would pass `max_period` is charged in full, and its expiry cut to that."),
    ] = False
    transfer_lock: Annotated[
        Duration, about(PRACTICE, "After a domain's create or transfer: a request gets 2106. gTLDs often use `60d`.")
    ] = Duration.parse("0s")
    during_transfer: Annotated[
        tuple[Literal["update", "delete"], ...],
        about(SPECIFIED, "What a pending transfer does not forbid, unless it needs review. A delete cancels it."),
    ] = ()
    during_deletion: Annotated[
        tuple[Literal["update"], ...], about(SPECIFIED, "What a domain still allows between its delete and its purge.")
    ] = ()
    clear_auth_info_on_transfer: Annotated[bool, about(OURS, "Whether a completed transfer unsets authInfo.")] = False
    review: Annotated[
        tuple[str, ...],
        about(SPECIFIED, "Commands that wait for offline review, such as `domain:create`, `host:update`, `domain:*`."),
    ] = ()
    review_after: Annotated[
        Duration | None, about(OURS, "When a review decides itself. Unset: it waits for the `review` action.")
    ] = None
    review_outcome: Annotated[Literal["approve", "deny"], about(OURS, "What `review_after` decides.")] = "approve"

    def __post_init__(self) -> None:
        settle_checks(self, self.checks, self.usually_off)
        if self.min_password_length > self.max_password_length:
            raise ValueError("min_password_length is greater than max_password_length")
        if self.min_auth_info_length > self.max_auth_info_length:
            raise ValueError("min_auth_info_length is greater than max_auth_info_length")
        if self.auth_info_needs and self.max_auth_info_length < 4:
            raise ValueError("auth_info_needs needs a max_auth_info_length of at least 4")
        if self.thin and self.required_contacts:
            raise ValueError("a thin registry has no contacts, so it can have no required_contacts")
        if self.min_name_servers > self.max_name_servers:
            raise ValueError("min_name_servers is greater than max_name_servers")
        require_one_custom_type(self.ttls)
        whole_months(
            default_period=self.default_period,
            min_period=self.min_period,
            max_period=self.max_period,
            transfer_period=self.transfer_period,
            restore_period=self.restore_period,
        )
        if not 0 < self.min_period.months <= self.default_period.months <= self.max_period.months:
            raise ValueError("default_period must lie between min_period and max_period, and none may be zero")
        if self.transfer_period.months > self.max_period.months:
            raise ValueError("transfer_period is longer than max_period")

    def refuse(self, refusal: Refusal) -> None:
        """Raise the refusal, unless its check is off. The caller then goes on as the refusal's `when_off` says."""
        if self.checks.get(refusal.name, True):
            raise refusal

    def enforces(self, check: type[Refusal]) -> bool:
        """For a rule that does more than refuse, or whose test is too costly to make in vain."""
        return self.checks.get(check.name, True)

    def narrowed(self, usual: Refusal, part: Refusal) -> Refusal:
        """One case of a refusal has its own name only where the policy uses that. The wider name still governs."""
        is_named = part.name in self.checks or part.name in self.refusals
        return part if is_named and self.enforces(type(usual)) else usual

    def name_key(self, spelled: str) -> str:
        """The name of a domain or a host, as the registry keeps it."""
        if self.names.unicode:
            spelled = ascii_name(spelled)
        name = dns_name(spelled, refuse=self.refuse)
        if name != spelled and spelled != spelled.lower():
            self.refuse(refusals.NameNotLowerCase("name", value=spelled, lower=name))
        return name

    def name_as_typed(self, spelled: str) -> str:
        """A person may type capitals even where a command may not have them."""
        return ascii_name(spelled.lower() if self.enforces(refusals.NameNotLowerCase) else spelled)

    def idle_keys(self) -> dict[str, str]:
        """The keys that have no effect in this profile, each with the reason."""
        return {"expired_period": "names renew themselves, unless auto_renew is false"} if self.auto_renew else {}

    def _idle_without_restore(self) -> dict[str, str]:
        idle = dict.fromkeys(
            ("restore_report_limit", "restore_reports", "restore_reminder", "restore_period"),
            "there is no restore command",
        )
        if not self.redemption_period:
            idle["pending_delete_period"] = "every delete is final at once, unless redemption_period is set"
        return idle
