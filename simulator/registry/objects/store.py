"""Keeps the objects of one kind, and with them their links and deadlines."""

from bisect import bisect_left
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from datetime import datetime
from typing import TYPE_CHECKING, Any, ClassVar, Generic, NamedTuple

from simulator.clock import Event
from simulator.registry import refusals
from simulator.registry.objects.base import ObjectT, Reference, RegistryObject
from simulator.registry.objects.parts import Part

if TYPE_CHECKING:
    from simulator.registry.registry import Registry

# After a reset, a key's members are a tuple that is shared with the scenario's start. The first change copies it.
Users = dict[str, Collection[Reference]]
Place = tuple[Any, ...]  # An object's rank, followed by its id.
Groups = dict[str, Sequence[Place]]


class Contents(NamedTuple):
    """What a store held at one time. Tuples take a fraction of the room of sets."""

    objects: tuple[Any, ...]
    users: Users
    groups: Groups


class Store(Generic[ObjectT]):
    """Links and deadlines are derived from each object as it is saved, so they cannot drift from it."""

    kind: ClassVar[str]
    object_type: ClassVar[type[RegistryObject[Any]]]
    aliases: ClassVar[tuple[str, ...]] = ()  # other names for the kind, in scenarios and actions
    id_field: ClassVar[str] = "name"

    def __init__(self, registry: "Registry") -> None:
        self.registry = registry
        self.policy = registry.policy
        self.objects: dict[str, ObjectT] = {}
        self._users: Users = {}
        self._groups: Groups = {}

    @property
    def plural(self) -> str:
        return f"{self.kind}s"

    @property
    def now(self) -> datetime:
        return self.registry.clock.now

    def key(self, spelled: str) -> str:
        """The id under which this spelling is kept. Refuses one that no object can have."""
        return spelled

    def as_typed(self, spelled: str) -> str:
        """Convert an id as a person typed it into the form that an EPP command would carry."""
        return spelled

    def typed_key(self, typed: str) -> str:
        """The id under which the object that a person means is kept."""
        return self.key(self.as_typed(typed))

    def groups(self, obj: ObjectT) -> Iterable[str]:
        """The keys under which `grouped` finds the object."""
        return ()

    def rank(self, obj: ObjectT) -> tuple[Any, ...]:
        """Each group is kept in this order, and then in that of the ids."""
        return ()

    def grouped(self, group: str, most: int | None = None) -> list[ObjectT]:
        """A group may be large, so a rule that runs for each of its members asks only for the first few."""
        return [self.objects[place[-1]] for place in self._groups.get(group, ())[:most]]

    def references(self, obj: ObjectT) -> Iterable[Reference]:
        return ()

    def deadlines(self, obj: ObjectT) -> Iterator[tuple[str, datetime]]:
        """Pairs of an event's name and its time. When the time comes, the method `on_NAME` gets the object."""
        return iter(())

    def get(self, spelled: str, field: str | None = None) -> ObjectT:
        obj = self.objects.get(spelled) or self.objects.get(self.key(spelled))  # most commands spell the key itself
        if obj is None:
            raise refusals.ObjectNotFound(field or self.id_field, value=spelled)
        return obj

    def find(self, typed: str) -> ObjectT:
        return self.get(self.as_typed(typed))

    def is_used(self, key: str) -> bool:
        return key in self._users

    def missing(self) -> list[str]:
        """The ids that other objects refer to, but that do not exist. No command leaves any."""
        return sorted(self._users.keys() - self.objects.keys())

    def users(self, key: str) -> list[Reference]:
        return sorted(self._users.get(key, ()))

    def save(self, obj: ObjectT) -> ObjectT:
        self._put(obj.id, obj)
        return obj

    def restore(self, obj: ObjectT) -> None:
        """Store an object exactly as a snapshot has it."""
        self._put(obj.id, obj)

    def discard(self, obj: ObjectT) -> None:
        self._put(obj.id, None)

    def packed(self) -> Contents:
        return Contents(tuple(self.objects.values()), _packed(self._users), _packed(self._groups))

    def unpack(self, contents: Contents) -> None:
        """Hold just what `packed` gave. The caller does the same for the other stores and for the schedule."""
        self.objects = {obj.id: obj for obj in contents.objects}
        self._users, self._groups = dict(contents.users), dict(contents.groups)

    def run(self, event: Event) -> None:
        method = f"on_{event.name}"
        handler = next(each for each in self.event_handlers() if hasattr(each, method))
        getattr(handler, method)(self.objects[event.id])

    def event_handlers(self) -> Iterable[object]:
        """The store, and those of its collaborators that have methods for deadlines."""
        return (self,)

    def _put(self, key: str, new: ObjectT | None) -> None:
        old = self.objects.get(key)
        if new is None:
            self.registry.ledger.keep_place(self.objects, key)
        self.registry.ledger.on_failure(self._put, key, old)
        if new is None:
            del self.objects[key]
        else:
            self.objects[key] = new
        before, after = self.references(old) if old else (), self.references(new) if new else ()
        if before != after:
            self._relink((self.kind, key), before, after)
        if old and (groups := self.groups(old)):
            for group in groups:
                _leave(self._groups, group, (*self.rank(old), key))
        if new and (groups := self.groups(new)):
            for group in groups:
                _join(self._groups, group, (*self.rank(new), key))
        self._reschedule(key, old, new)

    def _relink(self, user: Reference, before: Iterable[Reference], after: Iterable[Reference]) -> None:
        stores = self.registry.stores
        for kind, used in set(before).difference(after) if before else ():
            _withdraw(stores[kind]._users, used, user)
        for kind, used in after:
            _members(stores[kind]._users, used).add(user)

    def _reschedule(self, key: str, old: ObjectT | None, new: ObjectT | None) -> None:
        schedule, registry = self.registry.clock.schedule, self.registry.name
        deadlines = list(self.deadlines(new)) if new else []
        for name, time in self.deadlines(old) if old else ():
            if (name, time) not in deadlines:
                schedule.cancel(Event(time, registry, self.kind, key, name))
        for name, time in deadlines:  # also those that it had: the one that has just run may be due again
            schedule.add(Event(time, registry, self.kind, key, name))


class Objects(Part):
    """The objects of all the stores, by kind. Their links and deadlines follow from them."""

    saved_type = dict[str, Any]  # The lists may be very long, so a snapshot's reader converts them an item at a time.

    def __init__(self, stores: Mapping[str, Store[Any]]) -> None:
        self._stores = stores

    def saved(self) -> dict[str, list[Any]]:
        return {kind: list(store.objects.values()) for kind, store in self._stores.items()}

    def load(self, saved: Mapping[str, Iterable[Any]]) -> None:
        for kind, objects in saved.items():
            for obj in objects:
                self._stores[kind].restore(obj)

    def packed(self) -> dict[str, Contents]:
        return {kind: store.packed() for kind, store in self._stores.items()}

    def unpack(self, packed: dict[str, Contents]) -> None:
        for kind, contents in packed.items():
            self._stores[kind].unpack(contents)

    def release(self) -> None:
        self.unpack(dict.fromkeys(self._stores, Contents((), {}, {})))


def _packed(index: Users | Groups) -> dict[str, Any]:
    return {key: tuple(members) for key, members in index.items()}


def _members(index: Users, key: str) -> set[Reference]:
    """The members as a set that may be changed."""
    members = index.get(key, ())
    if not isinstance(members, set):
        members = index[key] = set(members)
    return members


def _withdraw(index: Users, key: str, member: Reference) -> None:
    members = _members(index, key)
    members.discard(member)  # It is missing where a save that ran out of memory halfway is being undone.
    if not members:
        del index[key]


def _without(groups: Groups, group: str, place: Place) -> tuple[list[Place], int]:
    """Take the place out of the group if it is there. Returns the rest, and where in them it belongs."""
    places = groups.get(group, ())
    if not isinstance(places, list):
        places = groups[group] = list(places)
    index = bisect_left(places, place)
    if places[index : index + 1] == [place]:
        del places[index]
    return places, index


def _join(groups: Groups, group: str, place: Place) -> None:
    places, index = _without(groups, group, place)
    places.insert(index, place)


def _leave(groups: Groups, group: str, place: Place) -> None:
    if not _without(groups, group, place)[0]:
        del groups[group]
