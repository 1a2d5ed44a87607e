"""One exchange, from our first answer to its verdict. `Turn._judged` shows the order."""

from collections.abc import Callable
from functools import partial

from simulator.recordings.secrets import is_masked
from simulator.registry import refusals
from simulator.registry.objects.base import Reference, RegistryObject
from simulator.replay.evidence import adopting, money, our_refusals, queues, replies, their_refusals, tickets
from simulator.replay.evidence.case import Case
from simulator.replay.evidence.knowledge import EXISTENCE, Doubt
from simulator.replay.evidence.replies import AFTER_A_DIFFERENCE
from simulator.replay.outcomes import Outcome, Verdict
from simulator.replay.playing.frames import Heard, below, id_in, text
from simulator.replay.playing.guesses import TakeBack, guess
from simulator.replay.playing.logins import WRONG_SECRET
from simulator.replay.playing.masks import masked_secrets
from simulator.replay.playing.timing import LATE, Timing
from simulator.replay.playing.trials import Keep, Trial, Trials

STATE = "it shows what the log had not shown of an object"
QUEUE = "it shows messages whose cause is not in the log"
MONEY = "it shows a balance or a premium price"
AFTER_AN_OUTAGE = "it shows whether a command without a proper reply took effect"
_FAILURES = {2400: "the registry failed (2400)", 2500: "the registry failed and closed the connection (2500)"}
_FAILURES[2502] = "the registry had no room for the session (2502)"
_MOST_CORRECTIONS = 40  # A create may name thirteen hosts and a handful of contacts.


class Turn:
    def __init__(self, case: Case, trials: Trials, timing: Timing, reason: str) -> None:
        self._case, self._trials, self._timing = case, trials, timing
        self._heard, self._state, self._known = case.heard, case.state, case.state.known
        self._reason = reason  # why it is given

    def play(self) -> Outcome:
        known = self._known
        unseen = len(known.presumed) + len(known.strangers)
        standing = self._case.standing()
        outcome = self._judged()
        outcome.standing, outcome.waived = standing, tuple(self._case.waived.values())
        # What we presume only in order to follow a difference says nothing about the log.
        known.is_partial |= outcome.verdict == "given" and len(known.presumed) + len(known.strangers) > unseen
        return outcome

    def _judged(self) -> Outcome:
        heard = self._heard
        if heard.exchange.received is None or (heard.exchange.request and heard.verb and not heard.code):
            return self._without_reply()
        trial = self._first_trial()
        if not trial.has_their_code and (heard.code in _FAILURES or (heard.code and not heard.exchange.request)):
            return self._failure(trial)
        if not trial.has_their_code:
            trial = self._with_the_state_corrected(trial)
        if not trial.has_their_code:
            return self._with_another_code(trial)
        if heard.succeeded:
            self._after_success(trial)
        elif heard.code:
            self._after_refusal(trial)
        return self._outcome(trial, "given" if self._reason else "compared", self._reason)

    def _outcome(self, trial: Trial, verdict: Verdict, reason: str = "", is_outage: bool = False) -> Outcome:
        found = trial.differences if verdict == "compared" else ()
        exchange, name = self._heard.exchange, trial.command.name
        return Outcome(exchange, name, verdict, reason, trial.reply.frame, trial.refusal, found, is_outage, trial.rules)

    def _first_trial(self) -> Trial:
        """Where an object may be in either of two states, the one that fits their reply better is right."""
        doubted = [ref for ref in self._case.mentioned if self._is_doubted(ref)] if self._known.doubts else []
        keep: Keep = "if alike" if doubted else "if the code is alike"
        trial = self._trials.run(keep)
        while trial.refusal and our_refusals.is_excused(self._case, trial.refusal):
            self._case.waived[trial.refusal.name] = trial.refusal
            trial = self._trials.run(keep)
        if not doubted or not trial.misfit:
            return trial
        for ref in doubted:
            for doubt in self._known.doubts_about(ref):
                if self._may_show(ref, doubt, trial) and (better := self._on_the_other_side(ref, doubt, trial)):
                    return better
        is_undone = trial.has_their_code and trial.distance and self._heard.changes_objects
        return self._trials.run("if the code is alike") if is_undone else trial

    def _is_doubted(self, ref: Reference) -> bool:
        doubt = self._known.doubts.get(ref)
        if doubt and doubt.until and doubt.until < self._state.now and not self._timing.is_held(ref):
            self._known.settle(ref, lambda each: each.until is not None)
        return ref in self._known.doubts

    def _may_show(self, ref: Reference, doubt: Doubt, trial: Trial) -> bool:
        """Where both have succeeded, the values of an object that the command only uses make no difference."""
        is_about_values = doubt.reason == AFTER_A_DIFFERENCE and doubt.taken and doubt.other
        return not (is_about_values and ref != self._case.subject and trial.has_their_code and trial.code < 2000)

    def _on_the_other_side(self, ref: Reference, doubt: Doubt, trial: Trial) -> Trial | None:
        is_held = doubt.reason == LATE and self._timing.is_held(ref)
        with guess(self._state.registry):
            if is_held:
                self._timing.release(ref)
            else:
                self._state.take_other_side(ref, doubt)
                if doubt.reason != LATE:
                    self._timing.catch_up(ref)
            other = self._trials.run("if the code is alike")
            if other.misfit >= trial.misfit:
                raise TakeBack
            if doubt.reason == LATE and not is_held:
                self._timing.hold(ref)
            else:
                self._known.settle(ref, doubt.__eq__)
            if doubt.event:
                self._known.note(doubt.event, ref)
            if doubt.reason == AFTER_A_DIFFERENCE:
                self._known.disputed.add(ref)
            if doubt.reason != AFTER_A_DIFFERENCE or not other.distance:  # What differs on both sides still counts.
                self._reason = doubt.reason
            return other
        return None

    def _with_the_state_corrected(self, first: Trial) -> Trial:
        """A refusal proves little, so the corrections stay only if they account for it."""
        case, heard, was_partial = self._case, self._heard, self._known.is_partial
        if heard.verb == "login" or (heard.verb == "poll" and heard.op != "ack") or _is_hollow(heard):
            return first
        with guess(self._state.registry):
            trial = self._corrected(first, partial(self._trials.run, "if the code is alike"))
            if trial.has_their_code:
                self._reason = self._reason or (QUEUE if heard.verb == "poll" else STATE)
                return trial
            if self._trials.has_masks and not heard.succeeded:
                wrong = self._trials.run("never", is_secret_right=False)
                if wrong.has_their_code:
                    self._reason = WRONG_SECRET
                    return wrong
            if not heard.succeeded and their_refusals.explains(case, trial.refusal):
                self._reason, trial.differences = STATE, []
                return trial
            if heard.succeeded or was_partial:
                return trial
            raise TakeBack
        case.waived.clear()
        return first

    def _corrected(self, trial: Trial, run: Callable[[], Trial]) -> Trial:
        for _ in range(_MOST_CORRECTIONS):
            if trial.has_their_code or not self._correct(trial):
                break
            trial = run()
        return trial

    def _correct(self, trial: Trial) -> bool:
        if isinstance(trial.refusal, refusals.MessageNotFound):
            return self._heard.succeeded and queues.it_was_waiting(self._case)
        if trial.refusal:
            return our_refusals.correct(self._case, trial.refusal)
        return our_refusals.the_add_grace_differs(self._case, trial.code)

    def _with_another_code(self, trial: Trial) -> Outcome:
        """Our command has been undone. From here on the world follows the real registry."""
        case, heard = self._case, self._heard
        if heard.verb == "poll" and heard.op != "ack":
            is_given = heard.succeeded and trial.code < 2000 and self._weigh(queues.from_poll) and not case.certain
            return self._outcome(trial, "given", QUEUE) if is_given else self._outcome(trial, "compared")
        if case.subject in self._known.renamed:  # They mean the contact that we have under their id.
            return self._outcome(trial, "compared")
        new_name = self._state.ref("host", text(heard.body, "chg", "name")) if heard.kind == "host" else None
        before = {ref: self._state.get(ref) for ref in (*case.mentioned, new_name) if ref}
        host = case.object if new_name and heard.succeeded else None
        showing = self._state.showing_host(host.id, new_name[1]) if host and new_name else {}
        case.is_forced = True
        if heard.op == "ack" and not heard.succeeded and trial.code < 2000:  # The message may be gone all the same.
            self._known.thinned[case.client] = self._state.now
        if heard.verb == "create" and trial.code < 2000:
            self._state.skip_roids()  # The object that we have undone may yet come back.
        # A create that shows nothing is too little to give up an object that we know.
        would_replace = heard.data is None and isinstance(trial.refusal, refusals.AlreadyExists)
        if heard.succeeded and not (would_replace or _is_hollow(heard)):
            self._carry_out(trial)
        elif heard.code == refusals.ObjectNotFound.code and heard.verb in ("info", "delete", "renew"):
            self._weigh(their_refusals.something_is_gone)
        rename = (host, new_name[1]) if host and new_name and not self._state.get(("host", host.id)) else None
        # A bare code may be a fluke, so what we would have had is kept in mind. Data proves that the command has run.
        for ref, obj in before.items() if heard.data is None or not heard.succeeded else ():
            ours = trial.after if ref == case.subject and heard.changes_objects else obj
            note = self._known.dispute if heard.succeeded != (trial.code < 2000) else self._known.doubt
            note(ref, Doubt(self._state.get(ref), ours, AFTER_A_DIFFERENCE, rename=rename))
        for ref, obj in showing.items() if rename else ():
            self._known.dispute(ref, Doubt(self._state.get(ref), obj, AFTER_A_DIFFERENCE, rename=rename))
        if heard.succeeded and trial.code >= 2000 and (why := _why_unplayable(heard, trial)):
            return self._outcome(trial, "skipped", why)
        return self._outcome(trial, "compared")

    def _carry_out(self, trial: Trial) -> None:
        case, run = self._case, partial(self._trials.run, "if the code is alike")
        is_settled = self._heard.op == "request" and text(self._heard.data, "trStatus") == "serverApproved"
        with guess(self._state.registry):
            is_a_check = trial.refusal and trial.refusal.when_off and trial.refusal.name not in case.waived
            trial = self._corrected(trial if is_a_check and not trial.rules else run(), run)
            if not trial.has_their_code:
                with self._state.registry.mailbox.muted(is_settled):
                    trial = self._trials.run("if it succeeds")
                if is_settled and trial.code < 2000 and case.subject:
                    adopting.approve_at_once(self._state, case.subject, case.client)
            for ref, fields in case.lifted:
                self._state.revise(ref, **fields)
            if trial.code < 2000:
                self._after_success(trial)
                if case.subject and case.waived and self._heard.changes_objects:
                    self._known.excused.setdefault(case.subject, set()).update(case.waived)
            elif case.subject and self._heard.changes_objects:  # We cannot do it, so we no longer know the object.
                if self._heard.verb == "create" and (
                    made := self._state.ref(self._heard.kind, id_in(self._heard.data))
                ):
                    self._state.presume(made, case.client)
                if case.object:
                    self._state.lose_sight_of(case.subject)

    def _weigh(self, evidence: Callable[[Case], bool]) -> bool:
        with guess(self._state.registry):
            return evidence(self._case)
        return False

    def _after_success(self, trial: Trial) -> None:
        case, heard = self._case, self._heard
        if heard.verb == "poll":
            self._after_poll(trial)
            return
        if heard.verb == "create":
            self._take_their_id(trial)
        is_whole = case.object and case.object.sponsor == case.client
        if heard.verb == "info" and case.subject and is_whole and not self._timing.is_held(case.subject):
            self._known.doubts.pop(case.subject, None)
        for ref in case.mentioned if self._known.doubts and heard.changes_objects else ():
            is_gone = self._state.get(ref) is None  # If not, a command has now relied on its existence.
            self._known.settle(ref, lambda doubt: doubt.other is None or (is_gone and doubt.taken is not None))  # noqa: B023
        if trial.distance:
            ours = Heard(heard.exchange, trial.root)
            if self._weigh(partial(replies.from_data, ours=ours, found=trial.differences)):
                self._reason = self._reason or STATE
            if self._weigh(partial(money.from_money, found=trial.differences)):
                self._reason = self._reason or MONEY
        replies.confirm(case, trial.differences)

    def _after_poll(self, trial: Trial) -> None:
        trial.differences = [each for each in trial.differences if not queues.is_our_own_choice(self._case, each)]
        if not trial.distance:
            queues.take_their_id(self._case)
        else:
            case = self._case
            other, repeats = queues.other_message(case), queues.repeats_a_difference(case, trial.differences)
            is_open = self._weigh(queues.from_poll)
            if case.certain:
                rest = [] if other or is_open else trial.differences
                trial.differences = [*case.certain, *(each for each in rest if each.path != "msgQ/@count")]
            elif is_open or repeats:
                self._reason = QUEUE if is_open and not queues.is_disputed(case) else AFTER_A_DIFFERENCE
            elif other:
                trial.differences = [other]
        self._heard.is_taken_in = True

    def _take_their_id(self, trial: Trial) -> None:
        case, state, made = self._case, self._state, trial.reply.result and trial.reply.result.subject
        if not isinstance(made, RegistryObject):
            return
        if (theirs := tickets.request_in(state, self._heard.extension)) and state.get((theirs[0], made.id)):
            tickets.take_their_id(state, (theirs[0], made.id), theirs)
        elif state.get(("contact", made.id)) is made:
            key = state.ref("contact", id_in(self._heard.data))
            is_another = key and key[1].lower() != made.id.lower()
            case.subject = state.rename(("contact", made.id), key[1] if key and is_another else made.id)
            if is_another and made.id.lower() == self._heard.subject.lower():
                self._known.note_absence(("contact", made.id))
                self._known.renamed.add(("contact", made.id))
        if case.subject and case.object:
            self._known.begin_anew(case.subject)
            self._known.doubts.pop(case.subject, None)
            self._known.secrets[case.subject] = text(self._heard.body, "authInfo", "pw")

    def _after_refusal(self, trial: Trial) -> None:
        """The same code in other words may have another cause, which we could not know."""
        case, heard = self._case, self._heard
        if trial.differences and self._known.is_partial and not self._reason and self._has_another_cause(trial):
            self._reason = STATE
        if heard.code == refusals.ObjectNotFound.code and case.subject and len(case.mentioned) == 1:
            self._known.note_absence(case.subject)

    def _has_another_cause(self, trial: Trial) -> bool:
        """Their words name another of the command's objects than ours do."""
        case, ours = self._case, trial.refusal and trial.refusal.value
        others = [ref for ref in case.mentioned if ref[1] != ours and ref[1].lower() in case.their_words]
        return bool(ours and others) and any(case.may_change(ref, EXISTENCE) for ref in case.mentioned)

    def _without_reply(self) -> Outcome:
        """The command has most likely run. Later evidence may show that it has not."""
        case, is_lost = self._case, self._heard.exchange.response is None
        before, trial = case.object, self._trials.run("if it succeeds")
        if case.subject and self._heard.changes_objects:
            self._known.dispute(case.subject, Doubt(case.object, before, AFTER_AN_OUTAGE, event="lost_reply"))
            if case.object and trial.code >= 2000 and self._known.unknown.get(case.subject):
                self._state.lose_sight_of(case.subject)
        if self._heard.op == "ack":  # The message may come again.
            self._known.thinned[case.client] = self._state.now
        return self._outcome(trial, "skipped", "no reply came" if is_lost else "the reply cannot be read", is_lost)

    def _failure(self, trial: Trial) -> Outcome:
        case = self._case
        if case.subject and self._heard.changes_objects:
            self._known.dispute(case.subject, Doubt(case.object, trial.after, AFTER_AN_OUTAGE, event="lost_reply"))
        reason = _FAILURES.get(self._heard.code, "the registry refused the connection")
        return self._outcome(trial, "skipped", reason, is_outage=True)


def _is_hollow(heard: Heard) -> bool:
    """An info that succeeds and shows nothing is no evidence of an object."""
    return heard.verb == "info" and heard.succeeded and heard.data is None and heard.extension is None


def _why_unplayable(heard: Heard, trial: Trial) -> str:
    """They accepted a command that the log has spoiled."""
    if heard.exchange.sent is None:
        return "the log has only a part of the command"
    masks = sum(is_masked(text(each)) for each in below(heard.command, "*") if text(each))
    is_spoiled = trial.code in (2001, 2004, 2005) and masks > len(masked_secrets(heard.command))
    return "the log has masked values that the command needs" if is_spoiled else ""
