import json

import pytest

from simulator.documents.problems import InputError
from simulator.journal import entries as journal
from simulator.scenario.snapshots import snapshot
from tests.support.rig import Rig
from tests.support.watching import Visitor, example_of, report


def expecting(*expectations):
    return Rig(f"version: 1\nexpect:\n{''.join(f'  - {each}{chr(10)}' for each in expectations)}")


def verdict(rig):
    (only,) = report(rig)["expectations"]
    assert report(rig)["passed"] == only["passed"]
    return only


@pytest.mark.parametrize(
    ("expectation", "passes"),
    [
        ("{command: 'domain:create'}", True),
        ("{command: 'domain:renew'}", False),
        ("{command: 'domain:renew', count: 0}", True),
        ("{command: 'domain:create', count: 2}", True),
        ("{command: 'domain:create', count: 1}", False),
        ("{command: 'domain:create', count: 3}", False),
        ("{command: 'domain:*', at_least: 3}", True),
        ("{command: 'domain:*', at_least: 4}", False),
        ("{command: 'domain:*', at_most: 3}", True),
        ("{command: 'domain:*', at_least: 1, at_most: 2}", False),
        ("{command: 'domain:delete', at_most: 0}", True),
        ("{result: 2302, count: 1}", True),
        ("{name: '*.EXAMPLE', count: 3}", True),
        ("{client: ClientY}", False),
        ("{registry: br}", False),
        ("{from: +1h, count: 1}", True),
        ("{command: connect, count: 1}", True),
        ("{order: [login, 'domain:create', 'domain:info']}", True),
        ("{order: ['domain:create', {command: 'domain:create', result: 2302}]}", True),
        ("{order: ['domain:info', 'domain:create']}", False),
        ("{order: [login, login]}", False),
        ("{id: SHOP.example}", True),
        ("{id: shop.example, exists: false}", False),
        ("{id: other.example, exists: false}", True),
        ("{id: other.example, state: {sponsor: ClientX}}", False),
        ("{id: shop.example, state: {sponsor: ClientX, expires: 2027-01-05, nameservers: [], transfer: null}}", True),
        ("{id: shop.example, state: {expires: +1y, statuses: inactive}}", True),
        ("{id: shop.example, state: {expires: +2y}}", False),
        ("{id: shop.example, state: {statuses: [inactive, clientHold]}}", False),
        ("{id: example.net, state: {nameservers: [NS1.example.net, ns2.Example.NET]}}", True),
        ("{id: fan, kind: contact}", True),
        ("{id: fan, kind: contact, exists: false}", False),
        ("{id: fan, kind: contact, registry: gtld, exists: false}", True),
        ("{id: +44 20 7946 0000, exists: false}", True),
        ("{id: example.net, state: {hosts: [ns2.example.net, ns1.example.net]}}", True),
        ("{id: sh8013, kind: contact}", True),
        ("{empty_queue: true, client: ClientX}", True),
        ("{empty_queue: true}", False),
        ("{empty_queue: true, registry: br}", True),
        ("{empty_queue: false, client: ClientY}", True),
    ],
)
@pytest.mark.parametrize("most_entries", [100, 1], ids=["whole", "wrapped"])
def test_verdicts(monkeypatch, expectation, passes, most_entries):
    monkeypatch.setattr(journal, "MOST_ENTRIES", most_entries)
    rig = expecting(expectation)
    visitor = Visitor(rig).domain("create").domain("create")
    rig.advance("1h")
    rig.do("queue_message", client="ClientY", text="Hello")
    visitor.domain("info")
    assert verdict(rig)["passed"] is passes


def test_a_failure_shows_the_nearest_commands():
    rig = expecting("{command: 'domain:create', name: shop.example, count: 1}")
    visitor = Visitor(rig).domain("create", "shpo.example")
    for _ in range(10):
        visitor.poll()
    failure = verdict(rig)
    assert (failure["description"], failure["detail"]) == ("exactly 1 of domain:create of shop.example", "0 arrived")
    assert "#3 gtld ClientX domain:create shpo.example -> 1000" in failure["nearest"]
    assert len(failure["nearest"]) == 5


def test_a_command_counts_even_if_a_fault_keeps_it_from_running():
    rig = expecting("{command: 'domain:create', count: 1, description: It is tried once}")
    rig.do("add_fault", effect="disconnect", when="domain:create")
    Visitor(rig).domain("create")
    assert verdict(rig) == {"description": "It is tried once", "passed": True, "detail": "1 arrived", "nearest": []}


def test_a_reset_starts_the_count_again():
    rig = expecting("login")
    Visitor(rig)
    rig.do("reset")
    assert verdict(rig)["detail"] == "0 arrived"


@pytest.mark.parametrize(("wanted", "passes"), [("2fooBAR", True), ("3fooBAR", False)])
def test_auth_info_is_compared_and_not_shown(wanted, passes):
    rig = expecting(f"{{id: shop.example, state: {{auth_info: {wanted}}}}}")
    Visitor(rig).domain("create")
    assert verdict(rig)["passed"] is passes
    assert "fooBAR" not in json.dumps(report(rig))


def test_a_huge_client_id_does_not_swell_the_report():
    rig = expecting("poll")
    Visitor(rig, None).login("x" * 100_000, "foo-BAR2")
    assert len(json.dumps(report(rig))) < 1000


@pytest.mark.parametrize(
    ("expectation", "complaint"),
    [
        ("{}", "give a command"),
        ("{command: 'domain:craete'}", "did you mean 'domain:create'"),
        ("{command: login, cuont: 1}", "did you mean 'count'"),
        ("{command: login, count: 1, at_most: 2}", "give count, or"),
        ("{command: login, at_least: 3, at_most: 2}", "greater than"),
        ("{command: login, count: -1}", "0 or more"),
        ("{order: [login, lgout]}", r"order\[1\]"),
        ("{order: [login], count: 1}", "does not go with order"),
        ("{state: {sponsor: ClientX}}", "needs id"),
        ("{id: a.example, kind: planet}", "unknown kind"),
        ("{empty_queue: true, client: Nobody}", "unknown registrar"),
        ("{command: login, registry: mars}", "unknown registry"),
    ],
)
def test_errors_have_file_and_line(expectation, complaint):
    with pytest.raises(InputError, match=rf"^scenario.yaml:4\b.*expect\[1\].*{complaint}"):
        expecting("login", expectation)


def test_the_example_of_the_manual():
    rig = Rig(example_of("journal.md"))
    assert not report(rig)["passed"]
    Visitor(rig).domain("create").logout()
    assert report(rig)["passed"]


@pytest.mark.parametrize(
    "registries", ["gtld: {}, br: {domains: [loja.com.br]}", "br: {domains: [loja.com.br]}, gtld: {}"]
)
@pytest.mark.parametrize(
    ("keys", "passes"),
    [
        ("exists: false", False),
        ("state: {auto_renew: no, frozen: off, organization: 11222333000181}", True),
        ("state: {organization: 011.222.333/0001-81}", True),
        ("state: {auto_renew: yes}", False),
        ("state: {organization: 111.444.777-35}", False),
    ],
)
def test_an_object_is_found_in_whichever_registry_holds_it(registries, keys, passes):
    rig = Rig(f"version: 1\nregistries: {{{registries}}}\nexpect: [{{id: loja.com.br, {keys}}}]")
    assert verdict(rig)["passed"] is passes


@pytest.mark.parametrize(
    ("state", "complaint"),
    [
        ("sponser: ClientX", "sponser: unknown key 'sponser': did you mean 'sponsor'?"),
        ("sponsor: ClientQ", "sponsor: unknown registrar 'ClientQ'"),
        ("statuses: [okk]", "statuses: unknown status 'okk': did you mean 'ok'?"),
        ("expires: tomorrow", "expires: 'tomorrow' is not a time"),
        ("frozen: maybe", "frozen: must be true or false"),
    ],
)
def test_a_state_that_no_object_could_have_is_refused_with_its_line(state, complaint):
    with pytest.raises(InputError) as refused:
        expecting(f"{{id: shop.example, state: {{{state}}}}}")
    assert f"scenario.yaml:3: expect[0].state.{complaint}" in str(refused.value)


@pytest.mark.parametrize(("asked", "passes"), [("A.example", True), ("b.example", False)])
def test_an_order_may_follow_one_object_even_through_a_snapshot(asked, passes):
    rig = expecting("{order: ['domain:create', poll, 'domain:check'], same_object: true}")
    Visitor(rig).domain("create", "a.example").poll()
    rig.do("restore", snapshot=json.loads(snapshot(rig.simulation)))
    Visitor(rig).domain("check", asked).domain("create", "b.example")
    assert verdict(rig)["passed"] is passes
