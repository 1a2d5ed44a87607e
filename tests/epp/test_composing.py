"""The grammar and the XPath prefixes come from the files in schemas/."""

import pytest
from lxml import etree

from simulator.epp.grammar import composed
from simulator.epp.namespaces import EPPCOM, OWN_SCHEMAS, PREFIXES, SCHEMA_FOLDER, prefixes_for
from tests.support.frames import NAMESPACES, object_command


def test_every_file_with_a_target_namespace_is_in_the_grammar():
    targets = {path: etree.parse(path).getroot().get("targetNamespace") for path in SCHEMA_FOLDER.glob("*.xsd")}
    assert {path: uri for uri, path in OWN_SCHEMAS.items()} == {path: uri for path, uri in targets.items() if uri}


def test_a_source_replaces_ours_also_where_our_files_import_it(tmp_path):
    theirs = tmp_path / "their common types.xsd"
    theirs.write_text(OWN_SCHEMAS[EPPCOM].read_text("utf-8").replace('value="255"', 'value="5"'), "utf-8")
    check = etree.fromstring(object_command("domain:check", "<domain:name>shop.example</domain:name>").encode())
    assert composed(OWN_SCHEMAS).validate(check)
    assert not composed(OWN_SCHEMAS | {EPPCOM: theirs}).validate(check)


def test_the_released_prefixes_stay():
    ietf = "urn:ietf:params:xml:ns:"
    others = {"mark": f"{ietf}mark-1.0", "smd": f"{ietf}signedMark-1.0", "ds": "http://www.w3.org/2000/09/xmldsig#"}
    assert PREFIXES.items() >= (NAMESPACES | others | {"epp2001": "urn:iana:xml:ns:epp-1.0"}).items()


def test_a_second_version_cannot_take_the_prefix_of_the_first():
    with pytest.raises(ValueError, match=r"rgp-1\.0 and urn:example:rgp-2\.0 would share the prefix rgp"):
        prefixes_for([*OWN_SCHEMAS, "urn:example:rgp-2.0"])
