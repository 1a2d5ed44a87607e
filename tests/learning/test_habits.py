from types import SimpleNamespace

import pytest

from simulator.learning.habits import habit, range_remark, usual_within


def sightings(values):
    """One exchange for each letter. A ! is an outage."""
    return [
        (SimpleNamespace(index=index, line=index + 1, outcome=SimpleNamespace(is_outage=value == "!")), value)
        for index, value in enumerate(values)
    ]


@pytest.mark.parametrize(
    ("values", "value", "support", "remark"),
    [
        ("a", "a", 1, ""),
        ("a!!!", "a", 1, ""),
        ("aaaab", "a", 4, "otherwise in 1, as at line 5"),
        ("baaaa", "a", 4, "otherwise in 1, as at line 1"),
        ("aba", "a", 2, "otherwise in 1"),
        ("ab", "b", 1, "before line 2, and the later part is preferred"),
        ("aaaaaaaaaaaabbb", "b", 3, "before line 13, and the later part is preferred"),
        ("aaabbbccc", "c", 3, "before line 7"),
        ("aaaaabbbaaaaaaaa", "a", 13, "otherwise in 3"),
    ],
)
def test_the_value_that_holds(values, value, support, remark):
    found = habit(sightings(values))
    assert (found.value, len(found.support)) == (value, support)
    assert remark in found.remark
    assert bool(remark) == bool(found.remark)


@pytest.mark.parametrize(("values", "fewest"), [("", 1), ("abababab", 1), ("abc", 1), ("aa", 3)])
def test_no_habit(values, fewest):
    assert habit(sightings(values), fewest) is None


def test_the_usual_value_within_a_range():
    assert [usual_within(*ends, (60, 30, 45)) for ends in ((31, 70), (None, 45), (61, None))] == [60, 30, None]
    assert range_remark(31, 70) == "The log allows 31 to 70."
