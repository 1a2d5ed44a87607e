"""Judges the credentials of one connection's logins, with or without loginSec."""

from simulator.epp.command import Command
from simulator.epp.mappings.credentials.login_command import IN_THE_EXTENSION
from simulator.epp.mappings.credentials.login_security import event_data, require_consistent, sent_password
from simulator.epp.reading import Part
from simulator.epp.responses import Result
from simulator.registry import refusals
from simulator.registry.refusals.codes import AuthenticationError, Refusal
from simulator.registry.registry import Registry


class Authenticator:
    def __init__(self, registry: Registry, certificate: str | None, serves_login_security: bool) -> None:
        self._registry, self._certificate = registry, certificate
        self._serves_login_security = serves_login_security
        self._failures = 0

    def log_in(self, command: Command, login: Part, security: Part | None, language: str, wants_events: bool) -> Result:
        """Open a session, unless the result is a refusal. RFC 8807 §4.1: either kind of result may carry events."""
        if self._serves_login_security:
            require_consistent(login, security, self._registry.policy.refuse)
        registry, client, new_password = self._registry, login["clID"].token, sent_password(command, "newPW")
        reserved = IN_THE_EXTENSION if self._serves_login_security else None
        account = refusal = None
        try:
            password = sent_password(command, "pw") or ""
            account = registry.registrars.authenticate(client, password, self._certificate, registry.policy.refuse)
            registry.passwords.require_usable(account, new_password, reserved)
            registry.registrars.open_session(account.id, registry.policy.refuse)
            if new_password is not None:
                account = registry.registrars.change_password(account.id, new_password, registry.clock.now)
        except Refusal as failure:
            refusal = failure
        result = Result() if refusal is None else Result.of(self._counted(refusal))
        if wants_events and self._serves_login_security:
            result.extension = event_data(registry.passwords.events(account, refusal), language)
        return result

    def _counted(self, refusal: Refusal) -> Refusal:
        """The last failure that the policy allows ends the connection."""
        if isinstance(refusal, AuthenticationError) and self._registry.policy.enforces(refusals.TooManyFailedLogins):
            self._failures += 1
            if self._failures >= self._registry.policy.max_login_failures:
                return refusals.TooManyFailedLogins(refusal.field, reason=refusal.reason, count=self._failures)
        return refusal
