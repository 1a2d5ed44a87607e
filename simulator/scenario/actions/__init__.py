"""What the operator can do, from a timeline, over HTTP, from Python or on the command line.

Start with base.py.
"""

from simulator.scenario.actions import br, clock, faults, objects, registrars, send, state
from simulator.scenario.actions.base import ACTIONS, perform

__all__ = ["ACTIONS", "br", "clock", "faults", "objects", "perform", "registrars", "send", "state"]
