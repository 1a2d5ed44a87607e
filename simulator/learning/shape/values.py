"""Which values in an operator's own XML belong to the registry, and so may stand in a file that is shared.

Nobody has told us what those elements mean, so a value counts as somebody's unless it plainly is not.
"""

import re

from simulator.learning.evidence import Evidence
from simulator.learning.guard import is_a_choice

_FLAG = re.compile("true|false|yes|no|[YN01]")


def is_public(evidence: Evidence, name: str, value: str) -> bool:
    """A flag, or a word from a list, in an element or an attribute of this local name."""
    return not value or bool(_FLAG.fullmatch(value)) or (is_a_choice(name, value) and not evidence.is_private(value))
