"""An operator's own data: extensions that are stored on an object, and plain objects."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from simulator.epp.menu import menu_of
from simulator.epp.own.kept.fields import opened
from simulator.epp.own.kept.keeping import KINDS, SIDES
from simulator.epp.reading import Element, local_name
from simulator.learning.evidence import Evidence, Observation
from simulator.learning.habits import habit
from simulator.learning.proposals import Proposal, learner
from simulator.learning.shape.uses import unmapped_uses, uri_of
from simulator.learning.shape.values import is_public
from simulator.replay.playing.frames import child, children, id_in, text
from simulator.world.kept.loading import name_of

_HISTORY = ("roid", "status", "clID", "crID", "crDate", "upID", "upDate")  # A plain object has these by itself.


class _Info(NamedTuple):
    seen: Observation
    fields: list[Element]
    sent: frozenset[str] | None  # the names of the fields that the object was given, if the log has its create


class _Story:
    """What the commands in the log gave to objects of one kind, and what their infos then showed."""

    def __init__(self) -> None:
        self.infos: list[_Info] = []
        self.orders: list[list[str]] = []  # of the fields in each command
        self._sent: dict[str, frozenset[str]] = {}

    def command(self, verb: str, key: str, elements: Iterable[Element]) -> None:
        names, removed = [], set[str]()
        for each in elements:
            side = SIDES.get(local_name(each)) if verb != "create" and not text(each) else None
            for field in children(each, "*") if side else [each]:
                is_removal = side == "remove" or (verb != "create" and not (len(field) or text(field) or field.attrib))
                removed.add(local_name(field)) if is_removal else names.append(local_name(field))
        self.orders.append(names)
        if verb == "create" or key in self._sent:
            self._sent[key] = (frozenset() if verb == "create" else self._sent[key] - removed) | {*names}

    def info(self, seen: Observation, key: str, fields: list[Element]) -> None:
        self.infos.append(_Info(seen, fields, self._sent.get(key)))

    def keys(self, evidence: Evidence, has_schema: bool, built_in: Sequence[str] = ()) -> dict[str, Any]:
        """`shows` would also hide the fields that the log never had, so it is given only where the order needs it."""
        shown = _in_order([*map(local_name, each.fields)] for each in self.infos)
        sent = _in_order(self.orders)
        hides = [name for name in sent if name not in shown and any(name in (each.sent or ()) for each in self.infos)]
        defaults = dict(pair for name in shown if name not in built_in for pair in self._default(evidence, name, sent))
        is_sorted = any([name for name in shown if name in each] != _among(each, shown) for each in self.orders)
        if not has_schema and len(shown) > 1 and (defaults or is_sorted or {*built_in} & {*shown}):
            keys: dict[str, Any] = {"shows": [name for name in dict.fromkeys((*shown, *sent)) if name not in hides]}
        else:
            keys = {"hides": hides} if hides else {}
        return keys | ({"defaults": defaults} if defaults else {})

    def _default(self, evidence: Evidence, name: str, sent: Sequence[str]) -> Iterator[tuple[str, str]]:
        """A client needs a field that is always there, so where its value varies, the most frequent stands in."""
        unasked = [each for each in self.infos if name not in (sent if each.sent is None else each.sent)]
        is_always_there = habit((each.seen, bool(_plain_value(each.fields, name))) for each in unasked)
        if is_always_there and is_always_there.value:
            values = Counter(filter(None, (_plain_value(each.fields, name) for each in reversed(unasked))))
            value = values.most_common(1)[0][0]
            if is_public(evidence, name, value) or (value.isdecimal() and len(value) < 3):
                yield name, value


def _among(names: Iterable[str], allowed: Sequence[str]) -> list[str]:
    return [name for name in dict.fromkeys(names) if name in allowed]


def _plain_value(fields: list[Element], name: str) -> str:
    found = [each for each in fields if local_name(each) == name]
    return text(found[0]) if len(found) == 1 and not len(found[0]) and not found[0].attrib else ""


def _in_order(orders: Iterable[Sequence[str]]) -> list[str]:
    """One order for all: a new name goes before the next one that is known."""
    merged: list[str] = []
    for order in dict.fromkeys(map(tuple, orders)):
        place = len(merged)
        for name in reversed(order):
            if name not in merged:
                merged.insert(place, name)
            place = merged.index(name)
    return merged


def _versions(uris: Iterable[str]) -> list[list[str]]:
    families: dict[tuple[str, str], list[str]] = {}
    for uri in uris:
        families.setdefault((uri.rpartition(name_of(uri))[0], name_of(uri)), []).append(uri)
    return [sorted(each) for each in families.values()]


def _entry(key: str, uris: list[str], details: dict[str, Any], support: list[Observation]) -> Proposal:
    entry = {"namespace": uris[0] if len(uris) == 1 else uris} | details
    return Proposal(key, entry, support, appends=True, is_stated=True)


def _parts(extension: Element | None, uris: Sequence[str]) -> list[Element]:
    return [each for each in children(extension, "*") if uri_of(each) in uris]


@learner("shape")
def kept_extensions(evidence: Evidence) -> Iterator[Proposal]:
    """One that is write-only is kept too: it is then validated, and a test can look at what was sent."""
    menu, uses = menu_of(evidence.registry), unmapped_uses(evidence)
    known = {(each.namespace, each.kind) for each in menu.own.kept.keepings}
    for kind in KINDS:
        stored = [uri for uri in uses if (uri, kind) not in known and _is_stored(uri, kind, uses[uri])]
        for uris in _versions(stored):
            story, envelopes = _story_of(evidence, kind, uris)
            envelope = "/".join(envelopes.most_common(1)[0][0]) if envelopes else ""
            details = {"kind": kind} | ({"info": envelope} if envelope not in ("", "infData") else {})
            details |= story.keys(evidence, has_schema=uris[-1] in menu.own.schemas.roots)
            support = [each for uri in uris for each in uses[uri] if each.theirs.kind == kind]
            yield _entry("keeps", uris, details, support)


def _is_stored(uri: str, kind: str, uses: list[Observation]) -> bool:
    for heard in (each.theirs for each in uses if each.theirs.kind == kind):
        if heard.verb in ("create", "update") and _parts(heard.asked_extension, [uri]):
            return True
        if heard.verb == "info" and _parts(heard.extension, [uri]) and not _parts(heard.asked_extension, [uri]):
            return True
    return False


def _story_of(evidence: Evidence, kind: str, uris: list[str]) -> tuple[_Story, Counter[tuple[str, ...]]]:
    story, envelopes = _Story(), Counter[tuple[str, ...]]()
    for each in evidence.of(f"{kind}:create", f"{kind}:update", f"{kind}:info"):
        heard = each.theirs
        key = (id_in(heard.data) or heard.subject).lower()
        if heard.succeeded and heard.verb != "info":
            story.command(heard.verb, key, opened(_parts(heard.asked_extension, uris), kind)[1])
        elif parts := _parts(heard.extension, uris):
            envelope, fields = opened(parts, kind)
            envelopes[envelope] += 1
            story.info(each, key, fields)
        elif heard.succeeded and _is_to_the_sponsor(evidence, each):
            story.info(each, key, [])
    return story, envelopes


def _is_to_the_sponsor(evidence: Evidence, info: Observation) -> bool:
    """Others may be shown less."""
    name, sponsor = info.exchange.client or "", text(info.theirs.data, "clID")
    return sponsor in (name, evidence.survey.ids.get(name))


@learner("shape")
def plain_objects(evidence: Evidence) -> Iterator[Proposal]:
    menu, uses = menu_of(evidence.registry), unmapped_uses(evidence)
    known = {each.namespace for each in menu.own.kept.keepings}
    for uris in _versions(uri for uri in uses if uri not in known and is_plain_object(uri, uses[uri])):
        support = sorted((each for uri in uris for each in uses[uri]), key=lambda each: each.index)
        story, id_elements = _Story(), []
        for each in support:
            heard = each.theirs
            if uri_of(heard.body) not in uris or not (elements := children(heard.body, "*")):
                continue
            id_elements.append(local_name(elements[0]))
            if heard.verb in ("create", "update"):
                story.command(heard.verb, text(elements[0]), elements[1:])
            elif heard.verb == "info":
                story.info(each, text(elements[0]), children(heard.data, "*")[1:])
        details = {} if id_elements[0] == "name" else {"id": id_elements[0]}
        if name_of(uris[0]).rstrip("s") in evidence.registry.stores:
            details["kind"] = f"own{name_of(uris[0]).rstrip('s').title()}"
        details |= story.keys(evidence, uris[-1] in menu.own.schemas.roots, _HISTORY)
        refused = [e for e in evidence.observations if not e.theirs.succeeded and uri_of(e.theirs.body) in uris]
        yield _entry("plain_objects", uris, details, support + refused)


def is_plain_object(uri: str, uses: list[Observation]) -> bool:
    """A named thing has been created or deleted. What is only asked about, such as an account, is left to rules."""
    return any(
        heard.verb in ("create", "delete")
        and heard.body is not None
        and (uri_of(heard.body), local_name(heard.body)) == (uri, heard.verb)
        and text(child(heard.body, "*"))
        for heard in (each.theirs for each in uses)
    )
