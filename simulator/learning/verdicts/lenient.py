"""We refuse and they accept: a key that governs the refusal has another value, or the check is not made."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from msgspec import inspect

from simulator.learning.evidence import Evidence, Observation
from simulator.learning.habits import habit
from simulator.learning.proposals import Proposal, learner
from simulator.learning.verdicts.causes import verdicts_of
from simulator.learning.verdicts.limits import LIMITS, setting
from simulator.learning.verdicts.switches import DNSSEC_LISTS
from simulator.learning.words.refused import is_never_their_cause
from simulator.registry import refusals
from simulator.registry.refusals.codes import REFUSALS, Refusal

# These keys change much more than their refusal, and other learners have better evidence for them.
_TOO_WIDE = ("thin", "name_server_form", "secure_auth_info")


# A wrong period or price makes us fail these too, so they wait for the learners of those.
_OF_THE_STATE = (
    refusals.WrongCurrentExpiry,
    refusals.WrongAuthInfo,
    refusals.ProhibitedByStatus,
    refusals.InsufficientFunds,
    refusals.FeeTooLow,
    refusals.FeeNotExact,
    refusals.WrongCurrency,
)


@learner("verdicts")
def checks_not_made(evidence: Evidence) -> Iterator[Proposal]:
    return _leniencies(evidence, of_the_state=False)


@learner("words")
def checks_of_the_state_not_made(evidence: Evidence) -> Iterator[Proposal]:
    return _leniencies(evidence, of_the_state=True)


@learner("words")
def checks_made_after_all(evidence: Evidence) -> Iterator[Proposal]:
    """A check that we have switched off may have stood in for a setting that has been found since."""
    checks = evidence.keys.get("policy", {}).get("checks", {})
    for name in (name for name, is_on in checks.items() if not is_on):
        code = getattr(evidence.policy.refusals.get(name), "code", None) or REFUSALS[name].code
        causes = (cause for cause in verdicts_of(evidence).causes if cause.code == code)
        if issubclass(REFUSALS[name], _OF_THE_STATE) and (support := [e for c in causes for e in c.unexplained]):
            yield Proposal(f"policy.checks.{name}", True, support)


@learner("verdicts")
def checks_that_are_never_their_cause(evidence: Evidence) -> Iterator[Proposal]:
    """No command has passed in spite of it, but to refuse wrongly would spoil all that follows."""
    groups: dict[str, list[Observation]] = defaultdict(list)
    for seen in evidence.compared:
        if seen.refusal and seen.refusal.when_off and not isinstance(seen.refusal, _OF_THE_STATE):
            groups[seen.refusal.name].append(seen)
    for name, group in groups.items():
        is_of_one_command = len({seen.command for seen in group}) == 1
        if is_of_one_command and not any(seen.theirs.succeeded for seen in group) and is_never_their_cause(group):
            remark = "We assume so: each command that fails it is refused for something else."
            yield Proposal(f"policy.checks.{name}", False, group, remark, is_stated=True)


def _leniencies(evidence: Evidence, of_the_state: bool) -> Iterator[Proposal]:
    overruled: dict[str, list[Observation]] = defaultdict(list)
    for seen in evidence.compared:
        if seen.refusal and seen.theirs.succeeded and isinstance(seen.refusal, _OF_THE_STATE) == of_the_state:
            overruled[seen.refusal.name].append(seen)
    for name, accepted in overruled.items():
        refused = verdicts_of(evidence).refused_for(name)
        # One command may fail several of our checks, and passes only if all of them yield.
        further = [each for each in min(map(_further_checks, accepted), key=len) if _is_never_made(evidence, each)]
        for proposal in (*_other_values(evidence, accepted, refused), *_switched_off(accepted, refused)):
            proposal.topic = f"lenient {name}"
            proposal.along = {**proposal.along, **{f"policy.checks.{each}": False for each in further}}
            yield proposal


def _further_checks(seen: Observation) -> list[str]:
    return [each.name for each in seen.outcome.waived if seen.refusal and each.name != seen.refusal.name]


def _is_never_made(evidence: Evidence, name: str) -> bool:
    """A limit or a matter of state that stands behind another check is left until it comes to light."""
    is_a_limit = any(REFUSALS[name] in limit.refusals for limit in LIMITS)
    is_in_doubt = issubclass(REFUSALS[name], _OF_THE_STATE)
    return not is_a_limit and not is_in_doubt and not verdicts_of(evidence).refused_for(name)


def _switched_off(accepted: list[Observation], refused: list[Observation]) -> Iterator[Proposal]:
    refusal = accepted[0].refusal
    found = habit([*((each, False) for each in accepted), *((each, True) for each in refused)])
    is_off = not found.value if found else len(accepted) > len(refused)
    if refusal and refusal.when_off and is_off:
        remark = found.remark if found else f"It is made in {len(refused)}, as at line {refused[0].line}."
        yield Proposal(f"policy.checks.{refusal.name}", False, accepted, remark)


def _other_values(evidence: Evidence, accepted: list[Observation], refused: list[Observation]) -> Iterator[Proposal]:
    found = [each.refusal for each in accepted if each.refusal]
    for limit in LIMITS:
        bound = limit.value_in(evidence.policy)
        beyond = [each for each in accepted if limit.exceeds(limit.measure(each), bound)]
        if isinstance(found[0], limit.refusals) and beyond and (proposal := limit.proposal(evidence, beyond, refused)):
            yield proposal
    for key, value in _widened_lists(evidence, accepted, found):
        yield Proposal(f"policy.{key}", value, accepted)
    for key in () if refused or isinstance(found[0], refusals.ProhibitedByStatus) else found[0].keys:
        for value in _choices(evidence, key):
            yield Proposal(f"policy.{key}", value, accepted)


def _choices(evidence: Evidence, key: str) -> list[Any]:
    """The other values of a key that is a flag or a choice."""
    group, _, name = key.rpartition(".")
    holder = setting(evidence.policy, group) if group else evidence.policy
    described = inspect.type_info(type(holder))
    if key in _TOO_WIDE or not hasattr(holder, name) or not isinstance(described, inspect.StructType):
        return []
    kind = next(each.type for each in described.fields if each.name == name)
    kind = kind.type if isinstance(kind, inspect.Metadata) else kind
    values = (True, False) if isinstance(kind, inspect.BoolType) else getattr(kind, "values", ())
    return [value for value in values if value != getattr(holder, name)]


def _widened_lists(
    evidence: Evidence, accepted: list[Observation], found: list[Refusal]
) -> Iterator[tuple[str, list[Any]]]:
    policy, values = evidence.policy, [each.reason.values for each in found]
    more: dict[str, list[Any]] = defaultdict(list)
    for seen, refusal, value in zip(accepted, found, values, strict=True):
        if value.get("status") == "pendingDelete" and seen.command == "domain:update":
            more["during_deletion"].append("update")
        elif isinstance(refusal, refusals.DnssecOptionNotOffered):
            more["dnssec_options"].append(value["option"])
        elif isinstance(refusal, refusals.DnssecValueNotAccepted) and refusal.field in DNSSEC_LISTS:
            more[DNSSEC_LISTS[refusal.field]].append(int(refusal.value or 0))
    yield from ((key, sorted({*getattr(policy, key), *items})) for key, items in more.items())
    if isinstance(found[0], refusals.MissingContact):
        spared = [each["role"] for each in values]
        yield "required_contacts", [role for role in policy.required_contacts if role not in spared]
    if isinstance(found[0], refusals.AuthInfoTooPlain):
        yield from (
            ("auth_info_needs", [kind for kind in policy.auth_info_needs if kind != spared])
            for spared in policy.auth_info_needs
        )
