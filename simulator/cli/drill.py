"""eppsim drill."""

import math
import signal
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from fnmatch import fnmatchcase
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import click

from simulator.cli.journal import journal_line
from simulator.cli.output import say
from simulator.cli.run import Wrapper, cannot_start, junit_option, save_junit, start_option
from simulator.testing.terminal import printable

if TYPE_CHECKING:
    from simulator.testing.drill.plan import Trial
    from simulator.testing.drill.runs import Run, Runner
    from simulator.testing.drill.verdicts import Verdict
    from simulator.testing.junit import Case

_UNDISTURBED = "undisturbed"
_DEFAULT_TIMEOUT = 30.0
_SHOWN_EXCHANGES = 100


class Row(NamedTuple):
    name: str
    injected: str
    reaction: str
    verdict: "Verdict"
    run: "Run"
    replay: str

    @property
    def mark(self) -> str:
        return "PASS" if self.verdict.passed else "FAIL"

    @property
    def account(self) -> list[str]:
        return [f"injected: {self.injected}", f"client:   {self.reaction}", f"evidence: {self.verdict.evidence}"]

    @property
    def transcript(self) -> list[str]:
        exchanges = [f"  {journal_line(entry)}" for entry in self.run.entries[-_SHOWN_EXCHANGES:]]
        output = [f"  {line.expandtabs()}" for line in self.run.exit.output.splitlines()]
        return ["exchanges:", *(exchanges or ["  none"]), "output:", *(output or ["  none"])]


@click.command(cls=Wrapper)
@click.argument("scenario", required=False)
@click.option("--scenario", "named", metavar="SCENARIO", help="The same as the argument: a file or a shipped name.")
@click.option(
    "--timeout",
    type=click.FloatRange(0, 86400, min_open=True),
    default=_DEFAULT_TIMEOUT,
    show_default=True,
    metavar="SECONDS",
    help="The time limit of each run. Make it longer than your client's own timeouts.",
)
@click.option("--only", multiple=True, metavar="GLOB", help="Only the faults so named, such as '*/lost-reply'.")
@click.option("--verbose", "-v", is_flag=True, help="Show the exchanges and the output of each run.")
@junit_option
@start_option
def drill(
    scenario: str | None,
    named: str | None,
    timeout: float,
    only: tuple[str, ...],
    verbose: bool,
    junit: Path | None,
    start: str | None,
    command: list[str],
) -> None:
    """Grade a client: run COMMAND undisturbed, then once for each fault aimed at the commands that it sent.

    COMMAND must do the same work each time, and exit with 0 only if that work is done.
    """
    from simulator import Simulator
    from simulator.testing.drill.runs import Runner
    from simulator.testing.shell import own_program, shell_line

    if math.isnan(timeout):
        raise click.BadParameter("nan is not a number of seconds", param_hint="--timeout")
    if scenario is None:
        scenario = "default" if named is None else named
    elif named is not None:
        raise click.UsageError("give the scenario once: as the argument, or with --scenario")
    settings = [f"--scenario={scenario}"] * (scenario != "default") + [f"--start={start}"] * (start is not None)
    settings += [f"--timeout={timeout:g}"] * (timeout != _DEFAULT_TIMEOUT)

    def replay(name: str) -> str:
        return shell_line([*own_program(), "drill", *settings, "-v", "--only", name, "--", *command])

    with _unwinding_on_signals(), Simulator(scenario, start=start) as simulator:
        try:
            rows = list(_rows(Runner(simulator.control, command, simulator.environment(), timeout), only, replay))
        except OSError as error:
            raise click.ClickException(printable(cannot_start(command, error)[1])) from None
    _print_card(rows, verbose)
    save_junit(junit, "eppsim.drill", [_case(row) for row in rows])
    raise SystemExit(int(not all(row.verdict.passed for row in rows)))


def _rows(runner: "Runner", only: Sequence[str], replay: Callable[[str], str]) -> Iterator[Row]:
    from simulator.testing.drill.plan import plan
    from simulator.testing.drill.verdicts import conduct, judge, judge_undisturbed, reaction

    with _progress() as announce:
        announce(_UNDISTURBED, 0, None)
        undisturbed = runner.run()
        verdict = judge_undisturbed(undisturbed)
        yield Row(_UNDISTURBED, "nothing", conduct(undisturbed), verdict, undisturbed, replay(_UNDISTURBED))
        trials = _chosen(plan(undisturbed.entries), only) if verdict.passed else []
        for done, trial in enumerate(trials):
            announce(trial.name, done, len(trials))
            run = runner.run(trial.fault)
            verdict = judge(trial, run, undisturbed)
            yield Row(trial.name, trial.trouble.description, reaction(trial, run), verdict, run, replay(trial.name))


def _chosen(trials: list["Trial"], patterns: Sequence[str]) -> list["Trial"]:
    names = [_UNDISTURBED, *(trial.name for trial in trials)]
    for pattern in patterns:
        if not any(fnmatchcase(name, pattern) for name in names):
            known = "".join(f"\n  {name}" for name in names)
            raise click.UsageError(f"--only {printable(pattern)} matches none of this command's runs:{known}")
    return [trial for trial in trials if any(fnmatchcase(trial.name, pattern) for pattern in patterns or ["*"])]


@contextmanager
def _unwinding_on_signals() -> Iterator[None]:
    """The command is in a session of its own, so it would outlive a drill that just died."""
    numbers = [each for each in (signal.SIGTERM, signal.SIGHUP) if signal.getsignal(each) != signal.SIG_IGN]
    previous = {each: signal.signal(each, lambda number, frame: sys.exit(128 + number)) for each in numbers}
    try:
        yield
    finally:
        for each, handler in previous.items():
            signal.signal(each, handler)


@contextmanager
def _progress() -> Iterator[Callable[[str, int, int | None], None]]:
    if not sys.stderr.isatty():
        yield lambda name, done, total: click.echo(f"[{done + 1}/{total}] {name}" if total else name, err=True)
        return
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn

    columns = (BarColumn(), MofNCompleteColumn(), TimeElapsedColumn(), TextColumn("{task.description}", markup=False))
    with Progress(*columns, console=Console(stderr=True), transient=True) as progress:
        task = progress.add_task("", total=None)
        yield lambda name, done, total: progress.update(task, description=name, completed=done, total=total)


def _print_card(rows: list[Row], verbose: bool) -> None:
    if sys.stdout.isatty():
        _print_table(rows)
    else:
        for row in rows:
            say(f"{row.mark}  {row.name}: {row.verdict.name}")
            for line in row.account:
                say(f"      {line}")
    for row in rows if verbose or not rows[0].verdict.passed else ():
        say()
        say(f"{row.name}:")
        for line in row.transcript:
            say(f"  {line}")
    for advice in rows[0].run.report["advice"]:
        say()
        say(f"Advice: {advice['message']}")
    say()
    say("Replay:")
    for row in sorted(rows[1:] or rows, key=lambda row: not row.verdict.passed):  # failures last, where the eye is
        click.echo(f"  {row.replay}")  # already safe, and it must not be shortened or wrapped
    say()
    say(_summary(rows))


def _summary(rows: list[Row]) -> str:
    if not rows[0].verdict.passed:
        return f"No fault was tried. Undisturbed run: {rows[0].verdict.name}."
    failed = sum(not row.verdict.passed for row in rows[1:])
    return f"Faults: {len(rows) - 1} tried, {len(rows) - 1 - failed} passed, {failed} failed."


def _print_table(rows: list[Row]) -> None:
    from rich.console import Console
    from rich.table import Column, Table
    from rich.text import Text

    titles = ("Injected", "What the client did", "Verdict and evidence")
    table = Table(*(Column(title, overflow="fold") for title in titles), show_lines=True)
    for row in rows:
        verdict = (f"{row.mark} {row.verdict.name}", "green" if row.verdict.passed else "bold red")
        table.add_row(
            Text.assemble((row.name, "bold"), "\n", row.injected),
            Text(printable(row.reaction)),
            Text.assemble(verdict, "\n", printable(row.verdict.evidence)),
        )
    Console().print(table)


def _case(row: Row) -> "Case":
    from simulator.testing.junit import Case

    detail = "\n".join([row.verdict.name, *row.account, f"replay:   {row.replay}"])
    failure = None if row.verdict.passed else f"{row.verdict.name}: {row.verdict.evidence}"
    return Case(row.name, failure, detail, "\n".join(row.transcript), row.run.exit.seconds)
