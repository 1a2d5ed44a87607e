"""The first reading of a log: which names are zones, and which words of its messages are somebody's data."""

import re

from simulator.recordings.exchanges import Exchange
from simulator.recordings.privacy.fields import Field, Kind, with_fields
from simulator.recordings.privacy.scrambling import WORD

_EVERYDAY = """a an and are as at be been by for from has have in is it its no not of on or the this to was will with
epp id ip dns ds rfc xml idn command completed successfully domain host contact name object registrar registrant
registry server client transfer requested approved rejected cancelled pending deleted renewed expired status
error invalid use new low balance credit admin tech billing message action review available reserved premium"""
_COMMON_WORDS = frozenset(_EVERYDAY.split())
_SHORT_SECOND_LEVEL = re.compile(r"[a-z]{2,3}\.[a-z]{2}")
_PROVOKING_HOST = re.compile(r"(?<![^.])[a-z]+\.sim\.test$")  # The label asks eppsim for a DNS failure.
_LONGEST_VALUE = 255


def fields_of(frame: str | None, is_well_formed: bool) -> list[Field]:
    fields: list[Field] = []

    def note(field: Field) -> str:
        fields.append(field)
        return field.text

    with_fields(frame or "", note, is_well_formed)
    return fields


class Survey:
    def __init__(self) -> None:
        self.values: dict[str, Field] = {}  # ids and the like, by their text in lower case
        self.top_levels = {"com", "net", "org", "info", "biz"}
        self.uris: set[str] = set()
        self._private_words: set[str] = set()
        self._servers_words: set[str] = set()
        self._domains: set[str] = set()
        self._public_names: set[str] = set()

    def add(self, exchange: Exchange) -> None:
        fields = fields_of(exchange.request, exchange.sent is not None)
        fields += fields_of(exchange.response, exchange.received is not None)
        kinds = [(field, field.kind) for field in fields]
        own: set[str] = set()
        for field, kind in kinds:
            if kind not in (Kind.PUBLIC, Kind.PROSE, Kind.TRANSACTION, Kind.BINARY):
                own.update(self._add_value(field, kind))
            elif field.path[-1] in ("objURI", "extURI"):
                self.uris.add(field.text)
        self._private_words |= own
        for field, kind in kinds:
            if kind is Kind.PROSE and "msgQ" not in field.path:
                words = re.findall(r"(?<![\w.@'\"-])(?:^[A-Z])?[a-z]++(?![\w@-]|\.\w)", field.text)
                self._servers_words.update({each.lower() for each in words} - own)
        self.uris.update(re.findall(r"""xmlns[:\w.-]*+=["']([^"']++)""", f"{exchange.request} {exchange.response}"))
        self._add_names(exchange)

    def _add_value(self, field: Field, kind: Kind) -> list[str]:
        text = field.text.lower()
        if len(text) > _LONGEST_VALUE:
            return []
        if kind in (Kind.ID, Kind.ROID, Kind.NATIONAL_ID) and text not in _COMMON_WORDS:
            self.values.setdefault(text, field)
        if provoking := _PROVOKING_HOST.search(text):
            self._public_names.add(provoking[0])
        if (kind is Kind.NAME or "@" in text) and "." in text:
            text, _, top_level = text.rstrip(".").rpartition(".")
            self.top_levels.add(top_level)
        return [] if kind in (Kind.ROID, Kind.ADDRESS) else WORD.findall(text)

    def _add_names(self, exchange: Exchange) -> None:
        """A domain that exists or is free shows that its parent is a zone."""
        if exchange.received is None:
            return
        roots = [each for each in (exchange.sent, exchange.received) if each is not None]
        names = [
            each for root in roots for each in root.iter("{*}name") if "domain" in str(each.tag).lower() and each.text
        ]
        for element in names:
            name, parent = (element.text or "").strip().lower(), element.getparent()
            is_reply = element.getroottree().getroot() is exchange.received
            if _SHORT_SECOND_LEVEL.fullmatch(zone := name.partition(".")[2]):
                self._public_names.add(zone)
            is_quoted = parent is not None and str(parent.tag).endswith("}value")
            if is_reply and not is_quoted and element.get("avail") not in ("0", "false") and ".e164." not in name:
                self._domains.add(name)
            about = parent if is_reply else exchange.received.find("{*}response/{*}result") if len(names) < 3 else None
            said = "" if about is None else " ".join(each.text or "" for each in about.iter("{*}reason", "{*}msg"))
            if re.search(r"\breserv(ed|ado)\b", said, re.IGNORECASE) and "--" not in name:
                self._public_names.add(name)

    def public_names(self) -> set[str]:
        return (self._public_names | {name.partition(".")[2] for name in self._domains}) - self._domains

    def is_servers_word(self, word: str) -> bool:
        return word in _COMMON_WORDS or word in self._servers_words

    def is_private(self, word: str) -> bool:
        """Whether a word of a message is taken from a value. A server's own word may be somebody's name as well."""
        lower = word.lower()
        if lower in self.values:
            return len(word) > (3 if word.isdigit() else 1)
        if lower not in self._private_words or self.is_servers_word(lower):
            return False
        return len(word) > (4 if word.isdigit() else 2)
