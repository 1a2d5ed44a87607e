"""What a test needs from outside the checkout."""

import os
from pathlib import Path

import pytest


def missing(reason):
    """Skip on a developer's machine; in CI a skip would hide that nothing was checked."""
    if os.environ.get("CI") == "true":
        pytest.fail(reason, pytrace=False)
    pytest.skip(reason)


def reference_dir():
    """The folder with the published schemas/ and examples/."""
    folder = os.environ.get("EPPSIM_REFERENCE_DIR")
    if not folder or not Path(folder, "schemas", "further", "all.xsd").is_file():
        missing("EPPSIM_REFERENCE_DIR does not name the folder with the published schemas and examples")
    return Path(folder)
