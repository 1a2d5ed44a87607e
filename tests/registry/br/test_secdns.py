"""secDNS-1.0 (RFC 4310) beside secDNS-1.1 (RFC 5910)."""

import pytest

from tests.support.br_organizations import DRAFT_CNPJ, Organization, tag
from tests.support.frames import NAMESPACES
from tests.support.rig import Rig

OLD, NEW = "secDNS10", "secDNS"
NAME = tag("domain:name", "loja.com.br")


def key(prefix):
    parts = {"flags": 257, "protocol": 3, "alg": 13, "pubKey": "AQPJ////4Q=="}
    return tag(f"{prefix}:keyData", "".join(tag(f"{prefix}:{name}", value) for name, value in parts.items()))


def ds(prefix, key_tag, digest="AB" * 32, more="", alg=13):
    parts = {"keyTag": key_tag, "alg": alg, "digestType": 2, "digest": digest}
    return tag(f"{prefix}:dsData", "".join(tag(f"{prefix}:{name}", value) for name, value in parts.items()) + more)


def change(prefix, part, content, **attributes):
    return tag(f"{prefix}:update", tag(f"{prefix}:{part}", content), **attributes)


def session(rig, *versions):
    return rig.client(extensions=[NAMESPACES[each] for each in ("brdomain", *versions)])


def signed(prefix, records, **options):
    rig = Rig(registry="br", **options)
    client = session(rig, prefix)
    Organization(client, DRAFT_CNPJ).request_domain(extension=tag(f"{prefix}:create", records)).expect(1001)
    rig.advance("1m")
    return rig, client


def key_tags(client, prefix):
    return client.run("domain:info", NAME).expect(1000).all(f"{prefix}:infData/{prefix}:dsData/{prefix}:keyTag")


@pytest.mark.parametrize("written", [OLD, NEW])
@pytest.mark.parametrize(("selected", "shown"), [([OLD], OLD), ([NEW], NEW), ([OLD, NEW], NEW), ([], NEW)])
def test_info_uses_the_newest_version_that_was_selected(written, selected, shown):
    rig, _ = signed(written, ds(written, 1))
    client = session(rig, *selected)
    assert {each: key_tags(client, each) for each in (OLD, NEW)} == {OLD: [], NEW: []} | {shown: ["1"]}


@pytest.mark.parametrize(
    ("extension", "left"),
    [
        (change(OLD, "add", ds(OLD, 3), urgent="1"), ["1", "1", "2", "3"]),
        (change(OLD, "chg", ds(OLD, 2) + ds(OLD, 3)), ["2", "3"]),
        (change(OLD, "rem", tag(f"{OLD}:keyTag", 1)), ["2"]),  # §3.2.5: every record with that tag
        (change(OLD, "rem", tag(f"{OLD}:keyTag", 1) + tag(f"{OLD}:keyTag", 2)), []),
        (change(NEW, "rem", ds(NEW, 1)), ["1", "2"]),
        (change(NEW, "rem", tag(f"{NEW}:all", "true")), []),
    ],
    ids=["add", "chg", "rem", "rem both", "1.1 rem", "1.1 rem all"],
)
def test_updates(extension, left):
    _, client = signed(OLD, ds(OLD, 1) + ds(OLD, 1, "CD" * 32) + ds(OLD, 2))
    client.run("domain:update", NAME, extension).expect(1000)
    assert key_tags(client, OLD) == left


@pytest.mark.parametrize(
    ("extension", "code"),
    [
        (change(OLD, "rem", tag(f"{OLD}:keyTag", 9)), 2306),
        (change(OLD, "add", ds(OLD, 1)), 2306),
        (change(OLD, "chg", ds(OLD, 2, "AB")), 2005),
        (change(OLD, "chg", ds(OLD, 2, alg=99)), 2306),
        (tag(f"{OLD}:update"), 2001),
        (change(OLD, "add", ds(OLD, 2)) + change(NEW, "add", ds(NEW, 3)), 2306),
        (change(NEW, "add", ds(NEW, 3)) + change(OLD, "add", ds(OLD, 2)), 2306),
    ],
    ids=["absent", "present", "short digest", "algorithm", "empty", "both versions", "both, reversed"],
)
def test_bad_updates(extension, code):
    signed(OLD, ds(OLD, 1))[1].run("domain:update", NAME, extension).expect(code)


@pytest.mark.parametrize(
    ("extension", "cause"),
    [
        (tag(f"{NEW}:create", ds(NEW, 1)) + tag(f"{OLD}:create", ds(OLD, 2)), "one version"),
        (tag(f"{NEW}:create", key(NEW)), "does not take keyData"),
    ],
    ids=["both versions", "keys alone"],
)
def test_bad_creates(extension, cause):
    organization = Organization(Rig(registry="br").client(), DRAFT_CNPJ)
    assert cause in organization.request_domain(extension=extension).expect(2306).reason


def test_the_shortest_signature_life_serves_all_records_and_the_key_is_kept():
    lives = [tag(f"{OLD}:maxSigLife", seconds) for seconds in (604800, 86400)]
    rig, client = signed(OLD, ds(OLD, 1, more=lives[0] + key(OLD)) + ds(OLD, 2, more=lives[1]))
    reply = client.run("domain:info", NAME)
    assert reply.all(f"{OLD}:dsData/{OLD}:maxSigLife") == ["86400", "86400"]
    assert reply.one(f"{OLD}:pubKey") == "AQPJ////4Q=="
    assert session(rig, NEW).run("domain:info", NAME).one(f"{NEW}:infData/{NEW}:maxSigLife") == "86400"


def test_options_that_policy_leaves_out_get_2102():
    _, client = signed(OLD, ds(OLD, 1), policy={"dnssec_options": []})
    client.run("domain:update", NAME, change(OLD, "add", ds(OLD, 2), urgent="true")).expect(2102)
    client.run("domain:update", NAME, change(OLD, "add", ds(OLD, 2, more=tag(f"{OLD}:maxSigLife", 60)))).expect(2102)


def test_gtld_does_not_speak_the_old_version(rig):
    rig.connect().login(extensions=[NAMESPACES[OLD]]).expect(2103)
    rig.client().run("domain:update", tag("domain:name", "example.net"), change(OLD, "add", ds(OLD, 1))).expect(2103)
