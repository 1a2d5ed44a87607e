"""Before Python 3.11.5, and so on Debian 12, `(?:...)*+` can end in the middle of a round that failed.

`(?>...)*+` means the same, and works there.
"""

import re
from importlib import import_module
from pathlib import Path
from re import _parser

ROOT = Path(__file__).parents[1]
SAFE_TO_REPEAT = (_parser.ATOMIC_GROUP, _parser.LITERAL, _parser.NOT_LITERAL, _parser.IN, _parser.ANY)


def is_unsafe(node):
    if not isinstance(node, tuple | list | _parser.SubPattern):
        return False
    if len(node) == 2 and node[0] is _parser.POSSESSIVE_REPEAT:
        (first, _), *others = node[1][2]
        if others or first not in SAFE_TO_REPEAT:
            return True
    return any(map(is_unsafe, node))


def patterns():
    for path in (ROOT / "simulator").rglob("*.py"):
        if re.search(r"\)[*+?]\+", path.read_text("utf-8")):
            module = import_module(".".join(path.relative_to(ROOT).with_suffix("").parts))
            yield from (each for each in vars(module).values() if isinstance(each, re.Pattern))


def test_only_atomic_groups_are_repeated_possessively():
    assert is_unsafe(_parser.parse("a|(b(?:cd?)*+)"))
    found = list(patterns())
    assert found
    assert [each.pattern for each in found if is_unsafe(_parser.parse(each.pattern, each.flags))] == []
