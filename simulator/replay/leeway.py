"""Two texts that differ and yet mean the same, because a server may choose or spell them freely."""

import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from decimal import Decimal
from functools import lru_cache
from ipaddress import ip_address
from typing import Any

from simulator.epp.secrets import SECRET
from simulator.recordings.secrets import is_masked

CLOCK_SLACK = timedelta(seconds=30)  # A log's time is the client's, and is taken before or after the server's.
MESSAGE_ID = "msgQ/@id"
_TRANSACTION_IDS = ("clTRID", "svTRID")
_CHOSEN_IDS = ("roid", MESSAGE_ID, "applicationID", "ticketNumber")
_MOST_MESSAGE_IDS = 10_000
_MOST_DEAD_ROIDS = 5_000
_TRUTH = {"1": True, "true": True, "0": False, "false": False}
_AMOUNT = re.compile(r"-?[0-9]{1,30}(\.[0-9]{1,30})?")
_INSTANT = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}T[0-9]{2}:")
PUNCTUATION = ".,;:!?'\"()[]"


@dataclass
class Leeway:
    """What a replay knows that two replies alone do not show. One of these lasts for a whole replay."""

    # Our id for one that the real registry chose, such as a contact's. It counts in elements' text and in words.
    ids: Mapping[str, str] = field(default_factory=dict)
    # The local names of elements that are not known yet. Neither their content nor their presence is compared.
    unknown: Collection[str] = ()
    # For each kind of id that a server chooses, and each of ours, those of theirs that have stood in its place.
    _partners: dict[str, dict[str, tuple[str, ...]]] = field(default_factory=dict, init=False)

    def allows(self, name: str, theirs: str, ours: str) -> bool:
        """`name` is an element's local name, or `element/@attribute`."""
        if name in _CHOSEN_IDS:
            return theirs in self._partners_of(name, theirs, ours)
        if theirs == ours or name in _TRANSACTION_IDS:
            return True
        if is_secret(name):
            return is_masked(theirs) or is_masked(ours)
        if "@" not in name and self.ids.get(theirs) == ours:
            return True
        return any(same(name, theirs, ours) for same in _SPELLINGS)

    def allows_words(self, theirs: str, ours: str) -> bool:
        """Words may quote an id or an instant."""
        their_words, our_words = theirs.split(), ours.split()
        return len(their_words) == len(our_words) and all(map(self._allows_word, their_words, our_words))

    def accept(self, name: str, theirs: str, ours: str) -> None:
        """Follow an id that has changed, so that it is a difference only once."""
        if name in _CHOSEN_IDS:
            self._partners[name][ours] = (self._partners_of(name, theirs, ours)[0], theirs)

    def forget_dead_roids(self, stores: Collection[Mapping[str, Any]]) -> None:
        """So that memory follows the objects. It waits until most are dead, so each costs little."""
        partners = self._partners.get("roid", {})
        if len(partners) > _MOST_DEAD_ROIDS and len(partners) > _MOST_DEAD_ROIDS + 3 * sum(map(len, stores)):
            alive = {obj.roid for objects in stores for obj in objects.values()}
            self._partners["roid"] = {ours: theirs for ours, theirs in partners.items() if ours in alive}

    def _partners_of(self, name: str, theirs: str, ours: str) -> tuple[str, ...]:
        """The first id of theirs that meets one of ours is taken on trust."""
        partners = self._partners.setdefault(name, {})
        if name == MESSAGE_ID and len(partners) > _MOST_MESSAGE_IDS:
            partners.clear()
        return partners.setdefault(ours, (theirs,))

    def _allows_word(self, theirs: str, ours: str) -> bool:
        if theirs == ours:
            return True
        their_core, our_core = theirs.strip(PUNCTUATION), ours.strip(PUNCTUATION)
        is_same = self.ids.get(their_core) == our_core or same_instant("", their_core, our_core)
        return is_same and theirs.replace(their_core, our_core) == ours


@lru_cache(maxsize=2000)
def is_secret(name: str) -> bool:
    return bool(SECRET.search(name))


def instant(text: str) -> datetime | None:
    """EPP's times are in UTC, also where a server leaves the zone out (RFC 5730 §5)."""
    if not _INSTANT.match(text):
        return None
    try:
        time = datetime.fromisoformat(text)
    except ValueError:
        return None
    return time if time.tzinfo else time.replace(tzinfo=UTC)


def time_between(theirs: str, ours: str) -> timedelta | None:
    their_time, our_time = instant(theirs), instant(ours)
    return abs(their_time - our_time) if their_time and our_time else None


def same_instant(name: str, theirs: str, ours: str) -> bool:
    gap = time_between(theirs, ours)
    return gap is not None and gap <= CLOCK_SLACK


def same_boolean(name: str, theirs: str, ours: str) -> bool:
    return theirs in _TRUTH and _TRUTH[theirs] is _TRUTH.get(ours)


def same_amount(name: str, theirs: str, ours: str) -> bool:
    """Without a decimal point on either side it may be a postcode, whose zeros count."""
    are_amounts = "." in theirs + ours and _AMOUNT.fullmatch(theirs) and _AMOUNT.fullmatch(ours)
    return bool(are_amounts) and Decimal(theirs) == Decimal(ours)


def same_address(name: str, theirs: str, ours: str) -> bool:
    try:
        return name in ("addr", "hostAddr") and ip_address(theirs) == ip_address(ours)
    except ValueError:
        return False


def same_digest(name: str, theirs: str, ours: str) -> bool:
    return name == "digest" and theirs.lower() == ours.lower()


def same_key(name: str, theirs: str, ours: str) -> bool:
    return name == "pubKey" and theirs.replace(" ", "") == ours.replace(" ", "")


_SPELLINGS: tuple[Callable[[str, str, str], bool], ...] = (
    same_instant,
    same_boolean,
    same_amount,
    same_address,
    same_digest,
    same_key,
)
