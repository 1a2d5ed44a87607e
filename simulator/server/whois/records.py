"""The fields of a domain, a host and a registrar, with the titles and the order that gTLDs use."""

from collections.abc import Iterator
from datetime import datetime

from simulator.registry.br.domain_objects import br
from simulator.registry.contacts import ContactDetails
from simulator.registry.domains.objects import Domain
from simulator.registry.hosts import Host
from simulator.registry.names import unicode_name
from simulator.registry.registry import Registry
from simulator.server.dns.records import delegation_signers
from simulator.server.rdap import public

Field = tuple[str, str]
REDACTED = "REDACTED"


def time(moment: datetime | None) -> str:
    return f"{moment:%Y-%m-%dT%H:%M:%SZ}" if moment else ""


def domain(registry: Registry, domain: Domain) -> Iterator[Field]:
    sponsor, view = public.sponsor(registry, domain.sponsor), registry.domains.view(domain)
    yield "Domain Name", domain.id
    if (readable := unicode_name(domain.id)) != domain.id:
        yield "Internationalized Domain Name", readable
    yield "Registry Domain ID", domain.roid
    yield "Registrar WHOIS Server", sponsor.whois_server
    yield "Registrar URL", sponsor.url
    yield "Updated Date", time(domain.updated or domain.created)
    yield "Creation Date", time(domain.created)
    yield "Registry Expiry Date", time(domain.expires)
    yield from _sponsor(sponsor)
    for status in dict.fromkeys([*(each.value for each in view.statuses), *view.grace_statuses]):
        yield "Domain Status", f"{status} {public.STATUS_CODES_URL}#{status}"
    if registry.serves("organization"):
        yield from _contact("Registrant", registry.stores["organization"].objects[br(domain).organization].details)
    elif domain.registrant:
        yield from _contact("Registrant", registry.contacts.objects[domain.registrant].details)
    if tech := next((each.id for each in domain.contacts if each.role == "tech"), None):
        yield from _contact("Tech", registry.contacts.objects[tech].details)
    yield from (("Name Server", server.name) for server in domain.name_servers)
    yield "DNSSEC", "signedDelegation" if delegation_signers(domain.id, domain.dnssec) else "unsigned"
    yield "URL of the ICANN Whois Inaccuracy Complaint Form", f"{public.COMPLAINTS_URL}/"


def host(registry: Registry, host: Host) -> Iterator[Field]:
    yield "Server Name", host.id
    yield from (("IP Address", address.text) for address in host.addresses)
    yield from registrar(public.sponsor(registry, host.sponsor))


def registrar(sponsor: public.Sponsor) -> Iterator[Field]:
    yield from _sponsor(sponsor)
    yield "Registrar WHOIS Server", sponsor.whois_server
    yield "Registrar URL", sponsor.url


def _sponsor(sponsor: public.Sponsor) -> Iterator[Field]:
    yield "Registrar", sponsor.name
    yield "Registrar IANA ID", sponsor.iana_id
    yield "Registrar Abuse Contact Email", sponsor.abuse_email
    yield "Registrar Abuse Contact Phone", sponsor.abuse_phone


def _contact(role: str, details: ContactDetails) -> Iterator[Field]:
    person = public.person(details)
    phone = [("Phone", person.phone), ("Phone Ext", person.phone_extension)]
    of_a_registrant = [
        ("Organization", person.organization),
        *(("Street", line) for line in ((None,) if person.street is None else person.street or ("",))),
        ("City", person.city),
        ("State/Province", person.province),
        ("Postal Code", person.postal_code),
        ("Country", person.country),
        *phone,
        ("Fax", person.fax),
        ("Fax Ext", person.fax_extension),
    ]
    yield f"Registry {role} ID", REDACTED
    between = of_a_registrant if role == "Registrant" else phone
    for title, value in [("Name", person.name), *between, ("Email", person.email)]:
        yield f"{role} {title}", REDACTED if value is None else value
