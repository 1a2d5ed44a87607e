"""What a portfolio's names presume, and how they fit a registry."""

import json

import pytest

from simulator.scenario.format import find
from simulator.scenario.further_errors import with_further_errors
from simulator.scenario.snapshots import snapshot
from tests.support.rig import Rig, still_site
from tests.world.portfolio.loading import alone, errors, names, notes, registry, within

MIXED = "domain,ns,owner,auth code\nshop.com,ns1.host.net ns1.dns.org,ada1,short\nshop.org\nloja.com.br\n"


def test_zones_hosts_and_their_parents_are_made_up():
    rig = alone("domain,ns\na.uk,ns1.dns.co.uk ns.a.uk ns.far.info\nb.de,ns.a.uk (192.0.2.7) ns1.host.net\n")
    assert {"uk", "co.uk", "de", "com"} <= set(registry(rig).zones.names)
    assert names(rig) == ["a.uk", "b.de", "dns.co.uk", "host.net"]
    assert [rig.show("domains", name)["sponsor"] for name in names(rig)] == ["ClientX", "ClientX", "ClientY", "ClientY"]
    hosts = {name: rig.show("hosts", name) for name in registry(rig).hosts.objects}
    assert {name: (host["sponsor"], host["addresses"]) for name, host in hosts.items()} == {
        "ns1.dns.co.uk": ("ClientY", ["192.0.2.1"]),
        "ns.a.uk": ("ClientX", ["192.0.2.7"]),
        "ns.far.info": ("ClientX", []),
        "ns1.host.net": ("ClientY", ["192.0.2.1"]),
    }
    for note in ("zones: uk, de, co.uk", "ClientY: dns.co.uk, host.net", "192.0.2.1 for: ns1.dns.co.uk, ns1.host.net"):
        assert note in notes(rig)


def test_a_lone_registrar_does_not_hold_the_parents():
    rig = within(MIXED, registrars=[{"id": "mine", "password": "secret-1"}])
    assert rig.show("domains", "host.net")["sponsor"] == "OtherRegistrar"
    rig.client("OtherRegistrar", password="secret-1")


def test_standing_alone_br_names_go_to_br():
    rig = alone(MIXED)
    assert (names(rig, "gtld")[:2], names(rig, "br")) == (["shop.com", "shop.org"], ["loja.com.br"])
    assert list(alone("aa.com.br\nbb.com.br").simulation.world.registries) == ["br"]


@pytest.mark.parametrize("keys", [{}, {"like": "registrobr"}])
def test_br_names_get_holders_and_enough_name_servers(keys):
    many = " ".join(f"ns{number}.x.com" for number in range(7))
    text = "domain,ns,cpf/cnpj,auto-renew\naa.com.br,ns.aa.com.br,11.444.777/0001-61,sim\n"
    text += f"bb.app.br,,Acme\ncc.adv.br,{many}\n"
    rig = within(text, "br", **keys)
    first, second, third = (rig.show("domains", name) for name in names(rig))
    assert (first["nameservers"], first["glue"]) == (
        ["ns.aa.com.br", "ns1.example.net"],
        {"ns.aa.com.br": ["192.0.2.1"]},
    )
    assert first["organization"].endswith("11.444.777/0001-61")
    assert (first["auto_renew"], second["auto_renew"]) == (True, False)
    assert (len(second["nameservers"]), len(third["nameservers"])) == (2, 5)
    for note in ("needs 2, for: aa.com.br, bb.app.br", "first 5 name servers of: cc.adv.br", "CPF or CNPJ: Acme"):
        assert note in notes(rig)


def test_a_likeness_stays_what_it_is():
    rig = within(MIXED, like="verisign")
    assert (names(rig), registry(rig).zones.names) == (["shop.com", "host.net"], ("com", "net"))
    assert (rig.show("domains", "shop.com")["registrant"], rig.show("domains", "shop.com")["auth_info"]) == (
        None,
        "2fooBAR#",
    )
    for note in ("not served: 1 in org, 1 in com.br", "no use for the columns: owner", "policy refuses, for: shop.com"):
        assert note in notes(rig)
    assert "short" not in notes(rig)


def test_registries_divide_one_portfolio():
    rig = Rig({"version": 1, "portfolio": MIXED, "registries": {"rest": None, "com": {"like": "verisign"}, "br": {}}})
    assert [names(rig, each)[0] for each in ("rest", "com", "br")] == ["shop.org", "shop.com", "loja.com.br"]
    assert "not served" not in notes(rig)


def test_the_scenario_s_own_objects_win_and_may_use_the_portfolio_s(tmp_path):
    (tmp_path / "d.csv").write_text("domain,ns,registrant\na.com,ns1.example.net ns.a.com,jd1234\nb.com\n")
    (tmp_path / "base.yaml").write_text(
        "version: 1\nextends: default\nregistries: {gtld: {portfolio: {file: d.csv, columns: {name: domain}}}}"
    )
    own = "domains: [{name: b.com, sponsor: ClientZ, nameservers: ns.a.com}]"
    (tmp_path / "s.yaml").write_text(f"version: 1\nextends: base.yaml\nregistries: {{gtld: {{{own}}}}}")
    rig = Rig(find(str(tmp_path / "s.yaml")))
    assert names(rig) == ["example.net", "b.com", "a.com"]
    assert rig.show("domains", "b.com")["sponsor"] == "ClientZ"
    assert "own entry for: b.com" in notes(rig)
    for other in ('portfolio: "fqdn\\nc.com"', 'registries: {gtld: {portfolio: "fqdn\\nc.com"}}'):
        (tmp_path / "s.yaml").write_text(f"version: 1\nextends: base.yaml\n{other}")
        assert names(Rig(find(str(tmp_path / "s.yaml")))) == ["example.net", "c.com"]


def test_contacts_are_made_up_where_named_or_required():
    text = "domain,Owner,Tech-C\na.com,ada1,Ada Lovelace of London\nb.com,contact1\nc.com\n"
    rig = within(text, policy={"required_contacts": ["registrant"]})
    assert [rig.show("domains", name)["registrant"] for name in names(rig)] == ["ada1", "contact1", "contact3"]
    assert rig.show("contacts", *rig.show("domains", "a.com")["contacts"]["tech"])["name"] == "Ada Lovelace of London"
    assert "made up the contacts: ada1, contact2, contact1, contact3" in notes(rig)


def test_a_sponsor_gets_an_account_and_a_company_s_name_does_not():
    rig = alone("domain,clID\na.com,acme\n")
    assert [each.id for each in registry(rig).registrars][:2] == ["acme", "ClientX"]
    assert rig.show("domains", "a.com")["sponsor"] == "acme"
    rig = alone("domain,Registrar\na.com,enom\nb.com,clienty\n")
    assert [rig.show("domains", name)["sponsor"] for name in names(rig)] == ["ClientX", "ClientY"]
    assert "have no account: enom" in notes(rig)


@pytest.mark.parametrize(
    ("cells", "statuses", "note"),
    [
        ("Active,Unlocked", [], ""),
        ("ok,Locked", ["clientTransferProhibited"], ""),
        ("client transfer prohibited;CLIENT_HOLD,yes", ["clientTransferProhibited", "clientHold"], ""),
        (
            "serverHold https://icann.org/epp#serverHold clientHold (https://x.example),",
            ["serverHold", "clientHold"],
            "",
        ),
        ("not locked,", [], "ignored the statuses: not locked"),
        ("clientHold pendingUpdate,", ["clientHold"], "ignored the statuses: pendingUpdate"),
        (
            "Redemption|clientDeleteProhibited,",
            ["pendingDelete", "redemptionPeriod"],
            "cannot be beside redemptionPeriod",
        ),
        ("Pending Transfer,1", ["pendingTransfer"], "ignored clientTransferProhibited"),
        ("renewPeriod,", [], "ignored renewPeriod"),
    ],
)
def test_statuses(cells, statuses, note):
    rig = alone(f"domain,status,lock\na.com,{cells}\n")
    domain = rig.show("domains", "a.com")
    assert {*domain["statuses"], *domain["grace_statuses"]} == {*statuses, "inactive"}
    assert note in notes(rig)


def test_a_row_that_is_gone_is_left_out():
    rig = alone("domain,status,expires\na.com,Transferred Away\nb.com,Cancelled,2020-01-01\nb.com,Active,2027-01-01\n")
    assert names(rig) == ["b.com"]
    assert "is gone: a.com" in notes(rig)


def test_dates_outside_the_clock_s_reach_are_noted():
    rig = alone("domain,created,expires\nold.com,,2025-12-31\nfar.com,0000-00-00,2040-01-01\nnew.com,2026-02-01,\n")
    rig.advance("0s")
    assert [rig.show("domains", name)["expires"][:10] for name in names(rig)] == [
        "2026-12-31",
        "2040-01-01",
        "2027-01-05",
    ]
    for note in ("at once: old.com", "10y ahead for: far.com", "clock's start, for: new.com", "1y ahead for: new.com"):
        assert note in notes(rig)


def test_an_idn_that_no_shipped_table_admits_gets_one_unless_tables_are_listed():
    rig = alone("東京.jp\nbücher.de\n")
    assert [rig.show("domains", name)["idn_table"] for name in names(rig)] == ["portfolio", "es"]
    assert errors(within, "name\n東京.com\n", idn_tables=["de"])[0].startswith("d.csv:2: name: no IDN table")


def test_a_snapshot_and_a_reset_need_no_file(tmp_path):
    (tmp_path / "d.csv").write_text("domain,clid,x\n東京.jp,acme,1\n", "utf-8")
    rig, other = Rig(find(str(tmp_path / "d.csv"))), Rig()
    (tmp_path / "d.csv").unlink()
    other.do("restore", snapshot=json.loads(snapshot(rig.simulation)))
    for _ in range(3):
        assert (names(other), registry(other).zones.names[-1]) == (["xn--1lqs71d.jp"], "jp")
        other.do("reset")
        assert notes(other) == notes(rig)


def test_a_scenario_over_http_reads_no_file():
    assert "only a scenario that was itself read from a file" in errors(Rig, {"version": 1, "portfolio": "d.csv"})[0]


def test_a_shared_table_s_error_is_reported_once_beside_the_others():
    def load():
        with with_further_errors(still_site()):
            Rig({"version": 1, "portfolio": "name\na_b.com", "registries": {"a": {}, "b": {}, "c": {"zones": "_"}}})

    assert sum("a_b.com" in line for line in errors(load)) == 1
