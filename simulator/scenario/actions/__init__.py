"""What the operator can do, from a timeline, over HTTP, from Python or on the command line.

Start with base.py. A new action is one subclass of `Action`, registered by name.
"""

from simulator.scenario.actions import (
    billing,
    br,
    changes,
    clock,
    faults,
    kept,
    launch,
    maintenance,
    marks,
    objects,
    registrars,
    send,
    state,
    steps,
)
from simulator.scenario.actions.base import ACTIONS, perform, plan

__all__ = [
    "ACTIONS",
    "billing",
    "br",
    "changes",
    "clock",
    "faults",
    "kept",
    "launch",
    "maintenance",
    "marks",
    "objects",
    "perform",
    "plan",
    "registrars",
    "send",
    "state",
    "steps",
]
