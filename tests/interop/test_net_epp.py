"""Net::EPP::Simple, unmodified, against the real process."""

import json
import shutil
import subprocess
from base64 import b64decode
from contextlib import ExitStack
from pathlib import Path

import pytest

from tests.support import frames, needs
from tests.support.replies import Reply
from tests.support.server import PATIENCE_SECONDS

NAME = "shop.example"
GLUE = f"ns1.{NAME}"
REPORT = (
    "<rgp:report><rgp:preData>Before</rgp:preData><rgp:postData>After</rgp:postData>"
    "<rgp:delTime>2026-01-20T12:00:00Z</rgp:delTime><rgp:resTime>2026-01-20T12:00:00Z</rgp:resTime>"
    "<rgp:resReason>A mistake</rgp:resReason>"
    "<rgp:statement>Not for resale</rgp:statement><rgp:statement>All true</rgp:statement></rgp:report>"
)


class Session:
    def __init__(self, process):
        self._process = process

    def attempt(self, method, *arguments):
        print(json.dumps([method, *arguments]), file=self._process.stdin, flush=True)
        outcome = json.loads(self._process.stdout.readline())
        replies = [Reply(b64decode(frame)) for frame in outcome["frames"]]
        self.last, self.error = replies[-1] if replies else None, outcome["error"]
        return outcome["value"]

    def call(self, method, *arguments, code=1000):
        value = self.attempt(method, *arguments)
        assert self.last, self.error
        self.last.expect(code)
        assert (value is None) == (code >= 2000), self.error
        return value

    def messages(self):
        found = []
        for _ in range(10):
            if self.attempt("poll") == "1300":
                break
            found.append(self.last.expect(1301))
            self.call("ack", self.last.one("epp:msgQ/@id"))
        return found

    def grace(self):
        self.call("domain_info", NAME)
        return self.last.all("rgp:rgpStatus/@s")

    def restore(self, op, report=""):
        """Net::EPP has no call for RFC 3915, so its users write the frame."""
        extension = f'<rgp:update><rgp:restore op="{op}">{report}</rgp:restore></rgp:update>'
        content = f"<domain:name>{NAME}</domain:name><domain:chg/>"
        self.call("request", frames.object_command("domain:update", content, extension))


@pytest.fixture(scope="module")
def perl():
    if not shutil.which("perl") or subprocess.run(["perl", "-MNet::EPP::Simple", "-e1"], check=False).returncode:
        needs.missing("Net::EPP::Simple is absent: install libnet-epp-perl")
    return ["perl", Path(__file__).with_name("net_epp.pl")]


@pytest.fixture
def connect(perl, server):
    with ExitStack() as processes:

        def connect(client, **options):
            process = subprocess.Popen(perl, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
            session = Session(processes.enter_context(process))
            processes.callback(process.kill)
            settings = {"host": "localhost", "port": server.port("gtld"), "verify": 1, "ca_file": server.ca_file}
            # After each failed attempt to reconnect, the client sleeps for its whole timeout.
            patience = {"timeout": PATIENCE_SECONDS, "reconnect": 1}
            account = {"user": client, "pass": frames.PASSWORDS[client], "load_config": 0}
            session.attempt("new", settings | patience | account | options)
            return session

        yield connect


def test_the_certificate_is_checked(connect):
    assert "certificate verify failed" in connect("ClientX", ca_file=None).error


def test_a_client_certificate(server, connect):
    issued = server.do("issue_certificate", client="ClientX")
    connect("ClientX").last.expect(2200)
    connect("ClientX", cert=issued["certificate_file"], key=issued["key_file"]).last.expect(1000)


def test_the_client_reconnects_after_a_disconnect_and_must_log_in_again(server, connect):
    """Net::EPP::Simple reconnects by itself, but sends no login on the new connection."""
    session = connect("ClientX")
    assert server.do("disconnect") == {"closed": 1}
    session.call("check_domain", NAME, code=2002)
    session.call("_login")
    assert session.call("check_domain", NAME) == "1"


def test_a_premium_price_is_read_and_agreed_to(server, connect):
    """Net::EPP selects the fee extension with all else, but has no call for it. Its users extend its frames."""
    server.do("set_prices", premium={"gold.example": {"create": "500.00"}})
    server.do("deposit", client="ClientX", amount="1200.00")
    session = connect("ClientX")
    domain = {"name": "gold.example", "period": 2, "registrant": "jd1234", "contacts": {}, "authInfo": "s3cret"}
    assert session.call("check_domain", "gold.example") == "0"
    session.call("create_domain", domain, code=2003)
    price = session.call("create_price", "gold.example", 2)
    assert price == "1000.00"
    assert session.call("create_for", domain, price) == "200.00"
    assert session.call("domain_info", "gold.example")["clID"] == "ClientX"


def test_a_com_is_registered_renewed_and_transferred_at_verisign(server, connect):
    server.do("load_scenario", name="verisign")
    losing, gaining = connect("ClientX"), connect("ClientY")
    losing.call("check_domain", "shop.com", code=2001)
    for session in (losing, gaining):
        session.attempt("sub_product", "dotCOM")
    assert losing.call("check_domain", "shop.com") == "1"
    losing.call("create_thin", {"name": "shop.com", "period": 1, "ns": ["ns1.example.net"], "authInfo": "s3cret-X"})
    losing.call("renew_domain", {"name": "shop.com", "cur_exp_date": "2027-01-05", "period": 2})
    server.do("advance_clock", by="60d")
    gaining.call("domain_transfer_request", "shop.com", "s3cret-X", 1, code=1001)
    losing.call("domain_transfer_approve", "shop.com")
    info = gaining.call("domain_info", "shop.com")
    assert (info["clID"], info["exDate"], info["ns"]) == ("ClientY", "2030-01-05T12:00:00Z", ["NS1.EXAMPLE.NET"])


def test_the_life_of_a_domain(server, connect):
    losing, gaining = connect("ClientX"), connect("ClientY")
    register(losing)
    update_and_renew(losing)
    transfer(server, losing, gaining)
    delete_and_restore(server, gaining)
    purge(server, gaining)
    losing.call("delete_contact", "jane")
    for session in (losing, gaining):
        session.attempt("logout")
        session.last.expect(1500)


def register(session):
    postal = {"name": "Jane Doe", "org": "Shop", "addr": {"street": ["1 Main St"], "city": "Dulles", "cc": "US"}}
    postal["addr"] |= {"sp": "VA", "pc": "20166"}
    contact = {"id": "jane", "postalInfo": {"int": postal}, "voice": "+1.7035555555", "email": "jane@shop.example"}
    session.call("create_contact", contact | {"fax": "", "authInfo": "c0ntact"})
    assert contact.items() <= session.call("contact_info", "jane").items()
    assert session.call("check_contact", "jane") == "0"

    assert session.call("check_domain", NAME) == "1"
    domain = {"name": NAME, "registrant": "jane", "contacts": {"admin": "jane", "tech": "sh8013"}}
    domain |= {"ns": ["ns1.example.net"], "authInfo": "s3cret"}
    session.call("create_domain", domain | {"period": 2})
    session.call("create_domain", domain | {"period": 2}, code=2302)
    expected = domain | {"status": ["ok"], "exDate": "2028-01-05T12:00:00.0Z"}
    assert expected.items() <= session.call("domain_info", NAME).items()

    session.call("create_host", {"name": f"old.{NAME}", "addrs": [{"ip": "192.0.2.53", "version": "v4"}]})
    added = {"addrs": [{"ip": "2001:db8::53", "version": "v6"}]}
    session.call("update_host", {"name": f"old.{NAME}", "add": added, "chg": {"name": GLUE}})
    assert session.call("host_info", GLUE)["addrs"] == [
        {"addr": "192.0.2.53", "version": "v4"},
        {"addr": "2001:db8::53", "version": "v6"},
    ]


def update_and_renew(session):
    add = {"ns": [GLUE], "contacts": {"billing": "mak21"}, "status": ["clientRenewProhibited"]}
    change = {"add": add, "rem": {"ns": ["ns1.example.net"]}, "chg": {"authInfo": "n3w-secret"}}
    session.call("update_domain", {"name": NAME, **change})
    renewal = {"name": NAME, "cur_exp_date": "2028-01-05", "period": 1}
    session.call("renew_domain", renewal, code=2304)
    session.call("update_domain", {"name": NAME, "rem": {"status": ["clientRenewProhibited"]}})
    session.call("renew_domain", renewal)
    info = session.call("domain_info", NAME)
    assert (info["ns"], info["contacts"]["billing"], info["exDate"]) == ([GLUE], "mak21", "2029-01-05T12:00:00.0Z")


def transfer(server, losing, gaining):
    gaining.call("domain_transfer_request", NAME, "s3cret", 1, code=2202)
    for session, ending in ((gaining, "cancel"), (losing, "reject")):
        gaining.call("domain_transfer_request", NAME, "n3w-secret", 1, code=1001)
        session.call(f"domain_transfer_{ending}", NAME)
    request = gaining.call("domain_transfer_request", NAME, "n3w-secret", 1, code=1001)
    assert (request["trStatus"], request["acDate"]) == ("pending", "2026-01-10T12:00:00.0Z")
    assert losing.messages()[-1].one("domain:trStatus") == "pending"
    server.do("advance_clock", by="5d")
    for session in (losing, gaining):
        assert session.messages()[-1].one("domain:trStatus") == "serverApproved"
    assert gaining.call("domain_transfer_query", NAME)["trStatus"] == "serverApproved"
    info = gaining.call("domain_info", NAME)
    assert (info["clID"], info["exDate"]) == ("ClientY", "2030-01-05T12:00:00.0Z")
    assert gaining.call("host_info", GLUE)["clID"] == "ClientY"


def delete_and_restore(server, session):
    server.do("advance_clock", by="10d")
    session.call("delete_domain", NAME, code=2305)
    session.call("update_domain", {"name": NAME, "rem": {"ns": [GLUE]}})
    session.call("delete_host", GLUE)
    session.call("delete_domain", NAME, code=1001)
    assert session.grace() == ["redemptionPeriod"]
    session.restore("request")
    assert session.grace() == ["pendingRestore"]
    session.restore("report", REPORT)
    assert session.call("domain_info", NAME)["status"] == ["inactive"]


def purge(server, session):
    session.call("delete_domain", NAME, code=1001)
    server.do("advance_clock", by="30d")
    assert session.grace() == ["pendingDelete"]
    server.do("advance_clock", by="5d")
    session.call("domain_info", NAME, code=2303)
    assert session.call("check_domain", NAME) == "1"
    assert session.messages()[-1].one("domain:name/@paResult") == "1"
