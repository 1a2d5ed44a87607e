"""The commands that are timed, as a real client would write them."""

from collections.abc import Iterator
from itertools import count

from simulator.epp.framing import framed
from simulator.epp.namespaces import BRDOMAIN, BRORG, CONTACT, DOMAIN, EPP, HOST

Step = tuple[bytes, bytes]  # a frame, and what its reply must hold

_numbers = count(1)
_SUCCESS, _PENDING = b'code="1000"', b'code="1001"'
_AVAILABLE = b"</domain:name></domain:cd>"  # A name that is not available has a reason here.
_HOST_ATTRIBUTES = "".join(
    f"<domain:hostAttr><domain:hostName>ns{number}.example.net</domain:hostName></domain:hostAttr>" for number in (1, 2)
)
_AUTH_INFO = "<domain:authInfo><domain:pw>2fooBAR!x</domain:pw></domain:authInfo>"


def command(content: str, trid: str | None = None) -> bytes:
    identifier = f"<clTRID>{trid or f'BENCH-{next(_numbers)}'}</clTRID>"
    declaration = '<?xml version="1.0" encoding="UTF-8"?>'
    return framed(f'{declaration}<epp xmlns="{EPP}"><command>{content}{identifier}</command></epp>'.encode())


def login(registry: str, thin: bool = False, extensions: tuple[str, ...] = ()) -> Step:
    objects = [DOMAIN, CONTACT] if registry == "br" else [DOMAIN] if thin else [DOMAIN, CONTACT, HOST]
    services = "".join(f"<objURI>{uri}</objURI>" for uri in objects)
    if extensions := (BRDOMAIN, BRORG) if registry == "br" else extensions:
        services += f"<svcExtension>{''.join(f'<extURI>{uri}</extURI>' for uri in extensions)}</svcExtension>"
    options = "<options><version>1.0</version><lang>en</lang></options>"
    return command(f"<login><clID>ClientX</clID><pw>foo-BAR2</pw>{options}<svcs>{services}</svcs></login>"), _SUCCESS


def domain(verb: str, name: str, more: str = "", extension: str = "", trid: str | None = None) -> bytes:
    body = f'<domain:{verb} xmlns:domain="{DOMAIN}"><domain:name>{name}</domain:name>{more}</domain:{verb}>'
    return command(f"<{verb}>{body}</{verb}>{extension}", trid)


def checks(zone: str = "example", extension: str = "") -> Iterator[Step]:
    while True:
        yield domain("check", f"name{next(_numbers)}.{zone}", "", extension), _AVAILABLE


def lives(zone: str = "example", extension: str = "", thin: bool = False) -> Iterator[Step]:
    servers = "".join(f"<domain:hostObj>ns{number}.example.net</domain:hostObj>" for number in (1, 2))
    contacts = "".join(f'<domain:contact type="{role}">sh8013</domain:contact>' for role in ("admin", "tech"))
    people = "" if thin else f"<domain:registrant>jd1234</domain:registrant>{contacts}"
    return _lives(zone, f"<domain:ns>{servers}</domain:ns>{people}{_AUTH_INFO}", extension)


def eu_lives() -> Iterator[Step]:
    """As `lives`, with what EURid takes: hostAttr, a billing contact and no password."""
    contacts = (
        '<domain:contact type="billing">mak21</domain:contact><domain:contact type="tech">sh8013</domain:contact>'
    )
    people = f"<domain:registrant>jd1234</domain:registrant>{contacts}"
    return _lives(
        "eu", f"<domain:ns>{_HOST_ATTRIBUTES}</domain:ns>{people}<domain:authInfo><domain:pw/></domain:authInfo>"
    )


def _lives(zone: str, content: str, extension: str = "") -> Iterator[Step]:
    while True:
        name = f"name{next(_numbers)}.{zone}"
        for verb in ("check", "create", "info", "delete"):
            yield domain(verb, name, content if verb == "create" else "", extension), _SUCCESS


def tickets() -> Iterator[Step]:
    """A check, a create, and an info by the ticket's number. It presumes a registry that has given out none."""
    holder = "<organization>005.506.560/0001-36</organization>"

    def extension(verb: str, content: str) -> str:
        return f'<extension><{verb} xmlns="{BRDOMAIN}">{content}</{verb}></extension>'

    for number in count(1):
        name = f"nome{number}.com.br"
        yield domain("check", name, "", extension("check", holder)), _SUCCESS
        yield (
            domain(
                "create", name, f"<domain:ns>{_HOST_ATTRIBUTES}</domain:ns>{_AUTH_INFO}", extension("create", holder)
            ),
            _PENDING,
        )
        yield domain("info", name, "", extension("info", f"<ticketNumber>{number}</ticketNumber>")), _SUCCESS
