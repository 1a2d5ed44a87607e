import re
from pathlib import Path

import pytest

from docs.generate import pages
from simulator.cli.main import main
from simulator.scenario.actions import ACTIONS
from tests.support.rig import Rig

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
SCENARIOS = [
    pytest.param(block, id=f"{page.name}-{number}")
    for page in PAGES
    for number, block in enumerate(re.findall(r"```yaml\n(version:.*?)```", page.read_text("utf-8"), re.DOTALL))
]


def test_generated_pages_are_current():
    stale = [page.name for page, content in pages().items() if page.read_text("utf-8") != content]
    assert not stale, "run make docs"


@pytest.mark.parametrize("text", SCENARIOS)
def test_each_scenario_shown_serves_a_greeting(text):
    assert Rig(text, start=None).connect().greeting.one("epp:svID")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files(page):
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_every_action_is_documented():
    page = (ROOT / "docs" / "control-api.md").read_text("utf-8")
    assert [name for name in ACTIONS if f"`{name}`" not in page] == []


def test_every_command_and_flag_is_documented():
    page = (ROOT / "docs" / "command-line.md").read_text("utf-8")
    words = [f"eppsim {name}" for name in main.commands]
    words += [flag for command in main.commands.values() for p in command.params for flag in p.opts if flag[0] == "-"]
    assert [word for word in words if word not in page] == []
