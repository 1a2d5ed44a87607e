"""The results of a drill, as text, as a table and as JUnit cases."""

import sys
from collections.abc import Sequence
from typing import NamedTuple

import click

from simulator.cli.journal import journal_line
from simulator.cli.output import say
from simulator.testing.drill.runs import Run
from simulator.testing.drill.verdicts import RECOVERED, STOPPED, Verdict
from simulator.testing.junit import Case
from simulator.testing.terminal import printable

_SHOWN_EXCHANGES = 100
_SHOWN_OBJECTIONS = 20


class Row(NamedTuple):
    name: str
    injected: str
    reaction: str
    verdict: Verdict
    run: Run
    replay: str
    changed_output: Sequence[str] = ()  # how it differs from the undisturbed output

    @property
    def mark(self) -> str:
        return "PASS" if self.verdict.passed else "FAIL"

    @property
    def warning(self) -> list[str]:
        heading = "warning:  it exited with 0 as it does undisturbed, but the output changed"
        return [heading, *(f"  {line}" for line in self.changed_output)] if self.changed_output else []

    @property
    def objection(self) -> list[str]:
        """What --verify said if it failed, also where the verdict names something else."""
        if not self.run.failed_verification or (ended := self.run.verification) is None:
            return []
        return [f"verify:   {ended}", *_indented(ended.output)[-_SHOWN_OBJECTIONS:]]

    @property
    def counts(self) -> dict[str, int]:
        return {
            "recovered": self.verdict.name == RECOVERED,
            "stopped": self.verdict.name == STOPPED,
            "warnings": bool(self.changed_output),
        }

    @property
    def account(self) -> list[str]:
        return [
            f"injected: {self.injected}",
            f"client:   {self.reaction}",
            f"evidence: {self.verdict.evidence}",
            *self.objection,
            *self.warning,
        ]

    @property
    def transcript(self) -> list[str]:
        exchanges = [f"  {journal_line(entry)}" for entry in self.run.entries[-_SHOWN_EXCHANGES:]]
        parts = {"exchanges": exchanges, "output": _indented(self.run.exit.output)}
        if self.run.verification is not None:
            parts["output of --verify"] = _indented(self.run.verification.output)
        return [line for title, lines in parts.items() for line in (f"{title}:", *(lines or ["  none"]))]


def _indented(output: str) -> list[str]:
    return [f"  {line.expandtabs()}" for line in output.splitlines()]


def print_card(rows: list[Row], verbose: bool) -> None:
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
    # Failures come last, where the reader looks first.
    for row in sorted(rows[1:] or rows, key=lambda row: not row.verdict.passed):
        click.echo(f"  {row.replay}")  # already safe, and it must not be shortened or wrapped
    say()
    say(_summary(rows))


def _summary(rows: list[Row]) -> str:
    if not rows[0].verdict.passed:
        return f"No fault was tried. Undisturbed run: {rows[0].verdict.name}."
    failed = sum(not row.verdict.passed for row in rows[1:])
    recovered, stopped, warnings = (
        sum(row.counts[key] for row in rows) for key in ("recovered", "stopped", "warnings")
    )
    return (
        f"Faults: {len(rows) - 1} tried, {len(rows) - 1 - failed} passed, {failed} failed."
        f" Of those that passed, {recovered} recovered and {stopped} stopped cleanly."
    ) + (f" Warnings: {warnings}." if warnings else "")


def _print_table(rows: list[Row]) -> None:
    from rich.console import Console
    from rich.table import Column, Table
    from rich.text import Text

    titles = ("Injected", "What the client did", "Verdict and evidence")
    table = Table(*(Column(title, overflow="fold") for title in titles), show_lines=True)
    for row in rows:
        verdict = (f"{row.mark} {row.verdict.name}", "green" if row.verdict.passed else "bold red")
        objection, warning = ("".join(f"\n{printable(line)}" for line in part) for part in (row.objection, row.warning))
        table.add_row(
            Text.assemble((row.name, "bold"), "\n", row.injected),
            Text(printable(row.reaction)),
            Text.assemble(verdict, "\n", printable(row.verdict.evidence), objection, (warning, "yellow")),
        )
    Console().print(table)


def junit_case(row: Row) -> Case:
    detail = "\n".join([row.verdict.name, *row.account, f"replay:   {row.replay}"])
    failure = None if row.verdict.passed else f"{row.verdict.name}: {row.verdict.evidence}"
    return Case(row.name, failure, detail, "\n".join(row.transcript), row.run.exit.seconds, row.counts)
