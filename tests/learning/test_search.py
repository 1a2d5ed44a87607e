"""The search, with learners that are made for each test."""

import pytest

from simulator import InputError, learn
from simulator.learning import api
from simulator.learning.proposals import Learner, Note, Proposal
from simulator.learning.search.replays import Replays
from tests.learning.learnt import Theirs
from tests.replay.test_player import SECRET

TAKEN, ABSENT = "policy.refusals.already_exists", "policy.refusals.object_not_found"
THEIR_REFUSALS = {"already_exists": {"code": 2306, "message": "Taken"}, "object_not_found": {"code": 2308}}


@pytest.fixture(scope="module")
def log():
    theirs = Theirs(policy={"refusals": THEIR_REFUSALS})
    theirs.run("info")
    for _ in range(3):
        theirs.run("create", SECRET)
    theirs.run("info")
    return theirs.log


@pytest.fixture
def learning(log, monkeypatch):
    def run(*finders, **options):
        monkeypatch.setattr(api, "all_learners", lambda: [Learner(each.__name__, (1, 0), each) for each in finders])
        return learn(log, **options)

    return run


def proposing(*settings, **options):
    """Each is a place, a value, and the code of the replies that support it."""

    def finder(evidence):
        for place, value, code in settings:
            support = [each for each in evidence.observations if each.theirs.code == code]
            yield Proposal(place, value, support, **options)

    return finder


def refusals(learnt):
    return learnt.keys["policy"].get("refusals")


def test_of_alternatives_the_one_that_helps_stays(learning):
    learnt = learning(proposing(*((f"{TAKEN}.code", code, 2306) for code in (2304, 2306, 2305))))
    assert refusals(learnt) == {"already_exists": {"code": 2306}}


def test_a_setting_cannot_live_on_the_credit_of_another(learning):
    learnt = learning(proposing((f"{TAKEN}.code", 2306, 2306), ("policy.max_sessions", 7, 2306)))
    assert refusals(learnt) == {"already_exists": {"code": 2306}}
    assert "max_sessions" not in learnt.keys["policy"]


def test_a_setting_that_shows_only_after_another_is_found(learning):
    learnt = learning(proposing((f"{TAKEN}.message", "Taken", 2306), (f"{TAKEN}.code", 2306, 2306)))
    assert refusals(learnt) == {"already_exists": THEIR_REFUSALS["already_exists"]}


def test_a_setting_that_spoils_other_exchanges_goes_and_its_neighbours_stay(learning):
    rule = {"when": "domain:create", "refuse": {"code": 2306, "message": "No"}}

    def too_broad(evidence):
        yield Proposal("rules", rule, evidence.observations[2:3], appends=True)

    learnt = learning(too_broad, proposing((f"{TAKEN}.code", 2306, 2306), (f"{ABSENT}.code", 2308, 2308)))
    assert "rules" not in learnt.keys
    assert learnt.summary.after.share("code") == 1


def test_what_the_log_states_needs_no_gain_but_must_do_no_harm(learning):
    learnt = learning(proposing(("policy.max_sessions", 7, 1000), ("policy.min_period", "2y", 1000), is_stated=True))
    assert learnt.keys["policy"]["max_sessions"] == 7
    assert "min_period" not in learnt.keys["policy"]


def test_many_settings_share_one_replay(learning, monkeypatch):
    played, play = [], Replays.play
    monkeypatch.setattr(Replays, "play", lambda self, keys: played.append(keys) or play(self, keys))
    learnt = learning(proposing((f"{TAKEN}.code", 2306, 2306), (f"{ABSENT}.code", 2308, 2308)))
    assert len(refusals(learnt)) == len(played) == 2


def test_a_learner_without_end_is_stopped_and_the_summary_says_so(learning):
    def restless(evidence):
        yield from (Proposal("policy.max_sessions", count, evidence.compared) for count in range(20, 2000))

    assert "has used all its replays" in str(learning(restless).summary)


def raising(evidence):
    raise KeyError("a.shop")


@pytest.mark.parametrize(
    ("faulty", "error"), [(raising, KeyError), (proposing(("policy.no_such_key", 1, 2306)), InputError)]
)
def test_a_faulty_learner_spoils_nothing_else_but_fails_a_strict_run(learning, faulty, error):
    sound = proposing((f"{TAKEN}.code", 2306, 2306))
    learnt = learning(faulty, sound)
    assert refusals(learnt) == {"already_exists": {"code": 2306}}
    assert f"The learner {faulty.__name__} " in str(learnt.summary)
    with pytest.raises(error):
        learning(faulty, sound, strict=True)


def test_a_setting_that_quotes_the_log_is_left_out_and_a_remark_is_cleaned(learning):
    learnt = learning(
        proposing((f"{TAKEN}.code", 2306, 2306), remark="as for a.shop with 2fooBAR"),
        proposing(("policy.success_messages", {"domain:create": "Made for ClientX"}, 1000), is_stated=True),
        lambda evidence: [Note("Add your accounts.")],
    )
    assert "# 2 exchanges, as at line 3. As for [withheld] with [withheld]." in learnt.text
    assert "ClientX" not in learnt.text
    assert "somebody's data: policy.success_messages" in str(learnt.summary)
    assert "Add your accounts." in learnt.summary.remarks


def test_like_gets_only_what_differs_and_its_hand_edits_survive(learning, tmp_path):
    (tmp_path / "own.yaml").write_text("policy: {max_sessions: 3, refusals: {already_exists: {code: 2306}}}")
    learnt = learning(
        proposing((f"{TAKEN}.code", 2306, 2306), (f"{ABSENT}.code", 2308, 2308)),
        proposing(("policy.max_sessions", 7, 1000), is_stated=True),
        like=tmp_path / "own.yaml",
    )
    assert learnt.keys["policy"] == {"refusals": {"object_not_found": {"code": 2308}}}


def test_a_setting_that_lost_more_than_it_gained_gets_another_try_beside_later_ones(monkeypatch):
    theirs = Theirs(policy={"refusals": {"already_exists": {"code": 2306}}})
    for verb in ("info", "info", "info", "create", "create"):
        theirs.run(verb, SECRET if verb == "create" else "")
    general, exception = ("policy.refusals.*.code", 2306, 2306), (f"{ABSENT}.code", 2303, 2303)
    learners = [Learner("a", (1, 0), proposing(general)), Learner("b", (2, 0), proposing(exception, is_stated=True))]
    monkeypatch.setattr(api, "all_learners", lambda: learners)
    assert refusals(learn(theirs.log, strict=True)) == {"*": {"code": 2306}, "object_not_found": {"code": 2303}}
