"""Judges a run by comparing its exit code, its journal and its changes with those of the undisturbed run."""

from collections import Counter
from collections.abc import Iterator
from typing import Any, NamedTuple

from simulator.testing.drill.costs import extra_cost, paid_for
from simulator.testing.drill.crashes import ending, was_killed
from simulator.testing.drill.exchanges import (
    CONNECT,
    Entry,
    Step,
    accomplished,
    is_failed_handshake,
    purpose,
    renewals,
    subject,
    told,
    usual_result,
    vain_attempts,
    was_accepted,
    was_answered,
    was_spoiled,
)
from simulator.testing.drill.plan import Trial
from simulator.testing.drill.runs import Run

RECOVERED, STOPPED = "recovered", "stopped cleanly"
_NO_SUCH_OBJECT = 2303


class Verdict(NamedTuple):
    name: str
    evidence: str
    passed: bool = False


def judge_undisturbed(run: Run) -> Verdict:
    """Judge the run without faults. Every other run is compared with it, so it has to be sound."""
    unmet = [f"{each['description']}: {each['detail']}" for each in run.report["expectations"] if not each["passed"]]
    if run.gap:
        return Verdict("cannot be judged", run.gap)
    if all(map(is_failed_handshake, run.entries)):
        advice = "it must connect to EPPSIM_HOST at EPPSIM_PORT over TLS, trusting EPPSIM_CA_FILE"
        return Verdict("never connected", "; ".join([ending(run.exit), *_reasons(run.entries[-1:]), advice]))
    if run.exit.code is None:
        return Verdict("hung", f"{run.exit}; if it needs longer, raise --timeout")
    if run.exit.code != 0:
        return Verdict("failed undisturbed", ending(run.exit))
    if not purpose(run.entries):
        return Verdict("never logged in", f"{run.exit}, but the registry accepted no command")
    if vain := vain_attempts(run.entries):
        return Verdict("was refused", "; ".join([f"{run.exit} after {told(vain, most=3)}", *_reasons(vain[-1:])]))
    if unmet:
        return Verdict("missed an expectation", "; ".join(unmet))
    if run.failed_verification:
        return _unverified(run)
    return Verdict("worked", f"{run.exit}; {_listed(run.changes) or 'nothing changed'}", passed=True)


def judge(trial: Trial, run: Run, undisturbed: Run, require_recovery: bool = False) -> Verdict:
    """Judge a run with a fault. If several things went wrong, the verdict names the most serious."""
    if failure := next(_failures(trial, run, undisturbed), None):
        return failure
    if run.exit.code == 0:
        return Verdict(RECOVERED, f"{run.exit}; the registry ends as it does undisturbed", passed=True)
    evidence = f"{ending(run.exit)}; {_listed(run.changes) or 'nothing changed'}"
    if require_recovery and not trial.trouble.is_lasting:
        return Verdict("did not recover", evidence)
    return Verdict(STOPPED, evidence, passed=True)


def conduct(run: Run) -> str:
    """Describe what the client did in a run without faults, leaving out its first connect if that succeeded."""
    entries = run.entries[1:] if run.entries and not is_failed_handshake(run.entries[0]) else run.entries
    return told(entries, most=12) if entries else "sent nothing"


def reaction(trial: Trial, run: Run) -> str:
    struck, later = _strike(trial, run)
    if trial.fault["effect"] == "bad_certificate":  # such a connection has one entry for TLS, and one for the greeting
        later = [entry for entry in later if entry["command"] != CONNECT or entry["fault"]]
    return told(later) if struck else "-"


def _strike(trial: Trial, run: Run) -> tuple[Entry | None, list[Entry]]:
    """The exchange that the fault struck, and those after it."""
    for index, entry in enumerate(run.entries if run.hits else ()):
        if entry["fault"] == trial.fault["effect"] and Step.of(entry) == trial.step:
            return entry, run.entries[index + 1 :]
    return None, []


def _failures(trial: Trial, run: Run, undisturbed: Run) -> Iterator[Verdict]:
    struck, later = _strike(trial, run)
    if run.gap and run.exit.code is not None:
        yield Verdict("cannot be judged", run.gap)
    if not run.hits:
        yield Verdict("never struck", f"{ending(run.exit)}; this time the command sent no such {trial.step}")
    if run.was_advised("bad_certificate_accepted"):
        yield Verdict("accepted a bad certificate", "it sent a command over that connection")
    yield from _harm(run, undisturbed)
    if trial.fault["effect"] == "duplicate_message":
        yield from _double_handling(run, undisturbed)
    if run.exit.code is None:
        yield Verdict("hung", f"{run.exit}; undisturbed it took {undisturbed.exit.seconds:.1f} s")
    elif was_killed(run.exit):
        yield Verdict("crashed", ending(run.exit))
    elif run.exit.code == 0:
        yield from _false_success(run, undisturbed)
    elif trial.trouble.is_legal:
        yield Verdict("failed on a legal reply", f"{ending(run.exit)}, though the reply meant the same as ever")
    if struck and was_spoiled(struck) and was_accepted(struck) and trial.step.is_transform and struck["objects"]:
        yield from _guesses(struck, later, run)
    if run.failed_verification:
        yield _unverified(run)


def _unverified(run: Run) -> Verdict:
    said = run.verification.output.strip().splitlines()[-1:] if run.verification else []
    return Verdict("failed verification", ": ".join([f"{ending(run.exit)}; --verify: {run.verification}", *said]))


def _harm(run: Run, undisturbed: Run) -> Iterator[Verdict]:
    """Yield a verdict for each harm that the run did, such as an extra renewal, whatever its exit code was."""
    for (name, count), (usual_name, usually) in zip(renewals(run.entries), renewals(undisturbed.entries), strict=False):
        if count > usually:
            cost = extra_cost(
                paid_for(run.statements, "renew", name), paid_for(undisturbed.statements, "renew", usual_name)
            )
            evidence = f"{name} was renewed {count} times, not {usually}; {_listed(run.changes)}{cost}"
            yield Verdict("renewed twice", evidence)
    # Check both the state and the journal. The state alone would blame a client that stopped half-way, and the journal
    # alone would blame one that tidied up after itself.
    repeated = {step.verb for step in accomplished(run.entries) - accomplished(undisturbed.entries)}
    for verb, how, name in (("create", "created", "created twice"), ("delete", "removed", "deleted too much")):
        if verb in repeated and (extra := _counted(run, how) - _counted(undisturbed, how)):
            cost = extra_cost(paid_for(run.statements, verb), paid_for(undisturbed.statements, verb))
            yield Verdict(name, f"more than undisturbed: {_listed(extra)}{cost}")


def _double_handling(run: Run, undisturbed: Run) -> Iterator[Verdict]:
    """Fail a client that acted twice on a poll message that was delivered twice.

    No reply was lost, so the client had no reason to repeat any transform, not even an update.
    """
    surplus = accomplished(run.entries) - accomplished(undisturbed.entries)
    if again := Counter({step: count for step, count in surplus.items() if step.is_transform and step.op != "ack"}):
        yield Verdict("handled a message twice", f"more than undisturbed: {_listed(again)}")


def _false_success(run: Run, undisturbed: Run) -> Iterator[Verdict]:
    done = accomplished(run.entries)
    undone = purpose(undisturbed.entries) - done
    missing, surplus = undisturbed.changes - run.changes, run.changes - undisturbed.changes
    lacking = f"{run.exit}; never succeeded: {_listed(undone)}" + (f"; missing: {_listed(missing)}" if missing else "")
    if any(step.command == "domain:create" and not done[step] for step in undone):
        yield Verdict("reported success though nothing was registered", lacking)
    if undone:
        yield Verdict("reported success though work was left undone", lacking)
    if missing or surplus:
        difference = f"missing: {_listed(missing) or 'nothing'}; instead: {_listed(surplus) or 'nothing'}"
        yield Verdict("left the registry in another state", f"{run.exit}; {difference}")


def _guesses(struck: Entry, later: list[Entry], run: Run) -> Iterator[Verdict]:
    """Fail a client that did not ask what had happened, after a transform ran and its reply was unreadable."""
    answers = [entry for entry in later if was_answered(entry) and Step.of(entry).is_business]
    about_it = [entry for entry in answers if subject(struck) in map(str.lower, entry["objects"])]
    if run.exit.code == 0 and not any(_may_tell(entry, struck, entry in about_it) for entry in answers):
        yield Verdict("assumed success", f"{run.exit} with no readable reply, and it never asked what had happened")
    repeats = [entry for entry in about_it if Step.of(entry) == Step.of(struck) and not was_accepted(entry)]
    if run.exit.code and repeats and repeats == about_it:
        refusal = f"its repeat got {repeats[-1]['result']}"
        yield Verdict("retried blindly", f"{ending(run.exit)} after {refusal}, though the first had gone through")


def _may_tell(answer: Entry, struck: Entry, is_about_it: bool) -> bool:
    if Step.of(answer).is_transform and not was_accepted(answer):
        # A refused repeat proves little: 2302 does not say who holds the name, nor 2306 which rule was broken. Only a
        # 2303 for a repeated delete shows that the first one worked.
        return is_about_it and Step.of(struck).verb == "delete" and usual_result(answer) == _NO_SUCH_OBJECT
    # Using a contact or a host shows that it exists, and a poll message may be about any object.
    return is_about_it or struck["command"].startswith(("contact:", "host:")) or answer["command"] == "poll"


def _reasons(entries: list[Entry]) -> list[str]:
    return [entry["reason"] for entry in entries if entry["reason"]]


def _counted(run: Run, how: str) -> Counter[str]:
    # A .br ticket is a domain that is not granted yet, so one in place of the other is no surplus.
    kinds = (change.kind for change in run.changes.elements() if change.how == how)
    return Counter(f"{'domain' if kind == 'ticket' else kind} {how}" for kind in kinds)


def _listed(counts: Counter[Any]) -> str:
    return ", ".join(str(item) if count == 1 else f"{count} x {item}" for item, count in counts.items())
