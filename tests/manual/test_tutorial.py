import re

from tests.manual.reader import Reader, sections


def mend(path, replacement):
    """The one step that edits a file: it replaces the import from pyepp and the function `register`."""
    new_import, new_function = replacement.split("\n\n\n")
    text = re.sub(r"^from pyepp .*", new_import, path.read_text("utf-8"), flags=re.MULTILINE)
    path.write_text(re.sub(r"^def register.*\n(?: .*\n)+", new_function, text, flags=re.MULTILINE), "utf-8")


def test_each_step_gives_what_the_page_shows(tmp_path, tls_dir):
    steps = sections("tutorial.md")
    del steps["1. Install"]  # tests/test_installation.py installs from a path and from a git URL.
    blocks = [block for step in steps.values() for block in step]
    (edit,) = [place for place, block in enumerate(blocks) if "In `registrar.py`, replace" in block.introduction]
    reader = Reader(tmp_path, EPPSIM_TLS_DIR=str(tls_dir))
    assert "lose_response" in reader.follow(blocks[:edit]).partition("EppCommunicatorException:")[2]
    mend(tmp_path / "registrar.py", blocks[edit].text)
    assert reader.follow(blocks[edit + 1 :]).count("PASS  gtld/") == 3
