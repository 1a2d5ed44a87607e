"""What the simulation sees of a connection before it has a session: a fault that strikes it, or a failed handshake."""

from simulator.epp.command import Command
from simulator.faults import Fault
from simulator.journal.entries import Entry
from simulator.journal.matching import CONNECT
from simulator.scenario.controls import Controls


def fault_before_tls(simulation: Controls, registry: str) -> Fault | None:
    """Find the fault that strikes a new TCP connection, if there is one, and record it."""
    simulation.world.clock.catch_up()
    play = simulation.play  # This is read only now, because a step that was due may have started another play.
    if not play.faults.armed or registry not in play.world.registries:
        return None
    entry = Entry(play.world.clock.now, play.site.wall(), registry, command=CONNECT, ran=False)
    armed = play.faults.striking(entry, lambda armed: armed.fault.precedes_tls)
    if armed is None:
        return None
    entry.fault = armed.fault.effect
    play.record(entry, checked=True)
    play.advisor.observe(entry, Command(CONNECT))
    play.timeline.observe(entry)
    return armed.fault


def note_failed_handshake(simulation: Controls, registry: str, reason: str) -> None:
    """Only the journal is told. Faults, the timeline and expectations do not see a failed handshake."""
    simulation.world.clock.catch_up()
    play = simulation.play
    play.record(Entry(play.world.clock.now, play.site.wall(), registry, command=CONNECT, ran=False, reason=reason))
