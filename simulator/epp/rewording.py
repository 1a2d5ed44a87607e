"""A refusal in the registry's own code and words. The journal keeps ours."""

import re
from dataclasses import replace

from simulator.epp.responses import Result
from simulator.registry.policy import Policy
from simulator.registry.policy.replies import Rewording
from simulator.registry.refusals.text import Text, verbatim

PLACEHOLDER = re.compile(r"\{([a-z_]+)\}")
_UNCHANGED = Rewording()


def reworded(result: Result, policy: Policy, language: str) -> Result:
    """The result as the client sees it. `result` itself only gets the new code."""
    assert result.reason is not None
    rewording = policy.refusals.get(result.refusal.name, _UNCHANGED) if result.refusal else _UNCHANGED
    wording = rewording.portuguese if language == "pt" and rewording.portuguese else rewording
    result.code = rewording.code or result.code
    reason = verbatim(_filled(wording.reason, result.reason, language)) if wording.reason else result.reason
    message = _filled(wording.message, result.reason, language) if wording.message else result.message
    explanation = policy.reply_style.explanation
    if explanation == "message" and message is None:
        message = " ".join(reason.render(language).split())  # <msg> may not hold a line break
    if message is None and policy.refusal_messages:
        message = policy.refusal_messages.get("pt" if language == "pt" else "en", {}).get(result.code)
    return replace(result, message=message, reason=reason if explanation == "reason" else None)


def _filled(template: str, ours: Text, language: str) -> str:
    def value(placeholder: re.Match[str]) -> str:
        return Text(placeholder[0], ours.values).render(language)

    return PLACEHOLDER.sub(value, template)
