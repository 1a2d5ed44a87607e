"""CPF, CNPJ and handles, in all their spellings."""

import pytest

from tests.support.br_organizations import CNPJ, CPF, DRAFT_CNPJ, HANDLE, Organization
from tests.support.rig import Rig


@pytest.fixture
def client():
    return Rig(registry="br").client()


@pytest.mark.parametrize(
    ("shown", "spellings"),
    [
        (CPF, ["11144477735", CPF, "111444777-35", "111 444 777 35"]),
        ("012.345.678-90", ["01234567890"]),
        (CNPJ, ["11222333000181", CNPJ, "11222333/0001-81", "011222333000181", f"0{CNPJ}"]),
        (f"0{CNPJ}", ["011222333000181", "11222333000181", CNPJ]),
        ("00.000.000/0001-91", ["00000000000191", "000.000.000/0001-91"]),
        ("12.ABC.345/01DE-35", ["12abc34501de35", "12.ABC.345/01DE-35", "012.abc.345/01de-35"]),
        ("BR-EFGH-LACNIC", ["br-efgh-lacnic", "BR-EFGH-LACNIC"]),
    ],
)
def test_every_spelling_names_one_organization(client, shown, spellings):
    assert Organization(client, spellings[0]).create().expect(1001).one("brorg:organization") == shown
    for spelled in spellings:
        organization = Organization(client, spelled)
        assert organization.info().expect(1000).one("brorg:organization") == shown
        assert organization.check().one("contact:id/@avail") == "0"
        organization.create().expect(2302)


@pytest.mark.parametrize("spelled", [DRAFT_CNPJ, "005506560000136", "05.506.560/0001-36", "05506560000136"])
def test_the_drafts_company_holds_a_domain_under_any_spelling(client, spelled):
    Organization(client, spelled).request_domain().expect(1001)
    assert Organization(client, spelled).check().one("brorg:ticketInfo/brorg:organization") == DRAFT_CNPJ


@pytest.mark.parametrize(
    ("spelled", "cause"),
    [
        *((each, "check digits") for each in ["111.444.777-36", "111.111.111-11", "00000000000", "11222333000182"]),
        *((each, "check digits") for each in ["12.ABC.345/01DE-36", "00.000.000/0000-00", "011.222.333/0001-80"]),
        *((each, "not a CPF") for each in ["1114447773", "111222333000181", "0011222333000181", "loja", "BR--LACNIC"]),
        *((each, "not a CPF") for each in ["1.1.1-444/777..35", "-11222333000181", "11/222/333.0001.81"]),
        ("".join(chr(0xFF10 + int(digit)) for digit in "11144477735"), "not a CPF"),  # full-width digits
    ],
)
def test_a_bad_id_is_refused_with_its_cause(client, spelled, cause):
    organization = Organization(client, spelled)
    for reply in (organization.create(), organization.info(), organization.request_domain()):
        assert cause in reply.expect(2005).reason
        assert reply.one("epp:value/*") == spelled
    assert organization.check().expect(1000).one("contact:reason") == "Invalid syntax"


def test_a_handle_holds_no_domain(client):
    assert "CPF, CNPJ" in Organization(client, HANDLE).request_domain().expect(2306).reason
