"""Writes the reference pages that follow from the code: `make docs`. A test keeps them current."""

import json
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, get_args

from msgspec import Struct
from msgspec.structs import FieldInfo, fields

from docs.listings import pages_with_listings
from docs.markdown import table
from simulator.documents.decoding import plain
from simulator.registry.policy import Policy
from simulator.registry.policy.objects import ObjectKeys
from simulator.registry.policy.sessions import SessionKeys
from simulator.registry.policy.terms import TermKeys
from simulator.registry.policy.wording import WordingKeys
from simulator.registry.profiles import PROFILES
from simulator.registry.refusals.codes import REFUSALS, Refusal
from simulator.scenario.json_schema import scenario_schema

DOCS = Path(__file__).parent
NOTICE = "<!-- Written by `make docs`. Change the code, not this page. -->\n"

POLICY_INTRODUCTION = """# Policy reference

Each registry in a [scenario](scenarios.md) takes these keys under `policy`:

```yaml
version: 1
registries:
  gtld:
    policy: {transfer_lock: 60d, review: ["domain:create"], review_after: 2h}
```

`GET /v1/registries/{registry}` shows the values in force. The last column says where a default comes from:
*specified* follows a specification or its examples, *practice* is reported of real registries, and *ours* is a choice
of this project. A key with a dot is nested: `reply_style: {times: seconds}`.
"""

ERRORS_INTRODUCTION = """# Error reference

A refusal has the standard text of its code in `<msg>`. Its `<extValue>` holds the offending element, without children
or password, and one of the reasons below. Words in braces stand for values.

Each refusal has a name. The [journal](journal.md) shows it as `refusal`, and an expectation can match by it. A reason
may be reworded in a later release, but a name stays.
"""


def _shown(value: Any) -> str:
    return "unset" if value is None else "`" + json.dumps(plain(value), ensure_ascii=False).replace('"', "") + "`"


def _policy_rows(chosen: Iterable[FieldInfo], defaults: Struct) -> str:
    return table(["Key", "Default", "Meaning", "Source"], _rows(chosen, defaults, ""))


def _rows(chosen: Iterable[FieldInfo], defaults: Struct, prefix: str) -> Iterator[list[str]]:
    for field in chosen:
        if isinstance(default := getattr(defaults, field.name), Struct):
            yield from _rows(fields(default), default, f"{field.name}.")
            continue
        (note,) = (note for note in get_args(field.type)[1:] if note.description)
        choices = [choice for choice in get_args(get_args(field.type)[0]) if isinstance(choice, str)]
        meaning = note.description + (f" One of {', '.join(f'`{choice}`' for choice in choices)}." if choices else "")
        yield [f"`{prefix}{field.name}`", _shown(default), meaning, note.extra["source"]]


def policy_page() -> str:
    common = Policy()
    sections, listed = [POLICY_INTRODUCTION], set[str]()
    for group in (SessionKeys, WordingKeys, ObjectKeys, TermKeys):
        keys = [each for each in fields(group) if each.name not in listed]
        sections += [f"## {group.__doc__}\n", _policy_rows(keys, common)]
        listed.update(group.__struct_fields__)
    for name, profile in PROFILES.items():
        defaults = profile.policy_type()
        own = [f for f in fields(defaults) if getattr(common, f.name, ...) != getattr(defaults, f.name)]
        if own:
            sections += [f"## What `{name}` changes and adds\n", _policy_rows(own, defaults)]
    return "\n".join(sections)


def errors_page() -> str:
    sections = [ERRORS_INTRODUCTION]
    for family in Refusal.__subclasses__():
        if named := sorted((name, kind.words) for name, kind in REFUSALS.items() if kind.code == family.code):
            rows = ([f"`{name}`", f"`{words}`"] for name, words in named)
            sections += [f"## {family.code} {family.title}\n", table(["Name", "Reason"], rows)]
    return "\n".join(sections)


def pages() -> dict[Path, str]:
    return {
        **pages_with_listings(DOCS),
        DOCS / "reference" / "policy.md": NOTICE + policy_page(),
        DOCS / "reference" / "errors.md": NOTICE + errors_page(),
        DOCS / "scenario.schema.json": json.dumps(scenario_schema(), ensure_ascii=False, separators=(",", ":")) + "\n",
    }


if __name__ == "__main__":
    for page, content in pages().items():
        page.write_text(content, encoding="utf-8")
