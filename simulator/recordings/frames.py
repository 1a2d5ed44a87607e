"""A frame that was found in a log, and how it is put together from the pieces on the log's lines."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from lxml import etree

from simulator.recordings.escapes import unescaped
from simulator.recordings.lines import as_characters
from simulator.recordings.margins import LONGEST_MARGIN, Prefix, suffix_like

LARGEST_FRAME = 4 * 1024 * 1024  # characters, as the log has them

# A "<" as it stands in XML, in strings, in HTML and in a URL.
LESS_THAN = r"(?:<|\\{1,8}(?:u003|x3)[cC]|(?:&|\\u0026)(?:amp;){0,3}(?:lt|#0?60|#x3[cC]);|%3[cC])"
_NAME = r"(?:[A-Za-z_][\w.-]{0,30}(?::|%3[aA]))?epp"
_GREATER_THAN = r"(?:>|\\{1,8}(?:u003|x3)[eE]|(?:&|\\u0026)(?:amp;){0,3}(?:gt|#0?62|#x3[eE]);|%3[eE])"
MARK = re.compile(
    rf"(?=[<\\&%]){LESS_THAN}(?:(?P<root>{_NAME}(?=[\s>/\\&#%+]|$))|(?P<prolog>\?xml\b|!DOCTYPE {_NAME})"
    rf"|(?P<end>(?:\\{{0,8}}/|%2[fF]|&#x2[fF];|&#47;){_NAME}\s{{0,8}}{_GREATER_THAN}))"
)

_PARSER = etree.XMLParser(
    encoding="utf-8",  # A frame is text by now, whatever it declares.
    resolve_entities=False,
    load_dtd=False,
    no_network=True,
    remove_comments=True,
    remove_pis=True,
    collect_ids=False,
)
_DECLARED = re.compile(r"encoding=\W{1,8}([\w-]{1,30})")
ANY_TAG = re.compile(LESS_THAN)
_AFTER_AN_ELEMENT = re.compile(r"(?:</[^<>]*|/|\?)>\s*$")
_BEFORE_AN_ELEMENT = re.compile(r"\s*<\w")
_QUOTED_INPUT = re.compile(r"\n.*|: <!--.*|(?<=^Entity) '.*?'|, line \d+, column \d+$| line \d+", re.DOTALL)
_SHORTEST_CHUNK = 100  # Lines of base64 and of wrapped prose are shorter, and reads of a socket are longer.


def parsed(xml: str | None) -> etree._Element | None:
    """The root of a frame's text. None if it is absent or not well-formed, or has a DTD."""
    if not xml or "<!DOCTYPE" in xml:
        return None
    try:
        return etree.fromstring(xml.lstrip("\ufeff \t\r\n").encode("utf-8", "replace"), _PARSER)
    except etree.XMLSyntaxError:
        return None


class Frame(NamedTuple):
    """Either `root` is set, or `problem` says why this place in the log gave no frame."""

    line: int
    last_line: int
    before: str = ""  # on its first line, without any other frame
    after: str = ""  # on its last line, up to any other frame
    above: tuple[str, ...] = ()  # the last few lines that were no part of a frame, since the frame before
    xml: str = ""  # from <epp> to </epp>, without the log's margins and escapes
    root: etree._Element | None = None
    problem: str | None = None
    guessed_encoding: str | None = None
    root_line: int = 0

    def line_of(self, element: etree._Element) -> int:
        return min(self.root_line + (element.sourceline or 1) - 1, self.last_line)


class Piece(NamedTuple):
    text: str
    had_prefix: bool


@dataclass(eq=False)
class OpenFrame:
    """A frame whose end has not come yet."""

    line: int
    last_line: int
    before: str
    above: tuple[str, ...]
    prefix: Prefix
    pieces: list[Piece] = field(default_factory=list)
    size: int = 0
    root_line: int = 0  # 0 while it has only a prolog
    depth: int = 0  # A refusal may quote a whole frame.
    is_html: bool = False
    unfinished_tag: str = ""

    def add(self, text: str, had_prefix: bool, line: int) -> None:
        self.size += len(text) + 1
        self.last_line = line
        if self.size <= LARGEST_FRAME:
            self.pieces.append(Piece(text, had_prefix))

    def cut_off(self) -> Iterator[Frame]:
        """A lone declaration is no frame, and neither is prose that mentions <epp>."""
        text = "\n".join(piece.text for piece in self.pieces)
        if self.root_line and (
            self.size > LARGEST_FRAME or re.search(r"xmlns|DOCTYPE|<(command|response|greet)", text)
        ):
            yield self._failed(self._refusal(text) or "is cut off: its </epp> is missing", xml=text)

    def finished(self, after: str, suffix: str | None) -> Frame:
        """`suffix` is what the log wrote after the last chunk, if that chunk goes on with the next frame."""
        failure = None
        for text in self._readings(suffix or after):
            start = next((each.start() for each in MARK.finditer(text) if each["root"]), 0)
            prolog = text[:start]
            if refusal := self._refusal(prolog):
                return self._failed(refusal, after)
            declared = _DECLARED.search(prolog)
            xml, guess = as_characters(unescaped(text[start:], prolog, self.prefix.quote), declared and declared[1])
            try:
                root = etree.fromstring(xml.encode(), _PARSER)
            except etree.XMLSyntaxError as error:
                line = min(self.root_line + (error.lineno or 1) - 1, self.last_line)
                cause = _QUOTED_INPUT.sub("", str(error.msg))[:200].strip()  # What it quotes may be a secret.
                failure = failure or self._failed(f"is not well-formed XML: {cause} (line {line})", after, xml)
            else:
                place = (self.line, self.last_line, self.before, after, self.above)
                return Frame(*place, xml, root, None, guess, self.root_line)
        assert failure is not None
        return failure

    def _refusal(self, prolog: str) -> str | None:
        if self.size > LARGEST_FRAME:
            return f"is larger than {LARGEST_FRAME >> 20} MiB"
        return "must not have a DTD" if "!DOCTYPE" in prolog else None

    def _failed(self, problem: str, after: str = "", xml: str = "") -> Frame:
        return Frame(
            self.line, self.last_line, self.before, after, self.above, as_characters(xml, None)[0], None, problem
        )

    def _readings(self, after: str) -> Iterator[str]:
        """A line end may be the frame's own, or the log's between two chunks. The likeliest reading comes first."""
        if len(self.pieces) < 2:
            yield "".join(piece.text for piece in self.pieces)
            return
        pieces = self._without_remarks(self._without_suffixes(after))
        are_chunks = not all(each.had_prefix for each in pieces[1:]) or after.lstrip("\\nr")[:1] in ("'", '"')
        likeliest = [pieces[0].text]
        for last, piece in pairwise(pieces):
            goes_on = piece.had_prefix and (are_chunks or len(last.text) >= _SHORTEST_CHUNK)
            likeliest.append(piece.text if goes_on else "\n" + piece.text)
        yield "".join(likeliest)
        for joint in ("", "\n"):
            yield joint.join(piece.text for piece in pieces)

    def _without_suffixes(self, after: str) -> list[Piece]:
        if (suffix := suffix_like(after)) is None:
            return self.pieces
        bare = []
        for piece, following in pairwise(self.pieces):
            found = following.had_prefix and suffix.search(piece.text, max(len(piece.text) - LONGEST_MARGIN, 0))
            if found:
                piece = piece._replace(text=piece.text[: found.start()])
            bare.append(piece)
        return [*bare, self.pieces[-1]]

    @staticmethod
    def _without_remarks(pieces: list[Piece]) -> list[Piece]:
        """Drop the log's other messages. They stand between elements, where EPP has no text."""
        kept, remarks = pieces[:1], list[Piece]()
        for piece in pieces[1:]:
            if not ANY_TAG.search(piece.text) and not piece.text.endswith(">"):
                remarks.append(piece)
                continue
            if remarks:
                last = kept[-1].text[-200:].rstrip()
                between = _AFTER_AN_ELEMENT.search(last) or (
                    last.endswith(">") and _BEFORE_AN_ELEMENT.match(piece.text)
                )
                kept += [each._replace(text="") for each in remarks] if between else remarks
                remarks = []
            kept.append(piece)
        return kept + remarks
