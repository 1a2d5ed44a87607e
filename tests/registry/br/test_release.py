"""The release process (brdomain §2.3). In 2026 the second Wednesdays begin 14 January, 11 February, 11 March."""

import pytest

from simulator.documents.problems import InputError
from simulator.registry.refusals import ObjectNotFound
from tests.support.br import LAME, NAME, RIVAL, SILENT, Provider, br_rig, flags, pendings, rivals

OFFERED = [{"name": NAME, "offered": True}]


def go(rig, day):
    rig.do("advance_clock", to=f"2026-{day}T00:00:00Z")


def standing(provider):
    reply = provider.check(asking=False)
    return reply.one("domain:name/@avail"), reply.one("brdomain:cd/@inReleaseProcess")


CLOSED, ON_OFFER, FREE = ("0", "0"), ("1", "1"), ("1", "0")


@pytest.mark.parametrize(
    ("deleted", "policy", "opening"),
    [
        ("2026-01-13T23:59:59Z", None, "2026-01-14"),
        ("2026-01-14T00:00:00Z", None, "2026-02-11"),
        ("2026-03-31T12:00:00Z", None, "2026-04-08"),  # April begins on a Wednesday
        ("2026-12-20T12:00:00Z", None, "2027-01-13"),
        ("2026-01-06T12:00:00Z", {"release_week": 1, "release_weekday": 7}, "2026-02-01"),
    ],
)
def test_the_calendar(deleted, policy, opening):
    rig = br_rig(policy, domains=[NAME])
    rig.do("advance_clock", to=deleted)
    Provider(rig).delete().expect(1000)
    assert rig.show("released", NAME)["until"] == f"{opening}T00:00:00Z"


@pytest.mark.parametrize("name", [NAME, "lo-já.com.br"])
def test_a_name_that_nobody_wants_waits_is_offered_and_is_freed(name):
    rig = br_rig(released=[NAME])
    x = Provider(rig, name=name)
    assert standing(x) == CLOSED
    assert "2026-01-14" in x.request().expect(2306).reason
    go(rig, "01-14")
    assert standing(x) == ON_OFFER
    rig.do("advance_clock", to="2026-01-20T23:59:59Z")
    assert standing(x) == ON_OFFER
    rig.advance("1s")
    assert standing(x) == FREE
    assert x.request().expect(1001).find("brdomain:pending") == []


def test_the_only_candidate_gets_the_name_when_the_process_ends():
    rig = br_rig(released=[NAME])
    x, y, _ = rivals(rig)
    go(rig, "01-14")
    reply = x.request()
    assert (pendings(reply, "releaseProc"), reply.one("brdomain:limit")) == (["waiting"], "2026-01-21T00:00:00.0Z")
    go(rig, "01-21")
    assert (pendings(x.ticket(1), "releaseProc"), standing(y)) == (["resolved"], CLOSED)
    y.request().expect(2306)
    rig.advance("1m")
    assert x.outcomes() == [(1, True)]
    with pytest.raises(ObjectNotFound):
        rig.show("released", NAME)


@pytest.mark.parametrize(
    ("raised", "winner"),
    [
        ([(), (), ()], None),
        ([(), (), (3,)], 3),
        ([(2, 3), (1,), (2,)], 2),
        ([(1,), (1, 2), (3,)], None),
        ([(3,), (2,), (2,)], None),
    ],
)
def test_the_only_one_with_the_lowest_flag_wins(raised, winner):
    rig = br_rig(released=OFFERED)
    providers = rivals(rig)
    for provider, each in zip(providers, raised, strict=True):
        provider.open(more=flags(*each) if each else "")
    assert rig.do("close_release")["assigned" if winner else "carried_over"] == [NAME]
    if winner:
        shown = [pendings(each.ticket(n), "releaseProc") for n, each in enumerate(providers, 1)]
        assert shown == [["resolved" if n == winner else "denied"] for n in (1, 2, 3)]
        rig.advance("1m")
    assert [each.outcomes() for each in providers] == [[(n, n == winner)] for n in (1, 2, 3)]


def test_one_organization_does_not_compete_with_itself():
    rig = br_rig(released=OFFERED)
    x = Provider(rig)
    x.open(), x.on("lo-ja.com.br").open()
    rig.advance("8d")
    assert x.outcomes() == [(1, True), (2, True)]


def test_a_winner_that_fails_returns_the_name_to_the_list():
    rig = br_rig(released=OFFERED)
    x, y, _ = rivals(rig)
    x.open(LAME, flags(1)), y.open()
    rig.advance("8d")
    assert "release process" in y.messages()[0].one("brdomain:reason")
    rig.advance("6d")
    assert (x.outcomes(), standing(y)) == ([(1, False)], CLOSED)
    go(rig, "02-11")
    assert standing(y) == ON_OFFER


def test_a_name_stays_with_the_holder_of_an_equivalent():
    rig = br_rig(domains=[NAME, "lo-ja.com.br"])
    x, y, _ = rivals(rig)
    x.delete().expect(1000)
    assert (x.may_request(), y.may_request(), rig.do("open_release")["offered"]) == (True, False, [])
    x.open(LAME)
    x.on("lo-ja.com.br").delete().expect(1000)
    y.request().expect(2306)
    rig.advance("14d")
    assert rig.do("open_release")["offered"] == ["lo-ja.com.br"]


def test_an_organization_has_a_limited_number_of_tickets_in_a_process():
    names = [f"loja{n}.com.br" for n in range(201)]
    rig = br_rig(released=[{"name": name, "offered": True} for name in names], tickets=names[:199])
    x, y, _ = rivals(rig, names[200])
    x.on(names[199]).open()
    assert not x.on(names[200]).may_request()
    assert "200 tickets" in x.request().expect(2306).reason
    y.open(), x.on(NAME).open()
    rig.do("review", registry="br", kind="ticket", id="1", approve=False)
    x.on(names[200]).open()


def test_open_and_close_report_each_name():
    rig = br_rig(released=["aa.com.br", "bb.com.br", "cc.com.br"])
    x, y, _ = rivals(rig, "cc.com.br")
    assert rig.do("close_release") == {"freed": [], "assigned": [], "carried_over": []}
    assert rig.do("open_release") == {"offered": ["aa.com.br", "bb.com.br", "cc.com.br"]}
    assert rig.do("open_release") == {"offered": []}
    x.open(), y.open(), x.on("bb.com.br").open()
    assert rig.do("close_release") == {"freed": ["aa.com.br"], "assigned": ["bb.com.br"], "carried_over": ["cc.com.br"]}
    assert rig.show("released", "cc.com.br")["until"] == "2026-01-14T00:00:00Z"


def test_an_award_overrides_flags_and_order():
    rig = br_rig(released=OFFERED)
    x, y, _ = rivals(rig)
    x.open(more=flags(1)), y.open(), x.on("outra.com.br").open(LAME)
    rig.do("award_ticket", ticket=2)
    for ticket in (1, 2, 3, 4):  # denied, resolved, outside the process, unknown
        with pytest.raises(InputError, match="ticket: "):
            rig.do("award_ticket", ticket=ticket)
    with pytest.raises(InputError, match="denied"):
        rig.do("review", registry="br", kind="ticket", id="1", approve=True)
    x.on(NAME).amend(1, flags(2)).expect(2304)
    rig.advance("1m")
    assert (x.outcomes(), y.outcomes(), y.holder()) == ([(1, False)], [(2, True)], RIVAL)


def test_two_providers_contest_a_name_from_deletion_to_publication():
    rig = br_rig(domains=[{"name": NAME, "organization": "111.444.777-35", "sponsor": "ClientZ"}])
    x, y, z = rivals(rig)
    z.delete().expect(1000)
    x.request().expect(2306)

    go(rig, "01-14")
    assert (x.open(), y.on("lojá.com.br").open()) == (1, 2)
    assert x.ticket(1).all("brdomain:ticketNumberConc") == ["2"]
    go(rig, "01-21")
    for provider in (x, y):
        (denial,) = provider.messages()
        assert "offered again" in denial.one("brdomain:reason")
        assert standing(provider) == CLOSED

    go(rig, "02-11")
    assert rig.show("released", NAME)["offers"] == 2
    assert (x.open(more=flags(2)), y.open(LAME)) == (3, 4)
    y.amend(4, flags(1)).expect(1000)
    go(rig, "02-19")
    assert (x.outcomes(), y.outcomes()) == ([(3, False)], [])
    reply = y.ticket(4)
    assert (pendings(reply, "releaseProc"), pendings(reply, "dns")) == (["resolved"], ["queryTimeOut"])

    rig.do("set_nameserver", host=SILENT, status="authoritativeAnswer")
    rig.advance("1m")
    assert (y.outcomes(), y.publication()) == ([(4, True)], ("waitingPublication",))
    rig.advance("1m")
    assert (y.publication(), y.holder()) == (("published",), RIVAL)
    assert x.check().one("brdomain:equivalentName") == y.name
    assert z.messages() == []


def busy_registry():
    rig = br_rig(
        domains=[
            {"name": "lapses.com.br", "expires": "+3d"},
            {"name": "renews.com.br", "expires": "+3d", "auto_renew": True},
        ],
        released=[{"name": f"{label}.com.br", "offered": True} for label in ("tie", "won", "lost", "unwanted")],
    )
    x, y, _ = rivals(rig)
    for label, hosts, more in (
        ("tie", LAME, ""),
        ("won", None, flags(1)),
        ("lost", LAME, flags(1)),
        ("line", LAME, ""),
    ):
        x.on(f"{label}.com.br").open(*([hosts] if hosts else []), more=more)
        y.on(f"{label}.com.br").open()
    x.on("loja.org.br").open()
    return rig, x, y


def test_one_large_step_equals_many_small_ones():
    (large, *at_once), (small, *bit_by_bit) = busy_registry(), busy_registry()
    large.advance("500d")
    for step in ["30s"] * 120 + ["1h"] * 23 + ["1d"] * 499:
        small.advance(step)
    assert large.state() == small.state()
    frames = [[each.frame for provider in side for each in provider.messages()] for side in (at_once, bit_by_bit)]
    assert frames[0] == frames[1]
    assert len(frames[0]) == 9 + 3 * 2 + 2  # tickets; three domains freeze and go; one renews twice
