"""The command that plays a registrar's logs, and says how far eppsim agrees with their registry."""

import os
import re
from collections.abc import Callable, Iterable
from decimal import Decimal
from pathlib import Path
from typing import IO, TYPE_CHECKING, NamedTuple

import click

from simulator.cli.output import say
from simulator.cli.progress import ProgressLine
from simulator.cli.stopping import aborted_by_signals
from simulator.memory import keep_some_spare
from simulator.progress import watched_by

if TYPE_CHECKING:
    from simulator.replay.outcomes import Level
    from simulator.replay.report.tally import Report

_STANDARD_STREAM = "-"


class Requirement(NamedTuple):
    level: "Level"
    share: Decimal

    def shortfall(self, report: "Report") -> str | None:
        from simulator.replay.report.wording import percent

        if report.meets(float(self.share), self.level):
            return None
        if not report.compared:
            return "--require is not met: nothing was compared"
        reached = f"{report.agree[self.level]:,} of {report.compared:,} ({percent(report, self.level)})"
        return f"--require is not met: {reached} agree in {self.level}, and {float(100 * self.share):g}% must"


def _requirement(text: str) -> Requirement:
    from simulator.replay.outcomes import LEVELS

    name, _, number = text.strip().rpartition("=")
    if (level := next((each for each in LEVELS if each == (name or "code")), None)) is None:
        raise click.BadParameter(f"{name!r} is not a level: there are code, data and words")
    if re.fullmatch(r"[0-9]{0,3}\.?[0-9]{1,20}%?", number):
        share = Decimal(number.removesuffix("%")) / (100 if number.endswith("%") else 1)
        if share <= 1:
            return Requirement(level, share)
    raise click.BadParameter(f"{number!r} is not a share: write 0.95 or 95%")


_OUTPUT = click.Path(dir_okay=False, writable=True, readable=False, allow_dash=True)


@click.command()
@click.argument("logs", metavar="LOG...", nargs=-1, required=True)
@click.option("--like", metavar="OPERATOR", help="Play against this operator, a file or a shipped name.")
@click.option("--scenario", metavar="SCENARIO", help="Play against this scenario, with its objects.")
@click.option(
    "--json",
    "json_file",
    metavar="FILE",
    type=_OUTPUT,
    help="Also write the report, with every difference, as JSON. With -, print only that.",
)
@click.option(
    "--html",
    "html_file",
    metavar="FILE",
    type=_OUTPUT,
    help="Also write one page that has the two replies side by side.",
)
@click.option(
    "--require",
    "requirements",
    metavar="SHARE",
    callback=lambda context, option, texts: tuple(map(_requirement, texts)),
    multiple=True,
    help="Exit with 1 unless this share of the compared codes agrees, such as 0.95 or 95%. "
    "For another level, write data=90% or words=80%. Repeatable.",
)
@click.option("--until", metavar="LINE_OR_TIME", help="For --save: the moment, just before this line or time (in UTC).")
@click.option(
    "--save",
    metavar="FILE",
    type=click.Path(dir_okay=False, readable=False),
    help="Write a scenario that starts at that moment, and in which what followed happens again.",
)
@click.option("--private-data", is_flag=True, help="Keep authInfos and people's data in that scenario.")
@click.option("--force", is_flag=True, help="Let --save overwrite a file.")
def replay(
    logs: tuple[str, ...],
    like: str | None,
    scenario: str | None,
    json_file: str | None,
    html_file: str | None,
    requirements: tuple[Requirement, ...],
    until: str | None,
    save: str | None,
    private_data: bool,
    force: bool,
) -> None:
    """Play your EPP logs, and report where eppsim answers otherwise than your registry did.

    Without --like or --scenario, the registry is made from the log's own greeting and zones.
    """
    if like is not None and scenario is not None:
        raise click.UsageError("give --like or --scenario, not both: a scenario names its own operator")
    if (until is None) != (save is None) or (save is None and (private_data or force)):
        raise click.UsageError("to save an incident, give both --until LINE_OR_TIME and --save FILE")
    if save == _STANDARD_STREAM:
        raise click.BadParameter("name a file, so that it can be served", param_hint="--save")
    _check_outputs({"--json": json_file, "--html": html_file, "--save": save}, [*logs, *filter(None, (like, scenario))])

    from simulator.replay.api import replay_log, save_incident
    from simulator.replay.report.text import lines

    line = ProgressLine()
    with aborted_by_signals(line), watched_by(keep_some_spare), line.showing():
        incident = None
        if until is not None and save is not None:
            incident = save_incident(
                logs, until, save, like=like, scenario=scenario, private_data=private_data, overwrite=force
            )
        report = incident.report if incident else replay_log(logs, like=like, scenario=scenario)
    if _STANDARD_STREAM not in (json_file, html_file):
        for each in (*lines(report), *(("", *incident.lines) if incident else ())):
            say(each)
    _write(json_file, report.write_json)
    _write(html_file, report.write_html)
    if shortfalls := [text for each in requirements if (text := each.shortfall(report))]:
        raise click.ClickException("\n".join(shortfalls))


def _check_outputs(outputs: dict[str, str | None], inputs: Iterable[str]) -> None:
    """A long replay should not end in an error that could be seen at its start, nor write over what it read."""
    taken = {os.path.realpath(name): f"{name}, which the replay reads" for name in inputs if name != _STANDARD_STREAM}
    for flag, name in outputs.items():
        if name is None:
            continue
        path = os.path.realpath(name)
        if path in taken:
            raise click.BadParameter(f"that would overwrite {taken[path]}", param_hint=flag)
        if not Path(path).parent.is_dir():
            raise click.BadParameter(f"the folder {Path(name).parent} does not exist", param_hint=flag)
        taken[path] = f"the file of {flag}"


def _write(name: str | None, write: Callable[[IO[str]], None]) -> None:
    if name is not None:
        try:
            with click.open_file(name, "w", encoding="utf-8", errors="backslashreplace") as file:
                write(file)
        except OSError as error:
            raise click.ClickException(f"cannot write {name}: {error.strerror}") from None
