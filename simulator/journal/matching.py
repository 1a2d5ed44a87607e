"""Which commands a fault, a timeline step or an expectation is about."""

import fnmatch
import re
from contextlib import suppress
from typing import Annotated, ClassVar, Literal

from msgspec import Struct, field

from simulator.documents.decoding import must_be, plain
from simulator.documents.problems import InputError, at, unknown_command, unknown_refusal
from simulator.epp.command import FOREIGN_VERBS, SESSION_VERBS, UNREADABLE
from simulator.epp.menu import menu_of
from simulator.epp.namespaces import prefix_of
from simulator.journal.entries import LOOK_UPS, Entry
from simulator.registry.refusals.codes import REFUSALS, Refusal
from simulator.registry.registry import Registry
from simulator.timespec import Moment
from simulator.world.profiles import PROFILES
from simulator.world.spellings import sought, spellings
from simulator.world.world import World

CONNECT = "connect"
_BEYOND_GLOBS = {None, CONNECT, *LOOK_UPS}
_NAMELESS = {CONNECT, "hello", "logout", "poll"}
Count = Annotated[int, must_be("0 or more", ge=0)]
Times = Annotated[int, must_be("1 or more", ge=1)]
Code = Annotated[int, must_be("a result code", ge=1000, le=2599)]
Glob = Annotated[str, must_be("1 to 255 characters", min_length=1, max_length=255)]


class When(Struct, frozen=True, kw_only=True):
    """A condition on a command. A field that is left out matches anything, but `connect` matches only if named."""

    shorthand: ClassVar[str] = "command"
    never_blank: ClassVar[tuple[str, ...]] = ("command",)
    registry: str | None = None
    client: str | None = None
    command: tuple[str, ...] = ()
    op: Literal["req", "ack", "request", "query", "approve", "reject", "cancel"] | None = None
    name: Glob | None = None
    start: Moment | None = field(default=None, name="from")
    until: Moment | None = None


class Answered(When, frozen=True, kw_only=True):
    """A condition on a command that has been answered, so it can also match the result code and the refusal."""

    result: tuple[Code, ...] = ()
    refusal: tuple[str, ...] = ()


def commands_of(registry: Registry) -> list[str]:
    mappings = [mapping for mapping in PROFILES[registry.profile].dialect.objects if registry.serves(mapping.kind)]
    names = [f"{prefix_of(mapping.xml.namespace)}:{verb}" for mapping in mappings for verb in mapping.verbs]
    names += [f"{prefix_of(each.namespace)}:{verb}" for each in menu_of(registry).storeless for verb in each.verbs]
    own = menu_of(registry).own
    names += [f"{own.prefix_of(each.xml.namespace)}:{verb}" for each in own.kept.mappings for verb in each.verbs]
    mapped = {each.xml.namespace for each in own.kept.mappings}
    left_to_rules = [own.prefix_of(uri) for uri in menu_of(registry).foreign if uri not in mapped]
    names += [f"{prefix}:{verb}" for prefix in left_to_rules for verb in FOREIGN_VERBS]
    return [*names, *SESSION_VERBS, "hello", UNREADABLE]


def described(when: When) -> str:
    given = plain(when)
    words = [" or ".join(when.command) or "any command"]
    for key, link in (("op", ""), ("name", "of "), ("client", "by "), ("registry", "on "), ("from", "from ")):
        words += [f"{link}{given[key]}"] if given[key] else []
    words += [f"until {when.until}"] if when.until else []
    words += [f"with result {' or '.join(map(str, given['result']))}"] if given.get("result") else []
    words += [f"refused as {' or '.join(given['refusal'])}"] if given.get("refusal") else []
    return " ".join(words)


class Matcher:
    """Tests journal entries against a `When`. Raises InputError for a `When` that could never match."""

    def __init__(self, when: When, world: World, default_command: str = "*", look_ups: bool = False) -> None:
        """`look_ups` lets the `When` name `rdap` and `whois`. As with `connect`, no glob matches them."""
        by_name = (CONNECT, *LOOK_UPS) if look_ups else (CONNECT,)
        self._when = when
        registries = world.chosen(when.registry)
        world.require_client(when.client, registries)
        known = list(dict.fromkeys(name for registry in registries for name in commands_of(registry)))
        self.commands: set[str] = set()
        for pattern in when.command or (default_command,):
            found = [pattern] if pattern in by_name else fnmatch.filter(known, pattern)
            if not found:
                raise InputError(("command",), unknown_command(pattern, [*known, CONNECT]))
            self.commands.update(found)
        self._any_command = "*" in (when.command or (default_command,))
        for key in ("client", "name", "op"):
            if getattr(when, key) and self.commands == {CONNECT}:
                raise InputError((key,), f"a connection has no {key} yet")
        if when.client and self.commands <= set(LOOK_UPS):
            raise InputError(("client",), "a look-up has no client")
        verb = "poll" if when.op in ("req", "ack") else "transfer"
        possible = {name for name in self.commands if not when.op or name.endswith(verb)}
        if not possible:
            raise InputError(("op",), f"only a {verb} has the op {when.op}")
        if when.name is not None and possible <= _NAMELESS:
            raise InputError(("name",), f"{' or '.join(sorted(possible))} names no object")
        self._name = None if when.name is None else name_pattern(when.name, registries)
        with at("from"):
            self._start = when.start.resolve(world.clock.start) if when.start else None
        with at("until"):
            self._until = when.until.resolve(world.clock.start) if when.until else None
            if self._start and self._until and self._until <= self._start:
                raise ValueError("must be later than from")
        self._results, self._refusals = (when.result, when.refusal) if isinstance(when, Answered) else ((), ())
        for name in self._refusals:
            if name not in REFUSALS:
                raise InputError(("refusal",), unknown_refusal(name))

    def __call__(self, entry: Entry) -> bool:
        return self._is_command(entry) and all(self._criteria(entry))

    def apart_from_command(self, entry: Entry) -> bool:
        return all(self._criteria(entry))

    def nearness(self, entry: Entry) -> int:
        same_kind = any(name.partition(":")[0] == (entry.command or "").partition(":")[0] for name in self.commands)
        return 2 * self._is_command(entry) + same_kind + sum(self._criteria(entry))

    def _is_command(self, entry: Entry) -> bool:
        return entry.command in self.commands or (self._any_command and entry.command not in _BEYOND_GLOBS)

    def _criteria(self, entry: Entry) -> tuple[bool, ...]:
        when = self._when
        return (
            when.registry in (None, entry.registry),
            when.client in (None, entry.client),
            when.op in (None, entry.op),
            self._name is None or any(self._name.match(each) for name in entry.objects for each in spellings(name)),
            self._start is None or self._start <= entry.time,
            self._until is None or entry.time < self._until,
            not self._results or entry.result in self._results,
            not self._refusals or entry.refusal in self._refusals,
        )


def name_pattern(typed: str, registries: list[Registry]) -> re.Pattern[str]:
    """A glob, which may be written as people write names: in Unicode, or as a telephone number."""
    globs = sought(typed)
    for registry in registries:
        with suppress(Refusal):
            globs.add(registry.domains.as_typed(typed))
    return re.compile("|".join(map(fnmatch.translate, sorted(globs))), re.IGNORECASE)


class Turnstile(Struct):
    """Counts the matches, to let `times` of them through after the first `skip`."""

    seen: int = 0
    hits: int = 0

    def is_open(self, skip: int, times: int | None) -> bool:
        self.seen += 1
        return self.seen > skip and (times is None or self.hits < times)
