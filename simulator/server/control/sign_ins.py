"""A registrar's sign-in on the control port: HTTP Basic (RFC 7617), with its EPP password."""

import secrets
from base64 import b64decode
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any
from weakref import WeakKeyDictionary

from simulator.world.world import World

PAUSE_SECONDS = 1.0  # what each wrong password costs
LONGEST_WAIT_SECONDS = 5.0

Accounts = dict[str, str]  # The registrar's id in each registry that took the password.


def basic_credentials(authorization: str) -> str | None:
    """The header's `name:password`. None if it has another scheme, and empty if it cannot be read."""
    scheme, _, encoded = authorization.partition(" ")
    if scheme.lower() != "basic":
        return None
    try:
        data = b64decode(encoded.strip(), validate=True)
    except ValueError:
        return ""
    try:
        return data.decode()
    except UnicodeError:  # Some clients still send Latin-1 (RFC 7617 Appendix B.2).
        return data.decode("latin-1")


@dataclass
class _Failures:
    until: float
    tried: set[int] = field(default_factory=set)


class SignIns:
    """Checks passwords, and slows whoever guesses them.

    Failures count for one name from one address, because a class often shares an address.
    """

    def __init__(self, world: Callable[[], World], reactor: Any) -> None:
        self._world, self.reactor = world, reactor
        self._failures: dict[tuple[str, str], _Failures] = {}
        self._proven: WeakKeyDictionary[Any, str] = WeakKeyDictionary()  # by connection

    def accounts(self, credentials: str) -> Accounts:
        """Nothing is remembered, so a changed password counts at once."""
        world, found = self._world(), {}
        world.clock.catch_up()
        shown = credentials.encode()
        for name, registry in world.registries.items():
            fitting = [
                (typed != account.login_name, account.id)  # A login name goes before another account's id.
                for account in registry.registrars
                for typed in {account.login_name, account.id}
                if credentials.startswith(f"{typed}:")
                and secrets.compare_digest(shown, f"{typed}:{account.password}".encode())
            ]
            if fitting:
                found[name] = min(fitting)[1]
        return found

    def wait(self, credentials: str, address: str, connection: Any) -> float | None:
        """The seconds for which the answer is held back. None if too many guesses are waiting already.

        A right password waits behind wrong ones too, or a quick answer would give it away. It is spared that on a
        connection where it has been taken before.
        """
        is_right = bool(self.accounts(credentials))
        if is_right and self._proven.get(connection) == credentials:
            return 0
        key, now = (address, credentials.partition(":")[0]), self.reactor.seconds()
        failures = self._failures.get(key) or _Failures(now)
        if failures.until - now > LONGEST_WAIT_SECONDS - PAUSE_SECONDS:
            return None
        if is_right:
            self._proven[connection] = credentials
        elif hash(credentials) not in failures.tried:  # A page sends an outdated password several times at once.
            failures.tried.add(hash(credentials))
            failures.until = max(failures.until, now) + PAUSE_SECONDS
            self._failures[key] = failures
            self.reactor.callLater(failures.until - now, self._forget, key, failures.until)
        return float(max(failures.until - now, 0))

    def _forget(self, key: tuple[str, str], until: float) -> None:
        if key in self._failures and self._failures[key].until == until:
            del self._failures[key]
