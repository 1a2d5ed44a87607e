"""DS and key data (RFC 5910)."""

import pytest

from simulator.documents.problems import InputError
from tests.scenario.saved_state import restored, saved, summed_anew
from tests.support.domains import Registrar, registered
from tests.support.rig import Rig


def sec(name, *content, attributes=""):
    return f"<secDNS:{name}{attributes}>{''.join(map(str, content))}</secDNS:{name}>"


def key(flags=257, protocol=3, alg=13, public="AQPJ////4Q=="):
    return sec("keyData", sec("flags", flags), sec("protocol", protocol), sec("alg", alg), sec("pubKey", public))


def ds(tag=1, alg=13, kind=2, digest="AB" * 32, key_data=""):
    return sec("dsData", sec("keyTag", tag), sec("alg", alg), sec("digestType", kind), sec("digest", digest), key_data)


def signed(*records, **policy):
    x = Registrar(Rig(policy=policy))
    x.create(extension=sec("create", *records)).expect(1000)
    return x


def update(x, *parts, attributes=""):
    return x.update(extension=sec("update", *parts, attributes=attributes))


LIFE = sec("maxSigLife", 604800)
REMOVE_ALL = sec("rem", sec("all", "true"))
KEY_VALUES = ["257", "3", "13", "AQPJ////4Q=="]


@pytest.mark.parametrize(
    ("records", "values"),
    [
        (LIFE + ds(), ["604800", "1", "13", "2", "AB" * 32]),
        (ds(kind=1, digest="ab" * 20), ["1", "13", "1", "AB" * 20]),
        (ds(kind=4, digest="AB" * 48, key_data=key()), ["1", "13", "4", "AB" * 48, *KEY_VALUES]),
        (key(public="AQPJ\n  ////4Q=="), KEY_VALUES),
    ],
)
def test_info_returns_what_was_created(records, values):
    assert signed(records).info().all("secDNS:infData//*[not(*)]") == values


@pytest.mark.parametrize(
    ("policy", "records", "code"),
    [
        ({}, ds(alg=0), 2306),
        ({}, ds(alg=200), 2306),
        ({}, ds(kind=0), 2306),
        ({}, ds(digest="AB" * 20), 2005),
        ({}, ds(digest=""), 2005),
        ({}, ds() + ds(digest="ab" * 32), 2306),
        ({}, ds(key_data=key(protocol=2)), 2004),
        ({}, key(flags=1), 2306),
        ({}, key(alg=200), 2306),
        ({}, key() * 2, 2306),
        ({}, ds() + key(), 2001),
        ({}, "".join(map(ds, range(9))), 2306),
        ({"max_dnssec_records": 1}, key() + key(flags=256), 2306),
        ({"dnssec_interface": "ds"}, key(), 2306),
        ({"dnssec_interface": "key"}, ds(), 2306),
        ({"dnssec_algorithms": [8]}, ds(), 2306),
        ({"dnssec_digest_types": [4]}, ds(), 2306),
        ({"dnssec_options": ["urgent"]}, LIFE + ds(), 2102),
    ],
)
def test_create_and_update_refuse_the_same_records(policy, records, code):
    x = Registrar(Rig(policy=policy))
    x.create(extension=sec("create", records)).expect(code)
    x.create().expect(1000)
    update(x, sec("add", records)).expect(code)


@pytest.mark.parametrize(
    ("parts", "code", "tags"),
    [
        (sec("add", ds(3)), 1000, "123"),
        (sec("rem", ds(1, digest="ab" * 32)), 1000, "2"),
        (sec("rem", ds(1)) + sec("add", ds(1)), 1000, "12"),
        (REMOVE_ALL + sec("add", ds(2)), 1000, "2"),
        (sec("rem", sec("all", "false")), 1000, "12"),
        (sec("add", ds(1)), 2306, "12"),
        (sec("rem", ds(3)), 2306, "12"),
        (sec("rem", ds(1, digest="CD" * 32)), 2306, "12"),
        (sec("add", key()), 2306, "12"),
        (sec("rem", ds(1), ds(2)) + sec("add", key()), 2306, "12"),
        ("", 2003, "12"),
    ],
)
def test_updates_of_ds_data(parts, code, tags):
    x = signed(ds(1, key_data=key()), ds(2), dnssec_interface="both")
    update(x, parts).expect(code)
    assert sorted(x.info().all("secDNS:keyTag")) == list(tags)


def test_from_ds_data_to_key_data_to_unsigned():
    x = signed(LIFE, ds())
    update(x, REMOVE_ALL, sec("add", key())).expect(1000)
    assert x.info().all("secDNS:infData/secDNS:keyData/*") == KEY_VALUES
    assert not x.info().find("secDNS:dsData")
    update(x, sec("rem", key())).expect(1000)
    assert not x.info().find("secDNS:infData")


def test_signature_life_changes_and_outlasts_other_updates():
    x = signed(LIFE, ds())
    update(x, sec("chg", sec("maxSigLife", 86400))).expect(1000)
    update(x, sec("add", ds(2))).expect(1000)
    assert x.info().one("secDNS:maxSigLife") == "86400"


@pytest.mark.parametrize(
    ("policy", "urgent", "code"),
    [({}, "true", 1000), ({"dnssec_options": []}, "1", 2102), ({"dnssec_options": []}, "false", 1000)],
)
def test_urgent(policy, urgent, code):
    update(signed(ds(), **policy), REMOVE_ALL, attributes=f' urgent="{urgent}"').expect(code)


def test_a_dnssec_change_is_an_update_like_any_other():
    _, x, y = registered(statuses=["clientUpdateProhibited"])
    update(x, sec("add", ds())).expect(2304)
    update(y, sec("add", ds())).expect(2201)
    rig, x, _ = registered({"review": ["domain:update"]})
    update(x, sec("add", ds())).expect(1001)
    assert not x.info().find("secDNS:infData")
    rig.do("review", id=x.name, approve=True)
    assert x.info().all("secDNS:keyTag") == ["1"]
    assert not Registrar(rig, extensions=[]).info().expect(1000).find("secDNS:infData")


@pytest.mark.parametrize("public", ["AQIDé", "AQ-ID", "AQ==!", "AQID\N{NO-BREAK SPACE}"])
def test_a_key_with_a_character_outside_base64_is_refused(public):
    x = Registrar(Rig())
    for extension in (sec("create", key(public=public)), sec("create", ds(key_data=key(public=public)))):
        assert "pubKey" in x.create(extension=extension).expect(2001).reason
    update(signed(key()), sec("add", key(public=public))).expect(2001)
    with pytest.raises(InputError, match="base64"):
        registered(keys=[{"algorithm": 13, "public_key": public}])


def test_a_snapshot_with_such_a_key_opens_and_shows_the_base64_in_it():
    rig, _, _ = registered(keys=[{"algorithm": 13, "public_key": "AQID"}])
    data = saved(rig)
    (domain,) = (each for each in data["registries"]["gtld"]["objects"]["domain"] if each["dnssec"]["keys"])
    domain["dnssec"]["keys"][0]["public_key"] = "AQ!IDé"
    x = Registrar(restored(summed_anew(data)))
    assert x.info().expect(1000).all("secDNS:pubKey") == ["AQID"]
    update(x, sec("rem", key(public="AQID"))).expect(1000)


@pytest.mark.parametrize(
    ("policy", "accepted"),
    [({}, [256, 257]), ({"dnssec_key_flags": [257]}, [257]), ({"dnssec_key_flags": [257, 385]}, [257, 385])],
)
def test_policy_says_which_key_flags_are_accepted(policy, accepted):
    for flags in (0, 256, 257, 385):
        for record in (key(flags), ds(key_data=key(flags))):
            x = Registrar(Rig(policy=policy))
            x.create(extension=sec("create", record)).expect(1000 if flags in accepted else 2306)
