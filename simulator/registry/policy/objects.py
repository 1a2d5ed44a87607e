"""The policy keys about what domains, hosts and contacts may hold."""

from typing import Annotated, Literal

from msgspec import Meta

from simulator.registry.policy.naming import NameRules
from simulator.registry.policy.notes import OURS, PRACTICE, SPECIFIED, Count, Limit, about
from simulator.registry.policy.wording import WordingKeys

CharacterKind = Literal["letter", "lower", "upper", "digit", "symbol"]


class ObjectKeys(WordingKeys, frozen=True, kw_only=True):
    """Names, hosts, contacts, authInfo and DNSSEC"""

    thin: Annotated[bool, about(OURS, "Whether the registry has no contacts, and its domains no registrant.")] = False
    names: Annotated[NameRules, about(OURS, "Which names are taken.")] = NameRules()
    name_server_form: Annotated[
        Literal["hostObj", "hostAttr"],
        about(PRACTICE, "How domains name their servers. With `hostAttr` there are no host objects."),
    ] = "hostObj"
    min_name_servers: Annotated[Count, about(PRACTICE, "Fewest name servers of a domain that has any.")] = 1
    max_name_servers: Annotated[Limit, about(PRACTICE, "Most name servers of a domain.")] = 13
    max_addresses: Annotated[Limit, about(PRACTICE, "Most addresses of a name server.")] = 13
    private_addresses: Annotated[
        bool, about(OURS, "Whether glue may be private, as 10.0.0.1 is. If not, it gets 2306.")
    ] = True
    rename_needs_glue: Annotated[
        bool, about(OURS, "Whether a host that is renamed into a zone must get an address in the same update.")
    ] = True
    rename_external_hosts: Annotated[
        bool, about(SPECIFIED, "Whether a host outside the zones can be renamed. If not, it gets 2304.")
    ] = True
    domain_lock_covers_hosts: Annotated[
        bool, about(OURS, "Whether a domain's `serverUpdateProhibited` also forbids new hosts and glue changes in it.")
    ] = False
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
    auth_info_characters: Annotated[
        Literal["any", "ascii"], about(OURS, "With `ascii`, a space or any but printable ASCII in authInfo gets 2306.")
    ] = "any"
    empty_auth_info: Annotated[
        bool, about(SPECIFIED, "Whether authInfo may be empty or unset. If not, that gets 2306.")
    ] = True
    secure_auth_info: Annotated[
        bool, about(OURS, "Whether authInfo follows [RFC 9154](credentials.md#secure-authinfo). For `gtld` only.")
    ] = False
    min_auth_info_bits: Annotated[
        Count, about(SPECIFIED, "With `secure_auth_info`: authInfo that is weaker than this gets 2202.")
    ] = 128
    auth_info_at_create: Annotated[
        bool, about(SPECIFIED, "With `secure_auth_info`: whether a create may set authInfo. If not, it gets 2306.")
    ] = False
    required_contacts: Annotated[
        tuple[Literal["registrant", "admin", "tech", "billing"], ...],
        about(SPECIFIED, "Roles that every domain must fill."),
    ] = ()
    info_for_others: Annotated[
        Literal["minimal", "summary", "public", "refuse"],
        about(
            SPECIFIED,
            "What another registrar learns of a domain without authInfo: name, roid and sponsor; "
            "also statuses, name servers and dates; "
            "all but contacts and authInfo; or 2201.",
        ),
    ] = "minimal"
    contact_disclosure: Annotated[
        bool, about(SPECIFIED, "Whether contacts may state disclosure preferences. If not, they get 2308.")
    ] = True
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

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.min_auth_info_length > self.max_auth_info_length:
            raise ValueError("min_auth_info_length is greater than max_auth_info_length")
        if self.auth_info_needs and self.max_auth_info_length < 4:
            raise ValueError("auth_info_needs needs a max_auth_info_length of at least 4")
        if self.thin and self.required_contacts:
            raise ValueError("a thin registry has no contacts, so it can have no required_contacts")
        if self.min_name_servers > self.max_name_servers:
            raise ValueError("min_name_servers is greater than max_name_servers")
