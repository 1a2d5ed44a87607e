"""Tells a frame that was logged again from one that was sent again."""

from collections import OrderedDict
from collections.abc import Iterable, Iterator

from simulator.recordings.frames import parsed
from simulator.recordings.pairing.sightings import Sighting

AT_ONCE = 2  # seconds. A client waits longer than this before it tries again.
_NEARBY = 5  # commands, in a log without times. A test server that is reset gives the same svTRIDs again.
_MOST_REMEMBERED = 2000


def identity(reply: Sighting) -> tuple[object, ...]:
    """Copies of a reply may differ in white space and masks. Each greeting is all that it says."""
    if reply.kind == "greeting" or not reply.server_trid:
        return (_content(reply.xml),)
    return reply.server_trid, reply.client_trid, reply.code, reply.verb, reply.names


def are_twins(first: Sighting, second: Sighting) -> bool:
    """Whether two commands say the same."""
    return (first.client_trid, first.verb, first.names) == (second.client_trid, second.verb, second.names) and (
        first.xml == second.xml or _content(first.xml) == _content(second.xml)
    )


def _content(xml: str) -> int:
    if (root := parsed(xml)) is None:
        return hash(xml)
    said = [each for each in root.iter() if not str(each.tag).lower().endswith("pw")]  # One copy may be masked.
    return hash(tuple((each.tag, frozenset(each.items()), (each.text or "").strip()) for each in said))


def with_repeats_marked(sightings: Iterable[Sighting]) -> Iterator[Sighting]:
    """Mark the replies and greetings that came just before. A server gives each reply an svTRID of its own."""
    seen = OrderedDict[tuple[object, ...], tuple[float | None, int]]()
    commands, last_trid, are_trids_unique = 0, None, True
    for sighting in sightings:
        if sighting.kind == "command":
            commands += 1
        elif not sighting.problem:
            key, now = identity(sighting), sighting.time.timestamp() if sighting.time else None
            if key in seen:
                then, commands_then = seen.pop(key)
                is_soon = (
                    commands - commands_then <= _NEARBY if now is None or then is None else abs(now - then) <= AT_ONCE
                )
                is_unique = sighting.kind == "greeting" or (are_trids_unique and sighting.server_trid)
                sighting.is_repeat = is_soon and bool(is_unique or 0 < commands == commands_then)
            elif last_trid and sighting.server_trid == last_trid:
                are_trids_unique = False
            seen[key], last_trid = (now, commands), sighting.server_trid or last_trid
            if len(seen) > _MOST_REMEMBERED:
                seen.popitem(last=False)
        yield sighting
