"""The scenario that a log is played in: the user's, an operator's, or one made of the log's own greeting."""

from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from msgspec.structs import replace

from simulator.documents.decoding import decode
from simulator.documents.problems import InputError
from simulator.documents.reading import Document
from simulator.replay.playing.offer import offers_shown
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
    first = survey.start + survey.lag if survey.start else UNDATED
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
    *with_greeting, without = offers_shown(survey)
    for keys in with_greeting:
        with suppress(InputError):
            return _script("the log's greeting", survey.profile, keys)
    return _script("the log", survey.profile, without)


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
