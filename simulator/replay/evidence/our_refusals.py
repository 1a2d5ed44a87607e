"""We refuse and they answer otherwise: what our refusal shows to be missing from the state.

Each function corrects the state if it may, and says whether it did. The command is then tried again.
"""

from collections.abc import Callable
from datetime import UTC, date, datetime, time, timedelta
from typing import Any

from simulator.registry import refusals
from simulator.registry.objects.base import Reference
from simulator.registry.refusals.codes import Refusal
from simulator.replay.evidence import adopting, tickets
from simulator.replay.evidence.case import KINDS_BY_ELEMENT, Case
from simulator.replay.evidence.knowledge import EXISTENCE, LINKS, SOMEBODY
from simulator.replay.evidence.shown import are_alike, transfer_in
from simulator.replay.playing.frames import below, moment, text
from simulator.replay.playing.masks import proof_in, stand_in

_LISTS = ("name_servers", "contacts", "statuses", "addresses", "dnssec", "naptrs")
# These checks rest on fields that a command does not reveal. Where those are open, the command is spared the check.
_RESTS_ON: dict[type[Refusal], tuple[str, ...]] = {
    refusals.NothingToRemove: _LISTS,
    refusals.AlreadyPresent: _LISTS,
    refusals.WrongNameServerCount: ("name_servers",),
    refusals.MissingContact: ("contacts", "registrant"),
    refusals.MissingGlue: ("addresses",),
    refusals.UnexpectedGlue: ("addresses",),
    refusals.LastAddressRemoved: ("addresses",),
    refusals.TooManyDnssecRecords: ("dnssec",),
    refusals.MixedDnssecInterfaces: ("dnssec",),
    refusals.ExpiryTooFar: ("expires",),
    refusals.TransferTooSoon: ("created", "transferred"),
    refusals.NotPartyToTransfer: ("transfer", "sponsor"),
    refusals.HostUsedByOthers: (LINKS,),
    refusals.HolderNotEligible: ("organization",),
    refusals.SyncDayTooFar: ("expires",),
}
_UNDER_WAY = {"pendingTransfer": "transfer", "pendingDelete": "deletion"}
_PRICES = (refusals.FeeTooLow, refusals.FeeTooHigh, refusals.FeeNotExact, refusals.InsufficientFunds)


def correct(case: Case, refusal: Refusal) -> bool:
    if (correction := _CORRECTIONS.get(type(refusal))) and correction(case, refusal):
        return True
    is_unfounded = case.is_forced or _rests_on_the_unknown(case, refusal)
    if is_unfounded and refusal.when_off and refusal.name not in case.waived:
        case.waived[refusal.name] = refusal
        return True
    return False


def is_excused(case: Case, refusal: Refusal) -> bool:
    """It is about what the object holds since an earlier difference, and not about this command."""
    if case.subject is None or refusal.name in case.waived or case.heard.verb != "update":
        return False
    is_old = refusal.name in case.state.known.excused.get(case.subject, ())
    return (
        is_old and bool(refusal.value) and all(text(each) != refusal.value for each in below(case.heard.command, "*"))
    )


def is_about_the_state(refusal: Refusal) -> bool:
    return type(refusal) in _CORRECTIONS or type(refusal) in _RESTS_ON or isinstance(refusal, _PRICES)


def _rests_on_the_unknown(case: Case, refusal: Refusal) -> bool:
    if isinstance(refusal, _PRICES):
        return case.state.known.is_partial
    if isinstance(refusal, refusals.UnknownToken):  # Only the registry knows which tokens it has handed out.
        return True
    if isinstance(refusal, refusals.WrongAuthInfoRoid | refusals.WrongAuthInfo):
        return _uses_an_unseen_roid(case)
    return bool(case.object) and case.may_change(case.subject, *_RESTS_ON.get(type(refusal), ()))


def _uses_an_unseen_roid(case: Case) -> bool:
    if not case.object or not any(each.get("roid") for each in below(case.heard.body, "pw")):
        return False
    known, used = case.state.known, case.state.registry.stores[case.heard.kind].references(case.object)
    contacts = [ref for ref in (*used, case.subject) if ref and ref[0] == "contact"]
    return case.may_change(case.subject, "contacts") or any(ref not in known.confirmed for ref in contacts)


def _blamed(case: Case, refusal: Refusal) -> Reference | None:
    """The object that a refusal names. It may be one that the subject uses, such as a host's domain."""
    key = str(refusal.reason.values.get("id") or refusal.reason.values.get("value"))
    kinds = (KINDS_BY_ELEMENT.get(refusal.field, ""), case.heard.kind, "domain", "organization", "contact")
    return next((ref for kind in kinds if case.state.get(ref := case.state.ref(kind, key))), None)


def it_exists(case: Case, refusal: Refusal) -> bool:
    state, heard = case.state, case.heard
    if isinstance(refusal, refusals.ParentDomainNotFound):
        ref = state.ref("domain", str(refusal.reason.values["parent"]))
    else:
        ref = state.ref(KINDS_BY_ELEMENT.get(refusal.field, heard.kind), refusal.value or "")
    if (
        ref is None
        or state.get(ref)
        or heard.code == refusals.ObjectNotFound.code
        or not case.may_change(ref, EXISTENCE)
    ):
        return False
    if ref[0] == "domain" and state.registry.domains.holding(ref[1]) != ref[1]:
        return False
    # One registrar's log lacks the domains of the others, and those may show in nothing but a refusal.
    would_be_known = ref[0] == "domain" if heard.succeeded else not state.known.may_be_partial
    if state.known.is_whole and would_be_known and not case.is_forced:
        return False
    if ref == case.subject and _is_the_same(case, old := state.known.purged_here(ref)):
        if case.is_forced:  # The real registry keeps it longer than we do.
            state.save(ref[0], old)
            adopting.enter_phase(state, ref, old.deletion.phase)
        return case.is_forced
    is_anothers = heard.op == "request" or heard.code == refusals.NotSponsor.code
    shown = text(heard.data, "clID") if ref == case.subject else ""
    state.presume(ref, shown or (SOMEBODY if is_anothers and ref == case.subject else case.client))
    return True


def _is_the_same(case: Case, old: Any) -> bool:
    """Whether their reply is about a domain that we have purged, and not about a new one of its name."""
    if not getattr(old, "deletion", None) or not case.heard.succeeded:
        return False
    if created := moment(case.heard.data, "crDate"):
        return are_alike(created, old.created)
    return case.heard.verb == "update" and case.client == old.sponsor


def it_is_gone(case: Case, refusal: Refusal) -> bool:
    ref = _blamed(case, refusal)
    if ref is None or not case.heard.succeeded:
        return False
    # It may have moved to another registrar unseen. One that is being deleted has not.
    may_have_left = case.state.known.is_partial and not getattr(case.state.get(ref), "deletion", None)
    if not (may_have_left or case.may_change(ref, EXISTENCE)):
        return False
    case.state.remove(ref)
    return True


def it_is_the_clients(case: Case, refusal: Refusal) -> bool:
    ref = _blamed(case, refusal)
    if ref is None or not case.may_change(ref, "sponsor") or case.state.get(ref).sponsor == case.client:
        return False
    if (obj := case.state.get(ref)).in_transfer:
        adopting.end_unseen_transfer(case.state, ref, is_approved=obj.transfer.gaining == case.client)
    case.state.revise(ref, sponsor=case.client)
    return True


def it_is_anothers(case: Case, refusal: Refusal) -> bool:
    has_left = text(case.heard.data, "acID") not in ("", *case.state.known.clients)
    if case.subject is None or not (has_left or case.may_change(case.subject, "sponsor")):
        return False
    adopting.end_unseen_transfer(case.state, case.subject, is_approved=False)
    case.state.revise(case.subject, sponsor=text(case.heard.data, "acID") or SOMEBODY)
    return True


def the_status_is_gone(case: Case, refusal: Refusal) -> bool:
    state, ref, status = case.state, _blamed(case, refusal), refusal.reason.values.get("status", "pendingTransfer")
    if ref is None:
        return False
    obj = state.get(ref)
    if case.is_forced and case.heard.verb in ("update", "renew") and status in _UNDER_WAY and _lift(case, ref, status):
        return True
    if status == "pendingTransfer":
        ref = ("domain", obj.parent) if getattr(obj, "parent", None) else ref
        if state.get(ref).in_transfer and case.may_change(ref, "transfer"):
            adopting.end_unseen_transfer(state, ref, is_approved=False)
            return True
    elif obj.review and str(status).startswith("pending"):
        return adopting.end_review(state, ref, approve=True)
    elif status == "pendingDelete" and case.may_change(ref, "deletion") and not _was_just_seen(case, ref):
        adopting.enter_phase(state, ref, None)
        return True
    elif obj.has_status(status) and not case.is_forced and case.may_change(ref, "statuses"):
        state.revise(ref, statuses=tuple(each for each in obj.statuses if each.value != status))
        return True
    return False


def _lift(case: Case, ref: Reference, status: str) -> bool:
    """They allow the command while this is under way, so it is set aside for that command only."""
    name, parent = _UNDER_WAY[status], getattr(case.state.get(ref), "parent", None)
    ref = ("domain", parent) if parent else ref
    if not (value := getattr(case.state.get(ref), name, None)) or not _was_just_seen(case, ref):
        return False
    case.lifted.append((ref, {name: value}))
    case.state.revise(ref, **{name: None})
    return True


def _was_just_seen(case: Case, ref: Reference) -> bool:
    """Whether an info, or the request of its transfer, has shown its state within the hour."""
    obj = case.state.get(ref)
    transfer = (case.state.get(("domain", obj.parent)) if getattr(obj, "parent", None) else obj).transfer
    times = (case.state.known.confirmed.get(ref), transfer and transfer.requested)
    return any(each and case.state.now - each < timedelta(hours=1) for each in times)


def the_secret_is_right(case: Case, refusal: Refusal) -> bool:
    ref, secret = _blamed(case, refusal), proof_in(case.heard, case.state.registry.policy)
    if ref is None or not secret or case.state.get(ref).auth_info == secret or "wrong_auth_info_roid" in case.waived:
        return False
    is_a_stand_in = case.state.get(ref).auth_info == stand_in(case.state.registry.policy)
    if not (is_a_stand_in or case.state.known.is_open(ref, "auth_info")):
        return False  # If they accept a wrong secret, the right one stays what it is.
    case.state.revise(ref, auth_info=secret)
    case.state.registry.ledger.assign(case.state.known.secrets, ref, secret)
    return True


def the_stated_expiry_is_right(case: Case, refusal: Refusal) -> bool:
    stated = date.fromisoformat(str(refusal.reason.values["stated"]))
    if case.subject is None or not case.may_change(case.subject, "expires") or case.object.expires.date() == stated:
        return False
    case.state.revise(case.subject, expires=datetime.combine(stated, time(12), UTC))
    case.state.known.forget(case.subject, ("expires",))
    return True


def a_transfer_was_under_way(case: Case, refusal: Refusal) -> bool:
    state, ref, heard = case.state, case.subject, case.heard
    shown = transfer_in(heard.data)
    is_a_strangers = bool(shown and shown["gaining"] not in ("", *state.known.clients))
    if ref is None or not heard.succeeded or not (is_a_strangers or case.may_change(ref, "transfer")):
        return False
    before = case.object
    if shown is None:
        adopting.begin_unseen_transfer(state, ref, case.client if heard.op == "cancel" else SOMEBODY)
    else:
        adopting.adopt_transfer(state, ref, shown if heard.op == "query" else shown | {"status": "pending"})
    return bool(case.object != before)


def it_was_deleted(case: Case, refusal: Refusal) -> bool:
    phase: Any = refusal.reason.values["phase"]
    if case.subject is None or not case.object or not case.may_change(case.subject, "deletion"):
        return False
    if case.object.deletion and case.object.deletion.phase == phase:
        return False
    adopting.enter_phase(case.state, case.subject, phase)
    return True


def its_users_are_gone(case: Case, refusal: Refusal) -> bool:
    state, ref = case.state, case.subject
    if ref is None or not (users := state.registry.stores[ref[0]].users(ref[1])):
        return False
    if case.is_forced and ref[0] != "contact":  # Switching the check off does it more gently.
        return False
    # A transfer that nobody announced may have taken a contact's domains away.
    may_have_left = ref[0] == "contact" and case.heard.succeeded and state.known.is_partial
    unsure = [user for user in users if not may_have_left and user not in state.known.disputed]
    if not all(case.may_change(user, EXISTENCE, "contacts", "name_servers") for user in unsure):
        return False
    state.unlink(ref)
    return True


def the_rival_is_gone(case: Case, refusal: Refusal) -> bool:
    """Of a .br name that is equivalent to this one, the holder may have changed as well."""
    state, rival = case.state, ("domain", str(refusal.reason.values["other"]))
    if not case.heard.succeeded or not state.get(rival) or not case.may_change(rival, EXISTENCE, "organization"):
        return False
    holder = state.ref("organization", text(case.heard.asked_extension, "create", "organization"))
    if holder and state.get(rival).sponsor == case.client:
        state.revise(rival, organization=holder[1])
    else:
        state.remove(rival)
    return True


def the_add_grace_differs(case: Case, code: int) -> bool:
    """Whether a delete takes effect at once shows whether the domain was in its add grace period."""
    state, ref, obj = case.state, case.subject, case.object
    if case.heard.verb != "delete" or not hasattr(obj, "graces") or ref is None or not case.may_change(ref, "graces"):
        return False
    if case.heard.code == 1001:
        state.revise(ref, graces=tuple(each for each in obj.graces if each.status != "addPeriod"))
    elif case.heard.code == 1000 and code == 1001 and not case.is_forced:
        lifecycle = state.registry.domains.lifecycle
        state.save("domain", lifecycle.with_grace(obj, "addPeriod", lifecycle.policy.add_grace, state.now))
    return bool(case.object != obj)


_CORRECTIONS: dict[type[Refusal], Callable[[Case, Refusal], bool]] = {
    refusals.ObjectNotFound: it_exists,
    refusals.ParentDomainNotFound: it_exists,
    refusals.AlreadyExists: it_is_gone,
    refusals.NotSponsor: it_is_the_clients,
    refusals.InfoNeedsAuthInfo: it_is_the_clients,
    refusals.TransferToSelf: it_is_anothers,
    refusals.ProhibitedByStatus: the_status_is_gone,
    refusals.TransferAlreadyPending: the_status_is_gone,
    refusals.WrongAuthInfo: the_secret_is_right,
    refusals.WrongCurrentExpiry: the_stated_expiry_is_right,
    refusals.NoPendingTransfer: a_transfer_was_under_way,
    refusals.NoTransferHistory: a_transfer_was_under_way,
    refusals.NotTransferRequester: a_transfer_was_under_way,
    refusals.NotRestorable: it_was_deleted,
    refusals.ObjectInUse: its_users_are_gone,
    refusals.DomainHasHosts: its_users_are_gone,
    refusals.EquivalentNameTaken: the_rival_is_gone,
    refusals.TicketNotFound: tickets.the_ticket_exists,
}
