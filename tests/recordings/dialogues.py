"""Small dialogues with known pairs, sessions and times, to be written as logs of any form."""

from datetime import UTC, datetime, timedelta
from typing import NamedTuple

from simulator.recordings.log import Log

START = datetime(2027, 3, 4, 10, 20, 30, tzinfo=UTC)
EPP = '<epp xmlns="urn:ietf:params:xml:ns:epp-1.0">{}</epp>'
DOMAIN = 'xmlns:d="urn:ietf:params:xml:ns:domain-1.0"'
AUTH_INFO = "<d:authInfo><d:pw>2foo-BAR</d:pw></d:authInfo>"


class Turn(NamedTuple):
    time: datetime
    session: int
    client: str
    request: str | None
    response: str | None

    @property
    def frames(self):
        return [each for each in (self.request, self.response) if each]


def greeting(time, server="Registry"):
    return EPP.format(f"<greeting><svID>{server}</svID><svDate>{time.isoformat()}</svDate></greeting>")


def command(body, trid=None):
    return EPP.format(f"<command>{body}{f'<clTRID>{trid}</clTRID>' if trid else ''}</command>")


def reply(server_trid, trid=None, code=1000, data=""):
    ids = f"{f'<clTRID>{trid}</clTRID>' if trid else ''}<svTRID>{server_trid}</svTRID>"
    data = data and f"<resData>{data}</resData>"
    return EPP.format(
        f'<response><result code="{code}"><msg>Olá, "x"</msg></result>{data}<trID>{ids}</trID></response>'
    )


def about(verb, name, more=""):
    return f"<{verb}><d:{verb} {DOMAIN}><d:name>{name}</d:name>{more}</d:{verb}></{verb}>"


def data(kind, name, more):
    return f"<d:{kind} {DOMAIN}><d:name>{name}</d:name>{more}</d:{kind}>"


def dialogue(
    session=1, client="alice", start=START, step=timedelta(seconds=7), trid="T-{session}{n}", server="Registry"
):
    name = f"name{session}.example"
    steps = [
        (f"<login><clID>{client}</clID><pw>foo-BAR2</pw></login>", 1000, ""),
        (
            about("create", name, AUTH_INFO),
            1000,
            data("creData", name, f"<d:crDate>{(start + 2 * step).isoformat()}</d:crDate>"),
        ),
        (about("update", name), 1000, ""),
        (about("update", f"not-{name}"), 2303, ""),
        ('<poll op="req"/>', 1300, ""),
        ('<poll op="req"/>', 1300, ""),
        (about("info", name), 1000, data("infData", name, f"<d:clID>{client}</d:clID>{AUTH_INFO}")),
        ("<logout/>", 1500, ""),
    ]
    turns = [Turn(start, session, client, None, greeting(start, server))]
    for n, (body, code, shown) in enumerate(steps, 1):
        its = trid.format(session=session, n=n, client=client)
        turns.append(
            Turn(start + n * step, session, client, command(body, its), reply(f"S-{session}{n}", its, code, shown))
        )
    return turns


def lines(turns, form=lambda turn, frame: f"{turn.time.isoformat()} {frame}"):
    return "".join(f"{form(turn, frame)}\n" for turn in turns for frame in turn.frames)


def log_of(folder, text, name="epp.log"):
    (folder / name).write_bytes(text if isinstance(text, bytes) else text.encode())
    return Log(folder / name)


def read(log):
    return [Turn(each.time, each.session, each.client, each.request, each.response) for each in log]


def untimed(turns):
    return [each[1:] for each in turns]


def pairs(turns):
    return [each[3:] for each in turns]


def left_out(log):
    return {reason: [line for _, line in group.places] for reason, group in log.findings.left_out.items()}
