"""balance-1.0 and lowbalance-poll-1.0: a registrar's account, which both count as credit."""

from decimal import ROUND_HALF_UP, Decimal
from typing import Any

from simulator.epp.mappings.base import News, StorelessService
from simulator.epp.mappings.extensions import Call
from simulator.epp.namespaces import BALANCE, LOW_BALANCE_POLL
from simulator.epp.responses import Result
from simulator.epp.writing import Writer
from simulator.registry.billing.money import NO_LIMIT, ZERO
from simulator.registry.messages import BalanceNotice, Message
from simulator.registry.registry import Registry


class Balance(StorelessService):
    namespace = BALANCE
    verbs = ("info",)
    xml = Writer(BALANCE)

    def info(self, call: Call) -> Result:
        xml, account = self.xml, call.registry.registrars.get(call.client)
        funds, limit = (ZERO, NO_LIMIT) if account.balance is None else (account.balance, account.credit_limit)
        data = xml.root(
            "infData",
            xml.leaf("creditLimit", _in_cents(limit)),
            xml.leaf("balance", _in_cents(-funds)),  # what the registrar owes
            xml.leaf("availableCredit", _in_cents(limit + funds)),
            xml.node("creditThreshold", xml.leaf("fixed", _in_cents(_threshold(account.low_balance, limit)))),
        )
        return call.reply(Result(data=data))


class LowBalancePoll(StorelessService):
    namespace = LOW_BALANCE_POLL
    xml = Writer(LOW_BALANCE_POLL)

    def news(self, message: Message[Any], registry: Registry) -> News | None:
        xml, notice = self.xml, message.notice
        if not isinstance(notice, BalanceNotice) or notice.deposit is not None:
            return None
        account, limit = registry.registrars.get(message.client), notice.credit_limit
        data = xml.root(
            "pollData",
            xml.leaf("registrarName", account.name or account.id),
            xml.leaf("creditLimit", limit.normalize()),
            xml.leaf("creditThreshold", _threshold(notice.low_balance, limit).normalize(), type="FIXED"),
            xml.leaf("availableCredit", (limit + notice.balance).normalize()),
        )
        return News(f"Low Account Balance({'/'.join(registry.zones.names).upper()})", data)


def _threshold(low_balance: Decimal | None, credit_limit: Decimal) -> Decimal:
    """The available credit at which the registrar is warned."""
    return ZERO if low_balance is None else credit_limit + low_balance


def _in_cents(amount: Decimal) -> Decimal:
    """The schema allows two decimals, whatever the currency."""
    return amount.quantize(Decimal("0.01"), ROUND_HALF_UP) + ZERO
