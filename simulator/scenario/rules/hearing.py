"""What the rules that match one command do with it. `Hearing.reply` and `_ruled` show the order."""

from collections.abc import Iterator
from contextlib import nullcontext
from dataclasses import replace
from functools import partial

from lxml import etree

from simulator.documents.problems import InputError
from simulator.epp.namespaces import split_tag
from simulator.epp.responses import Result
from simulator.epp.session import Outcome, Render, Reply
from simulator.epp.xpath.expressions import EvaluationError
from simulator.epp.xpath.scope import Scope
from simulator.journal.entries import Entry
from simulator.registry import refusals
from simulator.registry.refusals.codes import CommandFailed, PolicyViolation, Refusal
from simulator.registry.refusals.text import verbatim
from simulator.scenario.rules.acting import Actor
from simulator.scenario.rules.rule import Rule
from simulator.world.world import World

_READING = ("check", "info")


class _Overruled(Exception):
    """Keeps the command from running, or undoes it."""

    def __init__(self, rule: Rule) -> None:
        self.rule = rule


class _Replaced(_Overruled):
    """The rule answers in the command's place, and others may still refuse that answer."""


class Hearing:
    def __init__(self, rules: list[Rule], scope: Scope, entry: Entry, world: World, actor: Actor) -> None:
        self._rules, self._scope, self._entry, self._world, self._actor = rules, scope, entry, world, actor
        self._has_looked = self._is_admitted = self._may_change = False
        self._current = rules[0]  # the one to blame for a failure
        self._acted: dict[Rule, None] = {}
        self._verdicts: dict[Rule, bool] = {}
        self._rendered: tuple[Result, Reply] | None = None
        scope.due = partial(actor.due, scope)

    def reply(self, run: Outcome, render: Render) -> Reply:
        if self._scope.session.client and self._scope.command.problem is None:
            self._rules = [rule for rule in self._rules if self._may_hold(rule)]
            if not self._rules:
                return render(run(lambda: None))
        self._may_change = self._scope.command.verb not in _READING or any(rule.acts for rule in self._rules)
        try:
            with self._world.batch() if self._may_change else nullcontext():
                return self._ruled(run, render)
        except (EvaluationError, InputError, Refusal) as error:
            self._acted = {self._current: None}
            return render(self._failure(error))
        finally:
            self._entry.rules = tuple(rule.name for rule in self._acted)

    def greeting(self, frame: bytes) -> bytes:
        try:
            self._scope.show_reply(frame)
            return self._reshaped(frame, [rule for rule in self._rules if self._holds(rule)])
        except EvaluationError as error:
            self._entry.notes += (f"{self._current.name} failed: {error}",)
            return frame
        finally:
            self._entry.rules = tuple(rule.name for rule in self._acted)

    def _ruled(self, run: Outcome, render: Render) -> Reply:
        result, ruling, was_checked = self._outcome(run, render)
        if ruling and ruling.refuses:
            result = self._refusal(ruling, result)
        judged = self._shown(result or Result(), render)
        if ruling and not ruling.refuses:  # Rules that name the outcome that it replaces still apply.
            result = Result()
        assert result is not None
        rules = [
            rule
            for rule in self._rules
            if rule is ruling
            or (not rule.refuses and self._fits(rule, judged if rule.names_outcome else result, result))
        ]
        if any(rule.acts or rule.reply or rule.given.code for rule in rules):
            self._carry_out(rules, result, was_checked)
            self._rendered = None
        reply = self._render_once(result, render)
        return Reply(self._reshaped(reply.frame, rules), reply.result)

    def _carry_out(self, rules: list[Rule], result: Result, was_checked: bool) -> None:
        for rule in rules:
            self._current = rule
            if rule.acts:
                self._acted[rule] = None
                self._actor.act(rule, self._scope, must_own=not was_checked and not rule.given.anyone)
        for rule in rules:
            self._current = rule
            if rule.reply and not rule.refuses:
                self._acted[rule] = None
                rule.reply.fill(result, self._scope)
            if rule.given.code:
                self._acted[rule], result.code = None, rule.given.code

    def _outcome(self, run: Outcome, render: Render) -> tuple[Result | None, Rule | None, bool]:
        """What the command came to if it ran, the rule that overrules it, and whether a mapping has accepted it."""
        result, standing_in = None, None
        try:
            with self._world.batch() if any(rule.may_overrule for rule in self._rules) else nullcontext():
                try:
                    result = run(self._before_running)
                except _Replaced as replaced:
                    standing_in = replaced.rule
                self._look()
                if self._is_admitted and result and isinstance(result.refusal, refusals.CommandNotOffered):
                    standing_in = next((rule for rule in self._rules if rule.answers and not rule.is_late), None)
                    result = None if standing_in else result
                if late := self._overruling(result or Result(), render):
                    raise _Overruled(late)
        except _Overruled as overruled:
            standing_in = overruled.rule
            self._close_a_new_session()
        if standing_in:
            self._acted[standing_in] = None
        return result, standing_in, result is not None and result.code < 2000

    def _before_running(self) -> None:
        """The command is valid, and the registrar may send it."""
        self._is_admitted = True
        self._look()
        for rule in self._rules:
            if rule.given.instead and not rule.is_late and self._scope.command.verb != "login":
                raise _Replaced(rule)

    def _look(self) -> None:
        """Keep the rules whose `if` holds, while all is still as it was before the command."""
        if self._has_looked:
            return
        self._has_looked, kept = True, []
        for rule in self._rules:
            if (self._is_admitted or rule.is_late) and (rule.reads_reply or self._holds(rule)):
                kept.append(rule)
        self._rules = kept
        if kept and self._may_change:
            self._scope.subject()  # It may be about to change.
        for rule in kept:
            if rule.refuses and not rule.is_late:
                raise _Overruled(rule)

    def _overruling(self, result: Result, render: Render) -> Rule | None:
        """The first rule that refuses this outcome, or else the first that answers in its place."""
        if not (late := [rule for rule in self._rules if rule.may_overrule]):
            return None
        shown = self._shown(result, render)
        may_answer = self._is_admitted and self._scope.command.verb != "login"
        answers = (rule for rule in late if rule.given.instead or (rule.given.code and shown.code >= 2000))
        chosen: Iterator[Rule] = iter([*(rule for rule in late if rule.refuses), *(answers if may_answer else ())])
        return next((rule for rule in chosen if rule.fits(shown) and self._holds_of_reply(rule)), None)

    def _fits(self, rule: Rule, judged: Result, final: Result) -> bool:
        would_hide_a_refusal = final.code >= 2000 and (rule.given.code or rule.given.instead)
        return not would_hide_a_refusal and rule.fits(judged) and self._holds_of_reply(rule)

    def _holds_of_reply(self, rule: Rule) -> bool:
        return not rule.reads_reply or self._holds(rule)

    def _may_hold(self, rule: Rule) -> bool:
        """As far as can be told before the command runs."""
        if rule.condition and rule.reads_reply:
            return rule.condition.shortcut(self._scope) is not False
        try:
            return self._holds(rule)
        except EvaluationError:
            return True  # It is met again if the command gets that far, and is reported then.

    def _holds(self, rule: Rule) -> bool:
        self._current = rule
        if rule.condition and (rule.reads_reply or rule not in self._verdicts):
            self._verdicts[rule] = bool(rule.condition(self._scope))
        return self._verdicts.get(rule, True)

    def _render_once(self, result: Result, render: Render) -> Reply:
        if self._rendered is None or self._rendered[0] is not result:
            self._rendered = result, render(result)
        return self._rendered[1]

    def _shown(self, result: Result, render: Render) -> Result:
        """The result with the code that the client would get. It also becomes `$reply`."""
        reply = self._render_once(result, render)
        self._scope.show_reply(reply.frame)
        return reply.result or result

    def _refusal(self, rule: Rule, outcome: Result | None) -> Result:
        self._current = rule
        first, *more = [each(self._scope, None if n else outcome) for n, each in enumerate(rule.results)] or [Result()]
        result = replace(first, more=tuple(more))
        if rule.reply:
            code = result.code
            rule.reply.fill(result, self._scope)
            result.code = code if rule.results else result.code
        self._entry.reason = result.message
        return result

    def _failure(self, error: EvaluationError | InputError | Refusal) -> Result:
        self._close_a_new_session()
        if refusal := error.refusal if isinstance(error, InputError) else isinstance(error, Refusal) and error:
            return Result.of(refusal)
        self._entry.notes += (f"{self._current.name} failed: {error}",)
        if isinstance(error, InputError):
            return Result(PolicyViolation.code, reason=verbatim(error.message))
        return Result(CommandFailed.code, reason=verbatim(f"The rule {self._current.name} failed: {error}"))

    def _close_a_new_session(self) -> None:
        if self._is_admitted and self._scope.command.verb == "login":
            self._scope.session.close()

    def _reshaped(self, frame: bytes, rules: list[Rule]) -> bytes:
        versions, may_show = self._scope.versions, self._scope.session.may_show
        if not any(rule.edits for rule in rules):
            return versions.outward(frame, may_show)
        root = self._scope.editable(frame)
        for rule in rules:
            self._current = rule
            for edit in rule.edits:
                if edit.apply(self._scope, root):
                    self._acted[rule] = None
        for response in root.iterchildren("{*}response"):
            for container in list(response.iterchildren("{*}resData", "{*}extension")):
                for each in list(container) if split_tag(container.tag)[1] == "extension" else ():
                    if not versions.selected(split_tag(each.tag)[0], may_show):
                        container.remove(each)
                if not len(container):  # The schema allows no empty one.
                    response.remove(container)
        return versions.outward(
            etree.tostring(root, encoding="UTF-8", xml_declaration=True, standalone=False), may_show
        )
