"""The operator's hand: actions that change or delete what exists."""

from typing import Any, Literal

from simulator.documents.problems import InputError, at
from simulator.registry.domains.pending import PendingDomain
from simulator.registry.objects.repository import Repository
from simulator.registry.plain import PlainObjects
from simulator.registry.refusals.text import verbatim
from simulator.registry.removal import remove
from simulator.scenario.actions.base import UndoableAction, action
from simulator.scenario.actions.objects import Reason
from simulator.scenario.controls import Controls
from simulator.scenario.play import Play
from simulator.world.accounts import change_account
from simulator.world.details import Json
from simulator.world.listings import listings, show_object
from simulator.world.profiles import seeder
from simulator.world.seeding.change_keys import SEED_OF, Changes
from simulator.world.seeding.changing import Changer
from simulator.world.seeding.changing_pending import PENDING_KEYS, change_pending
from simulator.world.seeding.references import registrar
from simulator.world.seeding.seeder import PROFILE_KEYS
from simulator.world.world import World


@action("change_object")
class ChangeObject(Changes, UndoableAction, frozen=True, kw_only=True):
    """Set what a scenario could have set on an object, or on an account with `kind: registrar`.

    A list replaces the whole list. The sponsor is told by poll, unless `quiet` is true. Answers with the object.
    """

    registry: str | None = None
    kind: str = "domain"
    id: str
    reason: Reason | None = None
    quiet: bool = False
    unset: tuple[Literal["balance", "credit_limit", "low_balance"], ...] = ()

    def run(self, simulation: Controls) -> Json:
        world = simulation.world
        self.check_references(simulation.play)
        if self._is_for_account:
            registry = world.registry(self.registry)
            client = registrar(registry, self.id, "id")
            with registry.ledger.batch(), registry.mailbox.muted(self.quiet):
                change_account(registry, client, self.given(), world.issue, self.unset)
            accounts = listings(registry)["registrars"]
            return accounts.show(accounts.get(client))
        store = _store(world, self.registry, self.kind, self.id)
        with at("id"):
            obj = store.find(self.id)
        with at(), store.registry.ledger.batch(), store.registry.mailbox.muted(self.quiet):
            seeding, reason = seeder(store.registry), verbatim(self.reason) if self.reason else None
            if isinstance(obj, PendingDomain):
                obj = change_pending(seeding, store, obj, self, reason, leaves_mark=not self.quiet)
            else:
                obj = Changer(seeding, store, self).change(obj, reason, leaves_mark=not self.quiet)
        return show_object(store, obj)

    def check_references(self, play: Play) -> None:
        if self._is_for_account:
            play.world.registry(self.registry)
            if self.given() or not self.unset:
                self.require_keys_of("registrar")
            if self.certificate and not play.site.has_tls:
                raise InputError(("certificate",), "needs TLS, and this simulator runs without")
            return
        store = _store(play.world, self.registry, self.kind, self.id)
        if self.unset:
            raise InputError(("unset",), "is for a registrar's amounts: an empty text or list removes another value")
        if store.kind in PENDING_KEYS:
            self.require_among(store.kind, PENDING_KEYS[store.kind])
            return
        own = seeder(store.registry).domain_keys if store.kind == "domain" else PROFILE_KEYS
        self.require_keys_of(store.kind, tuple(key for key in PROFILE_KEYS if key not in own))

    @property
    def _is_for_account(self) -> bool:
        return self.kind.removesuffix("s") == "registrar"


@action("delete_object")
class DeleteObject(UndoableAction, frozen=True, kw_only=True):
    """Delete an object as its sponsor would, but whatever its statuses. With `purge`, a domain is gone at once.

    What was pending on it is denied. The sponsor is told by poll, unless `quiet` is true.
    """

    registry: str | None = None
    kind: str = "domain"
    id: str
    purge: bool = False
    reason: Reason | None = None
    quiet: bool = False

    def run(self, simulation: Controls) -> Json:
        store = _store(simulation.world, self.registry, self.kind, self.id)
        with at("id"), store.registry.ledger.batch(), store.registry.mailbox.muted(self.quiet):
            obj = store.find(self.id)
            if getattr(obj, "deletion", None) and not self.purge:
                raise ValueError(f"{obj.id} is being deleted already: give purge to end that now")
            reason = verbatim(self.reason) if self.reason else None
            if isinstance(obj, PendingDomain):  # Its registrar waits for the answer to a create.
                store.decide(obj.id, approve=False, reason=reason)
            else:
                remove(store, obj.id, self.purge, reason)
        return {"id": obj.id, "purged": obj.id not in store.objects}

    def check_references(self, play: Play) -> None:
        _store(play.world, self.registry, self.kind, self.id)


def _store(world: World, registry: str | None, kind: str, typed: str) -> Repository[Any]:
    store = world.store(registry, kind, typed)
    if store.kind not in (*SEED_OF, *PENDING_KEYS) and not isinstance(store, PlainObjects):
        raise InputError(("kind",), f"this action does not take {store.plural}")
    return store
