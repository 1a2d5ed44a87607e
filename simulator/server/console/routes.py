"""Serves the console's files. They hold nothing of the simulation, so they need no token."""

from functools import cache
from http import HTTPStatus
from pathlib import Path

from simulator.server.control.web import Content, Problem, Query, Route

_FOLDER = Path(__file__).with_name("static")
_MEDIA_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}
_POLICY = (
    "default-src 'none'",
    *(f"{kind}-src 'self'" for kind in ("script", "style", "img", "connect")),
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
    "require-trusted-types-for 'script'",  # with no policy allowed, no string can be parsed as markup
    "trusted-types 'none'",
)
_HEADERS = (("Content-Security-Policy", "; ".join(_POLICY)), ("Referrer-Policy", "no-referrer"))


def console_routes() -> list[Route]:
    return [Route("GET", "/", _file, is_public=True), Route("GET", "/console/{id}", _file, is_public=True)]


@cache
def _files() -> dict[str, Path]:
    """Map each URL to its file. A request is only looked up here, so it cannot reach any other file."""
    return {path.relative_to(_FOLDER).as_posix(): path for path in _FOLDER.rglob("*") if path.suffix in _MEDIA_TYPES}


def _file(query: Query, id: str = "index.html") -> Content:
    path = _files().get(id)
    if path is None:
        raise Problem(HTTPStatus.NOT_FOUND, f"the console has no file {id}")
    return Content(f"{_MEDIA_TYPES[path.suffix]}; charset=utf-8", path.read_bytes(), headers=_HEADERS)
