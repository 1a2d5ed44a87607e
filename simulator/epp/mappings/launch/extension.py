"""What launch-1.0 adds to the domain commands and to poll messages."""

from typing import Any, ClassVar

from msgspec.structs import replace

from simulator.epp.mappings.domain import DomainCheck
from simulator.epp.mappings.extensions import Audience, Call, Extension, Terms
from simulator.epp.mappings.launch.elements import check_data, creation_data, info_data, read_filing, read_phase
from simulator.epp.namespaces import LAUNCH
from simulator.epp.reading import Part
from simulator.epp.writing import NOTHING, Xml
from simulator.registry import refusals
from simulator.registry.domains.objects import Domain, DomainDraft
from simulator.registry.launch.applications import Application
from simulator.registry.launch.phases import OPEN, PhaseName
from simulator.registry.messages import Message, OutcomeNotice
from simulator.registry.objects.statuses import Operation


class LaunchExtension(Extension):
    namespace = LAUNCH
    extends: ClassVar = {f"domain:{verb}": verb for verb in ("check", "info", "create", "update", "delete")}

    def read_terms(self, call: Call, part: Part, terms: Terms) -> Terms:
        phase = read_phase(part) if "phase" in part else None
        return replace(terms, phase=phase, application=part.token_of("applicationID"))

    def read_check(self, call: Call, part: Part, check: DomainCheck) -> DomainCheck:
        form = part.attribute("type", "claims")
        if form == "trademark":  # §3.1.3: that form has nothing to do with phases.
            return DomainCheck(wants_availability=False)
        if call.terms.phase is None:
            call.registry.policy.refuse(refusals.MissingPhase(form=form).at(part.element))
        return DomainCheck(form == "avail", call.registry.launch.phase_of_check(call.terms.phase, form == "claims"))

    def read_create(self, call: Call, part: Part, draft: DomainDraft) -> DomainDraft:
        return replace(draft, launch=read_filing(part, call.registry))

    def write(self, call: Call, part: Part, subject: object) -> Xml:
        match call.command.verb, subject:
            case "check", DomainCheck(wants_availability=False) as check:
                return _claims(call, check)
            case "create", Application() as application:
                return creation_data(read_phase(part), application.id)
            case "info", Application() as application:
                marks_of = application.domain.launch if part.flag("includeMark") else None
                return info_data(_shown_phase(part, application.domain), application.id, application.status, marks_of)
            case "info", Domain() as domain:
                is_held = call.registry.domains.pending_operation(domain) is Operation.CREATE
                marks_of = domain.launch if part.flag("includeMark") and domain.sponsor == call.client else None  # §6
                return info_data(
                    _shown_phase(part, domain), None, "pendingValidation" if is_held else "allocated", marks_of
                )
        return NOTHING

    def annotate(self, message: Message[Any], audience: Audience) -> Xml:
        """§2.5: the news of an application, or of a create that named its phase and was held for review."""
        subject, notice = message.subject and message.subject.object, message.notice
        if isinstance(subject, Application):
            return info_data(_phase_of(subject.domain), subject.id, subject.status)
        if isinstance(subject, Domain) and isinstance(notice, OutcomeNotice) and _answers_create(notice, subject):
            return info_data(_phase_of(subject), None, "allocated" if notice.approved else "rejected")
        return NOTHING


def _claims(call: Call, check: DomainCheck) -> Xml:
    if call.registry.policy.names.invalid_in_check == "refuse":
        for name in call.body.tokens("name"):
            call.registry.domains.require_valid(name)
    launch, tells_claims = call.registry.launch, check.phase is None or check.phase.needs_notice
    answers = [(name, launch.validators(name.lower()) if tells_claims else ()) for name in call.body.tokens("name")]
    return check_data(call.terms.phase if check.phase else None, answers)


def _phase_of(domain: Domain) -> PhaseName:
    return domain.launch.phase if domain.launch else OPEN


def _shown_phase(part: Part, domain: Domain) -> PhaseName:
    """The phase as the command names it, unless that is a wrong one, which a policy may let through."""
    asked, actual = read_phase(part), _phase_of(domain)
    return asked if asked.means(actual) else actual


def _answers_create(notice: OutcomeNotice, domain: Domain) -> bool:
    return domain.launch is not None and domain.launch.server_trid == notice.request.server_trid
