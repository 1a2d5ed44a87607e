"""A transfer that is refused, then rejected, and at last approved by the clock (RFC 4931 §3.2.4)."""

from simulator.cli.demos.commands import auth_info, tag
from simulator.cli.demos.stage import Stage, day, news, require_text, require_values, require_years_later, text

NAME, HOST = "florist.example", "ns1.florist.example"
LOCK = "clientTransferProhibited"


def play(stage: Stage) -> None:
    stage.set("gtld", domains=[{"name": NAME, "statuses": [LOCK], "nameservers": [HOST]}], hosts=[HOST])
    losing, gaining = stage.session("ClientX"), stage.session("ClientY")

    stage.step("The domain is with ClientX")
    info = losing.run("domain:info", NAME)
    require_text(info, "clID", losing.client)
    expiry, secret = day(info, "exDate"), text(info, "pw")
    stage.tell(f"{NAME} runs until {expiry}. Its holder takes the authInfo, {secret}, to {gaining.client}.")

    stage.step("ClientY asks for it, but it is locked")
    refusal = gaining.run("domain:transfer", NAME, auth_info(secret), op="request", code=2304)
    stage.tell(f'The registry refuses: "{text(refusal, "reason")}".')

    stage.step("ClientX unlocks it, and ClientY asks again")
    losing.run("domain:update", NAME, tag("domain:rem", tag("domain:status", s=LOCK)))
    request = gaining.run("domain:transfer", NAME, auth_info(secret), op="request", code=1001)
    state = require_text(request, "trStatus", "pending")
    stage.tell(f"The transfer is {state}. {text(request, 'acID')} has until {day(request, 'acDate')} to answer.")

    stage.step("ClientX reads its poll queue, and rejects")
    require_text(losing.read_message(), "reID", gaining.client)
    losing.run("domain:transfer", NAME, op="reject")
    message = gaining.read_message()
    state = require_text(message, "trStatus", "clientRejected")
    stage.tell(f'{gaining.client} learns it from its own queue: "{news(message)}" The state is {state}.')

    stage.step("ClientY asks a third time, and ClientX stays silent")
    request = gaining.run("domain:transfer", NAME, auth_info(secret), op="request", code=1001)
    stage.advance(to=text(request, "acDate"))
    message = gaining.read_message()
    state = require_text(message, "trStatus", "serverApproved")
    stage.tell(f'Silence counts as consent: "{news(message)}" The state is {state}.')

    stage.step("The domain is with ClientY")
    info = gaining.run("domain:info", NAME)
    require_values(info, "rgpStatus", "s", "transferPeriod")
    sponsor = require_text(info, "clID", gaining.client)
    require_text(gaining.run("host:info", HOST), "clID", sponsor)
    losing.run("domain:delete", NAME, code=2201)
    stage.tell(f"The transfer added a year, until {require_years_later(info, expiry, 1)}.")
    stage.tell(f"The host {HOST} moved to {sponsor} too, and {losing.client} can no longer delete the domain.")
