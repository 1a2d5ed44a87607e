"""Prints the figures as the rows of a Markdown table."""

import tempfile

import click

from benchmarks.harness import Bench
from benchmarks.measures import GROUPS


@click.command()
@click.argument("groups", nargs=-1, type=click.Choice(list(GROUPS)))
def main(groups: tuple[str, ...]) -> None:
    """Measure the named groups, or all."""
    click.echo("| Measure | Figure | Target | Met | From |\n| --- | --- | --- | --- | --- |")
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(folder)
        for figure in (figure for name in groups or GROUPS for figure in GROUPS[name](bench)):
            limits = {"at least": figure.at_least, "at most": figure.at_most}
            target = "".join(f"{words} {limit:,g}" for words, limit in limits.items() if limit is not None)
            verdict = "" if not target else "yes" if figure.is_met else "**no**"
            decimals = 3 if 0 < figure.value < 0.1 else 2 if 0 < figure.value < 100 else 0
            value = f"{figure.value:,.{decimals}f}"
            click.echo(f"| {figure.measure} | {value} | {target} | {verdict} | {figure.detail} |")


main()
