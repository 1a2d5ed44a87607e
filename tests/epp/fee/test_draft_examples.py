"""The examples in the texts of 0.7, 0.8, 0.9 and 0.23, through a socket."""

import re

import pytest
from lxml import etree

from tests.epp.fee.test_examples import fee_paths
from tests.support.domains import element
from tests.support.needs import reference_dir


def examples(text, side):
    """The frames of the client (C) or the server (S), by the name of their fee element."""
    content = (reference_dir() / "specs" / f"draft-fee-{text}.txt").read_text("utf-8")
    frames = {}
    for frame in re.findall(r"<epp\b.*?</epp>", "\n".join(re.findall(rf"(?m)^ *{side}:(.*)", content)), re.DOTALL):
        frames.setdefault(re.search(r"<fee:(\w+)", frame)[1], []).append(frame)
    return frames


def stage(server, text, sponsor=None, **policy):
    """The state that the examples presume. Their offer of 5.00 is the price of each of their periods."""
    domain = {"name": "example.com", "sponsor": sponsor, "registrant": "jd1234", "expires": "2030-04-03T22:00:00Z"}
    registry = {
        "zones": ["com", "net", "org", "xyz"],
        "policy": {"extensions": ["fee-" + text.removesuffix("-excerpt")], **policy},
        "prices": {"create": "2.50", "renew": "1.00", "transfer": "5.00"},
        "registrars": [{"id": "ClientX", "balance": "0", "credit_limit": "1000"}, "ClientY"],
        "contacts": [{"id": "jd1234", "roid": "JD1234-REP", "auth_info": "2fooBAR"}, "sh8013"],
        "domains": ["example.net", *([domain] if sponsor else [])],
        "hosts": ["ns1.example.net", "ns2.example.net"],
    }
    server.do("load_scenario", scenario={"version": 1, "registries": {"gtld": registry}})
    return server.client()


def assert_has(reply, example):
    wanted = fee_paths(etree.fromstring(example))
    assert wanted
    assert wanted - fee_paths(reply.root) == set()


@pytest.mark.parametrize("text", ["0.7", "0.8", "0.9"])
def test_each_example_of_a_whole_draft(server, text):
    sent, answered = examples(text, "C"), examples(text, "S")
    name = element("name", "example.com")

    client, (check,) = stage(server, text), sent.pop("check")
    client.send(check).expect(2004)  # It mixes two currencies.
    assert_has(client.send(check.replace("EUR", "USD")).expect(1000), answered["chkData"][0])
    for info in sent.pop("info", []):
        assert_has(client.send(info).expect(2303), answered["infData"][1])
    assert_has(client.send(sent.pop("create")[0]).expect(1000), answered["creData"][0])
    assert_has(client.run("domain:delete", name).expect(1000), answered["delData"][0])

    client = stage(server, text, "ClientX", max_period="20y")
    renew = sent.pop("renew")[0].replace("2000-04-03", "2030-04-03")
    assert_has(client.send(renew).expect(1000), answered["renData"][0])
    client.send(sent.pop("update")[0]).expect(2004)  # It offers 5.00 for an update that is free here.

    client = stage(server, text, "ClientY")
    assert_has(client.send(sent.pop("transfer")[0]).expect(1001), answered["trnData"][1])
    assert_has(client.run("domain:transfer", name, op="query").expect(1000), answered["trnData"][0])
    assert not sent


def test_the_check_of_0_23(server):
    """The example has a price for two years of one name and not of another. Here the limits hold for all names."""
    text = "0.23-excerpt"
    reply = stage(server, text, max_period="1y").send(examples(text, "C")["check"][0]).expect(1000)
    assert_has(reply, examples(text, "S")["chkData"][0])
