"""The scenario file."""

import os.path
import re
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Annotated, Any, NamedTuple

from msgspec import Struct, field
from msgspec.structs import replace

from simulator.documents.decoding import decode, shaped_like
from simulator.documents.notes import taking_notes
from simulator.documents.problems import InputError
from simulator.documents.reading import Document, read_json, text_in, whole_content
from simulator.faults import Fault
from simulator.journal.expectations import Expectation
from simulator.registry.dns_statuses import DnsStatus
from simulator.scenario.composing.files import SCENARIOS, looks_like_a_path
from simulator.scenario.composing.layers import VERSION as VERSION
from simulator.scenario.composing.portfolios import scenario_in
from simulator.scenario.composing.registries import around_an_operator
from simulator.scenario.composing.scenarios import DEFAULT as DEFAULT
from simulator.scenario.composing.scenarios import composed
from simulator.scenario.opening import Opening
from simulator.scenario.snapshot_files.reading import SNAPSHOT_FORMAT, read_snapshot
from simulator.world.portfolio.source import Portfolio
from simulator.world.settings import ClockSettings, RegistryName, RegistrySettings

MOST_REGISTRIES = 100
SNAPSHOT_VERSION = 1
_IS_A_SNAPSHOT = re.compile(rf'"format"\s*:\s*"{re.escape(SNAPSHOT_FORMAT)}"'.encode())


class Scenario(Struct, frozen=True, kw_only=True):
    # `extends` and `portfolio` are resolved before decoding. They are listed for the schema and the manual.
    version: int
    """`1`. The only required key."""
    description: str = ""
    """What the scenario is for. `eppsim scenarios` shows it."""
    notes: tuple[str, ...] = ()
    """Lines to show at each load. eppsim adds its own, where it had to guess what a file means."""
    extends: tuple[str, ...] | None = None
    """A shipped name or a file, or a list of them: the [scenarios that this one changes](#extending-a-scenario)."""
    portfolio: Portfolio | None = None
    """A [CSV of domains](portfolio.md#in-a-scenario), divided among the registries."""
    seed: int = 0
    """The seed of every random choice. Default: 0."""
    clock: ClockSettings = ClockSettings()
    """`start` (default: now) and `rate`, in virtual seconds per second (default: 0 with a `start`, otherwise 1)."""
    registries: dict[RegistryName, RegistrySettings] = field(default_factory=dict)
    """[Each registry](#a-registry), under its name. Default: those of the scenario `default`, with their objects."""
    nameservers: dict[str, DnsStatus] = field(default_factory=dict)
    """For each host name, what that server answers to [.br checks](br.md#name-servers)."""
    faults: tuple[Fault, ...] = ()
    """[Failures to inject](faults.md)."""
    timeline: tuple[Annotated[dict[str, Any], shaped_like("step")], ...] = ()
    """[Actions to run at a time or upon a command](timeline.md)."""
    expect: tuple[Expectation, ...] = ()
    """[What the client must do](journal.md#expectations)."""

    def __post_init__(self) -> None:
        if len(self.registries) > MOST_REGISTRIES:  # each keeps a port open for good
            raise InputError(("registries",), f"are more than {MOST_REGISTRIES}")


class Script(NamedTuple):
    """A scenario and the document that it came from, so that an error can name the file and the line."""

    scenario: Scenario
    document: Document
    saved: dict[str, Any] | None = None  # a snapshot's state, to take the place of the scenario's objects

    def without_state(self) -> "Script":
        """The same script without a snapshot's saved state.

        The document is dropped too, because it holds that state.
        """
        return Script(self.scenario, Document(self.document.source))

    opening: Opening | None = None  # The scenario's objects, once they have been built, so that a reset can reuse them.
    keeps_its_clock: bool = False  # The server's --start must not replace this scenario's clock, even if it sets none.


def parse(document: Document) -> Script:
    if isinstance(document.data, dict) and document.data.get("format") == SNAPSHOT_FORMAT:
        return parse_snapshot(document)
    document = composed(document, None)
    with document.placing_errors(), taking_notes() as notes:
        if document.data is None:
            raise InputError((), f"is empty: a scenario has at least the line 'version: {VERSION}'")
        scenario = decode(document.data, Scenario)
    scenario = replace(scenario, notes=(*scenario.notes, *document.worded(notes)))
    if not scenario.registries:
        scenario = replace(scenario, registries=shipped(DEFAULT).scenario.registries)
    return Script(scenario, document)


def parse_snapshot(document: Document) -> Script:
    data = document.data
    with document.placing_errors():
        if not isinstance(data, dict) or data.get("format") != SNAPSHOT_FORMAT:
            raise InputError((), "is not what GET /v1/snapshot gives")
        if data.get("version") != SNAPSHOT_VERSION:
            raise InputError(("version",), f"this eppsim reads version {SNAPSHOT_VERSION}, not {data.get('version')}")
        scenario = decode(data.get("scenario"), Scenario, ("scenario",))
        order = decode(data.get("registry_order"), tuple[str, ...], ("registry_order",))
    in_order = {name: scenario.registries[name] for name in order if name in scenario.registries}
    return Script(replace(scenario, registries=in_order | scenario.registries), document, data)


def read_scenario(path: Path, encoding: str | None = None) -> Document:
    """Read a scenario and the files that it names, so that no later step has to open a file."""
    if os.path.isfile(path) and (snapshot := read_snapshot(path)):  # noqa: PTH113
        return snapshot
    return _from_bytes(whole_content(path), str(path), encoding, path)


def read_upload(content: bytes, name: str, encoding: str | None) -> Document:
    """Read a scenario, a CSV or a snapshot that came without its folder, and so may name no other file."""
    if _IS_A_SNAPSHOT.search(content.replace(b"\0", b"")):  # In UTF-16, these zeros stand between the letters.
        with suppress(ValueError, RecursionError):  # Below, the error gets its line.
            return Document(name, read_json(text_in(content, name, encoding).text.removeprefix("\ufeff")))
    return _from_bytes(content, name, encoding, None)


def _from_bytes(content: bytes, name: str, encoding: str | None, path: Path | None) -> Document:
    """The notes on the files become part of the document, so that they reach a server that never sees the files."""
    with taking_notes() as notes:
        given = around_an_operator(scenario_in(content, name, encoding))
        document = composed(given, path and path.parent, (path,) if path else ())
    if not (notes := [each for each in notes if each.path is None]) or not isinstance(document.data, dict):
        return document
    with document.placing_errors():
        lines = [*decode(document.data.get("notes"), tuple[str, ...], ("notes",)), *document.worded(notes)]
    return Document(document.source, document.data | {"notes": lines}, origins={(): (document, ())})


def shipped_names() -> list[str]:
    return SCENARIOS.names()


@cache
def shipped(name: str) -> Script:
    return parse(SCENARIOS.document(name))


def find(path_or_name: str, encoding: str | None = None) -> Script:
    """For the command line, where a file wins over a shipped scenario of the same name."""
    path = Path(path_or_name)
    # Path.is_file raises where a name is too long for the file system.
    is_a_path = looks_like_a_path(path_or_name) or os.path.isfile(path)  # noqa: PTH113
    return parse(read_scenario(path, encoding)) if is_a_path else shipped(path_or_name)
