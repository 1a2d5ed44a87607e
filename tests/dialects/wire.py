"""A client on a real socket, for registries whose replies follow other schemas than the IETF's."""

from lxml import etree

from tests.support import frames
from tests.support.server import SocketClient


class Registrar(SocketClient):
    """It logs in with what the greeting offers. With `schema`, every reply must be valid under it."""

    def __init__(self, server, login="ClientX", password=None, schema=None):
        self._schema = schema
        super().__init__(server.info["host"], server.port(), server.tls_context())
        self._envelope = etree.QName(self.greeting).namespace
        offered = self.all("objURI"), self.all("extURI")
        self.login_code = self.ask(frames.login(login, password or frames.PASSWORDS[login], *offered))

    def receive(self):
        self.reply = etree.fromstring(self._stream.read(int.from_bytes(self._stream.read(4)) - 4))
        assert self._schema is None or self._schema.validate(self.reply), self._schema.error_log
        return self.reply

    def ask(self, frame):
        """Returns the code."""
        self.send(frame.replace(f'"{frames.NAMESPACES["epp"]}"', f'"{self._envelope}"'))
        return int(self.all("result", "code")[0])

    def do(self, namespace, verb, content, extension="", outer="", inner=""):
        body = f'<{verb} {outer}><{verb} xmlns="{namespace}" {inner}>{content}</{verb}></{verb}>'
        return self.ask(frames.command(body, extension))

    def all(self, name, attribute=None):
        return [each.get(attribute) if attribute else each.text for each in self.reply.iter("{*}" + name)]
