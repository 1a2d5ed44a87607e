"""Faults. Each effect is one small class, registered by name."""

from simulator.scenario.faults import connection, content, delivery, restyle
from simulator.scenario.faults.base import Fault

__all__ = ["Fault", "connection", "content", "delivery", "restyle"]
