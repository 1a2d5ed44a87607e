"""Each domain's life as the real registry's replies tell it: what an exchange shows, beside what was known before."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from weakref import WeakKeyDictionary

from simulator.epp.reading import Element, local_name
from simulator.learning.evidence import Evidence, Observation
from simulator.registry import refusals
from simulator.replay.evidence.news import news_in
from simulator.replay.playing.frames import Heard, amount, below, child, children, id_in, is_true, kind_of, moment, text

_MONTH = timedelta(days=365.25 / 12)
_WORDS_OF_A_PURGE = re.compile("delet|purg|remov|releas")
_WORDS_OF_A_DENIAL = re.compile(r"\b(not|rejected|denied|cancell?ed|will)(?= |$|[:,.!](?: |$))")


@dataclass(frozen=True)
class Life:
    """None stands for what has not happened, and for what the log has not shown."""

    created: datetime | None = None
    renewed: datetime | None = None
    transferred: datetime | None = None
    deleted: datetime | None = None  # by its sponsor
    last_deleted: datetime | None = None  # the same, also after a restore
    restore_asked: datetime | None = None
    restored: datetime | None = None
    transfer_due: datetime | None = None
    expires: datetime | None = None
    unshown: frozenset[str] = frozenset()  # the events since a reply last showed the expiry


@dataclass
class Sight:
    seen: Observation
    time: datetime  # for a poll message, that of its event
    name: str
    event: str  # a command's verb, `restore`, `report`, `gone`, a transfer's status, or what a message tells of
    data: Element | None = None
    life: Life = field(default_factory=Life)  # before this

    @property
    def statuses(self) -> set[str]:
        return {each.get("s", "") for each in children(self.data, "status")}

    @property
    def graces(self) -> list[str]:
        return graces_in(self.seen.theirs)

    @property
    def is_approval(self) -> bool:
        return self.event.endswith("Approved")

    @property
    def found_expiry(self) -> datetime | None:
        """The expiry that the domain had when the command came. A renew states only its day."""
        if self.event == "renew":
            return moment(self.seen.theirs.body, "curExpDate") or self.life.expires
        return moment(self.data, "exDate") if self.event == "info" else None


_KNOWN: WeakKeyDictionary[Observation, list[Sight]] = WeakKeyDictionary()


def sights(evidence: Evidence) -> list[Sight]:
    """In the order of time. Several learners ask, so they are worked out once for each replay."""
    if not evidence.observations:
        return []
    if (last := evidence.observations[-1]) not in _KNOWN:
        _KNOWN.clear()
        _KNOWN[last] = _in_their_lives(evidence.observations)
    return _KNOWN[last]


def graces_in(heard: Heard) -> list[str]:
    return [each.get("s", "") for each in below(heard.extension, "rgpStatus")]


def tells_of_a_purge(heard: Heard) -> bool:
    """By its words alone. They may also tell of a delete that has not taken place."""
    words = text(heard.queue, "msg").lower()
    return bool(_WORDS_OF_A_PURGE.search(words)) and not _WORDS_OF_A_DENIAL.search(words)


def months_between(earlier: datetime, later: datetime) -> int:
    return round((later - earlier) / _MONTH)


def months_in(parent: Element | None) -> int | None:
    """Of the `period` in this element, if it has one."""
    period = child(parent, "period")
    if period is None or not (number := amount(period)):
        return None
    return int(number) * (12 if period.get("unit") == "y" else 1)


def _in_their_lives(observations: list[Observation]) -> list[Sight]:
    found = sorted((sight for seen in observations for sight in _shown_by(seen)), key=lambda each: each.time)
    lives: dict[str, Life] = {}
    for sight in found:
        life = Life() if sight.event == "create" else lives.get(sight.name, Life())
        if life.transfer_due and life.transfer_due < sight.time:  # The registry has approved it, or soon will.
            life = replace(life, transferred=life.transfer_due, transfer_due=None, unshown=life.unshown | {"transfer"})
        sight.life, lives[sight.name] = life, _after(sight, life)
    return found


def _shown_by(seen: Observation) -> Iterator[Sight]:
    heard = seen.theirs
    if heard.code == 1301:
        yield from _told_by(seen)
    elif heard.kind != "domain":
        return
    elif heard.verb == "check":
        for name, is_free, _ in heard.availability():
            yield Sight(seen, seen.time, name.lower(), "gone" if is_free else "taken")
    elif heard.succeeded:
        if heard.verb == "create":
            yield Sight(seen, seen.time, heard.subject.lower(), "gone")
        yield Sight(seen, seen.time, heard.subject.lower(), _event_of(heard), heard.data)
    elif heard.code == refusals.ObjectNotFound.code and heard.verb in ("info", "renew", "delete"):
        yield Sight(seen, seen.time, heard.subject.lower(), "gone")
    elif heard.code in (2302, 2304):  # RFC 5730 §3: the object exists, or its status forbids the command.
        yield Sight(seen, seen.time, heard.subject.lower(), "taken")
    elif heard.verb == "transfer":
        yield Sight(seen, seen.time, heard.subject.lower(), "refused")


def _event_of(heard: Heard) -> str:
    if restores := below(heard.asked_extension, "restore"):
        return "report" if restores[0].get("op") == "report" else "restore"
    return text(heard.data, "trStatus") if heard.verb == "transfer" and heard.op != "query" else heard.verb


def _told_by(seen: Observation) -> Iterator[Sight]:
    news, words = news_in(seen.theirs), text(seen.theirs.queue, "msg").lower()
    if news.time is None:
        return
    if news.data is None and tells_of_a_purge(seen.theirs):
        yield from (Sight(seen, news.time, name, "purge") for name in re.findall(r"[\w-]+(?:\.[\w-]+)+", words))
    elif news.data is not None and kind_of(news.data) == "domain":
        event = news.event or local_name(news.data)
        if event == "autoPurge" or any(each.get("op") == "purge" for each in below(seen.theirs.response, "operation")):
            event = "purge"
        elif event == "panData" and (name := child(news.data, "name")) is not None:
            event = "decided" if is_true(name.get("paResult")) else "denied"
        elif event in ("update", "delete", "transfer"):  # These are the registry's own, and no command's.
            event = "change"
        yield Sight(seen, news.time, id_in(news.data).lower(), event, news.data)


def _after(sight: Sight, life: Life) -> Life:
    event, time, expires = sight.event, sight.time, moment(sight.data, "exDate")
    if event in ("gone", "purge"):
        return Life()
    if event == "create" and sight.seen.theirs.code == 1000:
        return Life(created=time, expires=expires)
    if event == "renew":
        return replace(
            life, renewed=time if sight.seen.theirs.code == 1000 else None, expires=expires, unshown=frozenset()
        )
    if event == "delete":
        return replace(
            life, deleted=time, last_deleted=time, restore_asked=None, transfer_due=None, unshown=life.unshown | {event}
        )
    if event == "restore":
        return replace(life, restore_asked=time, restored=time, unshown=life.unshown | {event})
    if event in ("report", "denied"):
        return replace(life, deleted=None, restore_asked=None, unshown=life.unshown | {event})
    if event == "info":
        return _after_info(sight, life)
    if event == "pending":
        return replace(life, transfer_due=moment(sight.data, "acDate"))
    if sight.is_approval:
        unshown = life.unshown | {"transfer"}
        return replace(life, transferred=time, transfer_due=None, renewed=None, unshown=unshown)
    return replace(life, transfer_due=None) if event.endswith(("Rejected", "Cancelled")) else life


def _after_info(sight: Sight, life: Life) -> Life:
    if not sight.statuses:  # Another registrar may get only the name and the sponsor.
        return life
    if "pendingDelete" not in sight.statuses:
        life = replace(life, deleted=None, restore_asked=None)
    if expires := moment(sight.data, "exDate"):
        life = replace(life, expires=expires, unshown=frozenset())
    created, transferred = moment(sight.data, "crDate"), moment(sight.data, "trDate")
    return replace(life, created=life.created or created, transferred=transferred or life.transferred)
