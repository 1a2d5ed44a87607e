"""Failures on request: their effects, which one strikes, rate limits and maintenance.

Start with base.py. A new effect is one small class, registered by name.
"""

from simulator.faults import connection, content, delivery, restyle
from simulator.faults.base import Fault

__all__ = ["Fault", "connection", "content", "delivery", "restyle"]
