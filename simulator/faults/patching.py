"""Reads `set`, `add` and `remove`, which the `patch` fault shares with an operator's rules."""

from functools import partial

from simulator.documents.notes import note
from simulator.documents.problems import at
from simulator.epp.xpath.expressions import Language, Template
from simulator.epp.xpath.reshaping import Edit, addition


def edits_of(
    values: dict[str, str], add: dict[str, str], remove: tuple[str, ...], language: Language, has_templates: bool
) -> list[Edit]:
    """Removing comes last, so that an element can be added beside the one that it replaces."""
    edits = []
    # Only a patch has no templates. Its paths may have mistakes, because released versions loaded such files.
    paths = language if has_templates else language._replace(forgive=partial(note, ()))
    for path, value in values.items():
        with at("set", *[path] * has_templates):
            edits.append(Edit(path, Template(value, language if has_templates else None), paths))
    for key, value in add.items():
        with at("add", key):
            edits.append(addition(key, value, language, has_templates))
    with at("remove"):
        return edits + [Edit(path, None, paths) for path in remove]
