"""Sending one command in a registrar's name, without a client."""

import re
from contextlib import suppress

from simulator.documents.problems import InputError
from simulator.epp import grammar
from simulator.epp.framing import HEADER_BYTES, LARGEST_FRAME
from simulator.epp.mappings.credentials.login_command import login_command
from simulator.epp.mappings.verisign.namestore import routed
from simulator.epp.namespaces import NAMESTORE
from simulator.epp.session import Session
from simulator.journal.entries import Entry
from simulator.registry.credentials.auth_info import DEFAULT_AUTH_INFO, default_auth_info
from simulator.registry.refusals.codes import Refusal
from simulator.registry.registrars import Registrar
from simulator.scenario.actions.base import Action, action
from simulator.scenario.controls import Controls
from simulator.scenario.direct import DirectSession
from simulator.world.details import Json
from simulator.world.seeding.references import registrar

_DECLARED_ENCODING = re.compile(r"""<\?xml[^>]*\sencoding\s*=\s*["']([\w.-]+)""")


@action("send_command")
class SendCommand(Action, frozen=True, kw_only=True):
    """Run one EPP frame as a registrar. Faults and expectations see it, unless a timeline sends it."""

    registry: str | None = None
    client: str | None = None
    frame: str
    fit: bool = False
    """Fit the frame to a likeness: its namespaces, the namestore, and its default authInfo for `2fooBAR`."""

    def run(self, simulation: Controls) -> Json:
        play, registry = simulation.play, simulation.world.registry(self.registry)
        account = registry.registrars.get(registrar(registry, self.client, "client"))
        frame = _encoded(self.frame)
        entries: list[Entry] = []
        scripted = play.timeline.is_running_a_step
        direct = DirectSession(play, registry.name, account.certificate, scripted)  # An action must never wait.
        channel = direct.channel

        def note(entry: Entry) -> None:
            if entry.session == channel.number:
                entry.scripted = scripted
                entries.append(entry)

        play.observers.insert(0, note)  # It goes first, so that the other observers see the mark.
        # Advice is about the habits of the client under test, which did not send this command.
        with play.advisor.ignoring(registry.name, account.id):
            try:
                log_in(channel.session, account)
                data = direct.exchange(_fitted(frame, channel.session) if self.fit else frame)
            finally:
                channel.hang_up()
                play.observers.remove(note)
        if not entries:
            raise InputError((), "the scenario's timeline ended the session before the command was read")
        entry, payload = entries[0], data[HEADER_BYTES:]
        is_whole = bool(payload) and int.from_bytes(data[:HEADER_BYTES]) == len(data)
        return {
            "result": _result_code(payload) if is_whole else None,
            "response": payload.decode(errors="replace") or None,
            "reason": entry.reason if is_whole else None,
            "ran": entry.ran,
            "fault": entry.fault,
            "delay": round(direct.wire.seconds_skipped, 3),
            "entry": entry.id,
        }


def _encoded(frame: str) -> bytes:
    declared = _DECLARED_ENCODING.match(frame)
    encoding = declared[1] if declared else "UTF-8"
    try:
        data = frame.encode(encoding)
    except (LookupError, UnicodeError):
        raise InputError(("frame",), f"cannot be written in the encoding {encoding}") from None
    if not 0 < len(data) <= LARGEST_FRAME - HEADER_BYTES:
        raise InputError(("frame",), f"must have 1 to {LARGEST_FRAME - HEADER_BYTES:,} bytes")
    return data


def _fitted(frame: bytes, session: Session) -> bytes:
    """The frame with what this registry asks of every client, so that a timeline is written once for any likeness."""
    policy = session.registry.policy
    usual = default_auth_info(policy.min_auth_info_length, policy.max_auth_info_length, policy.auth_info_needs)
    frame = frame.replace(f"pw>{DEFAULT_AUTH_INFO}</".encode(), f"pw>{usual}</".encode())
    menu = session.services.menu
    return menu.renaming.outward(routed(frame, session.registry.zones.names) if menu.serves(NAMESTORE) else frame)


def log_in(session: Session, account: Registrar) -> None:
    """The login does not pass through the channel, so that a fault meant for the command is not spent on it."""
    services, menu = session.services, session.services.menu
    may_name = {*menu.offered_objects, *menu.offered_extensions, *menu.tolerated}
    served = ((*services.objects, *services.storeless), services.extensions)
    objects, extensions = ([menu.renaming.theirs(uri) for uri in uris if uri in may_name] for uris in served)
    for uri, is_object in menu.foreign.items():
        (objects if is_object else extensions).extend([] if uri in (*objects, *extensions) else [uri])
    login = login_command(
        account.login_name, account.password, session.registry.policy.languages[0], objects, extensions
    )
    result = session.answer(session.read(menu.renaming.outward(login.encode()))).result
    if result and result.refusal:
        raise InputError(("client",), f"cannot log in: {result.refusal}")


def _result_code(reply: bytes) -> int | None:
    """Read the code from the reply as a client would, because a fault may have changed or spoiled it."""
    with suppress(Refusal, ValueError):
        for result in grammar.parse(reply).iterfind("{*}response/{*}result"):
            return int(result.get("code", ""))
    return None
