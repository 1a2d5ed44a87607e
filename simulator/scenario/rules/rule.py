"""A rule, checked and ready for use."""

from msgspec.structs import replace

from simulator.documents.problems import InputError, at
from simulator.epp.command import OBJECT_VERBS, SESSION_VERBS
from simulator.epp.menu import Menu, menu_of
from simulator.epp.namespaces import EPP, split_tag
from simulator.epp.own.replies import read_reply, written
from simulator.epp.responses import Result, require_result_code
from simulator.epp.xpath.expressions import Expression, Language, Template
from simulator.epp.xpath.reshaping import XmlTemplate
from simulator.epp.xpath.scope import Scope
from simulator.faults.patching import edits_of
from simulator.journal.matching import CONNECT, Matcher
from simulator.registry.registry import Registry
from simulator.scenario.rules.deeds import Deed, Plan
from simulator.scenario.rules.format import RuleWhen, WrittenRule
from simulator.scenario.rules.refusing import Refusing
from simulator.scenario.rules.vocabulary import Vocabulary
from simulator.world.world import World

GREETINGS = {"hello", CONNECT}
MOST_DEEDS = 20


class CannedReply:
    def __init__(self, text: str, language: Language) -> None:
        given = read_reply(language.in_our_namespaces(text), language.prefixes)
        if given.code is not None:
            require_result_code(given.code)
        self.code = given.code
        self._parts = [XmlTemplate(each, language) for each in (given.data, given.extension, given.details)]

    def fill(self, result: Result, scope: Scope) -> None:
        result.data, result.extension, result.unhandled = (written(part(scope)) for part in self._parts)
        result.code = self.code or result.code


class Rule:
    def __init__(
        self, given: WrittenRule, place: int, registry: Registry, world: World, plan: Plan, added: set[str]
    ) -> None:
        """`added` has the local names of the elements that any of the registry's rules writes."""
        menu, when = menu_of(registry), given.when
        self.place, self.name, self.given = place, given.name or f"rules[{place}]", given
        with at("when"):
            if when.registry not in (None, registry.name):
                raise InputError(("registry",), f"could never match: this rule belongs to {registry.name}")
            self.matches = Matcher(when := replace(when, registry=registry.name), world)
            if when.result or when.refusal:  # These are compared once the command has an outcome.
                self.matches = Matcher(replace(when, result=(), refusal=()), world)
            # Whether it asks for more than a command, a condition and an outcome.
            self.is_choosy = replace(when, condition=None, result=(), refusal=()) != RuleWhen(
                command=when.command, registry=registry.name
            )
            self.commands = self.matches.commands - (GREETINGS - set(when.command))
            vocabulary = self._vocabulary(menu, added)
            language = Language(menu.own.prefixes, renaming=menu.own.renaming, check_names=vocabulary.check)
            with at("if"):
                self.condition = None if when.condition is None else Expression(when.condition, language, "boolean")
                self._require_possible(language)
        self.results: list[Refusing] = []
        for index, each in enumerate(given.refuse):
            with at("refuse", *[index] * (len(given.refuse) > 1)):
                self.results.append(Refusing(each, language))
        with at("reply"):
            self.reply = None if given.reply is None else CannedReply(given.reply, language)
        self.edits = edits_of(given.values, given.add, given.remove, language, has_templates=True)
        if len(given.do) > MOST_DEEDS:
            raise InputError(("do",), f"has more than {MOST_DEEDS} actions")
        self.deeds: list[Deed] = []
        for index, keys in enumerate(given.do):
            with at("do", index):
                self.deeds.append(Deed(keys, registry, language, plan))
        with at("cancel"):
            self.cancels = [Template(label, language) for label in given.cancel]

        self.refuses = bool(self.results) or bool(self.reply and (self.reply.code or 0) >= 2000)
        self.acts = bool(self.deeds or self.cancels)
        self.answers = not self.refuses and bool(given.instead or given.code or self.reply or self.acts)
        self.names_outcome = bool(when.result or when.refusal)
        self.reads_reply = bool(self.condition and self.condition.uses_reply)
        self.is_late = self.names_outcome or self.reads_reply
        may_forgive = given.code and max(when.result, default=2000) >= 2000  # It gives a refusal a success's code.
        self.may_overrule = self.is_late and bool(self.refuses or given.instead or may_forgive)
        self._require_sense(when)

    def fits(self, result: Result) -> bool:
        """A rule that names no outcome is about successes, unless it asks the reply itself."""
        when, refusal = self.given.when, result.refusal and result.refusal.name
        if not self.names_outcome:
            return result.code < 2000 or (self.reads_reply and not self.answers)
        return (not when.result or result.code in when.result) and (not when.refusal or refusal in when.refusal)

    def _vocabulary(self, menu: Menu, added: set[str]) -> Vocabulary:
        when = self.given.when
        if when.result or when.refusal:
            sees_errors = max(when.result, default=2000) >= 2000
        else:
            sees_errors = "$reply" in (when.condition or "")
        sees_other_xml = "poll" in self.commands or bool(self.given.refuse)
        return Vocabulary(menu, added, meets_any_command=sees_errors, meets_any_reply=sees_other_xml)

    def _require_possible(self, language: Language) -> None:
        if self.condition and self.condition.is_never_true:
            raise ValueError("could never match: it is false for every command")
        tags = self.condition.needed_tags if self.condition else ()
        if tags and not any(_may_hold(name, tag, language) for name in self.commands for tag in tags):
            element = split_tag(min(tags))[1]
            raise ValueError(f"could never match: no such command has that <{element}>. The reply is $reply")

    def _require_sense(self, when: RuleWhen) -> None:
        if self.commands & GREETINGS and (self.refuses or self.answers or self.names_outcome):
            raise InputError(("when", "command"), "a rule can only set, add and remove in a greeting")
        if self.commands == {"login"} and self.given.instead:
            raise InputError(("instead",), "a login that does not run opens no session")
        if self.refuses and (self.acts or self.given.instead or self.given.code):
            raise InputError(("reply",), "is an error, so the rule cannot have instead, code, do or cancel")
        if when.refusal and when.result and max(when.result) < 2000:
            raise InputError(("when", "result"), "could never match: a refusal has a code from 2000 on")


def _may_hold(command: str, tag: str, language: Language) -> bool:
    """False only where it is certain: for a part of a reply, and for the element of another of our commands."""
    namespace, local = split_tag(tag)
    prefix, _, verb = command.rpartition(":")
    if namespace == EPP:
        is_another = local in (*OBJECT_VERBS, *SESSION_VERBS) and local != verb and verb != "invalid"
        return not is_another and local not in ("response", "result", "resData", "greeting")
    if namespace not in (language.prefixes.get(kind) for kind in ("domain", "contact", "host")):
        return True
    is_another = local in OBJECT_VERBS and local != verb and namespace == language.prefixes.get(prefix)
    return not is_another and local not in ("infData", "creData", "chkData", "renData", "trnData")
