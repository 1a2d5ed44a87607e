"""An XPath, checked and compiled when it is loaded, and evaluated within a limit of time."""

import re
from collections.abc import Callable, Mapping
from contextvars import ContextVar
from functools import lru_cache, partial
from time import perf_counter, thread_time
from typing import Any, Literal, NamedTuple

from lxml import etree

from simulator.epp.namespaces import PREFIXES
from simulator.epp.own.renaming import NO_RENAMING, Renaming
from simulator.epp.reading import Element
from simulator.epp.xpath import shortcuts, syntax
from simulator.epp.xpath.functions import OWN, joined
from simulator.epp.xpath.scope import Scope

MOST_SECONDS = 0.25  # of CPU time, for all the expressions that one command meets
_UNMETERED = 0.002  # seconds
BEFORE_THE_REPLY = ("object", "client", "balance", "now", "command")
_IN_TEMPLATE = re.compile(r"""\{\{|\}\}|\{((?>[^{}'"]|'[^']*'|"[^"]*")++)\}|[{}]""")
_LITERAL = re.compile("'[^']*'|\"[^\"]*\"")
_BARE_STEP = re.compile(r"(?:^|/)[^\W\d][\w.-]*+(?! *[:(])")  # where a name has always needed a prefix
_RUNNING: ContextVar[tuple[Scope, float]] = ContextVar("running")  # with the time that its XPath counts from


class EvaluationError(Exception):
    """An expression ran out of time, or has a mistake that only this frame brings out."""


class Language(NamedTuple):
    """What the expressions of one place may use."""

    prefixes: Mapping[str, str] = PREFIXES
    variables: tuple[str, ...] = (*BEFORE_THE_REPLY, "reply")
    renaming: Renaming = NO_RENAMING
    # With this, a mistake that a released `patch` could have is told to it, and the expression still loads.
    forgive: Callable[[str], None] | None = None
    # It is given the tokens, their prefixes, and whether they are about the reply. Without it, any name passes.
    check_names: Callable[[list[syntax.Token], Mapping[str, str], bool], None] | None = None
    is_about_reply: bool = False

    def in_our_namespaces(self, xml: str) -> str:
        return self.renaming.inward(xml.encode()).decode()


def _tick(context: object = None) -> bool:
    """The CPU's clock is slow to read, and most commands are done before it is first asked."""
    scope, began = _RUNNING.get()
    if (spent := perf_counter() - began) > _UNMETERED:
        scope.cpu_start = scope.cpu_start or thread_time() - _UNMETERED
        if spent > MOST_SECONDS and thread_time() - scope.cpu_start > MOST_SECONDS:
            raise ValueError(f"was stopped: the XPath of one command may take {MOST_SECONDS} seconds")
    return True


def _called(function: Callable[..., Any], context: object, *texts: str) -> Any:
    _tick()
    return function(_RUNNING.get()[0], *texts)


_FUNCTIONS: dict[tuple[None, str], Callable[..., Any]] = {
    (None, "tick"): _tick,
    (None, "variable"): partial(_called, Scope.variable),
    **{(None, f"own-{name}"): partial(_called, function) for name, function in OWN.items()},
}


@lru_cache(maxsize=4096)  # Each reset builds the rules anew.
def _compiled(text: str, prefixes: tuple[tuple[str, str], ...]) -> etree.XPath:
    functions = {key: function for key, function in _FUNCTIONS.items() if f"{key[1]}(" in text}
    return etree.XPath(text, namespaces=dict(prefixes), extensions=functions, regexp=False)


@lru_cache(maxsize=4096)
def _tokens(text: str) -> list[syntax.Token]:
    try:
        etree.XPath(text)
    except etree.XPathError as error:
        raise ValueError(f"is not XPath: {error}") from None
    return syntax.tokens_of(text)


class Expression:
    """Raises ValueError for one that is wrong. It `gives` a truth, a text, or the nodes that it finds."""

    def __init__(self, text: str, language: Language, gives: Literal["boolean", "string", "nodes", "anything"]) -> None:
        self.text = text if len(text) < 200 else f"{text[:200]}…"
        try:
            tokens = _tokens(text)
            prefixes = _prefixes_in(tokens, language)
            if gives == "nodes" and not syntax.finds_nodes(tokens):
                raise ValueError("gives a value, not elements or attributes")
            self._mistake = _first_mistake(tokens, language)
            if self._mistake and (not language.forgive or _BARE_STEP.search(_LITERAL.sub("''", text))):
                raise ValueError(self._mistake)
            self.uses_reply = syntax.uses_reply(tokens)
            if language.check_names:
                language.check_names(tokens, prefixes, language.is_about_reply or self.uses_reply)
            self.is_never_true = syntax.is_constant(tokens) and not etree.XPath(f"boolean({text})")(etree.Element("a"))
            form = "{}" if gives in ("nodes", "anything") else f"{gives}({{}})"
            self._xpath = self._compile(form.format(syntax.stoppable(tokens, language.variables)), prefixes, language)
        except (ValueError, etree.XPathError) as error:
            raise ValueError(f"{self.text} {error}") from None
        if self._mistake and language.forgive:
            language.forgive(f"{self.text} {self._mistake}")
        self.needed_tags = shortcuts.needed_tags(tokens, prefixes)
        self.shortcut = shortcuts.shortcut(tokens, prefixes)  # for a condition
        self._is_condition = gives == "boolean"

    def _compile(self, stoppable: str, prefixes: dict[str, str], language: Language) -> etree.XPath:
        try:
            return _compiled(stoppable, tuple(prefixes.items()))
        except etree.XPathSyntaxError as error:  # The ticks have taken it past one of libxml2's own limits.
            self._mistake = f"is too complex to be stopped in time: {error}"
            if not language.forgive:
                raise ValueError(self._mistake) from None
            return _compiled(syntax.MISTAKE, ())

    def __call__(self, scope: Scope, root: Element | None = None) -> Any:
        """Evaluate it on the command, unless another `root` is given."""
        if self._is_condition and root is None and (verdict := self.shortcut(scope)) is not None:
            return verdict
        start = perf_counter()
        outer = _RUNNING.set((scope, start - scope.command.xpath_seconds))
        try:
            _tick()
            return self._xpath(scope.root if root is None else root)
        except (ValueError, etree.XPathError) as error:
            cause = self._mistake if self._mistake and isinstance(error, etree.XPathError) else error
            raise EvaluationError(f"{self.text}: {cause}") from None
        finally:
            _RUNNING.reset(outer)
            scope.command.xpath_seconds += perf_counter() - start


def _prefixes_in(tokens: list[syntax.Token], language: Language) -> dict[str, str]:
    used = {}
    for token in syntax.walk(tokens):
        prefix, _, local = token.text.partition(":")
        if token.kind not in ("step", "attribute") or not local or prefix == "xml":
            continue
        if prefix not in language.prefixes:
            known = ", ".join(language.prefixes)
            raise ValueError(f"has the unknown prefix {prefix}: add it to the registry's prefixes, or use {known}")
        used[prefix] = language.prefixes[prefix]
    return used


def _first_mistake(tokens: list[syntax.Token], language: Language) -> str | None:
    for token in syntax.walk(tokens):
        if mistake := syntax.mistake_in(token, language.variables):
            return mistake
        if token.kind == "step" and ":" not in token.text and token.text not in ("*", ".", ".."):
            return f"could never match: give {token.text} a prefix, as in //epp:result or //domain:name"
    return None


class Template:
    """Text in which braces hold an XPath. Without a language, a brace is a brace."""

    def __init__(self, text: str, language: Language | None) -> None:
        self._parts: list[str | Expression] = []
        place = 0
        for found in _IN_TEMPLATE.finditer(text) if language else ():
            if len(found[0]) == 1:
                raise ValueError(f"has a lone {found[0]}: braces hold an XPath, and {found[0] * 2} is a brace")
            assert language is not None
            part = Expression(found[1], language, "string") if found[1] else found[0][0]
            self._parts += [text[place : found.start()], part]
            place = found.end()
        self._parts.append(text[place:])

    def __call__(self, scope: Scope) -> str:
        # A client may pad a token with white space, which means nothing.
        values = [part if isinstance(part, str) else part(scope).strip(" \t\r\n") for part in self._parts]
        try:
            return joined(*values)
        except ValueError as error:
            raise EvaluationError(f"a template {error}") from None
