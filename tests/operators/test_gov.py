"""A user's operator file for the habits of the registrar of .gov."""

from simulator.scenario.format import find
from tests.support.br_organizations import contact_body, tag
from tests.support.domains import Registrar, contact, host_objects
from tests.support.frames import NAMESPACES
from tests.support.needs import reference_dir
from tests.support.rig import Rig

OPERATOR = """
zones: [gov]
schemas: [domain-1.0.xsd]  # with `security` among the types of contact
policy:
  auto_renew: false
  expired_period: 10y
  checks: {service_not_selected: false, extension_not_selected: false, empty_disclosure: false}
"""
TECH = '<enumeration value="tech"/>'
DS = {"keyTag": "1", "alg": "13", "digestType": "2", "digest": "AB" * 32}


def test_its_frames_pass(tmp_path):
    schema = (reference_dir() / "schemas/domain-1.0.xsd").read_text("utf-8")
    (tmp_path / "domain-1.0.xsd").write_text(schema.replace(TECH, TECH + TECH.replace("tech", "security")), "utf-8")
    (tmp_path / "gov.yaml").write_text(OPERATOR)
    (tmp_path / "scenario.yaml").write_text("version: 1\nregistries: {gtld: {like: gov.yaml}}\n")
    rig = Rig(find(str(tmp_path / "scenario.yaml")))
    x = Registrar(rig, name="city.gov", objects=[NAMESPACES["domain"], NAMESPACES["contact"]], extensions=[])

    x.session.run("contact:create", contact_body("sec1", password="2fooBAR") + '<contact:disclose flag="1"/>').expect(
        1000
    )
    x.create().expect(1000)
    x.session.run("host:create", tag("host:name", "ns1.city.gov") + tag("host:addr", "192.0.2.1")).expect(1000)
    record = tag("secDNS:dsData", "".join(tag(f"secDNS:{name}", value) for name, value in DS.items()))
    signed = tag("secDNS:update", tag("secDNS:add", record))
    x.update(add=host_objects("ns1.city.gov") + contact("security", "sec1"), extension=signed).expect(1000)
    x.update(rem=contact("security", "sec1")).expect(1000)

    rig.advance("18m")
    shown = x.info().expect(1000)
    assert (shown.one("domain:exDate")[:10], shown.one("secDNS:keyTag")) == ("2027-01-05", "1")
    assert x.renew("1y").expect(1000).one("domain:exDate")[:10] == "2028-01-05"
