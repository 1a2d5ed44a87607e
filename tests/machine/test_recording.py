"""The recordings that replays are judged on hold enough to mean something."""

import re

import pytest

from tests.machine.recording import WORLDS, as_a_registrar_has_it, record


@pytest.mark.parametrize("world", WORLDS)
def test_each_kind_of_change_succeeds(world):
    lines = record(world).lines
    done = "".join(line["request"] or "" for line in lines if re.search('code="100[01]"', line["response"]))
    verbs = ["create", "update", "renew", "delete", *(["transfer"] if WORLDS[world][0] != "br" else [])]
    assert [verb for verb in verbs if not re.search(f"<(domain|e164):{verb}>", done)] == []


def test_a_registrars_own_log_has_no_other_registrar_no_start_and_no_secret():
    whole = record(moves=100).lines
    cut = as_a_registrar_has_it(whole)
    assert whole == record(moves=100).lines
    assert {line["client"] for line in cut} == {"ClientX", None}
    assert cut[0]["time"] > whole[0]["time"]
    assert set(re.findall("pw>([^<]+)</", str(cut))) == {"********"}
