"""When a registrar's password expires, what a new one must be like, and what a login is told of both (RFC 8807)."""

from datetime import datetime
from typing import TYPE_CHECKING, NamedTuple

from simulator.registry import refusals
from simulator.registry.credentials.strength import alphabets
from simulator.registry.policy.logins import LoginEvent
from simulator.registry.refusals.codes import Refusal
from simulator.registry.refusals.text import Text, say, verbatim
from simulator.registry.registrars import Registrar

if TYPE_CHECKING:
    from simulator.registry.registry import Registry

_ABOUT_THE_CONNECTION = ("certificate", "cipher", "tlsProtocol")


class SecurityEvent(NamedTuple):
    """A warning or an error that a login is told of (RFC 8807 §3.1)."""

    type: str
    level: str
    text: Text | None
    expires: datetime | None = None
    name: str | None = None
    value: str | None = None
    duration: str | None = None


class Passwords:
    def __init__(self, registry: "Registry") -> None:
        self._registry, self._policy = registry, registry.policy

    def expiry(self, account: Registrar) -> datetime | None:
        lifetime = self._policy.password_lifetime
        return lifetime.after(account.password_changed or self._registry.clock.start) if lifetime else None

    def require_usable(self, account: Registrar, new_password: str | None, reserved: str | None) -> None:
        """An expired password is good for one thing: setting a new one. `reserved` is a value that none may have."""
        if new_password is not None:
            self._require_fit(account, new_password, reserved)
        elif (expiry := self.expiry(account)) and expiry <= self._registry.clock.now:
            self._policy.refuse(refusals.PasswordExpired("pw", client=account.id, time=expiry))

    def events(self, account: Registrar | None, refusal: Refusal | None) -> list[SecurityEvent]:
        """The security events for a login's reply.

        A login that did not prove its account is told only of events about its connection (RFC 8807 §7).
        """
        staged = [self._staged(event) for event in self._policy.login_events]
        if account is None:
            return [event for event in staged if event.type in _ABOUT_THE_CONNECTION]
        events, expiry, now = [], self.expiry(account), self._registry.clock.now
        if expiry and expiry <= now:
            events.append(SecurityEvent("password", "error", say("The password has expired."), expiry))
        elif expiry and self._policy.password_warning.before(expiry) <= now:
            events.append(SecurityEvent("password", "warning", say("The password expires soon."), expiry))
        if refusal is not None and refusal.field == "newPW":
            events.append(SecurityEvent("newPW", "error", refusal.reason))
        return events + staged

    def _require_fit(self, account: Registrar, password: str, reserved: str | None) -> None:
        fewest, most = self._policy.min_password_length, self._policy.max_password_length
        if password == reserved:
            raise refusals.NewPasswordReserved("newPW")
        if not fewest <= len(password) <= most:
            self._policy.refuse(refusals.WrongNewPasswordLength("newPW", fewest=fewest, most=most))
        if len(alphabets(password)) < self._policy.min_password_kinds:
            self._policy.refuse(refusals.NewPasswordTooPlain("newPW", fewest=self._policy.min_password_kinds))
        if self._policy.password_lifetime and password == account.password:
            self._policy.refuse(refusals.NewPasswordUnchanged("newPW"))

    def _staged(self, event: LoginEvent) -> SecurityEvent:
        # §3.1 wants a cipher or a protocol in `name`, and the example of §4.1 has it in `value`.
        name = event.name or (event.value if event.type in ("cipher", "tlsProtocol") else None)
        return SecurityEvent(
            event.type,
            event.level,
            verbatim(event.text) if event.text else None,
            event.expires.resolve(self._registry.clock.start) if event.expires else None,
            name,
            event.value,
            None if event.duration is None else event.duration.iso,
        )
