"""Our schemas and the published ones give the same verdict on the same frames."""

import shutil
from collections import Counter
from pathlib import Path

import pytest
from lxml import etree

from tests.conformance.grammar import Grammar, payloads, used_paths
from tests.conformance.mutations import Mutator
from tests.conformance.samples.br import BR_FRAMES, BRDOMAIN
from tests.conformance.samples.core import CHANGE_POLL, DOMAIN, EPP, FRAMES, HOST, RGP, success
from tests.conformance.samples.enum import E164, ENUM_FRAMES
from tests.conformance.samples.extensions import EXTENSION_FRAMES, FEE_FRAMES, FINANCE
from tests.conformance.samples.launch import LAUNCH_FRAMES
from tests.conformance.samples.marks import MARK_FRAMES
from tests.conformance.samples.operations import OPERATION_FRAMES
from tests.conformance.samples.verisign import IDN_LANG, SYNC, VERISIGN_FRAMES
from tests.support.needs import reference_dir

SCHEMAS = Path(__file__).parents[2] / "schemas"
ALL_FRAMES = FRAMES | EXTENSION_FRAMES | FEE_FRAMES | BR_FRAMES | ENUM_FRAMES | MARK_FRAMES | LAUNCH_FRAMES
ALL_FRAMES |= OPERATION_FRAMES | VERISIGN_FRAMES
EXAMPLE_FOLDERS = {DOMAIN: "domain", BRDOMAIN: "brdomain", E164: "e164"}
DNS_BEFORE_DOC = ["brdomain/04-infData-response.xml", "brdomain/07-creData-response.xml"]
PARSER = etree.XMLParser(remove_blank_text=True, remove_comments=True)

each_namespace = pytest.mark.parametrize("namespace", ALL_FRAMES, ids=lambda namespace: namespace.rpartition(":")[2])


@pytest.fixture(scope="module")
def ours():
    return Grammar(SCHEMAS)


@pytest.fixture(scope="module")
def published():
    return Grammar(reference_dir() / "schemas")


def own_frames(namespace):
    return [etree.fromstring(text, PARSER) for text in ALL_FRAMES[namespace]()]


def example(name):
    return etree.parse(reference_dir() / "examples" / name, PARSER).getroot()


def in_todays_envelope(payload):
    """The wildcard of resData takes the payload of a command as well."""
    return etree.fromstring(success(f"<resData>{etree.tostring(payload, encoding='unicode')}</resData>"), PARSER)


def published_examples(namespace):
    if namespace not in EXAMPLE_FOLDERS:
        return []
    folder = EXAMPLE_FOLDERS[namespace]
    names = sorted(f"{folder}/{path.name}" for path in (reference_dir() / "examples" / folder).glob("*.xml"))
    frames = [example(name) for name in names if name not in DNS_BEFORE_DOC]
    if namespace == E164:  # neither grammar has the envelope of 2001
        frames = [in_todays_envelope(payload) for frame in frames for payload in payloads(frame, E164)]
    assert frames
    return frames


def verdicts(namespace, ours, published):
    """(path, change, our verdict, the published verdict) for each mutant."""
    frames = own_frames(namespace) + published_examples(namespace)
    for path, change, frame in Mutator(namespace, frames, [ours, published]):
        yield path, change, ours.accepts(frame), published.accepts(frame)


def test_every_namespace_of_ours_has_frames(ours):
    assert ours.namespaces == {*ALL_FRAMES, FINANCE}  # That one has no published schema to compare with.


@each_namespace
def test_our_frames_are_valid(namespace, ours):
    assert [etree.tostring(frame) for frame in own_frames(namespace) if not ours.accepts(frame)] == []


@each_namespace
def test_both_accept_the_frames_and_the_published_examples(namespace, ours, published):
    for frame in own_frames(namespace) + published_examples(namespace):
        assert (ours.accepts(frame), published.accepts(frame)) == (True, True), etree.tostring(frame)


@pytest.mark.parametrize("name", DNS_BEFORE_DOC)
def test_both_refuse_an_example_until_its_doc_precedes_its_dns(name, ours, published):
    frame = example(name)
    assert (ours.accepts(frame), published.accepts(frame)) == (False, False)

    pending = frame.find(f".//{{{BRDOMAIN}}}pending")
    pending.insert(0, pending.find(f"{{{BRDOMAIN}}}doc"))
    assert (ours.accepts(frame), published.accepts(frame)) == (True, True)


@each_namespace
def test_frames_use_everything_that_is_published(namespace, published):
    declared = published.declared_paths(namespace)
    assert declared
    assert sorted(declared - used_paths(own_frames(namespace), namespace)) == []


@each_namespace
def test_mutants_get_the_same_verdict(namespace, ours, published):
    tally, disagreements = Counter(), []
    for path, change, we_accept, they_accept in verdicts(namespace, ours, published):
        tally[they_accept] += 1
        if we_accept != they_accept:
            disagreements.append(f"{path}: {change}: only we {'accept' if we_accept else 'refuse'} it")
    assert not disagreements, "\n".join([f"{len(disagreements)} disagreements", *disagreements[:30]])
    fewest = 5 if namespace in (IDN_LANG, SYNC) else max(100, tally.total() // 20)  # Those two hold one strict value.
    assert min(tally[True], tally[False]) >= fewest, tally


@each_namespace
def test_mutations_are_undone(namespace, ours):
    """A change left behind would make all later mutants invalid, and both grammars would agree for nothing."""

    def content(frame):
        return [(element.tag, dict(element.attrib), element.text, element.tail) for element in frame.iter()]

    original = own_frames(namespace)[0]
    (mutated,) = {frame for _, _, frame in Mutator(namespace, [original], [ours])}
    assert content(mutated) == content(original)


@pytest.mark.parametrize(
    ("namespace", "file", "strict", "weak", "caught_at"),
    [
        (HOST, "eppcom-1.0.xsd", '<xs:maxLength value="45"/>', '<xs:maxLength value="46"/>', "create/addr"),
        (HOST, "object-parts.xsd", '"xs:boolean" use="required"', '"xs:boolean"', "chkData/cd/name"),
        (RGP, "rgp-1.0.xsd", 'maxOccurs="2"', 'maxOccurs="3"', "update/restore/report"),
        (RGP, "rgp-1.0.xsd", '"lax"', '"skip"', "update/restore/report/preData"),
        (EPP, "epp-1.0.xsd", '"svDate" type="xs:dateTime"', '"svDate" type="xs:token"', "epp/greeting/svDate"),
        (CHANGE_POLL, "changePoll-1.0.xsd", 'name="who"', 'name="who" minOccurs="0"', "changeData"),
        (CHANGE_POLL, "changePoll-1.0.xsd", '"urs"/>', '"urs"/><xs:enumeration value="new"/>', "changeData/caseId"),
        (E164, "e164-1.0.xsd", 'minOccurs="0" maxOccurs="14"', 'minOccurs="0" maxOccurs="15"', "update/add"),
    ],
    ids=["length", "attribute", "repeats", "wildcard", "type", "element", "enumeration", "run in a choice"],
)
def test_a_weakened_schema_is_caught(namespace, file, strict, weak, caught_at, published, tmp_path):
    folder = shutil.copytree(SCHEMAS, tmp_path / "schemas")
    text = (folder / file).read_text(encoding="utf-8")
    assert strict in text
    (folder / file).write_text(text.replace(strict, weak), encoding="utf-8")

    assert any(
        path == caught_at and we_accept and not they_accept
        for path, _, we_accept, they_accept in verdicts(namespace, Grammar(folder), published)
    )
