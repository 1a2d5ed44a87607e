import re
import shlex
import shutil
import subprocess
from pathlib import Path

import pytest

from docs.generate import pages
from simulator.scenario.format import shipped_names
from tests.support.needs import missing
from tests.support.rig import Rig
from tests.support.server import EPPSIM, environment

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", ROOT / "tests" / "conformance" / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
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


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_headings(page):
    links = re.findall(r"\]\((?!https?:)([^)#]*)#([^)]+)", page.read_text("utf-8"))
    assert [(file, name) for file, name in links if name not in anchors(page.parent / (file or page.name))] == []


def test_every_shipped_scenario_is_documented():
    page = (ROOT / "docs" / "reference" / "scenarios.md").read_text("utf-8")
    assert [word for word in shipped_names() if f"`{word}`" not in page] == []


def test_the_control_api_examples_run(server, tmp_path):
    if not shutil.which("curl"):
        missing("curl is not installed")
    blocks = re.findall(
        r"```sh\n(.*?)```", (ROOT / "docs" / "reference" / "control-api.md").read_text("utf-8"), re.DOTALL
    )
    script = f'eppsim() {{ {shlex.join(EPPSIM)} "$@"; }}\ncurl() {{ command curl -fsS --noproxy "*" "$@"; }}\n'
    script += "".join(blocks).replace("localhost:7780", server.control_url)
    variables = environment(EPPSIM_CONTROL_URL=server.control_url)
    done = subprocess.run(["sh", "-ec", script], cwd=tmp_path, env=variables, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert '"result": 1301' in done.stdout
    assert server.get("/v1/clock")["now"] == "2026-01-10T12:00:00Z"
    assert server.get("/v1/registries/gtld/domains")["total"] == 102
    assert server.get("/v1/faults")["total"] == 1
