"""Whether the registry has contacts and host objects, whatever its greeting says, and what it shows to others."""

from collections.abc import Iterator

from simulator.epp.menu import menu_of
from simulator.epp.namespaces import CONTACT, HOST
from simulator.learning.evidence import Evidence
from simulator.learning.habits import habit
from simulator.learning.proposals import Proposal, learner
from simulator.learning.shape.uses import adding
from simulator.replay.playing.frames import Heard, below, child, children, text


@learner("shape")
def thin_or_thick(evidence: Evidence) -> Iterator[Proposal]:
    """A registrar that has no use for contacts proves nothing, so thin needs a refusal."""
    seen = [each for each in evidence.observations if _involves_contacts(each.theirs)]
    has_contacts = any(each.theirs.succeeded for each in seen)
    if evidence.policy.thin and has_contacts:
        is_offered = CONTACT in menu_of(evidence.registry).offered_objects
        along = {} if is_offered else adding(evidence, "unlisted_services", [CONTACT])
        yield Proposal("policy.thin", False, seen, along=along)
    elif seen and not evidence.policy.thin and not has_contacts:
        is_plain = any(each.command == "domain:create" and each.theirs.succeeded for each in evidence.observations)
        is_refused = any(each.command in ("contact:create", "contact:check") for each in seen)
        yield Proposal("policy.thin", True, seen, is_stated=is_plain and is_refused and len(seen) > 2)


def _involves_contacts(heard: Heard) -> bool:
    if heard.kind != "domain":
        return heard.kind == "contact" and bool(heard.code)
    return any(each.text for part in (heard.body, heard.data) for each in below(part, "registrant", "contact"))


@learner("shape")
def name_server_form(evidence: Evidence) -> Iterator[Proposal]:
    sightings = [(each, form) for each in evidence.observations if (form := _form_in(each.theirs))]
    found = habit((each, form) for each, form in sightings if each.theirs.succeeded)
    if not found or found.value == evidence.policy.name_server_form:
        return
    is_offered = HOST in menu_of(evidence.registry).offered_objects
    if found.value == "hostAttr":
        is_listed = is_offered and evidence.policy.object_services is not None
        along = adding(evidence, "ignored_services", [HOST] * is_listed)
    else:
        along = adding(evidence, "unlisted_services", [HOST] * (not is_offered))
    yield Proposal("policy.name_server_form", found.value, [each for each, _ in sightings], found.remark, along=along)


def _form_in(heard: Heard) -> str:
    if heard.kind != "domain":
        return "hostObj" if heard.kind == "host" else ""
    lists = (*below(heard.body, "ns"), *children(heard.data, "ns"))
    return next((form for each in lists for form in ("hostObj", "hostAttr") if children(each, form)), "")


@learner("shape")
def info_for_others(evidence: Evidence) -> Iterator[Proposal]:
    """How much of a domain another registrar is shown without its authInfo."""
    sightings = []
    for each in evidence.of("domain:info"):
        data, own_ids = each.theirs.data, (each.outcome.standing.client, "")
        is_a_strangers = text(data, "clID") not in own_ids and child(data, "authInfo") is None
        if is_a_strangers and data is not None and not children(each.theirs.body, "authInfo"):
            shown = "public" if children(data, "crID") else "summary" if children(data, "exDate") else "minimal"
            sightings.append((each, "open" if below(data, "registrant", "contact") else shown))
    found = habit(sightings)
    if found and found.value != evidence.policy.info_for_others:
        value = "public" if found.value in ("summary", "open") and evidence.registry.profile == "br" else found.value
        yield Proposal("policy.info_for_others", value, found.support, found.remark, is_stated=True)
