"""The greeting as plain keys, and the services that work apart from it."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from msgspec import to_builtins

from simulator.epp.menu import menu_of
from simulator.epp.namespaces import HOST, meant_by
from simulator.learning.evidence import Evidence, Observation
from simulator.learning.habits import Habit, habit
from simulator.learning.proposals import Place, Proposal, learner
from simulator.learning.shape.uses import adding, uri_of, uses_of
from simulator.replay.playing.frames import child, children
from simulator.replay.playing.offer import offers_shown

_SERVICES = ("object_services", "extensions")
_IMPLIED = ("secure_auth_info", "thin", "name_server_form")  # Other learners may find that the greeting misleads.
_DATE = re.compile("svDate>[^<]*")


@learner("shape")
def profile(evidence: Evidence) -> Iterator[Proposal]:
    if evidence.survey.profile != "gtld" and not evidence.settings.profile:
        support = [each for each in evidence.observations if each.theirs.kind == "domain" and each.theirs.succeeded]
        yield Proposal("profile", evidence.survey.profile, support, is_stated=True)


@learner("shape")
def greeting(evidence: Evidence) -> Iterator[Proposal]:
    """The services and their namespaces only load together. The other keys stay or go by themselves."""
    if not (shown := _greetings(evidence)):
        return
    *offers, _ = offers_shown(replace(evidence.survey, greeting=shown.value))
    for offer in offers:
        policy, menu = offer["policy"], menu_of(evidence.registry)
        listed = [tuple(dict.fromkeys(policy[key])) for key in _SERVICES]
        if listed != [menu.listed_objects, menu.listed_extensions] or evidence.policy.object_services is None:
            objects, along = policy["object_services"], _with_the_services(evidence, offer)
            yield Proposal("policy.object_services", objects, shown.support, shown.remark, along=along, is_stated=True)
        for key in ("server_id", "languages", "data_policy"):
            if key in policy and _differs(policy[key], to_builtins(getattr(evidence.policy, key))):
                yield Proposal(("policy", key), policy[key], shown.support, shown.remark, is_stated=True)


def _greetings(evidence: Evidence) -> Habit[str] | None:
    """Where the servers of one registry take turns, the last one counts."""
    seen = [each for each in evidence.observations if child(each.exchange.received, "greeting") is not None]
    if not seen:
        return None
    usual = habit((each, _DATE.sub("", each.exchange.response or "")) for each in seen) or Habit("", seen)
    return Habit(usual.support[-1].exchange.response or "", usual.support, usual.remark)


def _differs(shown: Any, ours: Any) -> bool:
    if isinstance(shown, dict):
        return any(_differs(value, ours[key]) for key, value in shown.items())
    return bool(shown != (list(ours) if isinstance(ours, tuple) else ours))


def _with_the_services(evidence: Evidence, offer: dict[str, Any]) -> dict[Place, Any]:
    policy, ours = offer["policy"], evidence.policy
    along = _namespaces(evidence, offer) | {"policy.extensions": policy["extensions"]}
    for key in _IMPLIED:
        if key in policy and policy[key] != getattr(ours, key) and not (key == "thin" and ours.thin):
            along["policy", key] = policy[key]
    if "secure_auth_info" in policy and not ours.secure_auth_info:
        along |= {("policy", "checks", name): is_on for name, is_on in policy["checks"].items()}
    return along | _further_services(evidence, offer)


def _namespaces(evidence: Evidence, offer: dict[str, Any]) -> dict[Place, Any]:
    known = evidence.settings.namespaces
    return {("namespaces", uri): ours for uri, ours in offer["namespaces"].items() if uri not in known}


def _further_services(evidence: Evidence, offer: dict[str, Any]) -> dict[Place, Any]:
    menu, policy = menu_of(evidence.registry), offer["policy"]
    ignored = [uri for uri in policy["ignored_services"] if uri not in (*menu.foreign, *menu.renaming.pairs)]
    return adding(evidence, "ignored_services", ignored) | adding(
        evidence, "unlisted_services", policy["unlisted_services"]
    )


@learner("shape")
def services_without_a_greeting(evidence: Evidence) -> Iterator[Proposal]:
    """Our usual extensions stay, unless they put into replies what the real ones lack."""
    survey = evidence.survey
    if survey.greeting or evidence.policy.extensions is not None:
        return
    selected = [uri for each in survey.selections.values() for uri in each[1]]
    extensions = [uri for uri in dict.fromkeys((*selected, *survey.extensions)) if ":" in uri]
    support = [
        each
        for each in evidence.compared
        if each.differences and any(uri_of(part) not in extensions for part in children(each.ours.extension, "*"))
    ]
    if support:
        remark = "The log has no greeting. These were selected or used, and a login may name more."
        along: dict[Place, Any] = {"policy.checks.extension_not_offered": False}
        yield Proposal("policy.extensions", extensions, support, remark, along=along)


@learner("shape")
def renamed_namespaces(evidence: Evidence) -> Iterator[Proposal]:
    """Those that only the commands show, where the file is like an operator that has the IETF's."""
    if evidence.inherited and not evidence.survey.greeting:
        *_, offer = offers_shown(evidence.survey)
        if settings := _namespaces(evidence, offer):
            (place, value), *along = settings.items()
            yield Proposal(place, value, evidence.observations, along=dict(along))


@learner("shape")
def unlisted_services(evidence: Evidence) -> Iterator[Proposal]:
    """A service of ours that has worked there, although the greeting does not list it."""
    menu, support = menu_of(evidence.registry), dict[Observation, None]()
    working = {*menu.offered_objects, *menu.offered_extensions, *menu.ignored, *evidence.policy.unlisted_services}
    working |= {each.namespace for each in menu.extensions} | {each.namespace for each in menu.storeless}
    lacking = [uri for uri in uses_of(evidence) if menu.renaming.ours(uri) not in working and uri not in menu.foreign]
    for uri in lacking:
        support |= dict.fromkeys(uses_of(evidence)[uri])
    served = [uri for uri in lacking if uri in menu.dialect.served and uri != HOST]
    settings = adding(evidence, "unlisted_services", served)
    settings |= adding(evidence, "ignored_services", [uri for uri in lacking if uri not in menu.dialect.served])
    if settings:
        (place, value), *along = settings.items()
        yield Proposal(place, value, list(support), along=dict(along))


@learner("shape")
def ignored_no_longer(evidence: Evidence) -> Iterator[Proposal]:
    """A service that the file now gives a meaning would only mislead the reader of that list."""
    listed, foreign = evidence.keys.get("policy", {}).get("ignored_services", []), menu_of(evidence.registry).foreign
    if (rest := [uri for uri in listed if uri not in foreign or meant_by(uri) != uri]) != listed:
        support = shown.support if (shown := _greetings(evidence)) else evidence.observations[:1]
        yield Proposal("policy.ignored_services", rest, support, is_stated=True)
