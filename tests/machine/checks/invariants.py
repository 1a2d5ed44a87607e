"""What must hold in every state. The rules are restated from the specifications, and read what the API shows."""

from collections import Counter
from functools import cache

from msgspec import Struct
from msgspec.structs import asdict

from simulator.registry.messages import OutcomeNotice, TransferNotice
from simulator.scenario.play import RULE_ACTION
from simulator.timespec import parse_time

FINAL = ("allocated", "rejected")
VERBS = ("Create", "Delete", "Renew", "Transfer", "Update")
DELETION_PHASES = {"redemptionPeriod", "pendingRestore", "pendingDelete"}


class Complaint:
    """An assertion's message, worded only if it fails. Wording takes longer than most checks."""

    def __init__(self, text, *values):
        self._text, self._values = text, values

    def __str__(self):
        return self._text.format(*self._values)


def require_same(before, after, complaint):
    """Narrows a difference down to its first place."""
    if before == after:
        return
    if isinstance(before, Struct) and type(before) is type(after):
        before, after = asdict(before), asdict(after)
    if isinstance(before, dict) and isinstance(after, dict) and before.keys() == after.keys():
        for key in before:
            require_same(before[key], after[key], f"{complaint} / {key}")
    if isinstance(before, list | tuple) and type(before) is type(after) and len(before) == len(after):
        for pair in zip(before, after, strict=True):
            require_same(*pair, complaint)
    raise AssertionError(f"{complaint}: {before!r} became {after!r}")


def require_legal(statuses, where):
    assert _are_legal(tuple(statuses)), f"illegal statuses {statuses}: {where}"


@cache
def _are_legal(statuses):
    """RFC 4931 §2.3, RFC 5732 §2.3 and RFC 5733 §2.2."""
    pending = [verb for verb in VERBS if f"pending{verb}" in statuses]
    return (
        len(set(statuses)) == len(statuses) > 0
        and ("ok" not in statuses or set(statuses) <= {"ok", "linked"})
        and sum(status.startswith("pending") for status in statuses) <= 1
        and not any(f"{side}{verb}Prohibited" in statuses for verb in pending for side in ("client", "server"))
    )


def check_statuses(shown):
    for objects in shown.values():
        for obj in objects.values():
            require_legal(obj["statuses"], obj)
    for domain in shown["domain"].values():
        statuses, complaint = domain["statuses"], Complaint("illegal statuses: {}", domain)
        assert ("inactive" in statuses) != bool(domain.get("naptrs", domain["nameservers"])), complaint
        assert "linked" not in statuses, complaint
        if DELETION_PHASES & set(domain["grace_statuses"]):  # RFC 3915 §2
            assert "pendingDelete" in statuses, complaint
            assert len(domain["grace_statuses"]) == 1, complaint


def check_applications(shown, registry):
    """RFC 8334 §2.4, and our own rule that only a contest outlasts its phase."""
    applications = shown.get("application", {}).values()
    rivals = Counter(each["name"] for each in applications if each["status"] not in FINAL)
    for each in applications:
        complaint = Complaint("an application is out of step: {}", each)
        assert ("pendingCreate" in each["statuses"]) == (each["status"] not in FINAL), complaint
        if each["status"] not in FINAL:
            is_over = parse_time(each["until"]) <= registry.clock.now
            assert each["name"] not in shown["domain"], complaint
            assert (each["status"] == "pendingAllocation") == is_over, complaint
            has_rivals = rivals[each["name"]] > 1 or registry.domains.variants.applied_for(each["name"])
            assert not is_over or has_rivals, complaint


def references(kind, obj, has_host_objects):
    if kind == "application" and obj["status"] in FINAL:
        return
    yield from (("contact", each) for ids in obj.get("contacts", {}).values() for each in ids)
    if obj.get("registrant"):
        yield "contact", obj["registrant"]
    if kind in ("domain", "ticket", "asn") and "organization" in obj:
        yield "organization", obj["organization"]
    if kind in ("domain", "application") and has_host_objects:
        yield from (("host", name) for name in obj["nameservers"])
    if kind == "host" and obj["domain"]:
        yield "domain", obj["domain"]


def check_references(shown, registry):
    has_host_objects = registry.serves("host")
    used = {
        reference
        for kind, objects in shown.items()
        for obj in objects.values()
        for reference in references(kind, obj, has_host_objects)
    }
    events = [event for event in registry.clock.schedule if event.registry == registry.name]
    due = {(event.kind, event.id) for event in events if event.kind not in (RULE_ACTION, "maintenance")}
    to_end = {window.id for window in registry.maintenance.unfinished() if registry.maintenance.is_announced}
    assert {event.id for event in events if event.kind == "maintenance"} == to_end, "a window's end would go untold"
    for kind, key in used | due:
        assert key in shown[kind], f"a reference dangles: {kind} {key}"
    for kind in ("contact", "host"):
        for key, obj in shown[kind].items():
            assert ("linked" in obj["statuses"]) == ((kind, key) in used), f"a reference is miscounted: {obj}"
    for name, domain in shown["domain"].items():
        hosts = [host for host in shown["host"].values() if host["domain"] == name]
        assert sorted(domain["hosts"]) == sorted(host["id"] for host in hosts), f"a reference is miscounted: {domain}"
        assert all(host["sponsor"] == domain["sponsor"] for host in hosts), f"a host has left its domain: {domain}"


class Outcomes:
    """The messages that the registry owes: one for each 1001, and one to each side of a transfer."""

    def __init__(self, transfer_end_for="both"):
        self._tells_gaining = transfer_end_for != "losing"
        self.owed = Counter()
        self._last_seen = 0

    def start_from(self, registry):
        self.owed = Counter(_still_pending(registry, self._tells_gaining))
        self._last_seen = registry.ledger.counters.get("message", 0)

    def expect_answer(self, client, transaction):
        self.owed[client, transaction] += 1

    def withdraw(self, client, transaction):
        """A registrar that itself ends what it waits for, as by deleting its application, is owed nothing."""
        assert self.owed.pop((client, transaction)) == 1

    def expect_transfer(self, obj, gaining):
        self.owed.update([(obj["sponsor"], obj["roid"]), *[(gaining, obj["roid"])] * self._tells_gaining])

    def check(self, registry):
        """Gives the new messages."""
        messages = [message for message in registry.mailbox if message.number > self._last_seen]
        for message in messages:
            self._last_seen = message.number
            if about := _ended_by(message):
                assert self.owed[message.client, about] > 0, f"an outcome that nobody waits for: {message}"
                self.owed[message.client, about] -= 1
        self.owed = +self.owed
        pending = Counter(_still_pending(registry, self._tells_gaining))
        assert self.owed == pending, f"an outcome is lost: owed {self.owed}, but pending {pending}"
        return messages


def _ended_by(message):
    if isinstance(message.notice, OutcomeNotice):
        return message.notice.request.server_trid
    if isinstance(message.notice, TransferNotice) and not message.subject.object.in_transfer:
        return message.subject.object.roid
    return None


def _still_pending(registry, tells_gaining):
    for store in registry.stores.values():
        for obj in store.objects.values():
            deletion = getattr(obj, "deletion", None)
            requests = (
                obj.review and obj.review.request,
                deletion and deletion.unanswered,
                getattr(obj, "is_open", True) and getattr(obj, "request", None),
            )
            yield from ((request.client, request.server_trid) for request in requests if request)
            if obj.in_transfer:
                yield from ((obj.transfer.losing, obj.roid), *[(obj.transfer.gaining, obj.roid)] * tells_gaining)
