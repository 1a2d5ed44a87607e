"""Opening listening sockets."""

import errno
import re
import socket
from collections.abc import Callable
from ipaddress import ip_address
from typing import Any
from urllib.parse import urlsplit

from twisted.internet.error import CannotListenError

LOOPBACK = "localhost"
_HOST = re.compile(r"(?:[\w-]{1,63}(?:\.[\w-]{1,63})*\.?|\[[0-9A-Fa-f:.]+\])(?::(?P<port>[0-9]{1,5}))?", re.ASCII)
_LONGEST_HOST, _LAST_PORT = 260, 65535
_BACKLOG = 1024
_TRIES_FOR_A_FREE_PORT = 20


def addresses_of(host: str) -> list[str]:
    if host == LOOPBACK:
        return ["127.0.0.1", "::1"]  # clients differ in which of the two they try
    try:
        found = socket.getaddrinfo(host, None, type=socket.SOCK_STREAM)
    except (OSError, UnicodeError) as error:
        raise ValueError(f"cannot listen on {host}: {error}") from None
    return list(dict.fromkeys(str(entry[4][0]) for entry in found))


def is_loopback(host: str) -> bool:
    """Judge by the spelling alone. Resolving the name would let a stranger's DNS decide."""
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host == LOOPBACK


def host_name(header: str) -> str:
    try:
        return urlsplit(f"//{header}").hostname or ""
    except ValueError:
        return ""


def is_sound_host(header: str) -> bool:
    """Host is the client's text, so only a plain name or address, with or without a port, may go into a link."""
    found = _HOST.fullmatch(header) if len(header) <= _LONGEST_HOST else None
    return bool(found and host_name(header) and int(found["port"] or 0) <= _LAST_PORT)


def listen(
    reactor: Any, addresses: list[str], port: int, factory: Any, purpose: str, udp: Callable[[], Any] | None = None
) -> list[Any]:
    """Listen on the same port at each address.

    Only the first address must exist on this machine. If `udp` is given, it makes a datagram protocol, which listens on
    that port too.
    """
    tries = _TRIES_FOR_A_FREE_PORT if port == 0 else 1
    while True:
        opened: list[Any] = []
        try:
            for address in addresses:
                try:
                    number = opened[0].getHost().port if opened else port
                    opened.append(reactor.listenTCP(number, factory, backlog=_BACKLOG, interface=address))
                except CannotListenError as error:
                    if not opened or _cause(error).errno == errno.EADDRINUSE:
                        raise
                    continue
                if udp is not None:
                    opened.append(reactor.listenUDP(opened[0].getHost().port, udp(), interface=address))
        except CannotListenError as error:
            for listening in opened:
                listening.stopListening()
            tries -= 1
            if not tries:
                raise ValueError(
                    f"cannot listen on {error.interface} port {error.port} for {purpose}: {_cause(error).strerror}"
                ) from None
        else:
            return opened


def _cause(error: CannotListenError) -> OSError:
    cause: OSError = error.socketError
    return cause
