"""The judge gives full marks to the right file, and lets no wrong one off."""

from dataclasses import replace

import pytest

from simulator.documents.writing import as_yaml
from tests.held_out.folds import parts_of
from tests.held_out.hidden import hidden_operator
from tests.held_out.playing import play, score
from tests.held_out.traffic import record

MAKES_THINGS_UP = {
    "contact_ids": {"chosen_by": "server", "alphabet": "hex"},
    "issued_auth_info": {"at": ["transfer"]},
    "transfer_style": {"immediate": True, "contacts": "copy"},
    "poll_style": {"ids": "{uuid}"},
}


@pytest.fixture
def judged(tmp_path):
    def judge(log, **operator):
        (tmp_path / "file.yaml").write_text(as_yaml(operator))
        return score(play(log, tmp_path / "file.yaml"))

    return judge


def test_the_hidden_file_itself_agrees_in_full(judged):
    operator = hidden_operator(2)
    assert judged(record(operator, 2, 200), **operator)[1:] == (1, 1, 1)


def test_what_both_servers_made_up_is_mapped_and_what_one_did_is_not(judged):
    log = record({"zones": ["nic"], "policy": MAKES_THINGS_UP}, 0, 250)
    assert judged(log, zones=["nic"], policy=MAKES_THINGS_UP)[1:] == (1, 1, 1)
    assert judged(log, zones=["nic"], policy=MAKES_THINGS_UP | {"contact_ids": {}}).code < 0.8
    assert judged(log, zones=["nic"], policy=MAKES_THINGS_UP | {"issued_auth_info": {}}).data < 1


def test_nothing_is_corrected_and_each_level_counts(judged):
    log = record({"zones": ["nic"]}, 0, 150)
    creates = sum("<domain:create>" in (each.request or "") for each in log)
    wrong = judged(log, zones=["other"])
    assert round((1 - wrong.code) * wrong.commands) > 2 * creates
    code, data, words = judged(log, zones=["nic"], policy={"success_messages": {"en": {"1500": "Bye"}}})[1:]
    assert code == data == 1 > words
    code, data, _ = judged(log, zones=["nic"], prices={"create": 11})[1:]
    assert code > data


def test_a_command_that_got_no_reply_counts_against_us(judged):
    log = record({"zones": ["nic"]}, 0, 20)
    found = judged([*log[:-1], replace(log[-1], response=None)], zones=["nic"])
    assert round((1 - found.code) * found.commands) == 1


def test_the_parts_share_nothing_and_leave_nothing_out():
    log = record({"zones": ["nic"]}, 0, 200)
    parts = parts_of(log, 3)
    assert [index for part in parts for index in part] == list(range(len(log)))
    assert max(map(len, parts)) - min(map(len, parts)) <= 1
