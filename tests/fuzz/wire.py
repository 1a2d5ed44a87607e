"""Targets that a client reaches: framing and commands."""

from functools import cache

from lxml import etree
from twisted.internet.task import Clock

from simulator.epp.framing import LARGEST_FRAME
from tests.conformance.samples.core import FRAMES
from tests.epp.test_mutants import PROFILE_FRAMES, commands, profile_commands
from tests.fuzz.mutators import damaged_bytes, damaged_xml
from tests.machine.game import Game
from tests.machine.worlds import CLIENTS, DOMAINS
from tests.server.epp.test_timers import LOGIN, connect
from tests.support import frames
from tests.support.rig import Rig
from tests.support.server import framed

LENGTHS = [0, 3, 4, 5, 100, LARGEST_FRAME, LARGEST_FRAME + 1, 2**31, 2**32 - 1]
ENDS_THE_SESSION = (1500, 2500, 2501, 2502)


@cache
def specimens():
    return [frame for each in FRAMES for frame in commands(each)] + [
        frame for each in PROFILE_FRAMES for frame in profile_commands(each)
    ]


@cache
def donors():
    return [element for frame in specimens() for element in frame.iterdescendants()]


def framing(chance, keep):
    """However a stream is cut, each whole frame gets one reply, and a bad length gets 2500 (RFC 5734 §4)."""
    units = [LOGIN, *(framed(etree.tostring(chance.choice(specimens()))) for _ in range(chance.randrange(4)))]
    units += [framed(frames.HELLO)] * chance.choice([0, 1, 1, 70])
    victim = chance.randrange(len(units))
    length = chance.choice([chance.choice(LENGTHS), len(units[victim]) + chance.randint(-4, 4)])
    units[victim] = chance.choice([length.to_bytes(4) + units[victim][4:], damaged_bytes(chance, units[victim])])
    stream = b"".join(units)
    cuts = sorted(chance.randint(0, len(stream)) for _ in range(chance.choice([1, 5, 200])))
    keep({"stream": stream, "cuts": cuts})
    _, *replies = _replies([stream])
    pieces = [stream[start:end] for start, end in zip([0, *cuts], [*cuts, None], strict=True)]
    assert [each.frame for each in _replies(pieces)[1:]] == [each.frame for each in replies], "the cuts mattered"
    codes, (whole, has_bad_length) = [reply.code for reply in replies], _count_frames(stream)
    assert 2400 not in codes, "the reply is 2400"
    if not set(codes[:whole]) & set(ENDS_THE_SESSION):
        assert codes[whole:] == [2500] * has_bad_length, "a bad length was misjudged"
        assert len(codes) >= whole, "a frame got no reply"
    return ["bad length" if has_bad_length else "sound lengths"]


def _replies(pieces):
    rig, reactor = Rig(), Clock()
    connection = connect(rig, reactor)
    for piece in pieces:
        connection.dataReceived(piece)
        reactor.advance(0)
    connection.connectionLost()
    assert not rig.simulation.channels, "a session outlived its connection"
    assert not reactor.getDelayedCalls(), "a timer outlived its connection"
    return connection.transport.replies()


def _count_frames(stream):
    count = 0
    while len(stream) >= 4:
        length = int.from_bytes(stream[:4])
        if not 4 < length <= LARGEST_FRAME:
            return count, True
        if length > len(stream):
            break
        count, stream = count + 1, stream[length:]
    return count, False


def command_handling(chance, keep):
    """The state machine's game and invariants, with damaged commands among the sound ones."""
    game = Game(chance.choice(list(DOMAINS)), chance.random() < 0.3, chance)

    outcomes, damaged = [], set()

    def tamper(frame):
        frame = frame.encode()
        if chance.random() < 0.75:
            damaged.add(frame := damaged_xml(chance, frame, donors()))
        keep({"profile": game.profile, "last frame": frame})
        return frame

    def note(entry):
        if entry.request in damaged:
            outcomes.append("accepted" if entry.result < 2000 else "invalid" if entry.result == 2001 else "refused")

    game.rig.simulation.observers.append(note)

    for _ in range(100):
        if chance.random() < 0.1:
            _log_in_differently(game, chance, keep)
        game.play(chance, tamper)
        if chance.random() < 0.3:
            game.send(chance.choice(CLIENTS), tamper(etree.tostring(chance.choice(specimens()), encoding="unicode")))
    game.save_and_restore()
    game.finish()
    return outcomes


def _log_in_differently(game, chance, keep):
    """In another language, with fewer services, or by a damaged login. The session serves the next few moves."""
    client, session = chance.choice(CLIENTS), game.rig.connect()
    offered = (session.greeting.all(f"epp:{name}") for name in ("objURI", "extURI", "lang"))
    *services, languages = ([each for each in values if chance.random() < 0.8] or values for values in offered)
    frame = frames.login(client, frames.PASSWORDS[client], *services, chance.choice(languages)).encode()
    if chance.random() < 0.3:  # with no newPW among the donors, which would lock the game out
        frame = damaged_xml(chance, frame, list(etree.fromstring(frame).iterdescendants()))
    keep({"profile": game.profile, "last frame": frame})
    if session.send(frame).code == 1000 and session.channel.session.client == client:
        game.session(client).channel.closed()
        game.sessions[client] = session
    else:
        session.channel.closed()
