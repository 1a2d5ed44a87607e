"""What a log writes to the left and to the right of each line of a frame."""

import re
from functools import cached_property, lru_cache
from typing import NamedTuple

LONGEST_MARGIN = 1000

_NAMES = "Mon|Tue|Wed|Thu|Fri|Sat|Sun|Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec"
_TIME = rf"(?:{_NAMES})\b(?: +\d\d?\b)?|\d{{4}}-\d\d-\d\dT?|\d\d?:\d\d:\d\d(?:[.,:]\d+)?|\d{{8}} \d{{6}}|\d{{10}}\.\d+"
_WORD = re.compile(rf"\s*(?:(?P<time>{_TIME})|(?P<number>[^\W\d]*\d\w*)|(?P<quote>['\"])|(?P<other>\w+|\S))")
_LENGTH_HEADER = re.compile(r"(?:\0|\\{1,4}(?:x00|u0000|0{1,3})|#000|\^@){2}.{0,16}$", re.DOTALL)
# The length may have begun in an earlier chunk. What is left of it then follows the chunk's opening quote.
_BYTE = r"(?:\\(?:x\w\w|u00\w\w|\d{3}|.)|[^\\])"
_REST_OF_HEADER = re.compile(rf"""(?:(?<=\bb['"])|(?<=['"])(?=.?\\[xu\d])){_BYTE}{{1,3}}$""")
_NEXT_HEADER = re.compile(r"(?:\\[nr]){0,4}\\(?:x00|u0000|0)")
_REST_OF_STRING = re.compile(r"""(?>[^"\\]|\\.)*+""")
_ESCAPED_SPACE = re.compile(r"(?:\s|\\+[nrt]|#01[125])*")


class Fit(NamedTuple):
    """How far a line starts as a prefix does. The better fit is the greater."""

    is_whole: bool
    sameness: int  # less by one for each number that differs, such as a process id
    words: int
    end: int


class Prefix:
    """The text before a frame, which the log may repeat on its other lines with another time."""

    def __init__(self, text: str) -> None:
        text = _REST_OF_HEADER.sub("", _LENGTH_HEADER.sub("", text))
        self.text = text if text.strip() else ""

    @cached_property
    def words(self) -> list[tuple[str | None, str]]:
        """Two prefixes with the same words are of one writer."""
        found = _WORD.finditer(self.text.rstrip())
        return [(each.lastgroup, "" if each.lastgroup in ("time", "quote") else each[0].lstrip()) for each in found]

    @property
    def quote(self) -> str:
        """The quote of the string that the frame is in, if it is in one. It is "b" for Python's bytes."""
        opened = re.search(r"""(?:^|[^\w\\]|\bu|\b(b))(["'])[^"']*$""", self.text)
        return (opened[1] or opened[2]) if opened else ""

    def suffix_of(self, line: str, position: int) -> str | None:
        """What follows a quoted chunk, from its closing quote on. None unless another frame starts at `position`."""
        if not self.quote or not _NEXT_HEADER.match(line, position):
            return None
        rest = _REST_OF_STRING.match(line, position) if self.quote == '"' else None
        return line[rest.end() : rest.end() + LONGEST_MARGIN] if rest else "'"

    def fit(self, line: str) -> Fit | None:
        if not self.text:
            return None
        if line.startswith(self.text):
            return Fit(True, 0, len(self.words), len(self.text))
        end = sameness = count = 0
        for kind, word in self.words:
            found = _WORD.match(line, end)
            if found is None or found.lastgroup != kind or (kind == "other" and found[kind] != word):
                # One word in common may be chance, unless it is the time.
                return Fit(False, sameness, count, end) if count > (self.words[0][0] != "time") else None
            sameness -= kind == "number" and found[kind] != word
            end, count = found.end(), count + 1
        has_gap = self.text[-1].isspace() and line[end : end + 1].isspace()
        return Fit(True, sameness, count, end + has_gap)


def suffix_like(after: str) -> re.Pattern[str] | None:
    """What ends the other lines of a frame, if they end as its last one does."""
    text = _ESCAPED_SPACE.sub("", after, count=1).rstrip()
    return _suffix(re.sub(r"\d+", "0", text)) if text else None


@lru_cache(maxsize=64)
def _suffix(shape: str) -> re.Pattern[str]:
    return re.compile(re.sub("['\"]", "['\"]", re.escape(shape)).replace("0", r"\d{1,20}") + r"\s{0,8}$")
