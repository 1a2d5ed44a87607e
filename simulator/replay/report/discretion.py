"""What a report may show of an exchange: no secret, and people's data only where that is what differs."""

import html
import re
from functools import cached_property, lru_cache
from typing import Literal

from simulator.epp.namespaces import OWN_SCHEMAS, split_tag
from simulator.epp.reading import Element, local_name
from simulator.epp.responses import TITLES
from simulator.recordings.frames import parsed
from simulator.recordings.privacy.fields import Field, Kind
from simulator.recordings.secrets import MASK, is_masked, masked
from simulator.registry import refusals
from simulator.replay.leeway import is_secret
from simulator.replay.outcomes import Difference, Outcome

Nature = Literal["secret", "private", "open"]

WITHHELD = "[withheld]"
LONGEST_TEXT = 500
# An anonymized log keeps the form of these, so their kinds do not say that all in them is a person's.
_PERSONAL = re.compile("postalInfo|organization|proxy|mark|(encodedS|s)ignedMark|report|naptr|registrar")
_PRIVATE_KINDS = (Kind.PRIVATE, Kind.NATIONAL_ID)
_OPEN_KINDS = (Kind.PUBLIC, Kind.PROSE, Kind.ID, Kind.TRANSACTION, Kind.ROID, Kind.NAME)
_DOMAIN_NAME = re.compile(r"\s*+[^\s.]++\.\S++\s*+")
_OPEN_ATTRIBUTES = frozenset(("s", "type", "op", "avail", "flag", "lang", "ip", "unit", "code", "count", "msgID"))
_WORDS = ("msg", "reason")
_PROSE = (*_WORDS, "status", "rgpStatus", "result", "extValue", "value")
_STANDARD_TEXTS = frozenset(TITLES.values())
_QUOTING_PEOPLE = (refusals.PostalInfoNotAscii, refusals.InvalidEmail)
_SHORTEST_QUOTED = 3


@lru_cache(maxsize=2000)
def _own_nature(tag: str) -> Nature:
    """This holds for the element's children too."""
    name = split_tag(tag)[1]
    is_private = _PERSONAL.fullmatch(name) or Field((name,), "text", {}).kind in _PRIVATE_KINDS
    return "secret" if is_secret(name) else "private" if is_private else "open"


def nature_of(element: Element, attribute: str = "") -> Nature:
    natures = {_own_nature(str(each.tag)) for each in (element, *element.iterancestors())}
    if attribute in _OPEN_ATTRIBUTES:
        return "open"
    if "secret" in natures or is_secret(attribute):
        return "secret"
    if "private" in natures:
        return "private"
    namespace, name = split_tag(element.tag)
    if namespace in OWN_SCHEMAS or name in ("msgQ", *_PROSE):
        return "open"
    # In a namespace that we do not know, only what an anonymized log keeps is shown, and names and ids.
    path = tuple(local_name(each) for each in (*reversed(list(element.iterancestors())), element))
    kind = Field(path, (element.text or "").strip(), dict(element.items())).kind
    is_a_persons_name = name == "name" and not _DOMAIN_NAME.fullmatch(element.text or "")
    return "open" if kind in _OPEN_KINDS and not attribute and not is_a_persons_name else "private"


class Discretion:
    """Shows the texts of one exchange. Any of them may quote the command or the reply."""

    def __init__(self, outcome: Outcome) -> None:
        self._outcome = outcome

    def sides(self, difference: Difference) -> tuple[str | None, str | None]:
        if difference.way in ("code", "namespace", "order", "date", "time"):
            return _short(difference.theirs), _short(difference.ours)
        is_needed = difference.level == "data" and difference.way not in ("missing", "extra")

        def side(text: str | None, element: Element | None) -> str | None:
            return (
                text if text is None or element is None else self.shown(text, element, difference.attribute, is_needed)
            )

        return side(difference.theirs, difference.their_element), side(difference.ours, difference.our_element)

    def shown(self, text: str, element: Element, attribute: str = "", is_needed: bool = False) -> str:
        if not text or text in _STANDARD_TEXTS or attribute in _OPEN_ATTRIBUTES:
            return text[:LONGEST_TEXT]
        nature, name = nature_of(element, attribute), local_name(element)
        if nature == "secret":
            return MASK
        if name in _PROSE and nature == "open":
            return self.prose(text)
        if nature == "private" and not is_needed:
            return WITHHELD
        return _short(self._unquoted(text, "text")) or ""

    def prose(self, text: str) -> str:
        if text in _STANDARD_TEXTS:
            return text
        text = self._unquoted(text, "msg")
        for personal in [*self._refused_data(), *self.quoted_in(text, "private")]:
            if len(personal) >= _SHORTEST_QUOTED and personal not in self.quoted_in(personal, "open"):
                text = re.sub(rf"(?<!\w){re.escape(personal)}(?!\w)", WITHHELD, text, flags=re.IGNORECASE)
        return _short(text) or ""

    def _refused_data(self) -> list[str]:
        """Our refusal may quote what a contact has had since an earlier command."""
        refusal = self._outcome.refusal
        return [refusal.value] if isinstance(refusal, _QUOTING_PEOPLE) and refusal.value else []

    def _unquoted(self, text: str, tag: str) -> str:
        exchange = self._outcome.exchange
        if exchange.request and exchange.sent is None:  # A parser's complaint may quote any piece of it.
            source = exchange.request
        else:
            source = "".join(f"<pw>{html.escape(each)}</pw>" for each in self.quoted_in(text, "secret") if each)
        if not source and not is_secret(text):
            return text
        return html.unescape(
            masked(f"<{tag}>{html.escape(text, quote=False)}</{tag}>", source)[len(tag) + 2 : -len(tag) - 3]
        )

    def quoted_in(self, text: str, nature: Nature) -> list[str]:
        """The values of the command and of their reply that the text holds, the longest first."""
        folded = text.casefold()
        found = {
            value
            for value, element, attribute in self._values
            if value.casefold() in folded and nature_of(element, attribute) == nature and not is_masked(value)
        }
        return sorted(found, key=lambda value: (-len(value), value))

    @cached_property
    def _values(self) -> list[tuple[str, Element, str]]:
        """Each with its element and its attribute's name. Words are not values."""
        found = []
        for root in (self._outcome.exchange.sent, self._outcome.exchange.received):
            for element in () if root is None else root.iter("{*}*"):
                if (text := element.text) and not text.isspace() and local_name(element) not in _WORDS:
                    found.append((" ".join(text.split()), element, ""))
                for key, text in element.items():
                    if key == "s" or key not in _OPEN_ATTRIBUTES:
                        found.append((text, element, key))
        return found

    def our_reply(self) -> Element | None:
        """The very tree that the differences point into."""
        for element in (each.our_element for each in self._outcome.differences):
            if element is not None:
                return element.getroottree().getroot()
        return parsed(self._outcome.ours.decode(errors="replace")) if self._outcome.ours else None


def _short(text: str | None) -> str | None:
    return text if text is None or len(text) <= LONGEST_TEXT else f"{text[:LONGEST_TEXT]}..."
