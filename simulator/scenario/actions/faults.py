"""Actions on the faults in force."""

from simulator.documents.problems import at
from simulator.faults import Fault
from simulator.scenario.actions.base import Action, action
from simulator.scenario.controls import Controls
from simulator.scenario.play import Play
from simulator.world.details import Json, iso


@action("add_fault", arguments=Fault)
class AddFault(Action, frozen=True):
    fault: Fault

    def run(self, simulation: Controls) -> Json:
        clock, when = simulation.world.clock, self.fault.when
        with at("when", "until"):
            if when.until and (until := when.until.resolve(clock.start)) <= clock.now:
                raise ValueError(f"{iso(until)} has passed: a duration counts from the clock's start")
        return simulation.play.faults.arm(self.fault).shown()

    def check_references(self, play: Play) -> None:
        play.faults.matcher(self.fault)
        play.faults.xpaths(self.fault)


@action("remove_fault")
class RemoveFault(Action, frozen=True, kw_only=True):
    """Disarm one fault, by the `id` that `add_fault` and `GET /v1/faults` give. The others keep their ids."""

    id: int

    def run(self, simulation: Controls) -> Json:
        with at("id"):
            return simulation.play.faults.disarm(self.id).shown()


@action("clear_faults")
class ClearFaults(Action, frozen=True, kw_only=True):
    """Disarm every fault, also those of the scenario."""

    def run(self, simulation: Controls) -> Json:
        armed = simulation.play.faults.armed
        count = len(armed)
        armed.clear()
        return {"cleared": count}
