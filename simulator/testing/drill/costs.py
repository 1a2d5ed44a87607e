"""What a run was charged, as the registrars' statements have it."""

from collections import defaultdict
from collections.abc import Iterable
from decimal import Decimal

from simulator.testing.control import Control, Json


def read_statements(control: Control, registries: Iterable[str]) -> list[Json]:
    return [each for registry in registries for each in control.items("registries", registry, "transactions")]


def paid_for(statements: Iterable[Json], command: str, name: str | None = None) -> list[Json]:
    """The charges for a command, and their refunds."""
    return [each for each in statements if each["command"] == command and name in (None, each["object"])]


def extra_cost(paid: Iterable[Json], usually: Iterable[Json]) -> str:
    """Words such as "; it cost 10.00 USD more", or "" if the run paid no more than the undisturbed one."""
    extra: defaultdict[str, Decimal] = defaultdict(Decimal)
    for each in paid:
        extra[each["currency"]] -= Decimal(each["amount"])
    for each in usually:
        extra[each["currency"]] += Decimal(each["amount"])
    amounts = [f"{amount} {currency}" for currency, amount in extra.items() if amount > 0]
    return f"; it cost {' and '.join(amounts)} more" if amounts else ""
