"""Plain objects: named things with a sponsor, such as groups of name servers. An operator's file declares each kind."""

from typing import TYPE_CHECKING, Any, ClassVar

from msgspec.structs import replace

from simulator.registry import refusals
from simulator.registry.objects.base import Change, Draft, RegistryObject, Request, View
from simulator.registry.objects.kept import Field, Fields
from simulator.registry.objects.repository import Repository
from simulator.registry.objects.statuses import PROHIBITIONS, Operation

if TYPE_CHECKING:
    from simulator.registry.registry import Registry

AUTH_INFO = "authInfo"
LONGEST_ID = 255


class PlainDraft(Draft, frozen=True, kw_only=True):
    id: str


class PlainObject(RegistryObject[Change], frozen=True, kw_only=True):
    """All that it holds is kept data, under the name of its kind."""


class PlainObjects(Repository[PlainObject]):
    object_type = PlainObject
    settable = PROHIBITIONS[Operation.DELETE] + PROHIBITIONS[Operation.UPDATE]
    named_by: ClassVar[tuple[str, ...]] = ()  # the kept fields of other objects that hold the id of one of these

    def key(self, spelled: str) -> str:
        if not 0 < len(spelled.strip()) <= LONGEST_ID:
            raise refusals.WrongIdLength(self.id_field, most=LONGEST_ID)
        return spelled

    def build(self, client: str, spelled: str) -> PlainObject:
        return PlainObject(id=self.unused_key(spelled), sponsor=client, creator=client, created=self.now)

    def create(self, request: Request, draft: PlainDraft) -> PlainObject:
        return self.admit(request, self.build(request.client, draft.id).keeping(draft.kept))

    def revised(self, obj: PlainObject, change: Any) -> PlainObject:
        return obj

    def info(self, client: str, spelled: str, proof: Field | None) -> View[PlainObject]:
        obj = self.get(spelled)
        if client == obj.sponsor:
            return self.view(obj)
        secret = next((str(each) for each in obj.fields_of(self.kind) if each.name == AUTH_INFO), None)
        if proof is None:
            self.policy.refuse(refusals.InfoNeedsAuthInfo(self.id_field, id=obj.id))
        elif str(proof) != secret:
            self.policy.refuse(refusals.WrongAuthInfo(AUTH_INFO, id=obj.id))
        kept = [
            replace(each, fields=tuple(field for field in each.fields if field.name != AUTH_INFO))
            for each in obj.kept or ()
        ]
        return self.view(replace(obj, kept=tuple(kept)))

    def require_named(self, fields: Fields) -> None:
        for each in fields:
            if each.name in self.named_by and each.text:
                self.linkable(each.text, each.name)

    def verify_delete(self, obj: PlainObject) -> None:
        """This searches, because an index of these links would cost every registry time at each save."""
        super().verify_delete(obj)
        links = {(name, obj.id) for name in self.named_by}
        for store in self.registry.stores.values() if links else ():
            for other in store.objects.values():
                for kept in other.kept or ():
                    if other.roid != obj.roid and any((each.name, each.text) in links for each in kept.fields):
                        raise self.still_used(obj)


def plain_stores(registry: "Registry") -> list[PlainObjects]:
    return [store for store in registry.stores.values() if isinstance(store, PlainObjects)]


def plain_store(kind: str, id_field: str, named_by: tuple[str, ...]) -> type[PlainObjects]:
    return type(kind, (PlainObjects,), {"kind": kind, "id_field": id_field, "named_by": named_by})
