"""Sets the world's objects without a command, and keeps every link whole."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import datetime, timedelta
from typing import Any

from msgspec.structs import replace

from simulator.registry.addresses import Address
from simulator.registry.contacts import ContactDetails, PostalAddress, PostalInfo
from simulator.registry.objects.base import ContactRole, Reference
from simulator.registry.refusals.codes import Refusal
from simulator.registry.registrars import Registrar
from simulator.registry.registry import Registry
from simulator.replay.evidence.knowledge import EXISTENCE, LINKS, SOMEBODY, Doubt, Knowledge
from simulator.replay.playing.masks import stand_in
from simulator.replay.playing.seats import USUAL_PASSWORD

ANY_ORGANIZATION = "005.506.560/0001-36"  # It holds the .br domains whose holder the log has not named.
_ANY_CONTACT = "someone1"
_HALF_A_YEAR = timedelta(days=183)  # A presumed object is past its locks and grace periods, and far from its expiry.
_NOBODY = ContactDetails(
    postal=(PostalInfo(form="int", name="Unknown", address=PostalAddress(city="Unknown", country="US")),),
    email="unknown@example.com",
)


class State:
    def __init__(self, registry: Registry, known: Knowledge) -> None:
        self.registry, self.known = registry, known

    @property
    def now(self) -> datetime:
        return self.registry.clock.now

    def ref(self, kind: str, spelled: str) -> Reference | None:
        """None for what this registry could not hold."""
        if spelled and kind in self.registry.stores and self.registry.serves(kind):
            store = self.registry.stores[kind]
            if spelled in store.objects:
                return kind, spelled
            with suppress(Refusal):
                return kind, store.typed_key(spelled if kind == "contact" else spelled.lower())
        return None

    def get(self, ref: Reference | None) -> Any:
        return ref and self.registry.stores[ref[0]].objects.get(ref[1])

    def registrar(self, client: str) -> str:
        registrars = self.registry.registrars
        if client not in registrars.ids:
            registrars.save(Registrar(client, USUAL_PASSWORD))
        if client not in self.known.clients:
            self.registry.ledger.add_to(self.known.strangers, client)
        return client

    def presume(self, ref: Reference, sponsor: str = SOMEBODY) -> Any:
        """The object as it is, or else one of which nothing is known but its name."""
        if obj := self.get(ref):
            return obj
        (kind, key), store = ref, self.registry.stores[ref[0]]
        values = {"id": key, "sponsor": sponsor, "creator": sponsor, "created": self.now - _HALF_A_YEAR}
        values |= {"auth_info": stand_in(self.registry.policy)} if store.has_auth_info else {}
        values |= self._required(kind, key, sponsor)
        obj = store.identified(store.object_type(**values))  # type: ignore[arg-type]
        self.known.begin_anew(ref)
        self.known.presume(ref, (*obj.__struct_fields__, EXISTENCE, LINKS))
        return self.save(kind, obj)

    def _required(self, kind: str, key: str, sponsor: str) -> dict[str, Any]:
        fields = self.registry.stores[kind].object_type.__struct_fields__
        if kind == "host" and (parent := self.registry.domains.holding(key)):
            owner = self.presume(("domain", parent), sponsor).sponsor
            return {"parent": parent, "sponsor": owner, "addresses": (Address("192.0.2.1", "v4"),)}
        if kind == "organization":
            return {"contact_id": _ANY_CONTACT, "details": _NOBODY, "contacts": (ContactRole("admin", _ANY_CONTACT),)}
        usual = {"details": _NOBODY, "expires": self.now + _HALF_A_YEAR, "organization": ANY_ORGANIZATION}
        return {name: value for name, value in usual.items() if name in fields}

    def save(self, kind: str, obj: Any) -> Any:
        """What the object refers to must exist too."""
        store = self.registry.stores[kind]
        self.registrar(obj.sponsor)
        if obj.transfer:
            self.registrar(obj.transfer.gaining)
            self.registrar(obj.transfer.losing)
        for used in store.references(obj):
            self.presume(used, obj.sponsor)
        obj = store.save(obj)
        for user in store.users(obj.id) if kind == "domain" else ():
            if user[0] == "host" and (host := self.get(user)).sponsor != obj.sponsor:
                self.registry.hosts.save(replace(host, sponsor=obj.sponsor))
        return obj

    def revise(self, ref: Reference, **values: Any) -> Any:
        obj = self.get(ref)
        if "sponsor" in values and (parent := getattr(obj, "parent", None)):
            self.revise(("domain", parent), sponsor=values["sponsor"])
        obj = self.save(ref[0], replace(obj, **values))
        if obj.sponsor not in self.known.clients:
            self.lose_sight_of(ref)
        return obj

    def skip_roids(self, count: int = 1) -> None:
        counters = self.registry.ledger.counters
        for counter in ("roid", *(f"{kind}_roid" for kind in self.registry.stores)):
            counters[counter] = counters.get(counter, 0) + count

    def lose_sight_of(self, ref: Reference) -> None:
        """Its sponsor may do anything to it."""
        self.known.forget(ref, (*self.get(ref).__struct_fields__, EXISTENCE, LINKS))

    def remove(self, ref: Reference) -> None:
        if self.get(ref):
            self.unlink(ref)
            self.registry.stores[ref[0]].discard(self.get(ref))
            self.known.begin_anew(ref)

    def unlink(self, ref: Reference, successor: str | None = None) -> None:
        """Make the object's users do without it, or use another in its place."""
        for user in self.registry.stores[ref[0]].users(ref[1]):
            obj = self.get(user)
            if ref[0] == "domain":
                self.remove(user)
            elif hasattr(obj, "domain"):  # a ticket or an application
                self.save(user[0], replace(obj, domain=_relinked(obj.domain, ref, successor)))
            else:
                self.save(user[0], _relinked(obj, ref, successor))

    def rename(self, ref: Reference, key: str) -> Reference:
        """Give an object the id that the real registry chose."""
        if key != ref[1]:
            obj, store = self.get(ref), self.registry.stores[ref[0]]
            store.restore(replace(obj, id=key))
            self.unlink(ref, successor=key)
            store.discard(obj)
            self.known.begin_anew((ref[0], key))
        return ref[0], key

    def take_other_side(self, ref: Reference, doubt: Doubt) -> None:
        """What has happened to the object since the doubt arose is kept."""
        if doubt.rename and self._undo_rename(*doubt.rename):
            return
        if doubt.other is None:
            self.remove(ref)
        elif doubt.taken is None or self.get(ref) is None:
            self.save(ref[0], doubt.other)
        else:
            values = {name: getattr(doubt.other, name) for name in doubt.other.__struct_fields__}
            if self.get(ref).updated != doubt.taken.updated:
                del values["updated"], values["updater"]
            self.revise(ref, **{name: value for name, value in values.items() if value != getattr(doubt.taken, name)})

    def showing_host(self, *names: str) -> dict[Reference, Any]:
        """The objects that use a host of these names, and the domains that it would be under."""
        refs = [user for name in names for user in self.registry.hosts.users(name)]
        refs += [("domain", parent) for name in names if (parent := self.registry.domains.holding(name))]
        return {ref: obj for ref in refs if (obj := self.get(ref))}

    def _undo_rename(self, host: Any, name: str) -> bool:
        """The domains that use the host go back to its old name with it."""
        renamed = self.get(("host", name))
        if renamed is None or renamed.roid != host.roid or self.get(("host", host.id)):
            return False
        self.save("host", host)
        self.unlink(("host", name), successor=host.id)
        self.remove(("host", name))
        return True

    @contextmanager
    def quietly_at(self, time: datetime | None) -> Iterator[None]:
        """Do something as of an earlier time, and queue no message about it."""
        clock, now = self.registry.clock, self.now
        clock.resume(min(time or now, now), 0)
        try:
            with self.registry.mailbox.muted():
                yield
        finally:
            clock.resume(now, 0)


def _relinked(obj: Any, used: Reference, successor: str | None) -> Any:
    kind, key = used
    if kind == "host":
        return obj.with_name_server_replaced(key, successor)
    if kind == "organization":
        return replace(obj, organization=successor or ANY_ORGANIZATION)
    if hasattr(obj, "contact_id"):  # An organization cannot do without its admin.
        successor = successor or _ANY_CONTACT
    roles = ((each.role, successor if each.id == key else each.id) for each in obj.contacts)
    obj = replace(obj, contacts=tuple(ContactRole(role, contact) for role, contact in roles if contact))
    return replace(obj, registrant=successor) if getattr(obj, "registrant", None) == key else obj
