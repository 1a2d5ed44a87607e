"""The policy keys on how a transfer runs, and what it leaves behind."""

from typing import Annotated, Literal

from msgspec import Struct

from simulator.registry.policy.notes import OURS, PRACTICE, SPECIFIED, about


class TransferStyle(Struct, frozen=True, kw_only=True):
    immediate: Annotated[
        bool, about(PRACTICE, "Whether a request completes the transfer, and gets 1000 with `serverApproved`.")
    ] = False
    contacts: Annotated[
        Literal["keep", "copy", "reuse"],
        about(
            PRACTICE,
            "Whether a domain keeps its contacts, or gets copies that the new sponsor owns. "
            "`reuse` makes a copy only if that sponsor has no contact with the same data.",
        ),
    ] = "keep"
    updater: Annotated[
        Literal["none", "losing", "gaining"], about(OURS, "Which side becomes the `upID`, with the time as `upDate`.")
    ] = "none"
    shows_expiry: Annotated[
        Literal["changed", "asked", "always"],
        about(
            SPECIFIED,
            "When `trnData` has `exDate`: if the transfer changes it, also after a rejection or a cancel, or always.",
        ),
    ] = "changed"
