"""The defaults of the `br` profile, and the keys that only it has."""

from typing import Annotated, ClassVar, Literal

from msgspec import Meta, Struct, field
from msgspec.structs import force_setattr

from simulator.registry import refusals
from simulator.registry.br.terms import Flag, TaxIdKind
from simulator.registry.policy import Policy
from simulator.registry.policy.checks import USUALLY_OFF, OlderFlag
from simulator.registry.policy.notes import OURS, PRACTICE, SPECIFIED, Limit, about
from simulator.registry.policy.sessions import Language
from simulator.timespec import Duration

_span = Duration.parse
MOST_NAME_SERVERS = 5  # the schema has room for no more DNS pendings
DocumentType = Annotated[str, Meta(pattern=r"^\S+( \S+)*\Z")]


class Category(Struct, frozen=True, kw_only=True):
    """Who may hold a name in a zone, and what they must show. What is left out stays as the zone has it."""

    holders: Annotated[tuple[TaxIdKind, ...], Meta(min_length=1)] | None = None
    documents: Annotated[tuple[DocumentType, ...], Meta(max_length=4)] | None = None

    def over(self, base: "Category") -> "Category":
        documents = base.documents if self.documents is None else self.documents
        return Category(holders=self.holders or base.holders, documents=documents)


Label = Annotated[str, Meta(pattern=r"^[a-z0-9]{1,63}\Z", extra={"expectation": "a label such as app, without .br"})]


class OpenCategories(Struct, frozen=True, kw_only=True):
    anyone: Annotated[
        tuple[Label, ...], about(OURS, "More categories that need no documents, such as `app` for app.br.")
    ] = ()
    people: Annotated[tuple[Label, ...], about(OURS, "The same, for holders with a CPF.")] = ()
    companies: Annotated[tuple[Label, ...], about(OURS, "The same, for holders with a CNPJ.")] = ()


_ANYONE: tuple[TaxIdKind, ...] = ("cpf", "cnpj")
_OPEN = Category(holders=_ANYONE, documents=())
_PEOPLE, _COMPANIES = Category(holders=("cpf",), documents=()), Category(holders=("cnpj",), documents=())
_REGISTERED_BODIES = Category(holders=("cnpj",), documents=("CNPJ",))
_BROADCASTERS = Category(holders=("cnpj",), documents=("CNPJ", "ANATEL"))
CATEGORIES = {
    "com.br": _OPEN,
    "net.br": _OPEN,
    "org.br": _REGISTERED_BODIES,
    "ind.br": _COMPANIES,
    "tv.br": _COMPANIES,
    "adv.br": _PEOPLE,
    "blog.br": _PEOPLE,
    "coop.br": _REGISTERED_BODIES,
    "am.br": _BROADCASTERS,
    "fm.br": _BROADCASTERS,
}


class BrPolicy(Policy, frozen=True, kw_only=True):
    # Registro.br's clients use more than they select.
    usually_off: ClassVar = USUALLY_OFF | {refusals.ServiceNotSelected.name, refusals.ExtensionNotSelected.name}

    languages: Annotated[
        tuple[Language, ...], Meta(min_length=1), about(PRACTICE, "Languages that a login may ask for.")
    ] = ("en", "pt")
    name_server_form: Annotated[Literal["hostAttr"], about(SPECIFIED, "There are no host objects.")] = "hostAttr"
    min_name_servers: Annotated[Limit, about(PRACTICE, "With fewer, a ticket has a `notInformed` pending.")] = 2
    max_name_servers: Annotated[
        int, Meta(ge=1, le=MOST_NAME_SERVERS), about(SPECIFIED, "Most name servers of a domain.")
    ] = MOST_NAME_SERVERS
    required_contacts: Annotated[
        tuple[Literal["admin", "tech", "billing"], ...],
        about(OURS, "At a create, the organization's admin fills those that are left out."),
    ] = ("admin", "tech", "billing")
    info_for_others: Annotated[
        Literal["minimal", "public", "refuse"], about(OURS, "What another registrar learns of a domain.")
    ] = "public"
    auto_renew: Annotated[bool, about(OURS, "`autoRenew` of a domain whose create does not say.")] = False
    add_grace: Annotated[
        Duration, about(OURS, "A delete within it frees the name at once, without a release process.")
    ] = Duration()
    renew_grace: Annotated[Duration, about(OURS, "A delete within it is refunded.")] = Duration()
    transfer_grace: Annotated[Duration, about(OURS, "The same.")] = Duration()
    auto_renew_grace: Annotated[Duration, about(OURS, "The same.")] = Duration()
    redemption_period: Annotated[Duration, about(SPECIFIED, "A deleted name goes to the release list.")] = Duration()
    transfer_period: Annotated[Duration, about(OURS, "A transfer adds nothing unless it names a period.")] = Duration()
    dnssec_interface: Annotated[Literal["ds", "key", "both"], about(PRACTICE, "Which records are accepted.")] = "ds"

    categories: Annotated[
        dict[str, Category],
        about(
            PRACTICE, "By zone: `holders` (`cpf`, `cnpj`) and up to four `documents`. Yours go over these, key by key."
        ),
    ] = field(default_factory=dict)
    open_categories: Annotated[OpenCategories, about(OURS, "More categories.")] = OpenCategories()
    pad_cnpj: Annotated[
        bool, about(OURS, "Whether a CNPJ is always shown in 15 places. If not, it is shown as it was first sent.")
    ] = False
    empty_voice: OlderFlag = None
    domain_transfers: OlderFlag = None
    release_flags: Annotated[
        tuple[Flag, ...], about(SPECIFIED, "The flags that a ticket may have. Others get 2306.")
    ] = (1, 2, 3)
    min_label_length: Annotated[Limit, about(PRACTICE, "Counted on the Unicode form.")] = 2
    max_label_length: Annotated[Limit, about(PRACTICE, "The same.")] = 26
    own_organizations_only: Annotated[
        bool, about(OURS, "Whether using another registrar's organization gets 2201.")
    ] = False
    dns_pending_limit: Annotated[Duration, about(SPECIFIED, "From a ticket's creation.")] = _span("14d")
    document_pending_limit: Annotated[Duration, about(SPECIFIED, "From a ticket's creation.")] = _span("30d")
    registration_delay: Annotated[Duration, about(OURS, "From a clean ticket to its domain.")] = _span("1m")
    publication_delay: Annotated[Duration, about(OURS, "For a change to reach the zone.")] = _span("1m")
    frozen_period: Annotated[Duration, about(PRACTICE, "From expiry to removal. A renew ends it.")] = _span("90d")
    release_week: Annotated[
        int, Meta(ge=1, le=4), about(PRACTICE, "Which `release_weekday` of the month opens a process, at 00:00 UTC.")
    ] = 2
    release_weekday: Annotated[int, Meta(ge=1, le=7), about(OURS, "1 is Monday.")] = 3
    release_length: Annotated[Duration, about(PRACTICE, "How long a process takes tickets.")] = _span("7d")
    max_release_tickets: Annotated[Limit, about(PRACTICE, "Per organization, in a process.")] = 200
    reserved_asns: Annotated[tuple[int, ...], about(SPECIFIED, "Numbers that nobody may hold.")] = (
        23456,
        65535,
        4294967295,
    )

    def __post_init__(self) -> None:
        if self.thin:
            raise ValueError("the profile br cannot be thin: an organization holds each name")
        super().__post_init__()
        given = {zone.lower().strip("."): each for zone, each in self.categories.items()}
        usual = self.usual_categories()
        merged = {zone: each.over(usual.get(zone, _OPEN)) for zone, each in given.items()}
        force_setattr(self, "categories", usual | merged)
        if self.min_label_length > self.max_label_length:
            raise ValueError("min_label_length is greater than max_label_length")
        if not self.release_length:
            raise ValueError("release_length must not be zero")

    def usual_categories(self) -> dict[str, Category]:
        """Those that the registry has before the key `categories` changes them."""
        more = self.open_categories
        kinds = ((more.anyone, _OPEN), (more.people, _PEOPLE), (more.companies, _COMPANIES))
        return CATEGORIES | {f"{label}.br": category for labels, category in kinds for label in labels}

    def idle_keys(self) -> dict[str, str]:
        return self._idle_without_restore() | {"expired_period": "an expired name stays for frozen_period"}

    def holders(self, name: str) -> tuple[TaxIdKind, ...]:
        return self._category(name).holders or _ANYONE

    def documents(self, name: str) -> tuple[str, ...]:
        return self._category(name).documents or ()

    def _category(self, name: str) -> Category:
        return self.categories.get(name.partition(".")[2], _OPEN)
