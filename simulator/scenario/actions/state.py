"""Actions that replace the whole state."""

from base64 import b64decode
from typing import Any, ClassVar

from simulator.documents.problems import InputError, at
from simulator.documents.reading import Document, read_text
from simulator.scenario import format as scenario_format
from simulator.scenario.actions.base import Action, action, exactly_one
from simulator.scenario.controls import Controls
from simulator.scenario.play import Play
from simulator.world.details import Json
from simulator.world.listings import show_clock
from simulator.world.settings import RegistrySettings

MOST_KEPT = 4


@action("reset")
class Reset(Action, frozen=True, kw_only=True):
    """Return to the start of the loaded scenario. All sessions end, and the ports stay the same."""

    replaces_state: ClassVar = True

    def run(self, simulation: Controls) -> Json:
        simulation.load(simulation.script)
        return show_clock(simulation.world.clock)


@action("load_scenario")
class LoadScenario(Action, frozen=True, kw_only=True):
    """End all sessions and start another scenario: `scenario` is a document, and `name` a shipped one.

    Or send a scenario, a CSV or a snapshot as it is on disk: `file` is its name, `content` its bytes in base64, and
    `encoding` is for one that is not Unicode.
    A registry keeps its port if it has the same name as before. With a `key` of your choice the scenario is kept, and
    the key alone loads it again as fast as a reset. The four keys used last are kept.
    """

    replaces_state: ClassVar = True

    scenario: Any = None
    name: str | None = None
    key: str | None = None
    file: str | None = None
    content: str | None = None
    encoding: str | None = None

    def __post_init__(self) -> None:
        if self.content is not None:
            if self.scenario is not None or self.name is not None:
                raise InputError(("content",), "give only one of scenario, name and content")
            if not self.file:
                raise InputError(("file",), "is required with content: its suffix tells a CSV from a scenario")
        elif self.file is not None or self.encoding is not None:
            raise InputError(("content",), "is required with file or encoding: give the file's bytes in base64")
        elif not self._has_only_a_key:
            exactly_one(scenario=self.scenario, name=self.name)

    @property
    def _has_only_a_key(self) -> bool:
        return self.key is not None and self.scenario is None and self.name is None and self.content is None

    def run(self, simulation: Controls) -> Json:
        script = simulation.kept.get(self.key or "") if self._has_only_a_key else self.script()
        if script is None:
            raise InputError(("key",), "no scenario is kept under this key: give scenario or name with it")
        with at("scenario" if self.name is None else "name"):
            if script.saved is None:
                _require_more_than_titles(script.scenario)
            simulation.load(script)
        if self.key is not None:
            others = [(key, each) for key, each in simulation.kept.items() if key != self.key]
            simulation.kept = dict([*others, (self.key, simulation.script)][-MOST_KEPT:])
        return show_clock(simulation.world.clock) | (
            {"notes": simulation.world.notices} if simulation.world.notices else {}
        )

    def check_references(self, play: Play) -> None:
        if not self._has_only_a_key:
            self.script()

    def script(self) -> scenario_format.Script:
        with at("scenario" if self.name is None else "name"):
            if self.name is not None:
                return scenario_format.shipped(self.name)
            if self.content is not None:
                content = _from_base64(self.content)
                return scenario_format.parse(scenario_format.read_upload(content, self.file or "", self.encoding))
            is_text = isinstance(self.scenario, str)
            return scenario_format.parse(read_text(self.scenario, "text") if is_text else Document("", self.scenario))


def _from_base64(text: str) -> bytes:
    try:
        return b64decode("".join(text.split()), validate=True)
    except ValueError:
        raise ValueError("content must be the file's bytes in base64") from None


@action("restore")
class Restore(Action, frozen=True, kw_only=True):
    """End all sessions and replace the state with a snapshot from `GET /v1/snapshot`."""

    replaces_state: ClassVar = True

    snapshot: Any

    def run(self, simulation: Controls) -> Json:
        script = self.script()
        with at("snapshot"):
            simulation.load(script)
        simulation.script = script.without_state()
        return show_clock(simulation.world.clock)

    def check_references(self, play: Play) -> None:
        self.script()

    def script(self) -> scenario_format.Script:
        with at("snapshot"):
            return scenario_format.parse_snapshot(Document("", self.snapshot))


def _require_more_than_titles(scenario: scenario_format.Scenario) -> None:
    """A table with no domains is most likely an export that failed, and alone it would only wipe the state."""
    registry, *others = scenario.registries.values()
    bare = scenario_format.Scenario(version=scenario.version, notes=scenario.notes, registries=scenario.registries)
    if (
        registry.portfolio
        and not others
        and (scenario, registry) == (bare, RegistrySettings(portfolio=registry.portfolio))
    ):
        from simulator.documents.tables import cell_error
        from simulator.world.portfolio.reading import read_sheet

        if not (sheet := read_sheet(registry.portfolio)).rows:
            raise cell_error(sheet.source, None, "", "lists no domains, so nothing was replaced")
