"""A scenario's clock, registries, policy, zones and registrars."""

from textwrap import indent

import pytest

from simulator.documents.problems import InputError
from tests.support.rig import Rig


def gtld(settings):
    """The settings start on line 4."""
    return "version: 1\nregistries:\n  gtld:\n" + indent(settings, "    ")


def available(client, *names):
    reply = client.run("domain:check", "".join(f"<domain:name>{name}</domain:name>" for name in names))
    return [value in ("1", "true") for value in reply.expect(1000).all("domain:name/@avail")]


@pytest.mark.parametrize(
    ("clock", "ten_seconds_later"),
    [
        ("{}", "2027-01-15T08:00:10.0Z"),  # the rig's real time
        ("{rate: 0}", "2027-01-15T08:00:00.0Z"),
        ("{rate: 60}", "2027-01-15T08:10:00.0Z"),
        ("{start: -1d}", "2027-01-14T08:00:00.0Z"),
        ("{start: 2030-06-01T12:00:00Z}", "2030-06-01T12:00:00.0Z"),
        ("{start: 2030-06-01T12:00:00Z, rate: 1}", "2030-06-01T12:00:10.0Z"),
    ],
)
def test_clock(clock, ten_seconds_later):
    rig = Rig(f"version: 1\nclock: {clock}", start=None)
    rig.site.seconds += 10
    assert rig.connect().greeting.one("epp:svDate") == ten_seconds_later


def test_a_start_from_outside_overrides_the_scenario_and_stops_the_clock():
    rig = Rig("version: 1\nclock: {start: 2030-06-01, rate: 5}", start="2020-02-02")
    rig.site.seconds += 10
    assert rig.connect().greeting.one("epp:svDate") == "2020-02-02T00:00:00.0Z"


def test_the_default_scenario_has_the_cast_of_the_specifications(rig):
    client = rig.client("ClientX", password="foo-BAR2")
    for contact in ("jd1234", "sh8013", "mak21"):
        assert client.run("contact:info", f"<contact:id>{contact}</contact:id>").one("contact:clID") == "ClientX"
    info = client.run("domain:info", "<domain:name>example.net</domain:name>")
    assert info.all("domain:hostObj") == info.all("domain:host") == ["ns1.example.net", "ns2.example.net"]
    assert available(client, "a.com", "a.net", "a.org", "a.example", "a.test", "a.info") == [True] * 5 + [False]
    rig.connect().login("ClientY", "bar-FOO2").expect(1000)
    rig.connect().login("ClientZ", "baz-FOO2").expect(1000)


def test_listed_registrars_replace_the_default_ones():
    rig = Rig(gtld("registrars: [{id: acme, password: s3cret-pw}, ClientY]\ndomains: [a.com]"))
    rig.connect().login("acme", "s3cret-pw").expect(1000)
    rig.connect().login("ClientY").expect(1000)
    rig.connect().login("ClientX").expect(2200)
    assert rig.show("domains", "a.com")["sponsor"] == "acme"


def test_a_fingerprint_is_read_as_openssl_prints_it():
    rig = Rig(gtld(f"registrars: [{{id: ClientX, certificate: '{':'.join(['AB'] * 32)}'}}]"))
    rig.connect(certificate="ab" * 32).login().expect(1000)
    rig.connect(certificate="cd" * 32).login().expect(2200)


def test_zones():
    client = Rig(gtld("zones: [.Shop, co.uk.]")).client()
    assert available(client, "a.shop", "a.co.uk", "a.uk", "a.com") == [True, True, False, False]


def test_registries_share_nothing_but_the_clock():
    rig = Rig("version: 1\nregistries:\n  one: {domains: [a.com], policy: {server_id: First}}\n  two:")
    one, two = rig.client(registry="one"), rig.client(registry="two")
    assert available(one, "a.com") + available(two, "a.com") == [False, True]
    assert [each.greeting.one("epp:svID") for each in (one, two)] == ["First", "eppsim"]


@pytest.mark.parametrize(
    ("text", "line", "field", "complaint"),
    [
        ("seed: 1", 1, "version", "is required"),
        ("novelty: 1\nversion: 2", 2, "version", "reads version 1, not 2"),
        ("version: 1\nregistrys: {}", 2, "registrys", "did you mean 'registries'?"),
        ("version: 1\nzzz: 1", 2, "zzz", "choose from version, description"),
        ("version: 1\nseed: many", 2, "seed", "must be a whole number, not 'many'"),
        ("version: 1\nseed: [1]", 2, "seed", "must be a single value"),
        ("version: 1\nseed:", 2, "seed", "needs a value"),
        ("version: 1\nclock:\n  rate: -1", 3, "clock.rate", "must be 0 to"),
        ("version: 1\nclock:\n  rate: .nan", 3, "clock.rate", "must be a number"),
        ("version: 1\nclock:\n  start: 05/01/2026", 3, "clock.start", "write 2026-01-05T12:00:00Z"),
        ("version: 1\nclock:\n  start: -99y", 3, "clock.start", "outside the years"),
        ("version: 1\nregistries: [gtld]", 2, "registries", "must be keys with values"),
        ("version: 1\nregistries:\n  a/b: {}", 3, "registries.a/b", "letters, digits"),
        (gtld("profile: gltd"), 4, "profile", "did you mean 'gtld'?"),
        (gtld("domain: [a.com]"), 4, "domain", "did you mean 'domains'?"),
        (gtld("zones:\n- com\n- a_b"), 6, "zones[1]", "each label of a_b"),
        (gtld("policy:\n  add_grase: 1d"), 5, "policy.add_grase", "did you mean 'add_grace'?"),
        (gtld("policy:\n  add_grace: 5"), 5, "policy.add_grace", "is not a duration"),
        (gtld("policy:\n  auto_renew: maybe"), 5, "policy.auto_renew", "true or false"),
        (gtld("policy:\n  max_sessions: 0"), 5, "policy.max_sessions", ">= 1"),
        (gtld("policy:\n  name_server_form: hostattr"), 5, "policy.name_server_form", "did you mean 'hostAttr'?"),
        (gtld("policy:\n  review: [domain:creat]"), 5, "policy.review", "did you mean 'domain:create'?"),
        (gtld("policy:\n  min_period: 2y"), 5, "policy.min_period", "default_period must lie between"),
        (gtld("policy:\n  min_period: 3m\n  max_period: 5y"), 5, "policy.min_period", "years and months"),
        (gtld("policy:\n  max_name_servers: 2\n  min_name_servers: 3"), 6, "policy.min_name_servers", "greater"),
        (gtld("registrars:\n- id: abc\n- id: abc"), 6, "registrars[1]", "listed twice"),
        (gtld("registrars:\n- id: ab"), 5, "registrars[0].id", "3 to 16 characters"),
        (gtld("registrars:\n- id: abc\n  password: short"), 6, "registrars[0].password", "6 to 255 characters"),
        (gtld("registrars:\n- id: abc\n  certificate: a.pem"), 6, "registrars[0].certificate", "fingerprint"),
        (gtld("domains:\n- sponsor: ClientX"), 5, "domains[0].name", "is required"),
        (gtld("domains:\n- name: a.com\n  expiers: +1d"), 6, "domains[0].expiers", "did you mean 'expires'?"),
        (gtld("contacts:\n- id: abc\n  city: Oslo\n  country: XX"), 7, "contacts[0].country", "ISO 3166"),
        (
            gtld("contacts: [jane]\ndomains:\n- name: a.com\n  registrant: jnae"),
            7,
            "registrant",
            "did you mean 'jane'?",
        ),
    ],
)
def test_an_error_names_file_line_and_key(text, line, field, complaint):
    with pytest.raises(InputError) as caught:
        Rig(text, start=None)
    place, key, message = str(caught.value).split(": ", 2)
    assert place == f"scenario.yaml:{line}"
    assert key == field or (key.startswith("registries.gtld.") and key.endswith(f".{field}"))
    assert complaint in message


@pytest.mark.parametrize(
    ("line", "complaint"),
    [
        ("faults: [{when: , effect: hang}]", "faults[0].when: needs a value"),
        ("faults: [{when: {command: }, effect: hang}]", "faults[0].when.command: needs a value"),
        ("faults: [{when: {name: ''}, effect: hang}]", "faults[0].when.name: must be 1 to 255 characters"),
        ("faults: [{when: create, effect: hang}]", "unknown command 'create': choose from domain:check"),
        ("timeline: [{after: 1d, do: set_status, id: a.example}]", "timeline[0].add: give a status"),
        ("timeline: [{upon: poll, times: 1, do: disconnect}]", "timeline[0].times: goes inside upon"),
        ("timeline: [{after: 1d, do: add_objects, registry: gtld, tickets: [aa.com.br]}]", "gtld has no tickets"),
        (
            "timeline: [{after: 1d, do: add_objects, domains: [{name: a.example, sponsor: Nobody}]}]",
            "timeline[0].domains[0].sponsor: unknown registrar",
        ),
        ("registries: {gtld: {policy: {transfer_period: 20y}}}", "transfer_period is longer than max_period"),
    ],
)
def test_what_could_not_do_what_it_says_is_refused_when_it_loads(line, complaint):
    with pytest.raises(InputError) as refused:
        Rig(f"version: 1\n{line}")
    assert str(refused.value).startswith("scenario.yaml:2: ")
    assert complaint in str(refused.value)
