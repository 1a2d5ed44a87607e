"""The console's files over HTTP, without a browser."""

from pathlib import Path

import pytest

from simulator.server import console

STATIC = Path(console.__file__).with_name("static")


def test_the_page_allows_nothing_inline_or_foreign(server):
    answer = server.request("GET", "/")
    assert (answer.status, answer.headers["Content-Type"]) == (200, "text/html; charset=utf-8")
    policy = dict(each.split(" ", 1) for each in answer.headers["Content-Security-Policy"].split("; "))
    assert policy["default-src"] == policy["frame-ancestors"] == "'none'"
    assert {value for name, value in policy.items() if name.endswith("-src")} == {"'none'", "'self'"}


def test_every_file_is_served(server):
    files = [path for path in STATIC.rglob("*") if path.is_file()]
    assert files
    for path in files:
        assert server.request("GET", f"/console/{path.relative_to(STATIC).as_posix()}").body == path.read_bytes()


@pytest.mark.parametrize("name", ["../console.py", "%2e%2e/console.py", "views", "missing.js", "%00.js"])
def test_nothing_else_is_served(server, name):
    assert server.request("GET", f"/console/{name}").status == 404
