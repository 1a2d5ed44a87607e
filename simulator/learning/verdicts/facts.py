"""What a rule's `if` could see of one exchange. Each fact goes by the XPath that would ask for it."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from datetime import timedelta
from typing import Any

from simulator.epp.menu import menu_of
from simulator.epp.namespaces import split_tag
from simulator.epp.reading import Element, collapsed, local_name
from simulator.learning.evidence import Evidence, Observation
from simulator.replay.playing.frames import below, child, text

TOKEN = re.compile(r"[A-Za-z][A-Za-z0-9]{0,29}\Z|[0-9]{1,3}\Z")  # a value that may be one of a fixed set
_A_KIND = re.compile("type|kind|person|individual", re.IGNORECASE)
_EDITS = ("add", "rem", "chg")
_DAY = timedelta(days=1)
_MOST_ELEMENTS = 300

Namer = Callable[[Element], str]


def namer(evidence: Evidence) -> Namer:
    """Gives an element's step in an XPath. It is empty for one that is taken out before any rule sees it."""
    menu = menu_of(evidence.registry)
    prefixes = {uri: prefix for prefix, uri in reversed(list(menu.own.prefixes.items()))}

    def step(element: Element) -> str:
        theirs, name = split_tag(element.tag)
        if theirs in menu.ignored:
            return ""
        prefix = prefixes.get(menu.renaming.ours(theirs)) or prefixes.get(theirs)
        return f"{prefix}:{name}" if prefix else f"*[local-name() = '{name}']"

    return step


class Facts:
    def __init__(self, seen: Observation, step: Namer) -> None:
        self.seen = seen
        self.counts: Counter[str] = Counter()  # of the command's elements and attributes
        self.texts: dict[str, list[str]] = defaultdict(list)
        self.numbers: dict[str, float] = {}  # these and the next are of the registry's state
        self.truths: list[str] = []
        extension = seen.theirs.asked_extension
        roots = [seen.theirs.body, *(() if extension is None else extension.iterchildren("{*}*"))]
        for root in roots if seen.theirs.verb != "login" else ():
            if root is not None and step(root):
                for element in list(root.iter("{*}*"))[:_MOST_ELEMENTS]:
                    self._read(element, step)
        if (body := seen.theirs.body) is not None and body.prefix and seen.theirs.kind and step(body):
            self.truths.append(f"contains(name(//{step(body)}), ':')")
        if seen.is_compared and seen.theirs.kind in ("domain", "contact", "host"):
            self.counts.update(self._kinds_of_registrant())
            self.truths += self._links()
            self.truths += self._state(seen.theirs.kind)

    def _read(self, element: Element, step: Namer) -> None:
        own = f"//{step(element)}"
        edit = next((each for each in element.iterancestors() if local_name(each) in _EDITS), None)
        paths = [own] if edit is None else [own, f"//{step(edit)}{own}"]
        for name, value in element.attrib.items():
            if "}" not in (name := str(name)):
                self.counts[f"{own}/@{name}"] += 1
                self.texts[f"{own}/@{name}"].append(value := collapsed(str(value)))
                paths += [f"{own}[@{name} = '{value}']"] if TOKEN.match(value) else []
        for path in paths:
            self.counts[path] += 1
            if not len(element) and element.text:
                self.texts[path].append(element.text)

    def _kinds_of_registrant(self) -> Iterator[str]:
        """Many registries ask more of a company than of a person, and their own extension says which it is."""
        registrant = "".join(text(each).lower() for each in below(self.seen.theirs.body, "registrant"))
        for kind, used in self.seen.outcome.standing.linked:
            if kind != "contact" or used.id.lower() != registrant:
                continue
            for field in (field for kept in used.kept or () for field in kept.fields):
                path = f"object('contact', //domain:registrant)//*[local-name() = '{field.name}']"
                for step, name, value in (
                    (".", field.name, field.text),
                    *((f"@{n}", n, v) for n, v in field.attributes),
                ):
                    if _A_KIND.search(name) and TOKEN.match(value):
                        yield f"{path}[{step} = '{value}']"

    def _links(self) -> Iterator[str]:
        standing, body = self.seen.outcome.standing, self.seen.theirs.body
        removed = {text(each).lower() for each in below(child(body, "rem"), "*")}
        for kind, used in standing.linked:
            if used.sponsor != standing.client and used.id.lower() not in removed and kind in LINKS:
                yield LINKS[kind]
                if used.id.lower() in (text(each).lower() for each in below(body, "registrant")):
                    yield ANOTHERS_REGISTRANT

    def _state(self, kind: str) -> Iterator[str]:
        seen, view = self.seen, self.seen.outcome.standing.subject
        if seen.theirs.verb == "check":
            return
        yield "not($object)" if view is None else "$object"
        if view is None:
            return
        obj: Any = view.object
        yield f"$object/{kind}:clID {'=' if obj.sponsor == seen.outcome.standing.client else '!='} $client"
        yield from (f"has-status('{each}')" for each in (*(s.value for s in view.statuses), *view.grace_statuses))
        if view.subordinates:
            yield "$object/domain:host"
        if (proof := text(seen.theirs.body, "authInfo", "pw")) and proof != getattr(obj, "auth_info", proof):
            yield f"//{kind}:pw[not(. = $object/{kind}:authInfo/{kind}:pw)]"
        self.numbers[f"days-between($object/{kind}:crDate, $now)"] = (seen.time - obj.created) / _DAY
        if kind == "domain":
            self.numbers["days-between($now, $object/domain:exDate)"] = (obj.expires - seen.time) / _DAY
            stated = text(seen.theirs.body, "curExpDate")[:10]
            if stated and stated not in (str((obj.expires + _DAY * shift / 2).date()) for shift in (-1, 0, 1)):
                yield "not(starts-with($object/domain:exDate, //domain:curExpDate))"


def _of_another(kind: str, path: str) -> str:
    return f"{path}[not(ancestor::domain:rem)][object('{kind}', .)/{kind}:clID != $client]"


LINKS = {
    "contact": _of_another("contact", "(//domain:registrant | //domain:contact)"),
    "host": _of_another("host", "//domain:hostObj"),
}
ANOTHERS_REGISTRANT = _of_another("contact", "//domain:registrant")
