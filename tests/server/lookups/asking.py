"""Clients of the WHOIS port and the RDAP port, with no token."""

import socket
from http.client import HTTPSConnection
from urllib.parse import urlsplit

from tests.support.server import PATIENCE_SECONDS, Answer


def all_from(connection):
    with connection, connection.makefile("rb") as stream:
        return stream.read()


class Public:
    def __init__(self, server):
        self.url, self.whois_port = server.info["rdap_url"], server.info["whois_port"]
        self.rdap_port, self._context = urlsplit(self.url).port, server.tls_context()

    def whois(self, query):
        """Text is sent as a line, and bytes as they are."""
        connection = socket.create_connection(("127.0.0.1", self.whois_port), PATIENCE_SECONDS)
        connection.sendall(f"{query}\r\n".encode() if isinstance(query, str) else query)
        return all_from(connection).decode()

    def rdap(self, path, method="GET", **headers):
        connection = HTTPSConnection("localhost", self.rdap_port, timeout=PATIENCE_SECONDS, context=self._context)
        try:
            connection.request(method, f"/{path}", headers=headers)
            response = connection.getresponse()
            return Answer(response.status, response.headers, response.read())
        finally:
            connection.close()

    def raw_rdap(self, request):
        connection = socket.create_connection(("127.0.0.1", self.rdap_port), PATIENCE_SECONDS)
        connection = self._context.wrap_socket(connection, server_hostname="localhost")
        connection.sendall(request)
        return all_from(connection)


def consenting_holder(server, name):
    """Registers open.example for a contact that consents to the disclosure of its name and email."""
    client = server.client()
    client.send(
        '<epp xmlns="urn:ietf:params:xml:ns:epp-1.0"><command><create>'
        '<create xmlns="urn:ietf:params:xml:ns:contact-1.0"><id>open1</id>'
        f'<postalInfo type="loc"><name>{name}</name><addr><street>Hidden Lane</street><city>Hideout</city>'
        "<cc>NL</cc></addr></postalInfo><voice>+31.205550100</voice><email>open@example.org</email>"
        '<authInfo><pw>2fooBAR-long</pw></authInfo><disclose flag="1"><name type="loc"/><email/></disclose>'
        "</create></create></command></epp>"
    ).expect(1000)
    server.do("add_objects", registry="gtld", domains=[{"name": "open.example", "registrant": "open1"}])
