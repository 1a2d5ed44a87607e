"""The dates and statuses of a portfolio's domains, made to fit the registry's clock and policy."""

from datetime import datetime
from functools import cache
from typing import Any

from msgspec.structs import replace

from simulator.registry.domains.objects import Domain, GraceStatus
from simulator.registry.objects.statuses import PROHIBITIONS, Operation
from simulator.registry.registry import Registry
from simulator.timespec import Moment
from simulator.world.portfolio.remarks import Remarks
from simulator.world.portfolio.sheet import Row
from simulator.world.portfolio.statuses import GRACES, LOCK
from simulator.world.seeding.domain_states import STATES, TRANSFER, length_of


class Histories:
    def __init__(self, registry: Registry, remarks: Remarks) -> None:
        self._registry, self._policy, self._remarks = registry, registry.policy, remarks
        self._now, self.latest = registry.clock.now, registry.domains.periods.latest_expiry
        self.moment = cache(lambda time: Moment(time.isoformat()))
        self._unfinished: dict[str, Row] = {}

    def of_domain(self, row: Row) -> dict[str, Any]:
        """The keys of the domain's seed that hold times and statuses."""
        keys = self._statuses(row) if row.statuses.known or row.lock or row.since else {}
        if row.expires is None:
            self._remarks.add(f"made up an expiry {self._policy.default_period} ahead for", row.name)
        else:
            keys["expires"] = self.moment(min(row.expires, self.latest))
            if row.expires > self.latest:
                self._remarks.add(f"kept an expiry more than {self._policy.max_period} ahead for", row.name)
                self._unfinished[row.name] = row
            elif row.expires <= self._now and not any(each in STATES for each in keys.get("statuses", ())):
                self._remarks.add("these have expired, and so renew or lapse at once", row.name)
        for key, time in (("created", row.created), ("updated", row.updated), ("transferred", row.transferred)):
            if time and self._is_possible(time, row):
                keys[key] = self.moment(time)
        return keys

    def _is_possible(self, time: datetime, row: Row) -> bool:
        if time > self._now:
            self._remarks.add("ignored past events that are dated after the clock's start, for", row.name)
        elif row.created and time < row.created:
            self._remarks.add("ignored events that are dated before the creation, for", row.name)
        else:
            return True
        return False

    def _statuses(self, row: Row) -> dict[str, Any]:
        given = (*row.statuses.known, LOCK) if row.lock and LOCK not in row.statuses.known else row.statuses.known
        state = next((each for each in STATES if each in given), None)
        length = state and length_of(self._policy, state)
        if not state:
            barred: tuple[str, ...] = ()
        elif not length:
            barred = STATES
        else:
            barred = (
                PROHIBITIONS[Operation.TRANSFER] if state == TRANSFER else (*PROHIBITIONS[Operation.DELETE], TRANSFER)
            )
        for status in given:
            if status in barred:
                cause = f"beside {state}" if length else "under this policy"
                self._remarks.add(f"ignored {status}, which cannot be {cause}, for", row.name)
            elif status in GRACES:
                self._unfinished[row.name] = row
        keys: dict[str, Any] = {"statuses": tuple(each for each in given if each not in barred and each not in GRACES)}
        if length and row.since and self._is_possible(row.since, row) and length.after(row.since) > self._now:
            keys["since"] = self.moment(row.since)
        elif length:
            self._remarks.add(f"let {state} begin at the clock's start for", row.name)
        return keys

    def finish(self) -> None:
        """Give the seeded domains what no seed can have: grace periods, and an expiry beyond the longest term."""
        domains = self._registry.domains
        for name, row in self._unfinished.items():
            domain = domains.objects[name]
            domain = replace(domain, expires=row.expires or domain.expires)
            for grace in GRACES:
                if grace in row.statuses.known:
                    domain = self._with_grace(domain, grace)
            domains.save(domain)

    def _with_grace(self, domain: Domain, grace: GraceStatus) -> Domain:
        policy, lifecycle = self._policy, self._registry.domains.lifecycle
        start, length, period = {
            "addPeriod": (None, policy.add_grace, policy.default_period),  # It follows from the creation.
            "renewPeriod": (domain.updated, policy.renew_grace, policy.default_period),
            "autoRenewPeriod": (
                policy.default_period.before(domain.expires),
                policy.auto_renew_grace,
                policy.default_period,
            ),
            "transferPeriod": (domain.transferred, policy.transfer_grace, policy.transfer_period),
        }[grace]
        if start and domain.created <= start <= self._now and not domain.deletion:
            domain = lifecycle.with_grace(domain, grace, length, start, period.months)
        if grace not in lifecycle.grace_statuses(domain):
            self._remarks.add(f"ignored {grace}, which the dates do not bear out, for", domain.id)
        return domain
