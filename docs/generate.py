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
from simulator.registry.policy import SECTIONS, Policy
from simulator.registry.policy.checks import OLDER_KEYS
from simulator.registry.refusals.codes import REFUSALS, Refusal
from simulator.scenario.json_schema import scenario_schema
from simulator.world.profiles import PROFILES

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

The policy key [`checks`](operators.md#checks) switches a refusal off by that name, and the third column says what then
happens. "Always" marks a refusal that cannot be switched off, with the reason. The last column names the
[policy keys](policy.md) that govern it.
"""

OLDER_KEYS_INTRODUCTION = """## Older keys

These keys are other spellings of `checks`. They keep working, and the control API shows them too. Where one `policy`
has both spellings, the older key counts.
"""


def _shown(value: Any) -> str:
    return "unset" if value is None else "`" + json.dumps(plain(value), ensure_ascii=False).replace('"', "") + "`"


def _policy_rows(chosen: Iterable[FieldInfo], defaults: Struct) -> str:
    return table(["Key", "Default", "Meaning", "Source"], _rows(chosen, defaults, ""))


def _rows(chosen: Iterable[FieldInfo], defaults: Struct, prefix: str) -> Iterator[list[str]]:
    for field in chosen:
        if prefix + field.name in OLDER_KEYS:
            continue
        if isinstance(default := getattr(defaults, field.name), Struct):
            yield from _rows(fields(default), default, f"{field.name}.")
            continue
        if field.name == "checks":  # The error reference marks those that are off in every profile.
            default = {name: is_on for name, is_on in default.items() if is_on != REFUSALS[name].usually_on}
        (note,) = (note for note in get_args(field.type)[1:] if note.description)
        choices = [choice for choice in get_args(get_args(field.type)[0]) if isinstance(choice, str)]
        meaning = note.description + (f" One of {', '.join(f'`{choice}`' for choice in choices)}." if choices else "")
        yield [f"`{prefix}{field.name}`", _shown(default), meaning, note.extra["source"]]


def policy_page() -> str:
    common = Policy()
    sections, keys = [POLICY_INTRODUCTION], fields(common)
    starts = [common.__struct_fields__.index(first) for first in SECTIONS]
    for title, start, end in zip(SECTIONS.values(), starts, [*starts[1:], None], strict=True):
        sections += [f"## {title}\n", _policy_rows(keys[start:end], common)]
    for name, profile in PROFILES.items():
        defaults = profile.policy_type()
        own = [f for f in fields(defaults) if getattr(common, f.name, ...) != getattr(defaults, f.name)]
        if own:
            sections += [f"## What `{name}` changes and adds\n", _policy_rows(own, defaults)]
    older = (
        [f"`{key}`", _shown(each.on), _shown(each.off), ", ".join(f"`{check.name}`" for check in each.checks)]
        for key, each in OLDER_KEYS.items()
    )
    return "\n".join([*sections, OLDER_KEYS_INTRODUCTION, table(["Key", "On", "Off", "Checks"], older)])


def _refusal_row(kind: type[Refusal]) -> list[str]:
    switch = ("" if kind.usually_on else "Off by default. ") + (kind.when_off or f"Always: {kind.essential}.")
    if kind.part_of:
        wider = " or ".join(f"`{each.name}`" for each in kind.part_of)
        switch += f" It counts as {wider}, unless `checks` or `refusals` names it."
    return [f"`{kind.name}`", f"`{kind.words}`", switch, ", ".join(f"`{key}`" for key in kind.keys)]


def errors_page() -> str:
    sections = [ERRORS_INTRODUCTION]
    for family in Refusal.__subclasses__():
        if rows := sorted(_refusal_row(kind) for kind in REFUSALS.values() if kind.code == family.code):
            sections += [
                f"## {family.code} {family.title}\n",
                table(["Name", "Reason", "Switched off", "Policy keys"], rows),
            ]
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
