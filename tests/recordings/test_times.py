"""A log's times are read in any form, and the replies settle what they leave open."""

from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

from tests.recordings.dialogues import START, dialogue, lines, log_of, read

FORMS = [
    "%Y-%m-%dT%H:%M:%S.%f%z ",
    "%Y-%m-%d %H:%M:%S,000 INFO ",
    "%Y/%m/%d %H:%M:%S ",
    "%Y%m%d %H%M%S  ",
    "%Y%m%d %H:%M:%S ",
    "%b %e %H:%M:%S host epp[12]: ",
    "[%a %b %d %H:%M:%S.%f %Y] ",
    "%a %b %d %H:%M:%S %Z %Y ",
    "10.0.0.1 - - [%d/%b/%Y:%H:%M:%S %z] ",
    "[%d-%b-%Y %H:%M:%S Some/Place] ",
    "%a, %d %b %Y %H:%M:%S %z ",
    "%b %d, %Y %I:%M:%S %p Client send\nINFO: ",
    "%d.%m.%Y %H:%M:%S ",
    "%d/%m/%y %H:%M:%S ",
    "%m/%d/%Y %I:%M:%S %p ",
    "I%m%d %H:%M:%S.%f 12 epp.go:7] ",
    "%m-%d %H:%M:%S.000 ",
    "%H:%M:%S.000 [main] ",
    "--- %Y-%m-%d %H:%M:%S ---\n",
]


def in_zone(form, zone):
    return lambda turn, frame: f"{turn.time.astimezone(ZoneInfo(zone)):{form}}{frame}"


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("zone", ["America/Chicago", "Asia/Kathmandu"])
def test_any_form_in_any_zone(tmp_path, form, zone):
    turns = dialogue(step=timedelta(hours=3))
    assert read(log_of(tmp_path, lines(turns, in_zone(form, zone)))) == turns


@pytest.mark.parametrize("form", ["{:.0f} ", "{:.3f} ", "ts={:.0f}000 ", "{:.0f}000000000 "])
def test_seconds_since_1970(tmp_path, form):
    assert (
        read(log_of(tmp_path, lines(dialogue(), lambda turn, frame: form.format(turn.time.timestamp()) + frame)))
        == dialogue()
    )


def test_a_log_without_years_crosses_the_new_year(tmp_path):
    turns = dialogue(start=datetime(2027, 12, 31, 20, tzinfo=UTC), step=timedelta(hours=1))
    assert read(log_of(tmp_path, lines(turns, in_zone("%b %e %H:%M:%S ", "Europe/Oslo")))) == turns


@pytest.mark.parametrize(("month", "day", "sessions"), [(3, 27, 2), (10, 30, 2), (10, 30, 1)])
def test_a_change_of_summer_time(tmp_path, month, day, sessions):
    start = datetime(2027, month, day, 23, 10, tzinfo=UTC)
    turns = dialogue(start=start, step=timedelta(minutes=25)) + dialogue(2, start=start + timedelta(days=1))
    turns = turns[: 9 * sessions]
    assert read(log_of(tmp_path, lines(turns, in_zone("%Y-%m-%d %H:%M:%S ", "Europe/Berlin")))) == turns


def test_a_wrong_date_in_one_reply_moves_nothing(tmp_path):
    turns = dialogue() + dialogue(2, start=START + timedelta(days=1))
    turns[2] = turns[2]._replace(response=turns[2].response.replace("T10:", "T11:"))
    assert read(log_of(tmp_path, lines(turns, in_zone("%Y-%m-%d %H:%M:%S ", "Asia/Tokyo")))) == turns


@pytest.mark.parametrize("margin", ["", "2001-01-01 00:00:00 "], ids=["no times", "another clock"])
def test_the_replies_give_the_times_that_the_log_lacks(tmp_path, margin):
    turns = dialogue()
    log = log_of(tmp_path, lines(turns, lambda turn, frame: margin + frame))
    assert [(each.time, each.is_timed) for each in log] == [(START, False)] * 2 + [(turns[2].time, False)] * 7


def test_what_nothing_settles_is_said(tmp_path):
    log = log_of(tmp_path, lines(dialogue()[3:], in_zone("%d/%m/%Y %H:%M:%S ", "UTC")))
    assert read(log) == dialogue()[3:]
    assert "read as UTC" in str(log.findings)
    assert "read day first" in str(log.findings)
