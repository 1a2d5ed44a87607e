"""The scenario that a log is played in: the user's, an operator's, or one made of the log's own greeting."""

from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from msgspec.structs import replace

from simulator.documents.decoding import decode
from simulator.documents.problems import InputError
from simulator.documents.reading import Document
from simulator.epp.namespaces import CONTACT, DOMAIN, EPP, HOST, meant_by, short_name
from simulator.epp.own.renaming import evident_renamings
from simulator.replay.playing.survey import Survey
from simulator.scenario.composing.scenarios import composed
from simulator.scenario.format import Script, parse
from simulator.timespec import format_time
from simulator.world.profiles import PROFILES
from simulator.world.settings import ClockSettings, RegistrySettings, profile_of

UNDATED = datetime(2026, 1, 1, tzinfo=UTC)  # for a log with no time at all, so that each replay of it is the same


def script_for(given: Script | str | Path | None, survey: Survey) -> tuple[Script, str]:
    """The script, fitted to the log's time and zones, and the name of the registry that the log is of."""
    script = given if isinstance(given, Script) else _like(str(given), survey) if given else _of_the_log(survey)
    scenario = script.scenario
    name = _registry_for(scenario.registries, survey)
    if script.saved is not None:
        return script, name
    settings, clock = scenario.registries[name], scenario.clock
    settings = replace(settings, zones=_zones(name, settings, survey, isinstance(given, Script)))
    # A scenario's own start counts if the log can follow it, because its objects' dates are relative to that.
    first = survey.start or UNDATED
    if clock.start is None or (survey.start and clock.start.resolve(first) > first):
        clock = decode({"start": format_time(first)}, ClockSettings)
    scenario = replace(scenario, clock=replace(clock, rate=0), registries=scenario.registries | {name: settings})
    return script._replace(scenario=scenario, opening=None), name


def _script(source: str, name: str, keys: dict[str, Any]) -> Script:
    return parse(composed(Document(source, {"version": 1, "registries": {name: keys}}), Path.cwd()))


def _like(operator: str, survey: Survey) -> Script:
    """The registry's name gives it the log's profile, unless the operator has its own."""
    return _script(operator, survey.profile, {"like": operator})


def _of_the_log(survey: Survey) -> Script:
    policy = {"name_server_form": "hostAttr"} if survey.has_host_attributes and HOST not in survey.objects else {}
    if survey.greeting:
        try:
            return _script("the log's greeting", survey.profile, _greeted(survey, policy))
        except InputError:  # A greeting that is cut short or masked says less than the commands do.
            pass
    return _script("the log", survey.profile, _without_greeting(survey, policy))


def _greeted(survey: Survey, policy: dict[str, Any]) -> dict[str, Any]:
    keys = {"greeting": survey.greeting}
    if not policy:
        return keys
    # A registry may list hosts that it has no use for.
    offered = _script("the log's greeting", survey.profile, keys).scenario.registries[survey.profile].policy
    return keys | {"policy": policy | {"ignored_services": [HOST] if HOST in offered["object_services"] else []}}


def _without_greeting(survey: Survey, policy: dict[str, Any]) -> dict[str, Any]:
    """The registry has what is usual, and whatever else its clients used or selected."""
    dialect = PROFILES[survey.profile].dialect
    objects = [*survey.objects, *(uri for each in survey.selections.values() for uri in each[0])]
    extensions = [*survey.extensions, *(uri for each in survey.selections.values() for uri in each[1])]
    envelope = EPP if survey.envelope in dialect.other_envelopes else survey.envelope
    renamed = evident_renamings(envelope, objects, extensions)
    used = [uri for uri in dict.fromkeys(map(meant_by, (*objects, *extensions))) if ":" in uri and uri not in renamed]
    policy = policy | {
        "unlisted_services": [uri for uri in used if uri in dialect.served and uri not in (DOMAIN, HOST, CONTACT)],
        "ignored_services": [uri for uri in used if uri not in dialect.served],
    }
    return {"policy": policy, "namespaces": {uri: short_name(ours) for uri, ours in renamed.items()}}


def _registry_for(registries: dict[str, RegistrySettings], survey: Survey) -> str:
    def fitness(name: str) -> tuple[bool, bool, bool]:
        has_zone = not survey.zones.keys().isdisjoint(registries[name].zones)
        return name in survey.registries, has_zone, profile_of(name, registries[name].profile) == survey.profile

    return max(registries, key=fitness)


def _zones(name: str, settings: RegistrySettings, survey: Survey, is_a_scenario: bool) -> tuple[str, ...]:
    """Zones that the real registry lacks would make its external hosts internal, so unrelated ones are left out."""
    profile = PROFILES[profile_of(name, settings.profile)].registry_type
    if profile.profile != "gtld":
        return settings.zones  # The player adds what is missing, as it does for a zone that shows up late.
    own = settings.zones or (profile.default_zones if is_a_scenario else ())
    if not is_a_scenario and survey.zones and survey.zones.keys().isdisjoint(own):
        own = ()
    return tuple(dict.fromkeys((*own, *survey.zones)))
