"""A create that runs, though its reply is lost, and how a client recovers."""

from simulator.cli.demos.commands import auth_info, years
from simulator.cli.demos.stage import Departure, Stage, day, require, require_text, require_years_later, text
from simulator.testing.control import SimulatorError

NAME = "tailor.example"


def play(stage: Stage) -> None:
    stage.set("gtld")
    registrar = stage.session("ClientX")

    stage.step("Arm a fault")
    stage.control.do("add_fault", when={"command": "domain:create"}, times=1, effect="lose_response")
    stage.event("The operator adds the fault lose_response", "yellow")
    stage.tell("The next create will run, but the connection will close before its reply.")

    stage.step("The registrar sends a create")
    try:
        registrar.run("domain:create", NAME, years(2), auth_info())
    except SimulatorError as error:
        stage.event(f"{registrar.client} < no reply: {error}", "red")
    else:
        raise Departure("the reply to the create should be lost, but it arrived")
    stage.tell("The registrar cannot tell whether it has the name. Should it charge its customer?")

    stage.step("It connects again, and repeats the command")
    registrar = stage.session("ClientX")
    refusal = registrar.run("domain:create", NAME, years(2), auth_info(), code=2302)
    stage.tell(f'"{text(refusal, "reason")}". A careless client now tells its customer that someone else was quicker.')

    stage.step("A careful client asks whose it is")
    info = registrar.run("domain:info", NAME)
    sponsor, created = require_text(info, "clID", registrar.client), day(info, "crDate")
    expiry = require_years_later(info, created, 2)
    stage.tell(f"{sponsor} has had it since {created}, until {expiry}. The first create did succeed.")

    stage.step("The journal has the registry's side")
    creates = [entry for entry in stage.control.get("journal")["items"] if entry["command"] == "domain:create"]
    outcomes = [(entry["result"], entry["fault"]) for entry in creates]
    require("the journal's creates", outcomes, [(1000, "lose_response"), (2302, None)])
    stage.tell(f"The first create earned {outcomes[0][0]} and met the fault {outcomes[0][1]}.")
    stage.tell("After a lost reply, ask with an info before you repeat a command or report a failure.")
