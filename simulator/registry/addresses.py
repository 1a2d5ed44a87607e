"""The IP addresses of name servers (RFC 5732 §2.5)."""

from collections.abc import Iterable
from ipaddress import IPv4Address, IPv6Address, ip_address, ip_network
from typing import Literal

from msgspec import Struct

from simulator.registry import refusals
from simulator.registry.policy import Policy
from simulator.registry.refusals.codes import Refuse, always

# RFC 1918 and RFC 4193. Python's `is_private` also takes in the documentation ranges.
PRIVATE_NETWORKS = tuple(map(ip_network, ("10.0.0.0/8", "172.16.0.0/12", "192.168.0.0/16", "fc00::/7")))


class Address(Struct, frozen=True, gc=False):
    text: str
    version: Literal["v4", "v6"] = "v4"

    def __str__(self) -> str:
        return self.text


def canonical(addresses: Iterable[Address], field: str, refuse: Refuse = always) -> tuple[Address, ...]:
    return tuple(Address(str(_parsed(address, field, refuse)), address.version) for address in addresses)


def require_glue(host: str, addresses: tuple[Address, ...], needed: bool, policy: Policy, field: str) -> None:
    """Addresses go where the zone needs them as glue, and nowhere else."""
    most = policy.max_addresses
    if needed and not addresses:
        policy.refuse(refusals.MissingGlue(field, value=host))
    if addresses and not needed:
        policy.refuse(refusals.UnexpectedGlue(field, host=host))
    if len(addresses) > most:
        policy.refuse(refusals.TooManyAddresses(field, host=host, most=most))
    for address in addresses if policy.enforces(refusals.PrivateAddress) else ():
        if any(ip_address(address.text) in network for network in PRIVATE_NETWORKS):
            raise refusals.PrivateAddress(field, value=address)


def _parsed(address: Address, field: str, refuse: Refuse) -> IPv4Address | IPv6Address:
    try:
        parsed = IPv6Address(address.text) if address.version == "v6" else IPv4Address(address.text)
    except ValueError:
        parsed = None
    if parsed is None or "%" in address.text:
        raise refusals.InvalidAddress(field, value=address, version=address.version)
    plain = (isinstance(parsed, IPv6Address) and parsed.ipv4_mapped) or parsed
    if plain.is_loopback or plain.is_unspecified or plain.is_multicast:
        refuse(refusals.UnusableAddress(field, value=address))
    # IPv6's `is_reserved` would refuse the address of RFC 5732's own example.
    elif plain.is_link_local or (isinstance(plain, IPv4Address) and (plain.is_reserved or not plain.packed[0])):
        refuse(refusals.ReservedAddress(field, value=address))
    return parsed
