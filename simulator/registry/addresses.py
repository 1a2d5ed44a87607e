"""The IP addresses of name servers (RFC 5732 §2.5)."""

from collections.abc import Iterable
from ipaddress import IPv4Address, IPv6Address
from typing import Literal

from msgspec import Struct

from simulator.registry.errors import MissingParameter, PolicyViolation, ValueSyntaxError


class Address(Struct, frozen=True, gc=False):
    text: str
    version: Literal["v4", "v6"] = "v4"

    def __str__(self) -> str:
        return self.text


def canonical(addresses: Iterable[Address], field: str) -> tuple[Address, ...]:
    return tuple(Address(str(_parsed(address, field)), address.version) for address in addresses)


def require_glue(host: str, addresses: tuple[Address, ...], needed: bool, most: int, field: str) -> None:
    """Addresses go where the zone needs them as glue, and nowhere else."""
    if needed and not addresses:
        raise MissingParameter(field, "{value} needs an address, to be published as glue", value=host)
    if addresses and not needed:
        raise PolicyViolation(field, "{host} takes no address: it is not published as glue here", host=host)
    if len(addresses) > most:
        raise PolicyViolation(field, "{host} may have at most {most} addresses", host=host, most=most)


def _parsed(address: Address, field: str) -> IPv4Address | IPv6Address:
    try:
        parsed = IPv6Address(address.text) if address.version == "v6" else IPv4Address(address.text)
    except ValueError:
        parsed = None
    if parsed is None or "%" in address.text:
        raise ValueSyntaxError(field, "{value} is not an IP{version} address", value=address, version=address.version)
    plain = (isinstance(parsed, IPv6Address) and parsed.ipv4_mapped) or parsed
    if plain.is_loopback or plain.is_unspecified or plain.is_multicast:
        raise PolicyViolation(field, "{value} is a loopback, unspecified or multicast address", value=address)
    return parsed
