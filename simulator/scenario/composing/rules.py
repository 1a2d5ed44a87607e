"""Rules, as files and inheritance see them."""

from pathlib import Path
from typing import Any

from simulator.documents.merging import InFront
from simulator.documents.problems import KeyPath, at
from simulator.documents.reading import Document
from simulator.scenario.composing.files import xml_or_its_file

# The first refusing rule wins, so one's own come first. One that has an inherited rule's name takes its place.
OWN_RULES_FIRST = InFront(lambda rule: str(rule["name"]) if isinstance(rule, dict) and rule.get("name") else None)


def with_rule_texts(settings: Document, folder: Path | None) -> Document:
    """Put each file that a `reply` or an action's `xml` names in its place, so that a snapshot needs no file."""

    def read(data: Any, path: KeyPath) -> Any:
        if isinstance(data, list):
            return [read(each, (*path, index)) for index, each in enumerate(data)]
        if isinstance(data, dict) and path[-1] not in ("reply", "xml"):
            return data | {key: read(data[key], (*path, key)) for key in ("reply", "do", "xml") if key in data}
        with at(*path):
            return xml_or_its_file(data, folder) if isinstance(data, str) and path[-1] in ("reply", "xml") else data

    if not (rules := settings.data.get("rules")):
        return settings
    return Document(settings.source, settings.data | {"rules": read(rules, ("rules",))}, origins={(): (settings, ())})
