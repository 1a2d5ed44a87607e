"""Habits of a client that work today and cost money some day. They never fail a test."""

import hashlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from lxml import etree
from msgspec import Struct, field

from simulator.epp.command import Command
from simulator.epp.mappings.credentials.login_security import sent_password
from simulator.journal.entries import Entry
from simulator.registry import refusals
from simulator.world.details import Json
from simulator.world.world import World

ADVICE = {
    "reused_cltrid": "A clTRID was used twice. Make each one unique, or a reply cannot be matched to its command.",
    "blind_retry": "A transform was sent again after its reply was lost. Ask first whether it went through.",
    "unacknowledged_messages": "A poll message was read and never acknowledged. It blocks all that are behind it.",
    "repeated_login": "A login was repeated unchanged after 2200. Registries lock accounts for that.",
    "no_logout": "A session ended without logout. It may count against the session limit until it times out.",
    "login_per_command": "Each session carried a single command. Keep one open: registries limit logins.",
    "lenient_frame": "A frame passed only because this registry is lenient. Others refuse it.",
    "ignored_service": "A command used a service that is not simulated. The real registry may judge it otherwise.",
    "bad_certificate_accepted": "The client talked to a server with a bad certificate. Verify it before logging in.",
}
REMEMBERED = 10_000  # How many transaction ids, and how many lost replies, are kept for each registrar.
SINGLE_COMMAND_SESSIONS = 3  # So many in a row make a habit.
_MOST_CLIENTS = 1000  # Any text may be tried as a clID, so the clients beyond this number share one record.
_EXAMPLES = 3
_AUTHENTICATION_ERRORS = (2200, 2501)
_WRONG_CREDENTIALS = (refusals.WrongClientId.name, refusals.WrongPassword.name, refusals.WrongClientCertificate.name)
_TRANSFORMS = ("create", "update", "renew", "delete", "transfer")


class Finding(Struct):
    count: int = 0
    examples: list[str] = field(default_factory=list)


class Habits(Struct):
    """What is remembered of one registrar on one registry. Snapshots save it under these field names."""

    trids: dict[str, None] = field(default_factory=dict)
    unanswered: dict[str, str] = field(default_factory=dict)  # For each object, the transform whose reply was lost.
    failed_login: str | None = None  # A digest of the password that was last refused.
    message_read: str | None = None
    single_command_sessions: int = 0
    logged_in_anew: bool = False  # Whether the registrar has logged in since one of its sessions last ended.
    findings: dict[str, Finding] = field(default_factory=dict)

    def find(self, code: str, example: object) -> None:
        finding = self.findings.setdefault(code, Finding())
        finding.count += 1
        if len(finding.examples) < _EXAMPLES:
            finding.examples.append(str(example))


class Advisor:
    def __init__(self, world: World) -> None:
        self.habits: dict[str, dict[str, Habits]] = {name: {} for name in world.registries}
        self._world = world

    def of(self, registry: str, client: str | None) -> Habits:
        known, client = self.habits[registry], (client or "")[:16]
        if client not in known:
            client = client if len(known) < _MOST_CLIENTS else ""
            known.setdefault(client, Habits())
        return known[client]

    @contextmanager
    def ignoring(self, registry: str, client: str) -> Iterator[None]:
        """Forget whatever is done in this registrar's name inside the block."""
        known = self.habits[registry]
        real, known[client] = known.get(client), Habits()
        try:
            yield
        finally:
            if real is None:
                del known[client]
            else:
                known[client] = real

    def observe(self, entry: Entry, command: Command) -> None:
        habits = self.of(entry.registry, entry.client)
        if command.client_trid is not None:
            if command.client_trid in habits.trids:
                habits.find("reused_cltrid", f"{entry} (clTRID {command.client_trid})")
            _remember(habits.trids, command.client_trid, None)
        if command.leniency and entry.ran and (entry.result or 0) < 2000:
            habits.find("lenient_frame", f"{entry} ({'; '.join(command.leniency)})")
        if command.ignored and command.verb != "login":  # Many clients name all that the greeting has.
            habits.find("ignored_service", f"{entry} ({', '.join(command.ignored)})")
        if habits.unanswered:
            self._after_a_lost_reply(habits, entry, command)
        if command.verb == "login":
            self._login(habits, entry, command)
        elif entry.result == 1301 and entry.client and entry.ran:
            message = self._world.registries[entry.registry].mailbox.head(entry.client)
            habits.message_read = message.id if message else None
        elif command.op == "ack" and entry.result in (1000, 1300):
            habits.message_read = None

    def reply_lost(self, entry: Entry, command: Command) -> None:
        habits = self.of(entry.registry, entry.client)
        if _is_transform(command) and entry.objects:
            _remember(habits.unanswered, _subject(entry), _intent(command))
        elif command.verb == "login" and entry.fault != "delay":  # A client cannot heed a refusal that it never saw.
            habits.failed_login = None

    def reply_arrived(self, entry: Entry) -> None:
        if entry.objects:
            self.of(entry.registry, entry.client).unanswered.pop(_subject(entry), None)

    def session_ended(self, registry: str, client: str, number: int, abandoned: bool, single_command: bool) -> None:
        habits = self.of(registry, client)
        if abandoned:
            habits.find("no_logout", f"session {number}")
        if not single_command:
            habits.single_command_sessions = 0
        elif habits.logged_in_anew:  # A pool that closes all its sessions together counts only once.
            habits.single_command_sessions += 1
            if habits.single_command_sessions >= SINGLE_COMMAND_SESSIONS:
                habits.find("login_per_command", f"{habits.single_command_sessions} in a row, up to session {number}")
        habits.logged_in_anew = False

    def report(self) -> Iterator[Json]:
        for registry, clients in self.habits.items():
            for client, habits in clients.items():
                findings = dict(habits.findings)
                if habits.message_read and self._world.registries[registry].mailbox.get(client, habits.message_read):
                    findings["unacknowledged_messages"] = Finding(1, [f"message {habits.message_read}"])
                for code, finding in findings.items():
                    where = {"code": code, "registry": registry, "client": client or None}
                    yield {**where, "message": ADVICE[code], "count": finding.count, "examples": list(finding.examples)}

    def _after_a_lost_reply(self, habits: Habits, entry: Entry, command: Command) -> None:
        if not entry.ran and not _is_transform(command):  # A query that did not run has told the client nothing.
            return
        for name in entry.objects:
            lost = habits.unanswered.pop(name.lower()[:255], None)
            if lost is not None and lost == _intent(command):
                habits.find("blind_retry", entry)

    def _login(self, habits: Habits, entry: Entry, command: Command) -> None:
        """Notice a refused login that is repeated.

        An expired password was not wrong, so it may be sent again with a different new password.
        """
        password, new_password = sent_password(command, "pw") or "", sent_password(command, "newPW") or ""
        alone, both = (hashlib.sha256(text.encode()).hexdigest() for text in (password, f"{password}\n{new_password}"))
        if habits.failed_login in (alone, both):
            habits.find("repeated_login", entry)
        if entry.refusal in _WRONG_CREDENTIALS:  # The policy may have given it another code.
            habits.failed_login = alone
        else:
            habits.failed_login = both if entry.result in _AUTHENTICATION_ERRORS else None
        habits.logged_in_anew |= entry.result == 1000


def _is_transform(command: Command) -> bool:
    return command.verb in _TRANSFORMS and command.op != "query"


def _intent(command: Command) -> str:
    """Reduce a command to a text that is the same for a retry of it.

    An update is a retry only if it asks for the same changes. A create is a retry even with a new authInfo.
    """
    if command.name == "contact:create" and command.body is not None:
        # The .br registry chooses a contact's id, so clients send the same id for all. The name tells them apart.
        return hashlib.sha256(command.body.findtext("{*}postalInfo/{*}name", "").encode()).hexdigest()
    if command.verb != "update" or command.body is None:
        return f"{command.name} {command.op}"[:255]
    return hashlib.sha256(b"".join(map(etree.tostring, (command.body, *command.extensions)))).hexdigest()


def _subject(entry: Entry) -> str:
    return entry.objects[0].lower()[:255]


def _remember(memory: dict[str, Any], key: str, value: object) -> None:
    memory[key] = value
    if len(memory) > 2 * REMEMBERED:
        # Old keys are dropped in bulk, because removing a dict's oldest key gets slower each time.
        kept = list(memory.items())[-REMEMBERED:]
        memory.clear()
        memory.update(kept)
