"""The policy keys about what happens to an object over time."""

from typing import Annotated, Literal

from simulator.registry.policy.notes import OURS, PRACTICE, SPECIFIED, about
from simulator.registry.policy.objects import ObjectKeys
from simulator.timespec import Duration


def whole_months(**periods: Duration) -> None:
    for key, period in periods.items():
        if period.seconds:
            raise ValueError(f"{key} is counted in years and months: write 1y or 6mo, not {period}")


class TermKeys(ObjectKeys, frozen=True, kw_only=True):
    """Periods, deletion, transfers and reviews"""

    default_period: Annotated[Duration, about(PRACTICE, "The period of a create or renew that names none.")] = (
        Duration.parse("1y")
    )
    min_period: Annotated[Duration, about(PRACTICE, "The shortest period.")] = Duration.parse("1y")
    max_period: Annotated[Duration, about(PRACTICE, "The longest period, and how far ahead an expiry may lie.")] = (
        Duration.parse("10y")
    )
    periods_in_months: Annotated[
        bool, about(SPECIFIED, "Whether a period may have the unit `m`. If not, it gets 2306.")
    ] = True
    auto_renew: Annotated[
        bool, about(PRACTICE, "Whether expiry adds `default_period`. If not, the domain enters redemption.")
    ] = True
    add_grace: Annotated[
        Duration, about(PRACTICE, "After a create: a delete frees the name at once, and is refunded.")
    ] = Duration.parse("5d")
    renew_grace: Annotated[
        Duration, about(PRACTICE, "After a renew: a delete takes the period back, and refunds it.")
    ] = Duration.parse("5d")
    transfer_grace: Annotated[Duration, about(PRACTICE, "The same after a transfer.")] = Duration.parse("5d")
    auto_renew_grace: Annotated[
        Duration, about(PRACTICE, "After an auto-renew: a delete or a transfer takes the period back.")
    ] = Duration.parse("45d")
    redemption_period: Annotated[
        Duration, about(PRACTICE, "How long a deleted domain can be restored. `0s`: every delete is final at once.")
    ] = Duration.parse("30d")
    restore_report_limit: Annotated[
        Duration, about(PRACTICE, "Time from a restore request to its report. `0s`: the request alone restores.")
    ] = Duration.parse("7d")
    restore_reports: Annotated[
        bool, about(SPECIFIED, "Whether a report is taken. If not, it gets 2101, and the request alone restores.")
    ] = True
    restore_reminder: Annotated[
        Duration | None, about(OURS, "Time from a restore request to a poll message, if no report has come by then.")
    ] = None
    pending_delete_period: Annotated[Duration, about(PRACTICE, "From the end of redemption to the purge.")] = (
        Duration.parse("5d")
    )
    transfer_approval: Annotated[Duration, about(PRACTICE, "When the server approves an unanswered transfer.")] = (
        Duration.parse("5d")
    )
    transfer_period: Annotated[Duration, about(PRACTICE, "What a transfer adds when it names no period.")] = (
        Duration.parse("1y")
    )
    other_transfer_periods: Annotated[
        bool, about(SPECIFIED, "Whether a transfer may name another period than that. If not, it gets 2306.")
    ] = True
    transfer_lock: Annotated[
        Duration, about(PRACTICE, "After a domain's create or transfer: a request gets 2106. gTLDs often use `60d`.")
    ] = Duration.parse("0s")
    during_transfer: Annotated[
        tuple[Literal["update", "delete"], ...],
        about(SPECIFIED, "What a pending transfer does not forbid, unless it needs review. A delete cancels it."),
    ] = ()
    clear_auth_info_on_transfer: Annotated[bool, about(OURS, "Whether a completed transfer unsets authInfo.")] = False
    review: Annotated[
        tuple[str, ...],
        about(SPECIFIED, "Commands that wait for offline review, such as `domain:create`, `host:update`, `domain:*`."),
    ] = ()
    review_after: Annotated[
        Duration | None, about(OURS, "When a review decides itself. Unset: it waits for the `review` action.")
    ] = None
    review_outcome: Annotated[Literal["approve", "deny"], about(OURS, "What `review_after` decides.")] = "approve"
    fee_above_price: Annotated[
        Literal["accept", "refuse"],
        about(SPECIFIED, "Whether a command may offer more than the price. Only the price is charged."),
    ] = "accept"

    def __post_init__(self) -> None:
        super().__post_init__()
        whole_months(
            default_period=self.default_period,
            min_period=self.min_period,
            max_period=self.max_period,
            transfer_period=self.transfer_period,
        )
        if not 0 < self.min_period.months <= self.default_period.months <= self.max_period.months:
            raise ValueError("default_period must lie between min_period and max_period, and none may be zero")
        if self.transfer_period.months > self.max_period.months:
            raise ValueError("transfer_period is longer than max_period")
