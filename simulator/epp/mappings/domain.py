"""domain-1.0 (RFC 4931), and the places where its extensions join in."""

from collections.abc import Iterable
from datetime import datetime
from typing import Any, ClassVar

from msgspec.structs import replace

from simulator.epp.mappings.base import (
    Audience,
    Call,
    Extension,
    ObjectMapping,
    read_date,
    read_months,
    read_statuses,
)
from simulator.epp.mappings.host import read_addresses
from simulator.epp.namespaces import DOMAIN, FEE_VERSIONS
from simulator.epp.reading import Part
from simulator.epp.responses import Result, done
from simulator.epp.writing import NOTHING, Writer, Xml, joined
from simulator.registry.billing.till import NEEDS_FEE
from simulator.registry.domains.objects import Domain, DomainChange, DomainDraft, NameServer
from simulator.registry.domains.rules import Domains
from simulator.registry.messages import ChangeNotice, Message
from simulator.registry.objects.base import ContactRole, View
from simulator.registry.objects.periods import Renewal
from simulator.registry.refusals.text import Text
from simulator.registry.registry import Registry

xml = Writer(DOMAIN)


class DomainExtension(Extension):
    in_every_info: ClassVar[bool] = False  # also in the least reply, which a registrar without authInfo gets

    def draft(self, part: Part, draft: DomainDraft) -> DomainDraft:
        return draft

    def change(self, part: Part, change: DomainChange) -> DomainChange:
        return change

    def instead_of_update(self, domains: Domains, call: Call, change: DomainChange) -> Result | None:
        """Let an extension run a command of its own that is sent as an <update>. None lets the update go ahead."""
        return None

    def describe(self, view: View[Domain], audience: Audience) -> Xml:
        return NOTHING

    def instead_of_notification(
        self, mapping: "DomainMapping", message: Message[Any], audience: Audience
    ) -> Result | None:
        """Let an extension write a poll message of its own. None leaves it to the mapping."""
        return None


class DomainMapping(ObjectMapping[Domain]):
    kind = "domain"
    xml = xml
    verbs = ("check", "info", "create", "update", "renew", "delete", "transfer")
    also_shows: ClassVar[tuple[str, ...]] = ("application",)

    def __init__(self, registry: Registry, extensions: Iterable[Extension]) -> None:
        super().__init__(registry, extensions)
        self.domains = registry.domains
        self.extensions = [extension for extension in extensions if isinstance(extension, DomainExtension)]

    def unavailable(self, call: Call, spelled: str) -> Text | None:
        """RFC 8748 §4: a check without the fee extension foretells a create without it."""
        policy = self.registry.policy
        if policy.names.invalid_in_check == "refuse":
            self.domains.require_valid(spelled)
        reason = self.domains.unavailable(spelled, call.request.token)
        if reason is None and self.registry.till.needs_offer("create", spelled.lower()):
            is_told = policy.fee_style.premium_available or not call.extensions.keys().isdisjoint(FEE_VERSIONS)
            return None if is_told else NEEDS_FEE
        return reason

    def info(self, call: Call) -> Result:
        view, detailed = self.domains.info(call.client, self.subject(call), self.proof(call.body))
        if detailed:
            return self.describe(with_hosts(view, call), call.audience)
        data = xml.root("infData", self.identity(view.object), xml.leaf("clID", view.object.sponsor))
        extras = (each.describe(view, call.audience) for each in self._selected(call.audience) if each.in_every_info)
        return Result(data=data, extension=joined(*extras))

    def create(self, call: Call) -> Result:
        return self.register(call, self.read_draft(call))

    def register(self, call: Call, draft: DomainDraft) -> Result:
        domain = self.domains.create(call.request, draft)
        return done(domain.review, self.creation_data(domain, xml.leaf("exDate", domain.expires)))

    def update(self, call: Call) -> Result:
        if call.extensions:  # RFC 5731 §3.2: a stranger gets 2201, whatever an extension would object to
            self.domains.sponsored_by(call.client, self.subject(call))
        change = self.read_change(call)
        for extension, _ in self._present(call):
            if result := extension.instead_of_update(self.domains, call, change):
                return result
        return done(self.domains.update(call.request, self.subject(call), change))

    def renew(self, call: Call) -> Result:
        renewal = renewed(self.domains, self.subject(call), call)
        return done(renewal.pending, _renewal_data(renewal.id, renewal.expires))

    def read_draft(self, call: Call) -> DomainDraft:
        body = call.body
        draft = DomainDraft(
            name=self.subject(call),
            months=read_months(call),
            name_servers=_read_name_servers(body.all("ns")),
            registrant=body.token_of("registrant"),
            contacts=read_contacts(body.all("contact")),
            auth_info=self.new_password(body) or "",
        )
        for extension, part in self._present(call):
            draft = extension.draft(part, draft)
        return draft

    def read_change(self, call: Call) -> DomainChange:
        body, chg = call.body, call.body.get("chg")
        change = DomainChange(
            add_statuses=read_statuses(body, "add"),
            remove_statuses=read_statuses(body, "rem"),
            add_name_servers=_read_name_servers(body.all("add", "ns")),
            remove_name_servers=_read_name_servers(body.all("rem", "ns")),
            add_contacts=read_contacts(body.all("add", "contact")),
            remove_contacts=read_contacts(body.all("rem", "contact")),
            registrant=chg.token_of("registrant") if chg else None,
            auth_info=self.new_password(chg) if chg else None,
        )
        for extension, part in self._present(call):
            change = extension.change(part, change)
        return change

    def describe(self, view: View[Domain], audience: Audience) -> Result:
        return Result(
            data=self.info_data(view, xml.leaf("exDate", view.object.expires)), extension=self.extras(view, audience)
        )

    def notification(self, message: Message[Domain], audience: Audience) -> Result:
        for extension in self.extensions:
            if result := extension.instead_of_notification(self, message, audience):
                return result
        return super().notification(message, audience)

    def brief_change(self, obj: Domain, notice: ChangeNotice, message: Message[Domain]) -> Xml:
        if notice.operation == "autoRenew":
            return _renewal_data(obj.id, obj.expires)
        return super().brief_change(obj, notice, message)

    def info_data(self, view: View[Domain], expiry: Xml) -> Xml:
        domain = view.object
        return xml.root(
            "infData",
            self.identity(domain),
            self.status_list(view.statuses),
            xml.leaf("registrant", domain.registrant),
            *(xml.leaf("contact", contact.id, type=contact.role) for contact in domain.contacts),
            xml.node("ns", *map(_name_server, domain.name_servers)) if domain.name_servers else NOTHING,
            *(xml.leaf("host", name) for name in view.subordinates),
            self.history(domain, expiry),
            self.auth_info(domain),
        )

    def extras(self, view: View[Domain], audience: Audience) -> Xml:
        return joined(*(extension.describe(view, audience) for extension in self._selected(audience)))

    def _selected(self, audience: Audience) -> list[DomainExtension]:
        return [extension for extension in self.extensions if extension.namespace in audience.services]

    def _present(self, call: Call) -> list[tuple[DomainExtension, Part]]:
        sent = call.extensions
        return [(each, sent[each.namespace]) for each in self.extensions if each.namespace in sent] if sent else []


def renewed(domains: Domains, name: str, call: Call) -> Renewal:
    current_expiry, zone = read_date(call.body["curExpDate"])
    return domains.periods.renew(call.request, name, current_expiry, read_months(call), zone)


def _renewal_data(name: str, expires: datetime) -> Xml:
    return xml.root("renData", xml.leaf("name", name), xml.leaf("exDate", expires))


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
            servers.append(NameServer(part["hostName"].token, "hostAttr", read_addresses(part.all("hostAddr"))))
    return tuple(servers)


def _name_server(server: NameServer) -> Xml:
    if server.form == "hostObj":
        return xml.leaf("hostObj", server.name)
    addresses = (xml.leaf("hostAddr", address.text, ip=address.version) for address in server.addresses)
    return xml.node("hostAttr", xml.leaf("hostName", server.name), *addresses)
