"""Certificates that are wrong in exactly one way. They stay in memory."""

from collections.abc import Sequence
from datetime import UTC, datetime, timedelta
from typing import Any

from simulator.faults.connection import CertificateFlaw
from simulator.server.tls.certificates import LOCAL_NAMES, Issuer, issue_leaf, new_issuer, new_key
from simulator.server.tls.contexts import context_for

_STRANGER = "registry.invalid"


def flawed_context(flaw: CertificateFlaw, issuer: Issuer, names: Sequence[str]) -> Any:
    key, now = new_key(), datetime.now(UTC)
    names = [_STRANGER] if flaw == "wrong_host" else list(dict.fromkeys([*LOCAL_NAMES, *names]))
    leaf = issue_leaf(
        new_issuer() if flaw == "unknown_ca" else issuer,
        key.public_key(),
        names[0],
        names=names,
        not_before=now - timedelta(days=30),
        not_after=now + timedelta(days=-1 if flaw == "expired" else 300),
    )
    return context_for([leaf], key)
