"""Telephone numbers in scenarios and in the control API."""

import pytest

from simulator.documents.problems import InputError
from tests.support.numbers import DN, NUMBER, Holder
from tests.support.rig import Rig


def scenario(lines):
    return Rig(f"version: 1\nregistries:\n  enum:\n    {lines}\n")


@pytest.mark.parametrize(
    "written",
    [
        *[NUMBER, DN, DN.upper(), "+442079460000", "442079460000", "+44.2079460000", "+44 (0)20 7946-0000"],
        *["(+44) 20 7946 0000", "+ 44 20/7946 0000", "tel:+44-20-7946-0000", "＋４４２０７９４６００００"],
        *["+44\xa020\u202f7946\u20110000", "\u202a+44 20 7946–0000\u202c"],  # as pasted from a page or an address book
    ],
)
def test_as_people_write_it(written):
    rig = scenario(f"numbers:\n      - {written}")
    shown = rig.show("numbers", written)
    assert (shown["name"], shown["number"]) == (DN, "+442079460000")


@pytest.mark.parametrize(
    ("written", "message"),
    [
        ("020 7946 0000", "country code"),
        ("0044 20 7946 0000", "country code"),
        ("(202) 555-0100", "country code"),
        ("+1234567890123456", "more than 15 digits"),
        ("+44 20 7946 0000 ext 1", "+44 20 7946 0000 ext 1"),
        ("{sponsor: ClientX}", "exactly one of number and name"),
        ("{number: +4420, naptrs: [{replacement: a b}]}", "a b is not"),
    ],
)
def test_what_is_no_international_number(written, message):
    with pytest.raises(InputError) as caught:
        scenario(f"numbers:\n      - {written}")
    assert message in str(caught.value)


def test_a_number_finds_the_zone_of_its_country():
    rig = scenario("zones: [6.4.e164.arpa, 4.4.e164.arpa]\n    numbers: [+442079460000]")
    assert Holder(rig).known()
    Holder(rig, name="1." * 13 + "4.4.e164.arpa").create().expect(1000)
    Holder(rig, name="1." * 14 + "4.4.e164.arpa").create().expect(2005)
    with pytest.raises(InputError, match="zones served"):
        rig.add(numbers=["+1 202 555 0100"])


def test_records_are_listed_as_they_are_written():
    record = {"order": 1, "preference": 2, "flags": "s", "service": "SIP+D2U", "regex": "", "replacement": "a.example"}
    rig = Rig(registry="enum")
    rig.add(numbers=[{"number": NUMBER, "naptrs": [record]}])
    assert list(rig.show("numbers", NUMBER)["naptrs"]) == [record]


def test_a_reserved_number():
    x = Holder(scenario(f"reserved: [{NUMBER}]"))
    assert not x.known()
    x.create().expect(2306)
