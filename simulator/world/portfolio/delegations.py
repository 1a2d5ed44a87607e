"""The name servers of a portfolio's domains, and the hosts that they presume."""

from simulator.registry.names import is_within
from simulator.registry.registry import Registry
from simulator.world.portfolio.remarks import Remarks
from simulator.world.portfolio.sheet import Row
from simulator.world.profiles import PROFILES
from simulator.world.seeding.seeder import DEFAULT_GLUE
from simulator.world.seeding.seeds import HostSeed, NameServerSeed

_NO_GLUE = f"made up the address {DEFAULT_GLUE[0]} for"
_IDLE_GLUE = "ignored the addresses of servers that need no glue"
_Servers = tuple[NameServerSeed, ...]


class Delegations:
    def __init__(self, registry: Registry, remarks: Remarks) -> None:
        self._registry, self._policy, self._remarks = registry, registry.policy, remarks
        self._has_hosts = registry.serves("host")
        self._must_delegate = PROFILES[registry.profile].must_delegate
        self._fitted: dict[int, _Servers] = {}  # by the identity of a cell's value, which many rows share
        self._addresses: dict[str, tuple[str, ...]] = {}
        self.first_users: dict[str, Row] = {}  # by host

    def name_servers(self, row: Row) -> _Servers:
        given = row.nameservers.named
        servers = self._fitted.get(id(given))
        if servers is None:
            servers = self._fitted[id(given)] = self._within_limits(given)
            self._remember(given, row)
            self._remember(servers, row)
        if len(servers) > len(given):
            self._remarks.add(f"made up name servers, since a domain needs {len(servers)}, for", row.name)
        elif len(given) > self._policy.max_name_servers:
            self._remarks.add(f"kept only the first {len(servers)} name servers of", row.name)
        self._remember(row.glue.named, row)
        return servers if self._has_hosts else self._with_glue(servers, row)

    def _within_limits(self, given: _Servers) -> _Servers:
        names = list(dict.fromkeys(server.name for server in given))
        fewest = self._policy.min_name_servers if names or self._must_delegate else 0
        spare = [name for number in range(fewest) if (name := f"ns{number + 1}.example.net") not in names]
        names += spare[: max(0, fewest - len(names))]
        return tuple(NameServerSeed(name=name) for name in names[: self._policy.max_name_servers])

    def _remember(self, servers: _Servers, row: Row) -> None:
        for server in servers:
            self.first_users.setdefault(server.name, row)
            if server.addresses:
                known = self._addresses.get(server.name, ())
                self._addresses[server.name] = tuple(dict.fromkeys(known + server.addresses))

    def _with_glue(self, servers: _Servers, row: Row) -> _Servers:
        """Add addresses to the name servers that are within the row's own domain. Other host attributes take none."""
        inside = [server.name for server in servers if is_within(server.name, row.name)]
        given = (*row.nameservers.named, *row.glue.named)
        self._remarks.add(_IDLE_GLUE, *(each.name for each in given if each.addresses and each.name not in inside))
        if not inside:
            return servers
        self._remarks.add(_NO_GLUE, *(name for name in inside if name not in self._addresses))
        return tuple(
            NameServerSeed(name=each.name, addresses=self._addresses.get(each.name)) if each.name in inside else each
            for each in servers
        )

    def hosts(self, listed: set[str]) -> list[HostSeed]:
        """The hosts to make up: those that the rows name, except those that the scenario has `listed` itself."""
        hosts = []
        for name in self.first_users if self._has_hosts else ():
            if name not in listed:
                addresses, is_internal = self._addresses.get(name), self._registry.domains.holding(name) is not None
                if is_internal != bool(addresses):
                    self._remarks.add(_NO_GLUE if is_internal else _IDLE_GLUE, name)
                hosts.append(HostSeed(name=name, addresses=addresses if is_internal else None))
        self._remarks.add("made up the hosts", *(host.name for host in hosts))
        return hosts
