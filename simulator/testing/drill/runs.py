"""Runs the command against a fresh registry, and gathers the evidence."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from simulator.testing.control import Control, Json
from simulator.testing.drill.costs import read_statements
from simulator.testing.drill.exchanges import Entry
from simulator.testing.drill.outputs import comparable
from simulator.testing.drill.process import Exit, execute
from simulator.testing.drill.state import Change, changes, read_state
from simulator.testing.drill.stop import Stop

_WHOLE_JOURNAL = 10_000


class Run(NamedTuple):
    exit: Exit
    entries: list[Entry]
    changes: Counter[Change]
    report: dict[str, Any]
    hits: int = 0  # How often the drill's fault struck.
    gap: str | None = None  # Why the run cannot be judged, if some of its evidence is missing.
    printed: str = ""  # the output, in a form that is the same on every simulator
    statements: Sequence[Json] = ()
    verification: Exit | None = None  # how the command of --verify ended

    @property
    def failed_verification(self) -> bool:
        return self.verification is not None and self.verification.code != 0

    def was_advised(self, code: str) -> bool:
        return any(advice["code"] == code for advice in self.report["advice"])


class Runner:
    def __init__(
        self,
        control: Control,
        command: Sequence[str],
        variables: Mapping[str, str],
        limit: float,
        stop: Stop | None = None,
        verify: str | None = None,
    ) -> None:
        self._control, self._command, self._variables, self._limit = control, command, variables, limit
        self._stop, self._verify = stop, verify
        info = control.get("info")
        self._registries = list(info["registries"])
        self.notes: list[str] = info.get("notes", [])
        self._start = read_state(control, self._registries)

    def run(self, fault: dict[str, Any] | None = None) -> Run:
        control = self._control
        control.do("reset")
        armed = control.do("add_fault", **fault)["id"] if fault else None
        epoch = control.get("journal", limit=1, frames=False)["epoch"]
        ended = execute(self._command, self._variables, self._limit, self._stop)
        # Read the state before the journal, which records a failed handshake only once that connection is closed.
        state = read_state(control, self._registries)
        journal = control.get("journal", type="exchange", frames=False, limit=_WHOLE_JOURNAL)
        faults = control.items("faults")
        gap = None
        if journal["epoch"] != epoch:
            gap = "the command reset the simulator, which wipes the fault and the journal"
        elif journal["dropped"] or journal["next"]:
            gap = "the command sent more than the journal holds"
        run = Run(
            ended,
            [entry for entry in journal["items"] if not entry["scripted"]],
            changes(self._start, state),
            control.get("report"),
            sum(each["hits"] for each in faults if each["id"] == armed),
            gap,
            comparable(ended.output, self._variables),
            read_statements(control, self._registries),
        )
        return run if self._verify is None else run._replace(verification=self._verified(self._verify, ended))

    def _verified(self, line: str, ended: Exit) -> Exit:
        """Run the user's own check. It may ask the registry, so the evidence is gathered first and no fault is left."""
        self._control.do("clear_faults")
        variables = {**self._variables, "EPPSIM_EXIT_CODE": "timeout" if ended.code is None else str(ended.code)}
        return execute(["/bin/sh", "-c", line], variables, self._limit, self._stop)
