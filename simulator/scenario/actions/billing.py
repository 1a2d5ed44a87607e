"""Actions on prices and balances."""

from decimal import Decimal

from simulator.documents.decoding import plain
from simulator.documents.problems import at
from simulator.scenario.actions.base import UndoableAction, action
from simulator.scenario.controls import Controls
from simulator.scenario.play import Play
from simulator.world.details import Json
from simulator.world.listings import listings
from simulator.world.pricing import Prices, price_notices, revised_prices
from simulator.world.seeding.references import registrar


@action("deposit")
class Deposit(UndoableAction, frozen=True, kw_only=True):
    """Add an amount, which may be negative, to a registrar's balance. Answers with the registrar."""

    registry: str | None = None
    client: str | None = None
    amount: Decimal

    def check_references(self, play: Play) -> None:
        registry = play.world.registry(self.registry)
        registrar(registry, self.client, "client")
        with at("amount"):
            registry.till.depositable(self.amount)

    def run(self, simulation: Controls) -> Json:
        registry = simulation.world.registry(self.registry)
        client = registrar(registry, self.client, "client")
        with at("amount"):
            registry.till.deposit(client, self.amount)
        accounts = listings(registry)["registrars"]
        return accounts.show(accounts.get(client))


class PriceChange(Prices, frozen=True, kw_only=True):
    """Change prices, with the keys of a scenario's `prices`.

    Those that are left out stay as they are. Answers with the whole price list, and any `warnings`.
    """

    registry: str | None = None


@action("set_prices", arguments=PriceChange)
class SetPrices(UndoableAction, frozen=True):
    change: PriceChange

    def check_references(self, play: Play) -> None:
        revised_prices(play.world.registry(self.change.registry), self.change)

    def run(self, simulation: Controls) -> Json:
        registry = simulation.world.registry(self.change.registry)
        registry.till.set_prices(revised_prices(registry, self.change))
        shown: Json = plain(registry.till.prices)
        warnings = price_notices(registry, self.change)
        return shown | {"warnings": warnings} if warnings else shown
