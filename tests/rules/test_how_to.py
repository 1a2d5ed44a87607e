"""docs/dialects.md, on Nominet's own schemas and frames."""

import re
import shutil
from pathlib import Path

from lxml import etree

from simulator.scenario.format import find
from tests.rules.support import Visitor, last_entry
from tests.support.needs import reference_dir
from tests.support.rig import Rig

PAGE = Path(__file__).parents[2] / "docs" / "dialects.md"


def test_the_how_to_gives_nominets_contact_data_and_release(tmp_path):
    nominet = reference_dir() / "operators" / "nominet"
    operator, scenario = re.findall(r"```yaml\n(.*?)```", PAGE.read_text("utf-8"), re.DOTALL)
    assert len((operator + scenario).splitlines()) < 40
    shutil.copytree(nominet / "schemas", tmp_path / "nominet-xsds")
    (tmp_path / "nominet.yaml").write_text(operator)
    (tmp_path / "uk.yaml").write_text(scenario)
    rig = Rig(find(str(tmp_path / "uk.yaml")))
    sponsor, theirs = Visitor(rig), etree.XMLSchema(file=str(nominet / "schemas" / "nom-root-std-1.0.9.xsd"))

    def send(name, old="", new=""):
        answer = sponsor.send((nominet / "frames" / f"{name}-cmd.xml").read_text().replace(old, new))
        assert answer.code >= 2000 or theirs.validate(answer.root), theirs.error_log
        return answer.code

    def kept():
        answer = sponsor.run("contact:info", "<contact:id>UK-4398495</contact:id>")
        assert theirs.validate(answer.root), theirs.error_log
        return answer.all("epp:extension/*/*")

    assert send("contact-create-ext", ">LTD<", ">NOT-A-TYPE<") == 2001
    assert send("contact-create-ext", "<contact-ext:co-no>12345678</contact-ext:co-no>") == 2003
    assert send("contact-create-ext") == 1000
    assert kept() == ["Trading name", "LTD", "12345678", "N"]
    update = (nominet / "frames" / "contact-update-ext-cmd.xml").read_text()
    assert sponsor.send(update.replace("sh8013", "UK-4398495").replace(">N<", ">Y<")).code == 1000
    assert kept() == ["Trading name", "LTD", "12345678", "Y"]

    rig.do("set_status", id="example.co.uk", add="clientTransferProhibited")
    assert send("domain-release") == 2304
    rig.do("set_status", id="example.co.uk", remove="clientTransferProhibited")
    assert send("domain-release") == 1000
    assert last_entry(rig)["rules"] == ["release"]
    assert sponsor.run("domain:info", "<domain:name>example.co.uk</domain:name>").all("domain:clID") == ["TESTING"]
    assert send("domain-release", "TESTING", "ClientX") == 2201
