"""HTTP for the control port: who may ask, routing, JSON and errors."""

import json
import logging
import re
import secrets
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from http import HTTPStatus
from itertools import chain, islice
from typing import Annotated, Any, NamedTuple, TypeVar
from urllib.parse import parse_qsl, unquote, urlencode

from msgspec import Struct
from twisted.web.resource import Resource
from twisted.web.server import NOT_DONE_YET

from simulator.documents.decoding import decode, must_be
from simulator.documents.problems import InputError
from simulator.documents.reading import decoded, read_json
from simulator.memory import NO_ROOM
from simulator.registry.refusals.codes import NotFound, ObjectExists, StatusProhibits
from simulator.server.control.sign_ins import LONGEST_WAIT_SECONDS, Accounts, SignIns, basic_credentials
from simulator.server.control.streams import Stream
from simulator.server.ports import host_name, is_loopback, is_sound_host
from simulator.world.details import Json

log = logging.getLogger(__name__)
T = TypeVar("T")

CLOSED = "this needs the token: a registrar's sign-in opens its own objects, messages, traffic and report, and sending"
_CACHE_BUSTER = "_"  # jQuery and others add it to each URL
_STATUS_OF_REFUSAL = {
    NotFound.code: HTTPStatus.NOT_FOUND,
    ObjectExists.code: HTTPStatus.CONFLICT,
    StatusProhibits.code: HTTPStatus.CONFLICT,
}


class Problem(Exception):
    """An HTTP error, with a JSON body in the form of RFC 9457."""

    def __init__(self, status: HTTPStatus, detail: str, field: str | None = None, **headers: str) -> None:
        self.status = status
        self.headers = headers
        self.body: Json = {
            "type": "about:blank",
            "title": status.phrase,
            "status": status.value,
            "detail": detail,
            "field": field,
        }


class Content(NamedTuple):
    media_type: str
    body: bytes | Iterator[bytes]
    status: HTTPStatus = HTTPStatus.OK
    headers: tuple[tuple[str, str], ...] = ()


def in_pieces(media_type: str, pieces: Iterator[bytes]) -> Content:
    """Stream the body. If it turns out to have only one piece, send that whole, with its length."""
    first = list(islice(pieces, 2))
    return Content(media_type, b"".join(first) if len(first) < 2 else chain(first, pieces))


class Paging(Struct, frozen=True, kw_only=True):
    limit: Annotated[int, must_be("1 to 10000", ge=1, le=10_000)] = 100
    offset: Annotated[int, must_be("0 or more", ge=0, le=2**31)] = 0


class Query(NamedTuple):
    path: str
    parameters: dict[str, str]
    body: Any
    origin: str | None = None  # the URL by which the client reached the server, if its Host header is sound
    accounts: Accounts | None = None  # Set if a registrar asks, who may see only its own part.

    def read(self, target: type[T]) -> T:
        return decode(self.parameters, target)

    def page(self, paging: Paging, items: Iterable[Any], total: int, show: Callable[[Any], Json]) -> Json:
        end = paging.offset + paging.limit
        following = f"{self.path}?{urlencode(self.parameters | {'offset': end})}" if end < total else None
        return {"items": [show(item) for item in islice(items, paging.offset, end)], "total": total, "next": following}


Handler = Callable[..., Json | Content]


class Route(NamedTuple):
    method: str
    template: str  # a last {id} takes the rest of the path, since some ids hold a slash
    handler: Handler
    summary: str = ""  # Shown in OpenAPI and the manual. Both leave out a route without one.
    parameters: type[Struct] | None = None
    media_type: str = "application/json"
    is_public: bool = False  # needs no token, so it must tell nothing of the simulation
    ignores_parameters: bool = False  # Only for a route whose answer no parameter could seem to narrow.

    @property
    def name(self) -> str:
        return f"{self.method} {self.template}"


class RegistrarAccess(NamedTuple):
    sign_ins: SignIns
    handlers: Mapping[str, Handler]  # By the route's name. Every other route is closed to registrars.


class Router(Resource):
    isLeaf = True

    def __init__(self, routes: Iterable[Route], token: str | None, registrars: RegistrarAccess | None = None) -> None:
        super().__init__()
        self._token, self._registrars = token, registrars
        self._routes = [(_pattern(route.template), route) for route in routes]

    def render(self, request: Any) -> bytes | int:
        credentials = basic_credentials(_header(request, b"authorization"))
        if self._registrars is None or credentials is None:
            return self._rendered(request)
        sign_ins = self._registrars.sign_ins
        wait = sign_ins.wait(credentials, request.getClientAddress().host, request.channel)
        if not wait:
            return self._rendered(request, is_guessing=wait is None)
        call = sign_ins.reactor.callLater(wait, self._finish, request)
        request.notifyFinish().addErrback(lambda failure: call.cancel() if call.active() else None)
        return NOT_DONE_YET

    def _finish(self, request: Any) -> None:
        if isinstance(body := self._rendered(request), bytes):
            request.setHeader("Content-Length", str(len(body)))
            request.write(body)
            request.finish()

    def _rendered(self, request: Any, is_guessing: bool = False) -> bytes | int:
        try:
            if is_guessing:
                detail, wait = "too many wrong passwords for this name: wait a moment", f"{LONGEST_WAIT_SECONDS:g}"
                raise Problem(HTTPStatus.TOO_MANY_REQUESTS, detail, "Authorization", Retry_After=wait)
            content = self._answer(request)
        except Problem as problem:
            headers = tuple((name.replace("_", "-"), value) for name, value in problem.headers.items())
            content = Content("application/problem+json", _json(problem.body), problem.status, headers)
        request.setResponseCode(content.status.value)
        for name, value in content.headers:
            request.setHeader(name, value)
        request.setHeader("Content-Type", content.media_type)
        request.setHeader("X-Content-Type-Options", "nosniff")
        request.setHeader("Cache-Control", "no-store")
        if isinstance(content.body, bytes):
            return content.body
        Stream(request, content.body)
        return NOT_DONE_YET

    def _answer(self, request: Any) -> Content:
        path, _, parameters = request.uri.decode(errors="replace").partition("?")
        routes = [route for pattern, route in self._routes if pattern.fullmatch(path)]
        accounts = self._admit(request, is_public=bool(routes) and all(route.is_public for route in routes))
        method = request.method.decode(errors="replace")
        route, arguments = self._route(method, path) if accounts is None else self._opened_route(method, path)
        try:
            given = {} if route.ignores_parameters else _parameters(parameters)
            if given and route.parameters is None and not route.is_public:
                raise InputError((next(iter(given)),), f"unknown parameter: {path} takes none")
            answer = route.handler(Query(path, given, _body(request), _origin(request), accounts), **arguments)
        except InputError as error:
            raise Problem(_status_of(error), str(error), error.field or None) from None
        except Problem:
            raise
        except MemoryError:
            raise Problem(HTTPStatus.INSUFFICIENT_STORAGE, NO_ROOM) from None
        except Exception:
            log.exception("internal error in %s %s", route.method, route.template)
            raise Problem(HTTPStatus.INTERNAL_SERVER_ERROR, "the simulator failed: its log has the traceback") from None
        return answer if isinstance(answer, Content) else Content("application/json", _json(answer))

    def _admit(self, request: Any, is_public: bool) -> Accounts | None:
        """Keep out web pages: any site that the user visits can aim requests at loopback.

        Returns the accounts of a registrar that has signed in.
        """
        host, origin = _header(request, b"host"), _header(request, b"origin")
        if origin and origin.partition("://")[2].lower() != host.lower():
            raise Problem(HTTPStatus.FORBIDDEN, f"pages from {origin} may not use this API", "Origin")
        if self._token is not None:
            scheme, _, shown = _header(request, b"authorization").partition(" ")
            has_token = scheme.lower() == "bearer" and secrets.compare_digest(shown.encode(), self._token.encode())
            if not has_token and not is_public:
                if self._registrars:
                    return _signed_in(request, self._registrars.sign_ins)
                detail = "send the header 'Authorization: Bearer TOKEN'; the eppsim command reads EPPSIM_TOKEN"
                raise Problem(HTTPStatus.UNAUTHORIZED, detail, "Authorization", WWW_Authenticate="Bearer")
        elif host and not is_loopback(host_name(host)):
            raise Problem(HTTPStatus.FORBIDDEN, f"without a token this API answers to localhost, not {host}", "Host")
        return None

    def _opened_route(self, method: str, path: str) -> tuple[Route, dict[str, str]]:
        with suppress(Problem):
            route, arguments = self._route(method, path)
            if self._registrars and route.name in self._registrars.handlers:
                return route._replace(handler=self._registrars.handlers[route.name]), arguments
        raise Problem(HTTPStatus.FORBIDDEN, CLOSED)

    def _route(self, method: str, path: str) -> tuple[Route, dict[str, str]]:
        matches = [(route, found) for pattern, route in self._routes if (found := pattern.fullmatch(path))]
        for route, found in matches:
            if route.method == ("GET" if method == "HEAD" else method):
                return route, {name: unquote(value) for name, value in found.groupdict().items()}
        if matches:
            allowed = ", ".join(route.method for route, _ in matches)
            raise Problem(HTTPStatus.METHOD_NOT_ALLOWED, f"{path} takes {allowed}", Allow=allowed)
        known = ", ".join(route.template for _, route in self._routes)
        raise Problem(HTTPStatus.NOT_FOUND, f"there is no {path}; there are {known}")


def _signed_in(request: Any, sign_ins: SignIns) -> Accounts:
    credentials = basic_credentials(_header(request, b"authorization"))
    if credentials and (accounts := sign_ins.accounts(credentials)):
        return accounts
    detail = "send a registrar's id and EPP password by HTTP Basic, or the header 'Authorization: Bearer TOKEN'"
    # The console has a form of its own. A Basic challenge would make the browser put another on top of it.
    challenge = "Bearer" if _header(request, b"x-requested-with") else 'Basic realm="eppsim", charset="UTF-8", Bearer'
    detail = detail if credentials is None else "no registrar has this id and password"
    problem = Problem(HTTPStatus.UNAUTHORIZED, detail, "Authorization", WWW_Authenticate=challenge)
    problem.body["registrar_access"] = True
    raise problem


def _status_of(error: InputError) -> HTTPStatus:
    status = _STATUS_OF_REFUSAL.get(error.refusal.code if error.refusal else 0, HTTPStatus.BAD_REQUEST)
    # Something that the body refers to is missing, and not the action's own target.
    misses_a_reference = status is HTTPStatus.NOT_FOUND and len(error.path) > 1
    # A scenario or a snapshot replaces the whole state, so an error in it is never a conflict with the present state.
    is_in_a_document = error.path[:1] in (("scenario",), ("snapshot",))
    return HTTPStatus.BAD_REQUEST if misses_a_reference or is_in_a_document else status


def _pattern(template: str) -> re.Pattern[str]:
    return re.compile(
        re.sub(r"\{(\w+)\}", r"(?P<\1>[^/]+)", template.replace(".", r"\.").replace("{id}", "(?P<id>.+)")) + "/?"
    )


def _header(request: Any, name: bytes) -> str:
    value: bytes = request.getHeader(name) or b""
    return value.decode("latin-1")


def _origin(request: Any) -> str | None:
    host = _header(request, b"host")
    return f"http://{host}" if is_sound_host(host) else None


def _parameters(query: str) -> dict[str, str]:
    parameters: dict[str, str] = {}
    for key, value in parse_qsl(query):
        if key == _CACHE_BUSTER:
            continue
        if key in parameters:
            raise InputError((key,), "is given twice")
        # In a URL, + means a space. But people type +1d and +44 20 without escaping it.
        parameters[key] = re.sub("^ (?=[0-9])", "+", value)
    return parameters


def _body(request: Any) -> Any:
    content, media_type = request.content.read(), _header(request, b"content-type").partition(";")[0].strip().lower()
    # An HTML form with no fields posts an empty body.
    if (content or (media_type and request.method == b"POST")) and media_type != "application/json":
        raise Problem(HTTPStatus.UNSUPPORTED_MEDIA_TYPE, "send the body as application/json", "Content-Type")
    if not content:
        return None
    try:
        return read_json(decoded(content).removeprefix("\ufeff"))
    except (ValueError, RecursionError) as error:
        raise Problem(HTTPStatus.BAD_REQUEST, f"the body is not JSON: {error}") from None


def _json(value: Json) -> bytes:
    return json.dumps(value).encode() + b"\n"
