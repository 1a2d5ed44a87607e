"""Repository object identifiers (RFC 5730 §2.8), in the form that the policy gives."""

import re

from simulator.registry.objects.ledger import Ledger
from simulator.registry.policy import Policy

_LONGEST_ZONE = 12
_LONGEST_SUFFIX = 8
_PATTERNS = {"number": "[0-9]+", "hex": "[0-9A-F]+", "kind": "[A-Z0-9]+", "initial": "[A-Z]?", "zone": "[A-Z0-9]*"}


class Roids:
    def __init__(self, policy: Policy, ledger: Ledger) -> None:
        self._form, self._suffix, self._ledger = policy.roid_form, policy.roid_suffix, ledger
        self._ends_in_zone = policy.zone_as_roid_suffix
        self._is_usual = self._form == Policy().roid_form and not self._ends_in_zone

    def next(self, kind: str, name: str) -> str:
        number = self._ledger.next("roid")
        if self._is_usual:  # Most creates take this way, which is several times faster.
            return f"{kind[0].upper()}{number}-{self._suffix}"
        zone = name.rpartition(".")[2].replace("-", "")[:_LONGEST_ZONE] if kind != "contact" and "." in name else ""
        zone = zone.upper() if zone.isalnum() else ""
        suffix = zone[:_LONGEST_SUFFIX] if self._ends_in_zone and kind == "domain" else ""
        return f"{self._local_part(number, kind.upper(), zone)}-{suffix or self._suffix}"

    def could_count(self, roid: str) -> bool:
        """Whether `next` might later give this same roid to another object."""
        suffix = f"({self._suffix}|[A-Z0-9]+)" if self._ends_in_zone else self._suffix
        return re.fullmatch(f"{self._form.format_map(_PATTERNS)}-{suffix}", roid) is not None

    def _local_part(self, number: int, kind: str, zone: str) -> str:
        return self._form.format(number=number, hex=f"{number:X}", kind=kind, initial=kind[0], zone=zone)
