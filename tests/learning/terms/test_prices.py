"""Prices and the style of fees."""

from simulator.learning.api import learn
from tests.learning.learnt import differences, learnt
from tests.learning.terms.logs import FEE, SECRET, Registry

ASKED = '<f:command name="create"><f:period unit="y">2</f:period></f:command><f:command name="restore"/>'


def ask(theirs, *names):
    for name in names:
        assert 'code="1000"' in theirs.do("check", name, extension=f"<f:check {FEE}>{ASKED}</f:check>")


def test_prices_are_learnt_by_zone_and_command_without_the_premium_names():
    prices = {"currency": "EUR", "create": "7.50", "restore": "25.00", "zones": {"web": {"create": "12.00"}}}
    theirs = Registry(prices | {"premium": {"golden.shop": {"create": "900.00"}}}, zones=["shop", "web"])
    ask(theirs, "a.shop", "b.shop", "c.web", "golden.shop", "golden.shop", "golden.shop")
    learning = learn(theirs.log, strict=True)
    assert learning.keys["prices"] == prices
    assert "golden" not in learning.text


def test_the_style_of_fees():
    style = {"itemized": True, "shows_grace": False, "fee_descriptions": {"create": "Registration"}}
    theirs = Registry(fee_style=style)
    ask(theirs, "a.shop", "b.shop")
    assert learnt(theirs.log)["policy"]["fee_style"] == style


def test_a_name_in_use_that_gets_no_price():
    taken = "//fee:cd[fee:objID = 'a.shop']"
    edits = {"set": {f"{taken}/@avail": "0"}, "add": {taken: "<fee:reason>Taken</fee:reason>"}}
    theirs = Registry(
        rules=[{"when": "domain:check", **edits, "remove": [f"{taken}/fee:command", f"{taken}/fee:class"]}]
    )
    theirs.create()
    ask(theirs, "a.shop", "b.shop", "a.shop", "c.shop")
    found = learnt(theirs.log)
    assert "no price for a name in use" in [rule["name"] for rule in found["rules"]]
    assert differences(theirs.log, found) == []


def test_a_whole_year_shows_the_price_better_than_a_rounded_part():
    theirs = Registry({"create": "50.29"}, min_period="6mo")
    for name, months in (("a.shop", 6), ("b.shop", 6), ("c.shop", 6), ("d.shop", 24)):
        theirs.do("create", name, f'<d:period unit="m">{months}</d:period>{SECRET}')
    assert learnt(theirs.log)["prices"]["create"] == "50.29"


def test_a_check_that_names_no_period_shows_the_registrys_own():
    theirs = Registry(default_period="2y", transfer_period="3y")
    for name in ("a.shop", "b.shop"):
        asked = '<f:command name="create"/><f:command name="transfer"/>'
        theirs.do("check", name, extension=f"<f:check {FEE}>{asked}</f:check>")
    assert theirs.taught("default_period", "transfer_period") == ["2y", "3y"]


def test_a_zone_that_the_file_leaves_out_gets_no_price():
    theirs = Registry({"zones": {"brands.web": {"create": "12.00"}}}, zones=["shop", "brands.web"])
    theirs.create()
    ask(theirs, "b.shop", "c.brands.web")  # A check alone is too little for what may be a customer's name.
    keys = learnt(theirs.log)
    assert (keys["zones"], keys.get("prices")) == (["shop"], None)
