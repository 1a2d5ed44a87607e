"""Which launch phase a fee check is about (RFC 8748 §3.8)."""

from simulator.epp.mappings.fee.terms import Phase
from simulator.registry import refusals
from simulator.registry.registry import Registry

OPEN = Phase("open")


def phase_for(registry: Registry, asked: Phase) -> Phase:
    """The phase whose prices answer the question. A registry has only the phase `open`, without subphases."""
    if asked.name is None and asked.subphase is not None:
        raise refusals.MissingFeeAttribute("command", attribute="phase")
    if asked not in (Phase(), OPEN):
        raise refusals.UnknownFeePhase("command", value=asked.subphase or asked.name, phases=OPEN.name)
    return OPEN
