"""Every way to say no, and the words for people in each language.

Start with codes.py. Each refusal is a class in the file of its topic, and a rule raises it by name:
`raise refusals.WrongCurrentExpiry("curExpDate", id=...)`.
"""

# ruff: noqa: F403
from simulator.registry.refusals.billing import *
from simulator.registry.refusals.br import *
from simulator.registry.refusals.contacts import *
from simulator.registry.refusals.credentials import *
from simulator.registry.refusals.domains import *
from simulator.registry.refusals.frames import *
from simulator.registry.refusals.hosts import *
from simulator.registry.refusals.launch import *
from simulator.registry.refusals.marks import *
from simulator.registry.refusals.names import *
from simulator.registry.refusals.numbers import *
from simulator.registry.refusals.objects import *
from simulator.registry.refusals.sessions import *
