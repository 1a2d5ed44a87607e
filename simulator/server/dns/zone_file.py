"""A zone as a master file (RFC 1035 §5)."""

from collections.abc import Iterable, Iterator

from simulator.registry.policy.ttls import USUAL_TTL
from simulator.server.dns.records import Record
from simulator.server.dns.zones import Zone

_ROOM = 65535 - 12 - 259 - 11  # a message, less its header, the longest question and EDNS
_ESCAPES = {byte: f"\\{byte:03}" for byte in range(256) if not 32 <= byte < 127} | {ord('"'): '\\"', ord("\\"): "\\\\"}


def zone_file(zone: Zone) -> bytes:
    lines = [f"$ORIGIN {zone.name}.", f"$TTL {USUAL_TTL}"]
    lines += (f"; left out: {entry}" if isinstance(entry, str) else _line(entry) for entry in _fitting(zone.contents()))
    return "\n".join([*lines, ""]).encode("ascii")


def _fitting(entries: Iterable[Record | str]) -> Iterator[Record | str]:
    """BIND refuses a zone in which the records of one name are more than a message can hold."""
    name, used = "", 0
    for entry in entries:
        if isinstance(entry, Record):
            name, used = entry.name, _size(entry) + (used if entry.name == name else 0)
            if used > _ROOM:
                yield f"{name}. {entry.type} {entry.data[0]} does not fit in one message with the records before it"
                continue
        yield entry


def _size(record: Record) -> int:
    """An upper bound on the bytes that the record takes in a DNS message."""
    return 12 + sum(2 if isinstance(value, int) else len(value) + 2 for value in record.data)


def _line(record: Record) -> str:
    fields = (_field(record.type, value) for value in record.data)
    return f"{record.name}.\t{record.ttl}\tIN\t{record.type}\t{' '.join(fields)}"


def _field(kind: str, value: int | str | bytes) -> str:
    if isinstance(value, bytes):
        return value.hex().upper() if kind == "DS" else f'"{value.decode("latin-1").translate(_ESCAPES)}"'
    return str(value) if isinstance(value, int) or kind in ("A", "AAAA") else f"{value}."
