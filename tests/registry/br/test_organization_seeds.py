"""Organizations and ASNs in scenarios and over the control API."""

from urllib.parse import quote

import pytest

from simulator.documents.problems import InputError
from tests.support.br_organizations import CNPJ, CPF, DRAFT_CNPJ, HANDLE, Asn, Organization, roles_in
from tests.support.domains import at
from tests.support.rig import Rig

SCENARIO = """
version: 1
registries:
  br:
    profile: br
    contacts: [ana1, BIA2]
    organizations:
      - {id: 11222333000181, sponsor: ClientY, name: Loja, responsible: Ana, contacts: {admin: BIA2, member: [ana1]}}
      - {id: 111.444.777-35, suspended: true}
    asns:
      - {number: AS64500, organization: 11.222.333/0001-81, contacts: {security: ana1}, expires: +30d, as_in: [any]}
      - 64501
"""


def test_seeds_show_over_epp():
    client = Rig(SCENARIO).client()
    company = Organization(client).info().expect(1000)
    assert (company.one("contact:id"), company.one("contact:clID")) == ("11222333000181", "ClientY")
    assert (company.one("contact:name"), company.one("brorg:responsible")) == ("Loja", "Ana")
    assert roles_in(company, "brorg") == [("admin", "bia2"), ("member", "ana1")]
    assert Organization(client, CPF).info().one("brorg:suspended") == "1"
    full, bare = Asn(client).info(), Asn(client, 64501).info()
    assert (full.one("asn:exDate"), full.one("asn:asIn")) == (at("2026-02-04"), "any")
    assert roles_in(full, "asn") == [("security", "ana1")]
    assert (bare.one("asn:organization"), roles_in(bare, "asn")) == (CNPJ, [("routing", "bia2")])


def test_a_bare_asn_brings_its_own_holder_and_contact():
    rig = Rig({"version": 1, "registries": {"br": {"profile": "br", "asns": [64500]}}})
    holder = Asn(rig.client()).info().one("asn:organization")
    assert Organization(rig.client(), holder).info().all("brorg:asNumber") == ["64500"]


@pytest.mark.parametrize(
    ("lists", "cause"),
    [
        ({"organizations": [CPF, "11.222.333/0001-82"]}, "check digits"),
        ({"organizations": ["05506560000136"]}, "exists already"),
        ({"organizations": [{"id": CPF, "contacts": {"admin": "nobody"}}]}, "nobody does not exist"),
        ({"asns": [64500, 0]}, "from 1 to 4294967295"),
        ({"asns": [4294967296]}, "from 1 to 4294967295"),
        ({"asns": [23456]}, "Reserved"),
        ({"asns": [64500, "AS64500"]}, "exists already"),
        ({"asns": [{"number": 64500, "organization": CPF}]}, "does not exist"),
        ({"asns": [{"number": 64500, "statuses": ["serverHold"]}]}, "statuses"),
    ],
)
def test_a_bad_seed_names_its_cause_and_adds_nothing(lists, cause):
    rig = Rig(registry="br")
    before = rig.state()
    with pytest.raises(InputError, match=cause):
        rig.add(**lists)
    assert rig.state() == before


def test_control_routes(server):
    seed = {"number": 64500, "organization": "05506560000136", "as_out": ["to AS1 announce ANY"]}
    server.do("add_objects", registry="br", asns=[seed])
    routes = "/v1/registries/br"
    listed = server.get(f"{routes}/organizations")["items"]
    assert {each["id"] for each in listed} == {DRAFT_CNPJ, HANDLE, "BR-XYZW-LACNIC"}
    for spelled in (DRAFT_CNPJ, quote(DRAFT_CNPJ, safe=""), "05506560000136"):
        shown = server.get(f"{routes}/organizations/{spelled}")
        assert (shown["id"], shown["contact_id"]) == (DRAFT_CNPJ, "005506560000136")
        assert (shown["contacts"], shown["suspended"]) == ({"admin": ["fan"]}, False)
    (asn,) = server.get(f"{routes}/asns")["items"]
    assert asn == server.get(f"{routes}/asns/64500") == server.get(f"{routes}/asns/as64500")
    assert (asn["number"], asn["organization"], asn["as_out"]) == (64500, DRAFT_CNPJ, seed["as_out"])
    for missing in (f"{routes}/asns/64501", f"{routes}/organizations/{CPF}", "/v1/registries/gtld/asns"):
        assert server.request("GET", missing).status == 404
