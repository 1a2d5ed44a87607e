"""One clock and its registries: all that a scenario builds."""

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager, suppress
from datetime import UTC, datetime
from typing import TYPE_CHECKING, Any

from simulator.clock import Clock, Event
from simulator.documents.decoding import decode
from simulator.documents.problems import Errors, InputError, at, unknown, unknown_command
from simulator.epp.menu import Menu
from simulator.epp.namespaces import MAINTENANCE
from simulator.registry.dns_statuses import DnsStatus
from simulator.registry.domains.idn import IdnTable, IdnTables
from simulator.registry.names import ascii_name, dns_name
from simulator.registry.objects.repository import Repository
from simulator.registry.policy import Policy
from simulator.registry.refusals.codes import Refusal
from simulator.registry.registry import Registry
from simulator.world.accounts import USUAL_ACCOUNTS, open_accounts
from simulator.world.credentials import auth_info_notices, check_credential_policy, token_notices
from simulator.world.idn_tables import IdnTableSeed, load_table
from simulator.world.kept.loading import open_plain_stores
from simulator.world.launch import plan_launch
from simulator.world.likeness import check_offers, offers_fees
from simulator.world.mark_certificates import load_certificates
from simulator.world.own.dialect import own_dialect
from simulator.world.own.wording import check_wording
from simulator.world.pricing import opening_prices, price_notices
from simulator.world.profiles import PROFILES, seeder
from simulator.world.seeding.seeds import MOST_GENERATED
from simulator.world.settings import RegistrySettings, WorldSettings, profile_of

if TYPE_CHECKING:
    from simulator.world.portfolio.shares import Share


class World:
    """`issue` gives the fingerprint of the client certificate that the test CA issues to a registrar."""

    def __init__(
        self,
        settings: WorldSettings,
        wall: Callable[[], float],
        issue: Callable[[str], str],
        run: Callable[[Event], None],
    ) -> None:
        self.issue = issue
        start, rate = settings.clock.start, settings.clock.rate
        today = datetime.fromtimestamp(wall(), UTC)
        with at("clock", "start"):
            first = today if start is None else start.resolve(today)
        self.clock = Clock(first, float(start is None) if rate is None else rate, wall, run)
        self.registries: dict[str, Registry] = {}
        self.notices: list[str] = []  # Notes for the user about a scenario that does load.
        self.promised_clients: set[str] = set()  # the registrars that a step of the timeline will add
        self._shares: dict[str, Share] = {}  # of portfolios, by registry
        if any(each.portfolio for each in settings.registries.values()):
            from simulator.world.portfolio.shares import share_out

            self._shares, self.notices = share_out(settings.registries)
        errors = Errors()
        for name, each in settings.registries.items():
            with errors.at("registries", name):
                self.registries[name] = self._registry(name, each)
                self.registries[name].seed = settings.seed
        errors.raise_any()

    def populate(self, settings: WorldSettings) -> None:
        if sum(each.generate.domains for each in settings.registries.values() if each.generate) > MOST_GENERATED:
            raise InputError(("registries",), f"may generate at most {MOST_GENERATED:,} domains between them")
        errors = Errors()
        for host, status in settings.nameservers.items():
            with errors.at("nameservers", host):
                self.set_name_server(host, status)
        for name, seeds in settings.registries.items():
            with errors.at("registries", name):
                self._seed(self.registries[name], seeds)
        errors.raise_any()

    def batch(self) -> AbstractContextManager[None]:
        """If the block fails, undo what its commands and undoable actions have changed in any registry.

        The clock, the journal and the sessions stay as they are, so the clock must not catch up inside.
        """
        batches = [registry.ledger.batch() for registry in self.registries.values()]
        return batches[0] if len(batches) == 1 else _nested(batches)

    def retire(self) -> None:
        """Stop the clock for good, and give the memory back now. The garbage collector might not come for long."""
        self.clock.retire()
        for registry in self.registries.values():
            for part in registry.parts.values():
                part.release()

    def _seed(self, registry: Registry, seeds: RegistrySettings) -> None:
        if share := self._shares.get(registry.name):
            from simulator.world.portfolio.seeding import PortfolioSeeder

            self.notices += PortfolioSeeder(registry, seeds, share).add()
        else:
            seeder(registry).add(seeds)

    def set_name_server(self, spelled: str, status: DnsStatus, domain: str | None = None) -> list[str]:
        """Set how a name server answers, in every registry that checks name servers.

        Returns the numbers of the tickets that had a pending on that server.
        """
        host = dns_name(ascii_name(spelled))
        return [key for registry in self.registries.values() for key in registry.set_name_server(host, status, domain)]

    def registry(self, name: str | None) -> Registry:
        """The first, unless another is named."""
        if name is None:
            return next(iter(self.registries.values()))
        if name not in self.registries:
            raise InputError(("registry",), unknown("registry", name, self.registries))
        return self.registries[name]

    def chosen(self, name: str | None) -> list[Registry]:
        """Return the named registry in a list, or all the registries if `name` is None."""
        return list(self.registries.values()) if name is None else [self.registry(name)]

    def stores(self, name: str | None, kind: str) -> list[Repository[Any]]:
        """Return the stores for a kind of object, from the named registry or else from all that have the kind.

        The kind may be given in the plural.
        """
        stores = [
            each for registry in self.chosen(name) for each in registry.stores.values() if registry.serves(each.kind)
        ]
        if fitting := [store for store in stores if kind.removesuffix("s") in (store.kind, *store.aliases)]:
            return fitting
        raise InputError(("kind",), unknown("kind", kind, dict.fromkeys(store.kind for store in stores)))

    def store(self, name: str | None, kind: str, typed: str) -> Repository[Any]:
        """Find the store that holds this id. If none does, choose the first in which the id would be valid."""
        stores, possible = self.stores(name, kind), []
        for store in stores:
            with suppress(Refusal):
                if store.typed_key(typed) in store.objects:
                    return store
                possible.append(store)
        return (possible or stores)[0]

    def require_client(self, client: str | None, registries: list[Registry]) -> None:
        known = {account.id: None for registry in registries for account in registry.registrars}
        if client is not None and client not in known and client not in self.promised_clients:
            raise InputError(("client",), unknown("registrar", client, known))

    def _registry(self, name: str, settings: RegistrySettings) -> Registry:
        profile_name = profile_of(name, settings.profile)
        profile = PROFILES[profile_name].registry_type
        for key in settings.policy:
            if key in RegistrySettings.__struct_fields__ and key not in profile.policy_type.__struct_fields__:
                raise InputError(("policy", key), f"unknown key {key!r} here: it belongs beside policy, not under it")
        policy = _policy(settings.policy, profile.policy_type)
        for key, reason in policy.idle_keys().items():
            if key in settings.policy:
                self.notices.append(
                    f"{name}: the policy key {key} has no effect on the profile {profile_name}: {reason}"
                )
        zones = []
        for index, zone in enumerate(settings.zones):
            with at("zones", index):
                zones.append(dns_name(ascii_name(zone.strip(".")), fewest_labels=1))
        with at("policy", "categories"):
            served = profile.zones_for(policy, zones)
        if share := self._shares.get(name):
            served, settings = share.with_zones(served), share.completed_settings()
        registry = profile(name, policy, served, (), self.clock)
        own = own_dialect(settings)
        open_plain_stores(registry, own.kept)
        for command in policy.review:
            if command not in registry.reviewable_commands():
                cause = registry.why_unreviewable(command) or unknown_command(command, registry.reviewable_commands())
                raise InputError(("policy", "review"), cause)
        registry.menu = menu = Menu(registry, own)
        with at("policy"):
            self.notices += check_offers(registry, menu)
            check_wording(policy, menu)
            check_credential_policy(registry, menu)
        registry.till.takes_offers = offers_fees(menu)
        registry.maintenance.is_announced = any(each.namespace == MAINTENANCE for each in menu.storeless)
        for index, window in enumerate(policy.maintenance):
            with at("policy", "maintenance", index):
                registry.maintenance.open_with(window, index + 1)
        if settings.prices is not None:
            with at("prices"):
                registry.till.set_prices(opening_prices(registry, settings.prices))
            self.notices += price_notices(registry, settings.prices)
        open_accounts(registry, settings.registrars or USUAL_ACCOUNTS, self.issue)
        with at("mark_certificates"):
            registry.mark_trust.listed = load_certificates(settings.mark_certificates)
        self.notices += plan_launch(registry, settings.phases, settings.claims)
        self.notices += token_notices(registry, settings.tokens) + auth_info_notices(registry)
        if settings.idn_tables is not None:
            with at("idn_tables"):
                registry.idn_tables = self._idn_tables(registry, settings.idn_tables)
        return registry

    def _idn_tables(self, registry: Registry, seeds: tuple[IdnTableSeed, ...]) -> IdnTables:
        if not registry.takes_idn_tables:
            raise ValueError(f"the profile {registry.profile} has no IDN tables")
        tables: list[IdnTable] = []
        for index, seed in enumerate(seeds):
            with at(index):
                table, notice = load_table(seed, registry.zones, registry.policy.names.idn_variants)
                for other in tables:
                    if table.zones and other.zones and set(table.zones).isdisjoint(other.zones):
                        continue
                    if other.id.lower() == table.id.lower():
                        raise ValueError(f"{table.id} is listed twice for one zone")
                    if shared := sorted({*map(str.upper, table.languages)} & {*map(str.upper, other.languages)}):
                        raise InputError(("languages",), f"{shared[0]} chooses the table {other.id} already")
            tables.append(table)
            self.notices += [notice] if notice else []
        return IdnTables(tuple(tables))


@contextmanager
def _nested(managers: Iterable[AbstractContextManager[None]]) -> Iterator[None]:
    with ExitStack() as stack:
        for each in managers:
            stack.enter_context(each)
        yield


def _policy(given: dict[str, Any], policy_type: type[Policy]) -> Policy:
    """A check of the whole policy names its keys in words. Its error is placed at the last of them that was given."""
    try:
        return decode(given, policy_type, ("policy",))
    except InputError as error:
        if error.path == ("policy",):
            named = re.findall(r"\w+", error.message)
            error.path += tuple(key for key in given if key in named)[-1:]
        raise
