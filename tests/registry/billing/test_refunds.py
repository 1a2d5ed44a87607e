"""What comes back, and to whom. Prices change on the way, because a refund is of what was paid."""

import pytest

from tests.support.billing import balance, funded, holding, statement, transactions
from tests.support.br import COMPANY, LAME, RIVAL, Provider
from tests.support.domains import NAME, Registrar, period
from tests.support.numbers import Holder


def raise_prices(rig):
    rig.do("set_prices", create=91, renew=92, transfer=93)


@pytest.mark.parametrize(("wait", "left"), [("4d", "100.00"), ("5d", "69.00")])
def test_a_delete_refunds_each_grace_period_that_is_running(wait, left):
    rig = funded()
    own = Registrar(rig)
    own.create(period("2y")).expect(1000)
    own.renew().expect(1000)
    raise_prices(rig)
    rig.advance(wait)
    assert own.delete().code < 2000
    assert balance(rig) == left


def test_a_delete_refunds_only_the_renewals_still_in_grace():
    rig, own, _ = holding()
    own.renew().expect(1000)
    rig.advance("3d")
    own.renew("2y").expect(1000)
    raise_prices(rig)
    rig.advance("3d")
    trid = own.delete().expect(1001).one("epp:svTRID")
    assert statement(rig) == ["renew -11.00", "renew -22.00", "renew 22.00"]
    assert (transactions(rig)[-1]["type"], transactions(rig)[-1]["svTRID"]) == ("refund", trid)


def test_an_auto_renew_is_refunded_once_though_the_name_is_restored_and_deleted_again():
    rig, own, _ = holding(expires="+1d")
    rig.advance("2d")
    rig.do("set_prices", renew=15)
    own.delete().expect(1001)
    own.restore("request").expect(1000)
    own.restore("report").expect(1000)
    own.delete().expect(1001)
    assert statement(rig) == ["auto_renew -11.00", "auto_renew 11.00", "restore -40.00", "auto_renew -15.00"]


def test_nothing_was_paid_for_a_seeded_domain():
    rig = funded(domains=[{"name": NAME, "created": "-1d"}])
    Registrar(rig).delete().expect(1000)
    assert statement(rig) == []


@pytest.mark.parametrize(
    ("end", "left"),
    [
        (lambda rig, own, other: own.transfer("reject").expect(1000), "100.00"),
        (lambda rig, own, other: other.transfer("cancel").expect(1000), "100.00"),
        (lambda rig, own, other: rig.do("review", id=NAME, approve=False), "100.00"),
        (lambda rig, own, other: own.transfer("approve").expect(1000), "88.00"),
        (lambda rig, own, other: rig.advance("6d"), "88.00"),
    ],
)
def test_a_transfer_is_refunded_unless_it_completes(end, left):
    rig, own, other = holding()
    other.request_transfer().expect(1001)
    assert balance(rig, "ClientY") == "88.00"
    raise_prices(rig)
    end(rig, own, other)
    assert (balance(rig), balance(rig, "ClientY")) == ("100.00", left)


def test_a_delete_after_a_transfer_refunds_the_transfer_and_not_the_losers_renewal():
    rig, own, other = holding()
    own.renew().expect(1000)
    other.request_transfer().expect(1001)
    raise_prices(rig)
    own.transfer("approve").expect(1000)
    other.delete().expect(1001)
    assert (statement(rig), statement(rig, "ClientY")) == (["renew -11.00"], ["transfer -12.00", "transfer 12.00"])


@pytest.mark.parametrize(("wait", "left"), [("0s", "100.00"), ("10d", "100.00"), ("43d", "89.00")])
def test_a_transfer_that_completes_in_the_grace_of_an_auto_renew_refunds_the_loser(wait, left):
    rig, _, other = holding(expires="+1d")
    rig.advance(wait)
    other.request_transfer().expect(1001)
    rig.advance("6d")
    assert statement(rig)[0] == "auto_renew -11.00"
    assert (balance(rig), balance(rig, "ClientY")) == (left, "88.00")


@pytest.mark.parametrize("approve", [True, False])
@pytest.mark.parametrize(("verb", "name", "left"), [("create", "new.example", "90.00"), ("renew", NAME, "89.00")])
def test_a_review_is_paid_ahead_and_refunded_by_a_denial_or_a_delete_in_grace(verb, name, left, approve):
    rig, own, _ = holding(policy={"review": [f"domain:{verb}"]})
    own.name = name
    getattr(own, verb)().expect(1001)
    assert balance(rig) == left
    raise_prices(rig)
    rig.advance("10d")
    rig.do("review", id=name, approve=approve)
    if approve:
        assert balance(rig) == left
        own.delete()
    assert (balance(rig), len(statement(rig))) == ("100.00", 2)


@pytest.mark.parametrize(("outcome", "left"), [("approve", "100.00"), ("deny", "90.00")])
def test_a_delete_under_review_is_refunded_as_of_its_request(outcome, left):
    rig = funded(policy={"review": ["domain:delete"], "review_after": "10d", "review_outcome": outcome})
    own = Registrar(rig)
    own.create().expect(1000)
    own.delete().expect(1001)
    assert balance(rig) == "90.00"
    rig.advance("11d")
    assert balance(rig) == left


@pytest.mark.parametrize(
    "deny", [lambda rig: rig.do("review", kind="ticket", id="1", approve=False), lambda rig: rig.advance("60d")]
)
def test_a_denied_ticket_is_refunded(deny):
    rig = funded(profile="br", organizations=[COMPANY])
    Provider(rig).open(LAME)
    raise_prices(rig)
    deny(rig)
    assert statement(rig) == ["create -10.00", "create 10.00"]


def test_the_ticket_that_loses_the_name_is_refunded():
    rig = funded(profile="br", organizations=[COMPANY, RIVAL])
    Provider(rig).open()
    Provider(rig, "ClientY", organization=RIVAL).open()
    rig.advance("1d")
    assert (balance(rig), statement(rig, "ClientY")) == ("90.00", ["create -10.00", "create 10.00"])


@pytest.mark.parametrize(("policy", "left"), [({}, "90.00"), ({"add_grace": "5d"}, "100.00")])
def test_br_and_enum_refund_a_delete_only_if_given_a_grace_period(policy, left):
    on_br, on_enum = funded(profile="br", policy=policy, organizations=[COMPANY]), funded(profile="enum", policy=policy)
    Provider(on_br).open()
    on_br.advance("1d")
    Provider(on_br).delete().expect(1000)
    Holder(on_enum).create().expect(1000)
    Holder(on_enum).run("delete").expect(1000)
    assert (balance(on_br), balance(on_enum)) == (left, left)
