"""A very small registrar, on pyepp. It knows nothing of the simulator."""

from datetime import UTC, datetime, timedelta
from xml.etree import ElementTree

from pyepp import Domain, DomainData, EppCommunicator, EppCommunicatorException
from pyepp.command_templates import DOMAIN_INFO_XML

RENEWAL_WINDOW = timedelta(days=30)


class Refused(Exception):
    def __init__(self, result):
        super().__init__(f"{result.code} {result.message}: {result.reason}")
        self.code = result.code


def accepted(result):
    if result.code >= 2000:
        raise Refused(result)
    return result.result_data


class Registrar:
    def __init__(self, host, port, client_id, password):
        self.client_id, self._password = client_id, password
        self._epp = EppCommunicator(host, str(port))
        self._domains = Domain(self._epp)
        self._connect()

    def close(self):
        self._epp.logout()

    def is_available(self, name):
        return accepted(self._domains.check([name]))[name]["avail"]

    def owns(self, name):
        return not self.is_available(name) and self._info(name, "clID") == self.client_id

    def expiry(self, name):
        return datetime.fromisoformat(self._info(name, "exDate"))

    def register(self, name, registrant, years=1):
        order = DomainData(name, period=years, registrant=registrant)
        self._once(lambda: self._domains.create(order), is_done=lambda: self.owns(name))

    def renew_if_due(self, name):
        expiry = self.expiry(name)
        if expiry - datetime.now(UTC) <= RENEWAL_WINDOW:
            self._once(lambda: self._domains.renew(name, expiry.date()), is_done=lambda: self.expiry(name) > expiry)

    def transfer_in(self, name, auth_info):
        accepted(self._domains.transfer(name, auth_info))

    def _once(self, send, is_done):
        """A lost reply leaves open whether the command ran, so ask before sending it again."""
        try:
            accepted(send())
        except EppCommunicatorException:
            self._epp.disconnect()
            self._connect()
            if not is_done():
                accepted(send())

    def _connect(self):
        self._epp.connect()
        self._epp.login(self.client_id, self._password)

    def _info(self, name, field):
        # Domain.info() needs a <registrant>, which the registry shows to the sponsor only.
        result = self._domains.execute(DOMAIN_INFO_XML, domain_name=name)
        accepted(result)
        return ElementTree.fromstring(result.raw_response).findtext(f".//{{*}}{field}")
