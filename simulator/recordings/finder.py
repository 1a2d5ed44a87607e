"""Finds the EPP frames in any text, whatever surrounds or escapes them.

No log format is known here. A frame starts at its declaration or its <epp>, and what precedes it on that line is its
prefix. Each later line goes to the open frame whose prefix it repeats, or else to the one that was written last.
"""

import re
from collections import deque
from collections.abc import Generator, Iterable, Iterator
from typing import NamedTuple

from simulator.recordings.frames import ANY_TAG, LESS_THAN, MARK, Frame, OpenFrame
from simulator.recordings.lines import LONGEST_LINE, numbered_lines, undumped
from simulator.recordings.margins import LONGEST_MARGIN, Fit, Prefix

MOST_OPEN_FRAMES = 32
LONGEST_PAUSE = 500  # lines of other writers between two lines of one frame
LINES_ABOVE = 3

_LONGEST_PROLOG = 2000
_STARTS_WITH_TAG = re.compile(rf"\s*{LESS_THAN}[/?!A-Za-z]")
# The start of a tag at the end of a chunk. After the chunk's closing quote, the log may go on.
_UNFINISHED_TAG = re.compile(rf"""({LESS_THAN}(?:\\{{0,8}}/|\?)?[\w:.-]{{0,34}})(?:["'][^<]*)?$""")
_MAY_OPEN_A_TAG = re.compile(r"[<\\&%]")
_LONGEST_TAIL = 200
_QUOTING = re.compile(r"(?:<(?:\w+:)?value\b[^<>]*>|<!\[CDATA\[|<!--)\s*(?:<\?xml[^<>]*>\s*)?$")


def find_frames(chunks: Iterable[bytes]) -> Iterator[Frame]:
    """Yield each frame when its end has come, and each that is broken when that is certain.

    `chunks` may be cut anywhere. Sort by `line` to get frames that overlap in the order of their starts.
    """
    finder = _Finder()
    for number, line in undumped(numbered_lines(chunks)):
        if line is None:
            yield Frame(number, number, problem=f"is in a line of more than {LONGEST_LINE >> 20} MiB")
        elif finder.open or finder.beginnings or "epp" in line or "?xml" in line:
            yield from finder.read(number, line)
        else:
            finder.remember(line)
            finder.keep_beginning(number, line)
    for frame in finder.open:
        yield from frame.cut_off()


class _Beginning(NamedTuple):
    """What may be the first characters of a frame, such as `<ep`. The writer's next chunk will tell."""

    line: int
    prefix: Prefix
    text: str


class _Finder:
    def __init__(self) -> None:
        self.open: list[OpenFrame] = []  # The one that was written last is last.
        self.beginnings: deque[_Beginning] = deque(maxlen=MOST_OPEN_FRAMES)
        self._above: deque[str] = deque(maxlen=LINES_ABOVE)

    def remember(self, line: str) -> None:
        if line:
            self._above.append(line[:LONGEST_MARGIN])

    def keep_beginning(self, number: int, line: str, position: int = 0, head: str | None = None) -> None:
        """Other frames fill the line up to `position`, and `head` is then its prefix."""
        if found := _unfinished_tag(line, position):
            self.beginnings.append(
                _Beginning(number, Prefix(head or line[: found.start()][-LONGEST_MARGIN:]), found[1])
            )

    def read(self, number: int, line: str) -> Iterator[Frame]:
        while self.open and (len(self.open) > MOST_OPEN_FRAMES or number - self.open[0].last_line > LONGEST_PAUSE):
            yield from self.open.pop(0).cut_off()
        line, position = self._with_its_beginning(number, line), 0
        frame, start = self._writer_of(line)
        if frame and self._goes_on(frame, line, start):
            self.open.remove(frame)
            position = yield from self._extend(frame, number, line, start, had_prefix=start > 0)
        head = line[:start] if position and start else None  # A chunk may end one frame and start the next.
        # In a log without prefixes, what precedes a frame is the rest of one that was cut off.
        is_bare = frame is not None and not position and not frame.prefix.text and bool(frame.root_line)
        while mark := MARK.search(line, position):
            lead = line[position : mark.start()][-LONGEST_MARGIN:]
            if mark["end"]:
                yield Frame(number, number, problem="is cut off: its <epp> is missing")
                position = mark.end()
                continue
            prefix = Prefix("" if is_bare else head or lead)
            frame = OpenFrame(number, number, (head or "") + lead, tuple(self._above), prefix)
            head = lead if head is None else head
            self._above.clear()
            for earlier in [each for each in self.open if each.prefix.words == frame.prefix.words]:
                self.open.remove(earlier)
                yield from earlier.cut_off()
            position = yield from self._extend(frame, number, line, mark.start(), had_prefix=True)
        if not position or (self.open and not ANY_TAG.search(line)):  # It may be a remark.
            self.remember(line)
        if position < len(line):
            self.keep_beginning(number, line, position, head)

    def _with_its_beginning(self, number: int, line: str) -> str:
        """Put the end of the writer's last chunk in front of this one, if together they start a frame."""
        while self.beginnings and number - self.beginnings[0].line > LONGEST_PAUSE:
            self.beginnings.popleft()
        for each in self.beginnings:
            fit = each.prefix.fit(line) if each.prefix.text else Fit(True, 0, 0, 0)
            if fit and fit.is_whole:
                self.beginnings.remove(each)
                joined = line[: fit.end] + each.text + line[fit.end :]
                return joined if MARK.match(joined, fit.end) or _UNFINISHED_TAG.match(joined, fit.end) else line
        return line

    def _writer_of(self, line: str) -> tuple[OpenFrame | None, int]:
        """The frame that this line may belong to, and where the line's prefix ends."""
        best: tuple[Fit, OpenFrame] | None = None
        for frame in self.open:
            fit = frame.prefix.fit(line)
            if fit and (best is None or fit >= best[0]):
                best = fit, frame
        if best and best[0].is_whole:
            return best[1], best[0].end
        if best is None or _STARTS_WITH_TAG.match(line):
            return (self.open[-1] if self.open else None), 0
        # The first line may have said more, such as "Sending". Other words before a tag are another writer's.
        fit, frame = best
        return (
            (frame, fit.end)
            if _STARTS_WITH_TAG.match(line, fit.end) or not ANY_TAG.search(line, fit.end)
            else (None, 0)
        )

    def _goes_on(self, frame: OpenFrame, line: str, start: int) -> bool:
        """False if the line starts another frame."""
        if frame.unfinished_tag and MARK.match(frame.unfinished_tag + line[start : start + _LONGEST_TAIL]):
            return True
        mark = MARK.search(line, start)
        if mark is None or mark["end"] or _is_content(frame, line, mark):
            return True
        return not frame.root_line and (start > 0 or not line[: mark.start()].strip()) and "?xml" not in mark[0]

    def _extend(
        self, frame: OpenFrame, number: int, line: str, start: int, had_prefix: bool
    ) -> Generator[Frame, None, int]:
        """Give the frame what is its own of the line, and return where that ends."""
        carried = frame.unfinished_tag  # A chunk may end in the middle of <epp> or </epp>.
        text, position, shift = (carried + line[start:], 0, start - len(carried)) if carried else (line, start, 0)
        while mark := MARK.search(text, position):
            is_first = position == start and not frame.pieces and mark.start() == start
            position = mark.end()
            if _is_content(frame, text, mark):
                frame.depth += bool(mark["root"]) and mark[0][0] == "<" and position < len(text)
            elif mark["end"] and frame.depth > 1:
                frame.depth -= 1
            elif mark["end"] and frame.root_line:
                end = position + shift
                frame.add(line[start:end], had_prefix, number)
                self._above.clear()
                following = MARK.search(line, end, end + LONGEST_MARGIN)
                after = line[end : following.start() if following else end + LONGEST_MARGIN]
                yield frame.finished(after, frame.prefix.suffix_of(line, end) if len(frame.pieces) > 1 else None)
                return end
            elif mark["root"] and not frame.root_line:
                frame.root_line, frame.depth, frame.is_html = number, 1, _is_html(mark)
            elif not is_first and (frame.root_line or "DOCTYPE" not in mark[0]):
                end = max(mark.start() + shift, start)
                frame.add(line[start:end], had_prefix, number)
                yield from frame.cut_off()
                return end
        frame.add(line[start:], had_prefix, number)
        unfinished = _unfinished_tag(text, position)
        frame.unfinished_tag = unfinished[1] if unfinished else ""
        if frame.root_line or (frame.size < _LONGEST_PROLOG and "</" not in line[start:]):  # Else it is some other XML.
            self.open.append(frame)
        return len(line)


def _unfinished_tag(line: str, position: int) -> re.Match[str] | None:
    tail = max(position, len(line) - _LONGEST_TAIL)
    # Most lines of a log have no tag at all, and this search is much quicker.
    return _UNFINISHED_TAG.search(line, tail) if _MAY_OPEN_A_TAG.search(line, tail) else None


def _is_html(mark: re.Match[str]) -> bool:
    return ";" in mark[0]


def _is_content(frame: OpenFrame, text: str, mark: re.Match[str]) -> bool:
    """Whether this only looks like the start or end of a frame: it is quoted in one, or it is half of <epp:svID>."""
    if not frame.root_line:
        return False
    if _is_html(mark) and not frame.is_html:
        return True
    if mark["end"]:
        return False
    is_half_a_name = mark.end() == len(text) and mark.start() > 0 and text[mark.start() - 1] == ">"
    return is_half_a_name or _QUOTING.search(text, max(mark.start() - 200, 0), mark.start()) is not None
