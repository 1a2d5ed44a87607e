"""One client's session (RFC 5730 §2), without I/O."""

import logging
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from simulator.epp import responses
from simulator.epp.command import UNREADABLE, Command, read_command
from simulator.epp.mappings.credentials.authenticator import Authenticator
from simulator.epp.mappings.extensions import Audience, Call
from simulator.epp.namespaces import EPP, LOGIN_SEC
from simulator.epp.poll import poll, waiting
from simulator.epp.reading import Part, collapsed
from simulator.epp.responses import ENDING, Result
from simulator.epp.rewording import reworded
from simulator.epp.services import Services
from simulator.epp.spelling import SPELLING, Spelling, spelling_of
from simulator.registry import refusals
from simulator.registry.objects.base import Request
from simulator.registry.refusals.codes import Refusal
from simulator.registry.refusals.text import spoken
from simulator.registry.registry import Registry

log = logging.getLogger(__name__)


class Reply(NamedTuple):
    frame: bytes
    result: Result | None  # None for a greeting


Gate = Callable[[], None]  # It is called when a command is about to run, and may raise to stop it.
Outcome = Callable[[Gate], Result]  # runs the command
Render = Callable[[Result], Reply]
Steer = Callable[[Outcome, Render], Reply]  # An operator's rules come between the two.


class Session:
    def __init__(self, registry: Registry, certificate: str | None = None) -> None:
        self.registry = registry
        self.services = Services(registry)
        self.client: str | None = None
        self._authenticator = Authenticator(registry, certificate, LOGIN_SEC in self.services.extensions)
        self._style = registry.policy.reply_style
        self._words_successes = bool(registry.policy.success_messages or self._style.lang.success)
        self._audience = Audience("en", (), self._style)
        self._selected: frozenset[str] = frozenset()
        self._attending: dict[str, tuple[str, ...]] = {}
        self._spellings: dict[str, Spelling] = {}
        self._renaming = self.services.menu.renaming or None
        self._spoken: dict[str, str] = {}  # which of several URIs for one mapping the login chose

    def read(self, frame: bytes) -> Command:
        menu = self.services.menu
        return read_command(frame, menu.dialect.other_envelopes, menu.dialect.repairs, menu.ignored, menu.reader)

    def greeting(self, reshape: Callable[[bytes], bytes] = bytes) -> Reply:
        menu, usual = self.services.menu, SPELLING.set(self._spelling("hello"))
        try:
            frame = responses.greeting(self.registry, menu.listed_objects, menu.listed_extensions)
            return Reply(menu.renaming.outward(reshape(frame)), None)
        finally:
            SPELLING.reset(usual)

    def answer(self, command: Command, result: Result | None = None, steer: Steer | None = None) -> Reply:
        """With a `result`, that is the reply, and the command does not run."""
        if command.verb == "hello" and result is None:
            return self.greeting()
        reply = self._answer(command, result, steer)
        return reply if self._renaming is None else Reply(self.renamed(reply.frame, command), reply.result)

    def renamed(self, frame: bytes, command: Command) -> bytes:
        """A reply in our namespaces, in those that the client knows."""
        return self.services.menu.renaming.outward(frame, {**self._spoken, **(command.spoken or {})})

    def may_show(self, namespace: str) -> bool:
        """False for an extension that the registry serves, and the login did not select."""
        is_served = namespace in self.services.extensions or namespace in self.services.menu.foreign
        return not is_served or namespace in self._audience.services

    def _answer(self, command: Command, result: Result | None, steer: Steer | None) -> Reply:
        server_trid = self.registry.next_transaction_id()
        usual = SPELLING.set(self._spellings.get(command.verb) or self._spelling(command.verb))
        try:
            if steer:
                render = partial(self._reply, command=command, server_trid=server_trid)
                return steer(partial(self._outcome, command, server_trid), render)
            return self._reply(result or self._outcome(command, server_trid), command, server_trid)
        except Exception:
            log.exception("internal error in %s (svTRID %s)", command.verb, server_trid)
            failure = refusals.InternalError()
            # Reply without the command's elements, because quoting them may be what failed.
            return self._reply(
                Result.of(failure), Command(client_trid=command.client_trid, envelope=command.envelope), server_trid
            )
        finally:
            SPELLING.reset(usual)

    def close(self) -> None:
        if self.client is not None:
            self.registry.registrars.close_session(self.client)
            self.client = None

    def _spelling(self, verb: str) -> Spelling:
        return self._spellings.setdefault(verb, spelling_of(self._style, verb))

    def _reply(self, result: Result, command: Command, server_trid: str) -> Reply:
        language = self._audience.language
        if result.reason is None and result.code < 2000 and not self._words_successes:
            return Reply(responses.response(result, command, server_trid, language), result)
        if command.verb == "poll" and result.refusal and self.client:
            result.queue = waiting(self.registry.mailbox, self.client)
        shown = reworded(result, command, self.registry.policy, language, self.services.menu.own.prefixes)
        frame = responses.response(shown, command, server_trid, language, self._style.culprit == "element")
        return Reply(frame, replace(result, code=shown.code))  # The journal has their code with our reason.

    def _outcome(self, command: Command, server_trid: str, gate: Gate | None = None) -> Result:
        try:
            return self._run(command, server_trid, gate)
        except Refusal as refusal:
            return Result.of(refusal)

    def _run(self, command: Command, server_trid: str, gate: Gate | None) -> Result:
        if command.verb == UNREADABLE or command.body is None:
            assert command.problem is not None
            raise command.problem
        if command.verb == "login":
            return self._login(command, Part(command.body), gate)
        if self.client is None:
            raise command.problem or refusals.NotLoggedIn(command.verb)
        # The schema rejects what it does not know, but RFC 5730 §3 has more telling codes for that.
        handler = self.services.handler(command, self._selected) if command.namespace else None
        extensions = self.services.extension_parts(command, self._selected) if command.extensions else {}
        if command.problem is not None:
            raise command.problem
        if gate:
            gate()
        # An extension that only rules read is content too.
        has_more = bool(command.ignored or (len(extensions) < len(command.extensions) and self.services.menu.foreign))
        request = Request(self.client, server_trid, command.client_trid, command.namespace, has_ignored_parts=has_more)
        call = Call(request, command.op, Part(command.body), extensions, self._audience, command, self.registry)
        if handler is None:
            return poll(call, self.registry.mailbox, self.services) if command.verb == "poll" else Result(ENDING)
        attending = self._attending.get(command.name, ()) if self._attending else ()
        if not attending and not extensions:
            return handler(call)
        call.participants = self.services.participants((*attending, *extensions))
        try:
            call.read_terms()
            return handler(call)
        except Refusal as refusal:
            return call.refused(refusal)

    def _login(self, command: Command, login: Part, gate: Gate | None) -> Result:
        version = collapsed(login.element.findtext(f"{{{EPP}}}options/{{{EPP}}}version"))
        if version not in ("", "1.0"):
            raise refusals.VersionNotOffered("version", value=version)
        security = self.services.extension_parts(command, self.services.extensions).get(LOGIN_SEC)
        if command.problem is not None:
            raise command.problem
        if self.client is not None:
            raise refusals.AlreadyLoggedIn("login", client=self.client)
        language, offered = login["options"]["lang"].token, self.registry.policy.languages
        if language.lower() not in map(str.lower, offered):
            self.registry.policy.refuse(refusals.LanguageNotOffered("lang", offered=offered, value=language))
        selected = self.services.select(command, login["svcs"])
        if gate:
            gate()
        result = self._authenticator.log_in(command, login, security, spoken(language), LOGIN_SEC in selected)
        if result.refusal is None:
            self.client, self._selected = self.registry.registrars.id_for(login["clID"].token), selected
            self._audience = Audience(spoken(language), self.services.understood(selected), self._style)
            self._attending = self.services.attending(selected)
            if self._renaming:
                self._spoken = self._renaming.chosen(collapsed(each.text) for each in login["svcs"].element.iter())
        return result
