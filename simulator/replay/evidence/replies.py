"""Both sides have succeeded: what the data in their reply shows.

Each function makes the world agree with that data, and says whether it has filled in something that was open.
"""

import re
from collections.abc import Sequence
from datetime import timedelta

from simulator.epp.reading import local_name
from simulator.registry.objects.base import Reference
from simulator.replay.evidence import adopting, kept, tickets
from simulator.replay.evidence.case import Case
from simulator.replay.evidence.knowledge import EXISTENCE, LINKS, STANDING, Doubt
from simulator.replay.evidence.shown import Fields, differing, fields_in, transfer_in
from simulator.replay.evidence.their_refusals import PREMIUM, RESERVED
from simulator.replay.evidence.tickets import request_in
from simulator.replay.leeway import instant
from simulator.replay.outcomes import Difference
from simulator.replay.playing.frames import Heard, child, moment, text

AFTER_A_DIFFERENCE = "it settles the state after an earlier difference"
_MOST_CLOCK_ERROR = timedelta(hours=15)  # A server may call its local time UTC.
_MALFORMED = re.compile("valid|syntax|format|character|zone|tld|support|length|too (long|short)")


def from_data(case: Case, ours: Heard, found: Sequence[Difference]) -> bool:
    heard = case.heard
    if heard.verb == "check":
        return _availability(case, ours)
    if request := request_in(case.state, heard.asked_extension):
        tickets.take_pendings(case, request)
        return request in case.state.known.presumed or case.state.known.is_partial
    if case.subject is None or not case.object or heard.data is None or ours.data is None:
        return False
    before, name = case.object, local_name(heard.data)
    if name == "infData":
        is_given = kept.take_over(case, case.subject, ours)
        is_given |= _info(case, case.subject, ours) or _rests_on_extensions(case, case.subject, found)
    else:
        is_given = (_transfer if name == "trnData" else _dates)(case, case.subject, ours)
    if not is_given and case.object != before:
        case.state.known.doubt(case.subject, Doubt(case.object, before, AFTER_A_DIFFERENCE))
        case.state.known.followed.setdefault(case.subject, set()).update((each.name, each.ours) for each in found)
    return is_given


def _availability(case: Case, ours: Heard) -> bool:
    state, is_given = case.state, False
    for (name, is_free, reason), our in zip(case.heard.availability(), ours.availability(), strict=False):
        ref = state.ref(case.heard.kind, name)
        if is_free == our[1] or ref is None or name.lower() != our[0].lower():
            continue
        before, is_open = state.get(ref), case.may_change(ref, EXISTENCE)
        if is_free and before:
            state.remove(ref)
        elif is_free or _MALFORMED.search(reason.lower()):
            continue
        elif RESERVED.search(reason.lower()):
            state.registry.ledger.add_to(state.registry.reserved, ref[1])
        elif not PREMIUM.search(reason.lower()):
            state.presume(ref)
        if not is_open:
            state.known.doubt(ref, Doubt(state.get(ref), before, AFTER_A_DIFFERENCE))
        is_given |= is_open
    return is_given


def _info(case: Case, ref: Reference, ours: Heard) -> bool:
    heard, known = case.heard, case.state.known
    if heard.data is None or ours.data is None:
        return False
    theirs = fields_in(heard.data, heard.extension)
    changed = differing(theirs, fields_in(ours.data, ours.extension))
    if theirs["sponsor"] != case.client or _hides_hosts(heard):  # Such a view leaves things out.
        changed = {name: value for name, value in changed.items() if value or (name in STANDING and theirs["created"])}
    changed.pop("roid", None)
    is_anothers_work = _names_a_stranger(case, changed)
    opened = [
        name for name in changed if is_anothers_work or case.may_change(ref, name) or _is_unseen(case, name, theirs)
    ]
    users = case.state.registry.stores[ref[0]].users(ref[1]) if LINKS in opened and ref[0] != "domain" else ()
    is_unseen = ref in known.presumed and LINKS in known.unknown.get(ref, ())
    if not is_unseen and not all(each in known.disputed or case.may_change(each, "contacts") for each in users):
        opened.remove(LINKS)  # We know of a link that they do not show.
    if changed.get("auth_info", "") is None and "auth_info" not in opened:  # They may just never show it.
        del changed["auth_info"]
    if is_anothers_work and not known.unknown.get(ref):
        known.note("change", ref, ", ".join(changed), theirs["updated"])
    for name in ("created", "updated", "transferred"):  # What has not happened yet cannot be followed.
        if changed.get(name) and changed[name] > case.state.now + _MOST_CLOCK_ERROR:
            del changed[name]
    adopting.adopt(case.state, ref, changed)
    return bool(opened)


def _hides_hosts(heard: Heard) -> bool:
    name = child(heard.body, "name")
    return name is not None and name.get("hosts", "all") != "all"


def _names_a_stranger(case: Case, changed: Fields) -> bool:
    """The reply itself says that somebody else has acted on the object."""
    acted = [changed.get("sponsor"), text(case.heard.data, "upID") if {"updater", "updated"} & changed.keys() else None]
    is_renewed = (
        "created" in changed and case.state.known.is_partial and text(case.heard.data, "roid") != case.object.roid
    )
    return any(each and each not in case.state.known.clients for each in acted) or (
        is_renewed and case.may_change(case.subject, EXISTENCE)
    )


def _is_unseen(case: Case, name: str, theirs: Fields) -> bool:
    """Any registrar may ask for a transfer, and a log of one registrar cannot have that command."""
    return name == "transfer" and theirs[name] and case.state.known.may_be_partial


def _rests_on_extensions(case: Case, ref: Reference, found: Sequence[Difference]) -> bool:
    """Of an object that we did not create, its first info shows what is kept. Some .br data is never taken over."""
    known, registry = case.state.known, case.state.registry
    is_open = registry.profile == "br" or (registry.menu.own.kept.extensions and known.is_open(ref, "kept"))
    in_data = [each for each in found if each.level == "data"]
    return bool(is_open) and ref in known.presumed and all(each.path.startswith("extension") for each in in_data)


def _transfer(case: Case, ref: Reference, ours: Heard) -> bool:
    theirs, our = transfer_in(case.heard.data), transfer_in(ours.data)
    if theirs is None or our is None or not (changed := differing(theirs, our)):
        return False
    theirs |= {name: our[name] for name in ("gaining", "losing", "requested", "settled") if not theirs[name]}
    is_a_strangers = theirs["gaining"] not in case.state.known.clients
    rests_on = {"expires": ("expires", "graces"), "losing": ("sponsor",)}
    is_given = any(case.may_change(ref, *rests_on.get(name, ("transfer",))) for name in changed)
    if not is_given and theirs["status"] == "pending" and changed.get("settled"):
        case.state.known.disputed.add(ref)  # Our clock will now end it at their time, which may be a fluke.
    adopting.adopt_transfer(case.state, ref, theirs)
    if theirs["expires"] and theirs["status"].endswith("Approved") and case.heard.op != "query":
        adopting.adopt(case.state, ref, {"expires": theirs["expires"]})
    return is_given or (is_a_strangers and changed.keys() != {"expires"})


def _dates(case: Case, ref: Reference, ours: Heard) -> bool:
    """Of a create or a renew."""
    tags = {"created": "crDate", "expires": "exDate"}
    theirs, our = ({name: moment(each.data, tag) for name, tag in tags.items()} for each in (case.heard, ours))
    changed = differing(theirs, our)
    is_given = case.heard.verb == "renew" and "expires" in changed and case.may_change(ref, "expires")
    if not case.object.review:
        adopting.adopt(case.state, ref, changed)
    return is_given


def confirm(case: Case, found: Sequence[Difference]) -> None:
    """Note what a successful command has made certain, so that a later reply cannot correct it unnoticed."""
    heard, state, ref, obj = case.heard, case.state, case.subject, case.object
    known = state.known
    if ref is None or heard.verb == "check":
        return
    is_theirs = ref in known.expiry_offsets or any(each.name == "exDate" for each in found)
    if is_theirs and (expiry := instant(text(heard.data, "exDate"))) and (offset := expiry.utcoffset()):
        known.expiry_offsets[ref] = offset
    if obj is None:
        known.begin_anew(ref)
        known.note_absence(ref)
    elif obj.sponsor not in known.clients:
        state.lose_sight_of(ref)
    elif heard.verb == "info" and heard.data is not None and not request_in(state, heard.asked_extension):
        _confirm_info(case, ref)
    elif heard.changes_objects and ref in known.unknown:
        known.learn(ref, ("sponsor",) if getattr(obj, "deletion", None) else ("sponsor", EXISTENCE))
        known.learn(ref, ("expires",) if heard.verb == "renew" and text(heard.data, "exDate") else ())


def _confirm_info(case: Case, ref: Reference) -> None:
    known, obj = case.state.known, case.object
    if ref not in known.confirmed and (roid := text(case.heard.data, "roid")) and roid != obj.roid:
        obj = case.state.revise(ref, roid=roid)
    if obj.sponsor != case.client:
        return
    known.confirmed[ref], known.secrets[ref] = case.state.now, obj.auth_info
    if known.news.get(ref, case.state.now) < case.state.now:
        del known.news[ref]
    if unknown := known.unknown.get(ref):
        # An info shows that something is under way, and not when it will end.
        stays = {"transfer"} if obj.transfer is None or obj.in_transfer else set()
        stays |= {"deletion", EXISTENCE} if getattr(obj, "deletion", None) else set()
        stays |= {"graces", "expires"} if getattr(obj, "graces", None) and "graces" in unknown else set()
        stays |= {LINKS, "name_servers"} if _hides_hosts(case.heard) else set()
        stays |= {"auth_info"} if not text(case.heard.data, "authInfo", "pw") else set()
        known.learn(ref, unknown - stays)
