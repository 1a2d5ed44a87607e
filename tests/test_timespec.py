from datetime import UTC, datetime

import pytest

from simulator.timespec import Duration, Moment, format_time


def utc(*parts):
    return datetime(*parts, tzinfo=UTC)


START = utc(2026, 1, 5, 12)


@pytest.mark.parametrize(
    ("text", "end"),
    [
        ("0", START),
        ("90s", utc(2026, 1, 5, 12, 1, 30)),
        ("10m", utc(2026, 1, 5, 12, 10)),
        ("12h", utc(2026, 1, 6)),
        ("5d", utc(2026, 1, 10, 12)),
        ("2w", utc(2026, 1, 19, 12)),
        ("6mo", utc(2026, 7, 5, 12)),
        ("1y", utc(2027, 1, 5, 12)),
        ("500ms", utc(2026, 1, 5, 12, 0, 0, 500_000)),
        ("1d12h", utc(2026, 1, 7)),
        (" +1d 12h ", utc(2026, 1, 7)),
        ("1.5d", utc(2026, 1, 7)),
        ("0.5y", utc(2026, 7, 5, 12)),
        ("1mo1m", utc(2026, 2, 5, 12, 1)),
        ("P5D", utc(2026, 1, 10, 12)),
        ("P2W", utc(2026, 1, 19, 12)),
        ("P1M", utc(2026, 2, 5, 12)),
        ("PT1M", utc(2026, 1, 5, 12, 1)),
        ("P1Y2M3DT4H5M6.5S", utc(2027, 3, 8, 16, 5, 6, 500_000)),
    ],
)
def test_duration(text, end):
    duration = Duration.parse(text)
    assert duration.after(START) == end
    assert Duration.parse(str(duration)) == duration


@pytest.mark.parametrize(
    ("start", "text", "end"),
    [
        (utc(2026, 1, 31), "1mo", utc(2026, 2, 28)),
        (utc(2028, 2, 29), "1y", utc(2029, 2, 28)),
        (utc(2028, 2, 29), "4y", utc(2032, 2, 29)),
        (utc(2028, 1, 1), "365d", utc(2028, 12, 31)),
    ],
)
def test_months_and_years_follow_the_calendar(start, text, end):
    assert Duration.parse(text).after(start) == end


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        *((text, "is not a duration") for text in ("", "5", "d", "5 days", "1M", "P", "PT", "P1H", "1e3s", "٥d")),
        ("9" * 400 + "d", "is not a duration"),
        ("-5d", "is negative"),
        ("1.5mo", "not a whole number of months"),
        ("201y", "longer than 200 years"),
        ("999999999999w", "longer than 200 years"),
    ],
)
def test_refused_duration(text, complaint):
    with pytest.raises(ValueError, match=complaint):
        Duration.parse(text)


@pytest.mark.parametrize(
    ("text", "time"),
    [
        ("2026-03-04T05:06:07Z", utc(2026, 3, 4, 5, 6, 7)),
        ("2026-03-04t05:06:07z", utc(2026, 3, 4, 5, 6, 7)),
        ("2026-03-04 05:06:07", utc(2026, 3, 4, 5, 6, 7)),
        ("2026-03-04T23:00:00-03:00", utc(2026, 3, 5, 2)),
        ("2026-03-04T05:06:07.98Z", utc(2026, 3, 4, 5, 6, 7, 900_000)),
        ("2026-03-04", utc(2026, 3, 4)),
        ("+30d", utc(2026, 2, 4, 12)),
        ("-1y", utc(2025, 1, 5, 12)),
        ("-1d12h", utc(2026, 1, 4)),
        ("+P1D", utc(2026, 1, 6, 12)),
    ],
)
def test_time(text, time):
    resolved = Moment(text).resolve(START)
    assert (resolved, resolved.tzinfo) == (time, UTC)


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        *(
            (text, "is not a time")
            for text in ("", "30d", "now30d", "nowadays", "04/03/2026", "2026-02-30", "-+5d", "+-5d", "++5d")
        ),
        ("+soon", "is not a duration"),
        ("-100y", "outside the years"),
        ("0001-01-01T00:00:00+14:00", "outside the years"),
        ("9999-12-31T23:59:59-14:00", "outside the years"),
    ],
)
def test_refused_time(text, complaint):
    with pytest.raises(ValueError, match=complaint):
        Moment(text).resolve(START)


def test_times_are_shown_as_in_rfc_4931():
    assert format_time(utc(1999, 4, 3, 22)) == "1999-04-03T22:00:00.0Z"
    assert format_time(utc(1999, 4, 3, 22, 0, 59, 999_999)) == "1999-04-03T22:00:59.9Z"
