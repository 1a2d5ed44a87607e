"""fee-0.5: as 0.6, but a check cannot leave out a fee, and a transfer has no period."""

from msgspec.structs import replace

from simulator.epp.mappings.fee.terms import Listing, Receipt
from simulator.epp.mappings.fee.v0_6 import Fee06, require_fees
from simulator.epp.namespaces import FEE_0_5
from simulator.epp.writing import Xml


class Fee05(Fee06):
    namespace = FEE_0_5
    needs_exact_offer = False  # This draft leaves it to the server.

    def write_check(self, listings: list[Listing], currency: str, language: str) -> Xml:
        """A name that cannot be had is priced like any other, so that it does not fail the whole check."""
        for listing in listings:
            require_fees(listing)
        return super().write_check([replace(each, reason=None) for each in listings], currency, language)

    def write_receipt(self, name: str, receipt: Receipt) -> Xml:
        return super().write_receipt(name, replace(receipt, period=None))
