"""Actions that replace the whole state."""

from typing import Any

from msgspec import Struct

from simulator.documents.problems import at
from simulator.documents.reading import Document, read_text
from simulator.scenario import format as scenario_format
from simulator.scenario.actions.base import action, exactly_one
from simulator.scenario.simulation import Simulation
from simulator.world.details import Json
from simulator.world.listings import show_clock


@action("reset")
class Reset(Struct, frozen=True, kw_only=True):
    """Go back to the start of the scenario. Open sessions end, and the ports stay."""

    def run(self, simulation: Simulation) -> Json:
        simulation.load(simulation.script)
        return show_clock(simulation.world.clock)


@action("load_scenario")
class LoadScenario(Struct, frozen=True, kw_only=True):
    """Replace everything with a scenario: a document, as data or as text, or the name of a shipped one."""

    scenario: Any = None
    name: str | None = None

    def __post_init__(self) -> None:
        exactly_one(scenario=self.scenario, name=self.name)

    def run(self, simulation: Simulation) -> Json:
        script = self.script()
        with at("scenario" if self.name is None else "name"):
            simulation.load(script)
        return show_clock(simulation.world.clock) | (
            {"notes": simulation.world.notices} if simulation.world.notices else {}
        )

    def script(self) -> scenario_format.Script:
        with at("scenario" if self.name is None else "name"):
            if self.name is not None:
                return scenario_format.shipped(self.name)
            is_text = isinstance(self.scenario, str)
            return scenario_format.parse(read_text(self.scenario, "text") if is_text else Document("", self.scenario))


@action("restore")
class Restore(Struct, frozen=True, kw_only=True):
    """Replace everything with a snapshot from GET /v1/snapshot. A reset then leads to the start of its scenario."""

    snapshot: Any

    def run(self, simulation: Simulation) -> Json:
        with at("snapshot"):
            script = scenario_format.parse_snapshot(Document("", self.snapshot))
            simulation.load(script)
        simulation.script = script._replace(saved=None)
        return show_clock(simulation.world.clock)
