"""Refusals that we guess a registry does not tell apart. One that the log lacks is answered as its kin are."""

from collections.abc import Iterator

from simulator.epp.responses import TITLES
from simulator.learning.evidence import Evidence
from simulator.learning.habits import habit
from simulator.learning.proposals import Proposal, learner
from simulator.learning.words.refused import Refused, refused
from simulator.registry import refusals
from simulator.registry.refusals.codes import CommandFailed

_KIN = (
    (refusals.NoPendingTransfer, refusals.NoTransferHistory),
    (refusals.InvalidLabel, refusals.ZoneNotServed, refusals.ReservedHyphens, refusals.NameNotQualified),
    (refusals.InvalidAddress, refusals.UnusableAddress, refusals.PrivateAddress, refusals.ReservedAddress),
    (refusals.WrongAuthInfoLength, refusals.AuthInfoTooPlain, refusals.EmptyAuthInfo),
    (refusals.WrongPassword, refusals.WrongClientId),
)


@learner("words", step=1)
def codes_of_unseen_refusals(evidence: Evidence) -> Iterator[Proposal]:
    """Only for a registry with words of its own. One that has ours, or none, gives no sign of merging causes."""
    found = refused(evidence)
    if 2 * len({each.name for each in found if _has_own_words(each)}) <= len({each.name for each in found}):
        return
    met = {seen.refusal.name for seen in evidence.observations if seen.refusal} | set(evidence.policy.refusals)
    for kin in _KIN:
        # A check may have other codes than the commands that change something.
        shown = [each for each in found if isinstance(each.seen.refusal, kin) and each.seen.theirs.verb != "check"]
        if not (code := habit((each.seen, each.said[0].code) for each in shown)) or code.value == CommandFailed.code:
            continue
        remark = f"The log never has this. We assume the code of {shown[-1].name}."
        for kind in kin:
            if kind.name not in met and kind.code != code.value and evidence.policy.enforces(kind):
                place = ("policy", "refusals", kind.name)
                yield Proposal(place, {"code": code.value}, code.support, remark, is_stated=True)


def _has_own_words(each: Refused) -> bool:
    said = each.said[0]
    return (said.reason or said.message) not in (each.values["explanation"], TITLES[said.code])
