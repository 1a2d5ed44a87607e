"""A registry's rules, and which of them a command has to meet."""

from collections import defaultdict
from functools import partial
from typing import Any

from simulator.clock import Event
from simulator.documents.decoding import decode
from simulator.documents.problems import Errors, InputError
from simulator.epp.command import Command
from simulator.epp.namespaces import split_tag
from simulator.epp.session import Reply, Session
from simulator.epp.xpath.expressions import EvaluationError
from simulator.epp.xpath.scope import Scope
from simulator.journal.entries import Entry
from simulator.registry.registry import Registry
from simulator.scenario.actions.base import plan
from simulator.scenario.controls import Controls
from simulator.scenario.format import Scenario
from simulator.scenario.play import Play
from simulator.scenario.rules.acting import Actor
from simulator.scenario.rules.deeds import Plan
from simulator.scenario.rules.format import RuleWhen, WrittenRule
from simulator.scenario.rules.hearing import Hearing
from simulator.scenario.rules.rule import GREETINGS, Rule

MOST_RULES = 1000


def open_rulebooks(simulation: Controls, play: Play, scenario: Scenario) -> None:
    errors = Errors()
    for name, settings in scenario.registries.items():
        if settings.rules:
            with errors.at("registries", name, "rules"):
                registry = play.world.registries[name]
                play.rulebooks[name] = Rulebook(settings.rules, registry, play, partial(plan, simulation, play))
    errors.raise_any()


class Rulebook:
    def __init__(self, written: tuple[dict[str, Any], ...], registry: Registry, play: Play, plan: Plan) -> None:
        if len(written) > MOST_RULES:
            raise InputError((), f"are more than {MOST_RULES:,}")
        self._play, self._actor = play, Actor(play, registry, plan)
        # By command. A rule whose `if` needs certain elements is found by those instead.
        self._general: dict[str, list[Rule]] = defaultdict(list)
        self._by_tag: dict[str, dict[Any, list[Rule]]] = defaultdict(dict)
        self._namespaces: dict[str, set[str]] = defaultdict(set)  # of those elements, as patterns for lxml
        self._refused_outright: dict[str, Rule] = {}
        errors, names = Errors(), set()
        for place, keys in enumerate(written):
            with errors.at(place):
                rule = Rule(decode(keys, WrittenRule), place, registry, play.world, plan)
                if rule.name in names:
                    raise InputError(("name",), f"an earlier rule is called {rule.name} too")
                names.add(rule.name)
                self._enter(rule)
        errors.raise_any()

    def answer(self, session: Session, command: Command, entry: Entry) -> Reply:
        """The entry describes the command, and is told which rules have acted."""
        name = entry.command or ""
        rules = self._general.get(name, [])
        if (by_tag := self._by_tag.get(name)) and command.body is not None:
            elements = command.body.getroottree().iter(*self._namespaces[name])
            if tags := {each.tag for each in elements if each.tag in by_tag}:
                rules = sorted({*rules, *(rule for tag in tags for rule in by_tag[tag])}, key=lambda rule: rule.place)
        if not rules or not (rules := [rule for rule in rules if rule.matches.apart_from_command(entry)]):
            return session.greeting() if name in GREETINGS else session.answer(command)
        scope = Scope(session, command, self._play.random)
        hearing = Hearing(rules, scope, entry, self._play.world, self._actor)
        if name in GREETINGS:
            return session.greeting(hearing.greeting)
        if session.client and command.problem is None and not any(_may_hold(rule, scope) for rule in rules):
            return session.answer(command)  # A hearing costs as much as a small command, even if no rule acts.
        return session.answer(command, steer=hearing.reply)

    def run(self, event: Event, entry: Entry) -> None:
        self._actor.run(event, entry)

    def _enter(self, rule: Rule) -> None:
        if rule.refuses and not rule.is_late and rule.commands <= self._refused_outright.keys():
            earlier = self._refused_outright[min(rule.commands)].name
            raise InputError(("when",), f"could never match: {earlier} refuses all these commands first")
        tags = rule.condition.needed_tags if rule.condition else ()
        for command in rule.commands:
            for tag in tags:
                self._by_tag[command].setdefault(tag, []).append(rule)
                self._namespaces[command].add(f"{{{split_tag(tag)[0]}}}*")
            if not tags:
                self._general[command].append(rule)
            if rule.refuses and rule.given.when == RuleWhen(command=rule.given.when.command):
                self._refused_outright.setdefault(command, rule)


def _may_hold(rule: Rule, scope: Scope) -> bool:
    """As far as can be told before the command runs."""
    try:
        return rule.condition is None or rule.reads_reply or bool(rule.condition(scope))
    except EvaluationError:
        return True  # The hearing meets the error again, and reports it.
