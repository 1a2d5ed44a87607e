"""What a poll message says that another registrar, or the registry, has done."""

from datetime import datetime
from typing import NamedTuple

from simulator.epp.reading import Element, local_name
from simulator.registry.domains.pending import PendingDomain
from simulator.registry.objects.base import Reference
from simulator.replay.evidence import adopting
from simulator.replay.evidence.knowledge import EXISTENCE, SOMEBODY
from simulator.replay.evidence.shown import fields_in, transfer_in
from simulator.replay.evidence.state import State
from simulator.replay.evidence.tickets import request_in
from simulator.replay.playing.frames import Heard, below, child, id_in, is_true, kind_of, moment, text

_BY_THE_CLOCK = ("autoRenew", "autoDelete", "autoPurge")


class News(NamedTuple):
    heard: Heard
    time: datetime | None
    data: Element | None
    event: str  # the status of a transfer, the operation of a change, or empty

    @property
    def form(self) -> str:
        return "" if self.data is None else local_name(self.data)

    def subject(self, state: State) -> Reference | None:
        extension = self.heard.extension
        if kind_of(self.data) == "contact" and (holders := below(extension, "organization")):
            return state.ref("organization", text(holders[0]))
        return request_in(state, extension) or state.ref(kind_of(self.data), id_in(self.data))

    def is_from_outside(self, state: State) -> bool:
        """Our own commands and our own clock cannot have caused it."""
        if shown := transfer_in(self.data):
            parties = {shown["gaining"], shown["losing"]} - {""}
            return not parties.issubset(state.known.clients) or self.event == "serverCancelled"
        if self.form == "panData":
            obj = state.get(self.subject(state))
            return bool(obj) and (obj.review is not None or isinstance(obj, PendingDomain))
        return self.form == "infData" and self.event not in _BY_THE_CLOCK


def news_in(heard: Heard) -> News:
    # RFC 9038: what the login did not select comes in the result.
    data = heard.data if heard.data is not None else child(heard.response, "result", "extValue", "value", "*")
    operations = below(heard.response, "operation")
    event = text(data, "trStatus") or (text(operations[0]) if operations else "")
    return News(heard, moment(heard.queue, "qDate"), data, event)


def take_in(state: State, news: News) -> None:
    """News that is older than the last sight of its object has nothing to add."""
    ref, known = news.subject(state), state.known
    if ref is None or (news.time and ref in known.confirmed and known.confirmed[ref] > news.time):
        return
    if news.form == "trnData":
        _transfer(state, ref, news)
    elif news.form == "panData":
        _decision(state, ref, news)
    elif news.form == "infData" and ref[0] not in ("ticket", "application"):
        _change(state, ref, news)


def _transfer(state: State, ref: Reference, news: News) -> None:
    shown, obj = transfer_in(news.data), state.get(ref)
    if shown is None:
        return
    state.known.note("transfer", ref, news.event, news.time)
    old = obj and obj.transfer
    if old and shown["requested"] and "transfer" not in state.known.unknown.get(ref, ()):
        is_the_same = old.gaining == shown["gaining"] and old.requested == shown["requested"]
        if old.requested > shown["requested"] or (is_the_same and not obj.in_transfer):
            return
    adopting.adopt_transfer(state, ref, shown)
    if shown["expires"] and news.event.endswith("Approved"):
        adopting.adopt(state, ref, {"expires": shown["expires"]})
    # The other side may have asked twice, or acted since.
    state.known.forget(ref, ("transfer",))


def _decision(state: State, ref: Reference, news: News) -> None:
    name, obj = child(news.data, "*"), state.get(ref)
    is_approved = name is not None and is_true(name.get("paResult"))
    if isinstance(obj, PendingDomain):
        state.known.note("decision", ref, "approved" if is_approved else "denied", news.time)
        store = state.registry.stores[ref[0]]
        with state.quietly_at(news.time):
            if is_approved and ref[0] == "ticket":
                state.remove(("domain", obj.domain.id))
                store.on_registration(obj)  # type: ignore[attr-defined]
                if ref in state.known.presumed:
                    state.lose_sight_of(("domain", obj.domain.id))
            else:
                store.decide(ref[1], is_approved)
    elif obj and obj.review and (news.time is None or obj.review.requested <= news.time):
        adopting.end_review(state, ref, is_approved, news.time)
    elif getattr(obj, "deletion", None):
        state.known.forget(ref, ("deletion", EXISTENCE))


def _change(state: State, ref: Reference, news: News) -> None:
    assert news.data is not None
    operation = next(iter(below(news.heard.response, "operation")), None)
    change = None if operation is None else operation.getparent()
    if news.event == "autoPurge" or (operation is not None and operation.get("op") == "purge"):
        obj = state.get(ref)
        if obj and (news.time is None or obj.created <= news.time):
            state.known.note("purge", ref, news.event, news.time)
            state.remove(ref)
        return
    fields = fields_in(news.data, news.heard.extension)
    state.known.note("change", ref, news.event, news.time)
    obj = state.presume(ref, fields["sponsor"] or SOMEBODY)
    is_current = not (news.time and obj.updated and obj.updated > news.time)
    if is_current and (change is None or change.get("state") != "before"):
        with state.quietly_at(news.time):
            adopting.adopt(state, ref, {name: value for name, value in fields.items() if value or name == "statuses"})
    if state.get(ref):  # A message need not show everything, and commands of the same moment may have come after it.
        state.lose_sight_of(ref)
