import csv
import io
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from simulator.documents.formulas import as_written, inert
from simulator.world.listings import listings
from tests.support.rig import Rig
from tests.world.portfolio.loading import alone, exported, names, registry, within

CODES = ["=1+1", "+a", "-", "@a", "'=a", " a ", "", "''", "null", 'a;=b,"@c', '="1"', "\xa0a", 'a" ,b', '"a" ']
DS = {"key_tag": 1, "algorithm": 13, "digest_type": 2, "digest": "AB" * 32}
REGISTRIES = {
    "gtld": {
        "registrars": ["ClientX", "ClientY", "ClientZ", "Acme Ltd"],
        "zones": ["com", "co.example"],
        "contacts": ["=cmd", "a;b c", "-1234", "null", "---"],
        "hosts": [{"name": "ns.a.com", "addresses": ["192.0.2.9", "2001:db8::1"]}, "idle.a.com", "ns.far.info"],
        "domains": [
            {"name": "a.com", "registrant": "=cmd", "contacts": {"tech": ["a;b c", "-1234"]}, "ds": [DS]},
            {"name": "bücher.co.example", "idn_table": "de", "sponsor": "ClientZ", "creator": "ClientY"},
            {"name": "b.com", "nameservers": ["ns.far.info", "ns.a.com"], "statuses": ["serverHold"], "created": "-1d"},
            {"name": "lapsed.com", "statuses": ["redemptionPeriod"], "since": "-3d", "expires": "-4d"},
            {"name": "moving.com", "transfer_to": "Acme Ltd", "since": "-1d", "updated": "-9d", "updater": "ClientY"},
            {"name": "renewed.com", "expires": "-2d", "registrant": "null", "contacts": {"admin": "---"}},
            *({"name": f"code{number}.com", "auth_info": code} for number, code in enumerate(CODES)),
        ],
    },
    "br": {
        "domains": [
            {"name": "loja.com.br", "nameservers": [{"name": "a.loja.com.br", "addresses": "192.0.2.5"}, "b.x.com"]},
            {"name": "eu.adv.br", "auto_renew": True, "holds": ["courtOrder"]},
        ]
    },
    "enum": {"numbers": [{"number": "+442079460000", "naptrs": [{"regex": "!^.*$!sip:+1,-2@example.com!"}]}]},
}


def domains(rig):
    rig.advance("0s")
    listing = listings(registry(rig))["domains"]
    return [listing.show(each) | {"roid": None} for each in listing.items()]


@pytest.mark.parametrize("name", REGISTRIES)
def test_an_export_loads_to_the_same_domains_and_has_no_formula(name):
    rig = Rig({"version": 1, "registries": {name: REGISTRIES[name]}})
    before, text = domains(rig), exported(rig)
    again = alone(text)
    assert again.registry == name
    assert domains(again) == before
    assert exported(again) == text
    for separator in ",;\t":
        cells = [cell for row in csv.reader(io.StringIO(text, newline=""), delimiter=separator) for cell in row]
        assert [cell for cell in cells if re.match(r"\s*[-=+@]", cell)] == []


def test_keys_and_an_empty_registry_load_again():
    keys = [{"algorithm": 15, "public_key": "+" + "A" * 42 + "="}]
    rig = within("name\n", policy={"dnssec_interface": "key"}, domains=[{"name": "a.com", "keys": keys}])
    assert domains(within(exported(rig), policy={"dnssec_interface": "key"})) == domains(rig)
    assert names(alone(exported(within("name\n")))) == []


@given(st.text("=+-@'\" ,;\t\na", max_size=8))
def test_the_guard_against_formulas_is_undone_exactly(value):
    assert as_written(inert(value)) == value
