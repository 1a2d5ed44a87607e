"""One file with every key of a dialect, on each way by which a scenario reaches a server."""

import shutil
import subprocess
from pathlib import Path
from textwrap import indent

from tests.dialects.wire import Registrar
from tests.support.frames import NAMESPACES, command
from tests.support.server import EPPSIM, Server, environment

OPERATOR = Path(__file__).with_name("every_key.yaml")
DOMAIN, CONTACT = "https://epp.tld.ee/schema/domain-ee-1.1.xsd", NAMESPACES["contact"]
EXT, RELEASE = (f"http://www.nominet.org.uk/epp/xml/{name}-1.0" for name in ("contact-nom-ext", "std-release"))
GROUP = "http://www.eurid.eu/xml/epp/nsgroup-1.1"
XSD = f"""<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="{EXT}" xmlns:e="{EXT}"
  elementFormDefault="qualified"><element name="create" type="e:data"/><element name="infData" type="e:data"/>
  <complexType name="data"><sequence><element name="co-no" type="integer"/></sequence></complexType></schema>"""
AUTH = "<authInfo><pw>2fooBAR</pw></authInfo>"
PERSON = (
    '<id>anna</id><postalInfo type="int"><name>Anna</name><addr><city>Leeds</city><cc>GB</cc></addr></postalInfo>'
    f"<email>anna@post.example</email>{AUTH}"
)
NAME = "<name>shop.example</name>"


def release(client, to):
    content = f"<domainName>shop.example</domainName><registrarTag>{to}</registrarTag>"
    return client.ask(command(f'<update><release xmlns="{RELEASE}">{content}</release></update>'))


def fill(server):
    with Registrar(server) as client:
        assert client.do(CONTACT, "create", PERSON, f'<create xmlns="{EXT}"><co-no>none</co-no></create>') == 2001
        assert client.do(CONTACT, "create", PERSON, f'<create xmlns="{EXT}"><co-no>17</co-no></create>') == 1000
        assert client.do(GROUP, "create", "<name>main</name><ns>ns1.example.net</ns>") == 1000
        assert client.do(DOMAIN, "create", f"{NAME}<registrant>anna</registrant>{AUTH}") == 1000


def examine(server):
    with Registrar(server) as client:
        assert client.do(CONTACT, "info", "<id>anna</id>") == 1000
        assert client.all("co-no") == ["17"]
        assert client.do(GROUP, "info", "<name>main</name>") == 1000
        assert client.all("ns") == ["ns1.example.net"]
        assert client.do(DOMAIN, "create", f"<name>&lt;b&gt;{{$client}}&amp;</name>{AUTH}") == 2003
        assert client.all("msg") == ["No registrant for <b>{$client}&"]
        assert release(client, "{$client}") >= 2000
        assert client.do(DOMAIN, "info", NAME) == 1000
        assert client.all("clID") + client.all("crID") == ["ClientX"]
        assert release(client, "ClientY") == 1000
        assert client.do(DOMAIN, "info", NAME) == 1000
        assert client.all("clID") == ["ClientY"]


def test_a_dialect_outlives_its_files(tmp_path, tls_dir, server):
    files = tmp_path / "files"
    (files / "their-xsds").mkdir(parents=True)
    (files / "their-xsds" / "ext.xsd").write_text(XSD)
    shutil.copy(OPERATOR, files)
    head = "version: 1\nregistries:\n  gtld:\n"
    (files / "like.yaml").write_text(f"{head}    like: {OPERATOR.name}\n")
    (files / "inline.yaml").write_text(head + indent(OPERATOR.read_text(), "    "))
    state = ("--state", tmp_path / "state.json")

    with Server(*state, tls_dir=tls_dir, scenario=files / "like.yaml") as first:
        fill(first)
        snapshot = first.get("/v1/snapshot")
    load = [*EPPSIM, "do", "load_scenario", f"scenario={files / 'inline.yaml'}"]
    subprocess.run(load, env=environment(EPPSIM_CONTROL_URL=server.control_url), check=True)
    shutil.rmtree(files)
    fill(server)
    examine(server)

    server.do("load_scenario", name="default")
    server.do("restore", snapshot=snapshot)
    examine(server)
    with Server(*state, tls_dir=tls_dir) as restarted:
        examine(restarted)
        restarted.do("reset")
        fill(restarted)
        examine(restarted)
