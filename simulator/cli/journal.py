"""eppsim journal."""

import json
import time
from typing import Any

import click

from simulator.cli.output import printable, say
from simulator.testing.control import Control

_POLL_SECONDS = 0.2
_PAGE = 1000


def journal_line(entry: dict[str, Any]) -> str:
    when, objects = entry["time"][:19].replace("T", " "), entry["objects"]
    if entry["type"] == "event":
        problem = f" -> {entry['reason']}" if entry["reason"] else ""
        return (
            f"{when}  {entry['registry'] or 'scenario'} clock  {entry['event']} {entry['kind']} {objects[0]}{problem}"
        )
    shown = [*objects[:3], f"and {len(objects) - 3} more"] if objects[3:] else objects
    asked = " ".join(word for word in (entry["command"], entry["op"], *shown) if word)
    outcome = f"{entry['result']} {entry['reason'] or ''}".rstrip() if entry["result"] else "greeting"
    if entry["fault"]:
        outcome = f"{outcome if entry['ran'] or entry['result'] else 'not run'} [fault: {entry['fault']}]"
    who = f"{entry['registry']} #{entry['session'] or '-'} {printable(entry['client'] or '-', 40)}"
    return f"{when}  {who}  {printable(asked, 200)} -> {outcome}"


@click.command()
@click.option("--follow", "-f", is_flag=True, help="Keep printing entries as they come, also across resets.")
@click.option("--frames", is_flag=True, help="Print the XML too.")
@click.option("--json", "as_json", is_flag=True, help="Print JSON Lines, with the frames.")
@click.option("--registry")
@click.option("--client", metavar="ID")
@click.option("--command", metavar="NAME", help="Such as domain:create or domain:*.")
@click.option("--name", metavar="GLOB", help="The object.")
def journal(follow: bool, frames: bool, as_json: bool, **filters: str | None) -> None:
    """Show the exchanges and clock events since the last reset."""
    control, after, epoch = Control(), 0, None
    while True:
        page = control.get("journal", after=after, limit=_PAGE, frames=frames or as_json, **filters)
        was_reset, epoch = epoch not in (None, page["epoch"]), page["epoch"]
        if was_reset:
            after = 0
            continue
        for entry in page["items"]:
            _print(entry, as_json)
            after = entry["id"]
        if page["next"] is None:
            if not follow:
                return
            try:
                time.sleep(_POLL_SECONDS)
            except KeyboardInterrupt:
                return


def _print(entry: dict[str, Any], as_json: bool) -> None:
    if as_json:
        click.echo(json.dumps(entry))
        return
    click.echo(printable(journal_line(entry)))  # unlike `say`, this ends the command when its reader is gone
    for mark, frame in (("C", entry["request"]), ("S", entry["response"])):
        for line in (frame or "").splitlines():
            say(f"  {mark}: {line}", longest=1 << 20)
