"""A registry's keys, laid over the operator that it is `like` and the `greeting` that it offers."""

from pathlib import Path
from typing import Any

from simulator.documents.decoding import decode
from simulator.documents.merging import Identify, merged, part, with_parts, without
from simulator.documents.problems import Errors, KeyPath, at
from simulator.documents.reading import Document
from simulator.scenario.composing.checks import with_checks_by_name
from simulator.scenario.composing.files import OPERATORS, text_of
from simulator.scenario.composing.greetings import offered_by
from simulator.scenario.composing.messages import with_message_files
from simulator.scenario.composing.portfolios import with_portfolio_text
from simulator.scenario.composing.rules import OWN_RULES_FIRST, with_rule_texts
from simulator.scenario.composing.schemas import with_schema_texts
from simulator.world.kept.settings import entry_identity
from simulator.world.profiles import PROFILES
from simulator.world.settings import RegistrySettings, profile_of

# A scenario may have a portfolio too, so that key does not tell an operator file.
_OPERATORS_KEYS = frozenset(RegistrySettings.__struct_fields__) - {"portfolio"}


def around_an_operator(document: Document) -> Document:
    """For an operator file, the scenario that has only that registry. Any other document stays as it is.

    One with a `version` is a scenario, in which a registry's key at the top is a mistake to report.
    """
    data = document.data
    if not isinstance(data, dict) or _OPERATORS_KEYS.isdisjoint(data) or {"version", "registries"} & data.keys():
        return document
    name = (
        data["profile"]
        if isinstance(data.get("profile"), str) and data["profile"] in PROFILES
        else profile_of("", None)
    )
    empty = Document(document.source, {}, origins={(): (document, ())})
    scenario = Document(document.source, {"version": 1}, origins={(): (document, ())})
    return with_parts(scenario, {"registries": with_parts(empty, {name: without(document, "description")})})


def with_whole_registries(document: Document, folder: Path | None) -> Document:
    """Merge each registry with its operator and its greeting.

    A value of the wrong shape is left as it is, so that the decoder can report it.
    """
    if not isinstance(document.data, dict) or not isinstance(document.data.get("registries"), dict):
        return document
    registries, whole, errors = part(document, "registries"), {}, Errors()
    for name, settings in registries.data.items():
        if isinstance(settings, dict):
            with errors.at("registries", name):
                whole[name] = _whole(part(registries, name), name, folder, ())
    errors.raise_any()
    return with_parts(document, {"registries": with_parts(registries, whole)})


def _whole(own: Document, name: str, folder: Path | None, heirs: tuple[Path, ...]) -> Document:
    """Merge one registry or operator file with what it is `like`. `heirs` is the chain of operator files so far."""
    with own.placing_errors():
        like, greeting = (decode(own.data.get(key), str | None, (key,)) for key in ("like", "greeting"))  # type: ignore[arg-type]
        layers = []
        if like is not None:
            with at("like"):
                operator, path = _operator(like, folder, heirs)
            layers.append(_whole(operator, name, path and path.parent, (*heirs, path) if path else heirs))
        if greeting is not None:
            named = [each.data.get("profile") for each in (own, *layers)]
            profile = profile_of(name, next((each for each in named if isinstance(each, str)), None))
            given = [each.data.get("namespaces") for each in (*layers, own)]
            renamed = {uri: name for each in given if isinstance(each, dict) for uri, name in each.items()}
            with at("greeting"):
                origin = part(own, "greeting")
                layers.append(offered_by(greeting, folder, profile, origin, own.data.get("policy"), renamed))
        whole = with_portfolio_text(with_checks_by_name(without(own, "like", "greeting")), folder)
        whole = with_rule_texts(with_schema_texts(whole, folder), folder)
        whole = with_message_files(whole, "messages", folder)
        for key in ("idn_tables", "mark_certificates"):
            whole = _with_texts(whole, key, folder)
    for layer in reversed(layers):
        whole = merged(layer, whole, _joining)
    return whole


def _joining(path: KeyPath) -> Identify | None:
    """Only these lists are joined with the one below. Any other replaces it."""
    if path in (("keeps",), ("plain_objects",)):
        return entry_identity
    if path == ("rules",):
        return OWN_RULES_FIRST
    if path == ("schemas",):
        return str
    return str if path == ("policy", "ignored_services") else None


def _operator(like: str, folder: Path | None, heirs: tuple[Path, ...]) -> tuple[Document, Path | None]:
    document, path = OPERATORS.shipped_or_file(like, folder, heirs, "is like")
    if not isinstance(document.data, dict):
        raise document.error(1, "an operator file holds the keys of one registry, such as policy and zones")
    if "registries" in document.data:
        line = document.lines.get(("registries",))
        raise document.error(line, "this is a scenario: an operator file holds the keys of one registry")
    return without(document, "description", "version"), path


def _with_texts(settings: Document, key: str, folder: Path | None) -> Document:
    """Give each entry under the key the `text` of the `file` that it names, so that a snapshot needs no file."""
    if folder is None or not (given := settings.data.get(key)):
        return settings
    entries: list[Any] = list(given) if isinstance(given, list) else [given]
    for index, entry in enumerate(entries):
        if isinstance(entry, dict) and isinstance(entry.get("file"), str):
            with at(key, index, "file"):
                if "text" in entry:
                    raise ValueError("give either file or text")
                entries[index] = entry | {"text": text_of(folder / entry["file"]).replace("\f", "\n")}
    return Document(settings.source, settings.data | {key: entries}, origins={(): (settings, ())})
