"""Frames without their passwords. They need not be well-formed, so this reads text and not a tree.

Where it is not clear how far a secret goes, more is hidden. Every pattern runs in linear time.
"""

import codecs
import html
import re
from itertools import islice

from simulator.epp.secrets import BESIDE_A_SECRET, SECRET

MASK = "********"

# This matches more than XML allows, because an invalid frame must be masked too.
_LETTER = r"""[^\s<>/=:"'&!?]"""
_PREFIX = rf"(?>{_LETTER}*+:)*+"
_SECRET_NAME = rf"(?={_LETTER}*?(?:{SECRET.pattern})){_LETTER}++"
_TAG_END = r"""(?P<rest>(?>\s++[^\s<>/="']++\s*+=\s*+(?:"[^<"]*+"|'[^<']*+'))*+\s*+(?P<empty>/?)>)"""
_SECRET_TAG = re.compile(rf"<\s*+(?P<end>/?+){_PREFIX}(?P<name>{_SECRET_NAME}){_TAG_END}?", re.IGNORECASE)
_INSIDE_A_SECRET = re.compile(
    r"<!\[CDATA\[.*?(?:]]>|\Z)|<!--.*?(?:-->|\Z)|<\?.*?(?:\?>|\Z)"
    rf"|<(?P<end>/?+){_PREFIX}(?P<name>{_SECRET_NAME}|null|ext){_TAG_END}",
    re.IGNORECASE | re.DOTALL,
)
_PARTS_OF_AUTH_INFO = ("pw", "null", "ext")
_ATTRIBUTE = re.compile(r"""\s([^\s=]++)\s*+=\s*+(?:"([^"]*+)"|'([^']*+)')""")
_OPEN_ATTRIBUTES = ("roid", "type", "xmlns", "xsi")
_ELSEWHERE = re.compile(
    r"(?P<entity><!ENTITY\s)(?>\"[^\"]*+\"?|'[^']*+'?|[^>\"']++)*+"
    rf"|(?P<escaped>&lt;{_PREFIX}{_SECRET_NAME})[^<]*+"  # XML that was escaped once too often
    rf"|(?P<misplaced><{_PREFIX}(?:{'|'.join(BESIDE_A_SECRET)})(?:\s[^<>]*+)?(?<!/)>)\s*+[^<]++"
    rf"""|(?P<attribute>\s(?!xmlns){_PREFIX}{_SECRET_NAME}\s*+=\s*+(?P<quote>["']))(?>(?!(?P=quote))[^<])*+""",
    re.IGNORECASE,
)
_EXT_VALUE = re.compile(r"(?<=extValue).*?(?=extValue|\Z)", re.DOTALL)
_WORD = re.compile(r"\w+")
_CDATA_MARKS = re.compile(r"<!\[CDATA\[|]]>")
_DECLARED = re.compile(rb"""<\?xml[^>]{1,60}encoding=["'](iso-8859-1|windows-1252|utf-7)["']""", re.IGNORECASE)
_ENCODINGS = (  # by the first bytes (XML 1.0 appendix F)
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    ("<".encode("utf-32-le"), "utf-32-le"),
    ("<".encode("utf-16-le"), "utf-16-le"),
    ("<".encode("utf-16-be"), "utf-16-be"),
    ("<?xm".encode("cp037"), "cp037"),
)
# After this many secrets in one frame, the rest of it is hidden.
_MOST_TAGS = 5000
_MOST_QUOTED = 50
_LONGEST_QUOTED = 1000


class MaskedFrame:
    def __init__(self, frame: bytes | str) -> None:
        self._source = frame.replace("\0", "") if isinstance(frame, str) else decoded(frame)
        self._shown: list[str] = []
        self._secrets: list[str] = []
        self._position, self._tags_left = 0, _MOST_TAGS
        while self._tags_left > 0 and (tag := _SECRET_TAG.search(self._source, self._position)):
            self._mask_element(tag)
        (self._show if self._tags_left > 0 else self._hide)(len(self._source))
        self.text = _ELSEWHERE.sub(self._masked_match, "".join(self._shown))

    def unquoted(self, reason: str) -> str:
        """Mask this frame's secrets in a parser's error message, whether it quotes them whole or word by word."""
        if not self._secrets:
            return reason
        values = {
            " ".join(html.unescape(_CDATA_MARKS.sub("", secret[:_LONGEST_QUOTED])).split())
            for secret in self._secrets[:_MOST_QUOTED]
        }
        for value in sorted(filter(None, values), key=len, reverse=True):
            for spelling in (value, html.escape(value, quote=False), html.escape(value).replace("&#x27;", "'")):
                reason = reason.replace(f"'{spelling}'", f"'{MASK}'")
        hidden = " ".join([*values, *self._secrets])
        words = {word[0] for word in islice(_WORD.finditer(reason), _LONGEST_QUOTED)}
        quoted = {word for word in words if _is_in(word, hidden) and not _is_in(word, self.text)}
        return _WORD.sub(lambda word: MASK if word[0] in quoted else word[0], reason)

    def unquoted_in(self, response: str) -> str:
        return _EXT_VALUE.sub(lambda found: self.unquoted(found[0]), response, count=1)

    def _mask_element(self, first: re.Match[str]) -> None:
        source = self._source
        if first["end"]:  # its start tag is missing or broken, so the secret is the text before it
            previous = source.rfind("<", self._position, first.start())
            self._show(max(self._position, source.find(">", previous, first.start()) + 1 if previous >= 0 else 0))
            self._hide(first.start())
        if first["rest"] is None and (word := SECRET.search(source, first.start("name"))):
            self._tags_left -= 1
            self._show(word.end())  # without its ">", the name may run on into the password
        else:
            self._show_tag(first)
        depth = 0 if first["end"] or first["empty"] else 1
        for tag in _INSIDE_A_SECRET.finditer(source, self._position) if depth else ():
            self._tags_left -= 1
            if tag["name"] == first["name"] or tag["name"] in _PARTS_OF_AUTH_INFO:
                self._hide(tag.start())
                self._show_tag(tag)
            if tag["name"] == first["name"] and not tag["empty"]:
                depth += -1 if tag["end"] else 1
            if not depth or self._tags_left <= 0:
                break
        if depth:
            self._hide(len(source))

    def _show_tag(self, tag: re.Match[str]) -> None:
        self._tags_left -= 1
        self._show(tag.end("name"))
        for attribute in _ATTRIBUTE.finditer(self._source, self._position, tag.end()):
            if attribute[1].partition(":")[0] not in _OPEN_ATTRIBUTES:
                start, end = attribute.span(attribute.lastindex or 0)
                self._show(start)
                self._hide(end)
        self._show(tag.end())

    def _show(self, end: int) -> None:
        self._shown.append(self._source[self._position : end])
        self._position = end

    def _hide(self, end: int) -> None:
        if (piece := self._source[self._position : end]).strip():
            self._secrets.append(piece)
            piece = self._replacement(piece)
        self._shown.append(piece)
        self._position = end

    def _replacement(self, secret: str) -> str:
        return MASK + "\n" * secret.count("\n")  # A reason may cite a later line.

    def _masked_match(self, found: re.Match[str]) -> str:
        kept = found["entity"] or found["escaped"] or found["misplaced"] or found["attribute"]
        self._secrets.append(found[0][len(kept) :])
        return kept + MASK


def _is_in(word: str, text: str) -> bool:
    """Whether a word of a secret appears in the text.

    A long word counts anywhere. A short one counts only if it stands alone and could not be a line number.
    """
    if len(word) > 8 or word not in text:
        return word in text
    return not (word.isdigit() and len(word) < 3) and bool(re.search(rf"{word}(?!\w)(?<!\w{word})", text))


def decoded(frame: bytes) -> str:
    declared = _DECLARED.match(frame)
    encoding = next((name for start, name in _ENCODINGS if frame.startswith(start)), None)
    text = frame.decode(encoding or (declared[1].decode() if declared else "utf-8"), "replace")
    return text.replace("\0", "")  # NULs would hide the tags of any other wide encoding
