"""Amounts, and the currencies that they are counted in (ISO 4217)."""

from decimal import ROUND_HALF_UP, Decimal

ZERO = Decimal(0)
NO_LIMIT = Decimal(999_999_999)  # for a schema that cannot say that an account has none
# The list of currencies is slow to load, and a registry with a default currency starts without it.
_DECIMALS_OF_DEFAULTS = {"USD": 2, "BRL": 2}
_DECIMALS_OF_CREDITS = 2  # XXX and the like have no minor unit of their own (RFC 8748 §3.2)


class Currency:
    def __init__(self, code: str) -> None:
        self.code = code
        self._decimals = _decimals_of(code)
        self._unit = Decimal(1).scaleb(-self._decimals)

    def rounded(self, amount: Decimal) -> Decimal:
        """Round the amount to exactly the currency's decimals, which is also how it is shown."""
        return amount.quantize(self._unit, ROUND_HALF_UP) + ZERO  # the sum turns -0.00 into 0.00

    def exact(self, amount: Decimal) -> Decimal:
        """Like `rounded`, but refuse an amount that would change. This is for amounts that a user gave."""
        if self.rounded(amount) != amount:
            raise ValueError(f"{amount:f} has too many decimals: {self.code} has {self._decimals or 'none'}")
        return self.rounded(amount)

    def shown(self, amount: Decimal) -> str:
        return f"{self.rounded(amount)} {self.code}"


def is_currency(code: str) -> bool:
    try:
        _decimals_of(code)
    except ValueError:
        return False
    return True


def _decimals_of(code: str) -> int:
    if code in _DECIMALS_OF_DEFAULTS:
        return _DECIMALS_OF_DEFAULTS[code]
    import iso4217

    try:
        decimals: int | None = iso4217.Currency(code).exponent
    except ValueError:
        raise ValueError(f"unknown currency {code!r}: give its ISO 4217 code, such as USD or EUR") from None
    return _DECIMALS_OF_CREDITS if decimals is None else decimals
