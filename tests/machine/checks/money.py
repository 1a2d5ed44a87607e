"""What must hold of money. The books are kept a second time, from the scenario and the listings."""

from collections import Counter
from decimal import Decimal

from simulator.registry.messages import BalanceNotice
from simulator.world.listings import listings
from tests.machine.checks.invariants import Complaint


class Books:
    def __init__(self, accounts, off=()):
        self._has_limits = "insufficient_funds" not in off
        self._accounts = {each["id"]: each for each in accounts}
        self._balances = {each["id"]: _amount(each.get("balance")) for each in accounts}
        self._paid, self._last_seen = Counter(), 0
        self._latest = []

    def check(self, registry, messages):
        """Takes the messages that are new since the last check, and gives the new transactions."""
        shown = listings(registry)
        lines = [shown["transactions"].show(each) for each in registry.till.statements if each.id > self._last_seen]
        self._latest = lines
        falls = [line["client"] for line in lines if self._enter(line)]
        for client, expected in self._balances.items():
            balance = _amount(shown["registrars"].show(registry.registrars.get(client))["balance"])
            assert balance == expected, f"a balance is off its statement: {client} has {balance}, not {expected}"
        warned = [
            each.client for each in messages if isinstance(each.notice, BalanceNotice) and not each.notice.deposit
        ]
        assert warned == falls, f"a low balance is not told once: {falls} fell, and {warned} were told"
        return lines

    def balance(self, client):
        return self._balances[client]

    def reopen(self, client, registry):
        """The registrar's statement has begun anew, and is read again from its first line."""
        self._balances[client] = _amount(self._accounts[client].get("balance"))
        self._paid = Counter({key: paid for key, paid in self._paid.items() if key[0] != client})
        for each in registry.till.statements:
            if each.id > self._last_seen:
                self._enter(listings(registry)["transactions"].show(each))

    def check_receipt(self, client, reply, is_owed, shows_balance):
        """RFC 8748 §3.4 to §3.6: the reply to a transform tells what it moved, and the balance right after it."""
        trid = reply.one("epp:trID/epp:svTRID")
        lines = [line for line in self._latest if (line["client"], line["svTRID"]) == (client, trid)] if is_owed else []
        told = [-Decimal(each) for each in reply.all("fee:fee") + reply.all("fee:credit") if Decimal(each)]
        complaint = Complaint("a receipt differs from the statement {}:\n{}", lines, reply)
        assert sorted(told) == sorted(Decimal(line["amount"]) for line in lines), complaint
        assert not lines or reply.one("fee:balance") == (lines[-1]["balance"] if shows_balance else None), complaint

    def _enter(self, line):
        """Tells whether the line takes its registrar down to low_balance."""
        self._last_seen = line["id"]
        client, amount = line["client"], Decimal(line["amount"])
        account, before = self._accounts[client], self._balances[client]
        if line["type"] == "deposit":
            before = before or 0
        else:
            bought = client, line["command"], line["object"]
            self._paid[bought] -= amount
            assert self._paid[bought] >= 0, f"more is refunded than was paid: {line}"
        after = self._balances[client] = None if before is None else before + amount
        assert _amount(line["balance"]) == after, f"a balance is off its statement: {line} should leave {after}"
        if self._has_limits and after is not None and line["type"] == "charge" and line["command"] != "auto_renew":
            assert after >= -account.get("credit_limit", 0), f"a command passed the credit limit: {line}"
        return "low_balance" in account and after <= account["low_balance"] < before


def check_applications(registry):
    """An application costs its price once, and nothing if it loses."""
    net = Counter()
    for line in registry.till.statements if registry.launch.applications.objects else ():
        net[line.server_trid] -= line.amount
    for each in registry.launch.applications.objects.values():
        cost = net[each.request.server_trid]
        assert cost == (0 if each.status == "rejected" else each.paid), f"an application has cost {cost}: {each}"


def _amount(text):
    return None if text is None else Decimal(text)
