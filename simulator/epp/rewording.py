"""A refusal or a check's reason in the registry's own code and words. The journal keeps ours."""

import re
from collections.abc import Mapping
from dataclasses import replace

from simulator.epp.responses import Result
from simulator.registry.billing.till import NEEDS_FEE
from simulator.registry.domains.check_reasons import CONTESTED, IN_NO_TABLE, NEEDS_TOKEN, OUTSIDE_ZONES, TOKEN_MISMATCH
from simulator.registry.objects.repository import IN_USE, INVALID, RESERVED
from simulator.registry.policy import Policy
from simulator.registry.policy.replies import CheckCause, Rewording
from simulator.registry.refusals.text import Text, verbatim

PLACEHOLDER = re.compile(r"\{([a-z_]+)\}")
_UNCHANGED = Rewording()
_CHECK_REASONS: dict[CheckCause, Text] = {
    "in_use": IN_USE,
    "invalid": INVALID,
    "reserved": RESERVED,
    "outside_zones": OUTSIDE_ZONES,
    "in_no_idn_table": IN_NO_TABLE,
    "needs_fee": NEEDS_FEE,
    "needs_token": NEEDS_TOKEN,
    "wrong_token": TOKEN_MISMATCH,
    "awaiting_allocation": CONTESTED,
}


def reworded(result: Result, policy: Policy, language: str) -> Result:
    """A copy of the result, with the code and the words that the client gets."""
    if result.reason is None:  # A fault may refuse without one.
        usual = _standard_message(result.code, policy, language)
        return replace(result, message=usual) if result.message is None else result
    rewording = policy.refusals.get(result.refusal.name, _UNCHANGED) if result.refusal else _UNCHANGED
    wording = rewording.portuguese if language == "pt" and rewording.portuguese else rewording
    code = rewording.code or result.code
    reason = verbatim(_filled(wording.reason, result.reason, language)) if wording.reason else result.reason
    message = _filled(wording.message, result.reason, language) if wording.message else result.message
    if result.ruled:
        code = result.code if "code" in result.ruled else code
        reason = result.reason if "reason" in result.ruled else reason
        message = result.message if "message" in result.ruled else message
    explanation = policy.reply_style.explanation
    if explanation == "message" and message is None:
        message = " ".join(reason.render(language).split())  # <msg> may not hold a line break
    if message is None and policy.refusal_messages:
        message = _standard_message(code, policy, language)
    return replace(result, code=code, message=message, reason=reason if explanation == "reason" else None)


def _standard_message(code: int, policy: Policy, language: str) -> str | None:
    return policy.refusal_messages.get("pt" if language == "pt" else "en", {}).get(code)


def _filled(template: str, ours: Text, language: str) -> str:
    def value(placeholder: re.Match[str]) -> str:
        return Text(placeholder[0], ours.values).render(language)

    return PLACEHOLDER.sub(value, template)


def check_reasons(policy: Policy, kind: str) -> Mapping[str, Text]:
    """The policy's reasons for this kind of object, each by the template of the one that it replaces."""
    chosen = (reasons for each, reasons in policy.check_reasons.items() if each == kind)
    return {
        _CHECK_REASONS[cause].template: verbatim(words)
        for reasons in chosen
        for cause, words in reasons.items()
        if cause in _CHECK_REASONS  # We have no words of our own for `being_deleted`.
    }
