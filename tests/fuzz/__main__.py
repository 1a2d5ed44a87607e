"""make fuzz ARGS="--seconds 60 --first 5000 commands" """

import resource
import signal
import time
import traceback
from collections import Counter
from itertools import count

import click

from tests.fuzz.runner import TARGETS, run_case

CASE_SECONDS = 10  # of processor time


def _give_up(*_):
    raise TimeoutError(f"one case took more than {CASE_SECONDS} seconds")


def timed_case(target, number, tally):
    signal.setitimer(signal.ITIMER_PROF, CASE_SECONDS, 1)  # it repeats, since the simulator may catch the first
    try:
        return run_case(target, number, tally)
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)


def fuzz(target, first, seconds):
    places, tally, end = Counter(), Counter(), time.monotonic() + seconds
    for number in count(first):
        if finding := timed_case(target, number, tally):
            places[finding.place] += 1
            if places[finding.place] == 1:
                click.echo(f"{finding.place}\n  {ascii(str(finding.error))[:300]}")
                click.echo(f'  Replay: make fuzz ARGS="{target} --case {number}"')
        if time.monotonic() >= end:
            break
    click.echo(f"{target}: cases {first} to {number}, {places.total()} failed, in {len(places)} places")
    click.echo("  " + ", ".join(f"{times} {word}" for word, times in tally.most_common()))
    return bool(places)


def replay(target, number):
    if finding := timed_case(target, number, Counter()):
        click.echo(f"Input: {finding.given!a}")
        traceback.print_exception(finding.error)
    else:
        click.echo(f"{target}: case {number} passes")
    return bool(finding)


@click.command()
@click.argument("targets", nargs=-1, type=click.Choice(list(TARGETS)))
@click.option("--seconds", default=30, show_default=True, help="For each target.")
@click.option("--megabytes", default=2048, show_default=True, help="The cap on address space.")
@click.option("--first", default=0, show_default=True, help="The number of the first case.")
@click.option("--case", type=int, help="Run only this case, and show its input and traceback.")
def main(targets, seconds, megabytes, first, case):
    """Fuzz the simulator in this process. No socket is opened. Exits with 1 if anything is found."""
    resource.setrlimit(resource.RLIMIT_AS, (megabytes * 2**20,) * 2)
    signal.signal(signal.SIGPROF, _give_up)
    failed = [fuzz(each, first, seconds) if case is None else replay(each, case) for each in targets or TARGETS]
    raise SystemExit(any(failed))


if __name__ == "__main__":
    main()
