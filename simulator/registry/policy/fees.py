"""The policy keys on how a registry uses the fee extension."""

from typing import Annotated, Literal

from msgspec import Struct, field

from simulator.registry.policy.notes import OURS, SPECIFIED, about
from simulator.registry.policy.replies import Line

Charged = Literal["create", "renew", "auto_renew", "transfer", "restore", "update", "delete"]


class FeeStyle(Struct, frozen=True, kw_only=True):
    itemized: Annotated[
        bool, about(SPECIFIED, "Whether a check has [one `cd` for each command](fees.md#other-styles).")
    ] = False
    strict_checks: Annotated[
        bool, about(OURS, "Whether an [unusual question](fees.md#other-styles) fails the whole check with 2306.")
    ] = False
    premium_available: Annotated[
        bool, about(SPECIFIED, "Whether a check without the extension finds a free premium name available.")
    ] = False
    restore_with_renewal: Annotated[
        bool, about(OURS, "Whether the fee to state for the restore of an expired name includes its renewal.")
    ] = False
    receipts: Annotated[
        Literal["always", "when_stated"],
        about(SPECIFIED, "Whether a reply tells its fees also when the command stated none. A delete's always does."),
    ] = "always"
    shows_balance: Annotated[bool, about(SPECIFIED, "Whether a receipt has `balance` and `creditLimit`.")] = True
    shows_grace: Annotated[bool, about(SPECIFIED, "Whether a fee has `refundable` and `grace-period`.")] = True
    fee_descriptions: Annotated[
        dict[Charged, Line], about(OURS, "By command, a fee's `description` in place of the command's name.")
    ] = field(default_factory=dict)
    credit_descriptions: Annotated[dict[Charged, Line], about(OURS, "The same for a credit.")] = field(
        default_factory=dict
    )
    class_names: Annotated[
        dict[str, Line], about(OURS, "By [price class](fees.md#other-styles), such as `standard`, its name in replies.")
    ] = field(default_factory=dict)

    def class_name(self, price_class: str) -> str:
        return self.class_names.get(price_class, price_class)
