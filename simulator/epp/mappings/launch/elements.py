"""The elements of launch-1.0, read and written."""

import re
from collections.abc import Iterable

from lxml import etree

from simulator.epp.mappings.base import read_time
from simulator.epp.marks import read_signed_marks
from simulator.epp.namespaces import LAUNCH
from simulator.epp.reading import Part, collapsed
from simulator.epp.spelling import SPELLING, spelled_time
from simulator.epp.writing import NOTHING, Writer, Xml
from simulator.registry.launch.claims import TMCH, ClaimsNotice, claim_key
from simulator.registry.launch.filings import Filing, LaunchRecord
from simulator.registry.launch.marks import Mark
from simulator.registry.launch.phases import PhaseName
from simulator.registry.launch.rules import label_of
from simulator.registry.refusals.codes import Refuse
from simulator.registry.registry import Registry
from simulator.timespec import EARLIEST, LATEST

xml = Writer(LAUNCH)
_TIME_IN_A_MARK = re.compile(r"(?<=Date>)[0-9-]+T[0-9:]{8}(\.[0-9]+)?Z(?=<)")


def read_phase(parent: Part) -> PhaseName:
    return PhaseName(parent["phase"].token, parent["phase"].attribute("name") or None)


def read_filing(create: Part, registry: Registry) -> Filing:
    return Filing(
        phase=read_phase(create),
        expected=create.attribute("type") or None,
        marks=(*map(_read_unsigned_mark, create.all("codeMark", "mark")), *read_signed_marks(create, registry)),
        codes=tuple(code.token for code in create.all("codeMark", "code")),
        notices=tuple(_read_notice(notice, registry.policy.refuse) for notice in create.all("notice")),
    )


def _read_unsigned_mark(mark: Part) -> Mark:
    """§2.6: nobody has vouched for it, so it has no time of validity either."""
    return Mark(
        id=collapsed(mark.element.findtext("*/{*}id")),
        labels=tuple(collapsed(label.text).lower() for label in mark.element.iterfind("*/{*}label")),
        not_before=EARLIEST,
        not_after=LATEST,
        xml=etree.tostring(mark.element, encoding="unicode", with_tail=False),
    )


def _read_notice(notice: Part, refuse: Refuse) -> ClaimsNotice:
    key = notice["noticeID"]
    times = read_time(notice["notAfter"], refuse), read_time(notice["acceptedDate"], refuse)
    return ClaimsNotice(key.token, key.attribute("validatorID", TMCH), *times)


def phase_element(phase: PhaseName | None) -> Xml:
    return xml.leaf("phase", phase.kind, name=phase.name) if phase else NOTHING


def check_data(phase: PhaseName | None, answers: Iterable[tuple[str, tuple[str, ...]]]) -> Xml:
    """Each answer is a name, and the validators that have a claim on it."""
    return xml.root("chkData", phase_element(phase), *(_claims_entry(*answer) for answer in answers))


def _claims_entry(name: str, validators: tuple[str, ...]) -> Xml:
    keys = (xml.leaf("claimKey", claim_key(label_of(name.lower()), each), validatorID=each) for each in validators)
    return xml.node("cd", xml.leaf("name", name, exists=bool(validators)), *keys)


def creation_data(phase: PhaseName, application_id: str) -> Xml:
    return xml.root("creData", phase_element(phase), xml.leaf("applicationID", application_id))


def info_data(phase: PhaseName, application_id: str | None, status: str, marks_of: LaunchRecord | None = None) -> Xml:
    marks = map(_in_style, marks_of.marks if marks_of else ())
    identity = xml.leaf("applicationID", application_id)
    return xml.root("infData", phase_element(phase), identity, xml.node("status", s=status), *marks)


def _in_style(mark: str) -> Xml:
    """A mark is shown as its client wrote it, except that a reply style also holds for its times."""
    spelling = SPELLING.get()
    if not spelling.is_styled:
        return Xml(mark)
    return Xml(_TIME_IN_A_MARK.sub(lambda time: spelled_time(time[0], spelling.form), mark))
