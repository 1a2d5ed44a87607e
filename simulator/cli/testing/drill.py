"""eppsim drill."""

import math
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from fnmatch import fnmatchcase
from functools import cache, partial
from pathlib import Path
from typing import TYPE_CHECKING

import click

from simulator.cli.files import encoding_option
from simulator.cli.stopping import asked_to_stop
from simulator.cli.testing.run import (
    Wrapper,
    cannot_start,
    junit_option,
    lookups_option,
    print_notes,
    save_junit,
    start_option,
)
from simulator.testing.terminal import printable

if TYPE_CHECKING:
    from simulator.cli.testing.drill_card import Row
    from simulator.testing.drill.jobs import Jobs
    from simulator.testing.drill.plan import Trial

_UNDISTURBED = "undisturbed"
_DEFAULT_TIMEOUT = 30.0


@click.command(cls=Wrapper)
@click.argument("scenario", required=False)
@click.option("--scenario", "named", metavar="SCENARIO", help="Another way to give the SCENARIO argument.")
@click.option(
    "--timeout",
    type=click.FloatRange(0, 86400, min_open=True),
    default=_DEFAULT_TIMEOUT,
    show_default=True,
    metavar="SECONDS",
    help="The time limit of each run. Make it longer than your client's own timeouts.",
)
@click.option("--only", multiple=True, metavar="GLOB", help="Try only the faults that match, such as '*/lost-reply'.")
@click.option(
    "--require-recovery",
    is_flag=True,
    help="Also fail a run that stops cleanly, unless it stopped at a bad certificate.",
)
@click.option(
    "--verify",
    metavar="COMMAND",
    help="A shell command to run after each run, such as a check of your database. The run fails if it does.",
)
@click.option(
    "--jobs",
    type=click.IntRange(min=1),
    default=1,
    show_default=True,
    metavar="N",
    help="Try this many faults at once, each job on a simulator of its own.",
)
@click.option("--verbose", "-v", is_flag=True, help="Show each run's last 100 exchanges and last 16 KiB of output.")
@junit_option
@start_option
@lookups_option
@encoding_option
def drill(
    scenario: str | None,
    named: str | None,
    timeout: float,
    only: tuple[str, ...],
    require_recovery: bool,
    verify: str | None,
    jobs: int,
    verbose: bool,
    junit: Path | None,
    start: str | None,
    lookups: bool,
    encoding: str | None,
    command: list[str],
) -> None:
    """Grade a client: run COMMAND undisturbed, then once for each fault aimed at the commands that it sent.

    COMMAND must do the same work each time, and exit with 0 only if that work is done.
    """
    from simulator import Simulator
    from simulator.cli.testing.drill_card import junit_case, print_card
    from simulator.testing.drill.jobs import open_jobs
    from simulator.testing.drill.stop import Stop
    from simulator.testing.shell import own_program, shell_line

    if math.isnan(timeout):
        raise click.BadParameter("nan is not a number of seconds", param_hint="--timeout")
    if verify is not None and not verify.strip():  # An unset variable must not pass every run.
        raise click.BadParameter("the command is empty", param_hint="--verify")
    if scenario is None:
        scenario = "default" if named is None else named
    elif named is not None:
        raise click.UsageError("give the scenario once: as the argument, or with --scenario")
    settings = [f"--scenario={scenario}"] * (scenario != "default") + [f"--start={start}"] * (start is not None)
    settings += [f"--encoding={encoding}"] * (encoding is not None) + ["--lookups"] * lookups
    settings += [f"--timeout={timeout:g}"] * (timeout != _DEFAULT_TIMEOUT) + ["--require-recovery"] * require_recovery
    settings += ["--verify", verify] if verify else []

    def replay(name: str) -> str:
        return shell_line([*own_program(), "drill", *settings, "-v", "--only", name, "--", *command])

    new_simulator = partial(Simulator, scenario, start, encoding=encoding, lookups=lookups)
    stop = Stop()  # The user's command is in a session of its own, and would outlive a drill that did not clean up.
    with asked_to_stop(stop.ask), open_jobs(new_simulator, command, timeout, jobs, stop, verify) as opened:
        print_notes(opened.notes)
        try:
            rows = _rows(opened, only, require_recovery, replay)
        except OSError as error:
            raise click.ClickException(printable(cannot_start(command, error)[1])) from None
    print_card(rows, verbose)
    save_junit(junit, "eppsim.drill", [junit_case(row) for row in rows])
    raise SystemExit(int(not all(row.verdict.passed for row in rows)))


def _rows(jobs: "Jobs", only: Sequence[str], require_recovery: bool, replay: Callable[[str], str]) -> list["Row"]:
    from simulator.cli.testing.drill_card import Row
    from simulator.testing.drill.outputs import difference
    from simulator.testing.drill.plan import plan
    from simulator.testing.drill.verdicts import conduct, judge, judge_undisturbed, reaction

    with _progress() as announce:
        announce(_UNDISTURBED, 0, None)
        undisturbed = jobs.run()
        verdict = judge_undisturbed(undisturbed)
        rows = [Row(_UNDISTURBED, "nothing", conduct(undisturbed), verdict, undisturbed, replay(_UNDISTURBED))]
        trials = _chosen(plan(undisturbed.entries), only) if verdict.passed else []
        pending, runs = jobs.run_each([trial.fault for trial in trials]), []
        for done, trial in enumerate(trials):
            announce(trial.name, done, len(trials))
            runs.append(next(pending))
        # The second undisturbed run comes last. Output that includes the time has changed by then, and so gives no
        # warning.
        is_steady = cache(lambda: jobs.run().printed == undisturbed.printed)
        for trial, run in zip(trials, runs, strict=True):
            verdict = judge(trial, run, undisturbed, require_recovery)
            row = Row(trial.name, trial.trouble.description, reaction(trial, run), verdict, run, replay(trial.name))
            looks_fine = run.exit.code == 0 and (verdict.passed or trial.trouble.is_legal)
            if looks_fine and run.printed != undisturbed.printed and is_steady():
                row = row._replace(changed_output=difference(undisturbed.printed, run.printed))
            rows.append(row)
    return rows


def _chosen(trials: list["Trial"], patterns: Sequence[str]) -> list["Trial"]:
    names = [_UNDISTURBED, *(trial.name for trial in trials)]
    for pattern in patterns:
        if not any(fnmatchcase(name, pattern) for name in names):
            known = "".join(f"\n  {name}" for name in names)
            raise click.UsageError(f"--only {printable(pattern)} matches none of this command's runs:{known}")
    return [trial for trial in trials if any(fnmatchcase(trial.name, pattern) for pattern in patterns or ["*"])]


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
