"""Our side of the log's sessions, and the accounts that they need."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from msgspec.structs import replace

from simulator.epp.command import Command
from simulator.epp.mappings.credentials.login_command import login_command
from simulator.epp.menu import menu_of
from simulator.epp.session import Reply, Session
from simulator.journal.entries import Entry
from simulator.recordings.exchanges import Exchange
from simulator.recordings.secrets import is_masked
from simulator.registry.policy.checks import SWITCHABLE
from simulator.registry.registrars import Registrar
from simulator.registry.registry import Registry
from simulator.replay.playing.survey import Survey, session_key
from simulator.scenario.play import Play
from simulator.world.accounts import DEFAULT_PASSWORDS

USUAL_CLIENT, USUAL_PASSWORD = next(iter(DEFAULT_PASSWORDS.items()))
MOST_SESSIONS = 1000  # A log seldom says that a connection was dropped, so the longest unused one is let go.


@contextmanager
def checks_off(registry: Registry, names: Iterable[str] = SWITCHABLE) -> Iterator[None]:
    checks = registry.policy.checks
    before = dict(checks)
    checks.update(dict.fromkeys(names, False))
    try:
        yield
    finally:
        checks.clear()
        checks.update(before)


class Seats:
    """Commands go to the session and the rules. They pass no fault, gate or journal: the log has its own outages."""

    def __init__(self, play: Play, registry: Registry, survey: Survey) -> None:
        self._play, self._registry, self._survey = play, registry, survey
        self._rules = play.rulebooks.get(registry.name)
        self._sessions: dict[object, Session] = {}
        self.clients: set[str] = set()  # the ids of the registrars whose commands the log has
        for account in list(registry.registrars):  # A log does not show certificates.
            registry.registrars.save(replace(account, certificate=None))
        for name in sorted(survey.ids, key=lambda name: not name):
            self.account(name)

    def of(self, exchange: Exchange) -> Session:
        key = session_key(exchange)
        self._sessions[key] = session = self._sessions.pop(key, None) or Session(self._registry)
        if len(self._sessions) > MOST_SESSIONS:
            self._sessions.pop(next(iter(self._sessions))).close()
        return session

    def close(self, exchange: Exchange) -> None:
        if session := self._sessions.pop(session_key(exchange), None):
            session.close()

    def close_oldest(self, client: str) -> bool:
        key = next((key for key, session in self._sessions.items() if session.client == client), None)
        if key is not None:
            self._sessions.pop(key).close()
        return key is not None

    def account(self, name: str) -> Registrar:
        """The account that logs in under this name, which may be masked or unknown. It is opened if need be."""
        registrars, ids = self._registry.registrars, self._survey.ids
        if not name and not ids.get(name):
            name = next(filter(None, ids), "")
        is_legible = bool(name) and not is_masked(name)
        account = registrars.logging_in_as(name) or next((each for each in registrars if each.id == name), None)
        if account is None:
            client = ids.get(name) or (name if is_legible else USUAL_CLIENT)
            account = registrars.get(client) if client in registrars.ids else Registrar(client, USUAL_PASSWORD)
            registrars.save(account := replace(account, login=name) if is_legible and name != client else account)
        self.clients.add(account.id)
        return account

    def log_in(self, exchange: Exchange) -> None:
        """Make the login that came before the log began, with the services that the registrar selects elsewhere."""
        account, menu, session = self.account(exchange.client or ""), menu_of(self._registry), self.of(exchange)
        offered = (*menu.listed_extensions, *(menu.renaming.theirs(each.namespace) for each in menu.extensions))
        everything = (*menu.listed_objects, *(each.namespace for each in menu.storeless)), dict.fromkeys(offered)
        objects, extensions = self._survey.selections.get(account.login_name, everything)
        frame = login_command(account.login_name, USUAL_PASSWORD, "en", objects, extensions)
        command = session.read(menu.renaming.outward(frame.encode()))
        command.problem = None
        with checks_off(self._registry):
            session.answer(command)

    def answer(
        self, session: Session, command: Command, frame: bytes | None, with_rules: bool
    ) -> tuple[Reply, tuple[str, ...]]:
        """Also gives the names of the rules that acted."""
        if not (self._rules and with_rules):
            return session.greeting() if frame is None else session.answer(command), ()
        clock = self._registry.clock
        entry = Entry(clock.now, clock.now.timestamp(), self._registry.name, 0, session.client, request=frame)
        entry.command, entry.op, entry.objects = command.name, command.op, tuple(command.subjects)
        return self._rules.answer(session, command, entry), entry.rules
