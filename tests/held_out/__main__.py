"""python -m tests.held_out --help"""

import tempfile
from collections import defaultdict
from pathlib import Path

import click

from simulator.recordings.exchanges import write_recording
from simulator.recordings.log import Log
from tests.held_out.folds import LESSON, judged_on, judged_on_hidden, parts_of
from tests.held_out.hidden import hidden_operator
from tests.held_out.playing import play, score
from tests.held_out.traffic import record

socket_option = click.option("--socket", is_flag=True, help="Play through a socket, as for the manual's figures.")
causes_option = click.option("--causes", is_flag=True, help="List what differs in the exchanges that were learnt from.")
keep_option = click.option("--keep", type=click.Path(file_okay=False, path_type=Path), help="Leave the files here.")


@click.group()
def main():
    """Play recordings against learnt files with no correction, and count what was not learnt from."""


@main.command()
@click.argument("recording", type=click.Path(exists=True, path_type=Path))
@click.option("--schemas", multiple=True, type=click.Path(exists=True, resolve_path=True))
@click.option("--parts", default=3, type=click.IntRange(2), help="Cut the recording into this many. Default: 3.")
@click.option("--only", type=click.IntRange(1), help="Hold out only this part. Default: each in turn.")
@socket_option
@causes_option
@keep_option
def log(recording, schemas, parts, only, socket, causes, keep):
    """Learn from all parts of a recording but one, and judge on that one."""
    exchanges, held_out = list(Log(recording)), []
    folder, tls_dir = _folders(keep, socket)
    for number, part in enumerate(parts_of(exchanges, parts), 1):
        if only in (None, number):
            fold = judged_on(part, exchanges, folder, schemas, tls_dir)
            click.echo(f"Part {number}, held out: {score(fold.held_out)}")
            held_out += fold.held_out
            if causes:
                _list_causes(fold.learnt_from)
    click.echo(f"All held out:     {score(held_out)}")


@main.command()
@click.argument("recording", type=click.Path(exists=True, path_type=Path))
@click.argument("operator", required=False, type=click.Path(exists=True, resolve_path=True))
@socket_option
@causes_option
def file(recording, operator, socket, causes):
    """Play a recording against an operator file, or against our defaults with its zones. Nothing is held out."""
    outcomes = play(list(Log(recording)), operator, _folders(None, socket)[1])
    click.echo(score(outcomes))
    if causes:
        _list_causes(outcomes)


@main.command()
@click.argument("seeds", nargs=-1, required=True, type=int)
@click.option("--length", default=LESSON, type=click.IntRange(1), help="Exchanges to learn from.")
@click.option("--partial", is_flag=True, help="Learn from one registrar's masked log, which begins in the middle.")
@socket_option
@causes_option
@keep_option
def hidden(seeds, length, partial, socket, causes, keep):
    """Learn eppsim under a random policy from one recording, and judge on another."""
    folder, tls_dir = _folders(keep, socket)
    held_out = []
    for seed in seeds:
        fold = judged_on_hidden(seed, folder, tls_dir, length, partial)
        click.echo(f"Seed {seed:2}, held out: {score(fold.held_out)}")
        held_out += fold.held_out
        if causes:
            _list_causes(fold.learnt_from)
    click.echo(f"All held out:      {score(held_out)}")


@main.command("record")
@click.argument("seed", type=int)
@click.argument("length", type=click.IntRange(1))
@click.argument("output", type=click.File("w", encoding="utf-8"))
def write(seed, length, output):
    """Write a recording of eppsim under a random policy."""
    write_recording(record(hidden_operator(seed), seed, length)[:length], output)


def _folders(keep, socket):
    temporary = Path(click.get_current_context().with_resource(tempfile.TemporaryDirectory()))
    (keep or temporary).mkdir(parents=True, exist_ok=True)
    return keep or temporary, temporary if socket else None


def _list_causes(outcomes):
    """In the order of their first lines, because an early difference may explain the later ones."""
    causes = defaultdict(list)
    for outcome in outcomes:
        for each in outcome.differences:
            if each.level == outcome.level:
                codes = (each.theirs, each.ours) if each.level == "code" else ()
                causes[each.level, outcome.command, each.path, codes].append((outcome.exchange.line, each))
    click.echo(f"  Learnt from:    {score(outcomes)}")
    for (level, command, path, _), found in causes.items():
        lines, first = list(dict.fromkeys(line for line, _ in found)), found[0][1]
        sides = f"theirs {first.theirs!r:.90}, ours {first.ours!r:.90}"
        click.echo(f"  {len(lines):3} {level:5} {command} {path}: {sides}; lines {' '.join(map(str, lines[:5]))}")


main()
