"""The scenarios that one `extends`, in the order in which they are laid over each other."""

from pathlib import Path
from typing import Any, NamedTuple

from simulator.documents.decoding import decode
from simulator.documents.merging import without
from simulator.documents.problems import InputError, at
from simulator.documents.reading import Document
from simulator.scenario.composing.files import SCENARIOS
from simulator.scenario.composing.messages import with_message_files
from simulator.scenario.composing.portfolios import with_portfolio_text
from simulator.scenario.composing.registries import with_whole_registries

VERSION = 1


class Layer(NamedTuple):
    name: str  # a shipped name, or a file's full path
    own: Document  # its own keys, with its operators and files read
    imitating: set[str]  # the registries that it gives a `like` or a `greeting`
    has_base: bool
    is_added: bool = False  # A list put it over a scenario that it was not written for.


def layers_of(document: Document, folder: Path | None, heirs: tuple[Path, ...], name: str = "") -> list[Layer]:
    """The lowest comes first, and the document itself last."""
    with document.placing_errors():
        # The version is checked first, or the keys of a later version would be reported as unknown.
        if decode(version := document.data.get("version", VERSION), int, ("version",)) != VERSION:
            raise InputError(("version",), f"this eppsim reads version {VERSION}, not {version}")
        own = with_portfolio_text(with_whole_registries(document, folder), folder)
        own = with_message_files(own, "timeline", folder)
        given = document.data.get("extends")
        bases = []
        for index, each in enumerate(() if given is None else decode(given, tuple[str, ...], ("extends",))):
            with at("extends", *[index] * isinstance(given, list)):
                bases.append(_base(each, folder, heirs))
    stacks = [
        layers_of(base, path.parent, (*heirs, path), str(path.resolve()))
        if path
        else layers_of(base, None, heirs, base.source)
        for base, path in bases
    ]
    with document.placing_errors(), at("extends"):
        below = _stacked(stacks)
    imitating = {key for key, keys in registries_in(document).items() if keys.get("like") or keys.get("greeting")}
    return [*below, Layer(name, without(own, "extends"), imitating, bool(below))]


def registries_in(document: Document) -> dict[str, dict[str, Any]]:
    """The registries that are written as mappings. Any other is left for the decoder to report."""
    given = document.data.get("registries")
    pairs = given.items() if isinstance(given, dict) else ()
    return {name: keys or {} for name, keys in pairs if keys is None or isinstance(keys, dict)}


def _base(name: str, folder: Path | None, heirs: tuple[Path, ...]) -> tuple[Document, Path | None]:
    base, path = SCENARIOS.shipped_or_file(name, folder, heirs, "extends")
    if not isinstance(base.data, dict) or "format" in base.data:
        raise ValueError(f"{name} is not a scenario")
    return base, path


def _stacked(stacks: list[list[Layer]]) -> list[Layer]:
    """Likenesses go first, or an operator's limits and objects would undo a situation. A shared base is laid once."""
    laid: dict[str, Layer] = {}
    for stack in sorted(stacks, key=lambda stack: not any(layer.imitating for layer in stack)):
        names = {layer.name for layer in stack}
        strangers = [layer for layer in laid.values() if layer.name not in names]
        for layer in stack:
            if layer.name in laid:
                continue
            for other in strangers:
                if shared := sorted(layer.imitating & other.imitating):
                    raise ValueError(f"{other.name} and {layer.name} both make {shared[0]} a likeness: keep one")
            laid[layer.name] = layer._replace(is_added=layer.is_added or bool(strangers))
    return list(laid.values())
