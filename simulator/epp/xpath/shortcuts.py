"""What can be told of a condition without evaluating it. Most rules are not meant for most commands."""

from collections.abc import Callable, Mapping
from functools import partial

from simulator.epp.namespaces import split_tag
from simulator.epp.xpath.functions import OWN
from simulator.epp.xpath.scope import Scope
from simulator.epp.xpath.syntax import Token, split, uses_reply, walk

Shortcut = Callable[[Scope], bool | None]  # None if only the XPath can tell
# A shortcut cannot be stopped, so it is only for a short condition and a short frame.
_MOST_TOKENS, _LONGEST_TEXT, _LONGEST_REPLY = 80, 1000, 10_000
_WHOLE_FRAMES = (("slash", "/"), ("variable", "reply"))
_TEXT_TESTS = ("contains", "only")
_COMPARISONS = ("=", "!=", "<", ">", "<=", ">=")


def needed_tags(tokens: list[Token], prefixes: Mapping[str, str]) -> frozenset[str]:
    """The condition is false for a frame that has none of these elements. It is empty if no such set is evident."""
    tags = set()
    for branch in split(tokens, "or"):
        if not (found := [tag for term in split(branch, "and") if (tag := _needed_by(term, prefixes))]):
            return frozenset()
        tags.add(found[-1])
    return frozenset(tags)


def shortcut(condition: list[Token], prefixes: Mapping[str, str]) -> Shortcut:
    """For a condition with `$reply` it may also be asked before the command runs, and what it says then stays true."""
    if len(list(walk(condition))) > _MOST_TOKENS:
        return _unknown
    direct = ("has-status",) if uses_reply(condition) else ("has-status", "due")

    def of(tokens: list[Token]) -> Shortcut:
        for operator, decisive in (("or", True), ("and", False)):
            if len(parts := split(tokens, operator)) > 1:
                return partial(_combined, [of(each) for each in parts], decisive)
        match tokens:
            case [("opening", "(", inside)]:
                return of(inside)
            case [("function", "not", inside)]:
                return partial(_negated, of(inside))
            case [("function", name, [("value", literal, _)])] if name in direct and literal[0] in "'\"":
                return lambda scope: bool(OWN[name](scope, literal[1:-1]))
            case [("function", name, [source, _, ("value", literal, _)])] if (
                name in _TEXT_TESTS and literal[0] in "'\"" and source[:2] in _WHOLE_FRAMES
            ):
                return partial(_text_test, OWN[name], source.kind == "variable", literal[1:-1])
            case [("variable", "reply", _), *path] if tag := _needed_by(path, prefixes):
                return partial(_in_reply, split_tag(tag)[1].encode())
            case [("slash", "//", _), ("step", _, _)] if tag := _needed_by(tokens, prefixes):
                return lambda scope: tag in scope.tags
            case _ if tag := _needed_by(tokens, prefixes):
                return lambda scope: None if tag in scope.tags else False
        return _unknown

    return of(condition)


def _unknown(scope: Scope) -> None:
    return None


def _in_reply(name: bytes, scope: Scope) -> bool | None:
    frame = scope.reply_frame
    return False if frame and len(frame) < _LONGEST_REPLY and name not in frame else None


def _text_test(test: Callable[[Scope, str, str], bool], of_reply: bool, literal: str, scope: Scope) -> bool | None:
    text = scope.text_of(scope.reply_tree() if of_reply else scope.root)
    return test(scope, text, literal) if 0 < len(text) < _LONGEST_TEXT else None


def _combined(parts: list[Shortcut], decisive: bool, scope: Scope) -> bool | None:
    verdict: bool | None = not decisive
    for part in parts:
        if (found := part(scope)) is decisive:
            return decisive
        if found is None:
            verdict = None
    return verdict


def _negated(part: Shortcut, scope: Scope) -> bool | None:
    return None if (found := part(scope)) is None else not found


def _needed_by(term: list[Token], prefixes: Mapping[str, str]) -> str | None:
    """A path that finds nothing is false, and so is its comparison with a text or a number (XPath 1.0 §3.4)."""
    if len(term) > 2 and term[-1].kind == "value" and term[-2].text in _COMPARISONS:
        term = term[:-2]
    if any(each.kind not in ("slash", "axis", "step", "attribute") and each.text != "[" for each in term):
        return None
    names = [each.text.partition(":") for each in term if each.kind == "step"]
    tags = [
        f"{{{prefixes[prefix]}}}{local}" for prefix, _, local in names if prefix in prefixes and local not in ("", "*")
    ]
    return tags[-1] if tags else None
