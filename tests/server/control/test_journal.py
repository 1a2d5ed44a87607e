import json

import pytest

from tests.support.domains import Registrar


@pytest.fixture
def busy(server):
    """Entries 1 to 4 are ClientX's on gtld, 5 to 7 ClientY's on br, and 8 is an expiry."""
    server.do("add_objects", domains=[{"name": "shop.test", "created": "-1y", "expires": "+2d"}])
    registrar = Registrar(server)
    registrar.create().expect(1000)
    registrar.create().expect(2302)
    server.do("advance_clock", by="1h")
    server.do("add_fault", effect="result", code=2400, when="poll")
    server.client("ClientY", "br").poll()
    server.do("advance_clock", by="6d")
    return server


def ids(page):
    return [entry["id"] for entry in page["items"]]


def test_filters(busy):
    wanted = {
        "": [1, 2, 3, 4, 5, 6, 7, 8],
        "type=event": [8],
        "registry=br": [5, 6, 7],
        "session=1": [1, 2, 3, 4],
        "client=ClientY": [6, 7],
        "command=domain:*": [3, 4],
        "command=connect": [1, 5],
        "name=SHOP.*": [3, 4, 8],
        "result=2302": [4],
        "fault=*": [7],
        "fault=hang": [],
        "after=6": [7, 8],
        "last=1&command=login": [6],
        "from=2026-01-05T13:00:00Z&until=2026-01-06": [5, 6, 7],
    }
    assert {query: ids(busy.get(f"/v1/journal?{query}")) for query in wanted} == wanted


@pytest.mark.parametrize("query", ["command=lgin", "registry=mars", "fault=lost", "result=7", "from=soon", "colour=1"])
def test_a_filter_that_could_never_match_is_refused(server, query):
    answer = server.request("GET", f"/v1/journal?{query}")
    assert (answer.status, answer.json["field"]) == (400, query.partition("=")[0])


def test_pages(busy):
    page = busy.get("/v1/journal?limit=5&frames=false")
    assert (page["total"], page["recorded"], page["dropped"]) == (8, 8, 0)
    assert ids(busy.get(page["next"])) == [6, 7, 8]
    assert {entry[key] for entry in page["items"] for key in ("request", "response")} == {None}


def test_json_lines_are_the_same_entries_without_passwords(busy):
    answer = busy.request("GET", "/v1/journal.jsonl?type=exchange")
    assert answer.headers["Content-Type"] == "application/x-ndjson"
    assert list(map(json.loads, answer.body.splitlines())) == busy.get("/v1/journal?type=exchange")["items"]
    assert b"<pw>********</pw>" in answer.body
    assert not [password for password in (b"foo-BAR2", b"bar-FOO2", b"2fooBAR") if password in answer.body]


def test_the_journal_before_a_reset_can_be_read_to_its_end(busy):
    epoch = busy.get("/v1/journal")["epoch"]
    busy.do("reset")
    assert ids(busy.get("/v1/journal")) == []
    page = busy.get(f"/v1/journal?epoch={epoch}&after=6")
    assert (ids(page), page["epoch"], page["latest_epoch"]) == ([7, 8], epoch, epoch + 1)
