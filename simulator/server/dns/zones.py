"""What the zones hold now. DNS and the export both read it from here, straight from the registries."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from simulator.registry.domains.objects import Delegation, Domain, NameServer
from simulator.registry.names import Zones, is_within
from simulator.registry.numbers import Number, Numbers
from simulator.registry.objects.base import RegistryObject
from simulator.registry.policy.ttls import USUAL_TTL
from simulator.registry.registry import Registry
from simulator.registry.ttls import published_ttl
from simulator.server.dns.index import any_below
from simulator.server.dns.records import (
    Record,
    address_records,
    ds_records,
    naptr_omissions,
    naptr_records,
)
from simulator.world.world import World

_OWN_NAME = "localhost"
_REFRESH, _RETRY, _EXPIRE = 3600, 600, 604800


class Answer(NamedTuple):
    records: Sequence[Record] = ()
    authority: Sequence[Record] = ()
    glue: Sequence[Record] = ()
    exists: bool = True
    is_referral: bool = False


class Zone:
    def __init__(self, name: str, registry: Registry, all_zones: Zones) -> None:
        self.name = name
        self._registry = registry
        self._domains = registry.domains
        self._all_zones = all_zones

    def answer(self, name: str, kind: str) -> Answer:
        """Answer a query for a name at or below the zone's apex (RFC 1034 §4.3.2)."""
        if name == self.name:
            records = self._apex()
        else:
            holder = name if name in self._all_zones else self._domains.holding(name) or name
            records = [] if holder == self.name else self._records_at(holder)
            servers = [record for record in records if record.type == "NS"]
            if servers and (name, kind) != (holder, "DS"):  # RFC 4035 §3.1.4.1: the DS is the parent's
                return Answer(authority=servers, glue=self._glue(servers), is_referral=True)
            if name != holder:
                records = []
        if wanted := [record for record in records if kind in (record.type, "ANY")]:
            return Answer(wanted)
        return Answer(authority=[self._soa()], exists=bool(records) or self._has_names_below(name))

    def contents(self) -> Iterator[Record | str]:
        """Every record, and a note for each that had to be left out."""
        yield from self._apex()
        names = {*self._domains.objects, *self._all_zones.names}
        servers: dict[str, Record] = {}
        for name in sorted(name for name in names if self._all_zones.enclosing(name) == self.name):
            records = self._records_at(name)
            yield from records
            servers.update((record.data[0], record) for record in records if record.type == "NS")
            yield from self._omissions(name)
        yield from self._glue(list(servers.values()))

    def _omissions(self, name: str) -> list[str]:
        domain = self._domains.objects.get(name)
        if isinstance(domain, Number) and self._domains.published(domain):
            return naptr_omissions(name, domain.naptrs)
        return []

    def _apex(self) -> list[Record]:
        """BIND refuses a zone that holds its own name server's name without an address."""
        address = [Record(_OWN_NAME, "A", ("127.0.0.1",))] if self.name == _OWN_NAME else []
        return [self._soa(), _own_name_server(self.name), *address]

    def _soa(self) -> Record:
        serial = int(self._registry.clock.now.timestamp()) % 2**32
        timers = (_REFRESH, _RETRY, _EXPIRE, USUAL_TTL)
        return Record(self.name, "SOA", (_OWN_NAME, f"hostmaster.{_OWN_NAME}", serial, *timers))

    def _records_at(self, name: str) -> list[Record]:
        domain = self._domains.objects.get(name)
        records = self._records_of(domain) if domain else []
        if name in self._all_zones and not any(record.type == "NS" for record in records):
            return [_own_name_server(name)]
        return records

    def _records_of(self, domain: Domain) -> list[Record]:
        delegation = self._domains.published(domain)
        if delegation is None:
            return []
        if isinstance(domain, Number):  # never NS as well: a zone cut would hide the NAPTR records
            return self._timed(naptr_records(domain.id, domain.naptrs), domain)
        servers = [Record(domain.id, "NS", (server.name,)) for server in delegation.name_servers]
        return servers and self._timed(servers + ds_records(domain.id, delegation.dnssec), domain)

    def _timed(self, records: list[Record], owner: RegistryObject[Any]) -> list[Record]:
        policy = self._registry.policy
        return [Record(name, kind, data, published_ttl(policy, owner, kind)) for name, kind, data, _ in records]

    def _glue(self, servers: list[Record]) -> list[Record]:
        hosts = (server.data[0] for server in servers)
        return [
            glue for host in hosts if self._all_zones.enclosing(host) == self.name for glue in self._addresses(host)
        ]

    def _addresses(self, host: str) -> list[Record]:
        """A host's addresses are published only while its domain is, so there is no orphan glue."""
        domain = self._domains.objects.get(self._domains.holding(host) or "")
        delegation = domain and self._domains.published(domain)
        if not domain or not delegation:
            return []
        host_object = self._registry.hosts.objects.get(host)
        source = host_object or _attribute(delegation, host)
        return self._timed(address_records(host, source.addresses), host_object or domain) if source else []

    def _has_names_below(self, name: str) -> bool:
        if any(is_within(zone, name) for zone in self._all_zones.names):
            return True
        return isinstance(self._domains, Numbers) and any_below(self._domains, name, self._records_of)


class Directory:
    """The zones of a world. If several registries list a zone, the first one serves it."""

    def __init__(self, world: World) -> None:
        self.owners = {zone: each for each in reversed(world.registries.values()) for zone in each.zones.names}
        self._zones = Zones(self.owners)

    def zone(self, name: str, registry: Registry | None = None) -> Zone:
        return Zone(name, registry or self.owners[name], self._zones)

    def answer(self, name: str, kind: str) -> Answer | None:
        """Answer a query from the zone that holds the name, or return None if the name is in none of the zones."""
        zone = self._zones.enclosing(name)
        if name in self._zones and (kind != "DS" or zone is None):
            zone = name
        return None if zone is None else self.zone(zone).answer(name, kind)


def _own_name_server(zone: str) -> Record:
    return Record(zone, "NS", (_OWN_NAME,))


def _attribute(delegation: Delegation, host: str) -> NameServer | None:
    return next((server for server in delegation.name_servers if server.name == host), None)
