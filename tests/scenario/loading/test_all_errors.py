"""One run reports every error that does not follow from another, with hints that lead to the answer."""

import pytest
from click.testing import CliRunner

from simulator.cli.main import main
from simulator.documents.problems import InputError
from tests.support.rig import Rig

MANY = """version: 1
registries:
  gtld:
    contacts:
      - {id: ann1, country: ZZ}
      - {id: bob1, nmae: Bob}
    domains:
      - {name: a.example, registrar: ClientY}
      - {name: b.example, registrant: ann1}
      - {name: c.example, registrant: bob1}
      - {name: d.invalid}
      - {name: e.example, expires: soon}
      - {name: f.example, registrant: nobody}
    hosts: [ns1.a.example, {name: ns1.b.example, addresses: 192.0.2.1}]
  enum:
    policy: {max_check: none, max_sessions: 0}
    numbers: [nonsense]
"""
STEPS = """version: 1
faults:
  - {effect: hnag, when: login}
  - {effect: hang, when: {client: Nobody}}
timeline:
  - {after: 1d, do: nothing}
  - {after: 1d, do: queue_message}
expect: {registry: nowhere}
"""


def errors(tmp_path, text):
    (tmp_path / "s.yaml").write_text(text)
    result = CliRunner().invoke(main, ["check", str(tmp_path / "s.yaml")])
    assert result.exit_code == 1, result.output
    return [line.removeprefix(f"{tmp_path}/s.yaml:") for line in result.stderr.splitlines()]


def places(lines):
    return sorted((int(line.split(": ")[0]), line.split(": ")[1].removeprefix("registries.")) for line in lines)


def test_errors_of_all_stages_come_in_one_run_and_their_consequences_do_not(tmp_path):
    assert places(errors(tmp_path, MANY)) == [
        (5, "gtld.contacts[0].country"),
        (6, "gtld.contacts[1].nmae"),
        (8, "gtld.domains[0].registrar"),
        (11, "gtld.domains[3]"),
        (12, "gtld.domains[4].expires"),
        (13, "gtld.domains[5].registrant"),
        (16, "enum.policy.max_check"),
        (16, "enum.policy.max_sessions"),
    ]


def test_faults_steps_and_expectations_are_independent(tmp_path):
    assert [line for line, _ in places(errors(tmp_path, STEPS))] == [3, 4, 6, 7, 8]


def test_a_misspelt_list_does_not_fault_all_that_needs_it(tmp_path):
    text = "version: 1\nregistries: {gtld: {contcts: [ann1], domains: [{name: a.example, registrant: ann1}]}}"
    assert len(errors(tmp_path, text)) == 1


def test_the_number_of_errors_is_bounded(tmp_path):
    names = ", ".join(f"name{number}.invalid" for number in range(500))
    lines = errors(tmp_path, f"version: 1\nregistries: {{gtld: {{domains: [{names}]}}}}")
    assert (len(lines), lines[-1]) == (21, "(these are the first 20 errors)")


def test_an_action_reports_all_its_errors_and_adds_nothing(rig):
    before = rig.state()
    with pytest.raises(InputError) as raised:
        rig.add(domains=["a.invalid", "b.example", "c.invalid"])
    assert ([each.field for each in raised.value.each], rig.state()) == (["domains[0]", "domains[2]"], before)


@pytest.mark.parametrize(
    ("text", "hint"),
    [
        ("registries: {gtld: {domains: [{name: a.example, registrar: ClientY}]}}", "did you mean 'sponsor'"),
        ("registries: {gtld: {domains: [{domain: a.example}]}}", r"did you mean 'name'\?$"),
        ("domains: [a.example]", "it belongs under registries"),
        ("registrars: [ClientA]", "it belongs under registries"),
        ("faults: {effect: hang, command: login}", "it belongs under when"),
        ("registries: {gtld: {max_check: 5}}", "it belongs under policy"),
        ("registries: {gtld: {faults: []}}", "it belongs at the top level"),
        ("registries: {gtld: {policy: {zones: [a]}}}", "it belongs beside policy"),
        ("registries: {gtld: {policy: {times: seconds}}}", "it belongs under reply_style"),
        ("timeline: {do: disconnect, after: 1d, command: login}", "command: goes inside upon"),
        ("timeline: {do: add_fault, after: 1d, effect: hang, command: login}", "it belongs under when"),
    ],
)
def test_a_hint_leads_to_the_answer(text, hint):
    with pytest.raises(InputError, match=hint):
        Rig(f"version: 1\n{text}")
