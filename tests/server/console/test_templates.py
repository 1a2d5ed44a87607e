"""The templates of "Send a command", filled in by the console itself."""

import pytest
from lxml import etree

from simulator.epp.command import read_command
from simulator.journal.matching import commands_of
from tests.support.replies import schemas
from tests.support.rig import Rig

FILL_ALL = """async (registry) => {
  const { templatesFor, filledIn } = await import("/console/templates.js");
  const { suggestions } = await import("/console/suggestions.js");
  const settings = await (await fetch(`/v1/registries/${registry}`)).json();
  const answers = new Map(), fetchAnew = fetch;
  window.fetch = async (url, options) => {
    if (!answers.has(url)) answers.set(url, fetchAnew(url, options));
    return (await answers.get(url)).clone();
  };
  const frames = {};
  for (const template of templatesFor(settings)) {
    frames[template.id] = filledIn(template, await suggestions(registry, settings, "ClientX", template, {}));
  }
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
