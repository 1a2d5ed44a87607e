"""What a registry decides for itself. The policy reference in docs/ is generated from these declarations.

The keys are flat, and are declared in four groups: sessions.py, wording.py, objects.py and terms.py. Each group extends
the one before, only because a struct can have no more than one base with fields.
"""

from simulator.registry.policy.terms import TermKeys


class Policy(TermKeys, frozen=True, kw_only=True):
    def idle_keys(self) -> dict[str, str]:
        """The keys that have no effect in this profile, each with the reason."""
        return {}

    def _idle_without_restore(self) -> dict[str, str]:
        idle = dict.fromkeys(
            ("restore_report_limit", "restore_reports", "restore_reminder"), "there is no restore command"
        )
        if not self.redemption_period:
            idle["pending_delete_period"] = "every delete is final at once, unless redemption_period is set"
        return idle
