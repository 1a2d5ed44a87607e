"""Ten students on one server, over real sockets."""

from xml.etree import ElementTree

from click.testing import CliRunner

from simulator.cli.main import main
from tests.support.lesson import STUDENTS, TASKS, marks, work

SKIPS = dict(zip(STUDENTS[1::2], TASKS, strict=True))


def report_command(server, *arguments):
    return CliRunner().invoke(main, ["report", *arguments], env={"EPPSIM_CONTROL_URL": server.control_url})


def test_each_of_ten_passes_or_fails_alone(server, tmp_path):
    server.do("load_scenario", name="lesson")
    sessions = {client: work(server, client, SKIPS.get(client)).session for client in STUDENTS}
    for client in STUDENTS:
        report = server.get(f"/v1/report?client={client}")
        expected = [task != SKIPS.get(client) for task in TASKS]
        expected[2] &= expected[1]  # A domain without name servers also has the status inactive.
        assert (marks(report), report["passed"]) == (expected, client not in SKIPS), report
        assert not [other for other in STUDENTS if other != client and other in str(report)]
    assert report_command(server, "--client", "student01").exit_code == 0

    result = report_command(server, "--junit", str(tmp_path / "new" / "class.xml"))
    assert (result.exit_code, result.stdout.splitlines()[0]) == (1, "6 of 50 expectations not met")
    cases = ElementTree.parse(tmp_path / "new" / "class.xml").findall(".//testcase")
    assert len({case.get("name") for case in cases}) == 50
    assert {case.get("name").partition(":")[0] for case in cases if case.find("failure") is not None} == {*SKIPS}

    for client in SKIPS:
        assert server.do("reset_registrar", client=client) == {"client": client, "closed": 1, "left": []}
        sessions[client].expect_closed()
        assert marks(server.get(f"/v1/report?client={client}")) == [False] * 5
        work(server, client)
    sessions["student01"].poll().expect(1300)
    assert report_command(server).exit_code == 0


def test_a_misspelt_registrar_gets_no_report(server):
    result = report_command(server, "--client", "ClientZZ")
    assert (result.exit_code, "unknown registrar" in result.output) == (1, True)
    assert server.attempt("reset_registrar", client="ClientZZ").status == 400
