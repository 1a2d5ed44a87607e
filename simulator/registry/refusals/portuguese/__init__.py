"""Brazilian Portuguese. Names from the protocol stay as they are on the wire.

Start with refusals.py.
"""

from simulator.registry.refusals.portuguese.refusals import REFUSALS
from simulator.registry.refusals.portuguese.texts import TEXTS

PORTUGUESE = REFUSALS | TEXTS
