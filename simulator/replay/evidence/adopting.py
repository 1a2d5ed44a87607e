"""Makes an object what a reply or a message shows it to be."""

from collections.abc import Collection
from contextlib import suppress
from datetime import datetime
from typing import Any

from msgspec.structs import replace

from simulator.recordings.secrets import is_masked
from simulator.registry.domains.objects import Deletion, DeletionPhase, Grace
from simulator.registry.objects.base import Reference, Request, Transfer
from simulator.registry.refusals.codes import Refusal
from simulator.replay.evidence.knowledge import EXISTENCE, LINKS, SOMEBODY
from simulator.replay.evidence.shown import Fields, are_alike
from simulator.replay.evidence.state import State
from simulator.replay.playing.masks import stand_in

_ALWAYS_THERE = ("roid", "sponsor", "creator", "created", "expires", "details", "organization", "contact_id")
_GRACES = {
    "addPeriod": "add_grace",
    "renewPeriod": "renew_grace",
    "autoRenewPeriod": "auto_renew_grace",
    "transferPeriod": "transfer_grace",
}
_APPROVED = ("clientApproved", "serverApproved")


def adopt(state: State, ref: Reference, fields: Fields) -> None:
    """`fields` are some of those that `fields_in` gives."""
    if "transfer" in fields and ref[0] != "host":
        _adopt_pending_transfer(state, ref, fields["transfer"], fields.get("sponsor"))
    if fields.get("review") is False:
        end_review(state, ref, approve=True)
    if not (obj := state.get(ref)):
        return
    _rename_copies(state, obj, fields)
    state.revise(ref, **_plain_values(state, state.get(ref), fields))
    if ref[0] == "domain":
        if "deletion" in fields:
            enter_phase(state, ref, fields["deletion"])
        if "graces" in fields:
            _adopt_graces(state, ref, fields["graces"])
        if LINKS in fields:
            _adopt_hosts(state, ref, fields[LINKS][1:])


def _plain_values(state: State, obj: Any, fields: Fields) -> Fields:
    values = {
        name: value
        for name, value in fields.items()
        if name in obj.__struct_fields__
        and name not in ("transfer", "review", "deletion", "graces")
        and (value is not None or name not in (*_ALWAYS_THERE, "auto_renew"))
    }
    if "auth_info" in values:
        secret = values["auth_info"]  # An empty one shows only that there is one (RFC 9154 §5.3).
        is_hidden = secret == "" or (secret and is_masked(secret))
        values["auth_info"] = (obj.auth_info or stand_in(state.registry.policy)) if is_hidden else secret or ""
    if values.get("registrant"):
        values["registrant"] = state.registry.contacts.key(values["registrant"])
    if "contacts" in values:
        key = state.registry.contacts.key
        values["contacts"] = tuple(replace(each, id=key(each.id)) for each in values["contacts"])
    if not state.registry.serves("contact") or (hasattr(obj, "contact_id") and not values.get("contacts")):
        values = {name: value for name, value in values.items() if name not in ("registrant", "contacts")}
    if "statuses" in values:  # One that our model lacks would stay for ever, since nothing here could lift it.
        settable = ("client", "server")
        values["statuses"] = tuple(each for each in values["statuses"] if each.value.startswith(settable))
    return values


def _rename_copies(state: State, obj: Any, fields: Fields) -> None:
    """The contacts that our transfer has copied get the ids that theirs chose."""
    if not obj.transferred or not hasattr(obj, "registrant"):
        return
    theirs = {each.role: each.id for each in fields.get("contacts", ())}
    pairs = [(obj.registrant, fields.get("registrant")), *((each.id, theirs.get(each.role)) for each in obj.contacts)]
    for ours, key in pairs:
        copy, ref = state.get(("contact", ours)), state.ref("contact", key or "")
        if copy and ref and copy.created == obj.transferred and not state.get(ref):
            state.rename(("contact", ours), ref[1])


def _adopt_pending_transfer(state: State, ref: Reference, is_pending: bool, sponsor: str | None) -> None:
    obj = state.get(ref)
    if is_pending and not obj.in_transfer:
        begin_unseen_transfer(state, ref)
    elif obj.in_transfer and not is_pending:
        end_unseen_transfer(state, ref, is_approved=sponsor == obj.transfer.gaining)


def begin_unseen_transfer(state: State, ref: Reference, gaining: str = SOMEBODY) -> None:
    """Who asked for it, and when, stays open."""
    if transfers := state.registry.stores[ref[0]].transfers:
        due = transfers.due(state.now)
        state.revise(ref, transfer=Transfer("pending", gaining, state.get(ref).sponsor, state.now, due))
        state.known.forget(ref, ("transfer", "sponsor", "transferred", "expires", "graces"))


def approve_at_once(state: State, ref: Reference, client: str) -> None:
    """As `transfer_style.immediate` would, with its messages."""
    if (transfers := state.registry.stores[ref[0]].transfers) and (obj := state.get(ref)) and obj.in_transfer:
        transfers.settle(obj, "serverApproved", Request(client, "unknown"))


def end_unseen_transfer(state: State, ref: Reference, is_approved: bool) -> None:
    transfers = state.registry.stores[ref[0]].transfers
    if transfers and state.get(ref).in_transfer:
        with state.quietly_at(None):
            transfers.settle(state.get(ref), "clientApproved" if is_approved else "clientCancelled")
        state.known.forget(ref, ("transfer", "transferred", "graces"))


def adopt_transfer(state: State, ref: Reference, shown: Fields) -> None:
    """`shown` is what `transfer_in` gives. A transfer that we have missed has the same effects as any other."""
    transfers = state.registry.stores[ref[0]].transfers
    gaining, status = shown["gaining"] or SOMEBODY, shown["status"]
    # RFC 5731 §3.2.4: the one that acted on a cancelled transfer is the one that asked for it.
    named = shown["losing"] if shown["losing"] != gaining else ""
    obj = state.presume(ref, named or SOMEBODY)
    if transfers is None:
        return
    old = obj.transfer
    losing = named or (old.losing if old and obj.sponsor == gaining else obj.sponsor)
    requested = shown["requested"] or state.now
    values: Fields = {"requested": requested, "settled": shown["settled"] or transfers.due(requested)}
    values |= {"gaining": gaining, "losing": losing, "expires": shown["expires"]}
    if old and old.status == status and old.gaining == gaining and are_alike(requested, old.requested):
        state.revise(ref, transfer=replace(old, **values))
    else:
        months = state.registry.policy.transfer_period.months if ref[0] == "domain" and shown["expires"] else 0
        new = replace(old, **values) if obj.in_transfer else Transfer(status="pending", months=months, **values)
        obj = state.revise(ref, sponsor=losing, transfer=new)
        if status != "pending":
            with state.quietly_at(shown["settled"]), suppress(Refusal):
                obj = transfers.settle(obj, status)
            state.revise(ref, transfer=replace(obj.transfer, **values))
    state.known.learn(ref, ("transfer",) if state.get(ref).sponsor in state.known.clients else ())


def end_review(state: State, ref: Reference, approve: bool, time: datetime | None = None) -> bool:
    obj = state.get(ref)
    if not obj or obj.review is None:
        return False
    with state.quietly_at(time):
        state.registry.stores[ref[0]].decide(ref[1], approve)
    state.known.note("decision", ref, "approved" if approve else "denied", time)
    return True


def enter_phase(state: State, ref: Reference, phase: DeletionPhase | None) -> None:
    """The phase is taken to have just begun, so when it ends stays open."""
    policy, obj = state.registry.policy, state.get(ref)
    if phase is None:
        state.revise(ref, deletion=None)
        return
    lengths = {"pendingRestore": policy.restore_report_limit, "pendingDelete": policy.pending_delete_period}
    ends, last = (
        lengths.get(phase, policy.redemption_period).after(state.now),
        policy.redemption_period.after(state.now),
    )
    state.revise(ref, graces=(), deletion=Deletion(phase, ends, last, obj.deletion and obj.deletion.unanswered))
    state.known.forget(ref, ("deletion", EXISTENCE))


def _adopt_graces(state: State, ref: Reference, statuses: Collection[str]) -> None:
    obj, policy = state.get(ref), state.registry.policy
    graces = [each for each in obj.graces_at(state.now) if each.status in statuses]
    for status in sorted({*statuses}.intersection(_GRACES).difference(each.status for each in graces)):
        starts = {"addPeriod": obj.created, "transferPeriod": obj.transferred, "renewPeriod": obj.updated}
        length = getattr(policy, _GRACES[status])
        ends = length.after(starts.get(status) or state.now)
        months = 0 if status == "addPeriod" else policy.default_period.months
        graces.append(Grace(status, ends if ends > state.now else length.after(state.now), months))  # type: ignore[arg-type]
        state.known.forget(ref, ("graces",))
    state.revise(ref, graces=tuple(graces))


def _adopt_hosts(state: State, ref: Reference, names: Collection[str]) -> None:
    for user in state.registry.domains.users(ref[1]):
        if user[1] not in names and state.known.is_open(user, EXISTENCE):
            state.remove(user)
    for name in names:
        if host := state.ref("host", name):
            state.presume(host)
