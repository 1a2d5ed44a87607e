"""A launch as people write it: its phases, and the labels that have a trademark claim."""

from datetime import datetime
from typing import Annotated, ClassVar

from msgspec import Struct, field

from simulator.documents.decoding import must_be
from simulator.documents.problems import InputError, at
from simulator.epp.menu import menu_of
from simulator.epp.namespaces import LAUNCH
from simulator.registry.launch.claims import TMCH
from simulator.registry.launch.phases import Calendar, Phase, PhaseKind, PhaseName
from simulator.registry.launch.rules import label_of
from simulator.registry.registry import Registry
from simulator.timespec import Moment, format_time
from simulator.world.seeding.seeds import token

Word = Annotated[str, token(1, 255)]


class PhaseSeed(Struct, frozen=True, kw_only=True):
    phase: PhaseKind
    name: Word | None = None
    starts: Moment | None = field(default=None, name="from")
    until: Moment | None = None
    applications: bool = False
    marks: bool | None = None
    notices: bool | None = None

    def __post_init__(self) -> None:
        if self.phase == "custom" and self.name is None:
            raise InputError(("name",), "is required: clients know a custom phase by its name")
        if self.applications and self.until is None:
            raise InputError(("until",), "is required: applications are allocated when their phase ends")


class ClaimSeed(Struct, frozen=True, kw_only=True):
    shorthand: ClassVar[str] = "label"
    label: str
    validators: Annotated[tuple[Word, ...], must_be("at least one validator", min_length=1)] = (TMCH,)


def plan_launch(registry: Registry, phases: tuple[PhaseSeed, ...], claims: tuple[ClaimSeed, ...]) -> list[str]:
    """Give the registry its phases and claims. Returns notes for the user."""
    if not phases and not claims:
        return []
    if not registry.serves("application"):
        raise InputError(("phases" if phases else "claims",), f"the profile {registry.profile} has no launch")
    planned: list[Phase] = []
    for index, seed in enumerate(phases):
        with at("phases", index):
            planned.append(_phase(seed, planned[-1] if planned else None, registry.clock.start))
    registry.launch.calendar = Calendar(tuple(planned))
    for index, claim in enumerate(claims):
        with at("claims", index):
            _add_claim(registry, claim)
    if menu_of(registry).serves(LAUNCH):
        return []
    return [f"{registry.name}: launch-1.0 is not offered, so clients can send no mark, notice or application"]


def _phase(seed: PhaseSeed, previous: Phase | None, clock_start: datetime) -> Phase:
    earliest = clock_start if previous is None else previous.ends
    if earliest is None:
        raise ValueError("can never begin: give the phase before it an until")
    with at("from"):
        starts = earliest if seed.starts is None else seed.starts.resolve(clock_start)
        if previous is not None and starts < earliest:
            raise ValueError(f"overlaps {previous.id}, which lasts until {format_time(earliest)}")
    with at("until"):
        ends = None if seed.until is None else seed.until.resolve(clock_start)
        if ends is not None and ends <= starts:
            raise ValueError(f"must be after the phase begins, {format_time(starts)}")
    return Phase(
        PhaseName(seed.phase, seed.name),
        starts,
        ends,
        takes_applications=seed.applications,
        needs_mark=seed.phase == "sunrise" if seed.marks is None else seed.marks,
        needs_notice=seed.phase == "claims" if seed.notices is None else seed.notices,
    )


def _add_claim(registry: Registry, claim: ClaimSeed) -> None:
    if "." in claim.label:
        raise ValueError(f"a claim is on a label in every zone: write {label_of(claim.label)}, not {claim.label}")
    label = label_of(registry.domains.typed_key(f"{claim.label}.{registry.zones.names[0]}"))
    if label in registry.launch.claims:
        raise ValueError(f"{label} is listed twice")
    registry.launch.claims[label] = tuple(dict.fromkeys(claim.validators))
