"""Why a check says no, in the registry's own words."""

from collections.abc import Mapping

from simulator.registry.billing.till import NEEDS_FEE
from simulator.registry.credentials.tokens import NEEDS_TOKEN, TOKEN_MISMATCH
from simulator.registry.domains.rules import IN_NO_TABLE, OUTSIDE_ZONES
from simulator.registry.launch.rules import CONTESTED
from simulator.registry.objects.repository import IN_USE, INVALID, RESERVED
from simulator.registry.policy import Policy
from simulator.registry.policy.replies import CheckCause
from simulator.registry.refusals.text import Text, verbatim

_OURS: dict[CheckCause, Text] = {
    "in_use": IN_USE,
    "invalid": INVALID,
    "reserved": RESERVED,
    "outside_zones": OUTSIDE_ZONES,
    "in_no_idn_table": IN_NO_TABLE,
    "needs_fee": NEEDS_FEE,
    "needs_token": NEEDS_TOKEN,
    "wrong_token": TOKEN_MISMATCH,
    "awaiting_allocation": CONTESTED,
}


def check_reasons(policy: Policy, kind: str) -> Mapping[str, Text]:
    """The policy's reasons for this kind of object, each by the template of the one that it replaces."""
    chosen = (reasons for each, reasons in policy.check_reasons.items() if each == kind)
    return {_OURS[cause].template: verbatim(words) for reasons in chosen for cause, words in reasons.items()}
