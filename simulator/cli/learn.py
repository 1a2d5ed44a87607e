"""The command that learns an operator file from a registrar's logs."""

import click

from simulator.cli.output import say
from simulator.cli.progress import ProgressLine
from simulator.cli.stopping import aborted_by_signals
from simulator.memory import keep_some_spare
from simulator.progress import watched_by


@click.command()
@click.argument("logs", metavar="LOG...", nargs=-1, required=True)
@click.option(
    "-o",
    "--output",
    metavar="FILE",
    type=click.Path(dir_okay=False, readable=False, allow_dash=True),
    default="-",
    help="Write the operator file here. Without it, the file is printed, and the summary goes to standard error.",
)
@click.option("--like", metavar="OPERATOR", help="Start from this operator, and write only what differs from it.")
@click.option(
    "--schemas", metavar="PATH", multiple=True, help="The registry's own XSD, or a folder of them. Repeatable."
)
@click.option("--force", is_flag=True, help="Overwrite the file if it exists.")
def learn(logs: tuple[str, ...], output: str, like: str | None, schemas: tuple[str, ...], force: bool) -> None:
    """Learn from your EPP logs an operator file, under which eppsim behaves as your registry does.

    The file holds no customer's name, person, secret, account or balance.
    """
    from simulator.learning import api
    from simulator.testing.terminal import printable

    path, line = None if output == "-" else output, ProgressLine()
    with aborted_by_signals(line), watched_by(keep_some_spare), line.showing():
        learnt = api.learn(logs, path, like=like, schemas=schemas, overwrite=force)
    if path is None:
        click.echo(learnt.text.encode(), nl=False)
        click.echo("\n".join(map(printable, learnt.summary.lines())), err=True)
        return
    for each in (*learnt.summary.lines(), ""):
        say(each)
    say(f"Wrote {path}, {learnt.text.count(chr(10)):,} lines. Review it, and run it with: eppsim serve {path}")
