"""The zones, and how a name may be spelled."""

from collections.abc import Iterator

from simulator.learning.evidence import Evidence, Observation
from simulator.learning.proposals import Place, Proposal, learner
from simulator.registry.br.policy import BrPolicy
from simulator.replay.playing.frames import Heard, below, children, id_in, kind_of, text
from simulator.replay.playing.survey import zones_shown

_LONGEST_CATEGORY = 3  # as in co.uk and com.br. A longer label is more likely somebody's name.


@learner("shape")
def zones(evidence: Evidence) -> Iterator[Proposal]:
    if not (found := _zones_of(evidence)):
        return
    policy, support = evidence.policy, list(dict.fromkeys(each for seen in found.values() for each in seen))
    if isinstance(policy, BrPolicy):
        new = [zone.removesuffix(".br") for zone in found if zone.endswith(".br") and zone not in policy.categories]
        if new:
            anyone = [*policy.open_categories.anyone, *new]
            yield Proposal("policy.open_categories.anyone", anyone, support, is_stated=True)
        return
    inherited = list(evidence.inherited.zones) if evidence.inherited else []
    first = [*_zones_of_bare_labels(evidence), *([] if found.keys().isdisjoint(inherited) else inherited)]
    names = list(dict.fromkeys((*first, *sorted(found, key=lambda zone: found[zone][0].index))))
    if names != evidence.keys.get("zones", inherited):
        yield Proposal("zones", names, support, is_stated=True)


def _zones_of(evidence: Evidence) -> dict[str, list[Observation]]:
    """A name that exists proves its zone. One check does not, unless it has prices: some call any name free."""
    proven, checked = dict[str, list[Observation]](), dict[str, list[Observation]]()
    domains, outside, asked = set[str](), set[str](), set[str]()
    for each in evidence.observations:
        heard = each.theirs
        for zone in dict.fromkeys(zones_shown(heard)):
            (checked if heard.verb == "check" else proven).setdefault(zone, []).append(each)
        if heard.succeeded and heard.verb != "check" and (heard.kind or kind_of(heard.data)) == "domain":
            domains.add((id_in(heard.data) or heard.subject).lower())
        outside.update(_seemingly_outside(heard))
        asked.update(_zones_asked_about(heard))
    if not proven or not asked.issubset((*proven, *checked)):  # Then those creates have failed for other causes.
        outside.clear()
    likely = {
        zone: seen
        for zone, seen in checked.items()
        if (len(seen) > 1 or below(seen[0].theirs.extension, "fee"))
        and zone not in outside
        and ("." not in zone or zone.index(".") <= _LONGEST_CATEGORY)
    }
    return {zone: seen for zone, seen in (likely | proven).items() if domains.isdisjoint(_with_parents(zone))}


def _zones_asked_about(heard: Heard) -> list[str]:
    """If one of them never has a free name, then this registry's checks do look at the zone."""
    names = [name.lower() for name, _, _ in heard.availability()] if heard.kind == "domain" else []
    return [name.rpartition(".")[2] for name in names if name.count(".") == 1 and name.isascii()]


def _seemingly_outside(heard: Heard) -> list[str]:
    if heard.verb != "create":
        return []
    parents = _with_parents(heard.subject.lower())[1:]
    if heard.kind == "host" and heard.succeeded and not children(heard.body, "addr"):
        return parents
    return parents[:1] if heard.kind == "domain" and not heard.succeeded else []


def _with_parents(name: str) -> list[str]:
    labels = name.split(".")
    return [parent for start in range(len(labels)) if "." in (parent := ".".join(labels[start:])) or start]


def _bare(evidence: Evidence) -> Iterator[tuple[Observation, str]]:
    """Each success with a name that has no dot, and the reply's spelling of it."""
    for each in evidence.observations:
        heard = each.theirs
        if heard.kind != "domain" or not heard.succeeded:
            continue
        if heard.verb != "check":
            yield from [(each, id_in(heard.data))] if heard.subject and "." not in heard.subject else []
            continue
        for asked, (name, is_free, _) in zip(children(heard.body, "name"), heard.availability(), strict=False):
            if "." not in text(asked) and (is_free or "." in name):
                yield each, name


def _zones_of_bare_labels(evidence: Evidence) -> list[str]:
    return [name.lower().partition(".")[2] for _, name in _bare(evidence) if "." in name][-1:]


@learner("shape")
def bare_labels(evidence: Evidence) -> Iterator[Proposal]:
    if not evidence.policy.names.bare_labels and (support := [each for each, _ in _bare(evidence)]):
        yield Proposal("policy.names.bare_labels", True, support)


@learner("shape")
def unicode_names(evidence: Evidence) -> Iterator[Proposal]:
    """A create in Unicode that names no table needs both keys. Without an extension for it, none can name one."""
    if evidence.policy.names.unicode:
        return
    support = [each for each in evidence.observations if _takes_unicode(each.theirs)]
    creates = [each.theirs for each in support if each.command == "domain:create"]
    names_a_table = any("idn" in str(part.tag).lower() for each in creates for part in below(each.asked_extension, "*"))
    is_inferred = not names_a_table if creates else "idn" not in (evidence.survey.greeting or "idn").lower()
    along: dict[Place, str] = {"policy.names.idn_table": "inferred"} if is_inferred else {}
    if support:
        yield Proposal("policy.names.unicode", True, support, along=along)


def _takes_unicode(heard: Heard) -> bool:
    if not heard.succeeded or heard.kind not in ("domain", "host") or (heard.exchange.request or "").isascii():
        return False
    if heard.verb == "check":
        asked = zip(children(heard.body, "name"), heard.availability(), strict=False)
        return any(is_free and not text(name).isascii() for name, (_, is_free, _) in asked)
    return not all(text(each).isascii() for each in below(heard.body, "name", "hostObj", "hostName"))
