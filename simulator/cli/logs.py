"""The command that reads a client's logs, and turns them into a recording."""

import os
import sys
from collections import deque
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

import click

from simulator.cli.output import say
from simulator.cli.progress import ProgressLine
from simulator.cli.stopping import ending_signals, unwound_by
from simulator.testing.terminal import printable

if TYPE_CHECKING:
    from simulator.recordings.exchanges import Exchange
    from simulator.recordings.log import Log

_NO_PROMISE = (
    "People's data, secrets, names and ids are replaced. Read it before you share it: times, amounts, zones and "
    "the lengths of words remain, and so may a name that stands only in a message."
)


@click.command()
@click.argument("paths", metavar="LOG...", nargs=-1, required=True)
@click.option(
    "--output",
    "-o",
    metavar="FILE",
    type=click.Path(dir_okay=False, readable=False, allow_dash=True),
    help="Write the exchanges as a recording, with stand-ins for the secrets. With -, print it.",
)
@click.option("--keep-secrets", is_flag=True, help="Write passwords and authInfo as the log has them.")
@click.option("--anonymize", is_flag=True, help="Also replace people's data, names and ids, for a bug report.")
@click.option("--force", is_flag=True, help="Let -o overwrite a file.")
def logs(paths: tuple[str, ...], output: str | None, keep_secrets: bool, anonymize: bool, force: bool) -> None:
    """Find the EPP exchanges in any client's logs, and say what was found and what was left out.

    LOG is a file, which may be compressed, a folder, or - for standard input.
    """
    from simulator.recordings.log import Log
    from simulator.recordings.privacy.anonymizing import anonymized
    from simulator.recordings.secrets import without_secrets

    if keep_secrets and anonymize:
        raise click.UsageError("--anonymize and --keep-secrets exclude each other")
    for flag, is_given in (("--anonymize", anonymize), ("--keep-secrets", keep_secrets), ("--force", force)):
        if is_given and output is None:
            raise click.UsageError(f"{flag} needs -o FILE, or -o - to print")
    with unwound_by(ending_signals()), ProgressLine().showing():  # A signal takes the output's draft with it.
        log = Log(paths)
        if output is None:
            deque(log, maxlen=0)
        else:
            _require_no_input(output, log)
            _save(anonymized(log) if anonymize else log if keep_secrets else without_secrets(log), output, force)
    report = [*log.findings.summary(), *log.findings.remarks(), *log.findings.omissions()]
    if anonymize:
        report.append(_NO_PROMISE if output == "-" else f"Wrote {output}. {_NO_PROMISE}")
    elif output not in (None, "-"):
        secrets = "its secrets" if keep_secrets else "stand-ins for its secrets"
        report.append(f"Wrote {output}, with {secrets}. It still holds people's data.")
    for text in report:
        if output == "-":
            click.echo(printable(text), err=True)
        else:
            say(text)


def _require_no_input(output: str, log: "Log") -> None:
    for source in log.sources:
        with suppress(OSError):  # There is no such file yet.
            read = os.fstat(sys.stdin.fileno()) if source.is_standard_input else Path(source.name).stat()
            if output != "-" and os.path.samestat(read, Path(output).stat()):
                raise click.BadParameter(f"that would overwrite {source.name}, which is being read", param_hint="-o")


def _save(exchanges: "Iterable[Exchange]", output: str, force: bool) -> None:
    from simulator.documents.writing import save_whole
    from simulator.recordings.exchanges import recorded_line, write_recording

    path = Path(output)
    if output == "-" or (path.exists() and not path.is_file()):  # A pipe or a device must not be replaced.
        with click.open_file(output, "w") as file:
            write_recording(exchanges, file)
    else:
        target = path.resolve() if path.is_symlink() else path
        save_whole(map(recorded_line, exchanges), target, overwrite=force, mode=0o600)
