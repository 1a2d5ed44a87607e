"""How the launch extension works around a domain command, and the poll messages that it brings."""

from typing import Any, ClassVar

from msgspec.structs import replace

from simulator.epp.mappings.base import Audience, Call, Handler
from simulator.epp.mappings.domain import DomainExtension, DomainMapping, with_hosts
from simulator.epp.mappings.launch.elements import check_data, creation_data, info_data, read_filing, read_phase
from simulator.epp.namespaces import LAUNCH, RGP
from simulator.epp.reading import Part
from simulator.epp.responses import PENDING, Result
from simulator.epp.writing import NOTHING, joined
from simulator.registry import refusals
from simulator.registry.domains.objects import Domain
from simulator.registry.launch.applications import Application
from simulator.registry.launch.phases import OPEN
from simulator.registry.launch.rules import require_filed_in
from simulator.registry.messages import Message, OutcomeNotice
from simulator.registry.objects.base import View
from simulator.registry.objects.statuses import Operation


class LaunchExtension(DomainExtension):
    """It sees only the commands that carry it. The domain rules judge a create without it."""

    namespace = LAUNCH
    extends: ClassVar = {f"domain:{verb}": verb for verb in ("check", "info", "create", "update", "delete")}
    surrounds: ClassVar[tuple[str, ...]] = tuple(extends)
    is_innermost = True

    def around(self, call: Call, proceed: Handler) -> Result:
        mapping, part = call.mapping, call.extensions[LAUNCH]
        assert isinstance(mapping, DomainMapping)
        match call.command.verb:
            case "check":
                return _check(call, mapping, part, proceed)
            case "create":
                return _create(call, mapping, part)
            case "info" if "applicationID" not in part:
                return _registration_info(call, mapping, part, proceed)
            case "info":
                return _application_info(call, mapping, part)
            case "update":
                return _update(call, mapping)
            case _:
                call.registry.launch.applications.withdraw(call.request, changed_application(call))
                return Result()

    def instead_of_notification(
        self, mapping: DomainMapping, message: Message[Any], audience: Audience
    ) -> Result | None:
        """§2.5: a final status comes with <domain:panData>, and any other with <domain:infData>."""
        assert message.subject is not None
        subject, notice = message.subject.object, message.notice
        if isinstance(subject, Application):
            domain, key, status = subject.domain, subject.id, str(subject.status)
        elif isinstance(notice, OutcomeNotice) and _answers_launch_create(notice, subject):
            domain, key, status = subject, None, "allocated" if notice.approved else "rejected"
        else:
            return None
        if isinstance(notice, OutcomeNotice):
            result = Result(data=mapping.outcome_data(domain.id, notice, message.queued))
        else:
            result = _described(mapping, _as_domain(message.subject), audience)
        phase = domain.launch.phase if domain.launch else OPEN
        result.extension = joined(result.extension, info_data(phase, key, status))
        return result


def changed_application(call: Call) -> Application:
    """The application that an update or a delete is about."""
    call.registry.launch.require_applications()
    return _application(call)


def sponsored_domain(call: Call) -> Domain:
    """The client's own domain that a command is about. For an open application, that is the domain to be."""
    if LAUNCH in call.extensions and "applicationID" in call.extensions[LAUNCH]:
        application = _application(call)
        if application.is_open:
            return application.domain
    return call.registry.domains.sponsored_by(call.client, call.body["name"].token)


def _application(call: Call) -> Application:
    part, applications = call.extensions[LAUNCH], call.registry.launch.applications
    application = applications.held_by(call.client, call.body["name"].token, part["applicationID"].token)
    require_filed_in(application.domain, read_phase(part))
    return application


def _check(call: Call, mapping: DomainMapping, part: Part, proceed: Handler) -> Result:
    launch, form = call.registry.launch, part.attribute("type", "claims")
    asked, tells_claims = None, True
    if form != "trademark":  # §3.1.3: that form has nothing to do with phases.
        if "phase" not in part:
            raise refusals.MissingPhase(form=form).at(part.element)
        asked = read_phase(part)
        tells_claims = launch.phase(asked).needs_notice
    if form == "avail":
        return proceed(call)
    answers = [(name, launch.validators(name.lower()) if tells_claims else ()) for name in mapping.checked_ids(call)]
    return Result(extension=check_data(asked, answers))


def _create(call: Call, mapping: DomainMapping, part: Part) -> Result:
    launch, asked = call.registry.launch, read_phase(part)
    phase = launch.phase(asked)
    draft = replace(mapping.read_draft(call), launch=read_filing(part, call.registry))
    if phase.ends is None or not phase.takes_applications:
        return mapping.register(call, draft)
    application = launch.applications.create(call.request, draft, phase.ends)
    return Result(PENDING, mapping.creation_data(application.domain), creation_data(asked, application.id))


def _update(call: Call, mapping: DomainMapping) -> Result:
    application = changed_application(call)
    if RGP in call.extensions:
        raise refusals.NotRestorable("restore", id=application.id, phase="redemptionPeriod")
    call.registry.launch.applications.amend(application, mapping.read_change(call))
    return Result()


def _application_info(call: Call, mapping: DomainMapping, part: Part) -> Result:
    application = _application(call)
    view = with_hosts(_as_domain(call.registry.launch.applications.view(application)), call)
    result = _described(mapping, view, call.audience)
    marks_of = application.domain.launch if part.flag("includeMark") else None
    data = info_data(read_phase(part), application.id, application.status, marks_of)
    result.extension = joined(result.extension, data)
    return result


def _registration_info(call: Call, mapping: DomainMapping, part: Part, proceed: Handler) -> Result:
    result, domain = proceed(call), mapping.domains.get(mapping.subject(call))
    require_filed_in(domain, read_phase(part))
    is_held = mapping.domains.pending_operation(domain) is Operation.CREATE
    marks_of = domain.launch if part.flag("includeMark") and domain.sponsor == call.client else None  # §6
    data = info_data(read_phase(part), None, "pendingValidation" if is_held else "allocated", marks_of)
    result.extension = joined(result.extension, data)
    return result


def _as_domain(view: View[Application]) -> View[Domain]:
    application = view.object
    domain = replace(
        application.domain, roid=application.roid, updater=application.updater, updated=application.updated
    )
    return View(domain, view.statuses)


def _described(mapping: DomainMapping, view: View[Domain], audience: Audience) -> Result:
    """An application has no expiry, because its period starts when it is allocated."""
    return Result(data=mapping.info_data(view, NOTHING), extension=mapping.extras(view, audience))


def _answers_launch_create(notice: OutcomeNotice, domain: Domain) -> bool:
    return domain.launch is not None and domain.launch.server_trid == notice.request.server_trid
