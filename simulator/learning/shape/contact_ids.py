"""Contact ids that the server chooses, prefixes or capitalizes.

A replay takes over the ids that the server chose, so most of this shows no difference there, and is stated.
"""

import re
from collections.abc import Iterator
from itertools import pairwise
from os.path import commonprefix
from typing import Any, NamedTuple

from simulator.learning.evidence import Evidence, Observation
from simulator.learning.habits import Habit, habit
from simulator.learning.proposals import Proposal, learner
from simulator.replay.playing.frames import below, id_in, text

_ALPHABETS = {"digits": "[0-9]+", "hex": "[0-9a-f]+", "lower": "[0-9a-z]+", "upper": "[0-9A-Z]+", "mixed": ".+"}
_SHORTEST = 6  # that the policy allows
_LARGEST_STEP = 1000  # Other registrars take numbers too. Ids that lie further apart are not counted.


class _Id(NamedTuple):
    seen: Observation
    sent: str  # empty if the client sent none
    given: str
    client: str

    @property
    def is_as_sent(self) -> bool:
        return bool(self.sent) and self.given.lower().endswith(self.sent.lower())

    def general(self, part: str) -> str:
        return re.sub(re.escape(self.client), "{client}", part, count=1, flags=re.IGNORECASE) if self.client else part


@learner("shape")
def contact_ids(evidence: Evidence) -> Iterator[Proposal]:
    created = _created(evidence)
    found: dict[str, Habit[Any] | None] = {
        "chosen_by": habit((each.seen, "client" if each.is_as_sent else "server") for each in created if each.sent)
    }
    as_sent = [each for each in created if each.is_as_sent]
    found["upper_case"] = habit((each.seen, each.given.isupper()) for each in as_sent if each.sent != each.sent.upper())
    made = [each for each in created if not each.is_as_sent] or _copies(evidence)
    found["prefix"] = prefix = _added_prefix(as_sent) if as_sent else _common_prefix(made)
    if made:
        found |= _form_of(made, prefix.value if prefix else "", found["upper_case"])
    ours = evidence.policy.contact_ids
    news = {key: each for key, each in found.items() if each and each.value != getattr(ours, key)}
    if news:
        (key, first), *rest = news.items()
        support = list(dict.fromkeys(seen for each in news.values() for seen in each.support))
        along: dict[Any, Any] = {f"policy.contact_ids.{key}": each.value for key, each in rest}
        yield Proposal(f"policy.contact_ids.{key}", first.value, support, first.remark, along=along, is_stated=True)


def _created(evidence: Evidence) -> list[_Id]:
    return [
        _Id(each, each.theirs.subject, given, getattr(each.after, "sponsor", "") or _client_of(evidence, each))
        for each in evidence.of("contact:create")
        if each.theirs.succeeded and (given := id_in(each.theirs.data))
    ]


def _client_of(evidence: Evidence, seen: Observation) -> str:
    name = seen.exchange.client or ""
    return evidence.survey.ids.get(name) or name


def _copies(evidence: Evidence) -> list[_Id]:
    """The contacts that a transfer has made: an info is the first to name them, on a domain that the log created."""
    if evidence.policy.transfer_style.contacts == "keep":
        return []
    named, domains, copies = set[str](), set[str](), []
    for each in evidence.observations:
        heard = each.theirs
        named |= {text(part).lower() for part in below(heard.body, "id", "registrant", "contact")}
        if each.command == "domain:create" and heard.succeeded:
            domains.add(heard.subject.lower())
        elif each.command == "domain:info" and heard.subject.lower() in domains:
            for given in map(text, below(heard.data, "registrant", "contact")):
                copies += [] if given.lower() in named else [_Id(each, "", given, text(heard.data, "clID"))]
                named.add(given.lower())
    return copies


def _added_prefix(ids: list[_Id]) -> Habit[str] | None:
    """A client that knows the prefix may send it, and then the reply adds nothing."""
    added = [(each, each.general(each.given[: -len(each.sent)])) for each in ids]
    prefixes = tuple({prefix.lower() for _, prefix in added if prefix})
    return habit(
        (each.seen, prefix)
        for each, prefix in added
        if prefix or not each.general(each.sent).lower().startswith(prefixes)
    )


def _common_prefix(ids: list[_Id]) -> Habit[str] | None:
    """Random characters may begin alike, so it ends at a separator, unless the ids are many or go on in digits."""
    if not ids:
        return None
    forms = [each.general(each.given) for each in ids]
    shared = commonprefix(forms)  # noqa: RUF071
    letters = shared.rstrip("0123456789")
    is_evident = len(forms) > 4 or all(form[len(letters) :].isdecimal() for form in forms)
    prefix = letters if is_evident else re.sub(r"[A-Za-z0-9]*\Z", "", shared)
    return Habit(prefix, [each.seen for each in ids])


def _form_of(ids: list[_Id], prefix: str, capitals: Habit[bool] | None) -> dict[str, Habit[Any] | None]:
    own = [each.general(each.given)[len(prefix) :] for each in ids]
    support = [each.seen for each in ids]
    if min(map(len, own)) < _SHORTEST or _is_counted(own):
        return {"alphabet": Habit("counter", support)}
    characters = "".join(own).lower() if capitals and capitals.value else "".join(own)
    alphabet = next(name for name, pattern in _ALPHABETS.items() if re.fullmatch(pattern, characters))
    return {"alphabet": Habit(alphabet, support), "length": habit(zip(support, map(len, own), strict=True))}


def _is_counted(own: list[str]) -> bool:
    if len(own) < 2 or not all(each.isdecimal() for each in own):
        return False
    return all(0 < int(later) - int(earlier) <= _LARGEST_STEP for earlier, later in pairwise(own))
