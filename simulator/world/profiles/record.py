"""What sets one profile apart from the others. The defaults are those of `gtld`."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from simulator.epp.dialects import DIALECTS, Dialect
from simulator.registry.objects.base import RegistryObject
from simulator.registry.policy import Policy
from simulator.registry.registry import Registry
from simulator.world.details import KEYS, Keys, Listing
from simulator.world.portfolio.parties import Parties
from simulator.world.seeding.seeder import Seeder


@dataclass(frozen=True)
class Profile:
    registry_type: type[Registry]  # It has the rules, the policy's keys and the parts.
    seeder: type[Seeder] = Seeder
    has_message_codes: bool = False
    # Whether a saved greeting decides `thin` and `name_server_form`, by the object services that it lists.
    follows_greeting: bool = True

    # What the control API shows: the keys of each type of object, and the listings beyond the usual ones.
    keys: Mapping[type[RegistryObject[Any]], Keys] = field(default_factory=lambda: KEYS)
    listings: Mapping[str, Callable[[Any], Listing]] = field(default_factory=dict)
    # For some of those keys, the values that an expectation's text may stand for.
    spellings: Mapping[str, Callable[[str], tuple[str, ...]]] = field(default_factory=dict)

    # The rest is for portfolios.
    root: str | None = None  # With one, the profile serves only the names below it.
    has_deep_names: bool = False  # Whether a name may lie any number of labels below its zone.
    must_delegate: bool = False  # Whether every domain needs name servers.
    parties: type[Parties] = Parties
    columns: Mapping[str, Callable[[Any], str]] = field(default_factory=dict)  # An export's own cells for a domain.

    @property
    def name(self) -> str:
        return self.registry_type.profile

    @property
    def policy_type(self) -> type[Policy]:
        return self.registry_type.policy_type

    @property
    def dialect(self) -> Dialect:
        """Sessions need it too, and cannot import this record, so `epp/` keeps it under the profile's name."""
        return DIALECTS[self.name]
