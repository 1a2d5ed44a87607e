"""Reads an XPath 1.0 expression far enough to check its names, and to rewrite it so that it can be stopped.

lxml cannot interrupt an evaluation, but a function of ours that raises ends it. So a costly step gets the predicate
`[tick()]`, and the built-in functions whose time grows faster than their input are replaced by ours.
Brackets may be hundreds deep, so nothing here calls itself once for each of them.
"""

import re
from collections.abc import Collection, Iterator
from typing import NamedTuple

from simulator.epp.xpath.functions import ARITIES, OWN

MISTAKE = "mistake()"  # No such function exists, so an evaluation fails when it gets there.
# Up to these sizes, the work of an expression that finds no node is too small to need a tick.
_SHORT, _SHALLOW = 4000, 30  # characters, and levels of brackets
_NAME = r"[A-Za-z_\x80-\U0010ffff][\w.\x80-\U0010ffff-]*"
_TOKEN = re.compile(
    rf"""\s*(?:(?P<value>'[^']*'|"[^"]*"|(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d*)?)"""
    rf"|\$(?P<variable>{_NAME}(?::{_NAME})?)|(?P<function>{_NAME}(?::{_NAME})?)\s*\(|(?P<axis>{_NAME}\s*::|@)"
    rf"|(?P<step>{_NAME}(?::(?:{_NAME}|\*))?|\*|\.\.?)"
    r"|(?P<slash>//?)|(?P<opening>[(\[])|(?P<closing>[)\]])|(?P<operator>[!<>]=|[-,|+=<>]))",
    re.ASCII,
)
_WORD_OPERATOR = re.compile(r"\s*(?P<operator>and|or|div|mod|\*)", re.ASCII)
_NODE_TYPES = ("node", "text", "comment", "processing-instruction")
_READS_THE_CONTEXT = ("string", "number", "string-length", "normalize-space")
_FAR_AXES = ("ancestor", "descendant", "following", "preceding")
_TICK = "[tick()]"
_SELF = f"self::node(){_TICK}"
# tick() is true, which counts as 1. So these forms tick, and leave the value as it is.
_TICKED_TEXT, _TICKED_NUMBER = ("substring(", ", tick())"), ("(", " * tick())")
_TICKED_CALLS = {
    **dict.fromkeys(("name", "local-name", "namespace-uri", "normalize-space"), _TICKED_TEXT),
    **dict.fromkeys(("position", "last"), _TICKED_NUMBER),
    **dict.fromkeys(("true", "false"), ("(tick() and ", ")")),
}

_Pieces = Iterator["str | _Pieces"]


class Token(NamedTuple):
    kind: str  # a group of _TOKEN, or `attribute` for a step on that axis
    text: str
    inside: "list[Token]"  # of a function's call or of brackets


def tokens_of(text: str) -> list[Token]:
    """The text must have compiled, because its grammar is not checked again."""
    levels: list[list[Token]] = [[]]
    place, end = 0, len(text.rstrip(" \t\r\n"))
    while place < end:
        last = levels[-1][-1] if levels[-1] else None
        # XPath 1.0 §3.7: after an operand, `*` multiplies and `div` divides.
        follows_operand = last is not None and last.kind not in ("operator", "slash", "axis")
        found = (follows_operand and _WORD_OPERATOR.match(text, place)) or _TOKEN.match(text, place)
        if not found or not (kind := found.lastgroup):
            raise ValueError(f"cannot be read from {text[place:][:20].strip()!r} on")
        place, token = found.end(), Token(kind, found[kind], [])
        if kind == "closing":
            levels.pop()
            continue
        if kind == "slash" and last and last.kind == "slash":  # libxml2 reads /// as //.
            token = token._replace(text=max(levels[-1].pop().text, token.text))
        if kind == "step" and last and last.kind == "axis" and last.text.startswith(("@", "attribute")):
            token = token._replace(kind="attribute")
        levels[-1].append(token)
        if kind in ("function", "opening"):
            levels.append(token.inside)
    if len(levels) != 1:
        raise ValueError("has a bracket that is never closed")
    return levels[0]


def walk(tokens: list[Token]) -> Iterator[Token]:
    waiting = tokens[::-1]
    while waiting:
        yield (token := waiting.pop())
        waiting += reversed(token.inside)


def mistake_in(token: Token, variables: Collection[str]) -> str | None:
    """XPath itself notices these only when a frame reaches them."""
    kind, text, inside = token
    if kind == "variable" and text not in variables:
        return f"has no ${text} here: choose from {', '.join(f'${each}' for each in variables)}"
    if kind == "function" and text not in _NODE_TYPES:
        if text not in ARITIES:
            return f"has the unknown function {text}(): choose from {', '.join(sorted(ARITIES))}"
        if (given := len(split(inside, ",")) if inside else 0) not in ARITIES[text]:
            return f"gives {text}() the wrong number of arguments: {given}"
    return None


def stoppable(tokens: list[Token], variables: Collection[str]) -> str:
    """An expression with the same value, which calls one of our functions after every bounded piece of work."""
    parts, waiting = [], [_Rewriter(variables, _is_large(tokens)).pieces(tokens, is_whole=True)]
    while waiting:
        if (piece := next(waiting[-1], None)) is None:
            waiting.pop()
        elif isinstance(piece, str):
            parts.append(piece)
        else:
            waiting.append(piece)
    return "".join(parts)


def _is_large(tokens: list[Token]) -> bool:
    level = tokens
    for _ in range(_SHALLOW):
        level = [inner for each in level for inner in each.inside]
    return bool(level) or sum(len(each.text) for each in walk(tokens)) > _SHORT


class _Rewriter(NamedTuple):
    variables: Collection[str]
    is_large: bool  # Then every operand ticks.
    in_predicate: bool = False  # That is evaluated once for each node, so a search ticks even if it finds nothing.

    def pieces(self, tokens: list[Token], is_whole: bool = False) -> _Pieces:
        for index, token in enumerate(tokens):
            kind, text, inside = token
            if index == 0 or tokens[index - 1].kind == "operator":
                yield self._before_path(token)
            if mistake_in(token, self.variables):
                yield MISTAKE
            elif kind in ("step", "attribute"):
                is_first = is_whole and index == 1 and tokens[0].kind == "slash"  # It is taken once, from the root.
                tick = "" if is_first or _only_goes_down(tokens[max(index - 3, 0) : index]) else _TICK
                yield {".": _SELF, "..": f"parent::node(){_TICK}"}.get(text) or text + tick
            elif kind == "variable":
                yield f"variable('{text}')"
            elif kind == "function":
                yield self._call(text, inside)
            elif kind == "value" and self.is_large:
                yield text.join(_TICKED_TEXT if text[0] in "'\"" else _TICKED_NUMBER)
            elif text == "[":
                yield from ("[", self._replace(in_predicate=True).pieces(inside), "]")
            elif text == "(":
                merges_nodes = self.is_large and len(split(inside, "|")) > 1 and _has_only(inside, "|")
                yield from ("(", self.pieces(inside), ")", _TICK * merges_nodes)
            elif kind == "operator":
                yield f" {text} "
            elif text == "//" and index and tokens[index - 1].kind not in ("operator", "variable"):
                yield f"/descendant-or-self::node(){_TICK}/"  # From several nodes, this step is costly by itself.
            elif text == "/" and (index + 1 == len(tokens) or tokens[index + 1].kind == "operator"):
                yield f"/{_SELF}"
            else:
                yield text

    def _before_path(self, first: Token) -> str:
        """A first step that stays where it is, and ticks."""
        searches = first.text == "//" or (first.kind == "axis" and first.text.startswith(_FAR_AXES))
        if not (self.is_large or (self.in_predicate and searches)):
            return ""
        if first.kind == "slash":
            return f"/{_SELF}"
        is_a_step = first.kind in ("axis", "step") or (first.kind == "function" and first.text in _NODE_TYPES)
        return f"{_SELF}/" if is_a_step and first.text not in (".", "..") else ""

    def _call(self, name: str, inside: list[Token]) -> _Pieces:
        if name in _NODE_TYPES:
            yield f"{name}({''.join(each.text for each in inside)}){_TICK}"
        elif name in OWN:
            yield f"own-{name}("
            for index, argument in enumerate(split(inside, ",")):
                # Our functions look at the time themselves, which is soon enough if only a few texts are read first.
                is_one_node = name != "concat" and len(argument) == 1 and argument[0].text in (".", "/")
                value = argument[0].text if is_one_node else self.pieces(argument)
                yield from (", string(" if index else "string(", value, ")")
            yield ")"
        else:
            before, after = _TICKED_CALLS.get(name, ("", "")) if self.is_large else ("", "")
            arguments = self.pieces(inside) if inside else _SELF * (name in _READS_THE_CONTEXT)
            yield from (before, f"{name}(", arguments, ")", after)


def _only_goes_down(before: list[Token]) -> bool:
    """Whether a step goes on to the children or attributes of what its path has found, and so meets no node twice."""
    if before and before[-1].text == "@":
        before = before[:-1]
    return len(before) > 1 and before[-1][:2] == ("slash", "/") and before[-2].kind != "operator"


def _has_only(tokens: list[Token], operator: str) -> bool:
    return all(each.text == operator for each in tokens if each.kind == "operator")


def uses_reply(tokens: list[Token]) -> bool:
    return any(each[:2] == ("variable", "reply") for each in walk(tokens))


def is_constant(tokens: list[Token]) -> bool:
    return all(
        each.kind in ("value", "operator", "opening") or each.text in ("true", "false", "not") for each in walk(tokens)
    )


def split(tokens: list[Token], operator: str) -> list[list[Token]]:
    parts: list[list[Token]] = [[]]
    for token in tokens:
        if token.kind == "operator" and token.text == operator:
            parts.append([])
        else:
            parts[-1].append(token)
    return parts


def finds_nodes(tokens: list[Token]) -> bool:
    """Whether the expression gives nodes of the frame that it is evaluated on."""
    groups = [tokens]
    for group in groups:
        if not _has_only(group, "|"):
            return False
        for first, *_ in split(group, "|"):
            is_a_call = first.kind == "function" and first.text not in (*_NODE_TYPES, "id")
            if is_a_call or first.kind in ("value", "variable"):
                return False
            if first.kind == "opening":
                groups.append(first.inside)
    return True
