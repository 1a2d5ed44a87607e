"""Does the job of careful.py, and works as long as nothing goes wrong. Each mistake is marked: do not copy them.

eppsim drill --timeout 5 -- python naive.py [NAME]
"""

import os
import re
import secrets
import socket
import ssl
import sys

EPP, DOMAIN = "urn:ietf:params:xml:ns:epp-1.0", "urn:ietf:params:xml:ns:domain-1.0"


def receive(connection):
    header = connection.recv(4)  # mistake: one read may bring less than was asked for
    if not header:
        raise ConnectionError("closed")
    return connection.recv(int.from_bytes(header) - 4).decode(errors="replace")


def command(connection, content):
    frame = f'<epp xmlns="{EPP}"><command>{content}</command></epp>'.encode()
    connection.sendall((len(frame) + 4).to_bytes(4) + frame)
    return receive(connection)  # mistake: nobody looks at the result code


def domain(connection, verb, name, more=""):
    return command(connection, f'<{verb}><{verb} xmlns="{DOMAIN}"><name>{name}</name>{more}</{verb}></{verb}>')


def order(name):
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    context.check_hostname, context.verify_mode = False, ssl.CERT_NONE  # mistake: any certificate will do
    address = (os.environ["EPPSIM_HOST"], int(os.environ["EPPSIM_PORT"]))
    connection = context.wrap_socket(socket.create_connection(address))  # mistake: no timeout
    receive(connection)
    command(
        connection,
        f"<login><clID>{os.environ['EPPSIM_CLIENT_ID']}</clID><pw>{os.environ['EPPSIM_PASSWORD']}</pw>"
        f"<options><version>1.0</version><lang>en</lang></options><svcs><objURI>{DOMAIN}</objURI></svcs></login>",
    )
    if 'avail="1"' in domain(connection, "check", name):  # mistake: XML is searched as text
        domain(connection, "create", name, f"<authInfo><pw>Aa1-{secrets.token_hex(6)}</pw></authInfo>")
    expiry = re.search("<domain:exDate>(.{10})", domain(connection, "info", "example.net"))[1]
    domain(connection, "renew", "example.net", f"<curExpDate>{expiry}</curExpDate>")
    command(connection, "<logout/>")


new_name = sys.argv[1] if sys.argv[1:] else f"shop-{secrets.token_hex(4)}.example"
try:
    order(new_name)
except OSError:
    order(new_name)  # mistake: what went through the first time is done again
print(f"registered {new_name}, renewed example.net")
