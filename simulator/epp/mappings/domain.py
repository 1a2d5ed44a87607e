"""domain-1.0 (RFC 4931), with the commands that its extensions turn an update or an info into."""

from collections.abc import Iterable
from datetime import datetime, timedelta
from typing import Any, ClassVar

from msgspec import Struct
from msgspec.structs import replace

from simulator.epp.mappings import rgp
from simulator.epp.mappings.base import ObjectMapping, read_date, read_months, read_statuses
from simulator.epp.mappings.extensions import Audience, Call, Extension
from simulator.epp.mappings.host import read_addresses
from simulator.epp.namespaces import DOMAIN
from simulator.epp.reading import Part
from simulator.epp.responses import PENDING, Result, done
from simulator.epp.spelling import answer_in_unicode, domain_name, host_name
from simulator.epp.writing import NOTHING, Writer, Xml, joined
from simulator.registry import refusals
from simulator.registry.billing.money import ZERO
from simulator.registry.billing.prices import priced_name
from simulator.registry.billing.till import NEEDS_FEE, NEEDS_STANDARD_FEE
from simulator.registry.domains.objects import Domain, DomainChange, DomainDraft, NameServer
from simulator.registry.domains.rules import Domains
from simulator.registry.domains.sync import sync_expiry
from simulator.registry.launch.applications import Application
from simulator.registry.launch.phases import Phase
from simulator.registry.launch.rules import require_filed_in
from simulator.registry.messages import ChangeNotice, Message, OutcomeNotice
from simulator.registry.names import ascii_name
from simulator.registry.objects.base import ContactRole, View
from simulator.registry.objects.periods import Renewal
from simulator.registry.objects.repository import IN_USE
from simulator.registry.refusals.text import Text
from simulator.registry.registry import Registry

xml = Writer(DOMAIN)


class DomainCheck(Struct, frozen=True):
    """What a check asks about its names. One for claims or trademarks does not ask whether they are free."""

    wants_availability: bool = True
    phase: Phase | None = None


_PLAIN_CHECK, _NO_CHANGE = DomainCheck(), DomainChange()


class DomainMapping(ObjectMapping[Domain]):
    kind = "domain"
    xml = xml
    verbs = ("check", "info", "create", "update", "renew", "delete", "transfer")
    also_shows: ClassVar[tuple[str, ...]] = ("application",)
    spelled = staticmethod(domain_name)

    def __init__(self, registry: Registry, extensions: Iterable[Extension]) -> None:
        super().__init__(registry, extensions)
        self.domains, self.launch = registry.domains, registry.launch
        self._answers_as_sent = registry.policy.reply_style.unicode_names == "as_sent"

    def subject(self, call: Call) -> str:
        name = call.body.token_of(self.id_element) or ""
        if self._answers_as_sent and not name.isascii():
            answer_in_unicode()
        return name

    def checked_ids(self, call: Call) -> list[str]:
        names = super().checked_ids(call)
        return list(map(self.domains.completed, names)) if self.registry.policy.names.bare_labels else names

    def check(self, call: Call) -> Result:
        asked = call.read(_PLAIN_CHECK)
        names = self.checked_ids(call)
        if not asked.wants_availability:
            return call.reply(Result(), asked)
        return call.reply(self.check_result(call, [(each, self._unavailable(call, each)) for each in names]), asked)

    def info(self, call: Call) -> Result:
        application = None if call.terms.application is None else self._application(call, call.terms.application)
        if call.terms.wants_token:
            self._require_own_token(call, application)
        if application:
            self.domains.verify_info_proof(call.client, application.domain, self.proof(call.body))
            view = with_hosts(_as_domain(self.launch.applications.view(application)), call)
            return call.reply(self.describe_pending(view, call.audience), application)
        view, is_detailed = self.domains.info(call.client, self.subject(call), self.proof(call.body))
        if call.terms.phase:
            require_filed_in(view.object, call.terms.phase, call.registry.policy.refuse)
        if is_detailed:
            return call.reply(self.describe(with_hosts(view, call), call.audience), view.object)
        return call.reply(self._least(view, call.audience), view.object)

    def create(self, call: Call) -> Result:
        """`Domains.create` shows in which order the token, the phase and the fee are judged."""
        phase = self.launch.phase(call.terms.phase) if call.terms.phase else None  # A wrong one is refused first.
        draft = call.read(self.read_draft(call))
        made = self.domains.create(call.request, draft, phase)
        if isinstance(made, Application):
            return call.reply(Result(PENDING, self.creation_data(made.domain)), made)
        return call.reply(done(made.review, self.creation_data(made, xml.leaf("exDate", made.expires))), made)

    def update(self, call: Call) -> Result:
        """An update is exactly one of these: the change of an application, a restore, a sync, or a plain update."""
        terms, name = call.terms, self.subject(call)
        if terms.sync and terms.restore:
            raise refusals.SyncWithChanges("expMonthDay")
        application = self._changed_application(call)
        if call.extensions and not application:  # RFC 5731 §3.2: a stranger gets 2201, whatever else is wrong.
            self.domains.sponsored_by(call.client, name)
        if terms.offer and not terms.sync and not terms.requests_restore:  # The others are free.
            self.registry.till.require_agreed(terms.offer, ZERO)
        if application and terms.restore:
            raise refusals.NotRestorable("restore", id=application.id, phase="redemptionPeriod")
        change = call.read(self.read_change(call))
        if terms.sync and (application or change != _NO_CHANGE):
            raise refusals.SyncWithChanges("expMonthDay")

        if application:
            self.launch.applications.amend(call.request, application, change)
            return call.reply(Result())
        if terms.restore:
            return call.reply(Result(), rgp.restore(call, terms.restore, name, change))
        if terms.sync:
            sync_expiry(self.domains, call.request, name, *terms.sync)
            return call.reply(Result())
        return call.reply(done(self.domains.update(call.request, name, change)))

    def renew(self, call: Call) -> Result:
        renewal = renewed(self.domains, self.subject(call), call)
        return call.reply(done(renewal.pending, _renewal_data(renewal.id, renewal.expires)))

    def delete(self, call: Call) -> Result:
        if application := self._changed_application(call):
            self.launch.applications.withdraw(call.request, application)
            return call.reply(Result())
        return super().delete(call)

    def read_draft(self, call: Call) -> DomainDraft:
        body = call.body
        return DomainDraft(
            name=self.subject(call),
            months=read_months(call),
            name_servers=_read_name_servers(body.all("ns")),
            registrant=body.token_of("registrant"),
            contacts=read_contacts(body.all("contact")),
            auth_info=self.new_password(body) or "",
        )

    def read_change(self, call: Call) -> DomainChange:
        body, chg = call.body, call.body.get("chg")
        return DomainChange(
            add_statuses=read_statuses(body, "add"),
            remove_statuses=read_statuses(body, "rem"),
            add_name_servers=_read_name_servers(body.all("add", "ns")),
            remove_name_servers=_read_name_servers(body.all("rem", "ns")),
            add_contacts=read_contacts(body.all("add", "contact")),
            remove_contacts=read_contacts(body.all("rem", "contact")),
            registrant=chg.token_of("registrant") if chg else None,
            auth_info=self.new_password(chg) if chg else None,
        )

    def info_data(self, view: View[Domain], with_expiry: bool = True) -> Xml:
        domain = view.object
        return xml.root(
            "infData",
            self.identity(domain),
            self.status_list(view.statuses),
            xml.leaf("registrant", domain.registrant),
            *[xml.leaf("contact", contact.id, type=contact.role) for contact in domain.contacts],
            xml.node("ns", *map(_name_server, domain.name_servers)) if domain.name_servers else NOTHING,
            *[xml.leaf("host", host_name(name)) for name in view.subordinates],
            self.history(domain, xml.leaf("exDate", domain.expires) if with_expiry else NOTHING),
            self.auth_info(domain),
        )

    def describe_pending(self, view: View[Domain], audience: Audience) -> Result:
        """An application has no expiry, because its period starts when it is allocated."""
        return Result(data=self.info_data(view, with_expiry=False), extension=self.extras(view, audience))

    def notification(self, message: Message[Any], audience: Audience) -> Result:
        """RFC 8334 §2.5: an application's final status comes with panData, and any other with infData."""
        if message.subject is None or not isinstance(message.subject.object, Application):
            return super().notification(message, audience)
        if isinstance(message.notice, OutcomeNotice):
            return Result(data=self.outcome_data(message.subject.object.domain.id, message.notice, message.queued))
        return self.describe_pending(_as_domain(message.subject), audience)

    def brief_change(self, obj: Domain, notice: ChangeNotice, message: Message[Domain]) -> Xml:
        if notice.operation == "autoRenew":
            return _renewal_data(obj.id, obj.expires)
        return super().brief_change(obj, notice, message)

    def _unavailable(self, call: Call, spelled: str) -> Text | None:
        policy = self.registry.policy
        if reason := self.domains.unavailable(spelled, call.request.token, call.client):
            if policy.names.invalid_in_check == "refuse":
                self.domains.require_valid(spelled)
            return (reason is IN_USE and self.domains.words_for_a_deleted(spelled)) or reason
        if call.terms.names_fee or policy.fee_style.premium_available:
            return None
        # RFC 8748 §4: a check without the fee extension foretells a create without it.
        if policy.names.unicode:
            spelled = ascii_name(spelled)
        if self.registry.till.needs_offer("create", priced_name(spelled)):
            return NEEDS_FEE
        return NEEDS_STANDARD_FEE if self.registry.till.needs_every_offer else None

    def _least(self, view: View[Domain], audience: Audience) -> Result:
        """§3.1.2: what a registrar gets that neither sponsors the domain nor has its authInfo."""
        data = xml.root("infData", self.identity(view.object), xml.leaf("clID", view.object.sponsor))
        shown = [each for each in self.describers if each.in_every_info and each.namespace in audience.services]
        return Result(data=data, extension=joined(*(each.describe(view, audience) for each in shown)))

    def _application(self, call: Call, key: str) -> Application:
        assert call.terms.phase is not None  # The schema has no application id without one.
        application = self.launch.applications.held_by(call.client, self.subject(call), key)
        require_filed_in(application.domain, call.terms.phase, call.registry.policy.refuse)
        return application

    def _changed_application(self, call: Call) -> Application | None:
        """The application that an update or a delete is about, if it is about one."""
        if call.terms.application is None:
            return None
        self.launch.require_applications()
        return self._application(call, call.terms.application)

    def _require_own_token(self, call: Call, application: Application | None) -> None:
        """RFC 8495 §3.1.2 leaves it to the server who may see a token. Here that is the sponsor, or an applicant."""
        if application and application.is_open:
            self.registry.tokens.of(application.domain)
        else:
            self.registry.tokens.of(self.domains.sponsored_by(call.client, self.subject(call)))


def _as_domain(view: View[Application]) -> View[Domain]:
    application = view.object
    domain = replace(
        application.domain, roid=application.roid, updater=application.updater, updated=application.updated
    )
    return View(domain, view.statuses)


def renewed(domains: Domains, name: str, call: Call) -> Renewal:
    stated = call.body.get("curExpDate")  # An operator's own schema may do without it.
    current_expiry, zone = read_date(stated) if stated else (None, timedelta())
    return domains.periods.renew(call.request, name, current_expiry, read_months(call), zone)


def _renewal_data(name: str, expires: datetime) -> Xml:
    return xml.root("renData", xml.leaf("name", domain_name(name)), xml.leaf("exDate", expires))


def with_hosts(view: View[Domain], call: Call) -> View[Domain]:
    """§3.1.2: the `hosts` attribute chooses between delegated and subordinate hosts."""
    hosts = call.body["name"].attribute("hosts", "all")
    if hosts in ("sub", "none"):
        view = replace(view, object=replace(view.object, name_servers=()))
    return replace(view, subordinates=()) if hosts in ("del", "none") else view


def read_contacts(parts: Iterable[Part]) -> tuple[ContactRole, ...]:
    return tuple([ContactRole(part.attribute("type"), part.token) for part in parts])


def _read_name_servers(lists: Iterable[Part]) -> tuple[NameServer, ...]:
    servers: list[NameServer] = []
    for ns in lists:
        servers += map(NameServer, ns.tokens("hostObj"))
        for part in ns.all("hostAttr"):
            addresses = read_addresses(part.all("hostAddr"))
            servers.append(NameServer(part.token_of("hostName") or "", "hostAttr", addresses))
    return tuple(servers)


def _name_server(server: NameServer) -> Xml:
    if server.form == "hostObj":
        return xml.leaf("hostObj", host_name(server.name))
    addresses = (xml.leaf("hostAddr", address.text, ip=address.version) for address in server.addresses)
    return xml.node("hostAttr", xml.leaf("hostName", host_name(server.name)), *addresses)
