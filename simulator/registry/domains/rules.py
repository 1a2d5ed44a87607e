"""Domain names (RFC 4931): which may be registered, and what they may refer to."""

from collections.abc import Iterable, Iterator
from datetime import datetime
from decimal import Decimal
from itertools import islice
from operator import attrgetter
from typing import TYPE_CHECKING, Any, ClassVar

from msgspec import UNSET
from msgspec.structs import replace

from simulator.registry import refusals
from simulator.registry.addresses import canonical, require_glue
from simulator.registry.billing.prices import Bill, Priced
from simulator.registry.credentials.auth_info import require_fit_for_create
from simulator.registry.credentials.issuing import issued_auth_info
from simulator.registry.domains.check_reasons import CHECK_REASONS, OUTSIDE_ZONES
from simulator.registry.domains.dnssec import UNSIGNED, DnssecChange, revised_dnssec
from simulator.registry.domains.idn import IdnChoice, is_idn
from simulator.registry.domains.lifecycle import Lifecycle
from simulator.registry.domains.objects import Delegation, Domain, DomainChange, DomainDraft, NameServer
from simulator.registry.domains.terms import DomainPeriods, DomainTransfers
from simulator.registry.domains.variants import Variants
from simulator.registry.launch.applications import Application
from simulator.registry.launch.phases import Phase
from simulator.registry.names import ascii_name, dns_name, is_within
from simulator.registry.objects.base import AuthInfo, Reference, Request, View
from simulator.registry.objects.edits import edited
from simulator.registry.objects.repository import INVALID, RESERVED, Repository
from simulator.registry.objects.statuses import HOLDS, INACTIVE, OK, PROHIBITIONS, Operation, Status
from simulator.registry.refusals.codes import Refusal, ValueSyntaxError
from simulator.registry.refusals.text import Text, filled, verbatim

if TYPE_CHECKING:
    from simulator.registry.registry import Registry

_MOST_VARIANTS_SHOWN = 100

_NAME = attrgetter("name")


def _with_all_their_addresses(servers: list[NameServer]) -> list[NameServer]:
    """A server that is listed twice loses none of its addresses."""
    addresses: dict[str, dict[Any, None]] = {}
    for server in servers:
        addresses.setdefault(server.name, {}).update(dict.fromkeys(server.addresses))
    return [replace(server, addresses=tuple(addresses[server.name])) for server in servers]


class Domains(Repository[Domain]):
    kind = "domain"
    has_auth_info = True
    object_type: ClassVar[type[Domain]] = Domain
    settable = (*HOLDS, *(status for statuses in PROHIBITIONS.values() for status in statuses))
    reviewable: ClassVar[tuple[Operation, ...]] = (*Repository.reviewable, Operation.RENEW)
    lifecycle_type: ClassVar[type[Lifecycle]] = Lifecycle
    check_reasons: ClassVar = CHECK_REASONS
    transfers: DomainTransfers

    def __init__(self, registry: "Registry") -> None:
        super().__init__(registry)
        self.periods, self.transfers = DomainPeriods(self), DomainTransfers(self)
        self.lifecycle = self.lifecycle_type(self)
        self.variants = Variants(registry)

    def key(self, spelled: str) -> str:
        return self.policy.name_key(self.completed(spelled) if self.policy.names.bare_labels else spelled)

    def completed(self, spelled: str) -> str:
        """A bare label with the zone that it stands for."""
        return spelled if "." in spelled else f"{spelled}.{self.registry.zones.names[0]}"

    def as_typed(self, spelled: str) -> str:
        return self.policy.name_as_typed(spelled)

    def create(self, request: Request, draft: DomainDraft, phase: Phase | None = None) -> Domain | Application:
        """`phase` is the one in force, if the command has named it. Nothing changes until the charge."""
        launch = self.registry.launch
        name = self.free_name(draft.name, request.token)
        domain, months = self.drafted(request.client, name, draft)
        require_fit_for_create(domain.auth_info, self.policy)
        if phase or launch.calendar.planned:
            phase = phase or launch.phase(None)
            launch.require_uncontested(name)
            self.variants.require_uncontested(request.client, name)
            domain = launch.admitted(request, domain, phase, draft.launch)
        paid = self.charge(request, "create", name, months)  # This judges the stated fee, or the lack of one.
        if phase and phase.takes_applications and phase.ends:
            return launch.applications.file(request, domain, months, paid, phase.ends)
        return self.admit(request, domain, paid)  # The token is spent when the domain becomes active.

    def unavailable(self, spelled: str, token: str | None = None, client: str | None = None) -> Text | None:
        """A check foretells a create, so it asks those of the create's rules that need only the name."""
        registry = self.registry
        try:
            if token is not None and self.policy.enforces(refusals.UnknownToken):
                registry.tokens.require_own(spelled.lower(), token, self.policy)
            if token is not None and not registry.tokens.guards(spelled.lower()):
                token = None  # RFC 8495 §3.1.1: one token comes with all the names, and most may need none.
            name = self.free_name(spelled, token)
            self.variants.require_free(client, name)
            if registry.launch.calendar.planned:
                registry.launch.require_uncontested(name)
                self.variants.require_uncontested(client, name)
            if registry.idn_tables and is_idn(name):
                registry.idn_tables.inferred(name, self.policy.refuse)
        except ValueSyntaxError as refusal:
            return self.check_reasons.get(type(refusal), INVALID)
        except Refusal as refusal:
            return self.check_reasons[type(refusal)]
        return None

    def words_for_a_deleted(self, spelled: str) -> Text | None:
        """Such a name is in use like any other, but the policy may have other words for it in a check."""
        words = self.policy.check_reasons.get("domain", {}).get("being_deleted")
        domain = self.objects.get(self.key(spelled)) if words else None
        return verbatim(filled(words, {"object": spelled})) if words and domain and domain.deletion else None

    def free_name(self, spelled: str, token: str | None = None) -> str:
        """The name as it is kept, if a create may have it. Its token opens a name that is reserved."""
        name = self.unused_key(spelled)
        if not self.registry.tokens.opens(name, token, self.policy):
            self.require_registrable(name)
        return name

    def holding(self, name: str) -> str | None:
        """The domain that a name in one of the zones belongs to, whether it is registered or not."""
        return self.registry.zones.registrable(name)

    def withheld(self, key: str) -> Text | None:
        if key in self.registry.zones or self.holding(key) != key:
            return OUTSIDE_ZONES
        return RESERVED if self.registry.is_reserved(key) and self.policy.enforces(refusals.Reserved) else None

    def references(self, obj: Domain) -> Iterable[Reference]:
        references = [("contact", contact.id) for contact in obj.contacts]
        references += [("host", server.name) for server in obj.name_servers if server.form == "hostObj"]
        return [*references, ("contact", obj.registrant)] if obj.registrant else references

    def groups(self, obj: Domain) -> Iterable[str]:
        return self.variants.groups(obj.id) if self.variants.apply else ()

    def related(self, obj: Domain) -> dict[str, list[str]]:
        if not self.variants.apply:
            return {}
        return {"variants": [each.id for each in islice(self.variants.registered(obj.id), _MOST_VARIANTS_SHOWN)]}

    def deadlines(self, obj: Domain) -> Iterator[tuple[str, datetime]]:
        yield from super().deadlines(obj)
        if step := self.lifecycle.next_step(obj):
            yield step
        if obj.deletion and obj.deletion.reminder_due:
            yield "restore_reminder", obj.deletion.reminder_due

    def event_handlers(self) -> Iterable[object]:
        return (*super().event_handlers(), self.lifecycle)

    def pending_operation(self, obj: Domain) -> Operation | None:
        return Operation.DELETE if obj.deletion else super().pending_operation(obj)

    def passes(self, obj: Domain, pending: Operation, operation: Operation) -> bool:
        if obj.deletion:
            return operation in self.policy.during_deletion and operation not in self.reviews.reviewed
        return super().passes(obj, pending, operation)

    def with_derived_statuses(self, obj: Domain, statuses: tuple[Status, ...]) -> tuple[Status, ...]:
        return (statuses if self.is_delegated(obj) else (*statuses, INACTIVE)) or (OK,)

    def is_delegated(self, domain: Domain) -> bool:
        return bool(domain.name_servers)

    def published(self, domain: Domain) -> Delegation | None:
        """What the zone holds for the domain now."""
        if domain.is_held or (domain.review and domain.review.operation is Operation.CREATE):
            return None
        # Ours: RFC 3915 does not say what the zone holds.
        if domain.deletion and domain.deletion.phase != "pendingRestore":
            return None
        return Delegation(domain.name_servers, domain.dnssec) if self.is_delegated(domain) else None

    def view(self, obj: Domain) -> View[Domain]:
        subordinates = tuple(name for _, name in self.users(obj.id))
        return View(obj, self.statuses(obj), self.lifecycle.grace_statuses(obj), subordinates)

    def info(self, client: str, spelled: str, proof: AuthInfo | None) -> tuple[View[Domain], bool]:
        """What the client may see (§3.1.2), and whether that is more than name, roid and sponsor."""
        view = self.view(self.get(spelled))
        is_secure = self.policy.secure_auth_info
        is_open = self.policy.info_for_others == "open"
        try:
            self.verify_info_proof(client, view.object, proof)
        except refusals.WrongAuthInfo:
            if not is_open:
                raise
            proof = None
        if client == view.object.sponsor:
            return view, True
        if is_open and proof is None:
            return replace(view, object=replace(view.object, auth_info="")), True
        if proof is not None:
            return replace(view, object=replace(view.object, auth_info="")) if is_secure else view, True
        if self.policy.info_for_others == "refuse":
            self.policy.refuse(refusals.InfoNeedsAuthInfo("name", id=view.object.id))
        public = replace(view.object, registrant=None, contacts=(), auth_info="", kept=UNSET)
        if self.policy.info_for_others == "summary":
            return replace(view, object=replace(public, creator="", updater=None), subordinates=()), True
        return replace(view, object=public), self.policy.info_for_others == "public"

    def build(self, client: str, draft: DomainDraft) -> Domain:
        """A domain that the operator puts in, outside any launch and free of charge."""
        return self.drafted(client, self.free_name(draft.name), draft)[0]

    def drafted(self, client: str, name: str, draft: DomainDraft) -> tuple[Domain, int]:
        """The domain that a draft describes, and the months of its period. This stores nothing."""
        self.variants.require_free(client, name)
        now, months = self.now, self.periods.months(draft.months)
        blank = self.object_type(
            id=name,
            sponsor=client,
            creator=client,
            created=now,
            expires=self.policy.expiry_style.after(now, months),
            idn_table=self._idn_table(name, draft.idn),
        )
        return self.filled(blank.keeping(draft.kept), draft), months

    def _idn_table(self, name: str, choice: IdnChoice | None) -> str:
        if (tables := self.registry.idn_tables) is None:
            return ""
        if choice is None and self.policy.names.idn_table == "inferred":
            return tables.inferred(name, self.policy.refuse)
        return tables.verified(name, choice, self.policy.refuse)

    def filled(self, blank: Domain, draft: DomainDraft) -> Domain:
        """A create fills an empty domain under the rules of an update."""
        change = DomainChange(
            add_name_servers=draft.name_servers,
            add_contacts=draft.contacts,
            registrant=draft.registrant,
            auth_info=draft.auth_info,
            dnssec=None if draft.dnssec == UNSIGNED else DnssecChange(add=draft.dnssec),
        )
        return self.revised(blank, change)

    def bill(self, command: Priced, key: str, months: int) -> Bill:
        """What the command would cost now. A fee check quotes this, and the command is charged it."""
        domain, renewal = self.objects.get(key), None
        if domain and command == "transfer":
            months = self.transfers.months_gained(domain, months, self.transfers.due(self.now))
        if domain and command == "restore":
            renewal = self.lifecycle.renewal_in_restore_fee(domain)
        return Bill(months, self.registry.till.quote(command, key, months), renewal)

    def charge(self, request: Request, command: Priced, key: str, months: int) -> Decimal:
        return self.registry.till.collect(request, command, key, self.bill(command, key, months))

    def activate(self, obj: Domain, paid: Decimal) -> Domain:
        self.registry.tokens.use(obj, self.now)
        return self.save(self.lifecycle.with_grace(obj, "addPeriod", self.policy.add_grace, self.now, paid=paid))

    def erase(self, obj: Domain, requested: datetime, request: Request, unanswered: Request | None) -> bool:
        return self.lifecycle.erase(obj, requested, request, unanswered)

    def require_registrable(self, name: str) -> None:
        reason = self.withheld(name)
        if reason is OUTSIDE_ZONES:
            raise self._outside_zones(name)
        if reason is not None:
            self.require_offered(name)

    def require_valid(self, spelled: str) -> None:
        """Refuse a name that could never be registered here, as its create would."""
        name = self.key(spelled)
        if self.withheld(name) is OUTSIDE_ZONES:
            raise self._outside_zones(name)
        if self.registry.idn_tables:
            self.registry.idn_tables.inferred(name, self.policy.refuse)

    def _outside_zones(self, name: str) -> Refusal:
        usual = refusals.ZoneNotServed("name", value=name, zones=self.registry.zones.names)
        if name in self.registry.zones:
            return self.policy.narrowed(usual, refusals.NameIsAZone("name", value=name))
        domain = self.holding(name)
        return refusals.NameBelowADomain("name", value=name, domain=domain) if domain else usual

    def revised(self, obj: Domain, change: DomainChange) -> Domain:
        if self.policy.thin and (change.registrant or change.add_contacts or change.remove_contacts):
            self.policy.refuse(refusals.ContactOnThinDomain("registrant" if change.registrant else "contact"))
            change = replace(change, registrant=None, add_contacts=(), remove_contacts=())
        registrant = obj.registrant
        if change.registrant is not None:
            registrant = (
                self.registry.contacts.linkable(change.registrant, "registrant").id if change.registrant else None
            )
        domain = replace(
            obj,
            name_servers=self._revised_name_servers(obj, change),
            registrant=registrant,
            contacts=self.registry.contacts.edited_roles(obj.contacts, change.add_contacts, change.remove_contacts),
            auth_info=self.next_auth_info(obj.auth_info, change.auth_info),
            dnssec=revised_dnssec(obj.dnssec, change.dnssec, self.policy) if change.dnssec else obj.dnssec,
        )
        self.require_contacts(domain)
        has_new_holder = obj.roid and registrant != obj.registrant  # A domain that is being created has no roid yet.
        if has_new_holder and change.auth_info is None and "registrant_change" in self.policy.issued_auth_info.at:
            return replace(domain, auth_info=issued_auth_info(self.registry, obj))
        return domain

    def require_contacts(self, domain: Domain) -> None:
        for role in self.policy.required_contacts:
            filled = domain.registrant if role == "registrant" else any(c.role == role for c in domain.contacts)
            if not filled:
                self.policy.refuse(refusals.MissingContact("name", id=domain.id, role=role))

    def refuse_in_use(self, obj: Domain) -> None:
        hosts = [name for _, name in self.users(obj.id)]
        self.policy.refuse(refusals.DomainHasHosts("name", id=obj.id, hosts=hosts))

    def replace_name_server(self, name: str, old: str, new: str | None) -> Domain:
        """Follow a host that was renamed or is gone."""
        return self.save(self.objects[name].with_name_server_replaced(old, new))

    def _revised_name_servers(self, domain: Domain, change: DomainChange) -> tuple[NameServer, ...]:
        if not change.add_name_servers and not change.remove_name_servers:
            return domain.name_servers
        as_attributes = self.policy.name_server_form == "hostAttr"
        field = "hostName" if as_attributes else "hostObj"
        remove = [self._named(server, field) for server in change.remove_name_servers]
        add = [self._usable(domain, self._named(server, field)) for server in change.add_name_servers]
        if as_attributes and not self.policy.enforces(refusals.ListedTwice):
            add = _with_all_their_addresses(add)
        servers = edited(
            field,
            domain.name_servers,
            add,
            remove,
            key=_NAME,
            replaceable=as_attributes,
            refuse=self.policy.refuse,
        )
        if servers and not self.fewest_name_servers() <= len(servers) <= self.policy.max_name_servers:
            self.refuse_name_server_count(len(servers))
        return servers

    def fewest_name_servers(self) -> int:
        return self.policy.min_name_servers

    def refuse_name_server_count(self, count: int) -> None:
        self.policy.refuse(
            refusals.WrongNameServerCount(
                "ns", fewest=self.policy.min_name_servers, most=self.policy.max_name_servers, count=count
            )
        )

    def _named(self, server: NameServer, field: str) -> NameServer:
        if server.form != self.policy.name_server_form:  # §1.1: one form, consistently
            self.policy.refuse(refusals.WrongNameServerForm(server.form, form=self.policy.name_server_form))
            server = NameServer(server.name, self.policy.name_server_form)
        name = ascii_name(server.name, field) if self.policy.names.unicode else server.name
        name = dns_name(name, field, refuse=self.policy.refuse)
        return server if name == server.name else replace(server, name=name)

    def _usable(self, domain: Domain, server: NameServer) -> NameServer:
        if server.form == "hostObj":
            return NameServer(self.registry.hosts.linkable(server.name, "hostObj").id)
        addresses = edited(
            "hostAddr", (), canonical(server.addresses, "hostAddr", self.policy.refuse), refuse=self.policy.refuse
        )
        require_glue(server.name, addresses, is_within(server.name, domain.id), self.policy, "hostAddr")
        return replace(server, addresses=addresses)
