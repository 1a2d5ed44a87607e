"""Which namespaces the real registry has let its clients use."""

from collections.abc import Iterable
from itertools import count
from typing import Any

from simulator.epp.menu import menu_of
from simulator.epp.namespaces import OWN_SCHEMAS, split_tag
from simulator.epp.own.renaming import evident_renamings
from simulator.epp.reading import Element
from simulator.learning.evidence import Evidence, Observation
from simulator.learning.proposals import Place
from simulator.replay.playing.frames import Heard, child, children
from simulator.world.kept.loading import name_of


def uri_of(element: Element | None) -> str:
    return "" if element is None else split_tag(element.tag)[0]


def body_of(heard: Heard) -> Element | None:
    """The object's element, or the one that stands in place of <command> (RFC 5730 §2.7.1)."""
    if heard.command is None:
        return child(heard.exchange.sent, "extension", "*")
    return None if heard.verb == "login" else heard.body


def sent_in(heard: Heard) -> list[str]:
    elements = (body_of(heard), *children(heard.asked_extension, "*"))
    return [uri for uri in map(uri_of, elements) if ":" in uri]


def uses_of(evidence: Evidence) -> dict[str, list[Observation]]:
    """The successes by each namespace in their command, or among their reply's extensions."""
    if "uses" not in vars(evidence):
        uses: dict[str, list[Observation]] = {}
        for each in evidence.observations:
            if each.theirs.succeeded:
                shown = (uri for uri in map(uri_of, children(each.theirs.extension, "*")) if ":" in uri)
                for uri in dict.fromkeys((*sent_in(each.theirs), *shown)):
                    uses.setdefault(uri, []).append(each)
        vars(evidence)["uses"] = uses
    found: dict[str, list[Observation]] = vars(evidence)["uses"]
    return found


def unmapped_uses(evidence: Evidence) -> dict[str, list[Observation]]:
    menu = menu_of(evidence.registry)
    ours = {*OWN_SCHEMAS, *menu.renaming.pairs, *menu.dialect.served}
    ours.update(evident_renamings("", evidence.survey.objects, evidence.survey.extensions))
    return {uri: seen for uri, seen in uses_of(evidence).items() if uri not in ours}


def adding(evidence: Evidence, key: str, uris: Iterable[str]) -> dict[Place, Any]:
    """The setting that puts them in a list of the policy. It is empty if they are there."""
    served, listed = menu_of(evidence.registry).dialect.served, list(getattr(evidence.policy, key))
    known = {served.get(name, name) for name in listed}
    if key == "ignored_services":  # It adds to what the file is like.
        listed = list(evidence.keys.get("policy", {}).get(key, ()))
    new = [uri for uri in dict.fromkeys(uris) if uri not in known]
    return {("policy", key): [*listed, *new]} if new else {}


class Prefixes:
    """The prefixes for a rule's XPath. The file must be given those in `new`."""

    def __init__(self, evidence: Evidence) -> None:
        self._menu = menu_of(evidence.registry)
        self.new: dict[str, str] = {}

    def of(self, uri: str) -> str:
        known, uri = {**self._menu.own.prefixes, **self.new}, self._menu.renaming.ours(uri)
        if prefix := next((prefix for prefix in known if known[prefix] == uri), None):
            return prefix
        prefix = next(each for number in count(1) if (each := name_of(uri) + str(number) * (number > 1)) not in known)
        self.new[prefix] = uri
        return prefix
