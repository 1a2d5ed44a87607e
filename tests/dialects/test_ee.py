"""ee.yaml, written by hand. The expected values are those of a recording of the .ee server."""

import shutil
from pathlib import Path

from lxml import etree

from tests.dialects.wire import Registrar
from tests.support.frames import command
from tests.support.needs import reference_dir
from tests.support.server import Server

DOMAIN, CONTACT, EIS = (
    f"https://epp.tld.ee/schema/{name}.xsd" for name in ("domain-ee-1.1", "contact-ee-1.1", "eis-1.0")
)
SCENARIO = """
version: 1
registries:
  ee:
    like: ee.yaml
    registrars: [{id: OAK, login: oak_epp, password: oak-secret}, {id: ELM, login: elm_epp, password: elm-secret}]
"""
PERSON = (
    '<id>mari1</id><postalInfo type="int"><name>Mari Näide</name><addr><street>Tee 1</street><city>Elva</city>'
    "<pc>61501</pc><cc>EE</cc></addr></postalInfo><voice>+372.5550100</voice><email>mari@post.example</email>"
)
IDENT = f'<extdata xmlns="{EIS}"><ident type="priv" cc="EE">49001010001</ident></extdata>'
DOCUMENT = f'<extdata xmlns="{EIS}"><legalDocument type="pdf">{"QUJD" * 4000}</legalDocument></extdata>'
NAME = "<name>pood.ee</name>"


def servers(*numbers):
    return "<ns>" + "".join(f"<hostAttr><hostName>ns{n}.oak.example</hostName></hostAttr>" for n in numbers) + "</ns>"


def their_schema(folder):
    """Compiled here, and not by the code under test."""
    roots = {path: etree.parse(path).getroot() for path in sorted(folder.glob("*.xsd"))}
    places = {root.get("targetNamespace"): path for path, root in roots.items()}
    for path, root in roots.items():
        for each in root.iter("{*}import"):
            each.set("schemaLocation", places[each.get("namespace")].as_uri())
        path.write_bytes(etree.tostring(root))
    imports = "".join(f'<import namespace="{uri}" schemaLocation="{path.as_uri()}"/>' for uri, path in places.items())
    return etree.XMLSchema(etree.XML(f'<schema xmlns="http://www.w3.org/2001/XMLSchema">{imports}</schema>'))


def test_a_domains_life(tmp_path, tls_dir):
    published = reference_dir() / "operators" / "ee" / "schemas"
    shutil.copytree(published, tmp_path / "ee-xsds")
    shutil.copy(Path(__file__).with_name("ee.yaml"), tmp_path)
    (tmp_path / "s.yaml").write_text(SCENARIO)
    schema = their_schema(shutil.copytree(published, tmp_path / "judge", copy_function=shutil.copyfile))
    with (
        Server("--start", "2026-01-12T10:22:39Z", tls_dir=tls_dir, scenario=tmp_path / "s.yaml") as server,
        Registrar(server, "OAK", "oak-secret", schema) as by_id,
        Registrar(server, "oak_epp", "oak-secret", schema) as oak,
        Registrar(server, "elm_epp", "elm-secret", schema) as elm,
    ):
        assert (by_id.login_code, oak.login_code, elm.login_code) == (2200, 1000, 1000)
        register(oak)
        transfer(oak, elm)
        expire_and_renew(server, elm)
        delete(server, elm)


def register(oak):
    assert oak.do(CONTACT, "create", PERSON) == 2003
    assert oak.do(CONTACT, "create", PERSON, IDENT.replace("priv", "alien")) == 2001
    assert oak.do(CONTACT, "create", PERSON, IDENT) == 1000
    assert oak.all("id") == ["OAK:MARI1"]
    change = "<id>OAK:MARI1</id><chg><voice>+372.5550101</voice></chg>"
    assert oak.do(CONTACT, "update", change, IDENT.replace("0001<", "0002<")) == 2308
    assert oak.do(CONTACT, "update", change) == 1000

    create = f'{NAME}<period unit="m">6</period>{servers(1, 2)}<registrant>OAK:MARI1</registrant>'
    assert oak.do(DOMAIN, "create", create) == 2003
    assert oak.do(DOMAIN, "create", create, DOCUMENT) == 1000
    assert oak.all("crDate") + oak.all("exDate") == ["2026-01-12T12:22:39+02:00", "2026-07-13T00:00:00+03:00"]
    assert oak.do(DOMAIN, "update", f"{NAME}<add>{servers(3)}</add><rem>{servers(1)}</rem>") == 1000
    assert oak.do(DOMAIN, "renew", f"{NAME}<curExpDate>2026-07-13</curExpDate>") == 2105
    assert oak.do(DOMAIN, "info", NAME) == 1000
    assert oak.all("hostName") == ["ns2.oak.example", "ns3.oak.example"]
    assert oak.all("roid") + oak.all("clID") + oak.all("exDate") == ["EIS-1", "OAK", "2026-07-13T00:00:00+03:00"]
    assert oak.all("extdata") == []


def transfer(oak, elm):
    oak.do(DOMAIN, "info", NAME)
    (code,) = oak.all("pw")
    request = f"{NAME}<authInfo><pw>{code}</pw></authInfo>"
    assert elm.do(DOMAIN, "transfer", request.replace(code, "not-the-code"), outer='op="request"') == 2202
    assert elm.do(DOMAIN, "transfer", request, outer='op="request"') == 1000
    assert elm.all("trStatus") + elm.all("exDate") == ["serverApproved", "2026-07-13T00:00:00+03:00"]
    assert elm.do(DOMAIN, "info", NAME) == 1000
    (copy,), (new_code,) = elm.all("registrant"), elm.all("pw")
    assert copy.startswith("ELM:")
    assert new_code != code
    assert elm.do(CONTACT, "info", f"<id>{copy}</id>") == 1000
    assert elm.all("ident") + elm.all("ident", "type") + elm.all("voice") == ["49001010001", "priv", "+372.5550101"]

    assert elm.ask(command('<poll op="req"/>')) == 1300
    assert oak.ask(command('<poll op="req"/>')) == 1301
    assert oak.all("reID") + oak.all("acID") == ["ELM", "OAK"]
    assert oak.ask(command(f'<poll op="ack" msgID="{oak.all("msgQ", "id")[0]}"/>')) == 1000
    assert oak.all("msgQ", "count") == ["0"]


def expire_and_renew(server, elm):
    server.do("advance_clock", by="190d")
    assert elm.do(DOMAIN, "info", NAME) == 1000
    assert elm.all("status", "s") == ["expired"]
    assert elm.do(DOMAIN, "renew", f'{NAME}<curExpDate>2026-07-13</curExpDate><period unit="y">1</period>') == 1000
    assert elm.all("exDate") == ["2027-07-13T00:00:00+03:00"]


def delete(server, elm):
    assert elm.do(DOMAIN, "delete", NAME, DOCUMENT, inner='verified="no"') == 1001
    assert elm.do(DOMAIN, "delete", NAME, DOCUMENT, inner='verified="yes"') == 1000
    assert elm.do(DOMAIN, "info", NAME) == 1000
    assert "pendingDelete" in elm.all("status", "s")
    server.do("advance_clock", by="31d")
    assert elm.do(DOMAIN, "info", NAME) == 2303
    assert elm.ask(command('<poll op="req"/>')) == 1301
    assert elm.all("msg")[1] == "pood.ee is gone"
