"""brorg-1.0. With this extension a contact command is about the organization that it names."""

from collections.abc import Iterable
from typing import Any, ClassVar

from msgspec.structs import replace

from simulator.epp.mappings.base import extended, read_time
from simulator.epp.mappings.contact import ContactMapping, read_details
from simulator.epp.mappings.domain import read_contacts
from simulator.epp.mappings.extensions import Audience, Call, Extension
from simulator.epp.namespaces import BRORG
from simulator.epp.reading import Part
from simulator.epp.responses import PENDING, Result, done
from simulator.epp.writing import NOTHING, Writer, Xml
from simulator.registry import refusals
from simulator.registry.br.organizations import Organization, OrganizationChange, OrganizationDraft
from simulator.registry.br.registry import BrRegistry
from simulator.registry.messages import Message, OutcomeNotice
from simulator.registry.objects.base import View
from simulator.registry.objects.repository import INVALID

xml = Writer(BRORG)


class BrOrgElements(Extension):
    namespace = BRORG
    extends: ClassVar = {f"contact:{verb}": verb for verb in ("check", "info", "create", "update", "delete")}


class BrContactMapping(ContactMapping):
    also_shows = ("organization",)
    registry: BrRegistry

    def __init__(self, registry: BrRegistry, extensions: Iterable[Extension]) -> None:
        super().__init__(registry, extensions)
        self.organizations = registry.organizations

    def check(self, call: Call) -> Result:
        if BRORG not in call.extensions:
            return super().check(call)
        ids = self.checked_ids(call)
        asked = _asked(call.extensions[BRORG])
        if strays := sorted(asked.keys() - ids):
            self.registry.policy.refuse(refusals.OrganizationIdNotChecked("id", value=strays[0]))
            asked = {each: organization for each, organization in asked.items() if each in ids}
        reasons = {each: self.organizations.unavailable(organization) for each, organization in asked.items()}
        result = self.check_result(call, [(each, reasons.get(each, self.store.unavailable(each))) for each in ids])
        valid = dict.fromkeys(self.organizations.key(asked[each]) for each in asked if reasons[each] is not INVALID)
        tickets = [info for key in valid for info in self._ticket_info(call.client, key)]
        result.extension = xml.root("chkData", *tickets) if tickets else NOTHING
        return call.reply(result)

    def info(self, call: Call) -> Result:
        if BRORG not in call.extensions:
            return super().info(call)
        organization = self.organizations.get(_named(call))
        if call.client != organization.sponsor:
            organization = replace(organization, auth_info="")
        return call.reply(self._describe(self.organizations.view(organization), call.client), organization)

    def create(self, call: Call) -> Result:
        self._require_voice(call.body.all("voice"))
        if BRORG not in call.extensions:
            return super().create(call)
        part = call.extensions[BRORG]
        draft = OrganizationDraft(
            id=_named(call),
            contact_id=self.subject(call),
            details=read_details(call.body),
            contacts=read_contacts(part.all("contact")),
            responsible=part.line_of("responsible") or "",
            auth_info=self.new_password(call.body) or "",
        )
        created = self.organizations.create(call.request, call.read(draft))
        data = self.xml.root(
            "creData", self.xml.leaf("id", created.contact_id), self.xml.leaf("crDate", created.created)
        )
        return call.reply(Result(PENDING, data, xml.root("creData", xml.leaf("organization", created.id))), created)

    def update(self, call: Call) -> Result:
        self._require_voice(call.body.all("chg", "voice"))
        if BRORG not in call.extensions:
            return super().update(call)
        part = call.extensions[BRORG]
        change = extended(
            call.read(self.read_change(call)),
            OrganizationChange,
            add_contacts=read_contacts(part.all("add", "contact")),
            remove_contacts=read_contacts(part.all("rem", "contact")),
            responsible=next((each.line for each in part.all("chg", "responsible")), None),
            expires=next((read_time(each, self.registry.policy.refuse) for each in part.all("chg", "exDate")), None),
            suspended=next((each.truth for each in part.all("chg", "suspended")), None),
        )
        return call.reply(done(self.organizations.update(call.request, _named(call), change)))

    def delete(self, call: Call) -> Result:
        if BRORG not in call.extensions:
            return super().delete(call)
        return call.reply(done(self.organizations.delete(call.request, _named(call))))

    def notification(self, message: Message[Any], audience: Audience) -> Result:
        view, notice = message.subject, message.notice
        if view is None or not isinstance(view.object, Organization):
            return super().notification(message, audience)
        if not isinstance(notice, OutcomeNotice):
            return self._describe(view, None)
        reason = xml.words("reason", notice.reason, audience.language)
        return Result(
            data=self.outcome_data(view.object.contact_id, notice, message.queued),
            extension=xml.root("panData", xml.leaf("organization", view.object.id), reason),
        )

    def _require_voice(self, voices: Iterable[Part]) -> None:
        """Only the XML tells an empty number from one that was left out."""
        if self.registry.policy.enforces(refusals.EmptyVoice) and any(not voice.token for voice in voices):
            raise refusals.EmptyVoice("voice")

    def _describe(self, view: View[Organization], reader: str | None) -> Result:
        organization = view.object
        extension = xml.root(
            "infData",
            xml.leaf("organization", organization.id),
            *(xml.leaf("contact", contact.id, type=contact.role) for contact in organization.contacts),
            xml.leaf("responsible", organization.responsible or None),
            xml.leaf("exDate", organization.expires),
            *(xml.leaf("domainName", name) for name in self._holdings(organization, "domain", reader)),
            *(xml.leaf("asNumber", each) for each in sorted(self._holdings(organization, "asn", reader), key=int)),
            xml.leaf("suspended", organization.suspended or None),
        )
        return Result(data=self.contact_data(organization.contact_id, view, organization.details), extension=extension)

    def _holdings(self, organization: Organization, kind: str, reader: str | None) -> list[str]:
        """The sponsor sees them all, and another registrar those that it manages."""
        objects = self.registry.stores[kind].objects
        held = self.organizations.holdings(organization.id, kind)
        return [key for key in held if reader in (organization.sponsor, objects[key].sponsor)]

    def _ticket_info(self, client: str, organization: str) -> list[Xml]:
        numbers = sorted(self.organizations.holdings(organization, "ticket"), key=int)
        return [
            xml.node(
                "ticketInfo",
                xml.leaf("organization", organization),
                xml.leaf("ticketNumber", ticket.id),
                xml.leaf("domainName", ticket.domain.id),
            )
            for ticket in map(self.registry.tickets.get, numbers)
            if ticket.sponsor == client
        ]


def _asked(check: Part) -> dict[str, str]:
    """The organization that each contact id stands for. The reply has only the id to tell its answers apart."""
    asked: dict[str, str] = {}
    for cd in check.all("cd"):
        contact_id, organization = cd["id"].token, cd["organization"].token
        if asked.setdefault(contact_id, organization) != organization:
            raise refusals.AmbiguousOrganizationId("id", value=contact_id)
    return asked


def _named(call: Call) -> str:
    return call.extensions[BRORG]["organization"].token
