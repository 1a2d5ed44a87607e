"""`for-each`: one copy of an element, or of an item in a list, for each node that an XPath finds."""

from collections.abc import Iterator

from simulator.epp.xpath.expressions import EvaluationError, Expression, Language
from simulator.epp.xpath.scope import Scope

FOR_EACH = "for-each"
MOST_COPIES = 10_000  # for one command


class Repetition:
    def __init__(self, path: str, language: Language) -> None:
        self._finds = Expression(path, language, "anything")
        # What is repeated may use `$each`, which is a part of the reply if the path is.
        is_about_reply = language.is_about_reply or self._finds.uses_reply
        self.language = language._replace(variables=(*language.variables, "each"), is_about_reply=is_about_reply)

    def __call__(self, scope: Scope) -> Iterator[None]:
        """During each turn, `$each` is that node."""
        nodes, outer = self._finds(scope), scope.each
        if not isinstance(nodes, list):
            raise EvaluationError(f"{self._finds.text} gives a value, and {FOR_EACH} needs elements or attributes")
        scope.copies += len(nodes)
        if scope.copies > MOST_COPIES:
            raise EvaluationError(f"{FOR_EACH} would make more than {MOST_COPIES:,} copies")
        try:
            for node in nodes:
                scope.each = str(node) if isinstance(node, str) else [node]
                yield
        finally:
            scope.each = outer
