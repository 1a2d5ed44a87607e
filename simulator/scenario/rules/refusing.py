"""What a rule's `refuse` makes of a command."""

from dataclasses import replace

from simulator.documents.problems import InputError, at, unknown, unknown_refusal
from simulator.epp.reading import Element
from simulator.epp.responses import TITLES, Result
from simulator.epp.xpath.expressions import Expression, Language, Template
from simulator.epp.xpath.scope import Scope
from simulator.registry.refusals.codes import REFUSALS, PolicyViolation
from simulator.registry.refusals.text import PLACEHOLDER, verbatim
from simulator.scenario.rules.format import RuleRefusal

_ABOUT_THE_OBJECT = ("id", "value", "name")


class Refusing:
    """One result."""

    def __init__(self, written: RuleRefusal, language: Language) -> None:
        name, self._code, self._lang = written.refusal, written.code, written.lang
        if name is not None and name.isdecimal() and self._code is None:
            self._code, name = int(name), None
        if self._code is not None and (self._code < 2000 or self._code not in TITLES):
            raise InputError(("code",), f"{self._code} is not an error code of RFC 5730")
        if name is not None and name not in REFUSALS:
            raise InputError(("refusal",), unknown_refusal(name))
        self._kind = REFUSALS[name] if name else None
        self._placeholders = dict.fromkeys(PLACEHOLDER.findall(self._kind.words) if self._kind else ())
        self._values, self._texts = {}, {}
        for key, text in written.values.items():
            with at("values", key):
                if key not in self._placeholders:
                    raise ValueError(unknown("value", key, self._placeholders))
                self._values[key] = Template(text, language)
        if lacking := [key for key in self._placeholders if key not in (*self._values, *_ABOUT_THE_OBJECT)]:
            raise InputError(("values",), f"the words of {name} need {' and '.join(lacking)}")
        if written.lang and written.message is None:
            raise InputError(("lang",), "is the language of message: give that too")
        for key in ("message", "reason"):
            with at(key):
                if (text := getattr(written, key)) is not None:
                    self._texts[key] = Template(text, language)
        with at("culprit"):
            self._culprit = None if written.culprit is None else Expression(written.culprit, language, "nodes")

    def __call__(self, scope: Scope, outcome: Result | None) -> Result:
        """If the `outcome` is a refusal already, whatever the rule does not say stays as it is."""
        if self._kind:
            subject = next(iter(scope.command.subjects), "")
            values = {key: self._values[key](scope) if key in self._values else subject for key in self._placeholders}
            result = Result.of(self._kind(**values))
        else:
            result = replace(outcome) if outcome and outcome.code >= 2000 else Result(PolicyViolation.code)
        texts = {key: template(scope) for key, template in self._texts.items()}
        result.ruled = (*texts, "code") if self._code else tuple(texts)
        result.code, result.lang = self._code or result.code, self._lang or result.lang
        if "message" in texts:
            result.message = " ".join(texts["message"].split())  # <msg> may not hold a line break
        if "reason" in texts:
            result.reason = verbatim(texts["reason"])
        if self._culprit:
            found = (each for each in self._culprit(scope) if isinstance(each, Element) and isinstance(each.tag, str))
            result.culprit = next(found, None)
        return result
