"""The operator deletes an object. No status holds that back."""

from typing import Any

from msgspec.structs import replace

from simulator.registry.domains.objects import Domain
from simulator.registry.messages import ChangeNotice, OutcomeNotice
from simulator.registry.objects.base import Request
from simulator.registry.objects.repository import OPERATOR, Repository
from simulator.registry.objects.statuses import PROHIBITIONS, Operation
from simulator.registry.refusals.text import Text, say


def remove(store: Repository[Any], key: str, purge: bool, reason: Text | None) -> None:
    """It goes the way of its sponsor's delete, with the same refunds. With `purge` it is gone at once."""
    registry, obj = store.registry, store.objects[key]
    if store.kind not in ("domain", "host"):  # Only those two can be taken from their users.
        store.verify_delete(replace(obj, statuses=(), review=None, transfer=None))
    if obj.review is not None:
        store.decide(key, approve=False, reason=reason)
        if (obj := store.objects.get(key)) is None:  # It had not been created yet.
            return
    if obj.in_transfer and store.transfers:
        obj = store.transfers.settle(obj, "serverCancelled")
    request = Request(obj.sponsor, registry.next_transaction_id())
    users = store.users(key) if store.kind == "host" else []
    if purge and isinstance(obj, Domain):
        lifecycle = registry.domains.lifecycle
        lifecycle.refund(obj, obj.graces_at(store.now), request.server_trid)
        if obj.deletion and obj.deletion.unanswered:
            store.report_outcome(obj, OutcomeNotice(True, obj.deletion.unanswered))
        lifecycle.free(obj)
    else:
        statuses = tuple(each for each in obj.statuses if each.value not in PROHIBITIONS[Operation.DELETE])
        store.erase(replace(obj, statuses=statuses), store.now, request, None)
    if left := store.objects.get(key):
        obj = store.save(replace(left, updater=OPERATOR))
    notice = ChangeNotice("delete", request.server_trid, reason, op="" if left else "purge")
    store.notify(obj.sponsor, obj, say("The registry deleted {id}.", id=key), notice)
    for kind, user in users:
        registry.stores[kind].save_as_operator(registry.stores[kind].objects[user], say("Name server purged"))
