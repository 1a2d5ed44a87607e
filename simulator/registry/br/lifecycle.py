"""The end of a .br domain: frozen at its expiry, then removed to the release list."""

from datetime import datetime
from typing import TYPE_CHECKING

from msgspec.structs import replace

from simulator.registry.br.domain_objects import br
from simulator.registry.br.policy import BrPolicy
from simulator.registry.domains.lifecycle import Lifecycle
from simulator.registry.domains.objects import Domain
from simulator.registry.refusals.text import say

if TYPE_CHECKING:
    from simulator.registry.br.domains import BrDomains


class BrLifecycle(Lifecycle):
    domains: "BrDomains"
    policy: BrPolicy

    def next_step(self, domain: Domain) -> tuple[str, datetime] | None:
        step = super().next_step(domain)
        if step and step[0] == "expiry" and br(domain).frozen and not self.renews_itself(domain):
            return "removal", self.policy.frozen_period.after(domain.expires)
        return step

    def lapses_at(self, domain: Domain) -> datetime:
        return domain.expires

    def renews_itself(self, domain: Domain) -> bool:
        return br(domain).auto_renew

    def lapse(self, domain: Domain) -> None:
        frozen = self.domains.save(replace(br(domain), frozen=True))
        news = say("{id} expired and is on hold until it is renewed.", id=domain.id)
        self.domains.report_change(frozen, "custom", news)

    def on_removal(self, domain: Domain) -> None:
        self.on_purge(domain)

    def release(self, domain: Domain) -> None:
        self.free(domain)
        # While an equivalent name is registered, this one stays with its holder.
        if not self.domains.equivalents(domain.id):
            self.domains.registry.released.enlist(domain.id)
