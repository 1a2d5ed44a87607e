"""Puts one command of the log to our registry, as often as it takes, and compares each reply with theirs."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext, suppress
from dataclasses import dataclass
from typing import Any, Literal

from simulator.epp import grammar
from simulator.epp.command import Command
from simulator.epp.reading import Element
from simulator.epp.session import Reply, Session
from simulator.epp.session import log as session_log
from simulator.journal.matching import CONNECT
from simulator.registry.refusals.codes import Refusal
from simulator.replay.comparison import differences
from simulator.replay.evidence.case import Case
from simulator.replay.leeway import Leeway
from simulator.replay.outcomes import Difference
from simulator.replay.playing.frames import id_in, text
from simulator.replay.playing.guesses import TakeBack
from simulator.replay.playing.logins import WRONG_CREDENTIALS
from simulator.replay.playing.masks import as_sent, masked_secrets, unmasked
from simulator.replay.playing.seats import Seats, checks_off

Keep = Literal["never", "if alike", "if the code is alike", "if it succeeds"]
_STATED_EXPIRY = re.compile(rb"(curExpDate>\s*+)([0-9-]{10})(?=\s*+<)")


@dataclass(slots=True)
class Trial:
    command: Command
    reply: Reply
    root: Element
    rules: tuple[str, ...]
    differences: list[Difference]
    after: Any  # the subject as the command left it, also if that was undone

    @property
    def code(self) -> int:
        return self.reply.result.code if self.reply.result else 0

    @property
    def refusal(self) -> Refusal | None:
        return self.reply.result.refusal if self.reply.result and self.code >= 2000 else None

    @property
    def has_their_code(self) -> bool:
        return not self.differences or self.differences[0].level != "code"

    @property
    def misfit(self) -> float:
        """The words of a refusal show its cause, so they count a little too."""
        return self.distance or (0.5 if self.code >= 2000 and self.differences else 0)

    @property
    def distance(self) -> float:
        """How far it is from their reply, words apart."""
        return sum(each.level == "data" for each in self.differences) if self.has_their_code else float("inf")


class Trials:
    def __init__(
        self, case: Case, session: Session, seats: Seats, leeway: Leeway, tell: Callable[[bytes], None]
    ) -> None:
        self._tell = tell
        self._case, self._session, self._seats, self._leeway = case, session, seats, leeway
        self.has_masks = bool(masked_secrets(case.heard.command))

    def run(self, keep: Keep, is_secret_right: bool = True) -> Trial:
        """What the command has changed is undone, unless it is to be kept."""
        case, session = self._case, self._session
        registry, client = case.state.registry, session.client
        if not case.heard.changes_objects and case.heard.op != "ack" and case.heard.verb != "login":
            return self._answered(is_secret_right)
        with suppress(TakeBack), registry.ledger.batch():
            trial = self._answered(is_secret_right)
            if not self._is_kept(trial, keep):
                if client is None:
                    session.close()
                raise TakeBack
        return trial

    def _is_kept(self, trial: Trial, keep: Keep) -> bool:
        if keep == "if it succeeds":
            return trial.code < 2000
        return keep != "never" and (trial.has_their_code if keep == "if the code is alike" else not trial.distance)

    def _frame(self, is_secret_right: bool) -> bytes | None:
        case, heard = self._case, self._case.heard
        if not self.has_masks:
            return _with_our_expiry_date(case, as_sent(heard)) if heard.verb == "renew" else as_sent(heard)
        login = ""
        if heard.verb == "login":
            is_secret_right = heard.code not in WRONG_CREDENTIALS
            login = self._seats.account(text(heard.action, "clID")).login_name if is_secret_right else "unknown"
        return unmasked(heard, case.state.registry, case.object, login, is_secret_right)

    def _answered(self, is_secret_right: bool) -> Trial:
        case, session, frame = self._case, self._session, self._frame(is_secret_right)
        if frame:
            self._tell(frame)
        command = Command(CONNECT) if frame is None else session.read(frame)
        if case.is_forced:  # They have accepted it, so we read what we can of it.
            command.problem = None if command.body is not None and _can_be_read(command) else command.problem
            known = session.services.extensions
            command.extensions = [each for each in command.extensions if str(each.tag)[1:].partition("}")[0] in known]
        with _forcing(case) if case.waived or case.is_forced else nullcontext():
            reply, rules = self._seats.answer(session, command, frame, with_rules=not case.is_forced)
        root, theirs = grammar.parse(reply.frame), case.heard.exchange.received
        self._leeway.ids = self._chosen_id(reply)
        found = [] if theirs is None else differences(theirs, root, self._leeway)
        return Trial(command, reply, root, rules, found, case.object if case.heard.changes_objects else None)

    def _chosen_id(self, reply: Reply) -> dict[str, str]:
        """Where our server chooses a new contact's id too, any two are alike."""
        heard, made = self._case.heard, reply.result and reply.result.subject
        if heard.verb != "create" or heard.kind != "contact" or not (ours := getattr(made, "id", "")):
            return {}
        is_the_clients = heard.subject and ours.lower().endswith(heard.subject.lower())
        return {} if is_the_clients else {id_in(heard.data): ours}


@contextmanager
def _forcing(case: Case) -> Iterator[None]:
    """A mapping may fail on a forced command that breaks our schema. That is undone, and is no bug to report."""
    was_disabled, session_log.disabled = session_log.disabled, session_log.disabled or case.is_forced
    try:
        with checks_off(case.state.registry, case.waived):
            yield
    finally:
        session_log.disabled = was_disabled


def _with_our_expiry_date(case: Case, frame: bytes | None) -> bytes | None:
    """A client repeats the date that it saw. An expiry that we took over in local time may fall on another in UTC."""
    offset = case.subject and case.state.known.expiry_offsets.get(case.subject)
    if not (frame and offset and case.object) or case.state.registry.policy.reply_style.time_zone:
        return frame
    theirs, ours = (str(each.date()).encode() for each in (case.object.expires + offset, case.object.expires))
    swapped = {theirs: ours, ours: theirs}
    return _STATED_EXPIRY.sub(lambda found: found[1] + swapped.get(found[2], found[2]), frame)


def _can_be_read(command: Command) -> bool:
    return bool(command.subjects) or command.verb in ("poll", "logout")
