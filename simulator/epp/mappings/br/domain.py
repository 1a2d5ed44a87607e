"""brdomain-1.0 (draft-neves-epp-brdomain-03), with Registro.br's 2019 additions."""

from collections.abc import Iterable
from typing import Any, ClassVar

from msgspec.structs import replace

from simulator.epp.mappings.base import extended
from simulator.epp.mappings.domain import DomainMapping, with_hosts
from simulator.epp.mappings.extensions import Audience, Call, Extension
from simulator.epp.namespaces import BRDOMAIN
from simulator.epp.reading import Part
from simulator.epp.responses import PENDING, Result, done
from simulator.epp.writing import NOTHING, Writer, Xml, joined
from simulator.registry import refusals
from simulator.registry.br.availability import Availability, availability
from simulator.registry.br.domain_objects import BrDomainChange, BrDomainDraft, FlagChange, br
from simulator.registry.br.name_servers import DnsAnswer
from simulator.registry.br.registry import BrRegistry
from simulator.registry.br.terms import DOCUMENT_DESCRIPTIONS, Flag
from simulator.registry.br.ticket_objects import Ticket
from simulator.registry.domains.objects import Domain
from simulator.registry.messages import Message, OutcomeNotice
from simulator.registry.objects.base import View
from simulator.registry.refusals.codes import DataPolicyViolation, Refuse

xml = Writer(BRDOMAIN)
_FLAGS: tuple[Flag, ...] = (1, 2, 3)
_MOST_DNS_PENDINGS = 5  # The schema has room for no more.


class BrDomainElements(Extension):
    namespace = BRDOMAIN
    extends: ClassVar = {f"domain:{verb}": verb for verb in ("check", "info", "create", "update")}


class BrDomainMapping(DomainMapping):
    also_shows = ("ticket",)
    registry: BrRegistry

    def __init__(self, registry: BrRegistry, extensions: Iterable[Extension]) -> None:
        super().__init__(registry, extensions)
        self.tickets = registry.tickets

    def check(self, call: Call) -> Result:
        part = call.extensions.get(BRDOMAIN)
        asking = self.registry.organizations.key(part["organization"].token) if part else None
        answers = [(name, availability(self.registry, call.client, name, asking)) for name in self.checked_ids(call)]
        result = self.check_result(call, [(name, answer.reason) for name, answer in answers])
        entries = [_check_entry(name, answer) for name, answer in answers if answer.is_name]
        result.extension = xml.root("chkData", *entries) if entries else NOTHING
        return call.reply(result)

    def info(self, call: Call) -> Result:
        if number := _ticket_number(call):
            ticket = self.tickets.held_by(call.client, self.subject(call), number)
            return call.reply(self._describe_ticket(ticket, call), ticket)
        self._require_registered(call)
        result = super().info(call)
        if not result.extension:  # §3.1.2: even the least reply has it
            holder = br(self.domains.get(self.subject(call))).organization
            result.extension = xml.root("infData", xml.leaf("organization", holder))
        return result

    def transfer(self, call: Call) -> Result:
        if self.registry.policy.enforces(refusals.DomainTransferNotOffered):
            raise refusals.DomainTransferNotOffered("transfer")
        return super().transfer(call)

    def create(self, call: Call) -> Result:
        part = call.extensions.get(BRDOMAIN)
        if part is None:
            raise refusals.MissingOrganization("create")
        flags = _read_flags(part, self.registry.policy.refuse)
        draft = extended(
            call.read(self.read_draft(call)),
            BrDomainDraft,
            organization=part["organization"].token,
            flags=flags.raised if flags else (),
            auto_renew=_read_auto_renew(part),
        )
        ticket = self.tickets.create(call.request, draft)
        extension = xml.root(
            "creData", xml.leaf("ticketNumber", ticket.id), _pendings(ticket), self._concurrent(ticket)
        )
        return call.reply(Result(PENDING, self.creation_data(ticket.domain), extension), ticket)

    def update(self, call: Call) -> Result:
        try:
            return call.reply(self._update(call, self._read_br_change(call)))
        except DataPolicyViolation as refusal:
            statuses = (_host_status(answer, call.audience.language) for answer in refusal.source)
            return Result.of(refusal, xml.root("updData", *statuses))

    def renew(self, call: Call) -> Result:
        self._require_registered(call)
        result = super().renew(call)
        publication = _publication(self.domains.get(self.subject(call)))
        result.extension = joined(xml.root("renData", publication), result.extension)
        return result

    def delete(self, call: Call) -> Result:
        self._require_registered(call)
        return super().delete(call)

    def extras(self, view: View[Domain], audience: Audience) -> Xml:
        domain = br(view.object)
        holder, auto_renew = xml.leaf("organization", domain.organization), _auto_renew(domain)
        return joined(xml.root("infData", holder, _publication(domain), auto_renew), super().extras(view, audience))

    def notification(self, message: Message[Any], audience: Audience) -> Result:
        ticket, notice = message.subject and message.subject.object, message.notice
        if not isinstance(ticket, Ticket):
            return super().notification(message, audience)
        if not isinstance(notice, OutcomeNotice):  # The operator has changed it, and the text has its number.
            return Result(data=self.info_data(self._as_domain(ticket), with_expiry=False))
        reason = xml.words("reason", notice.reason, audience.language)
        return Result(
            data=self.outcome_data(ticket.domain.id, notice, message.queued),
            extension=xml.root("panData", xml.leaf("ticketNumber", ticket.id), reason),
        )

    def _update(self, call: Call, change: BrDomainChange) -> Result:
        name = self.subject(call)
        if number := _ticket_number(call):
            ticket = self.tickets.amend(call.client, name, number, change)
            return Result(extension=xml.root("updData", xml.leaf("ticketNumber", ticket.id), _pendings(ticket)))
        self._require_registered(call)
        result = done(self.domains.update(call.request, name, change))
        result.extension = xml.root("updData", _publication(self.domains.get(name)))
        return result

    def _read_br_change(self, call: Call) -> BrDomainChange:
        change, part = call.read(self.read_change(call)), call.extensions.get(BRDOMAIN)
        chg = part.get("chg") if part else None
        if chg is None:
            return extended(change, BrDomainChange)
        publication = chg.token_of("publicationStatus")
        return extended(
            change,
            BrDomainChange,
            flags=_read_flags(chg, self.registry.policy.refuse),
            auto_renew=_read_auto_renew(chg),
            withdrawn=None if publication is None else publication == "onHold",
            organization=chg.token_of("organization"),
        )

    def _require_registered(self, call: Call) -> None:
        name = self.domains.key(self.subject(call))
        if name not in self.domains.objects:
            for ticket in self.tickets.line(name):
                if (ticket.sponsor, ticket.domain.id) == (call.client, name):
                    raise refusals.StillATicket("name", value=name, number=ticket.id)

    def _as_domain(self, ticket: Ticket) -> View[Domain]:
        history = {field: getattr(ticket, field) for field in ("roid", "creator", "created", "updater", "updated")}
        return View(replace(ticket.domain, **history), self.tickets.statuses(ticket))

    def _describe_ticket(self, ticket: Ticket, call: Call) -> Result:
        view = with_hosts(self._as_domain(ticket), call)
        flags = xml.node("releaseProcessFlags", **{f"flag{flag}": True for flag in ticket.flags})
        extension = xml.root(
            "infData",
            xml.leaf("ticketNumber", ticket.id),
            xml.leaf("organization", ticket.domain.organization),
            flags if ticket.flags else NOTHING,
            _pendings(ticket),
            self._concurrent(ticket),
            _auto_renew(ticket.domain),
        )
        return Result(
            data=self.info_data(view, with_expiry=False),
            extension=joined(extension, super().extras(view, call.audience)),
        )

    def _concurrent(self, ticket: Ticket) -> Xml:
        return joined(*(xml.leaf("ticketNumberConc", other.id) for other in self.tickets.concurrent(ticket)))


def _ticket_number(call: Call) -> str | None:
    part = call.extensions.get(BRDOMAIN)
    return str(part["ticketNumber"].number) if part and "ticketNumber" in part else None


def _read_flags(part: Part, refuse: Refuse) -> FlagChange | None:
    element = part.get("releaseProcessFlags")
    if element is None:
        return None
    given = [flag for flag in _FLAGS if element.attribute(f"flag{flag}")]
    if not given:  # §3.2.1
        refuse(refusals.MissingReleaseFlag("releaseProcessFlags"))
    raised = tuple(flag for flag in given if element.flag(f"flag{flag}"))
    return FlagChange(raised, tuple(flag for flag in given if flag not in raised))


def _read_auto_renew(part: Part) -> bool | None:
    return part["autoRenew"].flag("active") if "autoRenew" in part else None


def _auto_renew(domain: Domain) -> Xml:
    return xml.node("autoRenew", active=br(domain).auto_renew)


def _check_entry(name: str, answer: Availability) -> Xml:
    is_settled = answer.holder is not None and not answer.tickets
    return xml.node(
        "cd",
        xml.leaf("name", name),
        xml.leaf("equivalentName", answer.equivalent),
        xml.leaf("organization", answer.holder),
        *(xml.leaf("ticketNumber", number) for number in answer.tickets),
        hasConcurrent=None if is_settled else bool(answer.tickets),
        inReleaseProcess=None if is_settled else answer.in_release,
    )


def _pendings(ticket: Ticket) -> Xml:
    """Write the ticket's pendings in the schema's order, although two of the draft's examples put dns before doc."""
    entries = [
        xml.node(
            "doc",
            xml.leaf("docType", document.type),
            xml.leaf("limit", ticket.document_limit),
            xml.leaf("description", DOCUMENT_DESCRIPTIONS.get(document.type, document.type), lang="pt"),
            status=document.status,
        )
        for document in ticket.documents
    ]
    for answer in ticket.dns[:_MOST_DNS_PENDINGS]:
        # The draft gives every pending a hostName, and Net::DRI crashes without. For a missing server it is the domain.
        host, limit = xml.leaf("hostName", answer.host or ticket.domain.id), xml.leaf("limit", ticket.dns_limit)
        entries.append(xml.node("dns", host, limit, status=answer.status))
    if ticket.release is not None:
        entries.append(xml.node("releaseProc", xml.leaf("limit", ticket.release.limit), status=ticket.release.status))
    return xml.node("pending", *entries) if entries else NOTHING


def _publication(domain: Domain) -> Xml:
    reasons = (xml.leaf("onHoldReason", reason) for reason in br(domain).hold_reasons)
    return xml.node("publicationStatus", *reasons, publicationFlag=br(domain).publication)


def _host_status(answer: DnsAnswer, language: str) -> Xml:
    return xml.node(
        "hostStatus", xml.leaf("hostName", answer.host), xml.leaf("dnsAnswer", answer.words.render(language))
    )
