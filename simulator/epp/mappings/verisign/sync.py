"""sync-1.0: an update that moves a domain's expiry to a month and day."""

from typing import ClassVar

from simulator.epp.mappings.base import Call, Handler
from simulator.epp.mappings.domain import DomainExtension
from simulator.epp.namespaces import RGP, SYNC
from simulator.epp.responses import Result
from simulator.registry import refusals
from simulator.registry.domains.objects import DomainChange
from simulator.registry.domains.rules import Domains
from simulator.registry.domains.sync import sync_expiry


class Sync(DomainExtension):
    namespace = SYNC
    extends: ClassVar = {"domain:update": "update"}
    surrounds = ("domain:update",)

    def around(self, call: Call, proceed: Handler) -> Result:
        if RGP in call.extensions:  # The restore would answer, and the sync would be lost.
            raise refusals.SyncWithChanges("expMonthDay")
        return proceed(call)

    def instead_of_update(self, domains: Domains, call: Call, change: DomainChange) -> Result:
        if change != DomainChange():
            raise refusals.SyncWithChanges("expMonthDay")
        stated = call.extensions[SYNC]["expMonthDay"].token  # --05-31, perhaps with a time zone
        sync_expiry(domains, call.request, call.body["name"].token, month=int(stated[2:4]), day=int(stated[5:7]))
        return Result()
