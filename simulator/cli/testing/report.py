"""eppsim report."""

from pathlib import Path

import click

from simulator.cli.testing.run import expectation_case, junit_option, save_junit
from simulator.testing.control import Control


@click.command()
@click.option("--client", metavar="ID", help="Only the expectations and the advice that are about this registrar.")
@junit_option
def report(client: str | None, junit: Path | None) -> None:
    """Print a running simulator's report on expectations and advice.

    Exits with 1 if an expectation is not met, or if there is no report.
    """
    from simulator.testing.report import format_report

    found = Control().get("report", client=client)
    save_junit(junit, "eppsim.report", list(map(expectation_case, found["expectations"])))
    click.echo(format_report(found))
    raise SystemExit(int(not found["passed"]))
