"""The policy keys on who gets which poll message, and in what form."""

from typing import Annotated, Literal

from msgspec import Struct, field

from simulator.registry.policy.notes import OURS, SPECIFIED, about
from simulator.registry.policy.replies import Line

PollEvent = Literal[
    "pending",
    "clientApproved",
    "clientRejected",
    "clientCancelled",
    "serverApproved",
    "serverCancelled",
    "autoRenew",
    "autoPurge",
]
QueuedEvent = Literal[
    PollEvent, "autoDelete", "update", "delete", "transfer", "custom", "actionApproved", "actionDenied"
]


class PollStyle(Struct, frozen=True, kw_only=True):
    ids: Annotated[
        str,
        about(
            OURS, "A message's id: `number` (`5`), `number_and_year` (`5-2026`) or a [form](dialect/wording.md#ids)."
        ),
    ] = "number"
    order: Annotated[Literal["oldest", "newest"], about(SPECIFIED, "Which message a poll gives first.")] = "oldest"
    ack_id: Annotated[
        Literal["acknowledged", "next"], about(SPECIFIED, "Which message the `msgQ` of an ack's reply names.")
    ] = "acknowledged"
    silent: Annotated[
        tuple[QueuedEvent, ...], about(OURS, "The [events](dialect/habits.md#poll-messages) that queue no message.")
    ] = ()
    transfer_end_for: Annotated[
        Literal["both", "losing", "gaining"], about(SPECIFIED, "Which side is told of the end of a transfer.")
    ] = "both"
    changes: Annotated[
        Literal["info", "brief"],
        about(
            SPECIFIED,
            "What tells of a change by the registry: `infData`, or `renData` for an auto-renew and else `panData`.",
        ),
    ] = "info"
    tells_actor: Annotated[
        bool, about(SPECIFIED, "Whether the registrar that ends a transfer, or restores a domain, gets a message too.")
    ] = True
    transfer_outcome: Annotated[
        bool, about(OURS, "Whether the end of a transfer comes to the gaining side with `panData` after `trnData`.")
    ] = False
    texts: Annotated[
        dict[QueuedEvent, Line],
        about(OURS, "The `msg` for each [event](dialect/wording.md#poll-texts), such as a transfer by its `trStatus`."),
    ] = field(default_factory=dict)

    @property
    def id_form(self) -> str:
        return {"number": "{number}", "number_and_year": "{number}-{year}"}.get(self.ids, self.ids)
