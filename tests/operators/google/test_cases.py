"""Plays the cases made from Nomulus's own tests against the likeness, and compares the result codes."""

import json
import re

from tests.support.needs import reference_dir
from tests.support.rig import Rig

# Each case whose code differs, with the reason. docs/reference/likenesses.md has the figure.
DIFFERENT = {
    "DomainCreateFlowTest.testFailure_badTcnIdChecksum": (
        "The checksum in a notice's id is not verified. No clearinghouse is simulated that would give a client one."
    ),
    "DomainUpdateFlowTest.testFailure_missingFeeOnNonFreeUpdate": (
        "Only that test's own pricing code makes this update cost money, and the scenario cannot say so."
    ),
    "HostCreateFlowTest.testSuccess_tldWithHyphenOn3And4": (
        "Nomulus spares the last label the rule against hyphens in places 3 and 4. No such top-level domain exists."
    ),
}


def connected(rig, case, step):
    connection = rig.connect()
    if client := step["connect_as"]:
        accounts = case["scenario"]["registries"]["gtld"]["registrars"]
        password = next(each["password"] for each in accounts if each["id"] == client)
        extensions = [f"urn:ietf:params:xml:ns:{name}" for name in step["extensions"]]
        connection.login(client, password, extensions=extensions).expect(1000)
    return connection


def codes(case):
    """Theirs and ours for each step. A greeting has None."""
    rig, connection, last_read = Rig(case["scenario"], start=None), None, None
    for step in case["steps"]:
        rig.do("advance_clock", to=step["time"])
        if "connect_as" in step:
            connection = connected(rig, case, step)
        request = step["request"]
        reply = connection.send(re.sub('msgID="[^"]*"', f'msgID="{last_read}"', request) if last_read else request)
        if reply.code == 1301:
            last_read = reply.one("epp:msgQ/@id")
        yield step["code"], reply.code


def test_the_codes_agree_but_for_the_listed_cases():
    lines = (reference_dir() / "operators/google/nomulus-cases.jsonl").read_text("utf-8").splitlines()
    played = [(case["test"], *pair) for case in map(json.loads, lines) for pair in codes(case)]
    different = [(name, theirs, ours) for name, theirs, ours in played if theirs != ours]
    assert [each for each in different if each[0] not in DIFFERENT] == []
    assert {name for name, _, _ in different} == set(DIFFERENT)
    assert len(different) <= 0.02 * len(played)
