"""A registry's domains as a portfolio."""

import csv
import io
from collections.abc import Iterable

from simulator.documents.formulas import inert
from simulator.registry.addresses import Address
from simulator.registry.domains.objects import Domain
from simulator.registry.registry import Registry
from simulator.world.details import iso
from simulator.world.portfolio.cells import spelled
from simulator.world.portfolio.parties import ROLES
from simulator.world.profiles import PROFILES
from simulator.world.seeding.domain_states import length_of

_COLUMNS = (
    *("name", "sponsor", "expires", "statuses", "nameservers", "glue", "registrant", *ROLES, "auth_info", "ds", "keys"),
    *("created", "creator", "updated", "updater", "transferred", "since", "transfer_to"),
)


def as_csv(registry: Registry, client: str | None = None) -> bytes:
    """RFC 4180, in UTF-8."""
    own_columns = PROFILES[registry.profile].columns
    columns, file = (*_COLUMNS, *own_columns), io.StringIO()
    writer = csv.writer(file)
    writer.writerow(columns)
    for domain in registry.domains.objects.values():
        if client in (None, domain.sponsor):
            cells = _cells(registry, domain) | {column: cell(domain) for column, cell in own_columns.items()}
            writer.writerow([inert(cell) if (cell := cells.get(column)) else "" for column in columns])
    return file.getvalue().encode()


def _cells(registry: Registry, domain: Domain) -> dict[str, str | None]:
    view, dnssec = registry.domains.view(domain), domain.dnssec
    glue = [(server.name, server.addresses) for server in domain.name_servers if server.addresses]
    glue += [(name, registry.hosts.objects[name].addresses) for name in view.subordinates]
    cells = {
        "name": domain.id,
        "sponsor": spelled(domain.sponsor),
        "expires": iso(domain.expires),
        "statuses": " ".join(dict.fromkeys([*(status.value for status in view.statuses), *view.grace_statuses])),
        "nameservers": " ".join(server.name for server in domain.name_servers),
        "glue": " ".join(_with_addresses(name, addresses) for name, addresses in glue),
        "registrant": domain.registrant and spelled(domain.registrant),
        **{role: "\n".join(spelled(each.id) for each in domain.contacts if each.role == role) for role in ROLES},
        "auth_info": spelled(domain.auth_info),
        "ds": "|".join(f"{ds.key_tag} {ds.algorithm} {ds.digest_type} {ds.digest}" for ds in dnssec.ds),
        "keys": "|".join(map(str, dnssec.keys)),
        "created": iso(domain.created),
        "creator": spelled(domain.creator),
        "updated": iso(domain.updated),
        "updater": domain.updater and spelled(domain.updater),
        "transferred": iso(domain.transferred),
    }
    if domain.deletion:
        cells["since"] = iso(length_of(registry.policy, domain.deletion.phase).before(domain.deletion.phase_ends))
    elif domain.transfer and domain.in_transfer:
        cells |= {"since": iso(domain.transfer.requested), "transfer_to": spelled(domain.transfer.gaining)}
    return cells


def _with_addresses(name: str, addresses: Iterable[Address]) -> str:
    return " ".join([name, *map(str, addresses)])
