"""Deletes the hosts and contacts that nothing has used for the time that the policy key `unused_objects` gives."""

from collections.abc import Iterable, Iterator
from datetime import datetime
from typing import TYPE_CHECKING, Any

from msgspec import UNSET
from msgspec.structs import replace

from simulator.registry.messages import ChangeNotice
from simulator.registry.objects.base import Reference
from simulator.registry.objects.statuses import PROHIBITIONS, Operation
from simulator.registry.refusals.text import say, verbatim

if TYPE_CHECKING:
    from simulator.registry.objects.repository import Repository


class Disuse:
    """A deadline may depend only on its object, so that is saved anew when its first user comes or its last goes."""

    def __init__(self, store: "Repository[Any]") -> None:
        self._store, self._rule = store, store.policy.unused_objects
        self.period = {"host": self._rule.hosts, "contact": self._rule.contacts}.get(store.kind)
        self.is_watched = bool(self._rule.hosts or self._rule.contacts)  # in this registry, of whichever kind

    def marked(self, obj: Any) -> Any:
        """The object with the time since which nothing has used it, and nothing has held its deletion back."""
        if self.period is None:
            return obj
        is_locked = any(status.value in PROHIBITIONS[Operation.DELETE] for status in obj.statuses)
        if is_locked or obj.review or obj.in_transfer or self._store.is_used(obj.id):
            return replace(obj, unused_since=UNSET)
        stored = self._store.objects.get(obj.id, obj)  # The caller's copy may be older than the last change of links.
        return replace(obj, unused_since=stored.unused_since or self._store.now)

    def follow_links(self, old: Any, new: Any) -> None:
        """Mark what an object of this store has begun or ceased to use."""
        for kind, key in sorted({*self._links(old)} ^ {*self._links(new)}):
            store = self._store.registry.stores[kind]
            if store.disuse.period and (used := store.objects.get(key)):
                store.save(used)

    def mark_all(self) -> None:
        """Put the marks right after objects were restored, which follows no links."""
        for obj in list(self._store.objects.values()) if self.period else ():
            if self.marked(obj) != obj:
                self._store.save(obj)

    def deadlines(self, obj: Any) -> Iterator[tuple[str, datetime]]:
        if self.period and obj.unused_since:
            yield "disuse", self.period.after(obj.unused_since)

    def on_disuse(self, obj: Any) -> None:
        store, words = self._store, self._rule.message
        reason = verbatim(words) if words else say("Not in use")
        text = reason if words else say("The registry deleted {id}, which nothing used.", id=obj.id)
        store.notify(
            obj.sponsor, obj, text, ChangeNotice("autoDelete", store.registry.next_transaction_id(), reason, "purge")
        )
        store.discard(obj)

    def _links(self, obj: Any) -> Iterable[Reference]:
        return self._store.references(obj) if obj else ()
