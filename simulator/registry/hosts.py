"""Host objects (RFC 5732)."""

from collections.abc import Iterable
from datetime import datetime
from typing import Any

from msgspec import UNSET, UnsetType
from msgspec.structs import replace

from simulator.registry import refusals
from simulator.registry.addresses import Address, canonical, require_glue
from simulator.registry.objects.base import Change, Draft, Reference, RegistryObject, Request
from simulator.registry.objects.edits import edited
from simulator.registry.objects.repository import Repository
from simulator.registry.objects.statuses import PROHIBITIONS, SERVER_LOCK, Operation
from simulator.registry.refusals.codes import Refusal
from simulator.registry.refusals.text import Text, say


class HostDraft(Draft, frozen=True, kw_only=True):
    name: str
    addresses: tuple[Address, ...] = ()


class HostChange(Change, frozen=True, kw_only=True):
    add_addresses: tuple[Address, ...] = ()
    remove_addresses: tuple[Address, ...] = ()
    name: str | None = None


class Host(RegistryObject[HostChange], frozen=True, kw_only=True):
    addresses: tuple[Address, ...] = ()
    parent: str | None = None  # the superordinate domain; an external host has none
    unused_since: datetime | UnsetType = UNSET  # only where the policy deletes unused ones


class Hosts(Repository[Host]):
    kind = "host"
    object_type = Host
    settable = PROHIBITIONS[Operation.DELETE] + PROHIBITIONS[Operation.UPDATE]

    def key(self, spelled: str) -> str:
        return self.policy.name_key(spelled)

    def as_typed(self, spelled: str) -> str:
        return self.policy.name_as_typed(spelled)

    def withheld(self, key: str) -> Text | None:
        return say("Name of a zone") if key in self.registry.zones else None

    def references(self, obj: Host) -> Iterable[Reference]:
        return (("domain", obj.parent),) if obj.parent else ()

    def pending_operation(self, obj: Host) -> Operation | None:
        if obj.review is None and obj.parent and self.registry.domains.objects[obj.parent].in_transfer:
            return Operation.TRANSFER  # §2.3: a host is pending transfer along with its domain
        return super().pending_operation(obj)

    def build(self, client: str, spelled: str, addresses: tuple[Address, ...]) -> Host:
        name = self.unused_key(spelled)
        addresses = edited("addr", (), canonical(addresses, "addr", self.policy.refuse), refuse=self.policy.refuse)
        parent = self._parent(client, name)
        return self._glued(
            Host(id=name, sponsor=client, creator=client, created=self.now, addresses=addresses, parent=parent)
        )

    def create(self, request: Request, draft: HostDraft) -> Host:
        host = self.build(request.client, draft.name, draft.addresses).keeping(draft.kept)
        self._require_parent_unlocked(host)
        return self.admit(request, host)

    def revised(self, obj: Host, change: HostChange) -> Host:
        add = canonical(change.add_addresses, "addr", self.policy.refuse)
        remove = canonical(change.remove_addresses, "addr", self.policy.refuse)
        host = replace(obj, addresses=edited("addr", obj.addresses, add, remove, refuse=self.policy.refuse))
        if change.name is not None:
            if obj.parent is None and self.policy.enforces(refusals.ExternalHostRenamed):
                raise refusals.ExternalHostRenamed("name", value=obj.id)
            name = self.unused_key(change.name)
            sponsors = (store.objects[key].sponsor for store, key in self._delegated_to(obj.id))
            if obj.parent is None and any(sponsor != obj.sponsor for sponsor in sponsors):
                self.policy.refuse(refusals.HostUsedByOthers("name", value=obj.id))  # §3.2.5
            host = replace(host, id=name, parent=self._parent(obj.sponsor, name))
        if add or remove:
            self._require_parent_unlocked(host)
        if remove and host.parent and not host.addresses:
            self.policy.refuse(refusals.LastAddressRemoved("addr", value=host.id))
            return host
        if obj.parent and not host.addresses and not self.policy.enforces(refusals.LastAddressRemoved):
            return host  # It may have lost its last address earlier.
        if not self.policy.rename_needs_glue and not obj.addresses and not host.addresses:
            return host  # A host that came into a zone without glue may stay so until it is given an address.
        return self._glued(host)

    def save_revision(self, old: Host, new: Host) -> None:
        self.save(new)
        if new.id != old.id:
            for store, key in self._delegated_to(old.id):
                store.replace_name_server(key, old.id, new.id)
            self.discard(old)

    def refuse_in_use(self, obj: Host) -> None:
        self.policy.refuse(self.still_used(obj))

    def erase(self, obj: Host, requested: datetime, request: Request, unanswered: Request | None) -> bool:
        for store, key in self._delegated_to(obj.id):
            store.replace_name_server(key, obj.id, None)
        return super().erase(obj, requested, request, unanswered)

    def follow_domain(self, name: str, sponsor: str) -> None:
        """RFC 4931 §3.2.4: subordinate hosts move with their domain. What the old sponsor asked for lapses."""
        self._cancel_review(name, say("the domain of this host was transferred"))
        if host := self.objects.get(name):
            self.save(replace(host, sponsor=sponsor, transferred=self.now))

    def purge(self, name: str) -> None:
        """Remove a host whose domain is gone, also from the domains that still use it."""
        self._cancel_review(name, say("the domain of this host was purged"))
        if host := self.objects.get(name):
            self.report_purge(host)
            for store, key in self._delegated_to(name):
                user = store.replace_name_server(key, name, None)
                if key != host.parent:
                    store.save_as_operator(user, say("Name server purged"))
            self.discard(host)

    def _delegated_to(self, name: str) -> list[tuple[Any, str]]:
        """The domains and launch applications that use a host, each as its store and its id."""
        return [(self.registry.stores[kind], key) for kind, key in self.users(name)]

    def _cancel_review(self, name: str, reason: Text) -> None:
        if self.objects[name].review is not None:
            self.decide(name, approve=False, reason=reason)

    def _parent(self, client: str, name: str) -> str | None:
        if name in self.registry.zones:
            raise refusals.HostIsAZone("name", value=name)
        if name.count(".") + 1 < (fewest := self.policy.names.min_host_labels):
            self.policy.refuse(refusals.TooFewHostLabels("name", value=name, fewest=fewest))
        domains = self.registry.domains
        parent = domains.holding(name)
        if parent is None:
            return None
        if parent == name:
            self.policy.refuse(refusals.HostIsADomain("name", value=name))
        if parent not in domains.objects:
            self.policy.refuse(refusals.ParentDomainNotFound("name", value=name, parent=parent))
            return None
        try:
            domains.require_sponsor(client, domains.objects[parent])
            if domains.linkable(parent, "name").in_transfer and not self.passes_transfer(Operation.UPDATE):
                raise domains.blocked_by(domains.objects[parent], "pendingTransfer")
        except Refusal as refusal:
            refusal.value = name  # the reason names the domain, but of a rename's two names this one is at fault
            raise
        return parent

    def _require_parent_unlocked(self, host: Host) -> None:
        if host.parent and self.policy.domain_lock_covers_hosts:
            parent = self.registry.domains.objects[host.parent]
            if parent.has_status(SERVER_LOCK):
                self.policy.refuse(self.registry.domains.blocked_by(parent, SERVER_LOCK))

    def _glued(self, host: Host) -> Host:
        is_in_a_zone = host.parent is not None or self.registry.domains.holding(host.id) is not None
        require_glue(host.id, host.addresses, is_in_a_zone, self.policy, "addr")
        return host
