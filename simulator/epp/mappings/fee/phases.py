"""Which launch phase a fee check is about (RFC 8748 §3.8)."""

from simulator.epp.mappings.fee.terms import Phase
from simulator.registry import refusals
from simulator.registry.launch.phases import PhaseName
from simulator.registry.registry import Registry


def phase_for(registry: Registry, asked: Phase) -> Phase:
    """The phase whose prices answer the question. Any phase of the calendar may be asked about, at any time."""
    calendar = registry.launch.calendar
    current = (calendar.at(registry.clock.now) or calendar.phases[-1]).id  # A quiet period has the last one's prices.
    if asked.name is None and asked.subphase is not None:
        raise refusals.MissingFeeAttribute("command", attribute="phase")
    if asked.name is None or (asked.name == current.kind and asked.subphase is None):
        return Phase(current.kind, current.name)
    known = dict.fromkeys(phase.id for phase in calendar.phases)
    if PhaseName(asked.name, asked.subphase) in known:
        return asked
    subphases = [each.name for each in known if each.kind == asked.name]
    if asked.subphase is not None or not subphases:
        registry.policy.refuse(
            refusals.UnknownFeePhase("command", value=asked.subphase or asked.name, phases=list(known))
        )
        return Phase(current.kind, current.name)
    if len(subphases) > 1:
        raise refusals.MissingFeeAttribute("command", attribute="subphase")
    return Phase(asked.name, subphases[0])
