"""The examples of RFC 8495, 8807 and 9154, each in the state that it presumes."""

import pytest
from lxml import etree

from tests.support.examples import Examples, outline
from tests.support.frames import NAMESPACES
from tests.support.rig import Rig

LONG = "this is a long password"
# The logins select three objects that exist only in the RFC.
SERVICES = {
    f"urn:ietf:params:xml:ns:obj{n}": NAMESPACES[kind] for n, kind in enumerate(("domain", "host", "contact"), 1)
}
OWN_VALUES = ("clTRID", "event", "roid", "crID", "crDate")


def rig_with(start="2020-03-25T22:00:00Z", **gtld):
    return Rig({"version": 1, "registries": {"gtld": gtld}}, start=start)


def assert_like(reply, example, more=()):
    """The reply has the example's elements in order, and besides them only those that `more` names."""

    def lines(frame, skipped=()):
        found = []
        for path, namespace, attributes, text in outline(etree.fromstring(frame)):
            if not set(path.split("/")) & set(skipped):
                attributes.pop("lang", None)  # English is the default.
                if attributes.get("type") in ("cipher", "tlsProtocol"):
                    attributes.pop("name", None)  # RFC 8807 §3.1 requires it, and the example leaves it out.
                found.append((path, namespace, attributes, "" if path.endswith(OWN_VALUES) else text))
        return found

    assert lines(reply.frame, more) == lines(example)


def test_the_allocation_token_examples():
    examples = Examples("allocationToken")
    tokens = {"allocation.example": "abc123", "allocation2.example": "def456", "example1.tld": "abc123"}
    rig = rig_with(
        zones=["example", "tld"],
        policy={"review": ["domain:create"]},
        contacts=["jd1234", "sh8013"],
        domains=[{"name": "example1.tld", "sponsor": "ClientY"}],
        tokens=[{"name": name, "token": token} for name, token in tokens.items()],
    )
    client = rig.client(extensions=[NAMESPACES["allocationToken"]])
    assert_like(client.send(examples.frame(1)), examples.frame(2))
    assert_like(client.send(examples.frame(3)), examples.frame(4))
    client.send(examples.frame(7)).expect(1001)
    pending = '<domain:status s="pendingCreate"/>'
    without_name_servers = {pending: pending + '<domain:status s="inactive"/>'}
    assert_like(client.send(examples.frame(5)), examples.frame(6, without_name_servers), more=["exDate"])
    client.send(examples.frame(8)).expect(1001)


@pytest.mark.parametrize(("number", "password"), [(1, LONG), (2, LONG), (3, "shortpassword")])
def test_the_login_examples(number, password):
    rig = rig_with(registrars=[{"id": "ClientX", "password": password}])
    rig.connect().send(Examples("loginSec").frame(number, SERVICES)).expect(1000)
    assert rig.show("registrars", "ClientX")["password"] == (LONG if number == 1 else "new password that is still long")


STAGED = [
    {"type": "certificate", "expires": "2020-04-02T22:00:00Z"},
    {"type": "cipher", "value": "TLS_RSA_WITH_AES_128_CBC_SHA"},
    {"type": "tlsProtocol", "value": "TLSv1.0"},
    {"type": "stat", "name": "failedLogins", "value": "100", "duration": "1d"},
    {"type": "custom", "name": "myCustomEvent"},
]


@pytest.mark.parametrize(
    ("command", "response", "policy"),
    [
        (1, 4, {"password_lifetime": "31d"}),
        (2, 5, {"password_lifetime": "23d", "min_password_kinds": 3}),
        (1, 6, {"password_lifetime": "31d", "login_events": STAGED}),
    ],
)
def test_the_security_event_examples(command, response, policy):
    examples = Examples("loginSec")
    rig = rig_with("2020-03-01T22:00:00Z", registrars=[{"id": "ClientX", "password": LONG}], policy=policy)
    rig.advance("24d")
    assert_like(rig.connect().send(examples.frame(command, SERVICES)), examples.frame(response), more=["extValue"])


def test_the_secure_auth_info_examples():
    examples = Examples("secure-authinfo")
    rig = rig_with(policy={"secure_auth_info": True}, hosts=["ns1.example.invalid"])
    x, y = rig.client(extensions=[]), rig.client("ClientY")
    for number in (1, 2, 6):
        x.send(examples.frame(number)).expect(1000)
    server = "<domain:add><domain:ns><domain:hostObj>ns1.example.invalid</domain:hostObj></domain:ns></domain:add>"
    x.run("domain:update", f"<domain:name>example.com</domain:name>{server}").expect(1000)
    x.send(examples.frame(4)).expect(1000)
    for unsetting in (4, 5):
        x.send(examples.frame(3)).expect(1000)
        y.send(examples.frame(7)).expect(1000)
        history = ["ns", "crID", "crDate", "upID", "upDate", "exDate"]
        assert_like(x.send(examples.frame(7)), examples.frame(8), more=history)
        x.send(examples.frame(unsetting)).expect(1000)
        y.send(examples.frame(7)).expect(2202)
    rig.add(domains=[{"name": "example1.com", "statuses": ["clientTransferProhibited"]}])
    x.send(examples.frame(3, {"example.com": "example1.com"})).expect(1000)
    y.send(examples.frame(9)).expect(1001)
