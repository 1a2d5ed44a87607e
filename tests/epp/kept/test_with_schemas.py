"""Kept data in the form that an operator's schemas give it."""

import re

import pytest

from tests.epp.kept.speaking import EXT, PROOF, Speaker, frame_of, rig_with, schemas_of

NOMINET, EURID = "http://www.nominet.org.uk/epp/xml/", "http://www.eurid.eu/xml/epp/"
WRAPPED = f"""<schema xmlns="http://www.w3.org/2001/XMLSchema" xmlns:x="{EXT}" targetNamespace="{EXT}"
    elementFormDefault="qualified">
  <element name="ext"><complexType><choice>
    <element name="create" type="x:asked"/><element name="update" type="x:asked"/>
    <element name="resData"><complexType><sequence><element name="infData"><complexType><choice>
      <element name="domain"/><element name="contact" type="x:shown"/>
    </choice></complexType></element></sequence></complexType></element>
  </choice></complexType></element>
  <complexType name="asked"><sequence><element name="contact"/></sequence></complexType>
  <group name="who"><choice><element name="person" type="token"/><element name="firm" type="token"/></choice></group>
  <complexType name="base"><sequence><group ref="x:who"/></sequence></complexType>
  <complexType name="shown"><complexContent><extension base="x:base"><sequence>
    <element name="checked"><complexType><attribute name="ok" type="boolean" use="required"/></complexType></element>
    <element name="list" type="token" minOccurs="0" maxOccurs="2"/>
  </sequence></extension></complexContent></complexType>
</schema>"""


def test_wrappers_choices_groups_and_derived_types():
    schemas = [{"file": "extra.xsd", "text": WRAPPED}]
    client = Speaker(rig_with(schemas=schemas, keeps=[{"namespace": EXT, "kind": "contact"}]))
    client.on("contact:create", "<ext><create><contact><list>a</list><person>P</person></contact></create></ext>")
    client.on("contact:update", "<ext><update><contact><chg><firm>F</firm><pin>1</pin></chg></contact></update></ext>")
    fields = '<firm>F</firm><checked ok="false"/><list>a</list>'
    assert client.on("contact:info") == f"<ext><resData><infData><contact>{fields}</contact></infData></resData></ext>"
    client.require_valid(schemas)
    more = "<add><list>b</list><list>c</list></add>"
    client.on("contact:update", f"<ext><update><contact>{more}</contact></update></ext>", 2306)


def test_a_seed_must_use_the_schemas_names():
    keys = {"schemas": [{"file": "extra.xsd", "text": WRAPPED}], "keeps": [{"namespace": EXT, "kind": "contact"}]}
    with pytest.raises(Exception, match=r"frim.*firm"):
        rig_with(**keys, contacts=[{"id": "ana", "kept": {"extra": {"frim": "F"}}}])


def test_nominets_contact():
    uri, schemas = NOMINET + "contact-nom-ext-1.0", schemas_of("nominet")
    client = Speaker(rig_with(schemas=schemas, keeps=[{"namespace": uri, "kind": "contact"}]), namespace=uri)
    client.send(frame_of("nominet", "contact-create-ext-cmd"))
    client.on("contact:update", "<update><type>PLC</type></update>", key="UK-4398495")
    client.on("contact:update", "<update><type>NOT-A-TYPE</type></update>", 2001, key="UK-4398495")
    fields = "<trad-name>Trading name</trad-name><type>PLC</type><co-no>12345678</co-no><opt-out>N</opt-out>"
    assert client.on("contact:info", key="UK-4398495") == f"<infData>{fields}</infData>"


def test_nominets_domain_has_another_order_in_its_info():
    uri, schemas = NOMINET + "domain-nom-ext-1.2", schemas_of("nominet")
    client = Speaker(rig_with(schemas=schemas, keeps=[{"namespace": uri, "kind": "domain"}]), namespace=uri)
    fields = "<auto-bill>1</auto-bill><next-bill>2</next-bill><auto-period>3</auto-period>"
    client.on("domain:create", f"<create>{fields}</create>")
    client.on("domain:update", "<update><auto-bill/><renew-not-required>N</renew-not-required></update>")
    assert re.findall(r"<([\w-]+)", client.on("domain:info")) == ["infData", "reg-status", "auto-period", "next-bill"]
    client.require_valid(schemas)


def test_eurids_domain_through_an_update_and_a_transfer():
    uri, schemas = EURID + "domain-ext-2.6", schemas_of("eurid")
    rig = rig_with(schemas=schemas, keeps=[{"namespace": [EURID + "domain-ext-2.5", uri], "kind": "domain"}])
    old, new = Speaker(rig, namespace=EURID + "domain-ext-2.5"), Speaker(rig, "ClientY", uri)
    old.on("domain:create", '<create><contact type="onsite">c01</contact><keygroup>one</keygroup></create>')
    old.on("domain:update", "<update><add><nsgroup>main</nsgroup><keygroup>two</keygroup></add></update>")
    request = '<request><registrant>c02</registrant><contact type="onsite">c03</contact></request>'
    new.on("domain:transfer", f"<transfer>{request}</transfer>", 1001, PROOF, "request")
    rig.do("review", id="a.example", approve=True)
    fields = '<contact type="onsite">c03</contact><nsgroup>main</nsgroup><keygroup>two</keygroup>'
    assert f"<seized>false</seized>{fields}<delayed>" in new.on("domain:info")
    new.require_valid(schemas)


def test_the_one_element_of_ee_hides_its_document():
    uri, schemas = "https://epp.tld.ee/schema/eis-1.0.xsd", schemas_of("ee", "eis-*")
    ident = {"@cc": "EE", "@type": "org", "#text": "1"}
    keeps = [{"namespace": uri, "kind": ["contact", "domain"]}]
    rig = rig_with(schemas=schemas, keeps=keeps, contacts=[{"id": "ana", "kept": {"eis": {"ident": ident}}}])
    client, document = Speaker(rig, namespace=uri), '<extdata><legalDocument type="pdf">{}</legalDocument></extdata>'
    client.on("contact:update", document.format("AAAA"))
    client.on("domain:create", document.format("A" * 200_000))
    assert client.on("contact:info") == '<extdata><ident cc="EE" type="org">1</ident></extdata>'
    assert client.on("domain:info") == ""
    assert "200,000 characters" in rig.show("domains", "a.example")["kept"]["eis"]["legalDocument"]["#text"]
