"""Statuses, update, renew and delete (RFC 4931 §2.3, §3.2.2, §3.2.3, §3.2.5)."""

import pytest

from tests.support.domains import NAME, at, auth, contact, element, host_objects, registered, status

SUFFIXES = ["Hold", "DeleteProhibited", "RenewProhibited", "TransferProhibited", "UpdateProhibited"]
PENDING = [f"pending{verb}" for verb in ("Create", "Delete", "Renew", "Transfer", "Update")]
COMMANDS = {
    "Delete": (lambda x, y: x.delete(), 1001),
    "Renew": (lambda x, y: x.renew(), 1000),
    "Transfer": (lambda x, y: y.request_transfer(), 1001),
    "Update": (lambda x, y: x.update(chg=auth("new-secret")), 1000),
}


@pytest.mark.parametrize("verb", COMMANDS)
@pytest.mark.parametrize("suffix", SUFFIXES)
@pytest.mark.parametrize("side", ["client", "server"])
def test_a_prohibition_stops_its_own_command_and_no_other(side, suffix, verb):
    _, x, y = registered(statuses=[side + suffix])
    command, success = COMMANDS[verb]
    command(x, y).expect(2304 if suffix == f"{verb}Prohibited" else success)


@pytest.mark.parametrize("value", [f"client{suffix}" for suffix in SUFFIXES])
def test_ok_stands_alone(value):
    _, x, _ = registered()
    x.update(add=status(value)).expect(1000)
    assert x.statuses() == {value}
    x.update(rem=status(value)).expect(1000)
    assert x.statuses() == {"ok"}


def test_inactive_means_no_name_servers():
    _, x, _ = registered()
    x.update(rem=host_objects("ns1.example.net")).expect(1000)
    assert x.statuses() == {"inactive"}
    x.update(add=status("clientHold")).expect(1000)
    assert x.statuses() == {"inactive", "clientHold"}
    x.update(add=host_objects("ns2.example.net")).expect(1000)
    assert x.statuses() == {"clientHold"}


@pytest.mark.parametrize("value", ["ok", "inactive", *PENDING, *(f"server{suffix}" for suffix in SUFFIXES)])
def test_a_client_touches_only_client_statuses(value):
    _, x, _ = registered(statuses=["serverHold", "serverDeleteProhibited"])
    x.update(add=status(value)).expect(2306)
    x.update(rem=status(value)).expect(2306)


def test_a_status_keeps_its_text_and_is_removed_without_it():
    _, x, _ = registered()
    x.update(add=element("status", "Impayé", s="clientHold", lang="fr")).expect(1000)
    assert x.info().one("domain:status[@lang='fr']") == "Impayé"
    x.update(rem=element("status", "Other words", s="clientHold")).expect(1000)
    assert x.statuses() == {"ok"}


def test_only_an_update_that_lifts_the_client_lock_passes_it():
    _, x, _ = registered(statuses=["clientUpdateProhibited", "clientHold"])
    lock = status("clientUpdateProhibited")
    x.update(rem=status("clientHold")).expect(2304)
    x.update(add=lock, rem=lock, chg=auth("new-secret")).expect(2306)
    x.update(rem=lock + status("clientHold")).expect(1000)
    assert x.statuses() == {"ok"}


@pytest.mark.parametrize("lifted", ["clientUpdateProhibited", "serverUpdateProhibited"])
def test_no_update_passes_the_server_lock(lifted):
    _, x, _ = registered(statuses=["clientUpdateProhibited", "serverUpdateProhibited"])
    x.update(rem=status(lifted)).expect(2304)


@pytest.mark.parametrize(
    ("parts", "code"),
    [
        ({}, 2003),
        ({"add": "", "rem": "", "chg": ""}, 2003),
        ({"add": host_objects("ns1.example.net")}, 2306),
        ({"rem": host_objects("ns2.example.net")}, 2306),
        ({"add": host_objects("ns9.example.net")}, 2303),
        ({"add": contact("tech", "sh8013")}, 2306),
        ({"rem": contact("admin", "sh8013")}, 2306),
        ({"add": contact("tech", "nobody")}, 2303),
        ({"add": status("clientHold")}, 2306),
        ({"rem": status("clientRenewProhibited")}, 2306),
        ({"add": status("clientRenewProhibited") * 2}, 2306),
        ({"add": host_objects("ns2.example.net"), "chg": element("registrant", "nobody")}, 2303),
    ],
)
def test_a_faulty_update(parts, code):
    _, x, _ = registered(statuses=["clientHold"], contacts={"tech": ["sh8013"]})
    x.update(**parts).expect(code)


def test_an_update_is_recorded_and_leaves_the_rest():
    rig, x, _ = registered(registrant="jd1234")
    rig.advance("1d")
    assert not x.update(add=contact("billing", "mak21"), rem="", chg="").expect(1000).find("epp:resData")
    info = x.info()
    assert (info.one("domain:upID"), info.one("domain:upDate")) == ("ClientX", at("2026-01-06"))
    assert (info.one("domain:registrant"), info.one("domain:pw")) == ("jd1234", "2fooBAR")


def test_an_empty_registrant_removes_it_and_frees_the_contact():
    _, x, _ = registered(registrant="mak21")
    x.session.run("contact:delete", "<contact:id>mak21</contact:id>").expect(2305)
    x.update(chg=element("registrant")).expect(1000)
    assert x.info().one("domain:registrant") is None
    x.session.run("contact:delete", "<contact:id>mak21</contact:id>").expect(1000)


@pytest.mark.parametrize("verb", ["Delete", "Renew", "Update"])
def test_only_the_sponsor_transforms(verb):
    _, x, y = registered()
    COMMANDS[verb][0](y, x).expect(2201)


@pytest.mark.parametrize(("length", "expiry"), [(None, "2028-01-05"), ("24m", "2029-01-05"), ("9y", "2036-01-05")])
def test_a_repeated_renew_extends_once(length, expiry):
    _, x, _ = registered()
    assert x.renew(length, "2027-01-05").expect(1000).one("domain:renData/domain:exDate") == at(expiry)
    x.renew(length, "2027-01-05").expect(2306)
    assert x.expiry() == at(expiry)


@pytest.mark.parametrize(
    ("length", "current", "code"),
    [
        ("10y", "2027-01-05", 2306),
        ("6m", "2027-01-05", 2306),
        ("1y", "2027-01-04", 2306),
        ("1y", "2027-01-05Z", 1000),
        ("1y", "2027-01-05-03:00", 1000),
        ("1y", "2027-01-06+13:00", 1000),
        ("1y", "2027-01-05+13:00", 2306),
        ("1y", "12027-01-05", 2004),
    ],
)
def test_the_terms_of_a_renew(length, current, code):
    _, x, _ = registered()
    x.renew(length, current).expect(code)


def test_subordinate_hosts_stand_in_the_way_of_a_delete():
    _, x, _ = registered(hosts=[f"ns.{NAME}"])
    assert f"ns.{NAME}" in x.delete().expect(2305).reason
    x.session.run("host:delete", f"<host:name>ns.{NAME}</host:name>").expect(1000)
    assert not x.delete().expect(1001).find("epp:resData")
