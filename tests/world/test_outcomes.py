"""What became of a ticket or an application stays on record."""

from simulator.scenario.format import shipped
from tests.scenario import saved_state
from tests.support.br import NAME, br_rig, rivals
from tests.support.domains import element
from tests.support.rig import Rig


def ended(rig, key):
    return [(each["id"], each["status"], each["reason"]) for each in rig.show("outcomes", key)["outcomes"]]


def test_tickets_are_found_by_name_and_number_after_a_restore():
    rig = br_rig()
    for provider in rivals(rig)[:2]:
        provider.open()
    rig.advance("1h")
    rig.do("restore", snapshot=saved_state.saved(rig))
    lost = f"{NAME} was registered by another organization"
    assert ended(rig, NAME) == ended(rig, "2") == [("1", "registered", None), ("2", "denied", lost)]


def test_applications_are_withdrawn_allocated_and_rejected():
    rig = Rig("version: 1\nextends: launch")
    rival = shipped("launch").scenario.timeline[0]["frame"]
    for _ in range(2):
        rig.do("send_command", client="ClientY", frame=rival)
    withdrawal = (
        '<delete xmlns="urn:ietf:params:xml:ns:launch-1.0">'
        "<phase>sunrise</phase><applicationID>APP-1</applicationID></delete>"
    )
    rig.client("ClientY").run("domain:delete", element("name", "acme.example"), extension=withdrawal).expect(1000)
    rig.do("award_application", id="APP-3")
    assert ended(rig, "APP-1") == [
        ("APP-1", "withdrawn", None),
        ("APP-3", "allocated", None),
        ("APP-2", "rejected", "acme.example was allocated to another application"),
    ]
