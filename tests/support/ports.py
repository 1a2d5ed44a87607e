"""Ports for the few tests that must name one before its server starts."""

import errno
import random
import socket

import pytest

# The system hands out higher ones, to any listener or connection, and so could take one between our look and its use.
_UNASSIGNED = range(20_000, 30_000)


def free_ports(count):
    """Consecutive ones."""
    for first in random.SystemRandom().sample(_UNASSIGNED, 20):
        if all(map(_is_free, ports := range(first, first + count))):
            return ports
    return pytest.fail(f"found no {count} free ports in a row")


def _is_free(port):
    for address, family in (("127.0.0.1", socket.AF_INET), ("::1", socket.AF_INET6)):
        try:
            socket.create_server((address, port), family=family).close()
        except OSError as error:
            if error.errno == errno.EADDRINUSE:  # Any other error is from a machine without IPv6.
                return False
    return True
