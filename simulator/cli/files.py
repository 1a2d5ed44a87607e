"""Commands about scenario files, which need no running simulator."""

import time
from typing import TYPE_CHECKING

import click

from simulator.cli.output import say
from simulator.cli.progress import ProgressLine
from simulator.cli.stopping import aborted_by_signals
from simulator.documents.problems import InputError
from simulator.memory import keep_some_spare
from simulator.progress import watched_by
from simulator.testing.terminal import printable

if TYPE_CHECKING:
    from simulator.scenario.site import MarkValidator, Site


def dry_site() -> "Site":
    """For building a scenario without serving it."""
    from simulator.scenario.direct import StillSite

    return StillSite(time.time(), _throwaway_validator)


def _throwaway_validator() -> "MarkValidator":
    from simulator.server.tls.marks import throwaway_validator

    return throwaway_validator()


encoding_option = click.option(
    "--encoding", metavar="NAME", help="The encoding of SCENARIO, such as cp1250, if the file is not Unicode."
)


@click.command()
@click.argument("names", metavar="SCENARIO...", nargs=-1, required=True)
@encoding_option
def check(names: tuple[str, ...], encoding: str | None) -> None:
    """Load scenarios without serving them, and report each error with its file, line and key."""
    line = ProgressLine()
    with aborted_by_signals(line), watched_by(keep_some_spare):
        are_sound = [_is_sound(name, encoding, line) for name in names]
    raise SystemExit(int(not all(are_sound)))


def _is_sound(name: str, encoding: str | None, line: ProgressLine) -> bool:
    """Build the scenario, and print what it holds or what is wrong."""
    from simulator.scenario.format import find
    from simulator.scenario.further_errors import with_further_errors
    from simulator.scenario.simulation import Simulation

    try:
        with line.showing(), with_further_errors(dry_site()):
            world = Simulation(find(name, encoding), dry_site()).world
    except InputError as error:
        click.echo("\n".join(map(printable, error.lines)), err=True)
        return False
    summaries = []
    for registry in world.registries.values():
        counts = [f"{store.plural}: {len(store.objects)}" for store in registry.stores.values() if store.objects]
        summaries.append(f"{registry.name} ({', '.join(counts) or 'empty'})")
    say(f"{name}: ok: {', '.join(summaries)}")
    for notice in world.notices:
        say(f"{name}: note: {notice.removeprefix(f'{name}: ')}")
    return True


@click.command()
def scenarios() -> None:
    """List the shipped scenarios."""
    from simulator.scenario.format import shipped, shipped_names

    width = max(map(len, shipped_names()))
    for name in shipped_names():
        say(f"{name:{width}}  {shipped(name).scenario.description}")
