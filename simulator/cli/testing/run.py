"""eppsim run, and the parts that eppsim drill and eppsim report use too."""

import os
import signal
import subprocess
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from simulator.cli.files import encoding_option
from simulator.cli.stopping import ending_signals, handling
from simulator.testing.terminal import printable

if TYPE_CHECKING:
    from simulator.testing.handle import Simulator
    from simulator.testing.junit import Case

_FROM_THE_KEYBOARD = ("SIGINT", "SIGQUIT")
_SHOWN_REFUSALS = 5
_RESET_REMARK = "The command reset the simulator or loaded another scenario: this report covers only what followed."


class Wrapper(click.Command):
    """Passes all that follows `--` to the callback as `command`. Click alone would mix it up with our arguments."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        cut = args.index("--") if "--" in args else len(args)
        command = args[cut + 1 :]
        if not command and not ctx.resilient_parsing and set(args).isdisjoint(ctx.help_option_names):
            raise click.UsageError(f"give your command after --, as in: eppsim {self.name} -- python client.py", ctx)
        rest = super().parse_args(ctx, args[:cut])
        ctx.params["command"] = command
        return rest

    def collect_usage_pieces(self, ctx: click.Context) -> list[str]:
        return [*super().collect_usage_pieces(ctx), "-- COMMAND..."]


@contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise click.ClickException(printable(f"cannot write {path}: {error.strerror}")) from None


def _prepared(context: click.Context, parameter: click.Parameter, path: Path | None) -> Path | None:
    """Check that the file can be written now, and not after a long run."""
    if path is not None:
        with _writing(path):
            if not path.exists():
                path.parent.mkdir(parents=True, exist_ok=True)
                path.touch()
                path.unlink()
    return path


junit_option = click.option(
    "--junit",
    type=click.Path(dir_okay=False, writable=True, path_type=Path),
    callback=_prepared,
    help="Also write the results to this file as JUnit XML, making its folder if need be.",
)
lookups_option = click.option("--lookups", is_flag=True, help="Also serve WHOIS and public RDAP.")
start_option = click.option("--start", metavar="TIME", help="Set the clock to this time and stop it.")


def save_junit(path: Path | None, suite: str, cases: Sequence["Case"]) -> None:
    from simulator.testing.junit import write_junit

    if path is not None:
        with _writing(path):
            write_junit(path, suite, cases)


def cannot_start(command: Sequence[str], error: OSError) -> tuple[int, str]:
    """The exit code that a shell would give for this error, and a message."""
    return 127 if isinstance(error, FileNotFoundError) else 126, f"cannot run {command[0]}: {error.strerror}"


@click.command(cls=Wrapper)
@click.argument("scenario", default="default")
@junit_option
@start_option
@lookups_option
@encoding_option
def run(
    scenario: str, encoding: str | None, junit: Path | None, start: str | None, lookups: bool, command: list[str]
) -> None:
    """Run COMMAND against a simulator of its own, which it finds through the EPPSIM_* variables.

    Exits with the command's code, or with 1 if that is 0 and an expectation of SCENARIO was not met.
    """
    from simulator import Simulator
    from simulator.testing.control import SimulatorError
    from simulator.testing.drill.process import Exit
    from simulator.testing.junit import Case
    from simulator.testing.report import format_report
    from simulator.testing.shell import shell_line

    with Simulator(scenario, start=start, encoding=encoding, lookups=lookups) as simulator:
        print_notes(simulator.info.get("notes", []))
        epoch, variables, began = _epoch(simulator), simulator.environment(), time.monotonic()
        try:
            code = _supervise(command, variables)
            ending = str(Exit(code, 0))
        except OSError as error:
            code, ending = cannot_start(command, error)
        cases = [Case(shell_line(command), ending if code else None, seconds=time.monotonic() - began)]
        try:
            entries = simulator.journal(type="exchange", frames=False)
            report, was_reset = simulator.report(), _epoch(simulator) != epoch
        except SimulatorError as error:
            cases.append(Case("the simulator gives its report", str(error)))
            lines = [f"eppsim: {ending}, but there is no report: {error}"]
        else:
            refusals = _last_refusals(entries) if code else []
            cases[0] = cases[0]._replace(detail="\n".join(refusals))
            cases += map(expectation_case, report["expectations"])
            lines = [f"eppsim: {ending}; {_traffic(entries)}", *[_RESET_REMARK] * was_reset, *refusals]
            lines += format_report(report).splitlines()
    with suppress(OSError):  # a terminal that has hung up must not cost the JUnit file
        click.echo("\n".join(map(printable, lines)), err=True)
    save_junit(junit, "eppsim.run", cases)
    raise SystemExit(128 - code if code < 0 else code or int(any(case.failure is not None for case in cases)))


def print_notes(notes: list[str]) -> None:
    for note in notes:
        click.echo(printable(f"eppsim: note: {note}"), err=True)


def _epoch(simulator: "Simulator") -> int:
    return int(simulator.control.get("journal", limit=1, frames=False)["epoch"])


def _last_refusals(entries: list[dict[str, Any]]) -> list[str]:
    """Many clients do not print why the registry refused them."""
    from simulator.cli.journal import journal_line

    refused = [entry for entry in entries if (entry["result"] or 0) >= 2000 and not entry["scripted"]]
    shown = [f"  {journal_line(entry)}" for entry in refused[-_SHOWN_REFUSALS:]]
    share = f" ({len(shown)} of {len(refused)})" if len(shown) < len(refused) else ""
    return [f"The last refusals{share}:", *shown] if shown else []


def _traffic(entries: list[dict[str, Any]]) -> str:
    from simulator.testing.drill.exchanges import is_failed_handshake

    failed = list(filter(is_failed_handshake, entries))
    exchanges = len(entries) - len(failed)
    words = f"EPP exchanges: {exchanges}" if exchanges else "the journal shows no connection"
    return f"{words}; failed attempts: {len(failed)}; {failed[-1]['reason']}" if failed else words


def expectation_case(verdict: dict[str, Any]) -> "Case":
    from simulator.testing.junit import Case

    detail = "\n".join([verdict["detail"], *verdict["nearest"]])
    return Case(verdict["description"], None if verdict["passed"] else verdict["detail"], detail)


def _supervise(command: Sequence[str], variables: Mapping[str, str]) -> int:
    """At a terminal the command shares our process group, so that it can prompt, and the keyboard signals it directly.

    Elsewhere it leads its own, so that a signal reaches its children too, and each of them once.
    """
    at_terminal = _owns_terminal()
    process: subprocess.Popen[bytes] | None = None
    early: list[int] = []

    def forward(number: int, frame: object = None) -> None:
        if process is None:
            early.append(number)
        elif not at_terminal:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(process.pid, number)
        elif signal.Signals(number).name not in _FROM_THE_KEYBOARD:
            process.send_signal(number)

    # What is ignored, as under nohup, stays ignored for the command too.
    with handling(ending_signals(), forward):
        process = subprocess.Popen(command, env={**os.environ, **variables}, start_new_session=not at_terminal)
        for number in early:
            if at_terminal:  # The keyboard's signal may have come before the command was there.
                process.send_signal(number)
            else:
                forward(number)
        return process.wait()


def _owns_terminal() -> bool:
    try:
        return os.tcgetpgrp(0) == os.getpgrp()
    except OSError:
        return False
