"""Actions on the faults in force."""

from msgspec import Struct

from simulator.scenario.actions.base import action
from simulator.scenario.details import Json
from simulator.scenario.faults import Fault
from simulator.scenario.simulation import Simulation

action("add_fault")(Fault)


@action("clear_faults")
class ClearFaults(Struct, frozen=True, kw_only=True):
    """Disarm every fault, also those of the scenario."""

    def run(self, simulation: Simulation) -> Json:
        armed = simulation.play.faults.armed
        count = len(armed)
        armed.clear()
        return {"cleared": count}
