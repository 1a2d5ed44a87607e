"""Actions on the faults in force."""

from msgspec import Struct

from simulator.documents.problems import at
from simulator.faults import Fault
from simulator.scenario.actions.base import action, carry_out
from simulator.scenario.simulation import Simulation
from simulator.world.details import Json, iso

action("add_fault")(Fault)


@carry_out.register
def _add_fault(fault: Fault, simulation: Simulation) -> Json:
    clock = simulation.world.clock
    with at("when", "until"):
        if fault.when.until and (until := fault.when.until.resolve(clock.start)) <= clock.now:
            raise ValueError(f"{iso(until)} has passed: a duration counts from the clock's start")
    return simulation.play.faults.arm(fault).shown()


@action("clear_faults")
class ClearFaults(Struct, frozen=True, kw_only=True):
    """Disarm every fault, also those of the scenario."""

    def run(self, simulation: Simulation) -> Json:
        armed = simulation.play.faults.armed
        count = len(armed)
        armed.clear()
        return {"cleared": count}
