"""Seeds a domain in the middle of a deletion or a transfer, which its `statuses` ask for."""

from datetime import datetime

from msgspec.structs import replace

from simulator.documents.problems import InputError, at
from simulator.registry.domains.objects import Deletion, DeletionPhase, Domain
from simulator.registry.objects.statuses import Operation
from simulator.registry.policy import Policy
from simulator.registry.registry import Registry
from simulator.timespec import Duration, format_time
from simulator.world.seeding.seeds import DomainSeed

# An info shows pendingDelete beside each of the other two, so the first one that a seed has decides.
PHASES: tuple[DeletionPhase, ...] = ("pendingRestore", "redemptionPeriod", "pendingDelete")
TRANSFER = "pendingTransfer"
STATES = (*PHASES, TRANSFER)


def settable_only(seed: DomainSeed) -> DomainSeed:
    if not seed.statuses:
        return seed
    return replace(seed, statuses=tuple(status for status in seed.statuses if status not in STATES))


def length_of(policy: Policy, state: str) -> Duration:
    """How long one of the `STATES` lasts. It is zero for a phase of deletion that the policy does not have."""
    if state == TRANSFER:
        return policy.transfer_approval
    lengths = {
        "redemptionPeriod": policy.redemption_period,
        "pendingRestore": policy.restore_report_limit,
        "pendingDelete": policy.pending_delete_period,
    }
    return lengths[state] if policy.redemption_period else Duration()


def enter_state(registry: Registry, name: str, seed: DomainSeed, gaining: str | None, since: datetime) -> None:
    phase = next((each for each in PHASES if each in seed.statuses), None)
    is_transfer = TRANSFER in seed.statuses or gaining is not None
    if phase is None and not is_transfer:
        if seed.since:
            raise InputError(("since",), f"needs one of these among the statuses: {', '.join(STATES)}")
        return
    if phase and is_transfer:
        raise InputError(("statuses",), f"a domain in {phase} cannot also be in a transfer")
    domain = registry.domains.get(name)
    if since < domain.created:
        raise InputError(("since",), f"lies before the creation, {format_time(domain.created)}")
    with at("statuses"):
        registry.domains.require_allowed(domain, Operation.DELETE if phase else Operation.TRANSFER)
    ends = _delete(registry, domain, phase, since) if phase else _transfer(registry, domain, gaining, since)
    if ends <= registry.clock.now:
        raise InputError(("since",), f"is so long ago that {phase or TRANSFER} would have ended on {format_time(ends)}")


def _delete(registry: Registry, domain: Domain, phase: DeletionPhase, since: datetime) -> datetime:
    policy = registry.policy
    if not (length := length_of(policy, phase)):
        raise InputError(("statuses",), f"under this registry's policy, no domain is ever in {phase}")
    ends = length.after(since)
    redemption_ends = since if phase == "pendingDelete" else policy.redemption_period.after(since)
    reminder = registry.domains.lifecycle.reminder_due(since) if phase == "pendingRestore" else None
    registry.domains.save(replace(domain, graces=(), deletion=Deletion(phase, ends, redemption_ends, None, reminder)))
    return ends


def _transfer(registry: Registry, domain: Domain, gaining: str | None, since: datetime) -> datetime:
    """The sponsor gets the usual poll message. Nobody is charged, as for any seed."""
    gaining = gaining or next((each.id for each in registry.registrars if each.id != domain.sponsor), None)
    if gaining in (None, domain.sponsor):
        raise InputError(("transfer_to",), f"a transfer needs another registrar than the sponsor, {domain.sponsor}")
    transfers = registry.domains.transfers
    with at("statuses"):
        transfer = transfers.proposed(domain, gaining, None, since, registry.policy.transfer_approval.after(since))
    transfers.begin(domain, transfer)
    return transfer.settled
