"""What a policy can ask of every version, and files from before a version was served."""

import pytest

from tests.epp.fee.asking import GOLD, VERSIONS, ask, check, create, offer, offering, renew, uris, versions_in, within
from tests.support.billing import funded
from tests.support.domains import NAME, Registrar, status
from tests.support.frames import NAMESPACES

NAMED = {"fee_style": {"class_names": {"standard": "Tier 0", "gold": "Tier 9"}}}


def test_a_policy_can_demand_a_fee_for_every_name():
    _, x, _ = offering("fee023", policy={"checks": {"missing_standard_fee": True}})
    assert check(x, ["new.example"]).one("domain:reason") == "Needs the fee extension"
    assert ask(x, "fee023", "new.example").one("domain:name/@avail") == "1"
    assert "10.00" in create(x, "new.example").expect(2003).reason
    renew(x, "").expect(2003)
    create(x, "new.example", offer("create", "10.00", version="fee023")).expect(1000)
    x.update(add=status("clientHold")).expect(1000)


def test_no_fee_is_demanded_where_none_can_be_stated():
    create(offering(policy={"checks": {"missing_standard_fee": True}})[1], "new.example").expect(1000)


@pytest.mark.parametrize("version", VERSIONS)
def test_a_policy_names_its_classes(version):
    _, x, _ = offering(version, policy=NAMED)
    assert [ask(x, version, name).one(f"{version}:class") for name in (NAME, GOLD)] == ["Tier 0", "Tier 9"]


def test_a_question_knows_a_class_by_its_given_name():
    _, x, _ = offering("fee012", policy=NAMED)
    assert ask(x, "fee012", GOLD, more="<class>Tier 9</class>").one("fee012:fee") == "500.00"
    ask(x, "fee012", GOLD, more="<class>gold</class>").expect(2004)


def test_0_9_prices_only_domains():
    asked = f'<object objURI="{NAMESPACES["host"]}"><objID>{NAME}</objID><command>create</command></object>'
    check(offering("fee09")[1], [NAME], within("fee09", "check", asked)).expect(2306)


def test_0_23_needs_a_commands_name_and_gives_each_failed_entry_a_reason():
    _, x, _ = offering("fee023")
    check(x, [NAME], within("fee023", "check", "<command/>")).expect(2003)
    for asked in [("a.invalid",), (NAME, "renew", "11y")]:
        assert ask(x, "fee023", *asked).one("fee023:cd[@avail='0']/fee023:reason")


def test_an_ignored_version_stays_ignored_and_the_older_one_answers():
    _, x, _ = offering("fee06", "fee07", policy={"ignored_services": uris("fee07")})
    assert versions_in(create(x, "new.example").expect(1000)) == ["fee06"]


def test_a_file_that_answers_finance_by_a_rule_keeps_it():
    data = "<finance:infData><finance:balance>7.00</finance:balance></finance:infData>"
    rules = [{"when": {"command": "finance:info"}, "reply": data}]
    rig = funded(prefixes={"finance": NAMESPACES["finance"]}, rules=rules)
    assert rig.client().run("finance:info", "").expect(1000).one("finance:balance") == "7.00"


def test_a_file_that_keeps_a_charge_as_data_keeps_it():
    rig = funded(keeps=[{"namespace": NAMESPACES["charge"], "kind": "domain"}])
    assert not check(Registrar(rig), [NAME]).expect(1000).find("charge:*")
