"""A zone as a master file (RFC 1035 §5)."""

from simulator.server.dns.records import TTL, Record
from simulator.server.dns.zones import Zone

_ESCAPES = {byte: f"\\{byte:03}" for byte in range(256) if not 32 <= byte < 127} | {ord('"'): '\\"', ord("\\"): "\\\\"}


def zone_file(zone: Zone) -> bytes:
    lines = [f"$ORIGIN {zone.name}.", f"$TTL {TTL}"]
    lines += (f"; left out: {entry}" if isinstance(entry, str) else _line(entry) for entry in zone.contents())
    return "\n".join([*lines, ""]).encode("ascii")


def _line(record: Record) -> str:
    fields = (_field(record.type, value) for value in record.data)
    return f"{record.name}.\t{TTL}\tIN\t{record.type}\t{' '.join(fields)}"


def _field(kind: str, value: int | str | bytes) -> str:
    if isinstance(value, bytes):
        return value.hex().upper() if kind == "DS" else f'"{value.decode("latin-1").translate(_ESCAPES)}"'
    return str(value) if isinstance(value, int) or kind in ("A", "AAAA") else f"{value}."
