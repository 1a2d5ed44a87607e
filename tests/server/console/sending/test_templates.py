"""The templates of "Send a command", filled in by the console itself."""

import pytest
from lxml import etree
from playwright.sync_api import expect

from simulator.epp.command import read_command
from simulator.journal.matching import commands_of
from tests.support.replies import schemas
from tests.support.rig import Rig

FILL_ALL = """async (registry) => {
  const { templatesFor, filledIn } = await import("/console/send/templates.js");
  const { suggestions } = await import("/console/send/suggestions.js");
  const settings = await (await fetch(`/v1/registries/${registry}`)).json();
  const answers = new Map(), fetchAnew = fetch;
  window.fetch = async (url, options) => {
    if (options.body) return fetchAnew(url, options);
    if (!answers.has(url)) answers.set(url, fetchAnew(url, options));
    return (await answers.get(url)).clone();
  };
  const frames = {};
  for (const template of templatesFor(settings)) {
    frames[template.id] = filledIn(template, await suggestions(registry, settings, "ClientX", template, {}));
  }
  window.fetch = fetchAnew;
  return frames;
}"""


@pytest.mark.parametrize("registry", ["gtld", "br", "enum"])
def test_every_command_has_a_template_that_is_valid_and_works(console, registry):
    console.go("timeline")
    console.main.get_by_role("heading").wait_for()
    frames = console.page.evaluate(FILL_ALL, registry)

    for frame in frames.values():
        for schema in schemas():
            schema.assertValid(etree.fromstring(frame.encode()))
    offered = set(commands_of(Rig().simulation.world.registry(registry))) - {"login", "invalid"}
    assert {read_command(frame.encode()).name for frame in frames.values()} == offered

    for kind in (name.removesuffix(" create") for name in frames if name.endswith(" create")):
        if (registry, kind) == ("br", "contact"):  # the registry chooses its id
            frames = {name: frame.replace("marina1", "hkk") for name, frame in frames.items()}
        rig = Rig()
        changes = [name.removeprefix(f"{kind} ") for name in frames if name.startswith(f"{kind} update")]
        for verb in ["check", "create", "info", *changes]:
            answer = rig.do("send_command", registry=registry, frame=frames[f"{kind} {verb}"])
            assert answer["result"] in (1000, 1001), f"{kind} {verb}: {answer['reason']}"
            rig.advance("2m")


def test_the_templates_of_a_launch_are_valid_and_the_mixed_form_works(console, server):
    phase = {"phase": "custom", "name": "mixed", "until": "+1d", "applications": True, "marks": True, "notices": True}
    gtld = {"phases": [phase], "claims": ["acme"], "contacts": ["jd1234"], "hosts": ["a.ns.invalid", "b.ns.invalid"]}
    server.do("load_scenario", scenario={"version": 1, "registries": {"gtld": gtld}})
    console.go("launch")
    console.main.get_by_role("heading", name="Launch").wait_for()
    frames = console.page.evaluate(FILL_ALL, "gtld")
    for frame in frames.values():
        for schema in schemas():
            schema.assertValid(etree.fromstring(frame.encode()))
    assert server.do("send_command", frame=frames["domain create (mark and notice, with a fee)"])["result"] == 1001


def test_templates_use_the_registrys_own_namespaces(console, server):
    theirs = {"http://nic.example/epp-2.1": "epp-1.0", "http://nic.example/domain-2.1": "domain-1.0"}
    server.do("load_scenario", scenario={"version": 1, "registries": {"gtld": {"namespaces": theirs}}})
    console.go("timeline")
    console.main.get_by_role("heading").wait_for()
    frames = console.page.evaluate(FILL_ALL, "gtld")
    for name in ("domain check", "contact create"):
        assert server.do("send_command", frame=frames[name])["result"] == 1000


def test_each_way_to_state_a_price_has_templates_that_work(console, server):
    console.go("timeline")
    console.main.get_by_role("heading").wait_for()
    for extension in ["charge-1.0", *(f"fee-0.{draft}" for draft in (5, 7, 9, 11, 12, 23))]:
        policy = {"extensions": [extension], "checks": {"missing_standard_fee": True}}
        policy["object_services"] = ["domain-1.0", "host-1.0", "contact-1.0", "finance-1.0"]
        gtld = {"policy": policy, "contacts": ["jd1234"], "hosts": ["a.ns.invalid", "b.ns.invalid"]}
        server.do("load_scenario", scenario={"version": 1, "registries": {"gtld": gtld}})
        frames = console.page.evaluate(FILL_ALL, "gtld")
        for name in ["domain check (with fees)", "domain create (with a fee)", "finance info"]:
            answer = server.do("send_command", frame=frames[name])
            assert answer["result"] == 1000, f"{extension}, {name}: {answer['reason']}"


def test_the_templates_of_ttls_and_maintenance_work_and_their_effects_are_shown(console, server):
    services = ["domain-1.0", "host-1.0", "contact-1.0", "maintenance-1.0"]
    window = {"id": "upgrade", "from": "+7d", "until": "+8d", "name": "<b>Move</b>"}
    policy = {"extensions": ["ttl-1.0"], "object_services": services, "maintenance": [window]}
    gtld = {"policy": policy, "zones": ["example"], "domains": ["bakery.example"], "hosts": ["ns3.bakery.example"]}
    server.do("load_scenario", scenario={"version": 1, "registries": {"gtld": gtld}})
    console.go("objects/gtld/maintenance")
    console.main.get_by_role("cell", name="<b>Move</b>").wait_for()

    frames = console.page.evaluate(FILL_ALL, "gtld")
    ours = {name: frame for name, frame in frames.items() if "TTL" in name or "maintenance" in name}
    assert len(ours) == 6
    for name, frame in ours.items():
        assert server.do("send_command", frame=frame)["result"] == 1000, name
    console.go("objects/gtld/domains/bakery.example")
    expect(console.fact("TTLs")).to_have_text("NS: 172800")
