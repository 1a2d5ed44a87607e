"""No record that a registry holds may spoil a zone or a reply. BIND is the judge."""

import json
import random
import re
import shutil
import subprocess
from pathlib import Path

import dns.dnssec
import dns.query
import dns.rdata
import pytest

from simulator.server.dns.substitutions import is_substitution
from tests.server.dns.test_dns import At, add
from tests.support.needs import missing
from tests.support.numbers import DN, SIP, Holder
from tests.support.resolver import Resolver, exported, outcome
from tests.support.server import PATIENCE_SECONDS

SOUND = [
    *(r"!^\+44(.*)$!sip:\1@example.com!", "/a|b/c/i", r"!a\!b!\!!", "!(a)(b|c){1,255}()!!", "!a{x}b)!c!"),
    *("![0-9]{3}[^]a][+-][-0-9][[:digit:]x]!a!", r"!(a)\1!é!"),
]
UNSOUND = [
    *("sip:ana@example.com", "!a!b", "!a!b!c!", "!a!b!g", "1a1b1", "!!b!", r"!a!\1!", r"!(a)!\0!", r"!\1!b!", '"'),
    *("!^+44!b!", "!(a!b!", "!a**!b!", "!.*?!b!", "!(?:a)!b!", "!a|!b!", "!(|a)!b!", "!a{2,1}!b!", "!a{256}!b!"),
    *("!a{1!b!", "![a!b!", "![]!b!", "![z-a]!b!", "![0-9-]!b!", "![[:number:]]!b!"),
]


@pytest.fixture
def check_zone(tmp_path):
    program = shutil.which("named-checkzone") or missing("named-checkzone is not installed (bind9-utils)")

    def check(zone, text):
        (tmp_path / "zone").write_bytes(text)
        command = [program, "-i", "local", "-k", "fail", zone, tmp_path / "zone"]  # local: it asks no name server
        return subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE_SECONDS, check=False)

    return check


@pytest.fixture
def loaded(server, check_zone):
    def load(zone):
        text = server.request("GET", f"/v1/zones/{zone}").body
        result = check_zone(zone, text)
        assert result.returncode == 0, result.stdout
        return text.decode()

    return load


def served_regexes(server):
    return sorted(each.regexp.decode() for each in Resolver(server, dns.query.tcp)(DN, "NAPTR").answer[0])


def refused_by_bind(check_zone, regexes):
    head = ["$TTL 60", "@ SOA localhost. localhost. 1 1 1 1 1", "@ NS localhost."]
    escaped = ("".join(f"\\{byte:03}" for byte in regex.encode()) for regex in regexes)
    records = [f'n{index} NAPTR 1 1 "" "" "{regex}" .' for index, regex in enumerate(escaped)]
    output = check_zone("test", "\n".join([*head, *records, ""]).encode()).stdout
    return {regexes[int(line) - len(head) - 1] for line in re.findall(r"/zone:(\d+):", output)}


def random_regexes(count):
    chance = random.Random(0)
    pieces = [*"ab09()[][]--^$|*+?{},.:=\\!é", "{1}", "{1,2}", r"\1", "[:alpha:]", "[.a.]", "[=a=]", "a-z"]
    patterns = ("".join(chance.choices(pieces, k=chance.randint(1, 7))) for _ in range(count))
    return [f"!{chance.choice(['%s', '[%s]', '(%s)']) % each}!{chance.choice(pieces)}!" for each in patterns]


def test_a_quoted_regex_keeps_its_quotes_only_in_epp(server, loaded):
    holder, quoted = Holder(At(server, "enum")), SIP | {"regex": f'"{SIP["regex"]}"'}
    holder.create_as_domain(quoted).expect(1000)
    assert holder.records_as_domain() == [quoted]
    assert served_regexes(server) == [SIP["regex"]]
    holder.update_as_domain(add=[SIP]).expect(1000)
    assert loaded("e164.arpa").count("NAPTR") == 1


def test_only_invalid_regexes_are_left_out(server, loaded):
    Holder(At(server, "enum")).create(*(SIP | {"regex": each} for each in SOUND + UNSOUND)).expect(1000)
    assert served_regexes(server) == sorted(SOUND)
    assert loaded("e164.arpa").count(f"; left out: {DN}. NAPTR 10 100 has an invalid regex\n") == len(UNSOUND)


def test_bind_agrees_about_the_examples(check_zone):
    assert refused_by_bind(check_zone, SOUND + UNSOUND) == set(UNSOUND)


def test_bind_takes_every_regex_that_is_published(check_zone):
    published = [each for each in random_regexes(10_000) if is_substitution(each.encode())]
    assert len(published) > 2000
    assert refused_by_bind(check_zone, published) == set()


def test_more_records_than_a_message_holds_do_not_spoil_the_zone(server, loaded):
    large = {"service": "s" * 255, "regex": "!a!!".ljust(255, "i"), "replacement": ".".join(["r" * 62] * 4)}
    add(server, "enum", numbers=[{"name": DN, "naptrs": [large | {"order": order} for order in range(100)]}, "+5"])
    text = loaded("e164.arpa")
    assert 80 < text.count(f"{DN}.\t") == 100 - text.count("; left out: ") < 100
    assert "\n5.e164.arpa.\t" in text


def test_a_zone_named_as_its_name_server_loads(server, loaded):
    server.do("load_scenario", scenario={"version": 1, "registries": {"one": {"zones": ["localhost"]}}})
    assert "\tA\t127.0.0.1" in loaded("localhost")


def restore_lax_keys(server):
    """Release 25c83c3 saved this. lax.example has the key AQIDé, and mixed.example has AQID! and AQID."""
    saved = Path(__file__).with_name("snapshot-with-lax-keys.json").read_text(encoding="utf-8")
    server.do("restore", snapshot=json.loads(saved))


@pytest.mark.parametrize("name", ["lax.example", "mixed.example"])
def test_a_released_snapshot_with_lax_keys_is_served(server, name):
    restore_lax_keys(server)
    ask = Resolver(server, dns.query.udp)
    signer = dns.dnssec.make_ds(f"{name}.", dns.rdata.from_text("IN", "DNSKEY", "257 3 13 AQID"), "SHA256")
    assert (outcome(ask(name, "NS")), list(ask(name, "DS").answer[0])) == ("referral", [signer])
    assert f"{name}. DS {signer}" in exported(server, "example")
    shown = server.request("GET", f"/rdap/domain/{name}").json["secureDNS"]
    assert [each["keyTag"] for each in shown["dsData"]] == [signer.key_tag]
    assert [each["publicKey"] for each in shown["keyData"]] == ["AQID"]


def test_a_zone_with_such_keys_loads(server, loaded):
    restore_lax_keys(server)
    assert loaded("example").count("\tDS\t") == 2
