"""Reads an XPath 1.0 expression far enough to check its names, and to rewrite it so that it can be stopped.

lxml cannot interrupt an evaluation, but a function of ours that raises ends it. So a costly step gets the predicate
`[tick()]`, and the built-in functions whose time grows faster than their input are replaced by ours.
"""

import re
from collections.abc import Collection, Iterator
from typing import NamedTuple

from simulator.epp.xpath.functions import ARITIES, OWN

DEEPEST = 30
_NAME = r"[^\W\d][\w.-]*"
_TOKEN = re.compile(
    rf"""\s*(?:(?P<value>'[^']*'|"[^"]*"|(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)|\$(?P<variable>{_NAME})"""
    rf"|(?P<function>{_NAME})\s*\(|(?P<axis>{_NAME}\s*::|@)|(?P<step>{_NAME}(?::(?:{_NAME}|\*))?|\*|\.\.?)"
    r"|(?P<slash>//?)|(?P<opening>[(\[])|(?P<closing>[)\]])|(?P<operator>[!<>]=|[-,|+=<>]))"
)
_WORD_OPERATOR = re.compile(r"\s*(?P<operator>and|or|div|mod|\*)")
_NODE_TYPES = ("node", "text", "comment", "processing-instruction")
_READS_THE_CONTEXT = ("string", "number", "string-length", "normalize-space")
_TICK = "[tick()]"
_SELF = f"self::node(){_TICK}"


class Token(NamedTuple):
    kind: str  # a group of _TOKEN, or `attribute` for a step on that axis
    text: str
    inside: "list[Token]"  # of a function's call or of brackets


def tokens_of(text: str) -> list[Token]:
    """The text must have compiled, because its grammar is not checked again."""
    levels: list[list[Token]] = [[]]
    place, end = 0, len(text.rstrip())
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
        if kind == "step" and last and last.kind == "axis" and last.text.startswith(("@", "attribute")):
            token = token._replace(kind="attribute")
        levels[-1].append(token)
        if kind in ("function", "opening"):
            levels.append(token.inside)
            if len(levels) > DEEPEST:
                raise ValueError(f"has brackets more than {DEEPEST} deep")
    if len(levels) != 1:
        raise ValueError("has a bracket that is never closed")
    return levels[0]


def walk(tokens: list[Token]) -> Iterator[Token]:
    for token in tokens:
        yield token
        yield from walk(token.inside)


def check_calls(tokens: list[Token], variables: Collection[str]) -> None:
    """XPath itself notices these only when a frame reaches them."""
    for kind, text, inside in walk(tokens):
        if kind == "variable" and text not in variables:
            raise ValueError(f"has no ${text} here: choose from {', '.join(f'${each}' for each in variables)}")
        if kind == "function" and text not in _NODE_TYPES:
            if text not in ARITIES:
                raise ValueError(f"has the unknown function {text}(): choose from {', '.join(sorted(ARITIES))}")
            if (given := len(split(inside, ",")) if inside else 0) not in ARITIES[text]:
                raise ValueError(f"gives {text}() the wrong number of arguments: {given}")


def stoppable(tokens: list[Token], is_whole: bool = False) -> str:
    """An expression with the same value, which calls one of our functions after every bounded piece of work."""
    parts = []
    for index, (kind, text, inside) in enumerate(tokens):
        if kind in ("step", "attribute"):
            is_first = is_whole and index == 1 and tokens[0].kind == "slash"  # It is taken once, from the root.
            tick = "" if is_first or _only_goes_down(tokens[max(index - 3, 0) : index]) else _TICK
            parts.append({".": _SELF, "..": f"parent::node(){_TICK}"}.get(text) or text + tick)
        elif kind == "variable":
            parts.append(f"variable('{text}')")
        elif kind == "function":
            parts.append(_call(text, inside))
        elif kind == "opening":
            parts.append(f"{text}{stoppable(inside)}{')' if text == '(' else ']'}")
        elif kind == "operator":
            parts.append(f" {text} ")
        elif text == "//" and index and tokens[index - 1].kind not in ("operator", "variable"):
            parts.append(f"/descendant-or-self::node(){_TICK}/")  # From several nodes, this step is costly by itself.
        elif text == "/" and (index + 1 == len(tokens) or tokens[index + 1].kind == "operator"):
            parts.append(f"/{_SELF}")
        else:
            parts.append(text)
    return "".join(parts)


def _only_goes_down(before: list[Token]) -> bool:
    """Whether a step goes on to the children or attributes of what its path has found, and so meets no node twice."""
    if before and before[-1].text == "@":
        before = before[:-1]
    return len(before) > 1 and before[-1][:2] == ("slash", "/") and before[-2].kind != "operator"


def _call(name: str, inside: list[Token]) -> str:
    if name in OWN:
        return f"own-{name}({', '.join(_argument(name, each) for each in split(inside, ','))})"
    arguments = stoppable(inside) or (_SELF if name in _READS_THE_CONTEXT else "")
    return f"{name}({arguments}){_TICK if name in _NODE_TYPES else ''}"


def _argument(function: str, tokens: list[Token]) -> str:
    """Our functions look at the time themselves, which is soon enough if only a few texts are read first."""
    is_one_node = function != "concat" and len(tokens) == 1 and tokens[0].text in (".", "/")
    return f"string({tokens[0].text if is_one_node else stoppable(tokens)})"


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
    for first, *others in split(tokens, "|"):
        is_a_value = first.kind in ("value", "variable") or (
            first.kind == "function" and first.text not in (*_NODE_TYPES, "id")
        )
        if is_a_value or any(each.kind == "operator" for each in (first, *others)):
            return False
        if first.kind == "opening" and not finds_nodes(first.inside):
            return False
    return True
