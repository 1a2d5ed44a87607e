"""eppsim journal."""

import json
import time
from collections.abc import Iterator
from contextlib import suppress
from http import HTTPStatus
from typing import Any

import click

from simulator.cli.output import write
from simulator.testing.control import Control, SimulatorError
from simulator.testing.terminal import printable

_POLL_SECONDS = 0.2
_PAGE = 1000


def journal_line(entry: dict[str, Any]) -> str:
    when, objects = entry["time"][:19].replace("T", " "), entry["objects"]
    rules = f" [rule: {printable(', '.join(entry['rules']), 200)}]" if entry.get("rules") else ""
    if entry["type"] == "event":
        problem = (f" -> {entry['reason']}" if entry["reason"] else "") + rules
        return (
            f"{when}  {entry['registry'] or 'scenario'} clock  {entry['event']} {entry['kind']} {objects[0]}{problem}"
        )
    shown = [*objects[:3], f"and {len(objects) - 3} more"] if objects[3:] else objects
    asked = " ".join(word for word in (entry["command"], entry["op"], *shown) if word)
    outcome = f"{entry['result'] or ''} {entry['reason'] or ''}".strip() or "greeting"
    if entry["fault"]:
        has_outcome = entry["ran"] or entry["result"] or entry["type"] == "lookup"
        outcome = f"{outcome if has_outcome else 'not run'} [fault: {entry['fault']}]"
    who = f"{entry['registry']} #{entry['session'] or '-'} {printable(entry['client'] or '-', 40)}"
    return f"{when}  {who}  {printable(asked, 200)} -> {outcome}{rules}"


@click.command()
@click.option("--follow", "-f", is_flag=True, help="Keep printing entries as they come, also across resets.")
@click.option("--frames", is_flag=True, help="Print the XML too.")
@click.option("--json", "as_json", is_flag=True, help="Print JSON Lines, with the frames.")
@click.option("--registry", metavar="NAME", help="Only this registry's entries.")
@click.option("--client", metavar="ID", help="Only this registrar's entries.")
@click.option("--command", metavar="NAME", help="Only such commands, as in domain:create or 'domain:*'.")
@click.option("--name", metavar="GLOB", help="Only entries about objects whose name or id matches.")
def journal(follow: bool, frames: bool, as_json: bool, **filters: str | None) -> None:
    """Show the exchanges and clock events since the last reset."""
    with suppress(KeyboardInterrupt):
        for entry in _entries(Control(), follow, frames=frames or as_json, **filters):
            _print(entry, as_json)


def _entries(control: Control, follow: bool, **query: Any) -> Iterator[dict[str, Any]]:
    after, epoch, has_begun = 0, None, False
    while True:
        try:
            page = control.get("journal", epoch=epoch, after=after, limit=_PAGE, **query)
        except SimulatorError as error:
            if not (follow and has_begun and error.status == HTTPStatus.BAD_REQUEST):
                raise
            # The scenario in force lacks what the filter names, but the next one may have it.
            after, epoch = 0, None
            time.sleep(_POLL_SECONDS)
            continue
        if (missed := page["dropped"] - (after if page["epoch"] == epoch else 0)) > 0:
            click.echo(f"({missed:,} entries have left the journal)", err=True)
        yield from page["items"]
        after, epoch, has_begun = page["recorded"], page["epoch"], True
        if page["next"] is not None:
            after = page["items"][-1]["id"]
        elif not follow:
            return
        elif epoch < page["latest_epoch"]:
            after, epoch = 0, epoch + 1
        else:
            time.sleep(_POLL_SECONDS)


def _print(entry: dict[str, Any], as_json: bool) -> None:
    if as_json:
        click.echo(json.dumps(entry))
        return
    write(journal_line(entry))  # unlike `say`, this ends the command when its reader is gone
    for mark, frame in (("C", entry["request"]), ("S", entry["response"])):
        for line in (frame or "").splitlines():
            write(f"  {mark}: {line.expandtabs(4)}", longest=1 << 20)
