"""The stories of `eppsim demo`.

Start with stage.py, on which each story is told.
"""

from collections.abc import Callable
from typing import NamedTuple

from simulator.cli.demos import launch, life, lost_reply, number, release, transfer
from simulator.cli.demos.stage import Stage


class Story(NamedTuple):
    summary: str
    play: Callable[[Stage], None]


STORIES = {
    "life": Story("A domain's life, from the check to the purge", life.play),
    "transfer": Story("A domain moves to another registrar, at the third attempt", transfer.play),
    "launch": Story("A new zone goes through a contested sunrise and claims to open registration", launch.play),
    "release": Story("Two organizations contest a released .br name", release.play),
    "enum": Story("A telephone number gets NAPTR records, through two mappings", number.play),
    "lost-reply": Story("The reply to a create never arrives, and the client finds out what happened", lost_reply.play),
}
