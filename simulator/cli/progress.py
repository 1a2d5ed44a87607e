"""A progress bar for `generate`."""

import sys
from collections.abc import Iterable

_WORTH_A_BAR = 20_000


def show_progress() -> None:
    from simulator.world.bulk import progress

    if sys.stderr.isatty():
        progress.set(_with_a_bar)


def _with_a_bar(steps: range, what: str) -> Iterable[int]:
    if len(steps) < _WORTH_A_BAR:
        return steps
    from rich.console import Console
    from rich.progress import track

    return track(steps, f"Generating {steps.stop:,} {what}", console=Console(stderr=True), transient=True)
