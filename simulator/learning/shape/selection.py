"""What a login may name, and what works without being named."""

from collections.abc import Iterator

from simulator.epp.menu import menu_of
from simulator.epp.namespaces import meant_by
from simulator.epp.reading import collapsed
from simulator.learning.evidence import Evidence, Observation
from simulator.learning.proposals import Proposal, learner
from simulator.learning.shape.uses import adding, body_of, sent_in, uri_of
from simulator.registry import refusals
from simulator.replay.playing.frames import below, children
from simulator.replay.playing.survey import session_key

_NOT_OFFERED = (refusals.ServiceNotOffered, refusals.ExtensionNotOffered)


def _named_in(login: Observation) -> list[str]:
    return [collapsed(each.text) for each in below(login.theirs.action, "objURI", "extURI")]


@learner("shape")
def tolerated_at_login(evidence: Evidence) -> Iterator[Proposal]:
    menu = menu_of(evidence.registry)
    logins = [each for each in evidence.of("login") if each.theirs.succeeded and isinstance(each.refusal, _NOT_OFFERED)]
    offered = {*menu.offered_objects, *menu.offered_extensions, *menu.ignored, *menu.foreign}
    unlisted = [uri for each in logins for uri in _named_in(each) if uri not in offered and ":" in uri]
    for place, value in adding(evidence, "tolerated_services", unlisted).items():
        yield Proposal(place, value, logins)


@learner("shape")
def working_unselected(evidence: Evidence) -> Iterator[Proposal]:
    """What has worked for one service is taken to hold for all, apart from those for which it has not."""
    for kind in (refusals.ServiceNotSelected, refusals.ExtensionNotSelected):
        if not evidence.policy.enforces(kind):
            continue
        found = [each for each in _unselected(evidence) if each[2] is (kind is refusals.ServiceNotSelected)]
        worked = {uri for seen, uri, _ in found if seen.theirs.succeeded}
        refused = [uri for seen, uri, _ in found if isinstance(seen.refusal, kind) and seen.theirs.code == kind.code]
        if worked:
            along = adding(evidence, "must_select", [uri for uri in refused if uri not in worked])
            support = list(dict.fromkeys(seen for seen, uri, _ in found if uri in worked))
            yield Proposal(("policy", "checks", kind.name), False, support, along=along, topic=kind.name)
            for place, value in adding(evidence, "tolerated_services", sorted(worked)).items():
                yield Proposal(place, value, support, topic=kind.name)


def _unselected(evidence: Evidence) -> Iterator[tuple[Observation, str, bool]]:
    """Each use of a namespace that the session's login did not name, and whether it is that of the object."""
    selections, menu = dict[object, set[str]](), menu_of(evidence.registry)
    for each in evidence.observations:
        heard, key = each.theirs, session_key(each.exchange)
        if heard.verb == "login" and heard.succeeded:
            selections[key] = {*map(meant_by, _named_in(each)), *menu.ignored}
        elif each.exchange.request is None:
            selections.pop(key, None)
        elif each.differences and key in selections:
            shown = [] if heard.verb == "poll" else [*map(uri_of, children(heard.extension, "*"))]
            for uri in dict.fromkeys((*sent_in(heard), *shown)):
                if ":" in uri and uri not in selections[key]:
                    yield each, uri, uri == uri_of(body_of(heard))
