"""What the operator can do."""

from simulator.scenario.actions import br, clock, objects, registrars, state
from simulator.scenario.actions.base import ACTIONS, perform

__all__ = ["ACTIONS", "br", "clock", "objects", "perform", "registrars", "state"]
