"""A contested .br release process (draft-neves-epp-brdomain-03 §2.3)."""

from simulator.cli.demos.commands import auth_info, payload, tag
from simulator.cli.demos.stage import Session, Stage, day, news, require, require_text, require_values, text
from simulator.testing.connection import Response

NAME = "padaria.com.br"
FIRST, SECOND = "11.222.333/0001-81", "11.444.777/0001-61"
SERVERS = ("ns1.example.net", "ns2.example.net")


def play(stage: Stage) -> None:
    stage.set("br", organizations=[FIRST, {"id": SECOND, "sponsor": "ClientY"}], released=[NAME])
    first, second = stage.session("ClientX"), stage.session("ClientY")

    stage.step("A deleted name waits for the release process")
    refusal = _request(first, FIRST, code=2306)
    stage.tell(f'Being quick does not help: "{text(refusal, "reason")}".')

    stage.step("The process opens, and two organizations ask")
    _go_to_opening(stage)
    requests = [_request(first, FIRST), _request(second, SECOND)]
    tickets = [text(request, "ticketNumber") for request in requests]
    require_values(requests[1], "releaseProc", "status", "waiting")
    require_text(requests[1], "ticketNumberConc", tickets[0])
    stage.tell(f"A create makes a ticket, not a domain. Tickets {tickets[0]} and {tickets[1]} both wait.")
    stage.tell(f"The process ends on {day(requests[1], 'limit')}.")

    stage.step("Nothing sets them apart, so nobody wins")
    stage.advance(to=text(requests[1], "limit"))
    _outcome(first, tickets[0], won=False)
    stage.tell(f'Both tickets are denied: "{news(_outcome(second, tickets[1], won=False))}"')

    stage.step("A month later both ask again, and the second claims a right to the name")
    _go_to_opening(stage)
    requests = [_request(first, FIRST), _request(second, SECOND, tag("brdomain:releaseProcessFlags", flag1=1))]
    tickets = [text(request, "ticketNumber") for request in requests]
    stage.tell(f"Ticket {tickets[0]} came first, but ticket {tickets[1]} has flag1 raised.")

    stage.step("The flag decides")
    stage.advance(to=text(requests[1], "limit"))
    lost = require_values(_ticket(first, tickets[0]), "releaseProc", "status", "denied")
    won = require_values(_ticket(second, tickets[1]), "releaseProc", "status", "resolved")
    stage.tell(f"Ticket {tickets[0]} is {lost}, and ticket {tickets[1]} is {won}.")

    stage.step("The winning ticket becomes a domain")
    stage.advance(by="2m")
    _outcome(first, tickets[0], won=False)
    _outcome(second, tickets[1], won=True)
    info = second.run("domain:info", NAME)
    flag = require_values(info, "publicationStatus", "publicationFlag", "published")
    holder = require_text(info, "organization", SECOND)
    stage.tell(f"{NAME} belongs to {holder} until {day(info, 'exDate')}, and is {flag}.")


def _request(session: Session, organization: str, flags: str = "", code: int = 1001) -> Response:
    servers = tag("domain:ns", *(tag("domain:hostAttr", tag("domain:hostName", server)) for server in SERVERS))
    extension = payload("brdomain:create", tag("brdomain:organization", organization), flags)
    return session.run("domain:create", NAME, servers, auth_info(""), extension=extension, code=code)


def _ticket(session: Session, number: str) -> Response:
    return session.run("domain:info", NAME, extension=payload("brdomain:info", tag("brdomain:ticketNumber", number)))


def _outcome(session: Session, ticket: str, *, won: bool) -> Response:
    message = session.read_message()
    require_text(message, "ticketNumber", ticket)
    require_values(message, "name", "paResult", str(int(won)))
    return message


def _go_to_opening(stage: Stage) -> None:
    entry = stage.control.get("registries", "br", "released", NAME)
    require("the name's state", entry["state"], "waiting")
    stage.advance(to=entry["until"])
