"""eppsim demo."""

import sys
from contextlib import ExitStack

import click

from simulator.cli.output import say, wrapped
from simulator.documents.problems import unknown
from simulator.testing.control import Control
from simulator.testing.terminal import printable


@click.command()
@click.argument("name", required=False)
@click.option(
    "--step/--no-step",
    default=None,
    help="Wait for Enter before each step, or play straight through. The default is to wait on a terminal.",
)
@click.option("--xml", is_flag=True, help="Show each command and reply as XML, apart from greetings and logins.")
@click.option(
    "--attach",
    is_flag=True,
    help="Play on the running simulator (EPPSIM_CONTROL_URL), replacing its state, instead of starting one.",
)
def demo(name: str | None, step: bool | None, xml: bool, attach: bool) -> None:
    """Play a narrated story in real EPP. Without NAME, list the stories."""
    from simulator.cli.demos import STORIES
    from simulator.cli.demos.stage import Stage

    if name is None:
        for each, story in STORIES.items():
            _tell(story.summary, f"{each:<12}", " " * 12)
        say()
        say("Play one with: eppsim demo NAME")
        return
    if name not in STORIES:
        raise click.BadParameter(printable(unknown("demo", name, STORIES)), param_hint="NAME")
    stepping = sys.stdin.isatty() and sys.stdout.isatty() if step is None else step
    with ExitStack() as stack:
        control = _running() if attach else _started(stack)
        stage = stack.enter_context(Stage(control, stepping=stepping, xml=xml))
        click.secho(wrapped(STORIES[name].summary), bold=True)
        _tell(f"Watch it in the console: {control.url}/")
        if attach:
            _tell("This replaces the state of that simulator, and ends its sessions.")
            stage.pause("Enter: replace it, Ctrl-C: leave it as it is")
        STORIES[name].play(stage)
        say()
        say("The end.")
        if not attach:
            stage.pause("Enter: stop the simulator and its console")


def _tell(text: str, first: str = "", rest: str = "") -> None:
    for line in wrapped(text, first, rest).splitlines():
        say(line)


def _running() -> Control:
    control = Control()
    # Fail before the story begins.
    control.get("info")
    return control


def _started(stack: ExitStack) -> Control:
    from simulator.testing.handle import Simulator

    return stack.enter_context(Simulator()).control
