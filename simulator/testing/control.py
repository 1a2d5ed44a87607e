"""A client of the control API."""

import json
import os
import re
from base64 import b64encode
from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing, contextmanager
from datetime import timedelta
from http.client import HTTPConnection, HTTPException
from typing import Any
from urllib.parse import quote, unquote, urlencode, urlsplit

DEFAULT_URL = "http://127.0.0.1:7780"
_TIMEOUT_SECONDS = 600  # a long step over many objects takes a while
_PAGE = 1000

Json = dict[str, Any]


class SimulatorError(Exception):
    """The simulator refused a request, or could not be reached."""

    def __init__(self, message: str, status: int | None = None, field: str | None = None) -> None:
        super().__init__(message)
        self.status = status
        self.field = field


class Control:
    def __init__(self, url: str | None = None, token: str | None = None) -> None:
        self.url = (url or os.environ.get("EPPSIM_CONTROL_URL") or DEFAULT_URL).rstrip("/")
        self.token = token or os.environ.get("EPPSIM_TOKEN")
        # A registrar signs in with http://ID:PASSWORD@HOST. The password is taken out, so that no message shows it.
        self._sign_in = None
        if found := re.fullmatch(r"(\w+://)(.*)@(.*)", self.url):
            self.url, self._sign_in = found[1] + found[3], b64encode(unquote(found[2]).encode()).decode()
        try:
            parts = urlsplit(self.url)
            self.host, self._port = parts.hostname or "", parts.port or 80
        except ValueError:
            self.host = ""
        if not self.host or not self.url.startswith("http://"):
            raise SimulatorError(f"{self.url} is not the URL of a control API, such as {DEFAULT_URL}")

    def get(self, *path: str, **parameters: Any) -> Any:
        return json.loads(self.fetch(*path, **parameters))

    def fetch(self, *path: str, **parameters: Any) -> bytes:
        query = urlencode({key: value for key, value in parameters.items() if value is not None})
        return self._request("GET", _path(*path) + (f"?{query}" if query else ""), None)

    def items(self, *path: str, **parameters: Any) -> list[Json]:
        """A list's items, from all its pages."""
        found: list[Json] = []
        while True:
            page = self.get(*path, **parameters, offset=len(found), limit=_PAGE)
            found += page["items"]
            if page["next"] is None:
                return found

    def do(self, action: str, /, **fields: Any) -> Any:
        return json.loads(self._request("POST", _path("actions", action), as_json(fields).encode()))

    def _request(self, method: str, target: str, body: bytes | None) -> bytes:
        headers = {"Content-Type": "application/json"} if body else {}
        if self.token:
            headers["Authorization"] = f"Bearer {self.token}"
        elif self._sign_in:
            headers["Authorization"] = f"Basic {self._sign_in}"
        try:
            with self._connection() as connection:
                connection.request(method, target, body, headers)
                response = connection.getresponse()
                content = response.read()
        except (OSError, HTTPException, ValueError) as error:
            raise SimulatorError(
                f"no simulator answers at {self.url} ({error}): run 'eppsim serve', or set EPPSIM_CONTROL_URL"
            ) from None
        media_type = response.getheader("Content-Type")
        if media_type == "application/problem+json":
            problem = json.loads(content)
            raise SimulatorError(problem["detail"], response.status, problem.get("field"))
        if response.status != 200 or (media_type or "").startswith("text/html"):
            raise SimulatorError(
                f"{self.url} is not a simulator's control API (HTTP {response.status})", response.status
            )
        return content

    @contextmanager
    def _connection(self) -> Iterator[HTTPConnection]:
        with closing(self._new_connection()) as connection:
            yield connection

    def _new_connection(self) -> HTTPConnection:
        return HTTPConnection(self.host, self._port, timeout=_TIMEOUT_SECONDS)  # unlike urllib, never by proxy


def _path(*steps: str) -> str:
    return "/v1/" + "/".join(quote(step, safe="") for step in steps)


def as_json(data: object) -> str:
    return json.dumps(data, default=spelled)


def spelled(value: object) -> Any:
    """Convert a Python value that JSON cannot hold into the form that a scenario uses for it."""
    if isinstance(value, timedelta):  # with its sign, it also serves as a time counted from the clock's start
        return f"{value.total_seconds():+.3f}".rstrip("0").rstrip(".") + "s"
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, set | frozenset):
        return sorted(value)
    if isinstance(value, Iterable) and not isinstance(value, str | bytes):  # such as the long lists of a snapshot file
        return list(value)
    return str(value)
