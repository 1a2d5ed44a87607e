"""The action on maintenance windows."""

from simulator.documents.problems import InputError, at
from simulator.registry.policy.sessions import WindowChange
from simulator.scenario.actions.base import UndoableAction, action
from simulator.scenario.controls import Controls
from simulator.scenario.play import Play
from simulator.world.details import Json
from simulator.world.listings import show_window


class MaintenanceOrder(WindowChange, frozen=True, kw_only=True):
    """Add a maintenance window, or change or `cancel` the one with this `id`. Answers with the window.

    Keys that are left out stay as they are.
    """

    registry: str | None = None
    cancel: bool = False

    def __post_init__(self) -> None:
        changes = [key for key in WindowChange.__struct_fields__ if key != "id" and getattr(self, key) is not None]
        if self.cancel and (changes or self.id is None):
            raise InputError(("cancel",), "takes the window's id, and no other key of it")
        if not (self.cancel or changes):
            raise InputError((), "give from and until for a new window, or an id and something to change")


@action("set_maintenance", arguments=MaintenanceOrder)
class SetMaintenance(UndoableAction, frozen=True):
    order: MaintenanceOrder

    def check_references(self, play: Play) -> None:
        play.world.registry(self.order.registry)

    def run(self, simulation: Controls) -> Json:
        order = self.order
        plan, key = simulation.world.registry(order.registry).maintenance, order.id or ""
        if order.cancel:
            with at("id"):
                return show_window(plan.cancel(key))
        with at():
            return show_window(plan.change(key, order) if key in plan.windows else plan.add(order))
