"""A log of a registry that tells its prices in charge-1.0."""

from simulator.epp.namespaces import CHARGE, DOMAIN, FINANCE
from tests.replay.test_player import Theirs, script, verdicts

POLICY = {"extensions": ["charge-1.0"], "object_services": ["domain-1.0", "contact-1.0", "host-1.0", "finance-1.0"]}


def test_a_premium_rate_and_the_balance_are_given_once_and_then_compared():
    account = {"id": "ClientX", "balance": "900.00"}
    prices = {"premium": {"a.shop": {"create": "500.00", "class": "AA"}}}
    theirs = Theirs(
        policy=POLICY | {"checks": {"service_not_selected": False}}, prices=prices, registrars=[account, "ClientY"]
    )
    rate = '<set><category>premium</category><type>price</type><amount command="create">500.00</amount></set>'
    create = f'<create xmlns="{DOMAIN}"><name>a.shop</name><authInfo><pw>2fooBAR-x</pw></authInfo></create>'
    theirs.send(f'<info><info xmlns="{FINANCE}"/></info>')
    theirs.run("check")
    reply = theirs.send(
        f'<create>{create}</create><extension><agreement xmlns="{CHARGE}">{rate}</agreement></extension>'
    )
    assert 'code="1000"' in reply
    assert "400.00" in theirs.send(f'<info><info xmlns="{FINANCE}"/></info>')
    assert verdicts(theirs.log, script(policy=POLICY)) == ["given", "given", "agrees", "agrees"]
