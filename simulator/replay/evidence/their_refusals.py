"""They refuse and we answer otherwise: whether something that the log has not shown could be why.

Each function says whether it could, and sets as much of the state as the refusal proves.
"""

import re
from collections.abc import Callable

from simulator.registry import refusals
from simulator.registry.refusals.codes import Refusal
from simulator.replay.evidence import adopting
from simulator.replay.evidence.case import Case
from simulator.replay.evidence.knowledge import EXISTENCE, LINKS, SOMEBODY
from simulator.replay.evidence.our_refusals import is_about_the_state
from simulator.replay.evidence.tickets import request_in
from simulator.replay.playing.frames import below, child, text
from simulator.replay.playing.masks import stand_in

RESERVED = re.compile("reserv|blocked|banned")
PREMIUM = re.compile(r"premium|\bfee\b|price")


def explains(case: Case, ours: Refusal | None) -> bool:
    """Where we refuse the command for a fault of its own, they most likely do so too, with another code."""
    is_unaffordable = case.heard.code == refusals.InsufficientFunds.code  # Money is looked at last.
    if ours and not is_about_the_state(ours) and (is_unaffordable or not case.state.known.may_be_partial):
        return False
    return any(explanation(case) for explanation in _EXPLANATIONS.get(case.heard.code, ()))


def _is_open(case: Case, *fields: str) -> bool:
    return bool(case.object) and case.may_change(case.subject, *fields)


def _uses_what_is_open(case: Case, *fields: str) -> bool:
    used = [ref for ref in case.mentioned if ref != case.subject and case.state.get(ref)]
    return any(case.may_change(ref, *fields) for ref in used)


def the_name_is_taken(case: Case) -> bool:
    state, ref = case.state, case.subject
    if case.heard.verb == "update":
        ref = state.ref("host", text(case.heard.body, "chg", "name"))
    if ref is None or state.get(ref) or not case.may_change(ref, EXISTENCE):
        return False
    state.presume(ref)
    return True


def something_is_gone(case: Case) -> bool:
    """A command that names several objects does not show which."""
    state = case.state
    named = [ref for ref in case.mentioned if ref != case.subject or case.heard.verb != "create"]
    if request := request_in(state, case.heard.asked_extension):
        named = [request]
    suspects = [ref for ref in named if state.get(ref) and case.may_change(ref, EXISTENCE)]
    if suspects and len(named) == 1:
        state.remove(named[0])
    return bool(suspects) or (_is_open(case, EXISTENCE) and not all(map(state.get, named)))


def another_sponsors_it(case: Case) -> bool:
    if (
        case.subject
        and (_may_have_left(case) or _is_open(case, "sponsor"))
        and case.heard.op in ("", "approve", "reject")
    ):
        if case.object.sponsor == case.client and case.heard.verb != "create":
            adopting.end_unseen_transfer(case.state, case.subject, is_approved=True)
            case.state.revise(case.subject, sponsor=SOMEBODY)
        return True
    return _is_open(case, "sponsor", "transfer") or _uses_what_is_open(case, "sponsor")


def _may_have_left(case: Case) -> bool:
    """Whether a whole transfer fits between now and the last sign that the object was the client's."""
    state, known, ref, obj = case.state, case.state.known, case.subject, case.object
    if not (ref and obj and known.strangers and known.is_partial) or case.heard.verb == "create":
        return False
    if parent := getattr(obj, "parent", None):
        ref, obj = ("domain", parent), state.get(("domain", parent))
    transfers = state.registry.stores[ref[0]].transfers
    if transfers is None or obj.sponsor != case.client:
        return False
    signs = (obj.created, known.confirmed.get(ref), obj.updated if obj.updater == case.client else None)
    return obj.in_transfer or transfers.due(max(filter(None, signs))) <= state.now


def it_is_already_the_clients(case: Case) -> bool:
    return case.heard.op == "request" and _is_open(case, "sponsor", "created", "transferred")


def the_secret_is_another(case: Case) -> bool:
    is_a_stand_in = bool(case.object) and case.object.auth_info == stand_in(case.state.registry.policy)
    has_proof = child(case.heard.body, "authInfo") is not None and case.heard.verb != "create"
    return has_proof and (is_a_stand_in or _is_open(case, "auth_info"))


def a_transfer_is_pending(case: Case) -> bool:
    if case.subject is None or not _is_open(case, "transfer"):
        return False
    if not case.object.in_transfer:
        adopting.begin_unseen_transfer(case.state, case.subject)
    return True


def no_transfer_is_pending(case: Case) -> bool:
    return _is_open(case, "transfer")


def a_status_forbids_it(case: Case) -> bool:
    fields = ("statuses", "transfer", "deletion", "review")
    return _is_open(case, *fields) or _uses_what_is_open(case, *fields)


def something_uses_it(case: Case) -> bool:
    """Links forbid a delete, and a host's new name. No other update cares about them."""
    is_a_rename = case.heard.kind == "host" and child(case.heard.body, "chg", "name") is not None
    return (case.heard.verb == "delete" or is_a_rename) and _is_open(case, LINKS)


def its_expiry_is_another(case: Case) -> bool:
    return (case.heard.verb == "renew" or case.heard.op == "request") and _is_open(case, "expires")


def its_lists_are_others(case: Case) -> bool:
    """What an update adds may be there already, and what it removes may not be."""
    fields = {"ns": "name_servers", "contact": "contacts", "status": "statuses", "addr": "addresses"}
    fields |= {"dsData": "dnssec", "keyData": "dnssec", "naptr": "naptrs"}
    edits = below(case.heard.command, "add", "rem")
    return _is_open(case, *(name for tag, name in fields.items() if any(below(each, tag) for each in edits)))


def the_name_is_withheld(case: Case) -> bool:
    state, ref = case.state, case.subject
    if ref is None or case.heard.verb != "create" or ref[0] != "domain" or not RESERVED.search(case.their_words):
        return False
    if state.registry.is_reserved(ref[1]) or not case.may_change(ref, EXISTENCE):
        return False
    state.registry.ledger.add_to(state.registry.reserved, ref[1])
    return True


def the_name_is_premium(case: Case) -> bool:
    ref, prices = case.subject, case.state.registry.till.prices
    is_unpriced = ref is not None and ref[0] == "domain" and ref[1] not in prices.premium
    return is_unpriced and case.state.known.is_partial and bool(PREMIUM.search(case.their_words))


def an_equivalent_name_is_taken(case: Case) -> bool:
    is_a_request = case.heard.verb == "create" and "ticket" in case.state.registry.stores
    return is_a_request and case.state.known.is_partial and "equivalent" in case.their_words


def the_money_has_run_out(case: Case) -> bool:
    return case.state.known.is_partial or case.state.registry.registrars.get(case.client).balance is None


_BY_POLICY = (
    its_expiry_is_another,
    its_lists_are_others,
    the_name_is_withheld,
    the_name_is_premium,
    an_equivalent_name_is_taken,
)
_EXPLANATIONS: dict[int, tuple[Callable[[Case], bool], ...]] = {
    2003: (the_name_is_premium, its_lists_are_others),
    2004: _BY_POLICY,
    2104: (the_money_has_run_out,),
    2105: (its_expiry_is_another, a_status_forbids_it),
    2106: (it_is_already_the_clients, a_status_forbids_it),
    2201: (another_sponsors_it,),
    2202: (the_secret_is_another,),
    2300: (a_transfer_is_pending,),
    2301: (no_transfer_is_pending,),
    2302: (the_name_is_withheld, the_name_is_taken, its_lists_are_others),
    2303: (something_is_gone, its_lists_are_others),
    2304: (a_status_forbids_it, the_name_is_withheld),
    2305: (something_uses_it,),
    2306: _BY_POLICY,
}
