"""Faults, the drill, the Python client and `eppsim send` on each likeness."""

import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import pytest
from click.testing import CliRunner

from simulator import Simulator, SimulatorError
from simulator.cli.main import main
from simulator.testing.drill import runs
from simulator.testing.drill.plan import plan
from simulator.testing.drill.process import Exit
from simulator.testing.drill.verdicts import judge, judge_undisturbed
from tests.support import frames
from tests.support.br import COMPANY, GOOD
from tests.support.server import environment

CAREFUL = Path(__file__).parents[2] / "examples" / "drill" / "careful.py"


class Likeness(NamedTuple):
    name: str
    new: str
    old: str
    terms: dict  # what a create needs


VERISIGN = Likeness("verisign", "shop.com", "example.net", {"nameservers": ["ns1.example.net"]})
GOOGLE = Likeness("google", "shop.dev", "example.app", {"nameservers": ["ns1.example.net"]})
REGISTROBR = Likeness("registrobr", "loja.app.br", "velha.com.br", {"nameservers": GOOD, "organization": COMPANY})
EURID = Likeness("eurid", "shop.eu", "example.eu", {"nameservers": ["ns1.example.net"], "registrant": "jd1234"})


def on(*likenesses):
    return pytest.mark.parametrize("likeness", likenesses, ids=lambda each: each.name)


on_each = on(VERISIGN, GOOGLE, REGISTROBR, EURID)


@pytest.fixture
def sim(server, likeness):
    more = {"registries": {"br": {"domains": [likeness.old]}}} if likeness is REGISTROBR else {}
    server.do("load_scenario", scenario={"version": 1, "extends": likeness.name, **more})
    with Simulator.attach(server.control_url) as attached:
        yield attached


@on_each
def test_the_python_client_keeps_a_domain(sim, likeness):
    client, name = sim.client(), likeness.new
    assert client.available(name)
    client.create(name, years=1, **likeness.terms).expect()
    sim.advance_clock(by="2m")
    assert not client.available(name)
    assert client.info(name).text("clID") == "ClientX"
    assert client.renew(name, 2).text("exDate")[:10] == "2029-01-05"
    client.delete(name).expect(1000)
    sim.queue_message(client="ClientX", text="Hello")
    while (message := client.poll()).code != 1300:
        client.ack(message).expect()
    assert sim.report()["advice"] == []


@on(VERISIGN, GOOGLE)
def test_the_python_client_transfers_a_domain_and_reads_a_host(sim, likeness):
    losing, gaining, name = sim.client("ClientX"), sim.client("ClientY"), likeness.old
    for end in (gaining.cancel_transfer, losing.reject_transfer, losing.approve_transfer):
        gaining.request_transfer(name, years=1).expect(1001)
        assert gaining.query_transfer(name).text("trStatus") == "pending"
        end(name).expect(1000)
    assert gaining.info(f"ns1.{name}", kind="host").text("clID") == "ClientY"
    assert gaining.available("ns1.elsewhere.org", kind="host")
    gaining.delete(f"ns1.{name}", kind="host").expect(2305)


@on(VERISIGN)
def test_the_python_client_logs_in_again_for_a_service_that_the_greeting_lacks(sim, likeness):
    client = sim.client()
    for _ in range(2):
        assert client.command(f'<info><info xmlns="{frames.NAMESPACES["balance"]}"/></info>').text("creditLimit")
    assert [each["command"] for each in sim.journal(command="log*")] == ["login", "logout", "login"]


@on_each
def test_send_checks_and_empties_the_queue(sim, server, likeness):
    for text in ("First", "Second"):
        sim.queue_message(client="ClientY", text=text)
    words = ["send", "--client", "ClientY", "--check", likeness.new, "--check", likeness.old, "--poll"]
    done = CliRunner().invoke(main, words, env={"EPPSIM_CONTROL_URL": server.control_url, "EPPSIM_TOKEN": None})
    assert done.exit_code == 0, done.output
    assert [done.output.count(part) for part in ("<domain:cd>", 'code="1301"', 'code="1300"')] == [2, 2, 1]


@pytest.fixture
def drill(sim, monkeypatch):
    """Gives the verdicts on a habit, which takes a client and runs in this process, by the names of the trials."""

    def drill(habit, *troubles):
        def execute(*_):
            try:
                with sim.client() as client:
                    return Exit(habit(client), 0)
            except (SimulatorError, AssertionError):
                return Exit(1, 0)

        monkeypatch.setattr(runs, "execute", execute)
        runner = runs.Runner(sim.control, [], {}, 0)
        undisturbed = runner.run()
        trials = [trial for trial in plan(undisturbed.entries) if trial.name.endswith(troubles)]
        verdicts = {each.name.partition("/")[2]: judge(each, runner.run(each.fault), undisturbed) for each in trials}
        return {"undisturbed": judge_undisturbed(undisturbed), **verdicts}

    return drill


def names(verdicts):
    return {trial: verdict.name for trial, verdict in verdicts.items()}


@on_each
def test_the_drill_passes_a_client_that_asks_before_it_repeats(drill, likeness):
    def careful(client):
        with suppress(SimulatorError):
            client.create(likeness.new, **likeness.terms)
        assert not client.available(likeness.new) or client.check(likeness.new).elements("ticketNumber")
        before = client.info(likeness.old).text("exDate")
        with suppress(SimulatorError):
            client.renew(likeness.old, current_expiry=before)
        return int(client.info(likeness.old).text("exDate") == before)

    assert names(drill(careful, "lost-reply", "check/restyled")) == {
        "undisturbed": "worked",
        **dict.fromkeys(["domain:create/lost-reply", "domain:renew/lost-reply", "domain:check/restyled"], "recovered"),
    }


@on_each
@pytest.mark.parametrize(("asks_anew", "verdict"), [(True, "renewed twice"), (False, "retried blindly")])
def test_the_drill_catches_a_renew_that_is_repeated(sim, drill, likeness, asks_anew, verdict):
    def hasty(client):
        expiry = None if asks_anew else client.info(likeness.old).text("exDate")
        with suppress(SimulatorError):
            return int(not client.renew(likeness.old, current_expiry=expiry).ok)
        return int(not client.renew(likeness.old, current_expiry=expiry).ok)

    found = drill(hasty, "lost-reply")["domain:renew/lost-reply"]
    assert found.name == verdict
    assert ("+24 months" in found.evidence) == asks_anew
    assert ("blind_retry" in [each["code"] for each in sim.report()["advice"]]) != asks_anew


@on(GOOGLE)
def test_the_drill_knows_an_answer_by_its_refusal_and_not_by_its_code(drill, likeness):
    """That a domain was never transferred is 2002 here, which by its code says that the client was not understood."""
    verdicts = drill(lambda client: int(client.query_transfer(likeness.old).code != 2002))
    assert names(verdicts) == {"undisturbed": "worked"}


@on(VERISIGN, GOOGLE)
def test_the_careful_example_does_its_job(sim, server, likeness):
    variables = environment(
        EPPSIM_HOST="localhost",
        EPPSIM_PORT=str(server.port()),
        EPPSIM_CA_FILE=server.ca_file,
        EPPSIM_CLIENT_ID="ClientX",
        EPPSIM_PASSWORD=frames.PASSWORDS["ClientX"],
    )
    subprocess.run([sys.executable, CAREFUL, likeness.new, likeness.old], env=variables, check=True)
    assert [sim.domain(name)["expires"][:4] for name in (likeness.new, likeness.old)] == ["2027", "2032"]
