"""A launch: a contested sunrise, the claims period, and open registration (RFC 8334 and RFC 8495)."""

from datetime import datetime, timedelta

from simulator.cli.demos.commands import auth_info, payload, tag
from simulator.cli.demos.stage import Session, Stage, day, news, require, require_text, require_values, text
from simulator.testing.connection import Response

CONTESTED, CLAIMED, RESERVED = "acme.example", "aurora.example", "nic.example"
TOKEN = "won-at-auction"
PHASES = [{"phase": "sunrise", "until": "+30d", "applications": True}, {"phase": "claims", "until": "+120d"}]


def play(stage: Stage) -> None:
    tokens = [{"token": TOKEN, "name": RESERVED}]
    stage.set("gtld", zones=["example"], phases=PHASES, claims=["acme", "aurora"], reserved=["nic"], tokens=tokens)
    first, second = stage.session("ClientX"), stage.session("ClientY")
    sunrise_end, claims_end = (each["until"] for each in stage.control.get("registries", "gtld")["phases"][:2])
    _sunrise(stage, first, second, sunrise_end)
    _claims(stage, first)

    stage.step("The claims period ends, and the zone is open")
    stage.advance(to=claims_end)
    created = second.run("domain:create", "bakery.example", auth_info())
    stage.tell(f"From {day(created, 'crDate')}, a plain create is enough.")

    stage.step("A reserved name goes to the holder of its allocation token")
    second.run("domain:create", RESERVED, auth_info(), code=2201)
    first.run("domain:create", RESERVED, auth_info(), extension=payload("allocationToken:allocationToken", TOKEN))
    require("the token's user", stage.control.get("registries", "gtld", "tokens", RESERVED)["client"], first.client)
    stage.tell(f"{second.client} had no token. {first.client} had it, and it is now used up.")


def _sunrise(stage: Stage, first: Session, second: Session, end: str) -> None:
    stage.step("In sunrise, a name is only for the holder of a trademark")
    refusal = first.run("domain:create", CONTESTED, auth_info(), code=2003)
    stage.tell(f'The registry refuses: "{text(refusal, "reason")}".')

    stage.step("Two companies hold a mark for acme, and both apply")
    losing, winning = _apply(stage, first, "Acme Anvils"), _apply(stage, second, "Acme Rockets")
    stage.tell(f"A create makes an application, not a domain. {losing} and {winning} both wait until {end[:10]}.")

    stage.step("Sunrise ends with two applications for one name")
    stage.advance(to=end)
    _message(first, losing, "pendingAllocation")
    _message(second, winning, "pendingAllocation")
    check = first.run("domain:check", CONTESTED)
    require_values(check, "name", "avail", "0")
    stage.tell(f'Coming first does not help. Both are pendingAllocation, and a check says "{text(check, "reason")}".')

    stage.step(f"An auction decides, and the operator awards the name to {second.client}")
    stage.control.do("award_application", registry="gtld", id=winning)
    stage.event(f"The operator awards {winning}", "yellow")
    _message(second, winning, "allocated")
    stage.tell(f'{first.client} learns it by poll: "{news(_message(first, losing, "rejected"))}"')
    info = second.run("domain:info", CONTESTED)
    stage.tell(f"{CONTESTED} is with {require_text(info, 'clID', second.client)} until {day(info, 'exDate')}.")


def _claims(stage: Stage, session: Session) -> None:
    stage.step("In the claims period anyone may register, but some labels match a trademark")
    check = session.run("domain:check", CLAIMED, extension=_launch("check", "claims"))
    require_values(check, "name", "exists", "1")
    session.run("domain:create", CLAIMED, auth_info(), code=2003)
    stage.tell(f"{CLAIMED} has a claim, so a plain create is refused.")
    stage.tell(f"With the claim key, {text(check, 'claimKey')}, a registrar fetches a notice to show its customer.")

    stage.step("The customer accepts the notice")
    now = datetime.fromisoformat(stage.control.get("clock")["now"])
    notice = tag(
        "launch:notice",
        tag("launch:noticeID", "0123abcd0000000000000000001"),
        tag("launch:notAfter", f"{now + timedelta(days=1):%Y-%m-%dT%H:%M:%SZ}"),
        tag("launch:acceptedDate", f"{now:%Y-%m-%dT%H:%M:%SZ}"),
    )
    created = session.run("domain:create", CLAIMED, auth_info(), extension=_launch("create", "claims", notice))
    stage.tell(f"The create carries the notice, and {CLAIMED} is registered at once, until {day(created, 'exDate')}.")


def _launch(verb: str, phase: str, *content: str) -> str:
    return payload(f"launch:{verb}", tag("launch:phase", phase), *content)


def _apply(stage: Stage, session: Session, holder: str) -> str:
    """Gives the application's id."""
    mark = stage.control.do("issue_mark", labels=["acme"], holder=holder)
    stage.event(f"The clearinghouse signs a mark for {holder}", "yellow")
    extension = _launch("create", "sunrise", payload("smd:encodedSignedMark", mark["encoded"]))
    return text(session.run("domain:create", CONTESTED, auth_info(), extension=extension, code=1001), "applicationID")


def _message(session: Session, application: str, status: str) -> Response:
    message = session.read_message()
    require_text(message, "applicationID", application)
    require("the launch status", message.elements("status")[-1].get("s"), status)
    return message
