"""Turns `keeps` and `plain_objects` into extensions, mappings and stores."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from simulator.documents.problems import Errors, InputError, at, unknown
from simulator.epp.namespaces import OWN_SCHEMAS, REPLACEABLE
from simulator.epp.own.kept.extension import KeptExtension
from simulator.epp.own.kept.keeping import Keeping
from simulator.epp.own.kept.offer import KeptOffer
from simulator.epp.own.kept.plain import plain_mapping
from simulator.epp.own.kept.shapes import Shapes
from simulator.epp.own.renaming import Renaming
from simulator.epp.reading import Element
from simulator.registry.plain import PlainObjects, plain_store
from simulator.registry.registry import Registry
from simulator.world.kept.seeding import require_fields
from simulator.world.kept.settings import MOST_ENTRIES, KeepSeed, PlainKindSeed, Showing
from simulator.world.kept.values import fields_from

_VERSION = re.compile(r"([-:/_]v?[0-9]+(\.[0-9]+)*)?(\.xsd)?/?\Z")
# The control API lists these beside the registry's kinds of object.
_OTHER_LISTINGS = ("message", "registrar", "transaction", "token", "outcome", "claim", "contest", "line")


def name_of(uri: str) -> str:
    """The URI's last part without its version, in a form that can also be a prefix."""
    last = re.split("[:/]", _VERSION.sub("", uri, count=1))[-1]
    return re.sub(r"\A(xml|[^A-Za-z])+|[^\w.-]", "", last, flags=re.ASCII | re.IGNORECASE) or "ext"


def kept_offer(
    keeps: Sequence[KeepSeed],
    plain: Sequence[PlainKindSeed],
    prefixes: Mapping[str, str],
    schemas: Mapping[str, Iterable[Element]],
    renaming: Renaming,
) -> KeptOffer:
    loader, errors = _Loader(prefixes, schemas, renaming), Errors()
    lists: dict[str, Sequence[KeepSeed | PlainKindSeed]] = {"keeps": keeps, "plain_objects": plain}
    for key, entries in lists.items():
        if len(entries) > MOST_ENTRIES:
            raise InputError((key,), f"has more than {MOST_ENTRIES} entries")
        for index, entry in enumerate(entries):
            with errors.at(key, index):
                if isinstance(entry, KeepSeed):
                    loader.add_extension(entry)
                else:
                    loader.add_kind(entry)
    errors.raise_any()
    return loader.offer()


def open_plain_stores(registry: Registry, offer: KeptOffer) -> None:
    taken = [*_OTHER_LISTINGS, *(name for store in registry.stores.values() for name in (store.kind, *store.aliases))]
    for store in offer.stores:
        if store.kind in taken:
            raise InputError(("plain_objects",), f"the registry has {store.kind}s already: give these another kind")
        registry.stores[store.kind] = store(registry)


class _Loader:
    def __init__(
        self, prefixes: Mapping[str, str], schemas: Mapping[str, Iterable[Element]], renaming: Renaming
    ) -> None:
        self._renaming = renaming
        self._prefix_of = {uri: prefix for prefix, uri in prefixes.items()}
        self._shapes = Shapes((uri, root) for uri, roots in schemas.items() for root in roots)
        self._extended: list[Keeping] = []
        self._plain: list[Keeping] = []
        self._stores: dict[str, type[PlainObjects]] = {}

    def add_extension(self, seed: KeepSeed) -> None:
        info = tuple(seed.info.split("/")) if seed.info else None
        for kind in seed.kind:
            for uri in seed.namespace:
                keeping = self._keeping(seed, uri, kind, seed.name or name_of(seed.namespace[0]), info)
                self._extended.append(keeping)

    def add_kind(self, seed: PlainKindSeed) -> None:
        kind = seed.kind or re.sub("[^A-Za-z0-9]", "", name_of(seed.namespace[0])).rstrip("s") or "thing"
        for uri in seed.namespace:
            if any(each.namespace == uri for each in (*self._extended, *self._plain)):
                raise InputError(("namespace",), f"{uri} is listed already")
            keeping = self._keeping(seed, uri, kind, kind, None)
            if keeping.roots and "create" not in keeping.roots:
                raise InputError(("namespace",), f"the schema of {uri} has no element create")
            self._plain.append(keeping)
        declared = next(iter(keeping.roots["create"].slots), None) if keeping.roots else None
        named_by = (kind,) if seed.named_by is None else seed.named_by
        self._stores[kind] = plain_store(kind, seed.id or declared or "name", named_by)

    def _keeping(self, seed: Showing, uri: str, kind: str, name: str, info: tuple[str, ...] | None) -> Keeping:
        if self._renaming.ours(uri) in OWN_SCHEMAS and uri not in REPLACEABLE:
            raise InputError(("namespace",), f"eppsim serves {uri} itself: offer it under policy")
        if any((each.namespace, each.kind) == (uri, kind) for each in self._extended):
            raise InputError(("namespace",), f"{uri} is listed twice for {kind}s")
        with at("defaults"):
            defaults = fields_from(seed.defaults)
        prefix, roots = self._prefix_of.get(uri) or name_of(uri), self._shapes.roots(uri)
        keeping = Keeping(name, kind, uri, prefix, roots, (), info, seed.shows, seed.hides, defaults)
        if info and roots and keeping.shape_at(info) is None:
            raise InputError(("info",), f"the schema of {uri} has no element {'/'.join(info)}")
        if uri == _newest_first(seed.namespace)[0]:  # An older version may lack some fields.
            with at("defaults"):
                require_fields(keeping, defaults)
            for key, names in (("shows", seed.shows), ("hides", seed.hides or ())):
                for index, each in enumerate(names):
                    if roots and each not in keeping.field_names:
                        raise InputError((key, index), unknown("field", each, sorted(keeping.field_names)))
        return keeping

    def offer(self) -> KeptOffer:
        extended, plain = _with_versions(self._extended), _with_versions(self._plain)
        uris = dict.fromkeys(each.namespace for each in extended)
        return KeptOffer(
            keepings=(*extended, *plain),
            extensions=tuple(KeptExtension(uri, [each for each in extended if each.namespace == uri]) for uri in uris),
            mappings=tuple(map(plain_mapping, plain)),
            stores=tuple(self._stores.values()),
        )


def _with_versions(keepings: list[Keeping]) -> list[Keeping]:
    def versions(of: Keeping) -> tuple[str, ...]:
        return _newest_first(each.namespace for each in keepings if (each.name, each.kind) == (of.name, of.kind))

    return [replace(each, versions=versions(each)) for each in keepings]


def _newest_first(uris: Iterable[str]) -> tuple[str, ...]:
    return tuple(sorted(uris, key=lambda uri: [(len(run), run) for run in re.findall("[0-9]+", uri)], reverse=True))
