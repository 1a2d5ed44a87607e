"""e164-1.0 (draft-hollenbeck-epp-e164-00)."""

from collections.abc import Iterable
from datetime import datetime

from msgspec.structs import replace

from simulator.epp.mappings.base import ObjectMapping, read_months, read_statuses
from simulator.epp.mappings.domain import read_contacts, renewed
from simulator.epp.mappings.e164epp import naptr_data, read_naptrs
from simulator.epp.mappings.extensions import Audience, Call, Extension
from simulator.epp.namespaces import E164
from simulator.epp.reading import Part
from simulator.epp.responses import COMPLETED, Result
from simulator.epp.writing import NOTHING, Writer, Xml
from simulator.registry import refusals
from simulator.registry.domains.objects import Domain
from simulator.registry.messages import Message, OutcomeNotice
from simulator.registry.numbers import Naptr, NumberChange, NumberDraft, naptrs_of
from simulator.registry.objects.base import AuthInfo, View
from simulator.registry.objects.repository import IN_USE
from simulator.registry.registry import Registry

xml = Writer(E164)
_FLAGS = ("u", "U")  # §2.2.3
_LONGEST_SERVICE = 65


class E164Mapping(ObjectMapping[Domain]):
    kind = "domain"
    xml = xml
    verbs = ("check", "info", "create", "update", "renew", "delete", "transfer")
    id_element = "dn"
    transfer_request_code = COMPLETED

    def __init__(self, registry: Registry, extensions: Iterable[Extension]) -> None:
        super().__init__(registry, extensions)
        self.numbers = registry.domains

    def check(self, call: Call) -> Result:
        """§3.1.1: + means known, the opposite sense of avail."""
        known = ((name, self.numbers.unavailable(name) is IN_USE) for name in self.checked_ids(call))
        entries = (xml.leaf("cd", name, x="+" if yes else "-") for name, yes in known)
        return call.reply(Result(data=xml.root("chkData", *entries)))

    def info(self, call: Call) -> Result:
        view = self.visible(call)
        if not _expressible(view.object):
            raise refusals.NaptrNotExpressible("dn", id=view.object.id)
        data = self.info_data(view, with_secret=call.client == view.object.sponsor)
        return call.reply(Result(data=data), view.object)

    def read_draft(self, call: Call) -> NumberDraft:
        body = call.body
        return NumberDraft(
            name=self.subject(call),
            months=read_months(call),
            naptrs=_new_naptrs(body.all("naptr")),
            registrant=body.token_of("registrant"),
            contacts=read_contacts(body.all("contact")),
            auth_info=self.new_password(body) or "",
        )

    def creation_data(self, obj: Domain, *more: Xml) -> Xml:
        return _term(obj.id, obj.expires)

    def renew(self, call: Call) -> Result:
        renewal = renewed(self.numbers, self.subject(call), call)
        return call.reply(Result(data=_term(renewal.id, renewal.expires)))

    def read_change(self, call: Call) -> NumberChange:
        body, changes = call.body, call.body.all("chg")
        if changes[1:]:
            raise refusals.RepeatedChange("chg").at(changes[1].element)
        number = self.numbers.get(self.subject(call))
        return NumberChange(
            add_statuses=read_statuses(body, "add"),
            remove_statuses=read_statuses(body, "rem"),
            add_contacts=read_contacts(body.all("add", "contact")),
            remove_contacts=read_contacts(body.all("rem", "contact")),
            add_naptrs=_new_naptrs(body.all("add", "naptr")),
            remove_naptrs=_as_stored(read_naptrs(body.all("rem", "naptr")), number),
            registrant=changes[0].token_of("registrant") if changes else None,
            auth_info=self.new_password(changes[0]) if changes else None,
        )

    def password(self, auth_info: Part) -> Part:
        if auth_info.attribute("type") != "pw":
            raise refusals.AuthInfoNotAPassword("authInfo")
        return auth_info

    def query_proof(self, body: Part) -> AuthInfo | None:
        return None  # §3.2.4: it counts in a request only

    def notification(self, message: Message[Domain], audience: Audience) -> Result:
        if isinstance(message.notice, OutcomeNotice):  # the draft has no panData
            return Result()
        return super().notification(message, audience)

    def describe(self, view: View[Domain], audience: Audience) -> Result:
        return Result(data=self.info_data(view) if _expressible(view.object) else NOTHING)

    def info_data(self, view: View[Domain], with_secret: bool = True) -> Xml:
        """The schema requires authInfo, and §3.1.2 forbids showing it to others. The prose wins."""
        number = view.object
        return xml.root(
            "infData",
            self.identity(number),
            *(naptr_data(xml, naptr) for naptr in _expressible(number)),
            self.status_list(view.statuses),
            xml.leaf("registrant", number.registrant),
            *(xml.leaf("contact", contact.id, type=contact.role) for contact in number.contacts),
            self.history(number, xml.leaf("exDate", number.expires)),
            xml.leaf("authInfo", number.auth_info, type="pw") if with_secret else NOTHING,
        )


def _term(name: str, expires: datetime) -> Xml:
    """The draft answers a renew as it does a create."""
    return xml.root("creData", xml.leaf("dn", name), xml.leaf("exDate", expires))


def _expressible(number: Domain) -> list[Naptr]:
    """RFC 4114 allows records that this mapping cannot carry."""
    return [naptr for naptr in naptrs_of(number) if naptr.flags in _FLAGS and len(naptr.service) <= _LONGEST_SERVICE]


def _as_stored(named: tuple[Naptr, ...], number: Domain) -> tuple[Naptr, ...]:
    """A record is named as this mapping shows it, without the replacement that RFC 4114 may have given it."""
    alike: dict[str, list[Naptr]] = {}
    for naptr in _expressible(number):
        alike.setdefault(str(replace(naptr, replacement="")), []).append(naptr)
    return tuple(alike[str(each)].pop() if alike.get(str(each)) else each for each in named)


def _new_naptrs(parts: list[Part]) -> tuple[Naptr, ...]:
    naptrs = read_naptrs(parts)
    for naptr in naptrs:
        if naptr.flags not in _FLAGS:
            raise refusals.InvalidNaptrFlag("flags", value=naptr.flags)
    return naptrs
