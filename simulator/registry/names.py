"""The syntax of domain and host names (RFC 4931 §2.1), and the zones that a registry serves."""

import re
from collections.abc import Iterable

from simulator.registry import refusals
from simulator.registry.refusals.codes import Refuse, always

_LABEL = re.compile(r"[a-z0-9](?:[a-z0-9-]{0,61}[a-z0-9])?")
LONGEST_NAME = 253
_COMMON_NAME = re.compile(r"(?:(?!-|..--)[a-z0-9-]{1,63}+(?<!-)\.)+[a-z]{1,63}")


def dns_name(
    spelled: str, field: str = "name", fewest_labels: int = 2, any_hyphens: bool = False, refuse: Refuse = always
) -> str:
    """Check a name's syntax, and return it in lower case.

    `any_hyphens` lifts the rule against hyphens in places 3 and 4, for a name that is not registered here.
    """
    if len(spelled) <= LONGEST_NAME and _COMMON_NAME.fullmatch(spelled):  # a short cut: it passes all that follows
        return spelled
    if not spelled.isascii():
        encoded = ascii_name(spelled, field)
        raise refusals.NameNotAscii(field, value=spelled, encoded=encoded)
    name = spelled.lower()
    if name.endswith("."):
        refuse(refusals.TrailingDot(field, value=spelled))
        name = name[:-1]
    labels = name.split(".")
    for label in labels:
        if not _LABEL.fullmatch(label):
            raise refusals.InvalidLabel(field, value=spelled)
        if label[2:4] == "--" and not any_hyphens:
            if label.startswith("xn--"):
                _require_a_label(label, spelled, field)
            else:
                refuse(refusals.ReservedHyphens(field, value=spelled))
    if len(labels) < fewest_labels or labels[-1].isdigit():
        raise refusals.NameNotQualified(field, value=spelled)
    if len(name) > LONGEST_NAME:
        raise refusals.NameTooLong(field, value=spelled, limit=LONGEST_NAME)
    return name


def ascii_name(spelled: str, field: str = "name") -> str:
    """A name as people write it, with A-labels in place of its U-labels."""
    if spelled.isascii():
        return spelled
    import idna  # slow to import. Python's own codec is IDNA2003, which gets ß and ς wrong

    try:
        return idna.encode(spelled, uts46=True).decode()
    except UnicodeError as error:
        raise refusals.InvalidIdn(field, value=spelled, cause=error) from None


def unicode_name(name: str) -> str:
    """Return the name with its xn-- labels decoded. The name must already have passed `dns_name`."""
    if "xn--" not in name:
        return name
    labels = name.split(".")
    return ".".join(each[4:].encode().decode("punycode") if each.startswith("xn--") else each for each in labels)


def _require_a_label(label: str, spelled: str, field: str) -> None:
    import idna

    try:
        canonical = idna.alabel(idna.ulabel(label)).decode()
    except UnicodeError as error:
        raise refusals.InvalidIdn(field, value=spelled, cause=error) from None
    if canonical != label:  # RFC 5891 §4.2.1: the label must survive the round trip
        cause = f"{label} → {canonical}"
        raise refusals.InvalidIdn(field, value=spelled, cause=cause)


def is_within(name: str, ancestor: str) -> bool:
    return name == ancestor or name.endswith(f".{ancestor}")


class Zones:
    def __init__(self, names: Iterable[str]) -> None:
        self.names = tuple(dict.fromkeys(names))
        self._names = frozenset(self.names)

    def __contains__(self, name: str) -> bool:
        return name in self._names

    def enclosing(self, name: str) -> str | None:
        """The longest zone above the name."""
        while name := name.partition(".")[2]:
            if name in self._names:
                return name
        return None

    def registrable(self, name: str) -> str | None:
        """The domain that holds the name, or None where the name is outside every zone."""
        while (parent := name.partition(".")[2]) and parent not in self._names:
            name = parent
        return name if parent else None
