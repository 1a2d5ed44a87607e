"""Exchanges without their secrets: masks for people to read, and stand-ins for recordings that will be replayed."""

import dataclasses
import re
from collections.abc import Callable, Iterable, Iterator
from xml.sax.saxutils import escape

from simulator.recordings.exchanges import Exchange
from simulator.recordings.privacy.masking import MASK, MaskedFrame
from simulator.recordings.privacy.stand_ins import FrameWithStandIns, StandIns, is_masked, unescaped

__all__ = ["MASK", "Secrets", "is_masked", "masked", "without_secrets"]

_TEXT = re.compile(r"(<(?>[\w.-]++:)?+([\w.-]++)[^<>]*+>|</[^<>]*+>|<!\[CDATA\[|<!--|\A)([^<]++)")
_ATTRIBUTE = re.compile(r"""(\s(?!xmlns)[\w:.-]++=(["']))((?>(?!\2)[^<])*+)""")
# A password may equal one of these by chance. To replace it there would give it away, and spoil the replay.
_NO_QUOTES = re.compile(r"name|id|roid|registrant|contact|host(Obj|Name)|(cl|cr|up|re|ac)ID|\w+(URI|Date)|version|lang")
_PROSE = ("msg", "reason", "value")
_AROUND_A_WORD = "\"'`‘’“”«»()[]{}<>.,;:"
_PLAIN = re.compile(r"[A-Za-z][a-z]*|[A-Z]+|.{0,5}")
_ANNOUNCED = re.compile(
    r"""(?:pass(?:word|code)|\bpw|auth\w{0,9}(?:[ -]?(?:info|code|key))?|token)(?: for \S{1,255}?)?(?: is| to| ?[:=])"""
    r""":? ?["'(\[]?(?=[^\s"']{0,99}\d)(?=[^\s"']{0,99}[a-z])(?P<secret>[^\s"']{5,99}[^\s"'.,;)\]])""",
    re.IGNORECASE,
)
_NAME_OR_TIME = re.compile(r"([\w-]+\.)+[A-Za-z]{2,}|\d{4}-\d\d-\d\d.*")
_SHORTEST_INSIDE_A_WORD = 6


def masked(frame: str, request: str | None = None) -> str:
    """The frame with stars for its secrets. Give a reply's `request` too, since the reply may quote it."""
    frames = [FrameWithStandIns(each, StandIns(), is_well_formed=True) for each in (request or "", frame)]
    secrets = frames[0].found | frames[1].found

    def without_quotes(text: str, tag: str | None) -> str:
        text = _unquoted(text, tag, secrets | _announced(text), lambda _: MASK)
        return MaskedFrame(request).unquoted(text) if request and tag in _PROSE else text

    return _in_texts(MaskedFrame(frame).text, without_quotes)


def without_secrets(exchanges: Iterable[Exchange]) -> Iterator[Exchange]:
    return map(Secrets().replaced, exchanges)


class Secrets:
    """Replaces the secrets of one log, equal ones alike. It holds each secret in memory, and writes none."""

    def __init__(self) -> None:
        self._stand_ins = StandIns()

    def replaced(self, exchange: Exchange) -> Exchange:
        sent = FrameWithStandIns(exchange.request or "", self._stand_ins, exchange.sent is not None)
        received = FrameWithStandIns(exchange.response or "", self._stand_ins, exchange.received is not None)
        own = sent.found | received.found

        def without_quotes(text: str, tag: str | None) -> str:
            quoted = own | self._earlier_secrets_in(text) | (_announced(text) - self._stand_ins.drawn)
            text = _unquoted(text, tag, quoted, self._stand_ins.of)
            if exchange.sent is None and tag in _PROSE:  # A parser's complaint may quote any piece.
                text = sent.unquoted(text)
            return text

        request = exchange.request and _in_texts(sent.text, without_quotes)
        response = exchange.response and _in_texts(received.text, without_quotes)
        return dataclasses.replace(exchange, request=request, response=response)

    def _earlier_secrets_in(self, text: str) -> set[str]:
        return {
            each
            for word in text.split()
            for each in (word, word[:-1], word[1:-1], word.strip(_AROUND_A_WORD), word.partition("=")[2])
            if each in self._stand_ins.known and not _PLAIN.fullmatch(each)
        }


def _announced(text: str) -> set[str]:
    """The values that a message itself calls secrets, as in "The new password is ..."."""
    return {each for each in _ANNOUNCED.findall(text) if not _NAME_OR_TIME.fullmatch(each)}


def _in_texts(frame: str, change: Callable[[str, str | None], str]) -> str:
    def changed(found: re.Match[str]) -> str:
        if found[3].isspace() or _NO_QUOTES.fullmatch(found[2] or ""):
            return found[0]
        is_escaped = not found[1].startswith("<!")
        text = unescaped(found[3]) if is_escaped else found[3]
        new = change(text, found[2])
        return found[0] if new == text else found[1] + (escape(new) if is_escaped else new)

    def in_attribute(found: re.Match[str]) -> str:
        text = unescaped(found[3])
        new = change(text, None)
        return found[0] if new == text else found[1] + escape(new, {'"': "&quot;", "'": "&apos;"})

    return _ATTRIBUTE.sub(in_attribute, _TEXT.sub(changed, frame))


def _unquoted(text: str, tag: str | None, secrets: set[str], replace: Callable[[str], str]) -> str:
    for secret in sorted((each for each in secrets if each in text), key=len, reverse=True):
        if len(secret) >= _SHORTEST_INSIDE_A_WORD and (tag in _PROSE or not _PLAIN.fullmatch(secret)):
            text = text.replace(secret, replace(secret))
        elif tag in _PROSE:
            text = replace(secret).join(re.split(rf"(?<!\w){re.escape(secret)}(?!\w)", text))
    return text
