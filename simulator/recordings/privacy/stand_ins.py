"""Random values in place of secrets. Equal secrets get equal stand-ins, so a replay can still tell right from wrong.

A stand-in is drawn by lot, not worked out from its secret, so there is nothing to test a guess against.
"""

import html
import re
from random import SystemRandom
from string import ascii_lowercase, ascii_uppercase, digits
from xml.sax.saxutils import escape

from simulator.recordings.privacy.masking import MaskedFrame

_MASK = re.compile(
    r"[*•●#]{3,}|\*+|x{3,}|.{0,2}\*{4,}.{0,2}|\.{3,}|…"
    r"|[\[<({*_ -]*(?:redacted|masked|hidden|filtered|removed|censored|scrubbed|omitted|suppressed)[\]>)}*_ -]*"
    r"|[\[<{](?:secret|password)[\]>}]",
    re.IGNORECASE,
)
# These stand where secrets do, and are none. RFC 8807 §3.2 has the first.
_NO_SECRET = re.compile(r"\[LOGIN-SECURITY]|true|false|[01]|\d{4}-\d\d-\d\dT[\d:.]+(?:Z|[+-]\d\d:\d\d)?")
_MARKUP = re.compile(r"(<!\[CDATA\[.*?]]>|<!--.*?-->|<[^<>]*+>)", re.DOTALL)
_VALUE = re.compile(r"""(\s(?!xmlns|xsi:)[^\s=]++\s*+=\s*+)(["'])(.*?)\2""", re.DOTALL)
_ESCAPED_CONTENT = re.compile(r"(?:(?<=&gt;)|(?<=>))(?>(?!&lt;|&gt;|>).)++(?=&lt;/)", re.DOTALL)
_ENTITY = re.compile(r"&(?:lt|gt|amp|quot|apos|#\d{1,7}|#x[0-9a-fA-F]{1,6});")
_BREAKS_XML = re.compile(r"[<\x00-\x08\x0b\x0c\x0e-\x1f]|&(?!(?:lt|gt|amp|quot|apos|#\d+|#x[0-9a-fA-F]+);)")
_SYMBOLS = "!+-.=_"  # None needs an escape, and none looks like a mask.
_FEW_CHARACTERS = 8
_lot = SystemRandom()


def is_masked(text: str | None) -> bool:
    """Whether a log hid this value. A stand-in is no mask: it can be used like the secret that it replaces."""
    return text is not None and _MASK.fullmatch(text.strip()) is not None


def unescaped(text: str) -> str:
    return _ENTITY.sub(lambda entity: html.unescape(entity[0]), text) if "&" in text else text


class StandIns:
    def __init__(self) -> None:
        self.known: dict[str, str] = {}
        self.drawn: set[str] = set()

    def of(self, secret: str) -> str:
        value = " ".join(secret.split())  # as a server reads a password
        if not value or is_masked(value) or _NO_SECRET.fullmatch(value):
            return secret
        while self.known.get(value, value) == value or is_masked(self.known[value]):
            self.known[value] = _drawn(value)
        self.drawn.add(self.known[value])
        words = iter(self.known[value].split())
        return re.sub(r"\S+", lambda _: next(words), secret)


def _drawn(secret: str) -> str:
    """The same length and kinds of character, which is what registries judge. Only the first kind keeps its place."""
    characters = [each for each in secret if not each.isspace()]
    different = set(characters)
    if len(different) < min(len(secret) // 2, _FEW_CHARACTERS):  # A weak value stays weak.
        chosen = {each: _lot.choice(_alphabet(each)) for each in different}
        first, *rest = (chosen[each] for each in characters)
    else:
        first, *rest = (_lot.choice(_alphabet(each)) for each in characters)
    _lot.shuffle(rest)
    drawn = iter([first, *rest])
    return "".join(each if each.isspace() else next(drawn) for each in secret)


def _alphabet(character: str) -> str:
    if not character.isascii():
        return "àáâäçèéêëíîïñóôöúûü"
    return next((kind for kind in (ascii_lowercase, ascii_uppercase, digits) if character in kind), _SYMBOLS)


class FrameWithStandIns(MaskedFrame):
    """A well-formed frame stays so, and an ill-formed one too. `found` has its secrets, as a parser would give them."""

    def __init__(self, frame: str, stand_ins: StandIns, is_well_formed: bool) -> None:
        self._stand_ins, self._is_well_formed = stand_ins, is_well_formed
        self.found: set[str] = set()
        super().__init__(frame)

    def _replacement(self, secret: str) -> str:
        if self._is_well_formed:
            return "".join(map(self._part, _MARKUP.split(secret)))
        if _BREAKS_XML.search(secret):  # Tags cannot be told from a password that was not escaped.
            return self._plain(secret) + "&"
        return self._text(secret)

    def _part(self, part: str) -> str:
        if part.startswith("<![CDATA["):
            return self._plain(part[9:-3]) if not is_masked(part[9:-3]) else part
        if part.startswith(("<!", "<?")):
            return "\n" * part.count("\n")
        if part.startswith("<"):
            return _VALUE.sub(lambda found: f"{found[1]}{found[2]}{self._text(found[3])}{found[2]}", part)
        return self._text(part)

    def _text(self, text: str) -> str:
        return escape(self._plain(unescaped(text)))

    def _plain(self, secret: str) -> str:
        stand_in = self._stand_ins.of(secret)
        if stand_in != secret:
            self.found.add(secret.strip())
        return stand_in

    def _masked_match(self, found: re.Match[str]) -> str:
        if found["escaped"] and self._is_well_formed:  # It may be a reason that only names the element.
            return _ESCAPED_CONTENT.sub(lambda content: self._text(unescaped(content[0])), found[0])
        if kept := found["misplaced"] or found["attribute"]:
            return kept + self._text(found[0][len(kept) :])
        return super()._masked_match(found)
