"""An operator's own dialect, ready for use."""

from collections.abc import Mapping
from typing import NamedTuple

from simulator.epp.namespaces import PREFIXES


class OwnDialect(NamedTuple):
    """Each field's default is that of a registry whose file says nothing of it."""

    prefixes: Mapping[str, str] = PREFIXES  # for the XPath that users write


NOTHING_OF_ITS_OWN = OwnDialect()
