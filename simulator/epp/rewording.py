"""A reply or a check's reason in the registry's own code and words. The journal keeps ours."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fnmatch import fnmatchcase

from simulator.epp.command import Command
from simulator.epp.own.replies import read_reply, written
from simulator.epp.reading import Element, collapsed, local_name
from simulator.epp.responses import TITLES, Result, culprit_of, echo, epp, may_hold_a_secret
from simulator.epp.writing import NOTHING, Xml, joined
from simulator.registry.billing.till import NEEDS_FEE, NEEDS_STANDARD_FEE
from simulator.registry.domains.check_reasons import (
    CONTESTED,
    IN_NO_TABLE,
    NEEDS_TOKEN,
    OUTSIDE_ZONES,
    TOKEN_MISMATCH,
    VARIANT,
)
from simulator.registry.objects.repository import IN_USE, INVALID, RESERVED
from simulator.registry.policy import Policy
from simulator.registry.policy.replies import ANY_REFUSAL, CULPRIT, Answer, Answers, Case, CheckCause, Wording
from simulator.registry.refusals.text import Text, filled, verbatim

# What any text may name in braces. A refusal's own value wins over one of these.
COMMON_VALUES = ("object", "kind", "op", "standard", "explanation", "element", "culprit")
CHECK_REASONS: dict[CheckCause, Text] = {
    "in_use": IN_USE,
    "invalid": INVALID,
    "reserved": RESERVED,
    "outside_zones": OUTSIDE_ZONES,
    "in_no_idn_table": IN_NO_TABLE,
    "needs_fee": NEEDS_FEE,
    "needs_standard_fee": NEEDS_STANDARD_FEE,
    "needs_token": NEEDS_TOKEN,
    "wrong_token": TOKEN_MISMATCH,
    "awaiting_allocation": CONTESTED,
    "variant": VARIANT,
}


def reworded(result: Result, command: Command, policy: Policy, language: str, prefixes: Mapping[str, str]) -> Result:
    """A copy of the result, with the code and the words that the client gets."""
    return _Rewriter(result, command, policy, language, prefixes).rewritten()


class _Rewriter:
    def __init__(
        self, result: Result, command: Command, policy: Policy, language: str, prefixes: Mapping[str, str]
    ) -> None:
        self._result, self._command, self._policy = result, command, policy
        self._language, self._prefixes = language, prefixes
        self._culprit = culprit_of(command, result.refusal) if result.refusal and policy.refusals else None

    def rewritten(self) -> Result:
        result = self._result
        if result.reason is None or result.refusal is None:  # a success, or a fault's refusal
            return self._worded(result, [])
        own, general = self._fitting(result.refusal.name), self._fitting(ANY_REFUSAL)
        shown = self._worded(result, own + general)
        further = next((each.also for each in own + general if each.also is not None), ())
        more = [self._worded(Result(shown.code), [each]) for each in further]
        return replace(shown, more=(*shown.more, *more))

    def _fitting(self, name: str) -> list[Answers]:
        """The first case that fits, and then what holds for every command."""
        if (rewording := self._policy.refusals.get(name)) is None:
            return []
        case = next(filter(self._fits, rewording.cases), None)
        return [case, rewording] if case else [rewording]

    def _fits(self, case: Case) -> bool:
        element = None if self._culprit is None else local_name(self._culprit)
        is_named = not case.command or any(fnmatchcase(self._command.name, each) for each in case.command)
        has_values = not case.values or case.values.items() <= self._values(self._result.code).items()
        return is_named and has_values and case.op in (None, self._command.op) and case.element in (None, element)

    def _worded(self, result: Result, answers: Sequence[Answer]) -> Result:
        """Each key comes from the first of the answers that has it."""
        language, style = self._language, self._policy.reply_style
        wordings: list[Wording] = [
            each for answer in answers for each in (answer.portuguese if language == "pt" else None, answer) if each
        ]
        code = next((each.code for each in answers if each.code and "code" not in result.ruled), result.code)
        values = self._values(code)
        words = next((each.reason for each in wordings if each.reason and "reason" not in result.ruled), None)
        reason = verbatim(filled(words, values)) if words else result.reason
        if reason is not None:
            values["explanation"] = collapsed(reason.render(language))  # <msg> may not hold a line break
        words = next((each.message for each in wordings if each.message is not None), None)
        message = result.message if words is None or "message" in result.ruled else filled(words, values).strip()
        if message is None and reason is not None and style.explanation == "message":
            message = values["explanation"]
        lang = None if language != "en" else style.lang.success if code < 2000 else style.lang.refusal
        if message is None and (lang or code in self._by_code(code)):
            message = values["standard"]
        value = next((each.value for each in answers if each.value is not None), None)
        return replace(
            result,
            code=code,
            message=message,
            lang=result.lang or lang,
            reason=reason if style.explanation == "reason" else None,
            unhandled=joined(self._value(value, values), result.unhandled) if value else result.unhandled,
        )

    def _by_code(self, code: int) -> Mapping[int, str]:
        messages = self._policy.success_messages if code < 2000 else self._policy.refusal_messages
        return messages.get("pt" if self._language == "pt" else "en", {})

    def _values(self, code: int) -> dict[str, str]:
        values = values_of(self._command, self._culprit, self._result.reason, self._language)
        theirs = self._by_code(code).get(code)
        values["standard"] = standard_message(code, self._language)
        return values | {"standard": filled(theirs, values)} if theirs else values

    def _value(self, template: str, values: Mapping[str, str]) -> Xml:
        if template == CULPRIT:
            return NOTHING if self._culprit is None else epp.node("value", echo(self._culprit))
        elements = read_reply(template, self._prefixes).data
        return joined(*(epp.node("value", written([_filled_element(each, values)])) for each in elements))


def standard_message(code: int, language: str) -> str:
    return Text(TITLES[code], {}).render(language) if code in TITLES else ""


def values_of(command: Command, culprit: Element | None, ours: Text | None, language: str) -> dict[str, str]:
    """What a text may name in braces, but for `standard`. `ours` is our explanation."""
    is_shown = culprit is not None and not len(culprit) and not may_hold_a_secret(culprit)
    values = {
        "object": next(iter(command.subjects), ""),
        "kind": command.name.rpartition(":")[0],
        "op": command.op,
        "explanation": collapsed(ours.render(language)) if ours else "",
        "element": "" if culprit is None else local_name(culprit),
        "culprit": collapsed(culprit.text or culprit.get("s")) if culprit is not None and is_shown else "",
    }
    own = ours.values if ours else {}
    return values | {key: each if isinstance(each, str) else each.render(language) for key, each in own.items()}


def _filled_element(element: Element, values: Mapping[str, str]) -> Element:
    """The braces are filled after parsing, so that a value stays text."""
    for each in element.iter():
        each.text, each.tail = each.text and filled(each.text, values), each.tail and filled(each.tail, values)
        for name, text in each.items():
            each.set(name, filled(text, values))
    return element


def check_reasons(policy: Policy, kind: str) -> Mapping[str, str]:
    """The policy's reasons for this kind of object, each by the template of the one that it replaces."""
    chosen = (reasons for each, reasons in policy.check_reasons.items() if each == kind)
    return {
        CHECK_REASONS[cause].template: words
        for reasons in chosen
        for cause, words in reasons.items()
        if cause in CHECK_REASONS  # We have no words of our own for `being_deleted`.
    }


def check_reason(theirs: Mapping[str, str], ours: Text | None, name: str) -> Text | None:
    words = ours and theirs.get(ours.template)
    return verbatim(filled(words, {"object": name})) if words else ours
