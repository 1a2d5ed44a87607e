"""host-1.0 (RFC 5732)."""

from collections.abc import Iterable

from simulator.epp.mappings.base import Audience, Call, ObjectMapping, read_statuses
from simulator.epp.namespaces import HOST
from simulator.epp.reading import Part
from simulator.epp.responses import Result, done
from simulator.epp.writing import Writer
from simulator.registry.addresses import Address
from simulator.registry.hosts import Host, HostChange
from simulator.registry.objects.base import View


class HostMapping(ObjectMapping[Host]):
    kind = "host"
    xml = Writer(HOST)
    verbs = ("check", "info", "create", "update", "delete")

    def info(self, call: Call) -> Result:
        return self.describe(self.store.view(self.store.get(self.subject(call))), call.audience)

    def create(self, call: Call) -> Result:
        host = self.registry.hosts.create(call.request, self.subject(call), read_addresses(call.body.all("addr")))
        return done(host.review, self.creation_data(host))

    def update(self, call: Call) -> Result:
        body = call.body
        change = HostChange(
            add_statuses=read_statuses(body, "add"),
            remove_statuses=read_statuses(body, "rem"),
            add_addresses=read_addresses(body.all("add", "addr")),
            remove_addresses=read_addresses(body.all("rem", "addr")),
            name=body["chg"]["name"].token if "chg" in body else None,
        )
        return done(self.store.update(call.request, self.subject(call), change))

    def describe(self, view: View[Host], audience: Audience) -> Result:
        host = view.object
        addresses = (self.xml.leaf("addr", address.text, ip=address.version) for address in host.addresses)
        statuses = self.status_list(view.statuses)
        return Result(data=self.xml.root("infData", self.identity(host), statuses, *addresses, self.history(host)))


def read_addresses(parts: Iterable[Part]) -> tuple[Address, ...]:
    return tuple(Address(part.token, "v6" if part.attribute("ip") == "v6" else "v4") for part in parts)
