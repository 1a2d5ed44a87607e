"""What the registry itself does to authInfo: whether it hides it, and when it sets or clears it."""

from collections.abc import Iterator
from typing import NamedTuple

from simulator.epp.namespaces import SECURE_AUTH_INFO, meant_by, short_name
from simulator.learning.evidence import Evidence, Observation
from simulator.learning.habits import habit
from simulator.learning.proposals import Place, Proposal, learner
from simulator.learning.terms.settings import client_of, voted
from simulator.recordings.secrets import is_masked
from simulator.registry.credentials.issuing import CHARACTERS
from simulator.replay.playing.frames import below, text

_OCCASIONS = ("create", "transfer", "registrant_change")


class Aftermath(NamedTuple):
    """The first info of the sponsor after an occasion on which the registry may have changed the authInfo."""

    seen: Observation
    occasion: str
    before: str
    after: str


@learner("terms")
def plain_auth_info(evidence: Evidence) -> Iterator[Proposal]:
    """A greeting may offer RFC 9154, and the registry still show each authInfo, which §5.3 forbids."""
    policy = evidence.policy
    if policy.secure_auth_info:
        infos = (seen for seen in evidence.of("domain:info", "contact:info") if below(seen.theirs.data, "authInfo"))
        votes = ((seen, not text(seen.theirs.data, "authInfo", "pw")) for seen in infos)
        listed = [
            each for each in policy.extensions or () if short_name(meant_by(each)) == short_name(SECURE_AUTH_INFO)
        ]
        along: dict[Place, list[str]] = {"policy.ignored_services": [*policy.ignored_services, SECURE_AUTH_INFO]}
        yield from voted(evidence, "secure_auth_info", votes, along if listed else {})


@learner("terms")
def issued_auth_info(evidence: Evidence) -> Iterator[Proposal]:
    found, old = list(_aftermaths(evidence)), evidence.policy.issued_auth_info.at
    occasions, support, issued = [], [], []
    for occasion in _OCCASIONS:
        own = [each for each in found if each.occasion == occasion]
        is_issued = habit((each.seen, each.after not in ("", each.before)) for each in own)
        occasions += [occasion] if (is_issued.value if is_issued else occasion in old) else []
        support += is_issued.support if is_issued and is_issued.value != (occasion in old) else []
        issued += [each for each in own if occasion in occasions and each.after not in ("", each.before)]
    if support:
        yield Proposal("policy.issued_auth_info.at", occasions, support, is_stated=True)
    yield from voted(evidence, "issued_auth_info.length", ((each.seen, len(each.after)) for each in issued))
    used = set("".join(each.after for each in issued))
    alphabet = min(
        (name for name in CHARACTERS if used <= set(CHARACTERS[name])),
        key=lambda name: len(CHARACTERS[name]),
        default="mixed",
    )
    yield from voted(evidence, "issued_auth_info.alphabet", ((each.seen, alphabet) for each in issued))


@learner("terms")
def auth_info_cleared_by_a_transfer(evidence: Evidence) -> Iterator[Proposal]:
    is_ever_shown = any(text(seen.theirs.data, "authInfo", "pw") for seen in evidence.of("domain:info", "contact:info"))
    transfers = (each for each in _aftermaths(evidence) if each.occasion == "transfer" and is_ever_shown)
    return voted(evidence, "clear_auth_info_on_transfer", ((each.seen, not each.after) for each in transfers))


def _aftermaths(evidence: Evidence) -> Iterator[Aftermath]:
    secrets: dict[tuple[str, str], str] = {}
    occasions: dict[tuple[str, str], set[str]] = {}
    for seen in evidence.observations:
        heard = seen.theirs
        if not heard.succeeded or heard.kind not in ("domain", "contact") or heard.verb == "check":
            continue
        key = (heard.kind, (seen.after.id if seen.after else heard.subject).lower())  # A name has several spellings.
        sent = next((text(each, "pw") for each in below(heard.body, "authInfo")), None)
        if heard.verb == "create" or (heard.verb == "update" and sent is not None):
            secrets[key], occasions[key] = sent or "", {"create"} if heard.verb == "create" and not sent else set()
        elif heard.verb == "update" and heard.code == 1000 and _has_a_new_registrant(seen):
            occasions.setdefault(key, set()).add("registrant_change")
        elif heard.op == "request" and sent and not any(each.get("roid") for each in below(heard.body, "pw")):
            secrets[key], occasions[key] = sent, {"request"}
        elif heard.verb == "info" and seen.before and _is_the_sponsors(seen):
            shown, since = text(heard.data, "authInfo", "pw"), occasions.pop(key, set())
            if "request" in since and seen.before.in_transfer:
                occasions[key] = since
            elif "request" in since:
                has_moved = seen.before.transfer and seen.before.transfer.status.endswith("Approved")
                since = since - {"request"} | ({"transfer"} if has_moved else set())
            if len(since) == 1 and key in secrets and not is_masked(shown) and not is_masked(secrets[key]):
                yield Aftermath(seen, min(since), secrets[key], shown)
            secrets[key] = shown


def _has_a_new_registrant(seen: Observation) -> bool:
    new = text(seen.theirs.body, "chg", "registrant").lower()
    return bool(new) and new != (getattr(seen.before, "registrant", None) or "").lower()


def _is_the_sponsors(seen: Observation) -> bool:
    return text(seen.theirs.data, "clID") == client_of(seen)
