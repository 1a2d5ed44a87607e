"""eppsim's own random runs, replayed whole and as one registrar would have them."""

import pytest

from simulator import Log, player_for, replay_log
from tests.machine.recording import WORLDS, as_a_registrar_has_it, record, write
from tests.support.needs import reference_dir

CLIENT_LOGS = ["getnamingo-epp-client", "metaregistrar", "net-dri", "net-epp-simple", "pyepp", "verisign-sdk"]


def disagreements(outcomes, level):
    return [
        (each.exchange.line, each.command, each.differences[0])
        for each in outcomes
        if each.verdict == "compared" and not each.agrees(level)
    ]


@pytest.mark.parametrize("world", WORLDS)
def test_a_whole_run_agrees_on_all_three_levels(world, tmp_path):
    recording = record(world, moves=200)
    outcomes = list(player_for(write(recording.lines, tmp_path / "log"), scenario=recording.script).play())
    assert disagreements(outcomes, "words") == []
    assert sum(each.verdict == "compared" for each in outcomes) > 0.95 * len(recording.lines)


@pytest.mark.parametrize("world", WORLDS)
def test_one_registrars_masked_part_of_it_still_has_the_codes(world, tmp_path):
    recording = record(world, seed=1, moves=500)
    log = write(as_a_registrar_has_it(recording.lines), tmp_path / "log")
    outcomes = list(player_for(log, scenario=recording.script_without_objects).play())
    compared, wrong = sum(each.verdict == "compared" for each in outcomes), disagreements(outcomes, "code")
    assert compared >= len(outcomes) * 2 / 3 > 80
    assert len(wrong) <= 0.02 * compared, wrong


@pytest.mark.parametrize("client", CLIENT_LOGS)
def test_a_real_clients_log_pairs_and_agrees(client):
    path = reference_dir() / "logs" / "clients" / f"{client}.log"
    pairs = [each for each in Log(path) if each.request]
    for each in pairs:
        assert each.received.findtext(".//{*}clTRID") == each.sent.findtext(".//{*}clTRID"), each.line
    report = replay_log(path)
    assert report.skipped == 0
    assert report.agree["code"] == report.compared > len(pairs) / 2 > 1
