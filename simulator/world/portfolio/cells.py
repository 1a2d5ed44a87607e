"""The values in a portfolio's cells. Each reader raises ValueError or a refusal for what it cannot take."""

import re
from ipaddress import ip_address
from typing import Any, NamedTuple

from simulator.documents.dates import PRINTED_NULL
from simulator.documents.decoding import decode
from simulator.documents.reading import read_json
from simulator.registry.br.terms import HoldReason
from simulator.registry.names import ascii_name, dns_name
from simulator.world.seeding.seeds import DsSeed, KeySeed, Line, NameServerSeed, NaptrSeed

# What exports write where they have no value.
NO_VALUE = re.compile(r"|-+|[\u2013\u2014]|#?n/?a|null|none|nan|\\N|\[]|0+[-/.]0+[-/.]0+( [0:]+)?", re.IGNORECASE)

# Access prints true as -1. MySQL prints a bit as b'1' or 0x01.
_YES = re.compile(
    r"y|yes|true|t|on|-?1([.,]0+)?|b'1'|0x0?1|x|[✓✔☑✅]\ufe0f?|checked|locked|auto.?renew|auto(matic)?|enabled|active"
    r"|s|sim|s[iíì]|j|ja|oui|tak|ano|wahr|waar|verdadeiro|verdadero|vero|vrai",
    re.IGNORECASE,
)
_NO = re.compile(
    r"n|no|false|f|off|0([.,]0+)?|b'0'|0x0?0|[✗✘☐❌]|unchecked|unlocked|not locked|do not renew|manual|disabled"
    r"|inactive|n[aã]o|nein|non|nee|nie|ne|falsch|onwaar|falso|faux",
    re.IGNORECASE,
)


class Servers(NamedTuple):
    named: tuple[NameServerSeed, ...] = ()
    words: tuple[str, ...] = ()  # such as "Parked", which name no server


def read_name(cell: str) -> str:
    return dns_name(ascii_name(cell.removeprefix("'")).removesuffix("."))


def is_truth(cell: str) -> bool:
    return bool(_YES.fullmatch(cell) or _NO.fullmatch(cell))


def read_truth(cell: str) -> bool | None:
    if re.fullmatch(PRINTED_NULL, cell.lower()):
        return None
    if not is_truth(cell):
        raise ValueError(f"{cell[:60]!r} is neither yes nor no")
    return _YES.fullmatch(cell) is not None


def read_servers(cell: str) -> Servers:
    """Read name servers and their addresses. Each address belongs to the name before it."""
    servers: dict[str, list[str]] = {}
    name, words = None, []
    for word in re.findall(r"""[^\s,;|/=()\[\]{}"']+""", cell):
        if _is_address(word):
            if name is None:
                raise ValueError(f"the address {word} needs the name of its server before it")
            servers[name].append(word)
        elif "." in word.strip("."):
            servers.setdefault(name := read_name(word.rpartition(":")[2]), [])
        elif not word.endswith(":") and not NO_VALUE.fullmatch(word):
            words.append(word)
    named = (NameServerSeed(name=name, addresses=tuple(dict.fromkeys(each)) or None) for name, each in servers.items())
    return Servers(tuple(named), (" ".join(words),) if words else ())


def _is_address(word: str) -> bool:
    try:
        return (word[-1].isdigit() or ":" in word) and bool(ip_address(word))
    except ValueError:
        return False


def read_line(cell: str) -> str:
    return cell if cell.isprintable() and len(cell) <= 255 else decode(cell, Line)


def read_contacts(cell: str) -> tuple[str, ...]:
    """Read one contact id from each line. Only lines can separate them, since an id may hold any other character."""
    lines = filter(None, (re.sub("[ \t]+", " ", each).strip(" ") for each in cell.split("\n")))
    return tuple(dict.fromkeys(read_line(read_text(each)) for each in lines))


def read_text(cell: str) -> str:
    if "\ufffd" in cell:
        raise ValueError("holds a control character, or one that was lost in saving the file")
    is_quoted = len(cell) >= 2 and cell[0] == cell[-1] == "'" and _needs_quotes(cell)
    return cell[1:-1] if is_quoted else cell


def spelled(text: str) -> str:
    """The cell that `read_text` reads as this text."""
    return f"'{text}'" if _needs_quotes(text) else text


def _needs_quotes(value: str) -> bool:
    """Whether the value would be read back differently without quotes.

    An empty cell means the default, and a cell loses the blanks at its ends.
    """
    core = value.strip("'")
    return not core or core != core.strip() or not core.isprintable() or NO_VALUE.fullmatch(core) is not None


def read_ds(cell: str) -> tuple[DsSeed, ...]:
    return decode(_records(cell, ("key_tag", "algorithm", "digest_type", "digest")), tuple[DsSeed, ...])


def read_keys(cell: str) -> tuple[KeySeed, ...]:
    records = _records(cell, ("flags", "protocol", "algorithm", "public_key"))
    for record in records:
        if record.pop("protocol") != "3":
            raise ValueError("the protocol of a key is always 3")
    return decode(records, tuple[KeySeed, ...])


def _records(cell: str, keys: tuple[str, ...]) -> list[dict[str, Any]]:
    """Read DS or key records as a zone file has them. The last field may hold blanks (RFC 4034 §2.2 and §5.3)."""
    records = [each.split() for each in re.split(r"[,;|\n]", cell) if each.strip()]
    if any(len(fields) < len(keys) for fields in records):
        raise ValueError(f"write each record as {' '.join(keys)}")
    return [dict(zip(keys, [*fields[:3], "".join(fields[3:])], strict=True)) for fields in records]


def read_holds(cell: str) -> tuple[HoldReason, ...]:
    return decode(re.findall(r"\w+", cell), tuple[HoldReason, ...])


def read_naptrs(cell: str) -> tuple[NaptrSeed, ...]:
    try:
        return decode(read_json(cell), tuple[NaptrSeed, ...])
    except (ValueError, RecursionError):
        raise ValueError("write the records as a JSON list") from None
