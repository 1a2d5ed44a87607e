"""charge-1.0 and finance-1.0 (United TLD): a name's rates, which a client repeats to agree, and the balance.

We have no specification. This follows the published schema, and the frames in the tests of Net::DRI.
"""

from collections.abc import Collection
from typing import ClassVar

from msgspec.structs import replace

from simulator.epp.mappings.base import StorelessService
from simulator.epp.mappings.extensions import Call, Extension, Terms
from simulator.epp.mappings.fee import rule
from simulator.epp.mappings.fee.elements import exact_sum
from simulator.epp.namespaces import CHARGE, FINANCE
from simulator.epp.reading import Part
from simulator.epp.responses import Result
from simulator.epp.writing import NOTHING, Writer, Xml
from simulator.registry.billing.money import NO_LIMIT
from simulator.registry.billing.prices import PRICED, STANDARD, priced_name
from simulator.registry.objects.base import Offer
from simulator.registry.policy import Policy
from simulator.registry.registry import Registry

_REPLIES = {"info": "infData", "create": "creData", "renew": "renData", "transfer": "trnData", "update": "upData"}


class Charge(Extension):
    namespace = CHARGE
    extends: ClassVar = {f"domain:{verb}": "agreement" for verb in ("create", "renew", "transfer", "update")}
    xml = Writer(CHARGE)

    def attends(self, policy: Policy, selected: Collection[str]) -> Collection[str]:
        """No command asks for prices: a client that has selected the extension is told them."""
        return [f"domain:{verb}" for verb in ("check", *_REPLIES)] if CHARGE in selected else ()

    def read_terms(self, call: Call, part: Part | None, terms: Terms) -> Terms:
        verb = call.command.verb
        if part is None:
            return replace(terms, names_fee=True) if verb == "check" else terms
        is_paid = terms.requests_restore if verb == "update" else call.op in ("", "request")
        amounts = [
            amount.token
            for each in part.all("set")
            for amount in each.all("amount")
            if amount.attribute("command") == verb and (verb != "update" or amount.attribute("name") == "restore")
        ]
        if terms.offer is not None or not (is_paid and amounts):
            return terms
        return replace(terms, names_fee=True, offer=Offer(exact_sum(amounts), must_be_exact=True, is_rate=True))

    def write(self, call: Call, part: Part | None, subject: object) -> Xml:
        xml, registry, verb = self.xml, call.registry, call.command.verb
        if verb == "check":
            names = [each for each in call.body.tokens("name") if _has_prices(call, each)]
            entries = [xml.node("cd", xml.leaf("name", each), self._rates(registry, each)) for each in names]
            return xml.root("chkData", *entries) if entries else NOTHING
        name = call.body["name"].token
        is_premium = registry.till.price_class(priced_name(name)) != STANDARD
        is_told = part is not None or (is_premium and (verb != "update" or call.terms.requests_restore))
        return xml.root(_REPLIES[verb], self._rates(registry, name)) if is_told else NOTHING

    def _rates(self, registry: Registry, spelled: str) -> Xml:
        xml, till, name = self.xml, registry.till, priced_name(spelled)
        price_class = till.price_class(name)
        shown = registry.policy.fee_style.class_name(price_class)
        category = (
            xml.leaf("category", shown) if price_class == STANDARD else xml.leaf("category", "premium", name=shown)
        )
        amounts = [
            xml.leaf(
                "amount",
                till.currency.rounded(till.quote(command, name, 12).amount),
                command="update" if command == "restore" else command,
                name=command if command == "restore" else None,
            )
            for command in PRICED
        ]
        return xml.node("set", category, xml.leaf("type", "price"), *amounts)


def _has_prices(call: Call, name: str) -> bool:
    return rule.listing(call.registry, name, [], call.request.token).reason is None


class Finance(StorelessService):
    namespace = FINANCE
    verbs = ("info",)
    xml = Writer(FINANCE)

    def info(self, call: Call) -> Result:
        xml, money, account = self.xml, call.registry.till.currency, call.registry.registrars.get(call.client)
        if account.balance is None:
            return call.reply(Result(data=xml.root("infData", xml.leaf("balance", money.rounded(NO_LIMIT)))))
        levels = {"final": -account.credit_limit or None, "notification": account.low_balance}
        thresholds = [xml.leaf("threshold", money.rounded(at), type=of) for of, at in levels.items() if at is not None]
        return call.reply(
            Result(data=xml.root("infData", xml.leaf("balance", money.rounded(account.balance)), *thresholds))
        )
