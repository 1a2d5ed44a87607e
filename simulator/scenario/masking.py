"""Frames without their passwords. They need not be well-formed, so this reads tokens and not a tree."""

import codecs
import re

from simulator.epp.responses import SECRET

MASK = "********"
_TOKEN = re.compile(
    r"<!\[CDATA\[.*?(?:]]>|\Z)|<!--.*?(?:-->|\Z)|<!ENTITY[^>]*>?"
    r"|<(?P<end>/?)(?:[\w.-]{1,100}:)?(?P<name>[\w.-]{1,100})(?:\s[^<>]*?)?(?P<empty>/?)>|<?[^<]+|<",
    re.DOTALL,
)
_PARTS_OF_AUTH_INFO = ("pw", "null", "ext")
_WORD = re.compile(r"[^\s<>&;\[\]]{3,}")
_MOST_QUOTED_WORDS = 50


def masked_exchange(
    request: bytes | None, response: bytes | None, reason: str | None
) -> tuple[str | None, str | None, str | None]:
    secrets: list[str] = []
    shown_request = None if request is None else _masked(_text(request), secrets)
    shown_response = None if response is None else _masked(_text(response), [])
    if reason and secrets:  # a parser's complaint may quote what it stumbled on
        for word in sorted(_WORD.findall(" ".join(secrets))[:_MOST_QUOTED_WORDS], key=len, reverse=True):
            if word in reason:
                reason = reason.replace(word, MASK)
                shown_response = shown_response and shown_response.replace(word, MASK)
    return shown_request, shown_response, reason


def _text(frame: bytes) -> str:
    if frame[:4] in (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE):
        return frame.decode("utf-32", "replace")
    if frame[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE):
        return frame.decode("utf-16", "replace")
    if b"\0" in frame[:2] and b"\0\0" not in frame[:4]:
        return frame.decode("utf-16-be" if frame[0] == 0 else "utf-16-le", "replace")
    return frame.decode("utf-8", "replace").replace("\0", "")  # NULs would hide the tags of any other wide encoding


def _masked(text: str, secrets: list[str]) -> str:
    shown: list[str] = []
    open_secret: str | None = None
    for token in _TOKEN.finditer(text):
        piece, name = token[0], token["name"]
        if open_secret is None:
            if name and not token["end"] and not token["empty"] and SECRET.search(name):
                open_secret = name
            elif piece.startswith("<!ENTITY"):
                piece = f"<!ENTITY {MASK}>"
        elif name == open_secret and token["end"]:
            open_secret = None
        elif name not in _PARTS_OF_AUTH_INFO and not piece.isspace():
            secrets.append(piece)
            piece = "" if shown[-1] in (MASK, "") else MASK
        shown.append(piece)
    return "".join(shown)
