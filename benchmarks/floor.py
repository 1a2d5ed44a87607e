"""The floor: a bare Twisted TLS server that answers every frame with 600 fixed bytes. It prints its port."""

import sys
from pathlib import Path
from typing import Any

from twisted.internet import reactor as installed_reactor
from twisted.internet.protocol import Factory, Protocol
from twisted.internet.ssl import PrivateCertificate

from simulator.server.tls.certificates import Authority

REPLY = (604).to_bytes(4) + b"x" * 600


class Floor(Protocol):
    transport: Any
    buffer = b""

    def connectionMade(self) -> None:
        self.transport.setTcpNoDelay(True)
        self.transport.write(REPLY)

    def dataReceived(self, data: bytes) -> None:
        self.buffer += data
        while len(self.buffer) >= 4 and len(self.buffer) >= (length := int.from_bytes(self.buffer[:4])):
            self.buffer = self.buffer[length:]
            self.transport.write(REPLY)


if __name__ == "__main__":
    reactor: Any = installed_reactor
    credentials = Authority(Path(sys.argv[1])).server_credentials()
    identity = PrivateCertificate.loadPEM(credentials.certificate_file.read_bytes() + credentials.key_file.read_bytes())
    print(reactor.listenSSL(0, Factory.forProtocol(Floor), identity.options(), interface="127.0.0.1").getHost().port)
    sys.stdout.flush()
    reactor.run()
