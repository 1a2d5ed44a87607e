import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

from simulator.documents.problems import InputError
from simulator.documents.writing import Commented, as_yaml, save_whole, without_comments

TEXTS = st.text() | st.text(" \n#:-'\"a1.,{") | st.sampled_from(["NO", "012", "null", "1e3", "2026-01-05", "x" * 130])
DATA = st.recursive(
    st.none() | st.booleans() | st.integers() | TEXTS,
    lambda inner: (
        st.lists(inner | st.builds(Commented, inner, TEXTS), max_size=3)
        | st.dictionaries(TEXTS, inner | st.builds(Commented, inner, TEXTS), max_size=3)
    ),
    max_leaves=8,
)


@settings(max_examples=150, derandomize=True, database=None, deadline=None)
@given(DATA)
def test_any_data_reads_back_the_same_whatever_its_comments_hold(data):
    assert yaml.safe_load(as_yaml({"key": data})) == {"key": without_comments(data)}


def test_short_things_take_one_line_and_comments_stand_above():
    faults = [Commented({"when": "domain:create", "times": 1}, "Line 7"), {"xml": "<a>\n</a>"}]
    assert as_yaml(Commented({"zones": ["com", "no"], "faults": faults}, "Last night")) == (
        '# Last night\nzones: [com, "no"]\nfaults:\n  # Line 7\n  - {when: "domain:create", times: 1}\n'
        "  - xml: |-\n      <a>\n      </a>\n"
    )


def test_a_file_is_not_overwritten_unasked_and_a_failure_leaves_it_whole(tmp_path):
    path = tmp_path / "a.yaml"
    save_whole("first", path)
    with pytest.raises(InputError, match="exists already"):
        save_whole("second", path)
    with pytest.raises(UnicodeError):
        save_whole("\ud800", path, overwrite=True)
    assert (path.read_text(), list(tmp_path.iterdir())) == ("first", [path])
    save_whole("third", path, overwrite=True)
    assert path.read_text() == "third"
