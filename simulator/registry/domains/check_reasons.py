"""What a check says of a name, for each refusal that its create would get. A reason has at most 32 characters."""

from simulator.registry import refusals
from simulator.registry.objects.repository import IN_USE, RESERVED
from simulator.registry.refusals.codes import Refusal
from simulator.registry.refusals.text import Text, say

OUTSIDE_ZONES = say("Not in a zone of this registry")
NEEDS_TOKEN = say("Needs an allocation token")
TOKEN_MISMATCH = say("Allocation Token mismatch")
CONTESTED = say("Awaiting allocation")
IN_NO_TABLE = say("In no IDN table of the zone")
VARIANT = say("Variant of a registered name")

CHECK_REASONS: dict[type[Refusal], Text] = {
    refusals.AlreadyExists: IN_USE,
    refusals.ZoneNotServed: OUTSIDE_ZONES,
    refusals.NameBelowADomain: OUTSIDE_ZONES,
    refusals.NameIsAZone: OUTSIDE_ZONES,
    refusals.Reserved: RESERVED,
    refusals.TokenRequired: NEEDS_TOKEN,
    refusals.WrongToken: TOKEN_MISMATCH,
    refusals.UnknownToken: TOKEN_MISMATCH,
    refusals.TokenForAnotherName: TOKEN_MISMATCH,
    refusals.NameContested: CONTESTED,
    refusals.InNoIdnTable: IN_NO_TABLE,
    refusals.VariantOfAnothersName: VARIANT,
}
