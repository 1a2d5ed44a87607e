"""The real process, and clients that reach it over real sockets."""

import json
import os
import signal
import socket
import ssl
import subprocess
import sys
import tempfile
import time
import weakref
from http.client import HTTPConnection
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlsplit

from tests.support.client import Client
from tests.support.replies import Reply

PATIENCE_SECONDS = 60  # only a failing test waits this long
EPPSIM = (sys.executable, "-m", "simulator")


def environment(**variables):
    """Without the developer's own settings, which could lead to a simulator that is not the test's."""
    return {name: value for name, value in os.environ.items() if not name.startswith("EPPSIM_")} | variables


def wait_for(condition, what):
    """For what another process does in its own time. Gives the condition's first true value."""
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (value := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.01)
    return value


def framed(frame):
    payload = frame.encode() if isinstance(frame, str) else frame
    return (4 + len(payload)).to_bytes(4) + payload


class SocketClient(Client):
    """`context` is None for plain TCP."""

    def __init__(self, address, port, context, server_name=None):
        self.socket = socket.create_connection((address, port), PATIENCE_SECONDS)
        self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, True)
        if context is not None:
            self.socket = context.wrap_socket(self.socket, server_hostname=server_name or address)
        self._stream = self.socket.makefile("rb")
        self.greeting = self.receive()

    def send(self, frame):
        self.socket.sendall(framed(frame))
        return self.receive()

    def receive(self):
        header = self._stream.read(4)
        assert len(header) == 4, "the server has closed this connection"
        length = int.from_bytes(header) - 4
        payload = self._stream.read(length)
        assert len(payload) == length, "the frame is shorter than its header says"
        return Reply(payload)

    def expect_closed(self):
        """The server ends the stream in good order, and sends nothing more."""
        assert self._stream.read(1) == b""

    def close(self):
        self._stream.close()
        self.socket.close()

    def __enter__(self):
        return self

    def __exit__(self, *details):
        self.close()


class Answer(NamedTuple):
    status: int
    headers: object
    body: bytes

    @property
    def json(self):
        return json.loads(self.body)


class Server:
    """`with Server("--no-tls", tls_dir=tls_dir) as server:` runs `eppsim serve` on free ports.

    `scenario` is a shipped name, a Path, or the document as a dict. `executable` is an installed eppsim
    program, or the words of a command. The process runs in an empty folder of its own.
    """

    def __init__(self, *serve_args, tls_dir, scenario=None, executable=None):
        self._temporary = tempfile.TemporaryDirectory(prefix="eppsim-test-")
        self.folder = Path(self._temporary.name)
        self.ready_file = self.folder / "ready.json"
        if isinstance(scenario, dict):
            (self.folder / "scenario.json").write_text(json.dumps(scenario))
            scenario = "scenario.json"
        program = [executable] if isinstance(executable, str | Path) else executable or EPPSIM
        options = ["--port", 0, "--ready-file", self.ready_file, "--tls-dir", tls_dir, *serve_args]
        self._command = [str(word) for word in (*program, "serve", *([scenario] if scenario else []), *options)]
        self.token = serve_args[serve_args.index("--token") + 1] if "--token" in serve_args else None
        self.process = None
        self._clients = []
        self._is_killed = False

    def launch(self):
        """Start the process without waiting for it. Entering the context then only waits."""
        with (self.folder / "stdout").open("wb") as stdout, (self.folder / "stderr").open("wb") as stderr:
            self.process = subprocess.Popen(
                self._command,
                cwd=self.folder,
                env=environment(),
                stdin=subprocess.DEVNULL,
                stdout=stdout,
                stderr=stderr,
            )
        weakref.finalize(self, self.process.kill)  # in case the test fails before it enters the context
        return self

    def __enter__(self):
        if self.process is None:
            self.launch()
        try:
            wait_for(lambda: self.ready_file.exists() or self.process.poll() is not None, "the ready file")
            assert self.process.poll() is None, f"the server exited with {self.process.returncode}:\n{self.errors()}"
        except BaseException:
            self._discard()
            raise
        self.info = json.loads(self.ready_file.read_text())
        self.ca_file, self.control_url = self.info["ca_file"], self.info["control_url"]
        return self

    def __exit__(self, *details):
        try:
            if not self._is_killed:
                self.stop()
        finally:
            self._discard()

    def stop(self, how=signal.SIGTERM):
        self.process.send_signal(how)
        assert self.process.wait(PATIENCE_SECONDS) == 0, self.errors()
        assert "Traceback" not in self.errors(), self.errors()

    def kill(self):
        self._is_killed = True
        self.process.kill()
        self.process.wait()

    def output(self):
        return (self.folder / "stdout").read_text()

    def errors(self):
        return (self.folder / "stderr").read_text()

    def port(self, registry=None):
        """Of the first registry, unless another is named."""
        registries = self.get("/v1/info")["registries"]
        return registries[registry or next(iter(registries))]["port"]

    def request(self, method, path, body=None, headers=None):
        """Any HTTP request, as it is: neither the token nor a content type is added."""
        url = urlsplit(self.control_url)
        connection = HTTPConnection(url.hostname, url.port, timeout=PATIENCE_SECONDS)
        try:
            connection.request(method, path, body, headers or {})
            response = connection.getresponse()
            return Answer(response.status, response.headers, response.read())
        finally:
            connection.close()

    def get(self, path):
        """get("/v1/clock")"""
        return self._succeeded(self.request("GET", path, headers=self._authorization()))

    def attempt(self, action, /, **fields):
        """The Answer to an action that may be refused."""
        headers = {"Content-Type": "application/json", **self._authorization()}
        return self.request("POST", f"/v1/actions/{action}", json.dumps(fields), headers)

    def do(self, action, /, **fields):
        return self._succeeded(self.attempt(action, **fields))

    def tls_context(self, certificate=None):
        """`certificate` is the client's own: its file, and the file of its key."""
        context = ssl.create_default_context(cafile=self.ca_file)
        if certificate is not None:
            context.load_cert_chain(*certificate)
        return context

    def connect(self, registry=None, certificate=None, *, address=None, server_name=None, context=None):
        if context is None and self.ca_file:
            context = self.tls_context(certificate)
        self._clients.append(SocketClient(address or self.info["host"], self.port(registry), context, server_name))
        return self._clients[-1]

    def client(self, client="ClientX", registry=None, **login):
        connection = self.connect(registry)
        connection.login(client, **login).expect(1000)
        return connection

    def close_clients(self):
        while self._clients:
            self._clients.pop().close()

    def _authorization(self):
        return {"Authorization": f"Bearer {self.token}"} if self.token else {}

    def _succeeded(self, answer):
        assert answer.status == 200, answer.body.decode()
        assert answer.headers["Content-Type"] == "application/json"
        return answer.json

    def _discard(self):
        self.close_clients()
        self.process.kill()
        self.process.wait()
        self._temporary.cleanup()
