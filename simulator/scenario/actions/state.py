"""Actions that replace the whole state."""

from typing import Any, ClassVar

from simulator.documents.problems import at
from simulator.documents.reading import Document, read_text
from simulator.scenario import format as scenario_format
from simulator.scenario.actions.base import Action, action, exactly_one
from simulator.scenario.controls import Controls
from simulator.scenario.play import Play
from simulator.world.details import Json
from simulator.world.listings import show_clock


@action("reset")
class Reset(Action, frozen=True, kw_only=True):
    """Go back to the start of the scenario. Open sessions end, and the ports stay."""

    replaces_state: ClassVar = True

    def run(self, simulation: Controls) -> Json:
        simulation.load(simulation.script)
        return show_clock(simulation.world.clock)


@action("load_scenario")
class LoadScenario(Action, frozen=True, kw_only=True):
    """Replace everything with a scenario: a document, as data or as text, or the name of a shipped one."""

    replaces_state: ClassVar = True

    scenario: Any = None
    name: str | None = None

    def __post_init__(self) -> None:
        exactly_one(scenario=self.scenario, name=self.name)

    def run(self, simulation: Controls) -> Json:
        script = self.script()
        with at("scenario" if self.name is None else "name"):
            simulation.load(script)
        return show_clock(simulation.world.clock) | (
            {"notes": simulation.world.notices} if simulation.world.notices else {}
        )

    def check_references(self, play: Play) -> None:
        self.script()

    def script(self) -> scenario_format.Script:
        with at("scenario" if self.name is None else "name"):
            if self.name is not None:
                return scenario_format.shipped(self.name)
            is_text = isinstance(self.scenario, str)
            return scenario_format.parse(read_text(self.scenario, "text") if is_text else Document("", self.scenario))


@action("restore")
class Restore(Action, frozen=True, kw_only=True):
    """Replace everything with a snapshot from GET /v1/snapshot. A reset then leads to the start of its scenario."""

    replaces_state: ClassVar = True

    snapshot: Any

    def run(self, simulation: Controls) -> Json:
        script = self.script()
        with at("snapshot"):
            simulation.load(script)
        simulation.script = script._replace(saved=None)
        return show_clock(simulation.world.clock)

    def check_references(self, play: Play) -> None:
        self.script()

    def script(self) -> scenario_format.Script:
        with at("snapshot"):
            return scenario_format.parse_snapshot(Document("", self.snapshot))
