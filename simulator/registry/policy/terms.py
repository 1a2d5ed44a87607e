"""What the periods of a policy must be like."""

from simulator.timespec import Duration


def whole_months(**periods: Duration) -> None:
    for key, period in periods.items():
        if period.seconds:
            raise ValueError(f"{key} is counted in years and months: write 1y or 6mo, not {period}")
