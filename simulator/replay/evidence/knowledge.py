"""How much of the world is known, and how much is only presumed.

A reply may correct what is open, and is then given. Where it contradicts anything else, that is a difference.
"""

from collections import OrderedDict, deque
from collections.abc import Callable, Collection, Iterable
from datetime import datetime, timedelta
from typing import Any, Literal, NamedTuple

from simulator.registry.objects.base import Reference
from simulator.registry.registry import Registry

# Beside an object's own fields, these two can be unknown.
EXISTENCE = "existence"
LINKS = "links"  # which other objects use it
SOMEBODY = "another"  # the id of a registrar that the log does not name
STANDING = frozenset((EXISTENCE, "sponsor", "statuses", "transfer", "transferred", "review", "deletion"))
MOST_REMEMBERED = 50_000
_MOST_DOUBTS = 3  # about one object
_MOST_ABSENT = 10_000

EventName = Literal["transfer", "change", "purge", "decision", "message", "deposit", "late_job", "lost_reply"]


class Presumption(NamedTuple):
    """The first evidence of an object that the log did not create."""

    line: int
    time: datetime


class OutsideEvent(NamedTuple):
    """Something that another registrar or the registry did. `line` is where the log shows it."""

    name: EventName
    time: datetime
    line: int
    subject: Reference | None = None
    detail: str = ""  # such as the status of a transfer


class Doubt(NamedTuple):
    """Two states that an object may be in. None stands for its absence."""

    taken: Any
    other: Any
    reason: str
    until: datetime | None = None
    event: EventName | None = None
    earlier: "tuple[Doubt, ...]" = ()  # about the same object and not settled yet, the latest first
    rename: tuple[Any, str] | None = None  # if it rests on a host's rename: the host before it, and the new name

    @property
    def has_two_sides(self) -> bool:
        """A domain shows its hosts' names without holding them."""
        return self.taken != self.other or self.rename is not None


class Knowledge:
    """Its changes go through the ledger, so that they are undone with a guess that leads nowhere."""

    def __init__(self, registry: Registry, clients: Collection[str]) -> None:
        self._registry, self._ledger = registry, registry.ledger
        self.clients = clients  # those whose commands are in the log
        self.line = 0
        self.is_partial = False  # whether the log has shown that it lacks something: its beginning, or a registrar
        self.is_whole = False  # A caller may know that the log has created every domain that it uses.
        self.presumed: dict[Reference, Presumption] = {}
        self.strangers: set[str] = set()  # the registrars that it names, and has no command of
        self.outside: deque[OutsideEvent] = deque(maxlen=MOST_REMEMBERED)
        self.doubts: dict[Reference, Doubt] = {}
        self.disputed: set[Reference] = set()  # objects on which a command may have had another effect than theirs
        self.unknown: dict[Reference, frozenset[str]] = {}
        self.confirmed: dict[Reference, datetime] = {}  # when a reply last showed the whole object
        self.secrets: dict[Reference, str] = {}  # the authInfo that the log itself has had
        self.news: dict[Reference, datetime] = {}  # the latest outside event that is not in the object yet
        self.unread: dict[str, bool] = {}  # by registrar, whether messages wait that the log has not shown yet
        self.thinned: dict[str, datetime] = {}  # by registrar, when we last had to guess which messages to drop
        self.coming: deque[Any] = deque()  # the `News` of the polls that lie ahead in the log
        self.followed: dict[
            Reference, set[tuple[str, str | None]]
        ] = {}  # our elements and texts that yielded to theirs
        self.excused: dict[Reference, set[str]] = {}  # the checks that an object failed, and they accepted it
        self.expiry_offsets: dict[Reference, timedelta] = {}  # of the local time in an expiry that we took over
        self.renamed: set[Reference] = set()  # ids that a client asked for, where their server made another of it
        self._absent: OrderedDict[Reference, Any] = OrderedDict()

    @property
    def may_be_partial(self) -> bool:
        """One registrar's log lacks the others, also before that shows."""
        return self.is_partial or len(self.clients) == 1

    def is_open(self, ref: Reference, field: str) -> bool:
        obj = self._registry.stores[ref[0]].objects.get(ref[1])
        if obj is None:
            return ref not in self._absent or self.may_be_partial
        if field in self.unknown.get(ref, ()) or obj.sponsor not in self.clients or ref in self.news:
            return True
        if field == LINKS:  # Only its sponsor can create a domain's hosts.
            return self.is_partial and ref[0] != "domain"
        if field in STANDING and (
            (self.unread.get(obj.sponsor) and self.may_be_partial) or self._waits_for_others(obj)
        ):
            return True
        if parent := getattr(obj, "parent", None):  # A host follows its domain.
            return field in STANDING and self.is_open(("domain", parent), "transfer" if field == "statuses" else field)
        return self._is_made_up(ref, obj, field)

    def _waits_for_others(self, obj: Any) -> bool:
        return obj.review is not None or (obj.in_transfer and obj.transfer.gaining not in self.clients)

    def _is_made_up(self, ref: Reference, obj: Any, field: str) -> bool:
        """Whether our server has chosen the value, where theirs has chosen another."""
        policy = self._registry.policy
        copies_contacts = policy.transfer_style.contacts != "keep"
        if field == "auth_info":
            issues = policy.issued_auth_info.at or (copies_contacts and ref[0] == "contact")
            return bool(issues and obj.auth_info) and obj.auth_info != self.secrets.get(ref)
        if field in ("registrant", "contacts") and copies_contacts and obj.transferred:
            return ref not in self.confirmed or self.confirmed[ref] <= obj.transferred
        return False

    def presume(self, ref: Reference, unknown: Iterable[str]) -> None:
        self._ledger.assign(self.presumed, ref, Presumption(self.line, self._registry.clock.now))
        self.forget(ref, unknown)

    def forget(self, ref: Reference, fields: Iterable[str]) -> None:
        self._ledger.assign(self.unknown, ref, self.unknown.get(ref, frozenset()).union(fields))

    def learn(self, ref: Reference, fields: Iterable[str]) -> None:
        if ref in self.unknown:
            self._ledger.assign(self.unknown, ref, self.unknown[ref].difference(fields))

    def begin_anew(self, ref: Reference) -> None:
        """Nothing that was said of an earlier object of this name holds any more."""
        for facts in (
            self.unknown,
            self.confirmed,
            self.secrets,
            self.news,
            self.excused,
            self.expiry_offsets,
        ):
            if ref in facts:
                self._ledger.on_failure(facts.__setitem__, ref, facts.pop(ref))

    def purged_here(self, ref: Reference) -> Any:
        """The object as it was when our clock removed it, unless the real registry has confirmed that since."""
        return self._absent.get(ref)

    def note_absence(self, ref: Reference, purged: Any = None) -> None:
        self._absent[ref] = purged
        if len(self._absent) > _MOST_ABSENT:
            self._absent.popitem(last=False)

    def note(self, name: EventName, subject: Reference | None, detail: str = "", time: datetime | None = None) -> None:
        event = OutsideEvent(name, time or self._registry.clock.now, self.line, subject, detail)
        self._ledger.append(self.outside, event)

    def doubts_about(self, ref: Reference) -> list[Doubt]:
        """The latest comes first."""
        latest = self.doubts.get(ref)
        return [latest._replace(earlier=()), *latest.earlier] if latest else []

    def settle(self, ref: Reference, is_settled: Callable[[Doubt], bool]) -> None:
        if left := [each for each in self.doubts_about(ref) if not is_settled(each)]:
            self.doubts[ref] = left[0]._replace(earlier=tuple(left[1:]))
        else:
            self.doubts.pop(ref, None)

    def dispute(self, ref: Reference, doubt: Doubt) -> None:
        """The messages and the charges of such a command are in doubt too."""
        if doubt.has_two_sides:
            self.disputed.add(ref)
            self.doubt(ref, doubt)

    def doubt(self, ref: Reference, doubt: Doubt) -> None:
        if not doubt.has_two_sides:
            return
        earlier = [each for each in self.doubts_about(ref) if each.until is None]
        self.doubts.pop(ref, None)
        self.doubts[ref] = doubt._replace(earlier=tuple(earlier[: _MOST_DOUBTS - 1]))
        if len(self.doubts) > MOST_REMEMBERED:
            del self.doubts[next(iter(self.doubts))]
        references = self._registry.stores[ref[0]].references
        taken, other = ({*references(each)} if each else set() for each in (doubt.taken, doubt.other))
        for used in taken ^ other:
            self.forget(used, (LINKS,))
