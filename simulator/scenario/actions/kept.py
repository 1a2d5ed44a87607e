"""The action that changes what an object keeps."""

from typing import Any

from msgspec import field

from simulator.documents.problems import InputError, at
from simulator.epp.own.kept.keeping import Keeping
from simulator.registry.objects.kept import Kept
from simulator.registry.objects.repository import Repository
from simulator.scenario.actions.base import UndoableAction, action
from simulator.scenario.controls import Controls
from simulator.scenario.play import Play
from simulator.world.details import Json
from simulator.world.kept.seeding import from_values, keeping_for
from simulator.world.listings import show_object


@action("set_kept")
class SetKept(UndoableAction, frozen=True, kw_only=True):
    """Change the data that an object keeps for an extension, or that a plain object holds. Nobody is told.

    An empty value in `set` removes its field. With `replace`, all the old fields go first.
    """

    registry: str | None = None
    kind: str = "domain"
    id: str
    name: str | None = None
    set: dict[str, Any] = field(default_factory=dict)
    add: dict[str, Any] = field(default_factory=dict)
    remove: dict[str, Any] = field(default_factory=dict)
    replace: bool = False

    def __post_init__(self) -> None:
        if not (self.set or self.add or self.remove or self.replace):
            raise InputError(("set",), "give fields to set, to add or to remove")

    def run(self, simulation: Controls) -> Json:
        store = simulation.world.store(self.registry, self.kind, self.id)
        keeping = self._keeping(store)
        with at("id"):
            obj = store.find(self.id)
        old = obj.fields_of(keeping.name) if self.replace else ()
        change = self._change(keeping, [each.name for each in old])
        with at("remove" if self.remove else "add" if self.add else "set"):
            return show_object(store, store.save(obj.keeping((change,))))

    def check_references(self, play: Play) -> None:
        self._keeping(play.world.store(self.registry, self.kind, self.id))

    def _keeping(self, store: Repository[Any]) -> Keeping:
        with at("name"):
            return keeping_for(store, self.name)

    def _change(self, keeping: Keeping, clear: list[str]) -> Kept:
        sides = {}
        for key in ("set", "add", "remove"):
            with at(key):
                sides[key] = from_values(keeping, getattr(self, key)).fields
        change = [each for each in sides["set"] if not each.is_blank]
        clear += [name for name in self.set if all(each.name != name for each in change)]
        return Kept(keeping.name, edit=keeping.edit(clear, sides["remove"], change, sides["add"]))
