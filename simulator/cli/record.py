"""eppsim record."""

import json
import re
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

import click

from simulator.cli.output import say
from simulator.cli.progress import ProgressLine
from simulator.cli.serve import FILE, PORT, new_reactor, tls_dir_option, write_atomically
from simulator.cli.stopping import Stopper
from simulator.testing.terminal import printable

if TYPE_CHECKING:
    from simulator.server.recorder.tape import Tape

_DEFAULT_PORT = 7790
_LAST_REPLY_SECONDS = 0.2


def _host_and_port(context: click.Context, parameter: click.Parameter, text: str) -> tuple[str, int]:
    found = re.fullmatch(r"(?:\[([0-9A-Fa-f:.]+)]|((?:[\w-]{1,63}\.)*[\w-]{1,63})\.?):([0-9]{1,5})", text, re.ASCII)
    if not found or not 0 < int(found[3]) < 1 << 16:
        raise click.BadParameter("write the registry's host and port, such as epp.registry.example:700")
    return found[1] or found[2], int(found[3])


@click.command()
@click.argument("server", metavar="HOST:PORT", callback=_host_and_port)
@click.option("-o", "--output", type=FILE, required=True, help="The recording to write. It must not exist yet.")
@click.option(
    "--port",
    type=PORT,
    default=_DEFAULT_PORT,
    metavar="N",
    help=f"Where your client connects, on loopback. With 0, the system chooses. Default: {_DEFAULT_PORT}.",
)
@click.option(
    "--ca", type=FILE, help="Trust these issuers of the registry's certificate, in PEM. Default: the system's."
)
@click.option("--cert", type=FILE, help="Your client certificate and its chain, in PEM, to show to the registry.")
@click.option("--key", type=FILE, help="Its unencrypted private key, if that is not in the same file.")
@tls_dir_option
@click.option(
    "--ready-file",
    type=FILE,
    help="Once the port listens, write `port` and `ca_file` to this file as JSON. A clean stop removes the file.",
)
def record(
    server: tuple[str, int],
    output: Path,
    port: int,
    ca: Path | None,
    cert: Path | None,
    key: Path | None,
    tls_dir: Path | None,
    ready_file: Path | None,
) -> None:
    """Stand between your client and the registry at HOST:PORT, and record what they say, without its secrets."""
    from simulator.server.ports import LOOPBACK, addresses_of, is_loopback, listen
    from simulator.server.recorder.proxy import Recorder
    from simulator.server.recorder.tape import Tape
    from simulator.server.recorder.upstream import Upstream
    from simulator.server.tls.certificates import Authority, Credentials, TlsError, default_tls_dir
    from simulator.server.tls.contexts import secured, server_context

    if key and not cert:
        raise click.UsageError("--key needs --cert")
    if is_loopback(server[0]) and server[1] == port:
        raise click.UsageError("the recorder would connect to itself: choose another --port")
    if ready_file and ready_file.resolve() == output.resolve():
        raise click.UsageError("-o and --ready-file name the same file")
    reactor, failures = new_reactor(), list[str]()

    def fail(message: str) -> None:
        failures.append(message)
        reactor.callLater(_LAST_REPLY_SECONDS, reactor.stop)

    try:
        upstream = Upstream(*server, ca, Credentials(cert, key or cert) if cert else None)
        authority = Authority(tls_dir.expanduser() if tls_dir else default_tls_dir())
        recorder = Recorder(reactor, upstream, _warn)
        factory = secured(recorder, server_context(authority.server_credentials()), reactor)
        port = listen(reactor, addresses_of(LOOPBACK), port, factory, "the recorder")[0].getHost().port
        recorder.tape = tape = Tape(output, fail)
    except (TlsError, ValueError) as error:
        raise click.ClickException(printable(str(error))) from None
    except FileExistsError:
        raise click.ClickException(printable(f"{output} exists: remove it, or name another file")) from None
    except OSError as error:
        raise click.ClickException(printable(f"cannot write {output}: {error.strerror}")) from None

    def announce() -> None:
        try:
            if ready_file is not None:
                write_atomically(ready_file, json.dumps({"port": port, "ca_file": str(authority.ca_file)}, indent=2))
        except OSError as error:
            fail(f"cannot write {ready_file}: {error.strerror}")
            return
        say(f"Recording {upstream} to {output}. Ctrl-C stops.")
        say(f"Let your client connect to {LOOPBACK}:{port} (TLS), and trust {authority.ca_file}")

    def remove_ready_file() -> None:
        if ready_file is not None and ready_file.is_file():
            ready_file.unlink()

    reactor.callLater(0, announce)
    Stopper(reactor, None, ProgressLine(), remove_ready_file).run()
    _finish(tape, output, failures[0] if failures else None if tape.exchanges else recorder.last_failure)


def _finish(tape: "Tape", output: Path, failure: str | None) -> None:
    tape.close()
    if not tape.exchanges:
        output.unlink(missing_ok=True)  # An empty file would only stand in the way of the next try.
    if failure:
        raise click.ClickException(printable(failure))
    say(f"Recorded {tape.exchanges} exchanges to {output}." if tape.exchanges else "Nothing was recorded.")


def _warn(message: str) -> None:
    with suppress(OSError):  # The client's sessions outlive whoever was reading this.
        click.echo(printable(message), err=True)
