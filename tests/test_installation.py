"""eppsim as users get it: installed outside the checkout, and started from another folder."""

import ast
import json
import os
import pickle
import re
import shutil
import subprocess
import sys
import sysconfig
import venv
from configparser import ConfigParser
from importlib.metadata import packages_distributions
from pathlib import Path

import pytest
from filelock import FileLock

from tests.support import needs
from tests.support.server import Server, environment

ROOT = Path(__file__).parents[1]
FOLDERS = {
    "simulator": "simulator",
    "schemas": "simulator/schemas",
    "scenarios": "simulator/scenarios",
    "pytest_eppsim": "pytest_eppsim",
}
PIP = (sys.executable, "-m", "pip", "--disable-pip-version-check")
WHERE_IT_COMES_FROM = """
import importlib.resources, json
packages = ("simulator", "simulator.schemas", "simulator.scenarios", "pytest_eppsim")
print(json.dumps([str(importlib.resources.files(package)) for package in packages]))
"""


def run(*command, cwd):
    # Under a git hook, GIT_DIR and its like would lead git back to the checkout.
    variables = {name: value for name, value in environment().items() if not name.startswith("GIT_")}
    done = subprocess.run(command, cwd=cwd, env=variables, capture_output=True, text=True, check=False, timeout=300)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def files_in(folder):
    found = (path.relative_to(folder) for path in folder.rglob("*") if path.is_file())
    return {path for path in found if not any(part.startswith((".", "__pycache__")) for part in path.parts)}


def copy_of_the_source(folder):
    """A copy, so that a build leaves nothing in the checkout and finds nothing stale there."""
    copy = folder / "source"
    for name in FOLDERS:
        shutil.copytree(ROOT / name, copy / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("setup.cfg", "pyproject.toml", "README.md", "LICENSE", ".gitignore"):
        shutil.copy(ROOT / name, copy)
    return copy


def wheel(source):
    """It is built with the setuptools at hand. Installing from the git URL fetches what pyproject.toml asks for."""
    run(sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", source.parent / "dist", cwd=source)
    (built,) = (source.parent / "dist").glob("*.whl")
    return built


def git_url(source):
    if not shutil.which("git"):
        needs.missing("git is absent")
    author = ("-c", "user.name=Test", "-c", "user.email=test@example.com", "-c", "commit.gpgsign=false")
    run("git", "init", cwd=source)
    run("git", "add", ".", cwd=source)
    run("git", *author, "commit", "--message", "Everything", cwd=source)
    return f"git+{source.as_uri()}"


def installed(package, temporary):
    """The folder of a virtual environment, and the files that its package must have. All tests and workers share it."""
    shared = temporary.parent if "PYTEST_XDIST_WORKER" in os.environ else temporary
    folder = shared / f"installed-from-{package.__name__}"
    with FileLock(f"{folder}.lock"):
        if not (done := folder / "done").exists():
            shutil.rmtree(folder, ignore_errors=True)  # what a failed attempt has left
            done.write_bytes(pickle.dumps(install(package, folder)))
        return pickle.loads(done.read_bytes())


def install(package, folder):
    source, home = copy_of_the_source(folder), folder / "venv"
    venv.create(home, symlinks=True)
    run(*PIP, "--python", home / "bin" / "python", "install", "--no-deps", "--no-compile", package(source), cwd=folder)
    expected = {Path(target, path) for name, target in FOLDERS.items() for path in files_in(source / name)}
    shutil.rmtree(source)

    # Dependencies are borrowed. Python reads no .pth file in a borrowed folder, so the editable install stays out.
    (site,) = home.glob("lib/python*/site-packages")
    (site / "borrowed.pth").write_text(f"{sysconfig.get_path('purelib')}\n{sysconfig.get_path('platlib')}\n")
    return home, expected


@pytest.mark.parametrize("package", [wheel, git_url])
def test_an_installed_copy_serves(package, tmp_path_factory, tmp_path, tls_dir):
    home, expected = installed(package, tmp_path_factory.getbasetemp())
    python, (site,) = home / "bin" / "python", home.glob("lib/python*/site-packages")
    origins = json.loads(run(python, "-c", WHERE_IT_COMES_FROM, cwd=tmp_path))
    assert [Path(origin).resolve() for origin in origins] == [(site / each).resolve() for each in FOLDERS.values()]
    assert {top / path for top in ("simulator", "pytest_eppsim") for path in files_in(site / top)} == expected

    with Server(tls_dir=tls_dir, executable=home / "bin" / "eppsim") as server:
        names = "<domain:name>example.net</domain:name><domain:name>free.example</domain:name>"
        reply = server.client(registry="gtld").run("domain:check", names).expect(1000)
        assert reply.all("domain:name/@avail") == ["0", "1"]


def test_an_installed_copy_lets_a_project_have_a_simulator_of_its_own(tmp_path_factory, tmp_path):
    home, _ = installed(wheel, tmp_path_factory.getbasetemp())
    (tmp_path / "simulator.py").write_text("MINE = True")
    (tmp_path / "test_mine.py").write_text("import simulator\ndef test_mine(): assert simulator.MINE")
    assert "eppsim-" in run(home / "bin" / "python", "-m", "pytest", cwd=tmp_path)


def test_a_copy_serves_from_a_path_that_looks_like_a_url(tmp_path_factory, tmp_path, tls_dir):
    """Some CI servers name a folder so after its branch. lxml before 5.4 then loses the imported schemas."""
    home, _ = installed(wheel, tmp_path_factory.getbasetemp())
    # Another worker may be writing a draft of some bytecode.
    moved = shutil.copytree(home, tmp_path / "feature%2Fx", symlinks=True, ignore=shutil.ignore_patterns("*.pyc.*"))
    python = moved / "bin" / "python"
    assert all("feature%2Fx" in origin for origin in json.loads(run(python, "-c", WHERE_IT_COMES_FROM, cwd=tmp_path)))
    with Server(tls_dir=tls_dir, executable=(python, "-m", "simulator")) as server:
        server.client(registry="gtld").run("domain:check", "<domain:name>free.example</domain:name>").expect(1000)


def listed(key):
    setup = ConfigParser()
    setup.read(ROOT / "setup.cfg")
    return setup["options"][key].strip().splitlines()


def test_every_requirement_has_a_floor():
    """`make test-oldest` installs the floors, and would leave a requirement without one at its newest version."""
    assert [requirement for requirement in listed("install_requires") if ">=" not in requirement] == []


def imported_modules():
    for path in (ROOT / "simulator").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                yield from (alias.name.partition(".")[0] for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and not node.level:
                yield node.module.partition(".")[0]


def test_every_third_party_import_is_required():
    def canonical(requirement):
        return re.sub(r"[-_.]+", "-", re.match(r"[\w.-]+", requirement)[0]).lower()

    required = set(map(canonical, listed("install_requires")))
    providers = packages_distributions()
    outside = set(imported_modules()) - sys.stdlib_module_names - {"simulator"}
    assert {module for module in outside if required.isdisjoint(map(canonical, providers.get(module, ())))} == set()
