"""Which labels .br takes, and which names it holds to be the same (brdomain §2.6)."""

from simulator.registry import refusals
from simulator.registry.br.policy import BrPolicy
from simulator.registry.names import unicode_name

_ACCENTED = "àáâãéêíóôõúüç"
_ALLOWED = frozenset("abcdefghijklmnopqrstuvwxyz0123456789-" + _ACCENTED)
_EQUIVALENCE = str.maketrans(_ACCENTED, "aaaaeeiooouuc", "-")


def equivalence(name: str) -> str:
    label, _, zone = name.partition(".")
    return f"{unicode_name(label).translate(_EQUIVALENCE)}.{zone}"


def require_label(name: str, policy: BrPolicy) -> None:
    label = unicode_name(name.partition(".")[0])
    for character in label:
        if character not in _ALLOWED:
            policy.refuse(
                refusals.CharacterNotAllowed(
                    "name", value=name, character=f"U+{ord(character):04X}", accented=_ACCENTED
                )
            )
    if not policy.min_label_length <= len(label) <= policy.max_label_length:
        policy.refuse(
            refusals.WrongLabelLength("name", value=name, fewest=policy.min_label_length, most=policy.max_label_length)
        )
    if label.isdigit():
        policy.refuse(refusals.LabelAllDigits("name", value=name))
