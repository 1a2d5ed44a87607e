"""Values that the server makes up. They follow from the scenario's seed, so a run can be repeated."""

from random import Random
from string import ascii_letters, ascii_lowercase, ascii_uppercase, digits
from typing import TYPE_CHECKING, Any

from simulator.registry.objects.base import RegistryObject
from simulator.registry.policy.objects import Alphabet

if TYPE_CHECKING:
    from simulator.registry.registry import Registry

CHARACTERS: dict[Alphabet, str] = {
    "mixed": ascii_letters + digits,
    "upper": ascii_uppercase + digits,
    "lower": ascii_lowercase + digits,
    "hex": digits + "abcdef",
    "digits": digits,
}


def made_up(registry: "Registry", alphabet: Alphabet, length: int, occasion: str) -> str:
    """The same occasion gives the same value, so there is no generator's state to save or to undo."""
    chance = Random(f"{registry.seed} {registry.name} {occasion}")
    return "".join(chance.choices(CHARACTERS[alphabet], k=length))


def issued_auth_info(registry: "Registry", obj: RegistryObject[Any]) -> str:
    style = registry.policy.issued_auth_info
    return made_up(registry, style.alphabet, style.length, f"{obj.id} {obj.roid} {obj.auth_info} {registry.clock.now}")
