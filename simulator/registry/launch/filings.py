"""What a create says about the launch, and what a domain keeps of it."""

from msgspec import Struct

from simulator.registry.launch.claims import ClaimsNotice
from simulator.registry.launch.marks import Mark
from simulator.registry.launch.phases import PhaseName


class Filing(Struct, frozen=True, kw_only=True):
    """Any of the four create forms (RFC 8334 §3.3). The default is a create without the extension."""

    phase: PhaseName | None = None
    expected: str | None = None  # "application" or "registration"
    marks: tuple[Mark, ...] = ()
    codes: tuple[str, ...] = ()
    notices: tuple[ClaimsNotice, ...] = ()


class LaunchRecord(Struct, frozen=True, gc=False):
    phase: PhaseName
    server_trid: str  # of the create
    marks: tuple[str, ...] = ()  # each as its client wrote it
