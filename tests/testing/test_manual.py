import re
from pathlib import Path

from tests.testing.test_plugin import run_pytest

PAGE = Path(__file__).parents[2] / "docs" / "reference" / "python.md"


def test_the_examples_run(tmp_path, tls_dir):
    code = "\n".join(re.findall(r"```python\n(.*?)```", PAGE.read_text("utf-8"), re.DOTALL))
    output = run_pytest(tmp_path, tls_dir, code).stdout
    assert f" {code.count('def test_')} passed in " in output, output
