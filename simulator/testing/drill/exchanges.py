"""What the journal says that a client did."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from simulator.registry.refusals.codes import REFUSALS

Entry = dict[str, Any]

CONNECT, LOGIN = "connect", "login"
_TRANSFORMS = ("create", "update", "renew", "delete", "transfer")
_SPOILED = ("lose_response", "truncate", "garbage", "bad_length")  # the command ran, and the client cannot know

_NOT_UNDERSTOOD = range(2000, 2200)  # RFC 5730 §3: protocol syntax, and what the server does not implement


class Step(NamedTuple):
    """A kind of command. It leaves out the object, whose name may differ on each run."""

    registry: str
    command: str
    op: str | None = None

    @classmethod
    def of(cls, entry: Entry) -> "Step":
        return cls(entry["registry"], entry["command"], entry["op"])

    @property
    def verb(self) -> str:
        return self.command.rpartition(":")[2]

    @property
    def is_transform(self) -> bool:
        return self.op == "ack" or (self.verb in _TRANSFORMS and self.op != "query")

    @property
    def is_business(self) -> bool:
        """Whether this is an object command or a poll, and not a session command such as login or hello."""
        return ":" in self.command or self.command == "poll"

    def __str__(self) -> str:
        return f"{self.command} {self.op}" if self.op else self.command


def was_accepted(entry: Entry) -> bool:
    return bool(entry["ran"] and entry["result"] and entry["result"] < 2000)


def usual_result(entry: Entry) -> int | None:
    """The result as it would be without the policy's `refusals`, so that it means the same on every registry."""
    refusal = REFUSALS.get(entry["refusal"])
    return refusal.code if refusal else entry["result"]


def was_spoiled(entry: Entry) -> bool:
    return entry["fault"] in _SPOILED


def was_answered(entry: Entry) -> bool:
    return bool(entry["ran"] and entry["result"]) and not was_spoiled(entry)


def is_failed_handshake(entry: Entry) -> bool:
    """Tell whether the entry is a connection that failed before a session began, and not because of a fault."""
    return entry["command"] == CONNECT and not (entry["ran"] or entry["result"] or entry["fault"])


def vain_attempts(entries: Sequence[Entry]) -> list[Entry]:
    """The commands that were the point of a run, if the registry refused all of them. Otherwise an empty list."""
    transforms = [entry for entry in entries if Step.of(entry).is_transform]
    if attempts := [entry for entry in transforms if entry["op"] != "ack"] or transforms:
        return [] if any(map(was_accepted, attempts)) else attempts
    # A refusal such as "no such object" still answers a query, but one such as "syntax error" does not.
    others = [entry for entry in entries if entry["command"] not in (CONNECT, "hello", LOGIN, "logout")]
    return others if all(usual_result(entry) in _NOT_UNDERSTOOD for entry in others) else []


def accomplished(entries: Iterable[Entry]) -> Counter[Step]:
    """Count the steps that succeeded.

    A transform counts once it is carried out, and any other command once the client has its answer.
    """
    return Counter(
        Step.of(entry)
        for entry in entries
        if was_accepted(entry) and (Step.of(entry).is_transform or was_answered(entry))
    )


def purpose(entries: Iterable[Entry]) -> Counter[Step]:
    """Count the steps that a run was meant to do: its transforms, or else its queries, or else its login."""
    done = accomplished(entries)
    return (
        Counter({step: count for step, count in done.items() if step.is_transform})
        or Counter({step: count for step, count in done.items() if step.is_business})
        or Counter(step for step in done if step.command == LOGIN)
    )


def renewals(entries: Iterable[Entry]) -> list[tuple[str, int]]:
    """How often each object was renewed, most often first. A name that is created again is another object."""
    lives: Counter[tuple[str, str]] = Counter()
    counts: Counter[tuple[str, str, int]] = Counter()
    for entry in filter(was_accepted, entries):
        key, verb = (entry["registry"], subject(entry)), Step.of(entry).verb
        if verb == "create":
            lives[key] += 1
        elif verb == "renew":
            counts[(*key, lives[key])] += 1
    return [(name, count) for (_, name, _), count in counts.most_common()]


def subject(entry: Entry) -> str:
    return str(entry["object"] or "").lower()


def told(entries: Sequence[Entry], most: int = 8) -> str:
    """Describe the exchanges in a few words, such as "reconnected, login 1000, domain:info 1000"."""
    words = [_word(entry) for entry in entries if entry["command"] != "hello"]
    if words[most:]:
        words[most:] = [f"and {len(words) - most} more"]
    return ", ".join(words) or "sent nothing more"


def _word(entry: Entry) -> str:
    if entry["command"] == CONNECT:
        return "TLS handshake failed" if is_failed_handshake(entry) else "reconnected"
    return f"{Step.of(entry)} {entry['result'] or 'unanswered'}"
