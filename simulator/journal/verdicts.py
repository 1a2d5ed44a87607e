"""The verdicts of a report: on the whole scenario, or on one registrar."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from simulator.documents.decoding import plain
from simulator.documents.problems import InputError
from simulator.journal.classes import ClassCheck
from simulator.journal.entries import Entry, Journal
from simulator.journal.expectations import Check, Verdict
from simulator.world.details import Json


def verdicts(checks: Sequence[Check], journal: Journal, client: str | None) -> Iterator[Json]:
    """A verdict on one registrar quotes only its own exchanges, so that it can be shown to that registrar."""
    own: defaultdict[str | None, list[Entry]] = defaultdict(list)
    if client is not None or any(isinstance(check, ClassCheck) for check in checks):
        for entry in journal:
            own[entry.client].append(entry)
    for index, check in enumerate(checks):
        if not isinstance(check, ClassCheck):
            if client in (None, check.client):
                yield plain(_verdict(check, journal if client is None else own[client]))
        elif members := check.clients():
            for member in members if client is None else {client}.intersection(members):
                yield plain(_of_member(check, member, own[member])) | {"client": member, "expectation": index}
        elif client is None:  # A misspelt glob must not pass.
            description = check.wanted.description or f"expect[{index}]"
            yield plain(Verdict(description, False, f"no registrar matches {check.glob}"))


def _of_member(check: ClassCheck, client: str, entries: Iterable[Entry]) -> Verdict:
    try:
        verdict = _verdict(check.member(client), entries)
    except InputError as error:
        verdict = Verdict(check.wanted.description or "the expectation", False, f"cannot be checked: {error}")
    verdict.description = f"{client}: {verdict.description}"
    return verdict


def _verdict(check: Check, entries: Iterable[Entry]) -> Verdict:
    verdict = check.verdict(entries)
    verdict.description = check.wanted.description or verdict.description
    return verdict
