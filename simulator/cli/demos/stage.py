"""The tools of a demo: steps, sessions, the clock, and checks that the registry did what the narration says."""

from collections.abc import Iterable
from contextlib import ExitStack
from datetime import datetime
from itertools import count
from typing import Any

import click

from simulator.cli.demos.commands import frame, payload, tag
from simulator.cli.output import wrapped
from simulator.testing.connection import Connection, Response
from simulator.testing.control import Control
from simulator.testing.terminal import printable

_START = "2026-01-05T12:00:00Z"
_LONGEST_LINE = 1 << 20  # A signed mark is one long line, and is shown whole.
_SUBJECTS = {"domain": "domain:name", "host": "host:name", "e164": "e164:dn"}


class Departure(click.ClickException):
    def __init__(self, detail: str) -> None:
        super().__init__(printable(f"the registry departed from the story: {detail}"))


def require(what: str, found: object, narrated: object) -> None:
    if found != narrated:
        raise Departure(f"{what} should be {narrated}, but is {found}")


def text(reply: Response, name: str) -> str:
    if not (found := reply.text(name)):
        raise Departure(f"the reply has no {name}")
    return found


def day(reply: Response, name: str) -> str:
    return text(reply, name)[:10]


def require_text(reply: Response, name: str, narrated: str) -> str:
    require(name, text(reply, name), narrated)
    return narrated


def require_values(reply: Response, name: str, attribute: str, *narrated: str) -> str:
    """Stop the demo unless the elements called `name` have just these values of the attribute, in any order."""
    found = [element.attrib[attribute] for element in reply.elements(name) if attribute in element.attrib]
    require(f"{name}/@{attribute}", _listed(sorted(found)), _listed(sorted(narrated)))
    return _listed(found)


def require_years_later(reply: Response, earlier: str, years: int) -> str:
    """Stop the demo unless the reply's expiry is that many years after `earlier`. Returns the day of expiry."""
    require("exDate", day(reply, "exDate"), f"{int(earlier[:4]) + years}{earlier[4:10]}")
    return day(reply, "exDate")


def _listed(values: Iterable[str]) -> str:
    return ", ".join(values) or "absent"


class Stage(ExitStack):
    """Leaving it closes the sessions that are still open."""

    def __init__(self, control: Control, *, stepping: bool, xml: bool) -> None:
        super().__init__()
        self.control = control
        self.transactions = count(1)
        self._stepping, self._xml = stepping, xml
        self._steps = count(1)
        self._registry = ""

    def set(self, registry: str, **objects: Any) -> None:
        """Load a scenario with these objects. The other registries are loaded empty, so that their ports stay open."""
        patient = {"policy": {"idle_timeout": "0s"}}  # a trainer may talk for long between two steps
        registries = {name: patient | (objects if name == registry else {}) for name in ("gtld", "br", "enum")}
        self.control.do("load_scenario", scenario={"version": 1, "clock": {"start": _START}, "registries": registries})
        self._registry = registry

    def session(self, client: str) -> "Session":
        connection = self.enter_context(Connection(self.control, self._registry))
        connection.login(client)
        return Session(self, connection, client)

    def pause(self, prompt: str = "Enter: go on") -> None:
        if self._stepping:
            click.prompt(click.style(f"[{prompt}]", dim=True), "", show_default=False, prompt_suffix=" ")

    def step(self, title: str) -> None:
        click.echo()
        self.pause()
        click.secho(wrapped(title, f"{next(self._steps)}. ", "   "), bold=True)

    def tell(self, words: str) -> None:
        click.echo(wrapped(words, "   ", "   "))

    def event(self, line: str, color: str = "cyan") -> None:
        click.secho(wrapped(line, " " * 5, " " * 7), fg=color)

    def show(self, document: Response) -> None:
        if self._xml:
            for line in str(document).splitlines():
                click.secho(f"         {printable(line, _LONGEST_LINE)}", dim=True)

    def advance(self, **how_far: str) -> None:
        now = datetime.fromisoformat(self.control.do("advance_clock", **how_far)["now"])
        self.event(f"The clock moves to {now:%Y-%m-%d %H:%M} UTC", "yellow")


class Session:
    """One registrar's session in a demo. Each command states the result code that the demo expects."""

    def __init__(self, stage: Stage, connection: Connection, client: str) -> None:
        self.client = client
        self._stage, self._connection = stage, connection

    def run(
        self, command: str, name: str, *content: str, extension: str = "", op: str = "", code: int = 1000
    ) -> Response:
        kind, _, verb = command.partition(":")
        body = tag(verb, payload(command, tag(_SUBJECTS[kind], name), *content), **({"op": op} if op else {}))
        return self._exchange(" ".join(filter(None, (command, op, name))), body, extension, code)

    def read_message(self) -> Response:
        """Poll, and acknowledge."""
        message = self._exchange("poll", tag("poll", op="req"), "", 1301)
        number = message.elements("msgQ")[0].attrib["id"]
        self._exchange(f"poll ack {number}", tag("poll", op="ack", msgID=number), "", 1000, 1300)
        return message

    def _exchange(self, label: str, body: str, extension: str, *codes: int) -> Response:
        command = frame(body, extension, f"DEMO-{next(self._stage.transactions)}").encode()
        self._stage.event(f"{self.client} > {label}")
        self._stage.show(Response(command))
        reply = self._connection.send(command)
        self._stage.event(f"{self.client} < {reply.code} {reply.text('msg')}", "green" if reply.ok else "red")
        self._stage.show(reply)
        if reply.code not in codes:
            reason = "" if reply.ok else f" ({reply.text('reason')})"
            raise Departure(f"{label} should get {codes[0]}, but got {reply.code}{reason}")
        return reply


def news(message: Response) -> str:
    """A poll message's own words. The first <msg> is the result's, and .br wraps its text in <txt>."""
    return message.text("txt") or message.texts("msg")[-1]
