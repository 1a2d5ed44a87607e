"""Actions on the applications of a launch."""

from simulator.documents.problems import InputError, at
from simulator.scenario.actions.base import UndoableAction, action
from simulator.scenario.controls import Controls
from simulator.scenario.play import Play
from simulator.world.details import Json
from simulator.world.listings import show_object


@action("award_application")
class AwardApplication(UndoableAction, frozen=True, kw_only=True):
    """Give a name to this launch application, even before its phase ends. Its rivals are rejected and refunded."""

    registry: str | None = None
    id: str

    def run(self, simulation: Controls) -> Json:
        self.check_references(simulation.play)
        applications = simulation.world.store(self.registry, "application", self.id).registry.launch.applications
        with at("id"):
            applications.require_not_a_name(self.id)
            return show_object(applications, applications.award(applications.get(self.id)))

    def check_references(self, play: Play) -> None:
        registries = play.world.chosen(self.registry)
        if not any(each.launch.calendar.takes_applications for each in registries):
            names = " or ".join(each.name for each in registries)
            raise InputError(("registry",), f"no phase of {names} takes applications")
