"""The eppsim command. Each subcommand imports what it needs when it runs, so that all of them start quickly."""

from typing import Any

import click

from simulator import __version__
from simulator.cli.demo import demo
from simulator.cli.files import check, scenarios
from simulator.cli.journal import journal
from simulator.cli.learn import learn
from simulator.cli.logs import logs
from simulator.cli.record import record
from simulator.cli.remote import clock, do, send
from simulator.cli.replay import replay
from simulator.cli.serve import serve
from simulator.cli.testing.drill import drill
from simulator.cli.testing.report import report
from simulator.cli.testing.run import run
from simulator.documents.problems import InputError
from simulator.memory import NO_ROOM
from simulator.testing.control import SimulatorError
from simulator.testing.terminal import printable


class _Group(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except InputError as error:
            raise click.ClickException("\n".join(map(printable, error.lines))) from None
        except MemoryError:
            raise click.ClickException(f"{NO_ROOM}: allow more, or load fewer objects") from None
        except SimulatorError as error:  # The server puts each of several errors on a line of its own.
            raise click.ClickException("\n".join(map(printable, str(error).split("\n")))) from None


@click.group(
    cls=_Group,
    commands=[serve, run, drill, report, demo, send, clock, do, journal, logs, record, check, scenarios, replay, learn],
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(__version__, prog_name="eppsim")
def main() -> None:
    """An in-memory domain registry that speaks EPP, on a virtual clock."""
