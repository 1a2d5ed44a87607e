"""Effects that keep a command from running, or a connection from starting."""

from http import HTTPStatus
from math import ceil
from typing import Annotated, ClassVar, Literal

from simulator.documents.decoding import must_be
from simulator.documents.problems import InputError, unknown
from simulator.epp.framing import framed
from simulator.epp.responses import TITLES, Result
from simulator.faults.base import Delivery, Fault, Mishap, Turn, effect
from simulator.journal.matching import CONNECT
from simulator.registry.refusals.text import verbatim
from simulator.timespec import Duration

CertificateFlaw = Literal["expired", "wrong_host", "unknown_ca"]
_HTTP_ERRORS = {status.value: status for status in HTTPStatus if status >= HTTPStatus.BAD_REQUEST}
_USUAL_WORDS = {429: "Query rate limit exceeded.", 503: "The service is temporarily unavailable."}


@effect("result")
class OtherResult(Fault, frozen=True, kw_only=True):
    """Answer with this code. A 25xx closes the connection. A look-up takes an HTTP status, such as 429."""

    code: Annotated[int, must_be("a result code", ge=400, le=2599)]
    message: str | None = None
    reason: str | None = None
    retry_after: Duration | None = None

    def __post_init__(self) -> None:
        if self.code not in TITLES and self.code not in _HTTP_ERRORS:
            raise InputError(("code",), unknown("result code", self.code, TITLES))

    def require_fit_for_epp(self) -> None:
        if self.code not in TITLES:
            raise InputError(("code",), f"must be a result code of EPP: {self.code} goes with rdap and whois alone")
        if self.retry_after is not None:
            raise InputError(("retry_after",), "goes with rdap and whois alone")

    def mishap(self) -> Mishap:
        if (status := _HTTP_ERRORS.get(self.code)) is None:
            raise InputError(("code",), "a look-up takes an HTTP status, such as 429 or 503")
        words = " ".join(filter(None, [self.message or _USUAL_WORDS.get(self.code, f"{status.phrase}."), self.reason]))
        if self.retry_after is not None:
            return Mishap(status, words, ceil(self.retry_after.real_seconds))
        return Mishap(status, words, 1 if status is HTTPStatus.TOO_MANY_REQUESTS else None)

    def apply(self, turn: Turn) -> Delivery:
        reason = None if self.reason is None else verbatim(self.reason)
        turn.reply = turn.session.answer(turn.command, Result(self.code, message=self.message, reason=reason))
        return Delivery((framed(turn.reply.frame),))


@effect("disconnect")
class Disconnect(Fault, frozen=True, kw_only=True):
    """Close the connection in good order, without a reply."""

    def apply(self, turn: Turn) -> Delivery:
        return Delivery(ending="close", is_readable=False)

    def mishap(self) -> Mishap:
        return Mishap(ending="close")


@effect("reset")
class Reset(Fault, frozen=True, kw_only=True):
    """Reset the TCP connection."""

    def apply(self, turn: Turn) -> Delivery:
        return Delivery(ending="reset", is_readable=False)

    def mishap(self) -> Mishap:
        return Mishap(ending="reset")


@effect("hang")
class Hang(Fault, frozen=True, kw_only=True):
    """Keep the connection open, and never answer on it again."""

    def apply(self, turn: Turn) -> Delivery:
        return Delivery(ending="hang", is_readable=False)

    def mishap(self) -> Mishap:
        return Mishap(ending="hang")


@effect("refuse")
class Refuse(Fault, frozen=True, kw_only=True):
    """Reset a new connection before TLS begins."""

    only_command: ClassVar = CONNECT
    precedes_tls: ClassVar = True


@effect("bad_certificate")
class BadCertificate(Fault, frozen=True, kw_only=True):
    """Show a certificate that a client must reject. One that goes on all the same is served."""

    only_command: ClassVar = CONNECT
    precedes_tls: ClassVar = True
    kind: CertificateFlaw = "expired"
