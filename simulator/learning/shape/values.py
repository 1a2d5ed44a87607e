"""Which values in an operator's own XML belong to the registry, and so may stand in a file that is shared.

Nobody has told us what those elements mean, so a value counts as somebody's unless it plainly is not.
"""

import re

from simulator.learning.evidence import Evidence

_FLAG = re.compile("true|false|yes|no|[YN01]")
_NAME_OF_A_CHOICE = re.compile(
    r"s|op|cc|(.*[-_])?(type|mode|status|state|class|level|unit|currency|lang|language|country|role|result)"
    r"|.*(Type|Mode|Status|State|Class|Level|Unit|Currency|Lang|Language|Country|Role|Result)"
)
_CHOICE = re.compile("[A-Za-z][A-Za-z_-]{0,29}")


def is_public(evidence: Evidence, name: str, value: str) -> bool:
    """A flag, or a word from a list, in an element or an attribute of this local name."""
    if not value or _FLAG.fullmatch(value):
        return True
    return bool(_NAME_OF_A_CHOICE.fullmatch(name) and _CHOICE.fullmatch(value)) and not evidence.is_private(value)
