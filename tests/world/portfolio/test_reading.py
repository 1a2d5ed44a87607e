"""Exports as people have them."""

import pytest

from simulator.scenario.format import find
from tests.support.rig import Rig
from tests.world.portfolio.loading import alone, errors, names, notes

PLAIN = "Domain,Expires,NS\nBÜCHER.com.,2027-01-31,ns1.host.info ns2.host.info\n"
FILES = {
    **{encoding: PLAIN.encode(encoding) for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252")},
    **{repr(each): PLAIN.replace(",", each).encode() for each in (";", "\t", " | ", " , ")},
    **{repr(each): PLAIN.replace("\n", each).encode() for each in ("\r\n", "\r", "\n\n,,\n")},
    "stated separator": b"sep=^\n" + PLAIN.replace(",", "^").encode(),
    "titles": b'Domains\n"As of Monday, 5 January\nAccount;me.example\n\n' + PLAIN.encode(),
    "footer": PLAIN.encode() + b"Domain,Expires,NS\n# the end\nTotal: 1,,\n(1 row)\n\x1a",
    "markdown": "|name|exDate|dns|\n|--|--|--|\n|bücher.com|2027-01-31|ns1.host.info, ns2.host.info|".encode(),
    "padded quotes": 'name,"Expiry" , "NS"\n"bücher.com" ,="2027-01-31", "ns1.host.info,\nns2.host.info" '.encode(),
    "numbered": b"NS 2,EX_DATE,NameServer1,ns3,FQDN\nNS2.HOST.INFO.,2027-01-31,ns1.host.info,-,xn--bcher-kva.com",
    "unquoted list": PLAIN.replace(" ", ",").encode(),
    "label and zone": "SLD,TLD,expiresAt,Name Server\nbücher,.COM,2027-01-31,NS: ns1.host.info;ns2.host.info".encode(),
    "portuguese": "Domínio;Data de expiração;Servidores\nbücher.com;31/01/2027;ns1.host.info ns2.host.info".encode(),
    "joined": b"domain,expires,ns\nxn--bcher-kva.com,2027-01-31,ns1.host.info\nxn--bcher-kva.com,,ns2.host.info\n",
    "colours": PLAIN.replace("ns1.host.info", "\x1b[1;32mns1.host.info\x1b[0m").encode(),
    "units": PLAIN.replace("NS\n", "NS,Price\n,(date),,$\n").encode(),
    "control in a note": PLAIN.replace("NS", "NS,Note").replace("2.host.info", "2.host.info,\x0b\0").encode(),
}


@pytest.mark.parametrize("form", FILES)
def test_each_form_gives_the_same_domain(tmp_path, form):
    (tmp_path / "d.CSV").write_bytes(FILES[form])
    rig = Rig(find(str(tmp_path / "d.CSV")))
    assert names(rig) == ["xn--bcher-kva.com"]
    domain = rig.show("domains", "bücher.com")
    assert (domain["expires"], domain["nameservers"]) == ("2027-01-31T00:00:00Z", ["ns1.host.info", "ns2.host.info"])


def test_a_bare_list_needs_no_header():
    assert names(alone("My names\na.com\n\nB.NET\n")) == ["a.com", "b.net"]


def test_the_more_exact_title_wins_and_the_other_columns_are_named():
    rig = alone("Name,Next Due Date,Domain Name,Expiry Date,Auto-renew,\nAda,2027-01-01,a.com,2027-01-31,On,x\n")
    assert rig.show("domains", "a.com")["expires"] == "2027-01-31T00:00:00Z"
    assert "d.csv: ignored the columns: Name, Next Due Date, number 6" in notes(rig)
    assert "has no use for the columns: Auto-renew" in notes(rig)


def test_a_column_whose_title_meant_something_else_is_ignored():
    assert "ignored the columns: Registered" in notes(alone("Domain,Registered\na.com,yes\nb.com,no\n"))


def test_a_scenario_can_name_the_titles_and_the_encoding(tmp_path):
    (tmp_path / "d.csv").write_bytes("Домен;Срок\nпример.com;01.02.2027\n".encode("cp1251"))
    assert "name its encoding" in errors(find, str(tmp_path / "d.csv"))[0]
    keys = "file: d.csv, encoding: cp1251, date_order: day_first, columns: {name: Домен, expires: Срок}"
    (tmp_path / "s.yaml").write_text(f"version: 1\nportfolio: {{{keys}}}", "utf-8")
    assert Rig(find(str(tmp_path / "s.yaml"))).show("domains", "пример.com")["expires"] == "2027-02-01T00:00:00Z"


@pytest.mark.parametrize(
    ("name", "encoding"), [("пример.com", "cp1251"), ("мир.рф", "koi8-r"), ("δοκιμή.gr", "cp1253")]
)
def test_a_name_in_another_code_page_is_not_taken_for_a_western_one(tmp_path, name, encoding):
    (tmp_path / "d.csv").write_bytes(f"domain,note\n{name},x\n".encode(encoding))
    assert "name its encoding" in errors(find, str(tmp_path / "d.csv"))[0]
    (tmp_path / "d.csv").write_bytes(b"domain,note\n\xe6\xf8\xe5.com," + "Иван Петров".encode("cp1251"))
    assert Rig(find(str(tmp_path / "d.csv"))).show("domains", "æøå.com")


def expiry(text, title="expires", **keys):
    return alone(f"domain;{title}\na.com;{text}\n", **keys).show("domains", "a.com")["expires"]


@pytest.mark.parametrize(
    "text",
    [
        "2027/1/31",
        "20270131",
        "31/01/2027",
        "1/31/27",
        "31.01.2027",
        "Jan 31 2027",
        "31-JAN-27",
        "Sunday, January 31st, 2027",
        "46418",
        "1801353600",
        "1801353600000",
        "31 de janeiro de 2027",
        "31. Januar 2027",
        "2027年1月31日",
        "'2027-01-31",
        "1/31/2027 12:00 AM",
    ],
)
def test_the_spellings_of_a_day(text):
    assert expiry(text) == "2027-01-31T00:00:00Z"


@pytest.mark.parametrize(
    "text",
    [
        "2027-01-31T15:00:00-03:00",
        "2027-01-31 18:00:00.0",
        "1/31/2027 6:00\u202fPM",
        "2027/01/31 10:00 PST",
        "46418,75",
        "2027-01-31 21:00 UTC+3",
        "Sun, 31 Jan 2027 19:00:00 +0100",
        "Sun Jan 31 18:00:00 GMT 2027",
        "20270131T180000Z",
    ],
)
def test_the_spellings_of_a_time(text):
    assert expiry(text) == "2027-01-31T18:00:00Z"


@pytest.mark.parametrize(
    "text", ["Jan 2027", "2027", "31/02/2027", "2027-01-31 10:00 IST", "soon", "1/31/202", "9" * 30]
)
def test_a_part_of_a_date_is_never_guessed(text):
    assert errors(expiry, text)[0].startswith(f"d.csv:2: expires: {text!r} is not a date")


def test_day_and_month_are_settled_by_any_row_a_title_or_a_key():
    (message,) = errors(alone, "domain,expires\na.com,05/05/2027\nb.com,01/02/2027\nc.com,03/04/2027\n")
    assert message.startswith("d.csv:3: expires: '01/02/2027' could have the day or the month first")
    assert "(DD/MM/YYYY)" in message
    assert "date_order" in message
    assert expiry("01/02/2027", "Expiry (DD/MM/YYYY)")[:10] == "2027-02-01"
    assert expiry("01/02/2027", "expires mm/dd/yyyy")[:10] == "2027-01-02"
    assert expiry("01/02/2027", date_order="month_first")[:10] == "2027-01-02"
    assert expiry("27-01-02", date_order="year_first")[:10] == "2027-01-02"
    assert expiry("01/02/2027;13/01/2020", "expires;created")[:10] == "2027-02-01"
    assert expiry("01/02/2027;01/13/2020", "expires;created")[:10] == "2027-01-02"
    assert (
        "'01/13/2020' has the month first, but '13/01/2027'"
        in errors(expiry, "13/01/2027;01/13/2020", "expires;created")[0]
    )
    assert "for the year, as in: 27-01-30" in notes(alone("domain,expires\na.com,27-01-30\n"))


def test_each_bad_cell_is_named_by_its_line_and_title():
    text = 'Export\n\nDomain,Note,Lock,NS,Expiry\na_b.com,"x\ny"\nb.com,,maybe,ns_1.x.com\n,x,yes\nc.com,,,,,more\n'
    places = [line.split(": ")[:2] for line in errors(alone, text)]
    assert places == [
        ["d.csv:4", "Domain"],
        ["d.csv:6", "Lock"],
        ["d.csv:6", "NS"],
        ["d.csv:7", "Domain"],
        ["d.csv:8", "has more than 5 cells"],
    ]
    assert len(errors(alone, "domain\n" + "a_b.com\n" * 50)) == 21


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('domain,note\na.com,"open\nb.com,\n', "d.csv:2: a cell is too long, or its quote is not closed"),
        ("domain,expires\na.com,2027-01-01\nA.com,2028-01-01\n", "d.csv:3: expires: a.com is also on line 2"),
        ("a.com,2027-01-01\n", "d.csv: has no header"),
        ("domain\na.com\nmail.a.com\n", "d.csv:3: domain: mail.a.com is a name within the domain a.com"),
        ("domain\nwww.a.com\n", "d.csv:2: domain: www.a.com is a name within the domain a.com"),
        ("domain,created,Expiry\na.com,2025-01-01,2024-01-01\n", "d.csv:2: Expiry: must be after the creation"),
        ("domain,ns\na.com,ns.a.com 127.0.0.1\n", "d.csv:2: ns: 127.0.0.1 is a loopback"),
        ("\n", "d.csv: is empty"),
    ],
)
def test_what_would_lose_data_is_refused(text, message):
    assert errors(alone, text)[0].startswith(message)


def test_a_workbook_is_told_from_a_table_and_a_scenario_may_still_end_in_txt(tmp_path):
    (tmp_path / "d.csv").write_bytes(b"PK\3\4\xff")
    assert "is a workbook: save it as CSV" in errors(find, str(tmp_path / "d.csv"))[0]
    (tmp_path / "s.txt").write_text("# mine\nversion: 1\nseed: 7\n")
    assert find(str(tmp_path / "s.txt")).scenario.seed == 7
