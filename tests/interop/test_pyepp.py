"""pyepp, unmodified, against the real process."""

from contextlib import suppress
from datetime import UTC, date, datetime

import pytest
from pyepp.contact import AddressData, Contact, ContactData, PostalInfoData
from pyepp.domain import Domain, DomainData, DSRecordData
from pyepp.epp import EppCommunicator, EppCommunicatorException
from pyepp.host import Host, HostData, IPAddressData
from pyepp.poll import Poll

from tests.support.frames import PASSWORDS
from tests.support.replies import Reply

NAME = "shop.example"
GLUE = f"ns1.{NAME}"

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning:pyepp")


class Watched(EppCommunicator):
    """Passes each frame that pyepp reads through the schemas, and on to pyepp as it came."""

    def _read(self):
        frame = super()._read()
        self.last = Reply(frame)
        return frame


class Registrar:
    def __init__(self, server, client):
        self.epp = Watched("localhost", str(server.port("gtld")))
        self.epp.connect()
        self.epp.login(client, PASSWORDS[client], extensions=["rgp-1.0"])
        self.domains, self.hosts, self.contacts = Domain(self.epp), Host(self.epp), Contact(self.epp)

    def messages(self):
        poll, found = Poll(self.epp), []
        for _ in range(10):
            if (result := poll.request()).code == 1300:
                break
            found.append(self.epp.last.expect(1301))
            # pyepp looks for <msgQ> even after the last message, where RFC 5730 §2.6 forbids it.
            with suppress(*[AttributeError] if result.result_data.message_count == 1 else []):
                poll.acknowledge(result.result_data.message_id)
            self.epp.last.expect(1000)
        return found

    def grace(self):
        data(self.domains.info(NAME))
        return self.epp.last.all("rgp:rgpStatus/@s")


def data(result, code=1000):
    assert result.code == code, result.raw_response
    return result.result_data


@pytest.fixture
def login(server, monkeypatch):
    monkeypatch.setenv("SSL_CERT_FILE", server.ca_file)
    sessions = []

    def login(client):
        sessions.append(Registrar(server, client))
        return sessions[-1]

    yield login
    for session in sessions:
        data(session.epp.logout(), 1500)


def test_the_certificate_is_checked(server, monkeypatch, caplog):
    monkeypatch.delenv("SSL_CERT_FILE", raising=False)
    with pytest.raises(EppCommunicatorException) as caught:
        EppCommunicator("localhost", str(server.port("gtld"))).connect()
    assert "CERTIFICATE_VERIFY_FAILED" in str(caught.value.__cause__)
    caplog.clear()  # pyepp logs the failure too


def test_the_life_of_a_domain(server, login):
    losing, gaining = login("ClientX"), login("ClientY")
    register(losing)
    update_and_renew(losing)
    transfer(server, losing, gaining)
    delete_and_restore(server, gaining)
    purge(server, gaining)
    data(losing.contacts.delete("jane"))
    data(losing.contacts.info("jane"), 2303)


def register(registrar):
    postal = PostalInfoData("Joana Conceição", address=AddressData("Rua A, 1", "Recife", "BR"))
    data(registrar.contacts.create(ContactData("jane", "jane@shop.example", postal, phone="+55.8130000000")))
    data(registrar.contacts.update(ContactData("jane", email="joana@shop.example")))
    contact = data(registrar.contacts.info("jane"))
    assert (contact.postal_info.name, contact.email) == ("Joana Conceição", "joana@shop.example")
    assert not data(registrar.contacts.check(["jane"]))["jane"]["avail"]

    assert data(registrar.domains.check([NAME]))[NAME]["avail"]
    signer = DSRecordData(12345, 13, 2, "AB" * 32)
    domain = DomainData(
        NAME, 2, "jane", "jane", "sh8013", host=["ns1.example.net"], password="s3cret", dns_sec=[signer]
    )
    data(registrar.domains.create(domain))
    data(registrar.domains.create(domain), 2302)
    assert data(registrar.domains.check([NAME]))[NAME] == {"avail": False, "reason": "In use"}
    info = data(registrar.domains.info(NAME))
    assert (info.status, info.registrant, info.expiry_date) == (["ok"], "jane", "2028-01-05T12:00:00.0Z")
    assert info.dns_sec == [DSRecordData("12345", "13", "2", "AB" * 32)]

    four, six = IPAddressData("192.0.2.53", "v4"), IPAddressData("2001:db8::53", "v6")
    data(registrar.hosts.create(HostData(f"old.{NAME}", [four])))
    data(registrar.hosts.update(f"old.{NAME}", add_ip_address=[six], new_host_name=GLUE))
    assert data(registrar.hosts.info(GLUE)).address == [four, six]
    assert not data(registrar.hosts.check([GLUE]))[GLUE]["avail"]


def update_and_renew(registrar):
    domains = registrar.domains
    data(domains.update(NAME, add_hosts=[GLUE], remove_hosts=["ns1.example.net"], password="n3w-secret"))
    data(domains.update(NAME, add_billings=["mak21"], add_statuses=[("clientRenewProhibited", "Unpaid")]))
    data(domains.renew(NAME, date(2028, 1, 5)), 2304)
    data(domains.update(NAME, remove_statuses=["clientRenewProhibited"]))
    data(domains.renew(NAME, date(2028, 1, 5)))
    data(domains.renew(NAME, date(2028, 1, 5)), 2306)
    info = data(domains.info(NAME))
    assert (info.host, info.billing, info.expiry_date) == ([GLUE], ["mak21"], "2029-01-05T12:00:00.0Z")


def transfer(server, losing, gaining):
    data(gaining.domains.transfer(NAME, "s3cret"), 2202)
    data(gaining.domains.transfer(NAME, "n3w-secret"), 1001)
    assert [each.one("domain:trStatus") for each in losing.messages()] == ["pending"]
    server.do("advance_clock", by="5d")
    for registrar in (losing, gaining):
        assert registrar.messages()[-1].one("domain:trStatus") == "serverApproved"
    info = data(gaining.domains.info(NAME))
    assert (info.sponsoring_client_id, info.transfer_date) == ("ClientY", "2026-01-10T12:00:00.0Z")
    assert info.expiry_date == "2030-01-05T12:00:00.0Z"
    data(losing.domains.delete(NAME), 2201)


def delete_and_restore(server, registrar):
    domains = registrar.domains
    server.do("advance_clock", by="10d")
    data(domains.delete(NAME), 2305)
    data(domains.update(NAME, remove_hosts=[GLUE]))
    data(registrar.hosts.delete(GLUE))
    data(domains.delete(NAME), 1001)
    assert registrar.grace() == ["redemptionPeriod"]
    data(domains.restore(NAME))
    assert registrar.grace() == ["pendingRestore"]
    now = datetime(2026, 1, 20, 12, tzinfo=UTC)
    data(domains.restore_report(NAME, "Before", "After", now, now, "A mistake", "Not for resale", "All true"))
    assert data(domains.info(NAME)).status == ["inactive"]


def purge(server, registrar):
    data(registrar.domains.delete(NAME), 1001)
    server.do("advance_clock", by="30d")
    assert registrar.grace() == ["pendingDelete"]
    data(registrar.domains.restore(NAME), 2304)
    server.do("advance_clock", by="5d")
    data(registrar.domains.info(NAME), 2303)
    assert data(registrar.domains.check([NAME]))[NAME]["avail"]
    assert registrar.messages()[-1].one("domain:name/@paResult") == "1"
