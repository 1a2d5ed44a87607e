"""What happened: the latest exchanges and clock events."""

from collections import deque
from collections.abc import Iterable, Iterator
from datetime import UTC, datetime
from typing import Literal

from msgspec import Struct

from simulator.recordings.privacy.masking import MaskedFrame
from simulator.registry.refusals.codes import CommandSyntaxError
from simulator.world.details import Json, iso

MOST_ENTRIES = 10_000
MOST_BYTES = 32 * 1024 * 1024
MOST_EARLIER_JOURNALS = 100
LOOK_UPS = ("rdap", "whois")  # An entry has them as its command, but they are no part of EPP.


class LookUp(Struct, gc=False):
    """It stands apart from the frames and the result code, so that nothing that reads EPP takes it for EPP."""

    query: str
    status: int | None = None
    answer: str | None = None


class Entry(Struct, gc=False):
    """Frames are kept as they came, and masked when they are shown: most never are."""

    time: datetime
    real_time: float
    registry: str
    session: int | None = None
    client: str | None = None
    command: str | None = None  # None for a clock event
    op: str = ""
    objects: tuple[str, ...] = ()
    request: bytes | None = None
    response: bytes | None = None
    ran: bool = True
    result: int | None = None
    reason: str | None = None
    refusal: str | None = None  # its name
    fault: str | None = None
    event: str | None = None
    kind: str | None = None
    notes: tuple[str, ...] = ()
    scripted: bool = False  # the timeline sent the command, and no client did
    user_agent: dict[str, str] | None = None  # Only a login has one.
    related: tuple[tuple[str, str], ...] = ()  # The kind and id of each object that it concerns beside `objects`.
    rules: tuple[str, ...] = ()  # the operator's rules that acted, each by its name or its place
    look_up: LookUp | None = None
    id: int = 0
    size: int = 0  # roughly its bytes of memory. The journal sets this and the id

    @property
    def type(self) -> Literal["exchange", "event", "lookup"]:
        return "event" if self.command is None else "lookup" if self.command in LOOK_UPS else "exchange"

    def concerns(self) -> Iterator[tuple[str, str]]:
        """The kind and the id of every object that it is about."""
        kind = self.kind or (self.command or "").partition(":")[0]
        yield from ((kind, key) for key in self.objects)
        yield from self.related

    def __str__(self) -> str:
        asked = " ".join(word for word in (self.command or self.event, self.op, *self.objects[:3]) if word)
        outcome = " ".join(str(word) for word in (self.result, self.fault and f"[{self.fault}]") if word)
        outcome += f" [rule: {', '.join(self.rules)}]" if self.rules else ""
        who = f"{self.registry} {(self.client or '-')[:40]}"
        return f"#{self.id} {who} {asked[:200]}" + (f" -> {outcome}" if outcome else "")


class Journal:
    """The record of what has happened since the last reset.

    Each reset starts a new journal with the next epoch number. `earlier` keeps previous journals, so that a reader who
    is following along can finish them.
    """

    def __init__(self, previous: "Journal | None" = None) -> None:
        self.epoch: int = previous.epoch + 1 if previous else 1
        self.earlier: list[Journal] = previous._kept() if previous else []
        self.recorded = 0
        self._entries: deque[Entry] = deque()
        self._bytes = 0

    def add(self, entry: Entry) -> None:
        self.recorded = entry.id = self.recorded + 1
        self._entries.append(entry)
        # `objects` may repeat most of the request, and each is a string of its own.
        entry.size = 2 * len(entry.request or b"") + len(entry.response or b"") + 64 * len(entry.objects)
        entry.size += 128 * len(entry.related) + (len(entry.look_up.answer or "") if entry.look_up else 0)
        self._bytes += entry.size
        while len(self._entries) > MOST_ENTRIES or self._bytes > MOST_BYTES:
            self._bytes -= self._entries.popleft().size

    @property
    def dropped(self) -> int:
        return self.recorded - len(self._entries)

    def __iter__(self) -> Iterator[Entry]:
        return iter(self._entries)

    def since(self, epoch: int) -> "Journal":
        """Return the journal of that epoch or, if it has been dropped, the first later one that is still kept."""
        return next((journal for journal in self.earlier if journal.epoch >= epoch), self)

    def only(self, entries: Iterable[Entry]) -> "Journal":
        """A copy for reading, which has these entries under their ids, and knows of no others."""
        part = Journal()
        part.epoch, part._entries = self.epoch, deque(entries)
        part.recorded = part._entries[-1].id if part._entries else 0  # A reader who follows goes on after this id.
        return part

    def _kept(self) -> list["Journal"]:
        """Keep the latest journals, as many as fit together within the size limit of one journal."""
        for journal in self.earlier:
            journal.earlier = []
        kept: list[Journal] = []
        entries = size = 0
        for journal in [self, *reversed(self.earlier)][:MOST_EARLIER_JOURNALS]:
            entries, size = entries + len(journal._entries), size + journal._bytes
            if entries > MOST_ENTRIES or size > MOST_BYTES:
                break
            kept.append(journal)
        return kept[::-1]


def show_entry(entry: Entry, frames: bool = True) -> Json:
    """Return the entry as JSON. Its keys are public, so new ones may be added but none may be renamed."""
    reason, may_quote = entry.reason, entry.result == CommandSyntaxError.code  # no rule's refusal quotes a password
    request = MaskedFrame(entry.request) if entry.request is not None and (frames or may_quote) else None
    response = MaskedFrame(entry.response).text if entry.response is not None and frames else None
    if request and reason and may_quote:
        reason, response = request.unquoted(reason), response and request.unquoted_in(response)
    return {
        "id": entry.id,
        "type": entry.type,
        "time": iso(entry.time),
        "real_time": iso(datetime.fromtimestamp(entry.real_time, UTC)),
        "registry": entry.registry or None,
        "session": entry.session,
        "client": entry.client,
        "command": entry.command,
        "op": entry.op or None,
        "event": entry.event,
        "kind": entry.kind,
        "object": entry.objects[0] if entry.objects else None,
        "objects": list(entry.objects),
        "ran": entry.ran,
        "result": entry.result,
        "reason": reason,
        "refusal": entry.refusal,
        "fault": entry.fault,
        "rules": list(entry.rules),
        "scripted": entry.scripted,
        "user_agent": entry.user_agent,
        "notes": list(entry.notes),
        "request": request.text if request and frames else None,
        "response": response,
        **(_show_look_up(entry.look_up, frames) if entry.look_up else {}),
    }


def _show_look_up(look_up: LookUp, frames: bool) -> Json:
    return {"query": look_up.query, "status": look_up.status, "answer": look_up.answer if frames else None}
