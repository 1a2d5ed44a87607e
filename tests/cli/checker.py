"""A client for the drill's tests: it checks one name, prints the reply, and stops at the first trouble.

It starts in a fraction of the time that `eppsim send` takes, and a drill runs its client many times.
"""

import os
import socket
import ssl
import sys

CHECKER = (sys.executable, "-I", "-S", __file__)
DOMAIN = "urn:ietf:params:xml:ns:domain-1.0"


def receive(stream):
    if len(header := stream.read(4)) < 4:
        sys.exit("the registry closed the connection")
    return stream.read(int.from_bytes(header) - 4).decode()


def command(stream, content):
    frame = f'<epp xmlns="urn:ietf:params:xml:ns:epp-1.0"><command>{content}</command></epp>'.encode()
    stream.write((len(frame) + 4).to_bytes(4) + frame)
    stream.flush()
    if 'code="1' not in (reply := receive(stream)):
        sys.exit(reply)
    return reply


def check(name):
    host, port, client, password = (os.environ[f"EPPSIM_{key}"] for key in ("HOST", "PORT", "CLIENT_ID", "PASSWORD"))
    context = ssl.create_default_context(cafile=os.environ["EPPSIM_CA_FILE"])
    connection = context.wrap_socket(socket.create_connection((host, port)), server_hostname=host)
    with connection, connection.makefile("rwb") as stream:
        receive(stream)
        options = f"<options><version>1.0</version><lang>en</lang></options><svcs><objURI>{DOMAIN}</objURI></svcs>"
        command(stream, f"<login><clID>{client}</clID><pw>{password}</pw>{options}</login>")
        reply = command(stream, f'<check><check xmlns="{DOMAIN}"><name>{name}</name></check></check>')
        command(stream, "<logout/>")
    return reply


if __name__ == "__main__":
    try:
        print(check(sys.argv[1]))
    except OSError as error:
        sys.exit(f"no connection: {error}")
