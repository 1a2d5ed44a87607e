"""Whose signature a registry believes, and for how long."""

import json
from datetime import UTC, datetime

import pytest
from cryptography.x509.oid import ExtendedKeyUsageOID

from simulator.documents.problems import InputError
from simulator.scenario.format import find
from simulator.server.tls.certificates import Issuer, issue_leaf, issue_signer, new_issuer, new_key
from simulator.server.tls.marks import throwaway_validator
from tests.epp.marks.sunrise import create, foreign, issued, outcome, pem, scenario, signed_anew, sunrise
from tests.scenario.saved_state import saved
from tests.support.rig import Rig

GOOD, UNTRUSTED = (1000, None), (2306, "mark_signer_untrusted")
PERIOD = {"not_before": datetime(2020, 1, 1, tzinfo=UTC), "not_after": datetime(2030, 1, 1, tzinfo=UTC)}


def from_file(folder, *entries):
    (folder / "scenario.json").write_text(json.dumps(scenario(mark_certificates=entries)))
    return Rig(find(str(folder / "scenario.json")))


@pytest.mark.parametrize("start", ["1970-01-01", "1999-12-31", "2090-01-01", "8800-01-01"])
def test_a_mark_verifies_at_any_virtual_time(start):
    rig = sunrise(start)
    assert outcome(rig, issued(rig)) == GOOD


def test_a_mark_outlasts_a_reset_and_a_restore():
    rig = sunrise()
    mark = issued(rig)
    state = saved(rig)
    rig.do("reset")
    assert outcome(rig, mark) == GOOD
    rig.do("restore", snapshot=state)
    assert outcome(rig, mark) == GOOD
    assert issued(rig) != mark, "the next mark has the next id"


def test_a_stranger_is_named():
    rig = sunrise()
    mark = signed_anew(issued(rig), foreign()[1], foreign()[0])
    assert outcome(rig, mark) == UNTRUSTED
    assert "CN=Elsewhere" in create(rig, mark).reason


@pytest.mark.parametrize("listed", [0, 1], ids=["its CA", "itself"])
def test_a_listed_signer_is_trusted_while_its_certificate_is_valid_on_the_virtual_clock(listed):
    rig = sunrise("2025-12-31", mark_certificates=[pem(new_issuer().certificate) + pem(foreign()[listed])])
    mark = signed_anew(issued(rig, not_after="+5y"), *foreign())
    assert outcome(rig, mark) == (2306, "mark_certificate_not_current")
    rig.advance("1d")
    assert outcome(rig, mark) == outcome(rig, issued(rig), "shop.test") == GOOD
    rig.advance("2y1s")
    assert outcome(rig, mark, "shop.com") == (2306, "mark_certificate_not_current")


def test_neither_a_cas_name_nor_its_tls_certificate_makes_a_validator():
    issuer, key = new_issuer(), throwaway_validator().key.public_key()
    rig = sunrise(mark_certificates=[pem(issuer.certificate)])
    namesake = issue_signer(Issuer(issuer.certificate, new_key()), key, "Namesake", *PERIOD.values())
    registrar = issue_leaf(issuer, key, "ClientX", purpose=ExtendedKeyUsageOID.CLIENT_AUTH, **PERIOD)
    assert outcome(rig, signed_anew(issued(rig), namesake)) == UNTRUSTED
    assert outcome(rig, signed_anew(issued(rig), registrar)) == UNTRUSTED


def test_without_a_test_ca_only_listed_signers_count():
    rig = sunrise(mark_certificates=[pem(foreign()[0])])
    mark = issued(rig)

    def unwritable():
        raise ValueError("the folder cannot be written")

    rig.site.mark_validator = unwritable
    assert outcome(rig, mark) == UNTRUSTED
    assert outcome(rig, signed_anew(mark, foreign()[1])) == GOOD
    with pytest.raises(InputError, match="cannot be written"):
        issued(rig)


def test_a_file_is_read_beside_the_scenario_and_kept_in_a_snapshot(tmp_path):
    (tmp_path / "ca.crt").write_text(pem(foreign()[0]))
    state = saved(from_file(tmp_path, {"file": "ca.crt"}))
    (tmp_path / "ca.crt").unlink()
    (tmp_path / "state.json").write_text(json.dumps(state))
    rig = Rig(find(str(tmp_path / "state.json")), start=None)
    assert outcome(rig, signed_anew(issued(rig), foreign()[1])) == GOOD


def test_a_scenario_that_is_sent_reads_no_file(tmp_path, rig):
    (tmp_path / "ca.crt").write_text(pem(foreign()[0]))
    with pytest.raises(InputError, match=r"mark_certificates\[0\].file: only a scenario that was itself read from"):
        rig.do("load_scenario", scenario=scenario(mark_certificates=[{"file": str(tmp_path / "ca.crt")}]))


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ({"file": "absent.crt"}, ".file: .*absent.crt cannot be read"),
        ({"file": "scenario.json"}, ".file: scenario.json holds no readable PEM certificate"),
        ({"file": "scenario.json", "text": "x"}, ".file: give either file or text"),
        ({}, ": give either file or text"),
        ("ca.crt", ": .* to name a file, write"),
    ],
)
def test_a_bad_entry_is_refused_at_load(tmp_path, entry, message):
    with pytest.raises(InputError, match=rf"registries.gtld.mark_certificates\[0\]{message}"):
        from_file(tmp_path, entry)
