"""What a log's registry offers, as the plain keys of an operator file. A replay and a learner both start from them."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from simulator.documents.reading import Document
from simulator.epp.namespaces import EPP, HOST, SECURE_AUTH_INFO, meant_by, short_name
from simulator.epp.own.renaming import evident_renamings
from simulator.replay.playing.survey import Survey
from simulator.scenario.composing.greetings import SECURE_AUTH_INFO_OFFERED, offered_by
from simulator.world.profiles import PROFILES

Keys = dict[str, Any]


def offers_shown(survey: Survey) -> Iterator[Keys]:
    """The registry has what its greeting lists, and whatever else it has let its clients use or select.

    The last offer does without the greeting: one that is cut short or masked says less than the commands do.
    """
    used = _used(survey)
    if survey.greeting:
        with suppress(ValueError):
            source = Document("the log's greeting")
            listed = offered_by(survey.greeting, None, survey.profile, source, used["policy"], used["namespaces"])
            yield _with_listed(used, listed.data)
    dialect = PROFILES[survey.profile].dialect
    usual = [*(each.xml.namespace for each in dialect.objects), *(each.namespace for each in dialect.extensions)]
    yield used | {"policy": _without_listed(used["policy"], usual)}


def _used(survey: Survey) -> Keys:
    dialect = PROFILES[survey.profile].dialect
    objects = [*survey.objects, *(uri for each in survey.selections.values() for uri in each[0])]
    extensions = [*survey.extensions, *(uri for each in survey.selections.values() for uri in each[1])]
    renamed = evident_renamings(
        EPP if survey.envelope in dialect.other_envelopes else survey.envelope, objects, extensions
    )
    used = [uri for uri in dict.fromkeys(map(meant_by, (*objects, *extensions))) if ":" in uri and uri not in renamed]
    policy: Keys = {
        "unlisted_services": [uri for uri in used if uri in dialect.served and uri != HOST],
        "ignored_services": [uri for uri in used if uri not in dialect.served],
    }
    if SECURE_AUTH_INFO in policy["unlisted_services"]:
        policy |= SECURE_AUTH_INFO_OFFERED
    if survey.has_host_attributes and HOST not in survey.objects:
        policy["name_server_form"] = "hostAttr"
        if HOST in used or "xml:ns:host" in (survey.greeting or ""):  # Hosts may be offered all the same.
            policy["ignored_services"].append(HOST)
    return {"namespaces": {uri: short_name(ours) for uri, ours in renamed.items()}, "policy": policy}


def _with_listed(used: Keys, listed: Keys) -> Keys:
    policy = listed["policy"] | used["policy"]
    policy = _without_listed(policy, [*map(meant_by, (*policy["object_services"], *policy["extensions"]))])
    policy["ignored_services"] = [*dict.fromkeys((*listed["policy"]["ignored_services"], *policy["ignored_services"]))]
    return {"namespaces": listed.get("namespaces", {}) | used["namespaces"], "policy": policy}


def _without_listed(policy: Keys, listed: list[str]) -> Keys:
    return policy | {"unlisted_services": [uri for uri in policy["unlisted_services"] if uri not in listed]}
