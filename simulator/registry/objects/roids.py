"""Repository object identifiers (RFC 5730 §2.8), in the form that the policy gives."""

import re

from simulator.registry.objects.ledger import Ledger
from simulator.registry.policy import Policy

_LONGEST_ZONE = 12
_PATTERNS = {"number": "[0-9]+", "hex": "[0-9A-F]+", "kind": "[A-Z0-9]+", "initial": "[A-Z]?", "zone": "[A-Z0-9]*"}


class Roids:
    def __init__(self, policy: Policy, ledger: Ledger) -> None:
        self._form, self._suffix, self._ledger = policy.roid_form, policy.roid_suffix, ledger
        self._is_usual = self._form == Policy().roid_form

    def next(self, kind: str, name: str) -> str:
        number = self._ledger.next("roid")
        if self._is_usual:  # Most creates take this way, which is several times faster.
            return f"{kind[0].upper()}{number}-{self._suffix}"
        zone = name.rpartition(".")[2].replace("-", "")[:_LONGEST_ZONE] if kind != "contact" and "." in name else ""
        return f"{self._local_part(number, kind.upper(), zone.upper() if zone.isalnum() else '')}-{self._suffix}"

    def could_count(self, roid: str) -> bool:
        """Whether `next` might give this roid one day."""
        return re.fullmatch(f"{self._form.format_map(_PATTERNS)}-{self._suffix}", roid) is not None

    def _local_part(self, number: int, kind: str, zone: str) -> str:
        return self._form.format(number=number, hex=f"{number:X}", kind=kind, initial=kind[0], zone=zone)
