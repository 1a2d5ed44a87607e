"""A registry's rules, and which of them a command has to meet."""

from collections import defaultdict
from functools import partial
from operator import attrgetter
from typing import Any

from simulator.clock import Event
from simulator.documents.decoding import decode
from simulator.documents.problems import Errors, InputError
from simulator.epp.command import Command
from simulator.epp.menu import menu_of
from simulator.epp.namespaces import CONTACT, DOMAIN, EPP, HOST, split_tag
from simulator.epp.session import Reply, Session
from simulator.epp.xpath.scope import Descriptions, Scope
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
from simulator.world.own.rule_names import written_by_rules

MOST_RULES = 1000
_COMMON = (EPP, DOMAIN, CONTACT, HOST)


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
        self._by_tag: dict[str, dict[str, list[Rule]]] = defaultdict(dict)
        self._signs: dict[str, set[str]] = defaultdict(set)  # patterns for lxml, which find all of those elements
        self._versions = menu_of(registry).own.versions
        self._descriptions: Descriptions = {}
        self._refused_outright: dict[str, Rule] = {}
        errors, names, added = Errors(), set(), written_by_rules(written)
        for place, keys in enumerate(written):
            with errors.at(place):
                rule = Rule(decode(keys, WrittenRule), place, registry, play.world, plan, added)
                if rule.name in names:
                    raise InputError(("name",), f"an earlier rule is called {rule.name} too")
                names.add(rule.name)
                self._enter(rule)
        errors.raise_any()

    def answer(self, session: Session, command: Command, entry: Entry) -> Reply:
        """The entry describes the command, and is told which rules have acted."""
        name = entry.command or ""
        rules, by_tag = self._general.get(name, []), self._by_tag[name] if self._has_a_sign(name, command) else {}
        if rules or by_tag:
            scope = Scope(session, command, self._play.random, self._descriptions)
            if by_tag and (tags := by_tag.keys() & scope.tags):
                rules = sorted({*rules, *(rule for tag in tags for rule in by_tag[tag])}, key=attrgetter("place"))
            if rules := [rule for rule in rules if not rule.is_choosy or rule.matches.apart_from_command(entry)]:
                hearing = Hearing(rules, scope, entry, self._play.world, self._actor)
                if name in GREETINGS:
                    return session.greeting(hearing.greeting)
                return session.answer(command, steer=hearing.reply)
        return session.greeting() if name in GREETINGS else session.answer(command)

    def run(self, event: Event, entry: Entry) -> None:
        self._actor.run(event, entry)

    def _has_a_sign(self, name: str, command: Command) -> bool:
        if command.body is None or not (signs := self._signs.get(name)):
            return False
        return next(command.body.getroottree().iter(*signs), None) is not None

    def _signs_of(self, tag: str) -> list[str]:
        """Each pattern costs time, so one stands for a whole namespace that few commands use."""
        namespace = split_tag(tag)[0]
        return [tag] if namespace in _COMMON else [f"{{{each}}}*" for each in self._versions.of(namespace)]

    def _enter(self, rule: Rule) -> None:
        if rule.refuses and not rule.is_late and rule.commands <= self._refused_outright.keys():
            earlier = self._refused_outright[min(rule.commands)].name
            raise InputError(("when",), f"could never match: {earlier} refuses all these commands first")
        tags = rule.condition.needed_tags if rule.condition else ()
        for command in rule.commands:
            for tag in tags:
                self._by_tag[command].setdefault(tag, []).append(rule)
                self._signs[command].update(self._signs_of(tag))
            if not tags:
                self._general[command].append(rule)
            if rule.refuses and rule.given.when == RuleWhen(command=rule.given.when.command):
                self._refused_outright.setdefault(command, rule)
