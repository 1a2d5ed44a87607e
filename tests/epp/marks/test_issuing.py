"""The action issue_mark, in the process and through a real server."""

import json
import subprocess
import sys
from base64 import b64decode
from datetime import timedelta

import pytest
from click.testing import CliRunner
from cryptography import x509
from lxml import etree
from signxml import XMLVerifier

from simulator.cli.main import main
from simulator.documents.problems import InputError
from simulator.epp.namespaces import PREFIXES
from simulator.testing.handle import Simulator
from tests.epp.marks.sunrise import (
    ENVELOPED,
    EXCLUSIVE,
    RSA_SHA256,
    SHA256,
    as_encoded,
    create,
    outcome,
    scenario,
    sunrise,
)
from tests.support.domains import at
from tests.support.needs import reference_dir
from tests.support.rig import Rig
from tests.support.strict_types import strict_schema


def test_a_mark_has_the_form_of_the_clearinghouse(rig):
    mark = rig.do("issue_mark", labels=["Ação", "SHOP", "shop", "007"], holder="Hats & <more>")
    root = etree.fromstring(b64decode(mark["encoded"], validate=True))

    def found(path):
        return root.xpath(path, namespaces=PREFIXES)

    assert etree.tostring(root, encoding="unicode") == mark["xml"]
    assert found("smd:id/text()") == [mark["id"]]
    assert found("mark:mark/mark:trademark/mark:label/text()") == mark["labels"] == ["xn--ao-siap", "shop", "007"]
    assert found(".//mark:markName/text() | .//mark:holder/mark:org/text()") == ["ação", "Hats & <more>"]
    assert found(".//@Algorithm") == [EXCLUSIVE, RSA_SHA256, ENVELOPED, EXCLUSIVE, SHA256]
    assert found(".//ds:Reference/@URI") == [f"#{root.get('id')}"]
    certificate = x509.load_der_x509_certificate(b64decode(found("string(.//ds:KeyInfo//ds:X509Certificate)")))
    assert certificate.public_key().key_size >= 2048
    assert XMLVerifier().verify(mark["xml"], x509_cert=certificate).signed_xml.tag == root.tag, "at the real time"


def test_a_mark_passes_the_published_schemas(rig):
    mark = rig.do("issue_mark", labels="shop")
    strict_schema(reference_dir() / "schemas").assertValid(etree.fromstring(mark["xml"]))


@pytest.mark.parametrize(
    ("fields", "start", "end"),
    [
        ({}, "2026-01-15", "2027-01-15"),
        ({"not_after": "-1d"}, "2025-01-14", "2026-01-14"),
        ({"not_after": "+1d"}, "2026-01-15", "2026-01-16"),
        ({"not_before": "+1d"}, "2026-01-16", "2027-01-16"),
        ({"not_before": at("2020-01-01")}, "2020-01-01", "2027-01-15"),
    ],
)
def test_its_times_count_from_now(rig, fields, start, end):
    rig.advance("10d")
    mark = rig.do("issue_mark", labels="shop", **fields)
    assert (mark["not_before"], mark["not_after"]) == (at(start), at(end))
    assert f"<smd:notBefore>{at(start)}</smd:notBefore><smd:notAfter>{at(end)}<" in mark["xml"]


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"labels": []}, "labels: give 1 to 500"),
        ({"labels": ["a"] * 501}, "labels: give 1 to 500"),
        ({"labels": ["a", "shop.example"]}, r"labels\[1\]: shop.example is a name"),
        ({"labels": ["a b"]}, r"labels\[0\]: .*a b"),
        ({"labels": [""]}, r"labels\[0\]"),
        ({"labels": ["1" * 64]}, r"labels\[0\]"),
        ({"labels": ["☃"]}, r"labels\[0\]: .*☃"),
        ({"labels": ["a"], "not_before": "+2d", "not_after": "+1d"}, "not_after: must come after not_before"),
        ({"labels": ["a"], "not_before": "-100y"}, "not_before: .* outside the years"),
    ],
)
def test_bad_fields_are_named(rig, fields, message):
    with pytest.raises(InputError, match=message):
        rig.do("issue_mark", **fields)


def test_a_timeline_has_its_labels_checked_at_load():
    with pytest.raises(InputError, match=r"timeline\[0\].labels\[0\]"):
        Rig({"version": 1, "timeline": [{"at": "+1d", "do": "issue_mark", "labels": ["a b"]}]})


def test_the_largest_mark_is_accepted():
    rig, labels = sunrise(), [f"{number:a>63}" for number in range(500)]
    mark = as_encoded(rig.do("issue_mark", labels=labels)["encoded"])
    assert outcome(rig, mark, f"{labels[-1]}.example") == (1000, None)


def test_a_mark_from_the_command_line_or_python_is_good_in_another_process_with_the_same_ca(server, plain_server):
    variables = {"EPPSIM_CONTROL_URL": plain_server.control_url, "EPPSIM_TOKEN": None}
    result = CliRunner().invoke(main, ["do", "issue_mark", "labels=shop"], env=variables, catch_exceptions=False)
    handle = Simulator.attach(server.control_url)
    server.do("load_scenario", scenario=scenario())

    expired = handle.issue_mark("shop", not_after=-timedelta(days=1))
    assert "expired at 2026-01-04T12" in create(server, expired["xml"]).expect(2306).reason
    assert "does not trust" in create(server, Rig().do("issue_mark", labels="shop")["xml"]).expect(2306).reason
    create(server, as_encoded(json.loads(result.stdout)["encoded"])).expect(1000)
    create(server, handle.issue_mark(["shop"])["xml"], "shop.test").expect(1000)


def test_signxml_is_not_imported_at_the_start():
    program = "import sys, simulator.server.service, simulator.epp.marks; sys.exit('signxml' in sys.modules)"
    subprocess.run([sys.executable, "-c", program], check=True)
