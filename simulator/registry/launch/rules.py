"""What the phase in force asks of a create, and what it says of a name."""

from typing import TYPE_CHECKING

from msgspec.structs import replace

from simulator.registry import refusals
from simulator.registry.domains.objects import Domain
from simulator.registry.launch.applications import Applications
from simulator.registry.launch.claims import require_current, require_from_each
from simulator.registry.launch.filings import Filing, LaunchRecord
from simulator.registry.launch.marks import require_covering
from simulator.registry.launch.phases import OPEN, Calendar, Phase, PhaseName
from simulator.registry.objects.base import Request
from simulator.registry.refusals.codes import Refuse

if TYPE_CHECKING:
    from simulator.registry.registry import Registry

_GENERAL_AVAILABILITY = {OPEN, PhaseName("claims")}


class Launch:
    def __init__(self, registry: "Registry") -> None:
        self._registry = registry
        self.calendar = Calendar()
        self.claims: dict[str, tuple[str, ...]] = {}  # For each label, the validators that know a mark for it.
        self.applications = Applications(registry)

    def phase(self, asked: PhaseName | None) -> Phase:
        """The phase of a create."""
        policy, now = self._registry.policy, self._registry.clock.now
        try:
            return self.calendar.in_force(now, asked, policy.refuse)
        except refusals.WrongPhase as usual:
            phase = self.calendar.current_or_next(now)
            if asked is None or {asked, phase.id} != _GENERAL_AVAILABILITY:
                raise
            policy.refuse(policy.narrowed(usual, refusals.ClaimsOrOpenMistaken("phase", phase=phase.id, asked=asked)))
            return phase

    def phase_of_check(self, asked: PhaseName | None, is_for_claims: bool) -> Phase:
        policy, now = self._registry.policy, self._registry.clock.now
        phase = self.calendar.current_or_next(now)
        claims = next((each for each in self.calendar.from_now(now) if each.needs_notice), None)
        if is_for_claims and claims is None and phase.id == OPEN:
            policy.refuse(refusals.ClaimsPeriodOver("phase"))
        try:
            return self.calendar.in_force(now, asked, policy.refuse)
        except (refusals.WrongPhase, refusals.QuietPeriod) as usual:
            policy.refuse(policy.narrowed(usual, refusals.WrongPhaseInCheck("phase", asked=asked or phase.id)))
            return claims or phase

    def require_applications(self) -> None:
        """RFC 8334 §3.4 and §3.5."""
        if not self.calendar.takes_applications:
            raise refusals.ApplicationsNotOffered("applicationID")

    def require_uncontested(self, name: str) -> None:
        if self.applications.is_contested(name):
            raise refusals.NameContested("name", value=name)

    def validators(self, name: str) -> tuple[str, ...]:
        """Those that have a claim on the name's label."""
        return self.claims.get(label_of(name), ()) if self._registry.domains.holding(name) == name else ()

    def admitted(self, request: Request, domain: Domain, phase: Phase, filing: Filing | None) -> Domain:
        """Judge a create that has passed the domain's own rules, and give the domain its record of the launch."""
        filing = filing or Filing()
        self._require_marks(phase, domain.id, filing)
        self._require_notices(phase, domain.id, filing)
        made = "application" if phase.takes_applications else "registration"
        if filing.expected not in (None, made):
            self._registry.policy.refuse(
                refusals.WrongLaunchType("phase", phase=phase.id, made=made, asked=filing.expected)
            )
        if phase.takes_applications and filing.phase is None:  # §2.1: the reply must carry an application id.
            raise refusals.MissingLaunchExtension("name", phase=phase.id)
        if phase.id == OPEN and not filing.marks:
            return domain
        return replace(domain, launch=LaunchRecord(phase.id, request.server_trid, tuple(m.xml for m in filing.marks)))

    def _require_marks(self, phase: Phase, name: str, filing: Filing) -> None:
        """Any code passes, because there is no validator to ask about it."""
        if not filing.marks and not filing.codes:
            if phase.needs_mark:
                self._registry.policy.refuse(refusals.MissingMark("name", value=name, phase=phase.id))
        elif not phase.needs_mark and not _takes_any_form(phase):
            self._registry.policy.refuse(refusals.UnexpectedMark("phase", phase=phase.id))
        if filing.marks:
            require_covering(filing.marks, label_of(name), self._registry.clock.now, self._registry.policy.refuse)

    def _require_notices(self, phase: Phase, name: str, filing: Filing) -> None:
        validators = self.validators(name)
        if filing.notices and not (validators and (phase.needs_notice or _takes_any_form(phase))):
            self._registry.policy.refuse(refusals.UnexpectedClaimsNotice("notice", name=name, phase=phase.id))
        if phase.needs_notice:
            require_from_each(validators, filing.notices, name, self._registry.policy.refuse)
        require_current(filing.notices, self._registry.clock.now, self._registry.policy.refuse)


def label_of(name: str) -> str:
    return name.partition(".")[0]


def require_filed_in(domain: Domain, asked: PhaseName, refuse: Refuse) -> None:
    """§3.2: a command on an existing object names the phase that it was made in, which may be long over."""
    phase = domain.launch.phase if domain.launch else OPEN
    if not asked.means(phase):
        refuse(refusals.FiledInAnotherPhase("phase", name=domain.id, phase=phase, asked=asked))


def _takes_any_form(phase: Phase) -> bool:
    """§3.3.4: the mixed form belongs in a custom phase."""
    return phase.id.kind == "custom"
