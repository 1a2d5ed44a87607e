"""What a learning tells its user: how far the file agrees, what still differs, and where our defaults still rule."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import Any

from simulator.learning.search.draft import MISSING, value_at
from simulator.registry.policy import Policy
from simulator.registry.refusals.codes import REFUSALS
from simulator.replay.outcomes import LEVELS, Outcome
from simulator.replay.playing.frames import Heard, children
from simulator.replay.report import wording
from simulator.replay.report.tally import Report, Score
from simulator.replay.report.text import table
from simulator.timespec import Duration

_MOST_CAUSES = 5  # of each level
_DAY = timedelta(days=1)
_VERBS = ("check", "create", "info", "update", "delete")
_TRANSFERS = tuple(f"transfer {op}" for op in ("request", "query", "approve", "reject", "cancel"))
_COMMANDS = {"domain": (*_VERBS, "renew", *_TRANSFERS), "host": _VERBS, "contact": (*_VERBS, *_TRANSFERS)}
_EXTENSIONS = {"fee": "fees", "secdns": "DNSSEC", "rgp": "restores", "launch": "launch phases"}


class Coverage:
    """What the log has exercised."""

    def __init__(self) -> None:
        self._done: set[str] = set()
        self._refusals: set[str] = set()
        self._first: datetime | None = None
        self._span = timedelta()

    def add(self, outcome: Outcome) -> None:
        heard, time = Heard(outcome.exchange), outcome.exchange.time
        self._first = self._first or time
        self._span = max(self._span, time - self._first) if time and self._first else self._span
        if outcome.refusal and not heard.succeeded:
            self._refusals.add(outcome.refusal.name)
        if heard.succeeded and heard.kind in _COMMANDS and heard.verb in (*_VERBS, "renew", "transfer"):
            self._done.add(f"{heard.kind}:{heard.verb} {heard.op if heard.verb == 'transfer' else ''}".strip()[:40])
            for each in children(heard.asked_extension, "*"):
                self._done.update(words for part, words in _EXTENSIONS.items() if part in str(each.tag).lower())
        self._done.update(["poll messages"] if heard.code == 1301 else [])

    def gaps(self, policy: Policy, keys: dict[str, Any]) -> list[str]:
        lacking = {"contact": policy.thin, "host": policy.name_server_form == "hostAttr"}
        gaps = []
        for kind, verbs in _COMMANDS.items():
            if not lacking.get(kind) and (unseen := [each for each in verbs if f"{kind}:{each}" not in self._done]):
                gaps.append(f"{kind}: {'any command' if len(unseen) == len(verbs) else ', '.join(unseen)}")
        if unseen := [each for each in ("poll messages", *_EXTENSIONS.values()) if each not in self._done]:
            gaps.append(", ".join(unseen))
        if periods := [key for key in self._longer_periods(policy) if value_at(keys, ("policy", key)) is MISSING]:
            gaps.append(f"periods longer than its {self._span.days:,} days: {', '.join(periods)}")
        return [*gaps, f"{len(REFUSALS) - len(self._refusals)} of our {len(REFUSALS)} refusals, of all profiles"]

    def _longer_periods(self, policy: Policy) -> Iterator[str]:
        for key in policy.__struct_fields__:
            value = getattr(policy, key)
            if isinstance(value, Duration) and value.real_seconds > max(self._span, _DAY).total_seconds():
                yield key


@dataclass
class Summary:
    before: Score
    after: Report  # the whole log under the file
    # The last part of the log, without a file and under one that was learnt from the part before it.
    held_out: tuple[Score, Score] | None = None
    never_exercised: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)

    def lines(self) -> Iterator[str]:
        """They hold the log's text, so escape control characters before printing them."""
        yield wording.headline(self.after)
        yield from self.remarks
        yield ""
        rows = [("Before", self.before), ("After, on the log that it learnt from", self.after)]
        if self.held_out:
            rows += [("Its last quarter, before", self.held_out[0])]
            rows += [("Its last quarter, learnt from the rest alone", self.held_out[1])]
        cells = [[name, f"{s.compared:,}", *(wording.percent(s, level) for level in LEVELS)] for name, s in rows]
        yield from table([["", *wording.COLUMNS[1:5]], *cells])
        if self.held_out:
            yield "The last row is the one to expect of new commands. The file itself has learnt from the whole log."
        yield ""
        yield from self._differences()
        yield ""
        yield "The log never exercised these with success, so what was set before still rules there"
        yield from (f"  {each}" for each in self.never_exercised)

    def _differences(self) -> Iterator[str]:
        if not (causes := self.after.causes):
            yield "No differences are left." if self.after.compared else "Nothing was compared."
            return
        yield "Differences left, by cause"
        shown = [each for level in LEVELS for each in [c for c in causes if c.level == level][:_MOST_CAUSES]]
        for cause in shown:
            yield f"{cause.places.count:6,}  {cause.level}: {cause.title}"
            yield f"        {wording.commands_of(cause)}; {wording.where(cause.places, self.after)}"
        more = f", and {len(causes) - len(shown):,} rarer causes" if len(causes) > len(shown) else ""
        yield f"`eppsim replay LOG --like FILE` shows both sides of each{more}."

    def __str__(self) -> str:
        return "\n".join(self.lines())
