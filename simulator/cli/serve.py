"""eppsim serve."""

import gc
import json
import logging
import os
import shlex
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from functools import cache, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from simulator.cli.files import dry_site, encoding_option
from simulator.cli.journal import journal_line
from simulator.cli.output import say
from simulator.cli.progress import ProgressLine
from simulator.cli.stopping import Stopper, aborted_by_signals
from simulator.documents.problems import at
from simulator.memory import keep_some_spare
from simulator.progress import watched_by
from simulator.testing.control import DEFAULT_URL
from simulator.testing.shell import own_program, shell_line
from simulator.testing.terminal import printable

if TYPE_CHECKING:
    from simulator.journal.entries import Entry
    from simulator.server.service import Service

_ALLOCATIONS_BETWEEN_COLLECTIONS = 10_000
PORT = click.IntRange(0, 65535)
FILE = click.Path(dir_okay=False, path_type=Path)
tls_dir_option = click.option(
    "--tls-dir",
    type=click.Path(file_okay=False, path_type=Path),
    envvar="EPPSIM_TLS_DIR",
    metavar="DIR",
    help="Where the test CA is kept. Default: EPPSIM_TLS_DIR, or else eppsim in your cache folder.",
)


@click.command()
@click.argument("scenario", required=False)
@click.option(
    "--host", default="localhost", metavar="ADDRESS", help="Where to listen. Default: loopback, on IPv4 and IPv6."
)
@click.option(
    "--port",
    type=PORT,
    metavar="N",
    help="The registries listen on N, N + 1 and so on, instead of their profiles' ports. "
    "With 0, the system chooses every port that no other flag sets.",
)
@click.option(
    "--control-port", type=PORT, metavar="N", help="The port of the control API, the console and RDAP. Default: 7780."
)
@click.option(
    "--dns-port",
    type=PORT,
    metavar="N",
    help="The DNS port, for UDP and TCP. Default: 7753, or a free port if --port is 0, "
    "or if --port is given and 7753 is taken.",
)
@click.option("--whois-port", type=PORT, metavar="N", help="Serve WHOIS on this port. With 0, the system chooses one.")
@click.option(
    "--rdap-port",
    type=PORT,
    metavar="N",
    help="Serve RDAP as a gTLD does on this port, over HTTPS and to anyone. With 0, the system chooses one.",
)
@click.option(
    "--start",
    metavar="TIME",
    help="Set the clock to this time and stop it, also for scenarios loaded later that set no clock.",
)
@tls_dir_option
@click.option("--tls-name", multiple=True, metavar="NAME", help="A further host name or address for the certificate.")
@click.option(
    "--cert",
    type=FILE,
    help="Your own server certificate and its chain, in PEM. Clients are told to trust this file, "
    "so end the chain with its root.",
)
@click.option("--key", type=FILE, help="Its unencrypted private key, if that is not in the same file.")
@click.option("--no-tls", is_flag=True, help="Serve EPP over plain TCP, and --rdap-port over plain HTTP.")
@click.option(
    "--token",
    envvar="EPPSIM_TOKEN",
    help="Require this bearer token on the control API. Default: EPPSIM_TOKEN. "
    "If there is none and --host is not loopback, one is made and printed.",
)
@click.option(
    "--registrar-access",
    is_flag=True,
    help="Let each registrar sign in to the control API and the console with its id and EPP password, "
    "and see only what is its own. All else needs the token. If there is none, one is made and printed.",
)
@click.option("--state", type=FILE, help="Keep the state in this file, and resume from it if it is there.")
@click.option(
    "--ready-file",
    type=FILE,
    help="Once every port listens, write what GET /v1/info returns to this file, atomically. "
    "A clean stop removes the file.",
)
@encoding_option
@click.option("--quiet", is_flag=True, help="Print errors only.")
def serve(scenario: str | None, ready_file: Path | None, quiet: bool, **options: Any) -> None:
    """Run the registries of SCENARIO, a file or a shipped name, until Ctrl-C or SIGTERM. Print each exchange."""
    if ready_file and options["state"] and os.path.realpath(ready_file) == os.path.realpath(options["state"]):
        raise click.UsageError("--state and --ready-file name the same file")
    line = ProgressLine()
    with nullcontext() if quiet else line.showing():
        with aborted_by_signals(line), watched_by(keep_some_spare), _without_garbage_collection():
            reactor = new_reactor()
            service = _start(reactor, scenario, **options)
        if not quiet:
            service.simulation.observers.append(partial(_print_exchange, line))
        failures: list[str] = []

        def announce() -> None:  # Signals are handled by now, so a script may stop us as soon as it sees this.
            try:
                if ready_file is not None:
                    write_atomically(ready_file, json.dumps(service.info(), indent=2))
            except OSError as error:
                failures.append(f"cannot write {ready_file}: {error.strerror}")
                reactor.stop()
                return
            if not quiet:
                _print_banner(service)
            elif service.token and not options["token"]:
                say(f"control token: {service.token}")

        def remove_ready_file() -> None:
            if ready_file is not None and not failures:
                ready_file.unlink(missing_ok=True)

        reactor.callLater(0, announce)
        stopper = Stopper(reactor, service.keeper, line, remove_ready_file)
        stopper.run()
    gc.freeze()  # Otherwise the exit would free the objects one by one.
    if failure := next(iter(failures), stopper.failure):
        raise click.ClickException(printable(failure))


@contextmanager
def _without_garbage_collection() -> Iterator[None]:
    """What is imported and built at the start stays, and searching it for garbage would only take time."""
    gc.disable()
    try:
        yield
    finally:
        gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS)
        gc.enable()


def new_reactor() -> Any:
    from twisted.internet import reactor as installed_reactor
    from twisted.logger import STDLibLogObserver, globalLogBeginner

    logging.basicConfig(level=logging.ERROR, format="%(name)s: %(message)s")
    to_standard_logging: Any = STDLibLogObserver()
    globalLogBeginner.beginLoggingTo([to_standard_logging], redirectStandardIO=False)
    reactor: Any = installed_reactor
    reactor.stop = cache(reactor.stop)  # Only the first call counts, and Twisted would fail at a second.
    return reactor


def _start(
    reactor: Any,
    scenario: str | None,
    *,
    start: str | None,
    encoding: str | None,
    cert: Path | None,
    key: Path | None,
    no_tls: bool,
    tls_name: tuple[str, ...],
    tls_dir: Path | None,
    state: Path | None,
    **options: Any,
) -> "Service":
    from simulator.scenario.format import find
    from simulator.scenario.further_errors import with_further_errors
    from simulator.server.service import Service, Settings
    from simulator.server.tls.certificates import Credentials, TlsError
    from simulator.timespec import Moment

    if key and not cert:
        raise click.UsageError("--key needs --cert")
    if sum(map(bool, (cert, tls_name, no_tls))) > 1:
        raise click.UsageError("--cert, --tls-name and --no-tls exclude each other")
    with at("--start"):
        moment = None if start is None else Moment(start)
    settings = Settings(
        start=moment,
        tls=not no_tls,
        tls_dir=tls_dir.expanduser() if tls_dir else None,
        tls_names=tls_name,
        state=state.expanduser() if state else None,
        credentials=Credentials(cert, key or cert) if cert else None,
        **options,
    )
    try:
        with with_further_errors(dry_site()):
            return Service(reactor, None if scenario is None else find(scenario, encoding), settings)
    except (TlsError, ValueError) as error:
        raise click.ClickException(printable(str(error))) from None


def write_atomically(path: Path, content: str) -> None:
    draft = path.with_name(f".{path.name}.{os.getpid()}")
    draft.write_text(content + "\n", encoding="utf-8")
    draft.replace(path)


def _print_banner(service: "Service") -> None:
    info, world = service.info(), service.simulation.world
    pace = {0: "stopped", 1: "following real time"}.get(int(world.clock.rate) if world.clock.rate in (0, 1) else -1)
    say(f"eppsim {info['version']}, scenario {service.simulation.script.document.source}")
    for name, registry in world.registries.items():
        transport = "TLS" if info["ca_file"] else "plain TCP"
        zones = ", ".join(registry.zones.names[:6]) + (", ..." if registry.zones.names[6:] else "")
        say(f"  {name:8} {service.host}:{info['registries'][name]['port']} ({transport}), zones {zones}")
        say(f"  {'':8} accounts {', '.join(f'{each.login_name} / {each.password}' for each in registry.registrars)}")
    say(f"  control  {service.control_url}" + (f" (token {service.token})" if service.token else ""))
    say(f"  console  {service.control_url}/")
    say(f"  rdap     {service.control_url}/rdap/" + (f", and in public {service.rdap_url}" if service.rdap_url else ""))
    if service.whois_port:
        say(f"  whois    {service.host}:{service.whois_port}")
    say(f"  dns      {service.host}:{service.dns_port} (UDP and TCP)")
    if info["ca_file"]:
        say(f"  trust    {info['ca_file']}")
    if service.keeper:
        say(f"  state    {service.keeper.file} ({'resumed' if service.is_resumed else 'new'})")
    say(f"  clock    {world.clock.now:%Y-%m-%dT%H:%M:%SZ}, {pace or f'{world.clock.rate:g} times real time'}")
    for notice in world.notices:
        say(f"  note     {notice}")
    say()
    say(f"Try, in another terminal:  {_invocation(service)} send --check example.{world.registry(None).zones.names[0]}")
    say("Ctrl-C stops the simulator.")
    say()


def _invocation(service: "Service") -> str:
    words = [] if service.control_url == DEFAULT_URL else [f"EPPSIM_CONTROL_URL={service.control_url}"]
    if service.token:
        words.append(f"EPPSIM_TOKEN={shlex.quote(service.token)}")
    return " ".join([*words, shell_line(own_program())])


def _print_exchange(line: ProgressLine, entry: "Entry") -> None:
    from simulator.journal.entries import show_entry

    # Clock events are not printed, because one step may run a million of them.
    if entry.command is not None or entry.kind == "timeline":
        line.erase()
        say(journal_line(show_entry(entry, frames=False)))
