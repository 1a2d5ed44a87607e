"""Poll messages whose `xml` names a file."""

from pathlib import Path
from typing import Any

from simulator.documents.problems import at
from simulator.documents.reading import Document
from simulator.scenario.composing.files import xml_or_its_file


def with_message_files(document: Document, key: str, folder: Path | None) -> Document:
    """Put in the text of each file that the messages or the steps under the key name, so that a snapshot needs none."""
    if not isinstance(document.data, dict) or (read := _under(document.data, key, folder)) is document.data:
        return document
    return Document(document.source, read, origins={(): (document, ())})


def _under(data: dict[str, Any], key: str, folder: Path | None) -> dict[str, Any]:
    with at(key):
        read = _read(given := data.get(key), folder)
    return data if read == given else data | {key: read}


def _read(given: Any, folder: Path | None) -> Any:
    if isinstance(given, list):
        items = []
        for index, item in enumerate(given):
            with at(index):
                items.append(_read(item, folder) if isinstance(item, dict) else item)
        return items
    if not isinstance(given, dict):
        return given
    if isinstance(given.get("xml"), str):
        with at("xml"):
            return given | {"xml": xml_or_its_file(given["xml"], folder)}
    return _under(given, "messages", folder) if "messages" in given else given  # a step that adds objects
