"""The `br` profile. Its rules are in registry/br/, and its mappings in epp/mappings/br/."""

from simulator.registry.br import tax_ids
from simulator.registry.br.registry import BrRegistry
from simulator.world.details import KEYS
from simulator.world.profiles.br.details import BR_KEYS, lines
from simulator.world.profiles.br.parties import BrParties
from simulator.world.profiles.br.seeder import BrSeeder
from simulator.world.profiles.record import Profile


def _tax_id_spellings(typed: str) -> tuple[str, ...]:
    return (shown := tax_ids.punctuated(typed)), tax_ids.other_spelling(shown)


BR = Profile(
    BrRegistry,
    seeder=BrSeeder,
    has_message_codes=True,
    follows_greeting=False,  # It has one way to name servers, and cannot do without contacts.
    keys=KEYS | BR_KEYS,
    listings={"lines": lines},
    spellings={"organization": _tax_id_spellings},
    root="br",
    must_delegate=True,
    parties=BrParties,
    columns={
        "organization": lambda domain: domain.organization,
        "auto_renew": lambda domain: "yes" if domain.auto_renew else "no",
        "holds": lambda domain: " ".join(domain.holds),
    },
)
