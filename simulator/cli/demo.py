"""eppsim demo."""

import click


@click.command()
@click.argument("name", required=False)
@click.option(
    "--step/--no-step",
    default=None,
    help="Wait for Enter before each step, or play straight through. The default is to wait on a terminal.",
)
@click.option("--xml", is_flag=True, help="Show each command and reply as XML.")
@click.option(
    "--attach",
    is_flag=True,
    help="Play on the running simulator (EPPSIM_CONTROL_URL), replacing its state, instead of starting one.",
)
def demo(name: str | None, step: bool | None, xml: bool, attach: bool) -> None:
    """Play a narrated story in real EPP. Without NAME, list the stories."""
    raise NotImplementedError
