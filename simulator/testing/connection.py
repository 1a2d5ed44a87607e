"""A blocking EPP connection to a running simulator."""

import selectors
import socket
import ssl
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import Any, Self

from lxml import etree

from simulator.epp import grammar
from simulator.epp.framing import HEADER_BYTES, framed
from simulator.epp.mappings.credentials.login_command import login_command
from simulator.epp.namespaces import EPP, NAMESTORE, short_name
from simulator.epp.own.renaming import Renaming
from simulator.epp.reading import Element
from simulator.registry.refusals.codes import Refusal
from simulator.testing.control import Control, SimulatorError

_TIMEOUT_SECONDS = 30


class Response:
    """A greeting or a response. Elements are found by their local name."""

    def __init__(self, frame: bytes) -> None:
        self.frame = frame
        try:
            self.root = grammar.parse(frame)
        except Refusal as refusal:
            raise SimulatorError(f"the reply is not XML: {refusal}") from None

    @property
    def code(self) -> int | None:
        results = self.elements("result")
        return int(results[0].attrib["code"]) if results else None

    @property
    def ok(self) -> bool:
        return (self.code or 1000) < 2000

    @property
    def message_id(self) -> str | None:
        """The id of the message in a poll response, or None if the response brought no message."""
        return self.elements("msgQ")[0].get("id") if self.code == 1301 else None

    def expect(self, *codes: int) -> Self:
        """Raises AssertionError unless the result is one of these: or, with none given, a success."""
        __tracebackhide__ = True
        if not (self.code in codes if codes else self.ok):
            raise AssertionError(f"expected {' or '.join(map(str, codes)) or 'success'}, not {self.code}:\n{self}")
        return self

    def elements(self, name: str) -> list[Element]:
        return list(self.root.iter(f"{{*}}{name}"))

    def texts(self, name: str) -> list[str]:
        return [element.text or "" for element in self.elements(name)]

    def text(self, name: str) -> str | None:
        return next(iter(self.texts(name)), None)

    def __repr__(self) -> str:
        words = [self.code, self.text("msg"), self.text("reason")] if self.code else ["greeting"]
        return f"<Response {' '.join(str(word) for word in words if word)}>"

    def __str__(self) -> str:
        copy = etree.fromstring(etree.tostring(self.root))
        etree.indent(copy)
        return etree.tostring(copy, encoding="unicode")


class Connection:
    """Finds the port, the trust anchor and the password through the control API."""

    def __init__(
        self, control: Control, registry: str | None = None, certificate: tuple[str, str] | None = None
    ) -> None:
        self._control = control
        self.objects: list[str] = []  # the object services that the login named
        info = control.get("info")
        self.registry: str = registry or next(iter(info["registries"]))
        if self.registry not in info["registries"]:
            raise SimulatorError(f"there is no registry {self.registry}; there are {', '.join(info['registries'])}")
        self.renaming = Renaming(info["registries"][self.registry].get("namespaces", {}))
        context = self._context(certificate, info.get("own_certificate", False)) if info["ca_file"] else None
        with self._reporting():
            self._socket = socket.create_connection(
                (control.host, info["registries"][self.registry]["port"]), _TIMEOUT_SECONDS
            )
            if context is not None:
                # The certificate is for the server's own name, whichever alias or forwarded port has led us to it.
                self._socket = context.wrap_socket(self._socket, server_hostname=info["host"])
            self._stream = self._socket.makefile("rb")
            try:
                self.greeting = self._receive()
            except BaseException:
                self.close()
                raise

    def send(self, frame: bytes | str) -> Response:
        with self._reporting():
            self._socket.sendall(framed(frame.encode() if isinstance(frame, str) else frame))
            return self._receive()

    def command(self, content: str) -> Response:
        return self.send(self.renamed(f'<epp xmlns="{EPP}"><command>{content}</command></epp>'))

    def renamed(self, frame: str) -> bytes:
        """The frame with the registry's own URIs in place of the IETF's, if it has any."""
        return self.renaming.outward(frame.encode())

    @cached_property
    def settings(self) -> dict[str, Any]:
        """The registry's zones and policy. They can be cached, because a load that changes them ends the session."""
        settings: dict[str, Any] = self._control.get("registries", self.registry)
        return settings

    def routing(self, name: str) -> str:
        """The namestore extension for a command on this domain or host, or "" if the greeting does not offer it."""
        if NAMESTORE not in self.greeting.texts("extURI"):
            return ""
        # The mapping brings the whole registry with it, which would slow the start of every `eppsim send`.
        from simulator.epp.mappings.verisign.namestore import routing

        return routing(name, self.settings["zones"])

    def routed(self, frame: bytes) -> bytes:
        """Add the namestore extension to a frame that needs it and lacks it. Any other frame stays as it is."""
        if NAMESTORE not in self.greeting.texts("extURI"):
            return frame
        from simulator.epp.mappings.verisign.namestore import routed

        return routed(frame, self.settings["zones"])

    def login(self, client: str | None = None, wanted: Iterable[str] = ()) -> None:
        """Log in as `client`, or else as the first registrar, with every service that the greeting offers.

        The `wanted` object services are named too, if the registry tolerates them beside its greeting.
        """
        path = ("registries", self.registry, "registrars")
        account = self._control.get(*path, client) if client else self._control.get(*path)["items"][0]
        languages, objects, extensions = map(self.greeting.texts, ("lang", "objURI", "extURI"))
        objects += [uri for uri in dict.fromkeys(wanted) if uri not in objects and self._is_tolerated(uri)]
        name = account.get("login") or account["id"]
        reply = self.send(self.renamed(login_command(name, account["password"], languages[0], objects, extensions)))
        if not reply.ok:
            raise SimulatorError(f"the login got {reply.code}: {reply.text('reason') or reply.text('msg')}")
        self.objects = objects

    def unselected(self, frame: bytes | str) -> list[str]:
        """The object services that this frame uses, and that the login did not name although it may."""
        text = frame if isinstance(frame, str) else frame.decode(errors="replace")
        return [
            uri
            for uri in self.settings["objects"]
            if uri in text and uri not in self.objects and self._is_tolerated(uri)
        ]

    def has_ended(self) -> bool:
        """Between commands a registry sends only its goodbye, so any waiting input means that the session is over."""
        self._control.get("clock")  # once this is answered, a goodbye that an earlier action caused has been sent
        with selectors.DefaultSelector() as selector:
            selector.register(self._socket, selectors.EVENT_READ)
            return bool(selector.select(0))

    def close(self) -> None:
        self._stream.close()
        self._socket.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *details: object) -> None:
        self.close()

    def _is_tolerated(self, uri: str) -> bool:
        return bool({uri, short_name(uri)} & {*self.settings["policy"]["tolerated_services"]})

    def _context(self, certificate: tuple[str, str] | None, is_pinned: bool) -> ssl.SSLContext:
        context = ssl.create_default_context(cadata=self._control.fetch("ca.pem").decode())
        # The user's own certificate may be for any name. It is the very one that we trust, which proves as much.
        context.check_hostname = not is_pinned
        context.verify_flags = ssl.VERIFY_X509_PARTIAL_CHAIN
        if certificate is not None:
            try:
                context.load_cert_chain(*certificate, password="")
            except OSError as error:
                raise SimulatorError(f"cannot use the client certificate {certificate[0]}: {error}") from None
        return context

    def _receive(self) -> Response:
        length = int.from_bytes(self._stream.read(HEADER_BYTES)) - HEADER_BYTES
        frame = self._stream.read(max(length, 0))
        if len(frame) != length:
            raise ConnectionError("the registry closed the connection")
        return Response(frame)

    @contextmanager
    def _reporting(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise SimulatorError(f"EPP with the registry {self.registry} failed: {error}") from None
