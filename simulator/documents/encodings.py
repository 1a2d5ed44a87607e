"""A file's bytes as text."""

import codecs
import re
from typing import NamedTuple

from simulator.documents.notes import note

GUESS = "Windows-1252"
STATE_THE_ENCODING = "save the file as UTF-8, or name its encoding, as in --encoding cp1250 or encoding: cp1250"
_MOST_EXAMPLES = 5
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)


class Text(NamedTuple):
    text: str
    is_a_guess: bool = False


class NotText(ValueError):
    def __init__(self, line: int | None, message: str) -> None:
        super().__init__(message)
        self.line = line


def decoded(content: bytes) -> str:
    return _decoded(content, None).text


def as_text(content: bytes, encoding: str | None = None) -> Text:
    """A byte-order mark wins over a stated encoding, as it does in a browser. Raises NotText."""
    try:
        return _decoded(content, encoding)
    except UnicodeDecodeError as error:
        codec = _marked(content) or encoding or _unmarked_utf16(content) or "latin-1"
        line = len(re.findall(r"\r\n?|\n", content[: error.start].decode(codec, "replace"))) + 1
        cause = f"byte 0x{content[error.start]:02X} is not text{f' in {encoding}' if encoding else ''}"
        raise NotText(line, f"{cause}: {STATE_THE_ENCODING}") from None
    except (LookupError, ValueError):
        raise NotText(None, f"cannot be read as {encoding!r}: name an encoding such as cp1250 or shift_jis") from None


def noted(read: Text, source: str) -> str:
    """The text. A note lists the words that a guess has decided, domain names first. Comments decide nothing."""
    if read.is_a_guess:
        words = re.findall(r"""[^ \t\r\n,:;"'{}\[\]]+""", re.sub(r"(?m)(?:^|[ \t])#.*", "", read.text))
        decided = sorted(dict.fromkeys(each for each in words if not each.isascii()), key=lambda each: "." not in each)
        more = f" and {len(decided) - _MOST_EXAMPLES:,} more" if len(decided) > _MOST_EXAMPLES else ""
        if decided:
            examples = ", ".join(each[:80] for each in decided[:_MOST_EXAMPLES])
            note(None, f"{source}: {guessed(GUESS)}: {examples}{more}")
    return read.text


def guessed(encoding: str) -> str:
    """The words before a list of what the guess has decided."""
    return f"is not UTF-8, and was read as {encoding}. If these are wrong, {STATE_THE_ENCODING}"


def _decoded(content: bytes, stated: str | None) -> Text:
    if encoding := _marked(content) or stated or _unmarked_utf16(content):
        return Text(content.decode(encoding))
    try:
        return Text(content.decode("utf-8"))
    except UnicodeDecodeError:
        # We guess only for a file with no UTF-8 in it: a mixture would be silently garbled.
        if not content.decode("utf-8", "ignore").isascii():
            raise
        return Text(content.decode(GUESS), is_a_guess=True)


def _marked(content: bytes) -> str | None:
    return next((encoding for mark, encoding in _MARKS if content.startswith(mark)), None)


def _unmarked_utf16(content: bytes) -> str | None:
    """YAML §5.2: without a mark, the first character is ASCII and gives UTF-16 away."""
    return ("utf-16-be" if content[0] == 0 else "utf-16-le") if b"\0" in content[:2] else None
