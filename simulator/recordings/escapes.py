"""Takes the escapes off a frame. Its own markup shows which ones a log has put on, and how often."""

import json
import re
from urllib.parse import unquote

_MOST_LAYERS = 6
_TAG_END = re.compile(r">|gt;|%3[eE]|u003[eE]")
_DOUBLED_QUOTE = re.compile(r"""=\\{0,8}(["'])\1\w""")
_ESCAPED_MARKUP = re.compile(r">[ \t]{0,80}(?:\\{1,8}[nrt][ \t]{0,80}){1,40}(?:<|$)|<\\{1,8}/")
_ESCAPED_UTF_8 = re.compile(r"\\x[c-f][0-9a-f]\\{1,8}x[89ab][0-9a-f]")
_SYSLOG_MARKUP = re.compile(r">[ \t]{0,80}(?:#01[125][ \t]{0,80}){1,40}(?:<|$)")
_SYSLOG = re.compile("#(01[125])")
_BARE_QUOTE = {quote: re.compile(rf"(?<!\\){quote}") for quote in "'\""}
_BACKSLASH = re.compile(
    r"\\(?:u(?P<high>[dD][89abAB][0-9a-fA-F]{2})\\u(?P<low>[dD][c-fC-F][0-9a-fA-F]{2})"
    r"|u(?P<short>[0-9a-fA-F]{4})|U(?P<long>[0-9a-fA-F]{8})|[ux]\{(?P<braced>[0-9a-fA-F]{1,6})\}"
    r"|x(?P<hex>[0-9a-fA-F]{2})|(?P<octal>[0-3][0-7]{2})|(?P<letter>[nrt\\/'\"#$@]))"
)
_LETTERS = {"n": "\n", "r": "\r", "t": "\t"}
_REFERENCE = re.compile(r"&(?:(lt|gt|amp|quot|apos|nbsp)|#([0-9]{1,7})|#[xX]([0-9a-fA-F]{1,6}));")
_NAMED = {"lt": "<", "gt": ">", "amp": "&", "quot": '"', "apos": "'", "nbsp": " "}


def unescaped(text: str, prolog: str, quote: str) -> str:
    """`text` starts at the root element and `prolog` precedes it. `quote` is that of the frame's `Prefix`.

    Only what the markup proves is undone, so a backslash or an `&amp;` in a password stays as it is.
    """
    in_a_string = quote == "b" or (bool(quote) and "\\" in text and not _BARE_QUOTE[quote].search(text))
    in_a_string = in_a_string or _ESCAPED_MARKUP.search(prolog) is not None
    if quote in _BARE_QUOTE and quote not in text[: text.find(">")] and quote not in text.replace(quote * 2, ""):
        text = text.replace(quote * 2, quote)  # The root's attributes have the other kind, and so show nothing.
    for _ in range(_MOST_LAYERS):
        start = _TAG_END.split(text[:200], 1)[0]
        if doubled := _DOUBLED_QUOTE.search(start):  # CSV and SQL
            text = text.replace(doubled[1] * 2, doubled[1])
        elif "\\" in text and _has_backslashes(text, start, in_a_string) and (plain := _unslashed(text)) != text:
            text, in_a_string = plain, False
        elif text.startswith("&"):
            text = _REFERENCE.sub(_referred, text)
        elif text.startswith("%"):
            text = unquote(text if "%20" in start else text.replace("+", " "), errors="surrogateescape")
        elif "#01" in text and (_SYSLOG.search(start + prolog) or _SYSLOG_MARKUP.search(text)):
            text = _SYSLOG.sub(lambda found: chr(int(found[1], 8)), text)
        else:
            break
    return text


def _has_backslashes(text: str, start: str, in_a_string: bool) -> bool:
    if text.startswith("<") and re.search("""=["']""", start) and not re.search(r"""["'\s]\\+[nrt]""", start):
        start = ""  # The tag's quotes are bare, so a backslash in it belongs to the path of a schema.
    return in_a_string or "\\" in start or bool(_ESCAPED_MARKUP.search(text) or _ESCAPED_UTF_8.search(text))


def _unslashed(text: str) -> str:
    try:
        return str(json.loads(f'"{text}"', strict=False))  # This is the usual case, and many times faster.
    except ValueError:
        return _BACKSLASH.sub(_escaped, text)


def _escaped(found: re.Match[str]) -> str:
    if letter := found["letter"]:
        return _LETTERS.get(letter, letter)
    if found["high"]:
        return bytes.fromhex(found["high"] + found["low"]).decode("utf-16-be")
    if code := found["short"] or found["long"] or found["braced"]:
        return _character(int(code, 16))
    byte = int(found["hex"], 16) if found["hex"] else int(found["octal"], 8)
    return bytes([byte]).decode("ascii", "surrogateescape")


def _referred(found: re.Match[str]) -> str:
    return _NAMED[found[1]] if found[1] else _character(int(found[2]) if found[2] else int(found[3], 16))


def _character(code: int) -> str:
    return chr(code) if code <= 0x10FFFF else "\ufffd"
