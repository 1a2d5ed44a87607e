"""The organizations that hold a portfolio's .br names."""

from __future__ import annotations

from contextlib import suppress
from typing import TYPE_CHECKING, Any

from simulator.registry.br import tax_ids
from simulator.registry.refusals.codes import Refusal
from simulator.registry.registry import Registry
from simulator.world.portfolio.parties import Parties
from simulator.world.seeding.seeds import OrganizationSeed, Seeds

if TYPE_CHECKING:  # Every start imports this file, and few read a portfolio.
    from simulator.world.portfolio.remarks import Remarks
    from simulator.world.portfolio.sheet import Row


class BrParties(Parties):
    has_registrants = False

    def __init__(self, registry: Registry, own: Seeds, rows: list[Row], remarks: Remarks) -> None:
        super().__init__(registry, own, rows, remarks)
        self._required = ()  # The holder's admin fills the roles that a row leaves out.
        self._holders = {_bare(seed.id) for seed in own.organizations}

    def of_domain(self, row: Row, sponsor: str) -> dict[str, Any]:
        return super().of_domain(row, sponsor) | {"organization": self._holder(row, sponsor)}

    def _holder(self, row: Row, sponsor: str) -> str | None:
        for cell in filter(None, (row.organization, *row.registrant)):
            with suppress(Refusal):
                shown = tax_ids.punctuated(cell)
                if _bare(shown) not in self._holders:
                    self._holders.add(_bare(shown))
                    self.organizations.append((OrganizationSeed(id=shown, sponsor=sponsor), row))
                    self._remarks.add("made up the details of the organizations", shown)
                return shown
            self._remarks.add("ignored the holders that are not a valid CPF or CNPJ", cell)
        self._remarks.add("chose or made up a holder for", row.name)
        return None


def _bare(tax_id: str) -> str:
    """A CNPJ is the same with its leading pad and without it."""
    digits = tax_ids.digits(tax_id.upper())
    return digits[1:] if len(digits) == 15 else digits
