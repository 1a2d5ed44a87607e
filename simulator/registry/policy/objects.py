"""The values of the policy keys about what objects may hold."""

from typing import Literal

CharacterKind = Literal["letter", "lower", "upper", "digit", "symbol"]
