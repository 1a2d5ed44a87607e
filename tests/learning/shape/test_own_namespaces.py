"""Kept data, plain objects, and commands that have no mapping."""

import pytest

from tests.learning.learnt import Theirs, differences, learnt
from tests.replay.test_player import CONTACT, IETF

OWN = "urn:example:own-1.0"
ANY_SERVICE = {"checks": {"service_not_selected": False}}
SCHEMA = f"""<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="{OWN}" elementFormDefault="qualified">
<element name="create"><complexType><sequence><element name="vat" type="token"/><element name="proof" type="token"/>
</sequence></complexType></element>
<element name="infData"><complexType><sequence><element name="checked" type="boolean"/>
<element name="vat" type="token"/></sequence></complexType></element></schema>"""


def own(verb, content="", element=None):
    return f'<{verb}><o:{element or verb} xmlns:o="{OWN}">{content}</o:{element or verb}></{verb}>'


def with_contacts(theirs, *names):
    for name in names:
        fields = f"<o:vat>LV-{name}-77</o:vat><o:proof>scan of {name}</o:proof>"
        body = f'<d:create xmlns:d="{IETF}contact-1.0">{CONTACT.replace(">anna<", f">{name}<")}</d:create>'
        theirs.send(f'<create>{body}</create><extension><o:create xmlns:o="{OWN}">{fields}</o:create></extension>')
        assert 'code="1000"' in theirs.run("info", f"<d:id>{name}</d:id>", kind="contact")
    return theirs.log


@pytest.mark.parametrize("has_schema", [False, True])
def test_extension_data_that_comes_back(has_schema, tmp_path):
    (tmp_path / "own.xsd").write_text(SCHEMA)
    entry = {"namespace": OWN, "kind": "contact", "shows": ["checked", "vat"], "defaults": {"checked": "true"}}
    log = with_contacts(Theirs(keeps=[entry]), "anna", "berta")
    keys = learnt(log, schemas=[tmp_path] * has_schema)
    assert "LV-" not in str(keys)
    keys |= {"schemas": [{"file": "own.xsd", "text": SCHEMA}] * has_schema}
    assert differences(with_contacts(Theirs(keeps=[entry]), "carl"), keys) == []


def test_an_extension_that_is_write_only():
    entry = {"namespace": OWN, "kind": "contact", "hides": ["vat", "proof"]}
    assert learnt(with_contacts(Theirs(keeps=[entry]), "anna"))["keeps"] == [entry]


def test_plain_objects():
    def life(name):
        theirs, named = Theirs(plain_objects=[OWN], policy=ANY_SERVICE), f"<o:name>{name}</o:name>"
        for verb in ("check", "create", "create", "info", "update", "info", "delete", "info"):
            theirs.send(own(verb, named + f"<o:ns>{verb}.example.net</o:ns>" * (verb in ("create", "update"))))
        return theirs.log

    keys = learnt(life("main"))
    assert keys["plain_objects"] == [{"namespace": OWN}]
    assert differences(life("spare"), keys) == []


def answering(*rules, **keys):
    return Theirs(prefixes={"o": OWN}, rules=list(rules), policy=ANY_SERVICE, **keys)


def test_a_reply_keeps_its_form_and_loses_the_accounts_values():
    reply = (
        "<o:infData><o:holder>Acme Names Ltd</o:holder><o:id>{$client}</o:id><o:currency>EUR</o:currency>"
        "<o:paymentMode>PRE_PAID</o:paymentMode>"
        "<o:balance>{$balance}</o:balance><o:creditLimit>7500.00</o:creditLimit>"
        "<o:invoice>A-4471</o:invoice><o:invoice>A-4472</o:invoice></o:infData>"
    )
    theirs = answering(
        {"when": "o:info", "reply": reply}, registrars=[{"id": "ClientX", "balance": "431.25"}, "ClientY"]
    )
    theirs.send(own("info"))
    keys = learnt(theirs.log)
    assert [value for value in ("Acme", "ClientX", "431", "7500", "4471") if value in str(keys)] == []
    likeness = Theirs(**keys | {"policy": ANY_SERVICE, "registrars": [{"id": "ClientX", "balance": 12}, "ClientY"]})
    assert "currency>EUR<" in likeness.send(own("info"))
    assert "paymentMode>PRE_PAID<" in likeness.send(own("info"))
    assert "balance>12.00<" in likeness.send(own("info"))
    assert "balance>0.00<" in likeness.send(own("info"), "ClientY")


def test_a_reply_repeats_what_the_command_names():
    reply = '<o:chkData><o:cd for-each="//o:name"><o:name avail="1">{$each}</o:name></o:cd></o:chkData>'
    rules = [{"when": "o:check", "reply": reply}, {"when": {"command": "o:update", "if": "//o:release"}, "code": 1001}]

    def log(*labels):
        theirs = answering(*rules)
        theirs.send(own("check", "".join(f"<o:name>{label}.shop</o:name>" for label in labels)))
        theirs.send(own("update", f"<o:name>{labels[0]}.shop</o:name>", "release"))
        return theirs.log

    assert differences(log("one", "two", "three"), learnt(log("four", "five"))) == []
