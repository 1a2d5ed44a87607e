"""A request for a .br name, and what it still waits for (brdomain §2.1 and §2.5)."""

from datetime import datetime

from msgspec import Struct

from simulator.registry.br.domain_objects import BrDomain
from simulator.registry.br.name_servers import DnsAnswer
from simulator.registry.br.terms import ACCEPTED_DOCUMENTS, DocumentStatus, Flag, ReleaseStatus
from simulator.registry.domains.pending import PendingDomain


class DocumentPending(Struct, frozen=True):
    type: str
    status: DocumentStatus = "notReceived"


class ReleasePending(Struct, frozen=True):
    status: ReleaseStatus
    limit: datetime


class Ticket(PendingDomain, frozen=True, kw_only=True):
    # The domain as it will be registered. Only its dates will change.
    domain: BrDomain
    flags: tuple[Flag, ...] = ()
    documents: tuple[DocumentPending, ...] = ()
    document_limit: datetime
    dns: tuple[DnsAnswer, ...] = ()
    dns_limit: datetime
    release: ReleasePending | None = None
    due: datetime | None = None  # when it becomes a domain, if nothing comes between

    @property
    def missing_documents(self) -> list[str]:
        return [document.type for document in self.documents if document.status not in ACCEPTED_DOCUMENTS]

    @property
    def dns_failures(self) -> tuple[DnsAnswer, ...]:
        return tuple(answer for answer in self.dns if answer.fails)

    @property
    def release_status(self) -> ReleaseStatus | None:
        return self.release.status if self.release else None

    @property
    def is_clean(self) -> bool:
        return not self.missing_documents and not self.dns_failures and self.release_status in (None, "resolved")
