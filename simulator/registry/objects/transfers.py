"""The five transfer operations (RFC 5730 §2.9.2.4 and §2.9.3.4), and the server's own decision."""

from datetime import datetime
from typing import TYPE_CHECKING, Generic

from msgspec import UNSET
from msgspec.structs import replace

from simulator.registry import refusals
from simulator.registry.billing.money import ZERO
from simulator.registry.credentials.issuing import issued_auth_info
from simulator.registry.messages import OutcomeNotice, TransferNotice
from simulator.registry.objects.base import AuthInfo, ObjectT, Request, Transfer, TransferStatus
from simulator.registry.objects.statuses import Operation
from simulator.registry.refusals.text import say

if TYPE_CHECKING:
    from simulator.registry.objects.repository import Repository

# A client's answer: the state that it leads to, and which side may give it.
ANSWERS: dict[str, tuple[TransferStatus, str]] = {
    "approve": ("clientApproved", "losing"),
    "reject": ("clientRejected", "losing"),
    "cancel": ("clientCancelled", "gaining"),
}
_APPROVALS = ("clientApproved", "serverApproved")
NEWS = {
    "pending": say("Transfer requested."),
    "clientApproved": say("Transfer approved."),
    "clientRejected": say("Transfer rejected."),
    "clientCancelled": say("Transfer cancelled."),
    "serverApproved": say("Transfer approved by the registry."),
    "serverCancelled": say("Transfer cancelled by the registry."),
}


class Transfers(Generic[ObjectT]):
    def __init__(self, store: "Repository[ObjectT]", needs_auth_info: bool = True) -> None:
        self.store = store
        self._needs_auth_info = needs_auth_info

    def query(self, client: str, spelled: str, proof: AuthInfo | None) -> ObjectT:
        obj = self.store.get(spelled)
        if client != obj.sponsor and not (obj.transfer and client in (obj.transfer.gaining, obj.transfer.losing)):
            if proof is None:
                self.store.policy.refuse(refusals.NotPartyToTransfer(self.store.id_field, client=client, id=obj.id))
            else:
                self.store.require_auth_info(obj, proof)
        if obj.transfer is None:
            raise refusals.NoTransferHistory(self.store.id_field, id=obj.id)
        return obj

    def request(self, request: Request, spelled: str, proof: AuthInfo | None, months: int | None) -> ObjectT:
        obj, client = self.store.get(spelled), request.client
        if client == obj.sponsor:
            raise refusals.TransferToSelf(self.store.id_field, client=client, id=obj.id)
        if proof is not None:
            self.store.require_auth_info(obj, proof)
        elif self._needs_auth_info:
            self.store.policy.refuse(refusals.TransferNeedsAuthInfo("transfer"))
        return self.request_authorized(request, obj, months)

    def request_authorized(self, request: Request, obj: ObjectT, months: int | None) -> ObjectT:
        transfer = self.proposed(obj, request.client, months, self.store.now)
        obj.keeping(request.kept, self.store.policy.refuse)  # Its approval must not fail.
        paid = self.store.charge(request, "transfer", obj.id, transfer.months)
        if self.store.policy.poll_style.transfer_outcome:
            transfer = replace(transfer, request=Request(request.client, request.server_trid, request.client_trid))
        transfer = replace(transfer, via=request.via, paid=paid, kept=request.kept)
        if self.store.policy.transfer_style.immediate:
            return self.settle(replace(obj, transfer=transfer), "serverApproved", request)
        return self.begin(obj, transfer)

    def due(self, requested: datetime) -> datetime:
        """When the server approves a request."""
        policy = self.store.policy
        return requested if policy.transfer_style.immediate else policy.transfer_approval.after(requested)

    def proposed(
        self, obj: ObjectT, gaining: str, months: int | None, requested: datetime, due: datetime | None = None
    ) -> Transfer:
        """The transfer that a request would begin. This checks it, and changes nothing."""
        if obj.in_transfer:
            raise refusals.TransferAlreadyPending(self.store.id_field, id=obj.id)
        self.store.require_allowed(obj, Operation.TRANSFER)
        due = due or self.due(requested)
        return self.with_terms(obj, Transfer("pending", gaining, obj.sponsor, requested, due), months)

    def begin(self, obj: ObjectT, transfer: Transfer) -> ObjectT:
        obj = self.store.save(replace(obj, transfer=transfer))
        self.store.notify(transfer.losing, obj, NEWS["pending"], TransferNotice())
        return obj

    def with_terms(self, obj: ObjectT, transfer: Transfer, months: int | None) -> Transfer:
        """Apply this kind's own rules, and add what the transfer does to the expiry."""
        return transfer

    def with_final_terms(self, obj: ObjectT, transfer: Transfer) -> Transfer:
        """Work out the terms again at the approval.

        Those of the request assumed that the server would approve at the deadline, and an earlier approval may change
        them.
        """
        return transfer

    def answer(self, request: Request, spelled: str, answer: str) -> ObjectT:
        obj, client = self.store.get(spelled), request.client
        status, side = ANSWERS[answer]
        if side == "losing":
            self.store.require_sponsor(client, obj)
        if client != getattr(self._pending_transfer(obj), side):
            raise refusals.NotTransferRequester(self.store.id_field, id=obj.id)
        return self.settle(obj, status, request)

    def settle(self, obj: ObjectT, status: TransferStatus, cause: Request | None = None) -> ObjectT:
        """`cause` is the command that ends the transfer, if one does."""
        server_trid, actor = (cause.server_trid, cause.client) if cause else (None, None)
        transfer = replace(self._pending_transfer(obj), status=status, settled=self.store.now)
        if status in _APPROVALS:
            transfer = self.with_final_terms(obj, transfer)
            obj = obj.keeping(transfer.kept, refuse=lambda refusal: None)
            obj = self.handed_over(obj, transfer, server_trid)
        else:
            self.store.registry.till.refund(transfer.gaining, "transfer", obj.id, transfer.paid, server_trid)
            # RFC 4931 §3.1.3: the expiry is shown only if the transfer changes it.
            expires = transfer.expires if self.store.policy.transfer_style.shows_expiry == "asked" else None
            transfer = replace(transfer, expires=expires, months=0, paid=ZERO)
        obj = self.store.save(replace(obj, transfer=replace(transfer, kept=UNSET)))
        style = self.store.policy.poll_style
        for side, client in (("losing", transfer.losing), ("gaining", transfer.gaining)):
            if style.transfer_end_for in ("both", side) and (client != actor or style.tells_actor):
                self.store.notify(client, obj, NEWS[status], TransferNotice(self._outcome_for(client, transfer)))
        return obj

    def _outcome_for(self, client: str, transfer: Transfer) -> OutcomeNotice | None:
        if client != transfer.gaining or not self.store.policy.poll_style.transfer_outcome:
            return None
        # A transfer that the scenario began had no command.
        request = transfer.request or Request(client, self.store.registry.next_transaction_id())
        return OutcomeNotice(transfer.status in _APPROVALS, request)

    def handed_over(self, obj: ObjectT, transfer: Transfer, server_trid: str | None) -> ObjectT:
        policy = self.store.policy
        auth_info = "" if policy.clear_auth_info_on_transfer or policy.secure_auth_info else obj.auth_info
        if "transfer" in policy.issued_auth_info.at and self.store.has_auth_info:
            auth_info = issued_auth_info(self.store.registry, obj)
        if (side := policy.transfer_style.updater) != "none":
            obj = replace(obj, updater=getattr(transfer, side), updated=self.store.now)
        return replace(obj, sponsor=transfer.gaining, transferred=self.store.now, auth_info=auth_info)

    def on_transfer_approval(self, obj: ObjectT) -> None:
        self.settle(obj, "serverApproved")

    def _pending_transfer(self, obj: ObjectT) -> Transfer:
        if obj.transfer is None or not obj.in_transfer:
            raise refusals.NoPendingTransfer(self.store.id_field, id=obj.id)
        return obj.transfer
