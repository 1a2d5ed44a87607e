"""EURid's published example pairs, each in the state that it presumes."""

from lxml import etree

from tests.operators.eurid.presumed import Presumed
from tests.operators.eurid.talking import code_of
from tests.support.needs import reference_dir

REVIEWED = "the registry picks some transfers for a review, and ours are all immediate"
UNCOUNTED = "hit points and monthly registrations are not counted, and have no limit"
DIFFERENT = {
    "domain-check03": "homoglyphs are not simulated",
    "domain-transfer04": REVIEWED,
    "domain-transfer05": REVIEWED,
    "domain-transfer06": REVIEWED,
    "poll07-req": UNCOUNTED,
    "registrarHitPoints-info02": UNCOUNTED,
    "registrationLimits-info01": UNCOUNTED,
    "registrationLimits-info03": UNCOUNTED,
}


def outline(element):
    """Elements with their namespaces and attributes' names, in order, and whether each has a text.

    The order of the children of <extension> means nothing, and a transaction id is the client's to leave out.
    """
    name = etree.QName(element).localname
    children = [outline(each) for each in element.iterchildren(etree.Element) if not each.tag.endswith("}clTRID")]
    attributes = sorted(key for key in element.attrib if "schemaLocation" not in key)
    return (
        element.tag,
        attributes,
        bool((element.text or "").strip()),
        sorted(children) if name == "extension" else children,
    )


def differences(with_schemas):
    found, replies = {}, sorted((reference_dir() / "operators/eurid/frames").glob("*-resp.xml"))
    for path in replies:
        name, theirs = path.name.removesuffix("-resp.xml"), etree.parse(path).getroot()
        frame = path.with_name(f"{name}-cmd.xml").read_text(encoding="utf-8")
        code, ours = Presumed(frame, theirs, with_schemas).play()
        if code != code_of(theirs) or outline(ours) != outline(theirs):
            found[name] = etree.tostring(ours, encoding="unicode")
    return found, len(replies)


def test_nine_in_ten_have_the_same_code_and_shape():
    found, count = differences(with_schemas=False)  # The test of a whole life has the schemas.
    assert found.keys() == DIFFERENT.keys(), {name: found.get(name) for name in found.keys() ^ DIFFERENT.keys()}
    assert count > 100
    assert len(found) <= count / 10
