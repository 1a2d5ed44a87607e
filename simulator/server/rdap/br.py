"""What RDAP shows of .br alone: organizations, AS numbers, and whether a domain is published."""

from collections.abc import Iterable
from datetime import datetime
from typing import Any

from simulator.registry.br.asns import Asn
from simulator.registry.br.domain_objects import br
from simulator.registry.br.organizations import Organization
from simulator.registry.domains.objects import Domain
from simulator.registry.objects.base import RegistryObject
from simulator.server.rdap import cards
from simulator.server.rdap.objects import Party, Presenter, without_empty
from simulator.world.details import Json


class BrPresenter(Presenter):
    def autnum(self, asn: Asn) -> Json:
        policies = {"as-in": asn.as_in, "as-out": asn.as_out}
        return without_empty(
            objectClassName="autnum",
            handle=asn.roid,
            startAutnum=int(asn.id),
            endAutnum=int(asn.id),
            name=f"AS{asn.id}",
            **self._state("asn", asn),
            entities=[self._holder(asn.organization), *self._contacts(asn.contacts), self._sponsor(asn)],
            remarks=[{"title": title, "description": list(lines)} for title, lines in policies.items() if lines],
            links=self._links("autnum", asn.id),
        )

    def _holders(self, domain: Domain) -> list[Json]:
        return [self._holder(br(domain).organization)]

    def _remarks(self, domain: Domain) -> list[Json]:
        return [{"title": "Publication", "description": [br(domain).publication, *br(domain).hold_reasons]}]

    def _expiry(self, obj: RegistryObject[Any]) -> datetime | None:
        return obj.expires if isinstance(obj, Organization) else super()._expiry(obj)

    def _entity(self, entity: Party, roles: Iterable[str] = ()) -> Json:
        if isinstance(entity, Organization):
            return self._party("organization", entity, roles, [cards.text("kind", "org")], entity.contacts)
        return super()._entity(entity, roles)

    def _holder(self, organization: str) -> Json:
        return self._entity(self.registry.stores["organization"].objects[organization], ["registrant"])
