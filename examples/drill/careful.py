"""Registers one name and renews another, and passes the drill. Compare it with naive.py.

eppsim drill -- python careful.py [NEW_NAME [OLD_NAME]]
"""

import os
import secrets
import socket
import ssl
import sys
from contextlib import suppress
from xml.etree import ElementTree
from xml.sax.saxutils import escape

EPP, DOMAIN = "urn:ietf:params:xml:ns:epp-1.0", "urn:ietf:params:xml:ns:domain-1.0"
HOST, PORT, CLIENT = os.environ["EPPSIM_HOST"], int(os.environ["EPPSIM_PORT"]), os.environ["EPPSIM_CLIENT_ID"]
PASSWORD, LOGIN_SEC = os.environ["EPPSIM_PASSWORD"], "urn:ietf:params:xml:ns:epp:loginSec-1.0"
NAMESTORE = "http://www.verisign-grs.com/epp/namestoreExt-1.1"
TIMEOUT_SECONDS = float(os.environ.get("EPP_TIMEOUT", "5"))
ATTEMPTS = 3


class Session:
    def __init__(self):
        context = ssl.create_default_context(cafile=os.environ["EPPSIM_CA_FILE"])
        connection = socket.create_connection((HOST, PORT), TIMEOUT_SECONDS)
        self.socket = context.wrap_socket(connection, server_hostname=HOST)
        self.has_namestore = NAMESTORE in self.receive().itertext()
        services = f"<objURI>{DOMAIN}</objURI>"
        if self.has_namestore:
            services += f"<svcExtension><extURI>{NAMESTORE}</extURI></svcExtension>"
        password, extension = escape(PASSWORD), ""
        if len(PASSWORD) > 16:  # RFC 8807
            extension = f'<extension><loginSec xmlns="{LOGIN_SEC}"><pw>{password}</pw></loginSec></extension>'
            password = "[LOGIN-SECURITY]"
        self.command(
            f"<login><clID>{escape(CLIENT)}</clID><pw>{password}</pw>"
            f"<options><version>1.0</version><lang>en</lang></options><svcs>{services}</svcs></login>" + extension
        )

    def read(self, count):
        data = b""
        while len(data) < count:
            if not (piece := self.socket.recv(count - len(data))):
                raise ConnectionError("the registry closed the connection")
            data += piece
        return data

    def receive(self):
        try:
            return ElementTree.fromstring(self.read(int.from_bytes(self.read(4)) - 4))
        except ElementTree.ParseError as error:
            raise ConnectionError(f"the reply is not XML: {error}") from None

    def command(self, content):
        frame = f'<epp xmlns="{EPP}"><command>{content}<clTRID>{secrets.token_hex(8)}</clTRID></command></epp>'.encode()
        self.socket.sendall((len(frame) + 4).to_bytes(4) + frame)
        reply = self.receive()
        code = int(reply.find(f".//{{{EPP}}}result").get("code"))
        if code >= 2400:  # the registry's trouble, which may pass
            raise ConnectionError(f"the registry answered {code}")
        if code >= 2000:
            sys.exit(f"refused with {code}: {reply.findtext('.//{*}reason') or reply.findtext('.//{*}msg')}")
        return reply

    def domain(self, verb, name, more=""):
        content = f'<{verb}><{verb} xmlns="{DOMAIN}"><name>{escape(name)}</name>{more}</{verb}></{verb}>'
        if self.has_namestore:
            product = f"<subProduct>dot{escape(name.rpartition('.')[2].upper())}</subProduct>"
            content += f'<extension><namestoreExt xmlns="{NAMESTORE}">{product}</namestoreExt></extension>'
        return self.command(content)

    def info(self, name, field):
        return self.domain("info", name).findtext(f".//{{{DOMAIN}}}{field}")


class Order:
    """Each attempt first asks what the one before it achieved."""

    def __init__(self, new_name, old_name):
        self.new_name, self.old_name = new_name, old_name
        self.expiry = None  # before the renewal

    def attempt(self):
        session = Session()
        with session.socket:
            self.register(session)
            self.renew(session)
            with suppress(OSError):
                session.command("<logout/>")

    def register(self, session):
        if session.domain("check", self.new_name).find(f".//{{{DOMAIN}}}name").get("avail") in ("1", "true"):
            session.domain("create", self.new_name, f"<authInfo><pw>Aa1-{secrets.token_hex(6)}</pw></authInfo>")
        elif session.info(self.new_name, "clID") != CLIENT:
            sys.exit(f"{self.new_name} is taken")

    def renew(self, session):
        expiry = session.info(self.old_name, "exDate")[:10]
        self.expiry = self.expiry or expiry
        if expiry == self.expiry:
            session.domain("renew", self.old_name, f"<curExpDate>{expiry}</curExpDate>")


new_name = sys.argv[1] if sys.argv[1:] else f"shop-{secrets.token_hex(4)}.example"
order = Order(new_name, sys.argv[2] if sys.argv[2:] else "example.net")
for _ in range(ATTEMPTS):
    try:
        order.attempt()
    except ssl.SSLCertVerificationError as error:
        sys.exit(f"this is not the registry: {error.verify_message}")
    except OSError as error:
        print(f"attempt failed: {error}", file=sys.stderr)
    else:
        print(f"registered {order.new_name}, renewed {order.old_name}")
        break
else:
    sys.exit("gave up: the order may be partly done")
