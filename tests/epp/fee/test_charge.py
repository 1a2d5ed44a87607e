"""charge-1.0 and finance-1.0."""

from decimal import Decimal

import pytest
from lxml import etree

from tests.epp.fee.asking import GOLD, check, create, offering, renew, request_restore, request_transfer, uris, within
from tests.support.billing import balance, funded
from tests.support.domains import NAME, Registrar
from tests.support.examples import outline
from tests.support.frames import NAMESPACES
from tests.support.needs import reference_dir

RATES = {"create": "501.01", "renew": "302.02", "transfer": "203.03", "restore": "74.04", "class": "A"}
WITH_FINANCE = {"object_services": ["domain-1.0", "finance-1.0"]}


def agreement(command, *amounts):
    which = 'command="update" name="restore"' if command == "restore" else f'command="{command}"'
    kind = '<category name="A">premium</category><type>price</type>'
    sets = "".join(f"<set>{kind}<amount {which}>{each}</amount></set>" for each in amounts)
    return within("charge", "agreement", sets)


def example(name, prefix):
    root = etree.parse(reference_dir() / "further-examples" / "charge" / name).getroot()
    return outline(next(root.iter(f"{{{NAMESPACES[prefix]}}}*")))


def test_the_examples_through_a_socket(server):
    rates = {"create": "100.00", "renew": "100.00", "transfer": "100.00", "restore": "50.00", "class": "BBB+"}
    registry = {
        "zones": ["memorial"],
        "policy": {"extensions": ["charge-1.0"], **WITH_FINANCE},
        "prices": {"premium": {"good.memorial": rates}},
        "registrars": [{"id": "ClientX", "balance": "99939047.94"}],
    }
    server.do("load_scenario", scenario={"version": 1, "registries": {"gtld": registry}})
    client = server.client()
    reply = client.run("domain:check", "<domain:name>good.memorial</domain:name>").expect(1000)
    assert reply.one("domain:name/@avail") == "1"
    assert outline(reply.find("charge:chkData")[0]) == example("charge-check-resp.xml", "charge")
    account = client.run("finance:info", "").expect(1000).find("finance:infData")[0]
    assert outline(account) == example("finance-1.0-info-resp.xml", "finance")


@pytest.mark.parametrize(("command", "years"), [("create", 3), ("renew", 2), ("transfer", 1), ("restore", 1)])
def test_the_listed_rate_passes_and_is_charged_for_each_year(command, years):
    name = GOLD if command == "create" else NAME
    rig, x, y = offering("charge", prices={"premium": {name: RATES}}, balance="5000.00")
    if command == "restore":
        x.delete().expect(1001)
    rate = check(x, [name]).one(f"charge:amount[@command='{command}' or @name='{command}']")
    send = {
        "create": lambda stated: create(x, name, stated, "3y"),
        "renew": lambda stated: renew(x, stated, "2y"),
        "transfer": lambda stated: request_transfer(y, stated),
        "restore": lambda stated: request_restore(x, stated),
    }[command]
    send("").expect(2003)
    send(agreement("delete", rate)).expect(2003)
    send(agreement(command, "1.00")).expect(2004)
    send(agreement(command, rate, "0.01")).expect(2004)
    assert send(agreement(command, rate)).all("charge:amount") == ["501.01", "302.02", "203.03", "74.04"]
    assert (
        5000 - Decimal(balance(rig, "ClientY" if command == "transfer" else "ClientX"))
        == Decimal(RATES[command]) * years
    )


def test_a_check_lists_each_name_that_can_be_had_and_an_info_only_a_premium_one():
    rig, x, _ = offering("charge", balance="5000.00")
    reply = check(x, [NAME, "a.invalid", GOLD])
    assert (reply.all("charge:name"), reply.all("charge:category")) == ([NAME, GOLD], ["standard", "premium"])
    assert not x.info().find("charge:*")
    create(x, GOLD, agreement("create", "500")).expect(1000)
    assert Registrar(rig, name=GOLD).info().one("charge:infData//charge:category/@name") == "gold"


def test_a_login_without_it_is_told_nothing():
    reply = check(Registrar(offering("charge")[0], extensions=uris("rgp")), [GOLD])
    assert (reply.find("charge:*"), reply.one("domain:name/@avail")) == ([], "0")


def test_finance_shows_the_thresholds_of_the_account():
    rig = funded(policy=WITH_FINANCE, account={"credit_limit": "50", "low_balance": "20"})
    reply = rig.client().run("finance:info", "")
    assert reply.all("finance:infData/*") == ["100.00", "-50.00", "20.00"]
    assert reply.all("finance:threshold/@type") == ["final", "notification"]
    assert rig.client("ClientZ").run("finance:info", "").all("finance:infData/*") == ["999999999.00"]
