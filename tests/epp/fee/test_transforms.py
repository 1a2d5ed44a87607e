"""Offers and receipts in fee-1.0 (RFC 8748 §4 and §5.2), and the transfer query."""

import pytest

from tests.epp.fee.asking import GOLD, create, offer, offering, renew, request_restore, request_transfer, told
from tests.scenario.saved_state import restored, saved
from tests.support.billing import balance, statement
from tests.support.domains import NAME, Registrar, auth, restore, status

USD = "currency USD"


def account(amount):
    return [f"balance {amount}", "creditLimit 0.00"]


@pytest.mark.parametrize(
    ("amounts", "currency", "above", "code"),
    [
        ((), None, "accept", 2003),
        (("1000.00",), "USD", "refuse", 1000),
        (("1000",), None, "refuse", 1000),
        (("600", "450.5", "-50.50"), "USD", "refuse", 1000),
        (("1000.00", "-0.01"), "USD", "accept", 2004),
        (("500.00",), "USD", "accept", 2004),
        (("999", "0." + "9" * 18, "0." + "0" * 18 + "9" * 5), "USD", "accept", 2004),
        (("1000.00",), "EUR", "accept", 2004),
        (("1000.01",), "USD", "accept", 1000),
        (("1000.01",), "USD", "refuse", 2004),
    ],
)
def test_an_offer_is_the_sum_of_its_fees_and_credits(amounts, currency, above, code):
    rig, x, _ = offering("fee", balance="2000.00", policy={"fee_above_price": above})
    reply = create(x, GOLD, offer("create", *amounts, currency=currency) if amounts else "", "2y").expect(code)
    assert told(reply, "creData") == ([USD, "fee 1000.00", *account("1000.00")] if code == 1000 else [])
    assert balance(rig) == ("1000.00" if code == 1000 else "2000.00")


def test_renew_transfer_and_restore_of_a_premium_name_need_its_price():
    premium = {NAME: {"renew": "30.00", "transfer": "20.00", "restore": "70.00"}}
    _, x, y = offering("fee", prices={"premium": premium})

    def agreed(send, registrar, verb, price):
        send(registrar, "").expect(2003)
        send(registrar, offer(verb, str(price - 1))).expect(2004)
        return send(registrar, offer(verb, str(price)))

    assert told(agreed(renew, x, "renew", 30), "renData") == [USD, "fee 30.00", *account("70.00")]
    assert told(agreed(request_transfer, y, "transfer", 20), "trnData") == [USD, "fee 20.00", *account("80.00")]
    x.transfer("reject").expect(1000)
    x.delete().expect(1001)
    reply = agreed(request_restore, x, "update", 70)
    assert told(reply, "updData") == [USD, "fee 70.00", *account("30.00")]
    assert reply.one("rgp:upData/rgp:rgpStatus/@s") == "pendingRestore"


def test_every_transform_tells_the_account_as_it_stands_afterwards():
    rig, _, _ = offering("fee", balance="5.00", account={"credit_limit": "50"})
    x, limit = Registrar(rig, name="new.example"), "creditLimit 50.00"
    assert told(x.create(), "creData") == [USD, "fee 10.00", "balance -5.00", limit]
    assert told(x.renew("2y"), "renData") == [USD, "fee 22.00", "balance -27.00", limit]
    assert told(x.update(add=status("clientHold")), "updData") == [USD, "balance -27.00", limit]
    deleted = x.delete()
    assert told(deleted, "delData") == [USD, "credit -10.00", "credit -22.00", "balance 5.00", limit]
    assert deleted.all("fee:credit/@description") == ["create", "renew"]
    assert told(Registrar(rig).delete(), "delData") == [USD, "balance 5.00", limit]


def test_a_registrar_without_a_balance_hears_only_of_fees_and_credits():
    z = Registrar(offering("fee")[0], "ClientZ", "new.example")
    assert told(z.create(), "creData") == [USD, "fee 10.00"]
    assert not z.update(add=status("clientHold")).expect(1000).find("epp:extension")
    assert told(z.delete(), "delData") == [USD, "credit -10.00"]


def test_amounts_have_the_decimals_of_the_currency():
    _, x, _ = offering("fee", prices={"currency": "JPY"})
    assert told(create(x, "new.example"), "creData") == ["currency JPY", "fee 10", "balance 90", "creditLimit 0"]


@pytest.mark.parametrize(
    ("amount", "currency", "above", "code"),
    [
        ("5", "USD", "accept", 1000),
        ("0", "USD", "refuse", 1000),
        ("5", "USD", "refuse", 2004),
        ("0", "EUR", "accept", 2004),
    ],
)
def test_an_ordinary_update_costs_nothing(amount, currency, above, code):
    rig, x, y = offering("fee", policy={"fee_above_price": above})
    change = {"add": status("clientHold"), "extension": offer("update", amount, currency=currency)}
    y.update(**change).expect(2201)
    assert x.update(**change).expect(code).all("fee:updData/fee:fee") == (["0.00"] if code == 1000 else [])
    assert statement(rig) == []


def test_the_report_that_restores_an_expired_name_tells_of_its_renewal():
    rig, x, _ = offering("fee", expires="+2d")
    x.delete()
    rig.advance("3d")
    request_restore(x, offer("update", "40")).expect(1000)
    reply = x.update(chg="", extension=restore("report"))
    assert told(reply, "updData") == [USD, "fee 11.00", *account("49.00")]
    assert reply.all("fee:fee/@*") == ["auto_renew", "0"]


@pytest.mark.parametrize("amount", ["500.0000001", "9" * 20])
def test_a_reviewed_create_is_charged_at_once_and_any_offer_leaves_the_snapshot_readable(amount):
    rig, x, _ = offering("fee", balance="600.00", policy={"review": ["domain:create"]})
    assert told(create(x, GOLD, offer("create", amount)).expect(1001), "creData") == [
        USD,
        "fee 500.00",
        *account("100.00"),
    ]
    assert Registrar(restored(saved(rig)), name=GOLD).statuses() >= {"pendingCreate"}


def test_a_transfer_query_shows_each_side_its_own_money():
    rig, x, y = offering("fee", expires="+1d")
    rig.advance("2d")
    y.request_transfer("2y").expect(1001)
    rig.do("set_prices", transfer="99.00", renew="99.00")
    assert told(y.transfer("query"), "trnData") == [USD, "period 2", "fee 24.00"]
    assert told(x.transfer("query"), "trnData") == [USD, "period 2", "credit -11.00"]
    assert not Registrar(rig, "ClientZ").transfer("query", auth()).expect(1000).find("epp:extension")
    assert not x.transfer("approve").expect(1000).find("epp:extension")
    assert told(y.transfer("query"), "trnData") == [USD, "period 2", "fee 24.00"]
    assert told(x.transfer("query"), "trnData") == [USD, "period 2"]


def test_a_transfer_that_was_cancelled_has_no_fee():
    _, _, y = offering("fee")
    y.request_transfer().expect(1001)
    y.run("transfer", extension=offer("transfer", "0", currency="EUR"), op="cancel").expect(1000)
    assert not y.transfer("query").expect(1000).find("epp:extension")
