"""Effects that keep a command from running, or a connection from starting."""

from typing import ClassVar, Literal

from simulator.documents.problems import InputError, unknown
from simulator.epp.framing import framed
from simulator.epp.responses import TITLES, Result
from simulator.faults.base import Delivery, Fault, Turn, effect
from simulator.journal.matching import CONNECT, Code
from simulator.registry.refusals.text import verbatim

CertificateFlaw = Literal["expired", "wrong_host", "unknown_ca"]


@effect("result")
class OtherResult(Fault, frozen=True, kw_only=True):
    """Answer with this code. A 25xx closes the connection."""

    code: Code
    message: str | None = None
    reason: str | None = None

    def __post_init__(self) -> None:
        if self.code not in TITLES:
            raise InputError(("code",), unknown("result code", self.code, TITLES))

    def apply(self, turn: Turn) -> Delivery:
        reason = None if self.reason is None else verbatim(self.reason)
        turn.reply = turn.session.answer(turn.command, Result(self.code, message=self.message, reason=reason))
        return Delivery((framed(turn.reply.frame),))


@effect("disconnect")
class Disconnect(Fault, frozen=True, kw_only=True):
    """Close the connection in good order, without a reply."""

    def apply(self, turn: Turn) -> Delivery:
        return Delivery(ending="close", is_readable=False)


@effect("reset")
class Reset(Fault, frozen=True, kw_only=True):
    """Reset the TCP connection."""

    def apply(self, turn: Turn) -> Delivery:
        return Delivery(ending="reset", is_readable=False)


@effect("hang")
class Hang(Fault, frozen=True, kw_only=True):
    """Keep the connection open, and never answer on it again."""

    def apply(self, turn: Turn) -> Delivery:
        return Delivery(ending="hang", is_readable=False)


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
