"""What name servers answer (brdomain §2.4). The real DNS is never asked."""

from collections.abc import Iterable
from copy import deepcopy
from typing import get_args

from msgspec import Struct

from simulator.registry.dns_statuses import DnsStatus
from simulator.registry.domains.objects import Domain, NameServer
from simulator.registry.objects.ledger import Ledger
from simulator.registry.objects.parts import Part
from simulator.registry.refusals.text import Text, say

Chosen = dict[str, dict[str, DnsStatus]]  # by host, then by domain; "" stands for all domains
PROVOKING_ZONE = ".sim.test"
_BY_LABEL: dict[str, DnsStatus] = {status.lower(): status for status in get_args(DnsStatus)}
_WORDS = {
    "queryTimeOut": say("Query timed out"),
    "nonAuthoritativeAnswer": say("Non-authoritative answer"),
    "unknownDomainName": say("Unknown domain name"),
    "unknownHostName": say("Unknown host name"),
    "queryRefused": say("Query refused"),
    "connectionRefused": say("Connection refused"),
    "canonicalName": say("The host name is an alias"),
    "soaVersionNotInSync": say("SOA version not in sync"),
    "dnsProtocolLevelError": say("DNS protocol error"),
    "notInformed": say("Name server not informed"),
    "dsNotInformed": say("DS record not informed"),
    "other": say("Other failure"),
}


class DnsAnswer(Struct, frozen=True):
    host: str | None  # None where a server is missing
    status: DnsStatus

    @property
    def fails(self) -> bool:
        return self.status in _WORDS

    @property
    def words(self) -> Text:
        return _WORDS[self.status]


class NameServerAnswers(Part):
    saved_type = Chosen

    def __init__(self, ledger: Ledger) -> None:
        self._ledger = ledger
        self.chosen: Chosen = {}

    def saved(self) -> Chosen:
        return deepcopy(self.chosen)

    def load(self, saved: Chosen) -> None:
        self.chosen = deepcopy(saved)

    def choose(self, host: str, status: DnsStatus, domain: str | None = None) -> None:
        answers = {"": status} if domain is None else self.chosen.get(host, {}) | {domain: status}
        self._ledger.assign(self.chosen, host, answers)

    def answer(self, host: str, domain: Domain) -> DnsAnswer:
        chosen = self.chosen.get(host, {})
        status = chosen.get(domain.id) or chosen.get("") or _provoked(host)
        # Such a server has a signed zone, and only waits for the registry to have its DS.
        return DnsAnswer(host, "dsOk" if status == "dsNotInformed" and domain.dnssec.ds else status)

    def failures(self, servers: Iterable[NameServer], domain: Domain) -> tuple[DnsAnswer, ...]:
        return tuple(answer for server in servers if (answer := self.answer(server.name, domain)).fails)


def _provoked(host: str) -> DnsStatus:
    label = host.removesuffix(PROVOKING_ZONE).rpartition(".")[2] if host.endswith(PROVOKING_ZONE) else ""
    return _BY_LABEL.get(label, "authoritativeAnswer")
