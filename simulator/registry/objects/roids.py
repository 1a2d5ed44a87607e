"""Repository object identifiers (RFC 5730 §2.8), in the form that the policy gives."""

import re
from functools import lru_cache

from simulator.registry.objects.ledger import Ledger
from simulator.registry.objects.parts import Names
from simulator.registry.policy import Policy

_LONGEST_ZONE = 12
_LONGEST_SUFFIX = 8
_LONGEST_NAME = 80
_PATTERNS = {"number": "[0-9]+", "hex": "[0-9A-F]+", "kind": "[A-Z0-9]+", "initial": "[A-Z]?", "zone": "[A-Z0-9]*"}


class Roids:
    def __init__(self, policy: Policy, ledger: Ledger) -> None:
        self._form, self._suffix, self._ledger = policy.roid_form, policy.roid_suffix, ledger
        self._ends_in_zone = policy.zone_as_roid_suffix
        self._counts_each_kind = policy.roid_counter == "per_kind"
        self.chosen = Names()  # those that a scenario named, as opposed to counted ones

    def next(self, kind: str, name: str) -> str:
        _, dot, zone = name.rpartition(".")
        form = _form(self._form, self._suffix, self._ends_in_zone, kind, zone if dot and kind != "contact" else "")
        if self._form == "{name}":
            return form.format(re.sub("[^A-Za-z0-9]", "_", name)[:_LONGEST_NAME])
        counter = f"{kind}_roid" if self._counts_each_kind else "roid"
        while (roid := form.format(self._ledger.next(counter))) in self.chosen:
            pass
        return roid

    def could_count(self, roid: str) -> bool:
        """Whether `next` might have given this same roid to an object."""
        suffix = f"({self._suffix}|[A-Z0-9]+)" if self._ends_in_zone else self._suffix
        local = self._form.format_map(_PATTERNS | {"name": r"\w+"})
        return re.fullmatch(local if "-" in self._form else f"{local}-{suffix}", roid) is not None


@lru_cache(maxsize=256)
def _form(form: str, suffix: str, ends_in_zone: bool, kind: str, zone: str) -> str:
    """The policy's form with all but the number filled in."""
    zone = zone.replace("-", "")[:_LONGEST_ZONE]
    zone = zone.upper() if zone.isalnum() else ""
    local = form.format(name="{0}", number="{0}", hex="{0:X}", kind=kind.upper(), initial=kind[0].upper(), zone=zone)
    if "-" in form:
        return local
    return f"{local}-{(zone[:_LONGEST_SUFFIX] if ends_in_zone and kind == 'domain' else '') or suffix}"
