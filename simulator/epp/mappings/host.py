"""host-1.0 (RFC 5732)."""

from collections.abc import Iterable

from simulator.epp.mappings.base import ObjectMapping, read_statuses
from simulator.epp.mappings.extensions import Call
from simulator.epp.namespaces import HOST
from simulator.epp.reading import Part
from simulator.epp.spelling import host_name
from simulator.epp.writing import Writer, Xml
from simulator.registry.addresses import Address
from simulator.registry.hosts import Host, HostChange, HostDraft
from simulator.registry.objects.base import View


class HostMapping(ObjectMapping[Host]):
    kind = "host"
    xml = Writer(HOST)
    verbs = ("check", "info", "create", "update", "delete")
    spelled = staticmethod(host_name)

    def read_draft(self, call: Call) -> HostDraft:
        return HostDraft(name=self.subject(call), addresses=read_addresses(call.body.all("addr")))

    def read_change(self, call: Call) -> HostChange:
        body = call.body
        return HostChange(
            add_statuses=read_statuses(body, "add"),
            remove_statuses=read_statuses(body, "rem"),
            add_addresses=read_addresses(body.all("add", "addr")),
            remove_addresses=read_addresses(body.all("rem", "addr")),
            name=body["chg"].token_of("name") if "chg" in body else None,
        )

    def info_data(self, view: View[Host]) -> Xml:
        host = view.object
        addresses = (self.xml.leaf("addr", address.text, ip=address.version) for address in host.addresses)
        statuses = self.status_list(view.statuses)
        return self.xml.root("infData", self.identity(host), statuses, *addresses, self.history(host))


def read_addresses(parts: Iterable[Part]) -> tuple[Address, ...]:
    return tuple(Address(part.token, "v6" if part.attribute("ip") == "v6" else "v4") for part in parts)
