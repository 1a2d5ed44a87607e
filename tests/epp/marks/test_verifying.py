"""What a sunrise create makes of a signed mark, inline or encoded."""

import re
from base64 import b64encode, encodebytes

import pytest

from tests.epp.marks.sunrise import (
    DS,
    ENVELOPED,
    EXCLUSIVE,
    RSA_SHA256,
    SHA256,
    SMD,
    as_encoded,
    changed,
    create,
    encoded,
    issued,
    outcome,
    signed_anew,
    sunrise,
    unsigned,
)
from tests.support.domains import Registrar
from tests.support.launch import launch, refusal

GOOD = (1000, None)
MARK_PREFIX = ' xmlns:mark="urn:ietf:params:xml:ns:mark-1.0"'
either_form = pytest.mark.parametrize("form", [str, encoded], ids=["inline", "encoded"])


@pytest.fixture
def rig():
    return sunrise()


def with_object(xml, content):
    return changed(xml, "</ds:Signature>", f"<ds:Object>{content}</ds:Object></ds:Signature>")


def labels_on_record(rig):
    return Registrar(rig).run("info", "", launch("info", "sunrise", includeMark="true")).all("*[local-name()='label']")


@either_form
def test_a_mark_opens_each_of_its_labels_and_no_other(rig, form):
    mark = form(issued(rig, labels=["store", "shop"]))
    assert outcome(rig, mark, "shops.example") == (2306, "mark_does_not_cover")
    assert outcome(rig, mark, "SHOP.example") == outcome(rig, mark, "store.test") == GOOD
    assert labels_on_record(rig) == ["store", "shop"]


def test_a_mark_is_valid_from_its_first_moment_to_its_last(rig):
    mark = issued(rig, not_before="+1d", not_after="+2d")
    rig.advance("23h59m59s")
    assert outcome(rig, mark) == (2306, "mark_not_yet_valid")
    rig.advance("1s")
    assert outcome(rig, mark) == GOOD
    rig.advance("1d")
    assert outcome(rig, mark, "shop.test") == GOOD
    rig.advance("1s")
    assert outcome(rig, mark, "shop.com") == (2306, "mark_expired")


@pytest.mark.parametrize(
    ("end", "expected"),
    [
        ("2026-01-05T09:00:00-03:00", GOOD),
        ("2026-01-05T12:59:59+01:00", (2306, "mark_expired")),
        ("2026-01-05T24:00:00", GOOD),
        ("9999-12-31T23:59:59Z", GOOD),
        ("10000-01-01T00:00:00Z", (2004, "date_out_of_range")),
    ],
)
def test_a_marks_times_may_take_any_form_of_the_schema(rig, end, expected):
    assert outcome(rig, signed_anew(re.sub("(?<=<smd:notAfter>)[^<]*", end, issued(rig)))) == expected


def test_a_courts_label_counts_in_any_case(rig):
    ruling = "<mark:refNum>1</mark:refNum><mark:proDate>2020-01-01T00:00:00Z</mark:proDate><mark:cc>US</mark:cc>"
    xml = re.sub("<mark:jurisdiction>.*</mark:class>", "", issued(rig)).replace("mark:trademark", "mark:court")
    xml = re.sub("<mark:regNum>.*</mark:exDate>", f"{ruling}<mark:courtName>High</mark:courtName>", xml)
    assert outcome(rig, signed_anew(changed(xml, "label>shop<", "label> Shop <"))) == GOOD


@either_form
def test_every_mark_of_a_command_must_be_good_and_they_are_limited(rig, form):
    marks = [form(issued(rig)) for _ in range(17)]
    assert outcome(rig, marks[0] + form(issued(rig, not_after="-1d"))) == (2306, "mark_expired")
    assert outcome(rig, "".join(marks)) == (2306, "too_many_marks")
    assert outcome(rig, "".join(marks[:16])) == GOOD


@either_form
@pytest.mark.parametrize("exclusive", [True, False])
def test_the_forms_of_other_signers_verify(rig, form, exclusive):
    mark = signed_anew(issued(rig), exclusive=exclusive)
    assert outcome(rig, form(changed(mark, 'Id="key">', 'Id="key"> '))) == (2306, "mark_altered")
    assert outcome(rig, form(mark)) == GOOD


def test_a_marks_prefixes_mean_nothing(rig):
    xml = changed(issued(rig), "xmlns:mark=", "xmlns=").replace("<mark:", "<").replace("</mark:", "</")
    assert outcome(rig, signed_anew(xml)) == GOOD
    assert labels_on_record(rig) == ["shop"]


def test_a_marks_namespaces_may_be_declared_further_out(rig):
    bare = changed(changed(issued(rig), MARK_PREFIX, ""), f' xmlns:smd="{SMD}"', "")
    declarations = f'<launch:create{MARK_PREFIX} xmlns:smd="{SMD}" xmlns:idle="urn:example:idle"'
    Registrar(rig).create("", changed(launch("create", "sunrise", f"\n{bare}\n"), "<launch:create", declarations))
    assert labels_on_record(rig) == ["shop"]


@either_form
def test_a_comment_neither_breaks_a_signature_nor_cuts_a_label_short(rig, form):
    mark = form(changed(issued(rig, labels=["shopping"]), "label>shopping<", "label>shop<!-- -->ping<"))
    assert outcome(rig, mark) == (2306, "mark_does_not_cover")
    assert outcome(rig, mark, "shopping.example") == GOOD


def test_base64_may_come_in_indented_lines(rig):
    lines = encodebytes(issued(rig).encode()).decode().replace("\n", "&#13;\n\t  ")
    assert outcome(rig, as_encoded(lines, 'encoding="base64"')) == GOOD


@either_form
@pytest.mark.parametrize(
    ("pattern", "replacement", "name"),
    [
        ("label>shop<", "label>shoq<", "mark_altered"),
        ("<smd:notAfter>2027", "<smd:notAfter>2028", "mark_altered"),
        ("<smd:notAfter>", "\n<smd:notAfter>", "mark_altered"),
        ("(?<=<ds:SignatureValue>)[^<]{8}", "AAAAAAAA", "mark_altered"),
        ("(?<=<ds:SignatureValue>)[^<]*", "", "mark_altered"),
        ("<ds:SignedInfo>", '<ds:SignedInfo xmlns:a="relative">', "mark_altered"),
        ("<ds:KeyInfo>.*</ds:KeyInfo>", "", "mark_certificate_missing"),
        ("(?<=<ds:X509Certificate>)[^<]*", "a2V5", "mark_certificate_missing"),
        (' id="_', ' id="other', "mark_not_signed"),
        ('URI="[^"]*"', 'URI="elsewhere.xml"', "mark_reference_not_allowed"),
        ('URI="[^"]*"', 'URI="#xpointer(/)"', "mark_reference_not_allowed"),
        ('URI="[^"]*"', "", "mark_reference_not_allowed"),
        (ENVELOPED, "http://www.w3.org/TR/1999/REC-xslt-19991116", "mark_algorithm_not_allowed"),
        (ENVELOPED, "http://www.w3.org/TR/1999/REC-xpath-19991116", "mark_algorithm_not_allowed"),
        (EXCLUSIVE, "http://www.w3.org/TR/2001/REC-xml-c14n-20010315", "mark_algorithm_not_allowed"),
        (RSA_SHA256, "http://www.w3.org/2001/04/xmldsig-more#hmac-sha256", "mark_algorithm_not_allowed"),
        (SHA256, DS + "sha1", "mark_algorithm_not_allowed"),
    ],
)
def test_a_changed_mark_is_refused_by_name(rig, form, pattern, replacement, name):
    mark, count = re.subn(pattern, replacement, issued(rig), count=1, flags=re.DOTALL)
    assert count
    assert outcome(rig, form(mark)) == (2306, name)


@either_form
def test_only_what_is_signed_is_believed(rig, form):
    mark = issued(rig, labels=["store"])
    own = re.search("<mark:mark .*</mark:mark>", issued(rig))[0]
    assert outcome(rig, form(with_object(mark, own))) == (2306, "mark_does_not_cover")

    # The signature refers to the original, which is tucked away inside another mark.
    wrapper = changed(changed(mark, "label>store<", "label>shop<"), ' id="_', ' id="other')
    assert outcome(rig, form(with_object(wrapper, mark))) == (2306, "mark_not_signed")


def test_an_encoded_mark_has_the_guards_of_a_frame(rig):
    mark = issued(rig)
    for spoilt, cause in [
        (f'<!DOCTYPE a [<!ENTITY b "shop">]>{mark}', "must not have a DTD"),
        (with_object(mark, "<a/>" * 5000), "at most 5000 elements"),
        (with_object(mark, '<a b=""/>' * 2001), "2000 attributes"),
        (changed(mark, "<mark:cc>US", "<mark:cc>USA"), "mark:cc"),
        (unsigned(mark), "Signature"),
        (mark[:-1], "line "),
        ("", "line 1"),
    ]:
        assert cause in create(rig, encoded(spoilt)).expect(2005).reason
        assert refusal(rig) == "unreadable_mark"


def test_what_is_no_encoded_mark_is_refused_by_name(rig):
    text = b64encode(issued(rig).encode()).decode()
    for broken in [text[1:], f"*{text}", f"é{text}", f"-----BEGIN ENCODED SMD-----\n{text}"]:
        assert outcome(rig, as_encoded(broken)) == (2005, "mark_not_base64")
    assert outcome(rig, as_encoded(text, 'encoding="hex"')) == (2306, "unknown_mark_encoding")
    assert outcome(rig, encoded(as_encoded(text))) == (2005, "not_a_signed_mark")


def test_a_refusal_points_at_the_mark_at_fault(rig):
    reply = create(rig, encoded(issued(rig)) + as_encoded("broken"))
    assert reply.all("epp:value/*") == ["broken"]
