"""A gTLD domain from the check to the purge (RFC 4931, RFC 3915)."""

from simulator.cli.demos.commands import auth_info, payload, tag, years
from simulator.cli.demos.stage import Stage, day, news, require_text, require_values, require_years_later, text

NAME = "bakery.example"
SERVERS = ("ns1.hosting.invalid", "ns2.hosting.invalid")


def play(stage: Stage) -> None:
    stage.set("gtld", contacts=["baker1"], hosts=SERVERS)
    registrar = stage.session("ClientX")

    stage.step("Is the name free?")
    require_values(registrar.run("domain:check", NAME), "name", "avail", "1")
    stage.tell(f"{NAME} is available. A check reserves nothing.")

    stage.step("Register it for a year")
    created = registrar.run("domain:create", NAME, years(1), tag("domain:registrant", "baker1"), auth_info())
    expiry = require_years_later(created, day(created, "crDate"), 1)
    status = require_values(registrar.run("domain:info", NAME), "status", "s", "inactive")
    stage.tell(f"It is registered until {expiry}. Its status is {status}, because it has no name servers.")

    stage.step("Give it name servers")
    servers = tag("domain:ns", *(tag("domain:hostObj", server) for server in SERVERS))
    registrar.run("domain:update", NAME, tag("domain:add", servers))
    status = require_values(registrar.run("domain:info", NAME), "status", "s", "ok")
    stage.tell(f"The status is now {status}.")

    stage.step("A year passes, and nobody renews")
    stage.advance(by="1y")
    message = registrar.read_message()
    require_text(message, "operation", "autoRenew")
    info = registrar.run("domain:info", NAME)
    grace = require_values(info, "rgpStatus", "s", "autoRenewPeriod")
    stage.tell(f'The poll queue says: "{news(message)}"')
    stage.tell(f"It now runs until {require_years_later(info, expiry, 1)}, and is in its {grace}.")

    stage.step("The customer does not pay, so the registrar deletes it")
    registrar.run("domain:delete", NAME, code=1001)
    info = registrar.run("domain:info", NAME)
    phase = require_values(info, "rgpStatus", "s", "redemptionPeriod")
    require_values(registrar.run("domain:check", NAME), "name", "avail", "0")
    stage.tell(f"The added year is taken back: the expiry is {require_years_later(info, expiry, 0)} again.")
    stage.tell(f"The name is in its {phase}: it can be restored, and nobody else can have it.")

    stage.step("A month later it is too late to restore")
    stage.advance(by="31d")
    phase = require_values(registrar.run("domain:info", NAME), "rgpStatus", "s", "pendingDelete")
    restore = payload("rgp:update", tag("rgp:restore", op="request"))
    refusal = registrar.run("domain:update", NAME, tag("domain:chg"), extension=restore, code=2304)
    stage.tell(f'The name is in {phase}, and the registry refuses: "{text(refusal, "reason")}".')

    stage.step("The name is purged")
    stage.advance(by="5d")
    message = registrar.read_message()
    require_values(message, "name", "paResult", "1")
    require_values(registrar.run("domain:check", NAME), "name", "avail", "1")
    stage.tell(f"The delete was completed on {day(message, 'paDate')}. {NAME} is free for anyone.")
