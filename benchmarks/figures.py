"""A measured figure and its target."""

from typing import NamedTuple


class Figure(NamedTuple):
    measure: str
    value: float
    detail: str
    at_least: float | None = None
    at_most: float | None = None

    @property
    def is_met(self) -> bool:
        return (self.at_least or 0) <= self.value and (self.at_most is None or self.value <= self.at_most)


def both(first: float, second: float) -> str:
    return f"{1000 * first:,.2f} and {1000 * second:,.2f} ms"
