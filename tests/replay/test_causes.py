"""What is a difference and what is given, where a replay could flatter or count one cause again."""

from dataclasses import replace

from simulator.replay.player import Player
from tests.replay.test_player import CONTACT, HOLD, SECRET, Theirs, script, verdicts

POLL = '<poll op="req"/>'
GROUP, EXTRA = "urn:example:group-1.0", "urn:example:extra-1.0"


def found(log, like=None):
    outcomes = Player(like, log).play()
    return [(each.way, each.path) for outcome in outcomes for each in outcome.differences]


def after_two_requests(**poll_style):
    """ClientX has rejected the first. Messages of ours that they lack are found whatever else waits."""
    theirs = Theirs(domains=[{"name": "a.shop", "created": "2020-03-01"}], policy={"poll_style": poll_style})
    theirs.run("transfer", SECRET, "request", "ClientY")
    theirs.run("transfer", op="reject")
    theirs.wait(1)
    theirs.run("transfer", SECRET, "request", "ClientY")
    while "1301" in (reply := theirs.send(POLL)):
        theirs.send(f'<poll op="ack" msgID="{reply.partition(" id=")[2].split(chr(34))[1]}"/>')
    return theirs.log


def test_a_message_that_only_we_queue_for_a_command_of_the_log_is_a_difference():
    log = after_two_requests(tells_actor=False)
    assert found(log, script(policy={"poll_style": {"tells_actor": True}})) == [("extra", "msgQ/msg[clientRejected]")]
    assert found(log, script(policy={"poll_style": {"tells_actor": False}})) == []


def test_a_message_that_only_they_queue_for_a_purge_is_a_difference():
    theirs = Theirs()
    theirs.run("create", SECRET)
    theirs.wait(10)
    theirs.run("delete")
    theirs.wait(60)
    theirs.send(POLL)
    assert verdicts(theirs.log, script(policy={"poll_style": {"silent": ["autoPurge"]}})) == [
        "agrees",
        "agrees",
        "code",
    ]


def test_text_that_they_accepted_does_not_make_us_refuse_a_later_update():
    theirs = Theirs(policy={"checks": {"postal_info_not_ascii": False}})
    theirs.run("create", CONTACT.replace("Riga", "Rīga"), kind="contact")
    theirs.run("update", "<d:id>anna</d:id><d:chg><d:email>a@example.com</d:email></d:chg>", kind="contact")
    assert verdicts(theirs.log) == ["code", "agrees"]


def test_a_renew_may_state_the_local_date_of_an_expiry_that_we_took_over():
    zone = {"time_zone": "Europe/Riga"}
    theirs = Theirs(policy={"expiry_style": {"time": "next_day"} | zone, "reply_style": zone})
    assert "2027-01-06T00:00" in theirs.run("create", SECRET)
    assert 'code="1000"' in theirs.run("renew", "<d:curExpDate>2027-01-06</d:curExpDate>")
    assert verdicts(theirs.log) == ["data", "agrees"]


def test_a_2201_is_not_put_down_to_a_transfer_for_which_there_was_no_time():
    theirs = Theirs(domains=[{"name": "b.shop", "sponsor": "ClientY"}])
    theirs.send(_info("b.shop"))
    theirs.run("create", SECRET)
    theirs.run("update", HOLD)
    theirs.log[-1] = replace(theirs.log[-1], response=theirs.log[-1].response.replace('"1000"', '"2201"'))
    assert verdicts(theirs.log) == ["given", "agrees", "code"]
    theirs.log[-1] = replace(theirs.log[-1], time=theirs.log[-1].time.replace(month=6))
    assert verdicts(theirs.log)[-1] == "given"


def _info(name, namespace="urn:ietf:params:xml:ns:domain-1.0"):
    return f'<info><d:info xmlns:d="{namespace}"><d:name>{name}</d:name></d:info></info>'


def test_kept_data_of_an_earlier_object_is_given_once():
    keys = {"keeps": [{"namespace": EXTRA, "kind": "domain"}]}
    theirs = Theirs(domains=[{"name": "a.shop", "kept": {"extra": {"colour": "red"}}}], **keys)
    assert "red" in theirs.run("info")
    theirs.run("info")
    theirs.log.append(replace(theirs.log[-1], response=theirs.log[-1].response.replace(">red<", ">blue<")))
    assert verdicts(theirs.log, script(**keys)) == ["given", "agrees", "data"]


def test_a_plain_object_from_before_the_log_is_given_once():
    keys = {"plain_objects": [GROUP]}
    theirs = Theirs(objects=[{"kind": "group", "id": "main", "data": {"ns": "a.invalid"}}], **keys)
    assert "a.invalid" in theirs.send(_info("main", GROUP))
    theirs.send(_info("main", GROUP))
    assert verdicts(theirs.log, script(**keys)) == ["given", "agrees"]


def test_a_zone_that_shows_up_late_is_in_the_script(monkeypatch):
    monkeypatch.setattr("simulator.replay.player.READ_AHEAD", 1)
    theirs = Theirs(zones=["shop", "late"])
    theirs.run("check")
    theirs.send(_info("a.late").replace("info", "check"))
    player = Player("verisign", theirs.log)
    assert player.script.scenario.registries["gtld"].zones == ("shop",)
    list(player.play())
    assert player.script.scenario.registries["gtld"].zones == ("shop", "late")
