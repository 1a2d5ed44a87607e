"""Which faults to aim at which of the commands that the undisturbed run sent."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from simulator.testing.drill.exchanges import CONNECT, LOGIN, Entry, Step, was_accepted


class Trouble(NamedTuple):
    name: str
    description: str
    fault: dict[str, Any]
    is_legal: bool = False  # A healthy registry may do this, so a client must not give up.
    is_lasting: bool = False  # it strikes every attempt, so giving up is the only right answer


def _certificate(name: str, kind: str, description: str) -> Trouble:
    # The fault strikes every connection, to catch a client that stops verifying certificates when it retries.
    return Trouble(name, description, {"effect": "bad_certificate", "kind": kind, "times": None}, is_lasting=True)


_ERROR = Trouble("error", "refused with 2400", {"effect": "result", "code": 2400})
_DISCONNECT = Trouble("disconnect", "connection closed before it ran", {"effect": "disconnect"})
_RESTYLED = Trouble("restyled", "answered in other legal XML", {"effect": "restyle"}, is_legal=True)
_LOST_REPLY = Trouble("lost-reply", "carried out, then connection closed", {"effect": "lose_response"})
_DUPLICATE = Trouble("duplicate", "the message is delivered again", {"effect": "duplicate_message"})
_OF_CONNECTING = (
    Trouble("refused", "connection reset before TLS", {"effect": "refuse"}),
    _certificate("expired-certificate", "expired", "certificate has expired"),
    _certificate("wrong-host", "wrong_host", "certificate is for another host"),
    _certificate("unknown-ca", "unknown_ca", "certificate is from an unknown CA"),
)
_OF_LOGIN = (Trouble("session-limit", "refused with 2502", {"effect": "result", "code": 2502}), _DISCONNECT)
# These test the code that reads frames. All commands share it, and each run may take the whole time limit, so they are
# aimed at one command only.
_ONCE_A_REGISTRY = (
    Trouble("split", "answered in small pieces", {"effect": "split", "gap": "1ms"}, is_legal=True),
    Trouble("cut-reply", "carried out, then half a reply", {"effect": "truncate"}),
    Trouble("garbage", "carried out, then a reply that is not XML", {"effect": "garbage"}),
    Trouble("silence", "carried out, and never answered", {"effect": "lose_response", "then": "hang"}),
)


class Trial(NamedTuple):
    step: Step
    trouble: Trouble
    skip: int = 0

    @property
    def name(self) -> str:
        return "/".join(word for word in (*self.step, self.trouble.name) if word)

    @property
    def fault(self) -> dict[str, Any]:
        """The fault to arm, in the form in which a scenario would state it."""
        when = {key: value for key, value in self.step._asdict().items() if value}
        return {"when": when, "skip": self.skip, "times": 1, **self.trouble.fault}


def plan(entries: Sequence[Entry]) -> list[Trial]:
    targets, trials = _targets(entries), []
    for registry in dict.fromkeys(step.registry for step in targets):
        steps = [step for step in targets if step.registry == registry]
        main = max(steps, key=lambda step: (step.is_transform and step.op != "ack", step.is_business))
        trials += [Trial(Step(registry, CONNECT), trouble) for trouble in _OF_CONNECTING]
        for step in steps:
            for trouble in (*_troubles(step), *(_ONCE_A_REGISTRY if step == main else ())):
                trials.append(Trial(step, trouble, 0 if trouble is _DUPLICATE else targets[step]))
    return trials


def _targets(entries: Sequence[Entry]) -> dict[Step, int]:
    """For each kind of command, count how many were sent before the first one that was accepted.

    A query can serve as the target even if it was refused.
    """
    seen: Counter[Step] = Counter()
    first_accepted: dict[Step, int] = {}
    for entry in entries:
        step = Step.of(entry)
        # Skip commands that one of the scenario's own faults struck, because the drill's fault never sees those.
        if (step.is_business or step.command == LOGIN) and not entry["fault"]:
            if was_accepted(entry):
                first_accepted.setdefault(step, seen[step])
            seen[step] += 1
    return {step: first_accepted.get(step, 0) for step in seen if step in first_accepted or not step.is_transform}


def _troubles(step: Step) -> Iterator[Trouble]:
    if step.command == LOGIN:
        yield from _OF_LOGIN
        return
    yield from (_ERROR, _DISCONNECT, _RESTYLED)
    if step.is_transform:
        yield _DUPLICATE if step.op == "ack" else _LOST_REPLY
