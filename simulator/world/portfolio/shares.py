"""Which registry gets which names of a portfolio, and the zones, accounts and IDN table that it needs for them."""

import re
from collections.abc import Iterable, Mapping
from contextlib import suppress

from msgspec.structs import replace

from simulator.documents.problems import Errors, at
from simulator.registry.domains.idn import SHIPPED, IdnTables
from simulator.registry.names import ascii_name, is_within, unicode_name
from simulator.registry.refusals.codes import Refusal
from simulator.world.accounts import USUAL_ACCOUNTS
from simulator.world.idn_tables import IdnTableSeed
from simulator.world.portfolio.reading import read_sheet
from simulator.world.portfolio.remarks import Remarks
from simulator.world.portfolio.sheet import Row, Sheet, is_usual_zone
from simulator.world.portfolio.source import Portfolio
from simulator.world.profiles import GTLD, PROFILES
from simulator.world.profiles.record import Profile
from simulator.world.settings import RegistrarSeed, RegistrySettings, profile_of

OTHER_REGISTRAR = "OtherRegistrar"
IDN_TABLE = "portfolio"
_ACCOUNT_ID = re.compile(r"(?=.{3,16}$)\S+( \S+)*")


def profiles_for(portfolio: Portfolio) -> list[str]:
    """The registries that a portfolio calls for when it stands alone."""
    needed = {_natural_profile(zone).name for zone in read_sheet(portfolio).zones}
    return [profile for profile in PROFILES if profile in needed] or [GTLD.name]


def _natural_profile(zone: str) -> Profile:
    return next((each for each in PROFILES.values() if each.root and is_within(zone, each.root)), GTLD)


def share_out(registries: Mapping[str, RegistrySettings]) -> tuple[dict[str, "Share"], list[str]]:
    """Registries that have the same portfolio divide its names. Returns their shares, and the notices."""
    shares: dict[str, Share] = {}
    for name, settings in registries.items():
        if settings.portfolio is not None:
            with at("registries", name):
                profile = PROFILES[profile_of(name, settings.profile)]
                with at("portfolio"):
                    shares[name] = Share(read_sheet(settings.portfolio), settings, profile)
    notices = []
    for sheet in dict.fromkeys(share.sheet for share in shares.values()):
        takers = sorted((each for each in shares.values() if each.sheet is sheet), key=lambda each: each.precedence)
        remarks = Remarks()
        for zone, rows in sheet.zones.items():
            if taker := next((each for each in takers if each.takes(zone)), None):
                taker.zones.append(zone)
            else:
                remarks.add("left out the names in zones that are not served", f"{len(rows):,} in {zone}", in_full=True)
        notices += sheet.notices + remarks.lines(sheet.source)
    return shares, notices


class Share:
    """The part of a portfolio that goes to one registry."""

    def __init__(self, sheet: Sheet, settings: RegistrySettings, profile: Profile) -> None:
        self.sheet, self._settings, self._profile = sheet, settings, profile
        self.zones: list[str] = []  # what is left of each of its names without the first label
        self.remarks = Remarks()
        self._listed: list[str] = []
        for zone in settings.zones:
            with suppress(Refusal):  # That is reported when the registry is built.
                self._listed.append(ascii_name(zone.strip(".")).lower())
        self.precedence = (not self._listed, profile.root is None)

    def takes(self, zone: str) -> bool:
        if not self._listed:
            return self._profile.root is None or is_within(zone, self._profile.root)
        return (
            any(is_within(zone, each) for each in self._listed)
            if self._profile.has_deep_names
            else zone in self._listed
        )

    def rows(self) -> list[Row]:
        zones = set(self.zones)
        return [row for row in self.sheet.rows.values() if row.zone in zones]

    def with_zones(self, served: Iterable[str]) -> list[str]:
        """Add the zones that the portfolio's names need, unless the scenario or its operator lists the zones itself."""
        served = list(served)
        if self._listed or self._profile.has_deep_names:
            return served
        self._refuse_subdomains(served)
        wanted = dict.fromkeys([*served, *self.zones])
        # Otherwise ns1.host.co.uk would need a domain co.uk in the zone uk.
        below = [each for each in self.sheet.server_zones if each.partition(".")[2] in wanted]
        wanted |= dict.fromkeys(each for each in below if each not in self.sheet.rows)
        self.remarks.add("added the zones", *list(wanted)[len(served) :])
        return list(wanted)

    def _refuse_subdomains(self, served: list[str]) -> None:
        errors = Errors()
        for zone in self.zones:
            rows = self.sheet.zones[zone]
            if zone in served or (is_usual_zone(zone) and zone not in self.sheet.rows):
                continue
            above = (zone.split(".", count)[-1] for count in range(zone.count(".")))
            domain = next((each for each in above if each in self.sheet.rows), None)
            if domain or all(row.name.startswith("www.") for row in rows):
                for row in rows:
                    errors.add(
                        self.sheet.error(row, "name", f"{row.name} is a name within the domain {domain or zone}")
                    )
        with at("portfolio"):
            errors.raise_any()

    def completed_settings(self) -> RegistrySettings:
        return replace(self._settings, registrars=self._accounts(), idn_tables=self._idn_tables())

    def _accounts(self) -> tuple[RegistrarSeed, ...]:
        accounts = self._settings.registrars or USUAL_ACCOUNTS
        known = {account.id.lower() for account in accounts}
        sponsors = {(each or "").lower(): each or "" for zone in self.zones for each in self.sheet.sponsors[zone]}
        ids = [each for key, each in sponsors.items() if key not in known and _ACCOUNT_ID.fullmatch(each)]
        # A client logs in as the first registrar unless it is told otherwise, and expects to find its domains.
        come_first = not self._settings.registrars and len(ids) == len(sponsors)
        others = {each.lower(): each for zone in self.zones for each in self.sheet.other_registrars[zone]}
        ids += [each for key, each in others.items() if key not in {*known, *sponsors} and _ACCOUNT_ID.fullmatch(each)]
        if len(accounts) + len(ids) == 1 and self.sheet.titles.keys() & {"nameservers", "statuses"}:
            ids += [OTHER_REGISTRAR] * (OTHER_REGISTRAR.lower() not in known)
        self.remarks.add(f"made up accounts with the password of {accounts[0].id}", *ids)
        added = tuple(RegistrarSeed(id=each, password=accounts[0].password) for each in ids)
        return added + accounts if come_first else accounts + added

    def _idn_tables(self) -> tuple[IdnTableSeed, ...] | None:
        """Make up a table for the IDNs that no shipped table admits, unless the scenario lists its own tables."""
        if self._settings.idn_tables is not None or not self._profile.registry_type.takes_idn_tables:
            return self._settings.idn_tables
        shipped, zones = IdnTables(SHIPPED), set(self.zones)
        names = [row.name for row in self.sheet.idns if row.zone in zones and not shipped.admitting(row.name)]
        if not names:
            return None
        self.remarks.add(f"made up the IDN table {IDN_TABLE} from the letters of", *map(unicode_name, names))
        letters = sorted({letter for name in names for letter in unicode_name(name.partition(".")[0])})
        made_up = IdnTableSeed(id=IDN_TABLE, text="\n".join(f"U+{ord(letter):04X}" for letter in letters))
        return (*(IdnTableSeed(id=table.id) for table in SHIPPED), made_up)
