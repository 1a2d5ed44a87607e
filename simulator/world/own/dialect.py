"""Reads the keys that give a registry a dialect of its own."""

import re

from simulator.documents.notes import note
from simulator.documents.problems import InputError, at
from simulator.epp.namespaces import PREFIXES, REPLACEABLE
from simulator.epp.own.dialect import OwnDialect, Served
from simulator.epp.own.versions import Versions
from simulator.world.kept.loading import kept_offer
from simulator.world.own.rule_names import named_by_rules
from simulator.world.own.schemas import load_renaming, load_schemas
from simulator.world.settings import RegistrySettings

_PREFIX = re.compile(r"(?!xml)[^\W\d][\w.-]*", re.IGNORECASE)


def own_dialect(settings: RegistrySettings) -> OwnDialect:
    with at("namespaces"):
        renaming = load_renaming(settings.namespaces)
    with at("schemas"):
        schemas = load_schemas(settings.schemas)
    prefixes = _prefixes({prefix: renaming.ours(uri) for prefix, uri in settings.prefixes.items()})
    kept = kept_offer(settings.keeps, settings.plain_objects, prefixes, schemas.roots, renaming)
    served = [Served(each.xml.namespace, is_object=True) for each in kept.mappings]
    served += [Served(each.namespace, is_object=False) for each in kept.extensions]
    ours = set(PREFIXES.values()) - REPLACEABLE.intersection(settings.prefixes.values())
    foreign = {prefix: uri for prefix, uri in prefixes.items() if uri not in ours}
    served += [Served(*each) for each in named_by_rules(settings.rules, foreign).items()]
    families = (keeping.versions for each in kept.extensions for keeping in each.keepings)
    versions = Versions(families, foreign.values())
    return OwnDialect(
        prefixes=prefixes, renaming=renaming, schemas=schemas, served=tuple(served), kept=kept, versions=versions
    )


def _prefixes(given: dict[str, str]) -> dict[str, str]:
    for prefix, uri in given.items():
        if not _PREFIX.fullmatch(prefix):
            raise InputError(("prefixes", prefix), "is not a prefix that XML allows")
        if uri.split() != [uri] or ":" not in uri:
            raise InputError(("prefixes", prefix), f"{uri!r} is not a URI: give the whole one, as their frames have it")
        if PREFIXES.get(prefix, uri) != uri:
            note(
                ("prefixes", prefix),
                f"in XPath, {prefix} now means {uri}, and no longer eppsim's {PREFIXES[prefix]}. If that is "
                "the registry's URI for the same thing, name it under namespaces. Otherwise choose another prefix",
            )
    return PREFIXES | given
