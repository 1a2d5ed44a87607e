"""The console on the likenesses, in one browser session."""

import pytest
from playwright.sync_api import expect

from simulator.epp.command import read_command
from simulator.journal.matching import commands_of
from simulator.scenario.format import shipped
from tests.support.rig import Rig

LIST = """async (registry) => {
  const { templatesFor } = await import("/console/send/templates.js");
  window.settings = await (await fetch(`/v1/registries/${registry}`)).json();
  window.templates = templatesFor(settings);
  return templates.map(({ id }) => id);
}"""
FILL = """async ([registry, client, id, given]) => {
  const { filledIn } = await import("/console/send/templates.js");
  const { suggestions } = await import("/console/send/suggestions.js");
  const template = templates.find((each) => each.id === id);
  return filledIn(template, await suggestions(registry, settings, client, template, given));
}"""


class Sender:
    """Has the console fill in each template as the registry then stands. Every command must be accepted."""

    def __init__(self, console, server, **scenario):
        self.console, self.server = console, server
        server.do("load_scenario", **scenario)
        (self.registry,) = server.get("/v1/info")["registries"]
        console.go("timeline")
        console.catch_up()
        self.offered = console.page.evaluate(LIST, self.registry)
        self.sent, self.commands = set(), set()

    def advance(self, by):
        self.server.do("advance_clock", by=by)
        self.console.catch_up()

    def send(self, kind, *labels, client="ClientX", **given):
        for template in (f"{kind} {label}" for label in labels):
            frame = self.console.page.evaluate(FILL, [self.registry, client, template, given])
            answer = self.server.do("send_command", client=client, frame=frame)
            assert answer["result"] < 2000, f"{template}: {answer['reason']}\n{frame}"
            self.sent.add(template)
            self.commands.add(read_command(frame.encode()).name)

    def transfers(self, kind, *other_requests, **given):
        for ending, client in (("cancel", "ClientY"), ("reject", "ClientX"), ("approve", "ClientX")):
            self.send(kind, "transfer request", "transfer query", client="ClientY", **given)
            self.send(kind, f"transfer {ending}", client=client, **given)
        for request in other_requests:
            self.send(kind, request, "transfer cancel", **given)

    def finish(self, name, absent=(), unsent=()):
        """Each template has been sent, and each command of the registry has one."""
        self.server.do("queue_message", client="ClientX", text="Hello")
        self.send("session", "poll", "poll ack", "logout")
        assert set(self.offered) - self.sent == {"session hello", *unsent}
        known = set(commands_of(Rig(shipped(name)).simulation.world.registry(None)))
        assert known - self.commands == {"login", "invalid", "hello", *absent}


def thin_registry(sender):
    sender.send("host", "check", "create", "info", "update", "update (unlock)", "delete")
    sender.send("domain", "check", "create", "info", "create (an IDN)")
    sender.send("domain", "update", "update (lift the hold)", "update (add a DS record)", "renew")
    sender.advance("61d")


def on_verisign(console, server):
    sender = Sender(console, server, name="verisign")
    thin_registry(sender)
    sender.send("domain", "check (claims)")
    sender.send("domain", "info (the sponsor's WHOIS server)", "update (sync the expiry)", name="example.net")
    sender.send("balance", "info")
    sender.transfers("domain")
    sender.send("domain", "delete", "restore request", "restore report", client="ClientY")
    sender.finish("verisign")

    console.go("objects/gtld/domains/example.net")
    expect(console.main.get_by_text("What RDAP publishes")).to_be_visible()
    console.follow("Renew")
    console.send(1000)
    console.go("objects/gtld")
    expect(console.main.get_by_role("navigation", name="Kinds")).to_contain_text("HostsApplications")
    console.go("billing")
    expect(console.main).to_contain_text("A sync costs 2.00, and 1.00 for each month.")


def on_google(console, server):
    sender = Sender(console, server, name="google")
    thin_registry(sender)
    sender.send("domain", "check (with fees)", "create (with a fee)", "renew (with a fee)", name="rich.example")
    sender.send("domain", "create (an IDN, with a fee)", name="café.dev")
    sender.transfers("domain", "transfer request (with a fee)")
    sender.send("domain", "delete", "restore request", client="ClientY")
    for name, create, request in (("a.dev", "token", "token"), ("b.dev", "token, with a fee", "token, with a fee")):
        server.do("add_objects", tokens=[{"name": name, "token": f"first-{name}"}])
        sender.send("domain", "check (token)", f"create ({create})", name=name)
        server.do("add_objects", tokens=[{"name": name, "token": f"second-{name}"}])
        sender.send("domain", "info (ask for the token)", name=name)
        sender.send("domain", f"transfer request ({request})", name=name, client="ClientY")
    # The fee of a restore includes a renewal only once the name has expired.
    sender.advance("10d")
    sender.send("domain", "delete", "restore request (with a fee)", name="rich.example")
    server.do("add_objects", domains=[{"name": "old.dev", "expires": "now+1d"}])
    sender.send("domain", "delete", name="old.dev")
    sender.advance("2d")
    sender.send("domain", "restore request (with a fee)", name="old.dev")
    with pytest.raises(AssertionError, match="the phase claims"):  # Google answers it only in a claims period.
        sender.send("domain", "check (claims)")
    sender.finish("google", unsent=["domain check (claims)"])

    console.go("objects/gtld/domains/old.dev")
    console.expect_state("Registered")
    expect(console.main.locator(".diagram")).not_to_contain_text("Pending restore")


def on_registrobr(console, server):
    sender = Sender(console, server, name="registrobr")
    sender.send("organization", "check", "create", "info", "update", "delete")
    sender.send("contact", "check", "create")
    sender.send("contact", "info", "update", id="hkk")
    sender.transfers("contact", id="hkk")
    sender.send("contact", "delete", id="hkk", client="ClientY")
    sender.send("asn", "check", "create", "info", "update", "renew")
    sender.transfers("asn")
    sender.send("asn", "delete", client="ClientY")
    server.do("add_objects", released=[{"name": "velha.com.br", "offered": True}])
    sender.send("domain", "create", name="velha.com.br")
    sender.send("ticket", "info", "update", "update (raise flag 1)", name="velha.com.br")
    sender.send("domain", "check", "create")
    sender.advance("2m")
    sender.send("domain", "info", "update", "update (lift the hold)", "update (add a DS record)")
    sender.send("domain", "update (renew by itself)", "renew")

    console.go("objects/br/domains/padaria.com.br")
    console.expect_state("Registered")
    expect(console.main).not_to_contain_text("ransfer")
    console.page.evaluate(LIST, "br")
    sender.send("domain", "delete")
    sender.finish("registrobr", absent=["domain:transfer"])


def on_eurid(console, server):
    sender = Sender(console, server, name="eurid")
    sender.send("domain", "check", "create", "info", "update", "update (lift the hold)", "renew", "delete")
    sender.send("nsgroup", "check", "create", id="main")
    sender.send("nsgroup", "info", "update", "delete", id="main")
    sender.send("contact", "info", "update", id="jd1234")
    with pytest.raises(AssertionError, match="a contact needs contact-ext"):
        sender.send("contact", "create")
    with pytest.raises(AssertionError, match="a transfer needs domain-ext"):
        sender.send("domain", "transfer request", client="ClientY", name="example.eu")


def on_a_thin_registry_in_a_launch(console, server):
    phase = {"phase": "landrush", "until": "+1d", "applications": True}
    gtld = {"like": "verisign", "phases": [phase], "hosts": ["a.ns.invalid", "b.ns.invalid"]}
    sender = Sender(console, server, scenario={"version": 1, "registries": {"gtld": gtld}})
    sender.send("domain", "create (launch phase)")
    sender.send("application", "info", "update", "delete")


def on_google_in_a_claims_period(console, server):
    gtld = {"like": "google", "phases": [{"phase": "claims", "until": "+90d"}]}
    Sender(console, server, scenario={"version": 1, "registries": {"gtld": gtld}}).send("domain", "check (claims)")


def test_each_template_is_accepted_and_the_pages_fit(console, server):
    launches = on_a_thin_registry_in_a_launch, on_google_in_a_claims_period
    for story in (on_verisign, on_google, on_registrobr, on_eurid, *launches):
        story(console, server)
