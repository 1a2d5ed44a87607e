"""Dates, flags and titles as databases and registrars print them."""

import pytest

from tests.world.portfolio.loading import alone, errors, names, notes


def loaded(cells, titles="expires"):
    quoted = "\t".join('"' + each.replace('"', '""') + '"' for each in cells.split("\t"))
    return alone(f"domain\t{titles}\na.com\t{quoted}\n")


def expiry(cells, titles="expires"):
    return loaded(cells, titles).show("domains", "a.com")["expires"]


@pytest.mark.parametrize("first", ["site.de", "domain.at", "name.am", "web.site", "url.do", "domains.de", "Site.DE."])
def test_a_name_that_looks_like_a_title_is_a_name(first):
    name = first.lower().rstrip(".")
    assert names(alone(f"{first}\nb.com\n")) == [name, "b.com"]
    assert names(alone(f"Domain\nb.com\n{first}\n")) == ["b.com", name]
    assert names(alone(f"Domain,Status\n{first},Locked\nb.com,Expired\n")) == [name, "b.com"]


def test_a_title_that_looks_like_a_name_gets_a_note():
    rig = alone("domain.name\nb.com\n")
    assert names(rig) == ["b.com"]
    assert "took this for a title, and not for a domain: domain.name" in notes(rig)
    assert names(alone("b.com\ndomain.name\n")) == ["b.com", "domain.name"]
    assert names(alone("Domain\ndomain.name\nb.com\n")) == ["domain.name", "b.com"]


def test_a_row_of_values_that_are_also_titles_is_no_header():
    assert names(alone("Name,Type,Status\na.com,Domain,Expired\nb.com,Domain,Active\n")) == ["a.com", "b.com"]


@pytest.mark.parametrize(
    "text",
    [
        *("2000000000", "2000000000.000000", "2000000000000", "2000000000000000", "2000000000000000000"),
        *("2033-05-18 03:33:20+00", "Tue May 17 20:33:20 2033 PDT", "2033-05-18 05:33:20 Europe/Berlin"),
        *("2033-05-18 05:33:20.0000000 +02:00", "May 18 2033  3:33:20:000AM", "20330518 03:33:20"),
        *("18-MAY-33 03.33.20.000000 AM", "17-MAY-33 11.33.20.000000000 PM AMERICA/NEW_YORK"),
        *("18.05.33 05:33:20,000000000 +02:00", "2033-05-18-03.33.20.000000", "2463735.6481481", "20330518033320"),
        *('ISODate("2033-05-18T03:33:20.000Z")', '{"$date":"2033-05-18T03:33:20Z"}', "/Date(2000000000000+0200)/"),
        *('{"$date": {"$numberLong": "2000000000000"}}', "TIMESTAMP '2033-05-18 03:33:20'"),
        *(
            "2033-05-18T05:33:20+02:00[Europe/Berlin]",
            "2033-05-18 00:33:20 -0300 -03",
            "2033-05-18T033320Z",
            "2033-05-18 04:33:20 (UTC) +1",
            "2033-05-18 03.33.20",
        ),
    ],
)
def test_each_database_s_way_to_print_a_time(text):
    assert expiry(text) == "2033-05-18T03:33:20Z"


def test_twelve_digits_that_spell_a_date_are_no_milliseconds():
    assert loaded("199901310930", "created").show("domains", "a.com")["created"] == "1999-01-31T09:30:00Z"


@pytest.mark.parametrize(
    "text",
    [
        *("9999-12-31", "9999-12-31 23:59:59.9999999", "12/31/9999", "31-DEC-9999", "99991231", "infinity", "2958465"),
        *("253402300799", "253402300799000", "9999-12-31T23:59:59-08:00", "Never"),
    ],
)
def test_the_latest_date_of_a_database_never_comes(text):
    rig = loaded(text)
    assert rig.show("domains", "a.com")["expires"] == "8999-12-31T00:00:00Z"
    assert f"8999-12-31, in place of: {text}" in notes(rig)


@pytest.mark.parametrize(
    "text",
    ["0001-01-01T00:00:00Z", "1753-01-01", "1900-01-01 00:00:00.000", "30/12/1899", "-infinity", "(null)", "NaT"],
)
def test_the_least_date_of_a_database_is_no_date(text):
    rig = alone(f"domain,created\na.com,{text}\nb.com,2020-01-31\n")
    assert f"took these for no date: {text}" in notes(rig)


def test_another_early_date_is_a_mistake():
    assert "is not a date from 1970 on" in errors(expiry, "1927-01-31")[0]


@pytest.mark.parametrize("flag", ["No", "f", "0", "1", "FALSE", "b'0'", "-1", "30 days"])
def test_a_column_is_chosen_by_what_it_holds(flag):
    rig = loaded(f"{flag}\t2027-01-31", "Expired\tRenewal Date")
    assert rig.show("domains", "a.com")["expires"] == "2027-01-31T00:00:00Z"
    assert "ignored the columns: Expired" in notes(rig)


def test_flags_are_no_dates_and_numbers_are_no_names():
    assert "ignored the columns: Expired, Registered" in notes(loaded("No\t1", "Expired\tRegistered"))
    assert names(alone("Domain,Name\n17,a.com\n")) == ["a.com"]


@pytest.mark.parametrize(("flag", "is_locked"), [("-1", True), ("b'1'", True), ("0x00", False), ("(null)", False)])
def test_a_flag_as_a_database_prints_it(flag, is_locked):
    rig = alone(f"domain,locked\na.com,{flag}\nb.com,1\n")
    assert ("clientTransferProhibited" in str(rig.show("domains", "a.com")["statuses"])) == is_locked


@pytest.mark.parametrize(
    "title",
    ["Expires (PST)", "Expiry Date PST", "expires_at_pst", "Expires [UTC-08:00]", "Expiry (America/Los_Angeles)"],
)
def test_a_title_s_zone_holds_for_times_that_name_none(title):
    assert expiry("2027-01-31 10:00", title) == expiry("1/31/2027 10:00 AM", title) == "2027-01-31T18:00:00Z"
    assert expiry("2027-01-31T10:00Z", title) == "2027-01-31T10:00:00Z"
    assert expiry("2027-01-31", title) == "2027-01-31T00:00:00Z"
    assert f"in the time zone of their title: {title}" in notes(loaded("2027-01-31 10:00", title))


def test_a_zone_that_we_do_not_know_gets_a_note():
    assert "no time zone in the titles: Expires (IST)" in notes(loaded("2027-01-31 10:00", "Expires (IST)"))
    assert "time zone" not in notes(loaded("31/01/2027 10:00", "Expires (DD/MM/YYYY HH:MM, UTC)"))
