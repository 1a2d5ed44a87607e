"""Something else removes or changes the files of a running server."""

import logging
import shutil
from pathlib import Path

import pytest

from simulator.progress import watched_by
from simulator.server.state.file import StateFile
from tests.server.state.test_keeper import Kept, domains, many
from tests.support.rig import Rig


@pytest.fixture
def said(caplog):
    """These errors are expected, so they must not fail the test."""
    yield lambda: [record.getMessage() for record in caplog.records if record.levelno == logging.ERROR]
    caplog.get_records("call").clear()


@pytest.fixture
def kept(tmp_path, said):
    (tmp_path / "folder").mkdir()
    kept = Kept(tmp_path / "folder" / "state.json")
    kept.do("add_objects", domains=["kept.example"])
    kept.wait(2)
    assert kept.keeper.shown()["saved"]
    return kept


def replace(path):
    (other := path.with_name("other")).write_text("their only copy")
    other.replace(path)


@pytest.mark.parametrize("then", [lambda kept: kept.wait(1), Kept.stop], ids=["idle", "stop"])
@pytest.mark.parametrize(
    ("harm", "found"),
    [
        (Path.unlink, []),
        (lambda path: path.write_text(""), []),
        (lambda path: path.write_text("{"), ["{"]),
        (replace, ["their only copy"]),
    ],
    ids=["removed", "emptied", "overwritten", "replaced"],
)
def test_a_harmed_file_is_saved_again(kept, said, harm, found, then):
    harm(kept.path)
    assert not kept.keeper.shown()["saved"]
    assert then(kept) is None
    assert kept.keeper.shown()["saved"]
    assert "kept.example" in domains(kept.resumed())
    assert [path.read_text() for path in kept.path.parent.glob("*.found-*")] == found
    assert "state.json was removed or changed" in said()[0]


def test_a_removed_folder_is_an_error_until_it_is_back(kept):
    shutil.rmtree(kept.path.parent)
    kept.wait(1)
    assert "there is no folder" in kept.keeper.shown()["error"]
    assert "the state is lost" in kept.stop()
    kept.path.parent.mkdir()
    kept.wait(4)
    assert kept.keeper.shown() == {"file": str(kept.path), "saved": True, "error": None}
    assert "kept.example" in domains(kept.resumed())


def test_a_removed_lock_lets_no_second_server_in(kept):
    (lock := Path(f"{kept.path}.lock")).unlink()
    with pytest.raises(ValueError, match="in use by another server"):
        StateFile(kept.path)
    kept.wait(1)
    assert lock.exists()


def test_a_server_that_lost_both_files_to_another_leaves_them_alone(kept):
    for path in kept.path.parent.iterdir():
        path.unlink()
    second = Kept(kept.path)
    kept.wait(1)
    assert "in use by another server" in kept.keeper.shown()["error"]
    assert "in use by another server" in kept.stop()
    assert second.keeper.shown()["saved"]


def test_a_job_is_not_abandoned_once_the_file_is_gone(state):
    kept, answers = Kept(state, Rig(many(1001))), []

    def remove(progress):
        state.unlink(missing_ok=True)
        answers.append(kept.keeper.can_abandon_the_job)

    with watched_by(remove):
        kept.do("advance_clock", by="1y")
    assert set(answers) == {False}
