"""What the object mappings share: the forms that RFC 4931, 5732 and 5733 each repeat in their own namespace."""

import re
from collections.abc import Callable, Iterable
from datetime import date, datetime, timedelta
from typing import Any, ClassVar, Generic, NamedTuple, TypeVar

from msgspec import Struct
from msgspec.structs import asdict

from simulator.epp.mappings.extensions import Audience, Call, Extension
from simulator.epp.reading import Part
from simulator.epp.responses import COMPLETED, PENDING, Result, done, transaction_ids
from simulator.epp.rewording import check_reason, check_reasons
from simulator.epp.writing import NOTHING, Writer, Xml, joined
from simulator.registry import refusals
from simulator.registry.messages import ChangeNotice, Message, OutcomeNotice, TransferNotice
from simulator.registry.objects.base import AuthInfo, Change, Draft, ObjectT, RegistryObject, Request, View
from simulator.registry.objects.repository import Repository
from simulator.registry.objects.statuses import Status
from simulator.registry.refusals.codes import Refuse, always
from simulator.registry.refusals.text import Text
from simulator.registry.registry import Registry
from simulator.timespec import parse_time

StructT = TypeVar("StructT", bound=Struct)
_DATE = re.compile(r"(\d{4}-\d\d-\d\d)(?:Z|([+-])(\d\d):(\d\d))?")


Handler = Callable[[Call], Result]


class News(NamedTuple):
    """A poll message, as a service words it."""

    text: str
    data: Xml


class StorelessService:
    """An object service that has no objects. It answers commands of its own, or has a form for some poll messages."""

    namespace: ClassVar[str]
    verbs: ClassVar[tuple[str, ...]] = ()  # Each is a method that takes a Call.

    def news(self, message: Message[Any], registry: Registry) -> News | None:
        return None


class ObjectMapping(Generic[ObjectT]):
    """The EPP commands for one kind of object. Each name in `verbs` is a method that takes a Call.

    A plain kind only supplies `read_draft`, `read_change` and `info_data`.
    """

    kind: ClassVar[str]
    xml: ClassVar[Writer]
    verbs: ClassVar[tuple[str, ...]]
    id_element: str = "name"
    also_shows: ClassVar[tuple[str, ...]] = ()  # other kinds whose poll messages come in this namespace
    transfer_request_code: ClassVar[int] = PENDING
    spelled: Callable[[str], str] = staticmethod(str)  # an id, as the registry's reply style shows it

    def __init__(self, registry: Registry, extensions: Iterable[Extension]) -> None:
        self.registry = registry
        self.store: Repository[ObjectT] = registry.stores[self.kind]
        self.describers = [each for each in extensions if self.kind in each.describes]
        self._check_reasons = check_reasons(registry.policy, self.kind)

    def check(self, call: Call) -> Result:
        answers = [(each, self.store.unavailable(each)) for each in self.checked_ids(call)]
        return call.reply(self.check_result(call, answers))

    def info(self, call: Call) -> Result:
        view = self.visible(call)
        return call.reply(self.describe(view, call.audience), view.object)

    def create(self, call: Call) -> Result:
        draft = call.read(self.read_draft(call))
        obj = self.store.create(call.request, draft)
        return call.reply(done(obj.review, self.creation_data(obj)), obj)

    def update(self, call: Call) -> Result:
        change = call.read(self.read_change(call))
        is_pending = self.store.update(call.request, self.subject(call), change)
        return call.reply(done(is_pending))

    def delete(self, call: Call) -> Result:
        return call.reply(done(self.store.delete(call.request, self.subject(call))))

    def transfer(self, call: Call) -> Result:
        transfers, subject = self.store.transfers, self.subject(call)
        assert transfers is not None
        if call.op == "query":
            obj = transfers.query(call.client, subject, self.query_proof(call.body))
        elif call.op == "request":
            obj = transfers.request(call.request, subject, self.proof(call.body), read_months(call))
        else:  # RFC 4931 §3.2.4: a period is ignored here
            obj = transfers.answer(call.request, subject, call.op)
        code = self.transfer_request_code if call.op == "request" and obj.in_transfer else COMPLETED
        return call.reply(Result(code, self.transfer_data(obj)), obj)

    def read_draft(self, call: Call) -> Draft:
        raise NotImplementedError

    def read_change(self, call: Call) -> Change:
        raise NotImplementedError

    def info_data(self, view: View[ObjectT]) -> Xml:
        raise NotImplementedError

    def visible(self, call: Call) -> View[ObjectT]:
        """What the client of an info may see."""
        return self.store.view(self.store.get(self.subject(call)))

    def subject(self, call: Call) -> str:
        return call.body.token_of(self.id_element) or ""

    def checked_ids(self, call: Call) -> list[str]:
        ids = call.body.tokens(self.id_element)
        if len(ids) > self.registry.policy.max_check:
            self.registry.policy.refuse(refusals.TooManyNamesInCheck("check", most=self.registry.policy.max_check))
        return ids

    def check_result(self, call: Call, answers: Iterable[tuple[str, Text | None]]) -> Result:
        xml, language, spelled = self.xml, call.audience.language, self.spelled
        if theirs := self._check_reasons:
            answers = [(name, reason and check_reason(theirs, reason, spelled(name))) for name, reason in answers]
        entries = [
            xml.node(
                "cd", xml.leaf(self.id_element, spelled(name), avail=not reason), xml.words("reason", reason, language)
            )
            for name, reason in answers
        ]
        return Result(data=xml.root("chkData", *entries))

    def query_proof(self, body: Part) -> AuthInfo | None:
        return self.proof(body)

    def password(self, auth_info: Part) -> Part:
        if (password := auth_info.get("pw")) is None:
            raise refusals.AuthInfoNotAPassword("ext")
        return password

    def proof(self, body: Part) -> AuthInfo | None:
        if "authInfo" not in body:
            return None
        password = self.password(body["authInfo"])
        return AuthInfo(self._secret(password), password.attribute("roid") or None)

    def new_password(self, body: Part) -> str | None:
        """The empty string for <null/>."""
        if (auth_info := body.get("authInfo")) is None:
            return None
        if "null" in auth_info:
            return ""
        password = self.password(auth_info)
        if password.attribute("roid"):
            self.registry.policy.refuse(refusals.RoidOnNewAuthInfo("pw"))
        return self._secret(password)

    def _secret(self, password: Part) -> str:
        """The examples of RFC 9154 pad one value in different ways, so under it the padding does not count."""
        return password.line.strip(" ") if self.registry.policy.secure_auth_info else password.line

    def describe(self, view: View[ObjectT], audience: Audience) -> Result:
        """The object as an info or a poll message shows it."""
        return Result(COMPLETED, self.info_data(view), self.extras(view, audience))

    def extras(self, view: View[ObjectT], audience: Audience) -> Xml:
        selected = audience.services
        return Xml("".join([each.describe(view, audience) for each in self.describers if each.namespace in selected]))

    def notification(self, message: Message[ObjectT], audience: Audience) -> Result:
        assert message.subject is not None
        obj, notice = message.subject.object, message.notice
        if isinstance(notice, TransferNotice):
            outcome = self.outcome_data(obj.id, notice.outcome, message.queued) if notice.outcome else NOTHING
            return Result(data=joined(self.transfer_data(obj), outcome))
        if isinstance(notice, OutcomeNotice):
            return Result(data=self.outcome_data(obj.id, notice, message.queued))
        if isinstance(notice, ChangeNotice) and self.registry.policy.poll_style.changes == "brief":
            return Result(data=self.brief_change(obj, notice, message))
        return self.describe(message.subject, audience)

    def brief_change(self, obj: ObjectT, notice: ChangeNotice, message: Message[ObjectT]) -> Xml:
        """The registry's own change, told as the outcome of the registry's own transaction."""
        outcome = OutcomeNotice(True, Request(message.client, notice.server_trid))
        return self.outcome_data(obj.id, outcome, message.queued)

    def outcome_data(self, name: str, notice: OutcomeNotice, time: datetime) -> Xml:
        xml = self.xml
        return xml.root(
            "panData",
            xml.leaf(self.id_element, self.spelled(name), paResult=notice.approved),
            xml.node("paTRID", transaction_ids(notice.request.client_trid, notice.request.server_trid)),
            xml.leaf("paDate", time),
        )

    def creation_data(self, obj: ObjectT, *more: Xml) -> Xml:
        xml = self.xml
        name = xml.leaf(self.id_element, self.spelled(obj.id))
        return xml.root("creData", name, xml.leaf("crDate", obj.created), *more)

    def transfer_data(self, obj: ObjectT) -> Xml:
        xml, transfer = self.xml, obj.transfer
        assert transfer is not None
        shows_expiry = self.registry.policy.transfer_style.shows_expiry == "always"
        return xml.root(
            "trnData",
            xml.leaf(self.id_element, self.spelled(obj.id)),
            xml.leaf("trStatus", transfer.status),
            xml.leaf("reID", transfer.gaining),
            xml.leaf("reDate", transfer.requested),
            xml.leaf("acID", transfer.gaining if transfer.status == "clientCancelled" else transfer.losing),
            xml.leaf("acDate", transfer.settled),
            xml.leaf("exDate", transfer.expires or (getattr(obj, "expires", None) if shows_expiry else None)),
        )

    def identity(self, obj: RegistryObject[Any]) -> Xml:
        return joined(self.xml.leaf(self.id_element, self.spelled(obj.id)), self.xml.leaf("roid", obj.roid))

    def status_list(self, statuses: Iterable[Status]) -> Xml:
        leaf = self.xml.leaf
        return joined(*[leaf("status", s.note, s=s.value, lang=s.language if s.note else None) for s in statuses])

    def history(self, obj: RegistryObject[Any], expiry: Xml = NOTHING) -> Xml:
        leaf = self.xml.leaf
        return joined(
            leaf("clID", obj.sponsor),
            leaf("crID", obj.creator or None),
            leaf("crDate", obj.created),
            leaf("upID", obj.updater),
            leaf("upDate", obj.updated),
            expiry,
            leaf("trDate", obj.transferred),
        )

    def auth_info(self, obj: RegistryObject[Any]) -> Xml:
        shown = "" if self.registry.policy.secure_auth_info else obj.auth_info  # RFC 9154 §5.3: only that it is set
        return self.xml.node("authInfo", self.xml.leaf("pw", shown)) if obj.auth_info else NOTHING


def read_statuses(body: Part, side: str) -> tuple[Status, ...]:
    return tuple(Status(s.attribute("s"), s.line, s.attribute("lang", "en")) for s in body.all(side, "status"))


def read_months(call: Call) -> int | None:
    if (period := call.body.get("period")) is None:
        return None
    if (unit := period.attribute("unit", "y")) == "y":
        return period.number * 12
    if call.registry.policy.enforces(refusals.PeriodNotInYears):
        raise refusals.PeriodNotInYears("period")
    return period.number if unit == "m" else max(1, round(period.number * 12 / 365))  # Some operators allow days.


def read_date(part: Part) -> tuple[date, timedelta]:
    """An xs:date, and its offset from UTC."""
    match = _DATE.fullmatch(part.token)
    if match is None or match[1].startswith("0000"):
        raise refusals.DateOutOfRange("curExpDate", value=part.token)
    offset = timedelta(hours=int(match[3] or 0), minutes=int(match[4] or 0))
    return date.fromisoformat(match[1]), -offset if match[2] == "-" else offset


def require_utc(part: Part, refuse: Refuse) -> None:
    """RFC 4931 §5: an xs:dateTime may have an offset or no zone, but not in EPP."""
    if not part.token.endswith("Z"):
        refuse(refusals.TimeNotUtc(value=part.token).at(part.element))


def read_time(part: Part, refuse: Refuse = always) -> datetime:
    """An xs:dateTime."""
    require_utc(part, refuse)
    day, ends_the_day, rest = part.token.partition("T24:")
    try:
        return parse_time(f"{day}T00:{rest}") + timedelta(days=1) if ends_the_day else parse_time(part.token)
    except ValueError:
        raise refusals.TimeOutOfRange(value=part.token).at(part.element) from None


def extended(base: Struct, kind: type[StructT], **more: Any) -> StructT:
    """A draft or a change as that of a subclass, with its further fields."""
    return kind(**asdict(base), **more)
