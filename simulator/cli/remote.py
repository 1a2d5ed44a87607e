"""Commands that talk to a running simulator, found through EPPSIM_CONTROL_URL or on the default port."""

import json
from contextlib import suppress
from pathlib import Path
from typing import Any, BinaryIO

import click

from simulator.cli.output import say, wrapped
from simulator.testing.control import Control, SimulatorError
from simulator.testing.terminal import printable


@click.command()
@click.argument("files", metavar="FILE...", nargs=-1, type=click.File("rb"))
@click.option("--registry", metavar="NAME", help="The registry to log in to. Default: the first.")
@click.option("--client", metavar="ID", help="The registrar to log in as. Default: the first.")
@click.option("--check", "names", multiple=True, metavar="NAME", help="Also send a domain check for this name.")
@click.option("--poll", is_flag=True, help="After everything else, read the poll queue and acknowledge each message.")
@click.option("--as-is", is_flag=True, help="Do not add the namestore extension to a file that lacks it.")
@click.option("--cert", type=click.Path(exists=True, dir_okay=False), help="A client certificate, in PEM.")
@click.option("--key", type=click.Path(exists=True, dir_okay=False), help="Its key, if that is not in the same file.")
def send(
    files: tuple[BinaryIO, ...],
    registry: str | None,
    client: str | None,
    names: tuple[str, ...],
    poll: bool,
    as_is: bool,
    cert: str | None,
    key: str | None,
) -> None:
    """Log in, send each XML file (- reads standard input), and print the replies.

    A file is sent as it is, except that the namestore extension is added where the registry needs it.
    Exits with 1 if a command was refused. If the first file is a login, no other login is sent.
    """
    from simulator.epp.command import read_command
    from simulator.epp.namespaces import DOMAIN
    from simulator.testing.connection import Connection, Response

    if not (files or names or poll):
        raise click.UsageError("give a FILE, --check or --poll")
    if key and not cert:
        raise click.UsageError("--key needs --cert")
    frames = [file.read() for file in files]
    for file, frame in zip(files, frames, strict=True):
        if not frame:
            raise click.ClickException(printable(f"{file.name} is empty"))
    replies: list[Response] = []

    def show(reply: Response) -> Response:
        replies.append(reply)
        click.echo("\n".join(printable(line, 1 << 20) for line in str(reply).split("\n")))
        return reply

    with Connection(Control(), registry, (cert, key or cert) if cert else None) as connection:
        if not frames or read_command(connection.renaming.inward(frames[0])).verb != "login":
            connection.login(client, [uri for frame in frames if (uri := read_command(frame).namespace)])
        for frame in frames:
            show(connection.send(frame if as_is else connection.routed(frame)))
        if names:
            from xml.sax.saxutils import escape  # slow to import

            listed = "".join(f"<name>{escape(name)}</name>" for name in names)
            extension = f"<extension>{routing}</extension>" if (routing := connection.routing(names[0])) else ""
            show(connection.command(f'<check><check xmlns="{DOMAIN}">{listed}</check></check>{extension}'))
        while poll and (queues := show(connection.command('<poll op="req"/>')).elements("msgQ")):
            if not (ack := connection.command(f'<poll op="ack" msgID="{queues[0].get("id")}"/>')).ok:
                show(ack)  # The same message would come again for ever.
                break
        with suppress(SimulatorError):  # one of the files may have ended the session
            connection.command("<logout/>")
    raise SystemExit(int(not all(reply.ok for reply in replies)))


@click.group(invoke_without_command=True, subcommand_metavar="[COMMAND] [ARGS]...")
@click.pass_context
def clock(context: click.Context) -> None:
    """Show the virtual clock, or move it."""
    if context.invoked_subcommand is None:
        _show_clock(Control().get("clock"))


_ANY_VALUE = {"ignore_unknown_options": True}  # so that -5d reaches the simulator, which explains what is wrong


@clock.command(context_settings=_ANY_VALUE)
@click.argument("duration")
def advance(duration: str) -> None:
    """Move forward by DURATION, such as 90s, 12h, 5d, 6mo or 1y."""
    _show_clock(Control().do("advance_clock", by=duration))


@clock.command("set", context_settings=_ANY_VALUE)
@click.argument("time")
def set_time(time: str) -> None:
    """Move forward to TIME, such as 2030-01-05T12:00:00Z."""
    _show_clock(Control().do("advance_clock", to=time))


@clock.command(context_settings=_ANY_VALUE)
@click.argument("n")
def rate(n: str) -> None:
    """Run at N virtual seconds per second. 0 stops the clock."""
    _show_clock(Control().do("set_clock_rate", rate=n))


def _show_clock(state: dict[str, Any]) -> None:
    events = f", events run: {state['events']}" if "events" in state else ""
    say(f"{state['now']} (rate {state['rate']}{events})")


@click.command()
@click.argument("action", required=False)
@click.argument("pairs", metavar="[KEY=VALUE]...", nargs=-1)
def do(action: str | None, pairs: tuple[str, ...]) -> None:
    """Run an action and print its result. Without ACTION, list them.

    Write lists and mappings as in YAML, or repeat a key to make a list.
    The keys scenario and snapshot take a path, and send what the file holds. Add encoding=NAME if it is not Unicode.
    The key xml takes XML or a path.
    """
    if action is None:
        _list_actions()
        return
    values: dict[str, list[Any]] = {}
    words = dict(pair.split("=", 1) for pair in pairs if "=" in pair)
    encoding = words.get("encoding") if "scenario" in words else None  # The file is read here, and not by the server.
    for pair in pairs:
        key, equals, text = pair.partition("=")
        if not equals:
            raise click.UsageError(printable(f"{pair!r} is not KEY=VALUE"))
        if encoding is None or key != "encoding":
            values.setdefault(key, []).append(_value(key, text, encoding))
    result = Control().do(action, **{key: given[0] if len(given) == 1 else given for key, given in values.items()})
    click.echo(json.dumps(result, indent=2))


def _value(key: str, text: str, encoding: str | None) -> Any:
    if key == "xml":
        from simulator.scenario.composing.files import xml_or_its_file

        try:
            return xml_or_its_file(text, Path())
        except ValueError as error:
            raise click.ClickException(printable(f"xml: {error}")) from None
    structured = text.startswith(("[", "{")) and key not in ("text", "reason", "id")
    if not structured and key not in ("scenario", "snapshot"):
        return text
    from simulator.cli.files import dry_site
    from simulator.documents.reading import read_text
    from simulator.scenario.format import parse, read_scenario
    from simulator.scenario.further_errors import with_further_errors
    from simulator.scenario.simulation import Simulation

    if structured:
        return read_text(text, key).data
    document = read_scenario(Path(text), encoding)
    # The server gets plain data, so only here can an error name the file and the line.
    with with_further_errors(dry_site()):
        Simulation(parse(document), dry_site())
    return document.data


def _list_actions() -> None:
    from msgspec.structs import fields

    from simulator.documents.descriptions import description_of
    from simulator.scenario.actions import ACTIONS

    definition: Any
    for name, definition in ACTIONS.items():
        keys = [f"{field.name}=" if field.required else f"[{field.name}=]" for field in fields(definition)]
        say(" ".join([name, *keys]))
        for line in wrapped(description_of(definition), "    ", "    ").splitlines():
            say(line)
