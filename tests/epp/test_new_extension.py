"""An extension that stores one value on a host takes its mapping, its schema and one line of the dialect."""

import shutil
from typing import ClassVar

import pytest

from simulator.epp import grammar
from simulator.epp.dialects import DIALECTS
from simulator.epp.mappings.extensions import Extension
from simulator.epp.namespaces import PREFIXES, SCHEMA_FOLDER, prefixes_for, schemas_in
from simulator.epp.writing import NOTHING, Writer
from simulator.registry.objects.base import with_kept
from tests.scenario.saved_state import restored, saved
from tests.support import frames, replies
from tests.support.rig import Rig

RACK = "urn:example:rack-1.0"
xml = Writer(RACK)
SCHEMA = f"""<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="{RACK}" elementFormDefault="qualified">
  <element name="place">
    <simpleType><restriction base="token"><maxLength value="8"/></restriction></simpleType>
  </element>
  <element name="infData">
    <complexType><sequence><element name="place" type="token"/></sequence></complexType>
  </element>
</schema>"""


class Rack(Extension):
    namespace = RACK
    extends: ClassVar = {"host:create": "place", "host:update": "place"}
    describes = ("host",)

    def read_create(self, call, part, asked):
        return with_kept(asked, RACK, part.token)

    read_update = read_create

    def describe(self, view, audience):
        place = view.object.kept_for(RACK)
        return xml.root("infData", xml.leaf("place", place)) if place else NOTHING


@pytest.fixture(scope="module")
def sources(tmp_path_factory):
    folder = shutil.copytree(SCHEMA_FOLDER, tmp_path_factory.mktemp("rack") / "schemas")
    (folder / "rack-1.0.xsd").write_text(SCHEMA)
    return schemas_in(folder)


@pytest.fixture
def rig(sources, monkeypatch):
    schema, gtld = grammar.composed(sources), DIALECTS["gtld"]
    monkeypatch.setattr(grammar, "schema", lambda: schema)
    monkeypatch.setitem(DIALECTS, "gtld", gtld._replace(extensions=(*gtld.extensions, Rack())))
    # The test client must know the namespace too.
    monkeypatch.setattr(replies, "schemas", lambda: [schema])
    monkeypatch.setitem(frames.NAMESPACES, "rack", RACK)
    return Rig()


def host(session, verb, place=None):
    extension = "" if place is None else f"<rack:place>{place}</rack:place>"
    return session.run(f"host:{verb}", "<host:name>ns1.elsewhere.invalid</host:name>", extension)


def place_of(session):
    return host(session, "info").expect(1000).one("rack:infData/rack:place")


def test_the_value_is_stored_changed_and_removed(rig):
    session = rig.client()
    host(session, "create", "A&amp;1").expect(1000)
    assert place_of(session) == "A&1"
    host(session, "update", "B2").expect(1000)
    assert place_of(session) == "B2"
    host(session, "update", "").expect(1000)
    assert place_of(session) is None


def test_the_value_survives_a_snapshot(rig):
    host(rig.client(), "create", "A1").expect(1000)
    assert place_of(restored(saved(rig)).client()) == "A1"


def test_the_usual_rules_hold_for_it(rig):
    session = rig.client()
    host(session, "create", "A1").expect(1000)
    host(session, "update", "far too long").expect(2001)
    host(session, "delete", "B2").expect(2103)
    host(rig.client("ClientY"), "update", "B2").expect(2201)
    assert (place_of(session), place_of(rig.client(extensions=[]))) == ("A1", None)


def test_its_prefix_is_known_to_xpath(sources):
    assert prefixes_for(sources) == PREFIXES | {"rack": RACK}
