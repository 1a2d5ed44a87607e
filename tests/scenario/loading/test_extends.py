"""`extends`: a scenario over another."""

from pathlib import Path

import pytest

from simulator.documents.problems import InputError
from simulator.scenario.format import find
from tests.support.domains import Registrar
from tests.support.rig import Rig

BASE = """version: 1
registries:
  gtld:
    zones: [example]
    policy: {max_check: 5, languages: [en], reply_style: {times: seconds}}
    registrars: [{id: First, password: first-pw}, Second]
    domains:
      - {name: café.example, statuses: [clientHold]}
      - b.example
    messages: hello
timeline: {after: 1d, do: set_status, id: b.example, add: serverHold}
"""


@pytest.fixture
def load(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def load(text, **files):
        Path("sub").mkdir(exist_ok=True)
        for name, content in ({"base": BASE} | files).items():
            Path("sub", f"{name}.yaml").write_text(content, "utf-8")
        Path("s.yaml").write_text(f"version: 1\n{text}\n", "utf-8")
        return Rig(find("s.yaml"))

    return load


def test_one_policy_key_keeps_all_else_of_the_default():
    rig = Rig({"version": 1, "extends": "default", "registries": {"gtld": {"policy": {"max_check": 1}}}})
    assert list(rig.simulation.world.registries) == ["gtld", "br", "enum"]
    registrar = Registrar(rig, name="example.net")
    assert registrar.info().one("domain:registrant") == "jd1234"
    registrar.run("check", "<domain:name>b.example</domain:name>").expect(2306)


def test_mappings_merge_and_lists_join_with_later_ids_replacing_earlier(load):
    rig = load("""extends: sub/base.yaml
registries:
  gtld:
    policy: {languages: [pt, en], reply_style: {booleans: words}}
    registrars: [Third, {id: First, password: other-pw}]
    domains: [XN--CAF-DMA.example, c.example]
    messages: hello
timeline: {after: 2d, do: set_status, id: b.example, add: clientHold}""")
    registry = rig.simulation.world.registry("gtld")
    assert [(each.id, each.password) for each in registry.registrars][::2] == [
        ("First", "other-pw"),
        ("Third", "foo-BAR2"),
    ]
    assert list(registry.domains.objects) == ["xn--caf-dma.example", "b.example", "c.example"]
    assert rig.show("domains", "café.example")["statuses"] == ["inactive"]
    policy = registry.policy
    assert (policy.max_check, policy.languages) == (5, ("en", "pt"))
    assert (policy.reply_style.times, policy.reply_style.booleans) == ("seconds", "words")
    assert registry.mailbox.count("First") == 2
    rig.advance("2d")
    assert {"serverHold", "clientHold"} < set(rig.show("domains", "b.example")["statuses"])


def test_accounts_and_zones_are_added_to_those_that_the_base_has_by_default(load):
    rig = load("extends: default\nregistries: {gtld: {registrars: [Student], zones: [app]}, br: {zones: [dev.br]}}")
    gtld, br, _ = rig.simulation.world.registries.values()
    assert [each.id for each in gtld.registrars] == ["ClientX", "ClientY", "ClientZ", "Student"]
    assert ({"net", "app"} < set(gtld.zones.names), {"com.br", "dev.br"} < set(br.zones.names)) == (True, True)


def test_a_thin_registry_inherits_the_domains_without_their_contacts(load):
    rig = load("extends: default\nregistries: {gtld: {policy: {thin: true}}}")
    info = Registrar(rig, name="example.net").info()
    assert (info.one("domain:registrant"), len(info.all("domain:hostObj"))) == (None, 2)


@pytest.mark.parametrize(("operator", "zones"), [("verisign", {"com", "net"}), ("google", {"app", "net"})])
def test_an_operator_over_the_default_keeps_only_the_zones_in_use(load, operator, zones):
    registry = load(f"extends: default\nregistries: {{gtld: {{like: {operator}}}}}").simulation.world.registry("gtld")
    assert {"app", "com", "net", "org"} & set(registry.zones.names) == zones
    assert list(registry.domains.objects) == ["example.net"]


def test_paths_are_relative_to_the_file_that_names_them(load):
    rig = load("extends: sub/middle.yaml", middle="extends: base.yaml\nseed: 7")
    assert (rig.simulation.script.scenario.seed, rig.show("domains", "b.example")["sponsor"]) == (7, "First")


def test_a_scenario_that_is_not_a_file_extends_only_a_shipped_one(load):
    with pytest.raises(InputError, match=r"extends: sub/base\.yaml is a file, and only a scenario that"):
        load("").do("load_scenario", scenario={"version": 1, "extends": "sub/base.yaml"})


@pytest.mark.parametrize(
    ("text", "files", "error"),
    [
        ("extends: defualt", {}, "s.yaml:2: extends: unknown scenario 'defualt': did you mean 'default'"),
        ("extends: none.yaml", {}, "s.yaml:2: extends: none.yaml cannot be read"),
        ("extends: s.yaml", {}, "s.yaml:2: extends: s.yaml extends itself"),
        ("extends: sub/a.yaml", {"a": "\nextends: ../s.yaml"}, "sub/a.yaml:2: .* s.yaml > a.yaml > s.yaml"),
        ("extends: sub/a.yaml", {"a": "version: 2"}, "sub/a.yaml:1: version: this eppsim reads version 1"),
        ("extends: sub/a.yaml", {"a": "- 1"}, "s.yaml:2: extends: sub/a.yaml is not a scenario"),
        (
            "extends: sub/a.yaml\nregistries: {gtld: {domains: [c.example]}}",
            {"a": BASE.replace("- b.example", "- b.test")},
            "sub/a.yaml:9: .*b.test",
        ),
        ("extends: sub/base.yaml\nregistries:\n  gtld:\n    domains:\n    - c.example\n    - c.test", {}, "s.yaml:7: "),
        ("extends: sub/base.yaml\nregistries: {gtld: {domains: [b.example, b.example]}}", {}, "s.yaml:3: .*b.example"),
    ],
)
def test_an_error_names_the_file_that_holds_it(load, text, files, error):
    with pytest.raises(InputError, match=f"^{error}"):
        load(text, **files)


def test_a_list_is_laid_in_order_and_a_shared_base_once(load):
    files = {
        "a": "extends: base.yaml\nseed: 1\nregistries: {gtld: {policy: {max_check: 7}}}",
        "b": "extends: base.yaml\nseed: 2",
    }
    rig = load("extends: [sub/a.yaml, lost-create-reply, sub/b.yaml]", **files)
    scenario = rig.simulation.script.scenario
    assert (scenario.seed, len(scenario.timeline), len(scenario.faults)) == (2, 1, 1)
    assert rig.simulation.world.registry("gtld").policy.max_check == 7


@pytest.mark.parametrize(
    ("names", "error"),
    [
        ("\n- google\n- premium", r"s.yaml:4: extends\[1\]: unknown scenario 'premium'"),
        ("[google, verisign]", "s.yaml:2: extends: google and verisign both make gtld a likeness"),
        ("[google, s.yaml]", r"s.yaml:2: extends\[1\]: s.yaml extends itself"),
    ],
)
def test_a_list_that_cannot_be_laid_says_why(load, names, error):
    with pytest.raises(InputError, match=f"^{error}"):
        load(f"extends: {names}")
