"""Which column of a table holds what, going by its title."""

import re
import unicodedata
from collections.abc import Callable, Mapping

from simulator.documents.problems import InputError, unknown
from simulator.documents.time_zones import split_title
from simulator.world.portfolio.source import Column
from simulator.world.portfolio.times import DATES

# Titles as `_essence` leaves them. Where a table has two for one purpose, the one that comes first here is used.
_TITLES: dict[Column, str] = {
    "name": "domain fqdn dominio nomedominio nombredominio domaine nomdomaine domaene domains dominios domeinnaam "
    "punycode ace alabel ascii idn unicode ulabel name sld nome nombre nom website site url",
    "zone": "tld extension zone suffix",
    "expires": "registryexpiry registryexpiration expires expiry expiration exdate ex exp expire expired expiring "
    "registrationexpiration registrarregistrationexpiration validuntil validto paiduntil paidtill paidthrough "
    "expiracao expira vencimento validade vencimiento caducidad expiracion ablauf ablaufdatum gultigbis vervaldatum "
    "end renewal renews nextrenewal renew nextdue due",
    "created": "created creation crdate cr create registered registration regdate reg registeredsince "
    "criacao criado registro creacion erstellt registriert registrierungsdatum enregistrement",
    "updated": "updated update lastupdated lastupdate modified lastmodified changed alterado alteracao",
    "transferred": "transferred trdate tr lasttransferred lasttransfer",
    "since": "since",
    "statuses": "statuses status eppstatus eppstatuses registrystatus statuscodes eppstatuscodes statusnc "
    "registrarstatus situacao estado statut",
    "lock": "lock locked islocked transferlock transferlocked registrarlock lockstatus lockstate flockstate",
    "nameservers": "nameservers nameserver ns nserver nservers dns dnsserver dnsservers hosts delegation "
    "servidordns servidoresdns servidores serveursdns",
    "glue": "glue gluerecords",
    "auth_info": "authinfo authcode authinfocode eppcode eppkey eppauthcode authorizationcode authorisationcode "
    "transfercode transferkey transfersecret authkey auth authpw",
    "sponsor": "sponsor clid sponsorid",
    "registrar": "registrar sponsoringregistrar registrarid currentregistrar",
    "creator": "creator crid",
    "updater": "updater upid",
    "transfer_to": "transferto",
    "registrant": "registrant registrantid registrantcontact registrantcontactid registranthandle ownerc ownercontact "
    "ownerhandle owner holder titular",
    "admin": "admin adminid admincontact admincontactid adminhandle adminc administrativecontact",
    "tech": "tech techid techcontact techcontactid techhandle techc technicalcontact",
    "billing": "billing billingid billingcontact billingcontactid billinghandle billingc",
    "ds": "ds dsrecords dsdata",
    "keys": "keys dnskey dnskeys",
    "idn_table": "idntable",
    "organization": "cpfcnpj cnpjcpf cnpj cpf documento ownerid organization",
    "auto_renew": "autorenew autorenewal autorenewstatus renovacaoautomatica",
    "holds": "holds",
    "naptrs": "naptrs",
}
_RANKS = {title: (column, rank) for column, titles in _TITLES.items() for rank, title in enumerate(titles.split())}
_FILLERS = frozenset(
    (
        "date",
        "time",
        "datetime",
        "timestamp",
        "at",
        "on",
        "of",
        "utc",
        "gmt",
        "data",
        "fecha",
        "de",
        "do",
        "d",
        "em",
        "am",
    )
)
_NUMBERED = re.compile(r"(?:primary|secondary)?(\D+?)[0-9]{0,2}")
REPEATABLE: tuple[Column, ...] = ("nameservers", "statuses")
_NAME = re.compile(r"[^\s.@,;:/()]+(\.[^\s.@,;:/()]+)*\.[^\W\d_][\w-]+\.?")


def looks_like_a_name(cell: str) -> bool:
    return len(cell) < 300 and _NAME.fullmatch(cell) is not None


def rate_as_header(cells: list[str], stated: Mapping[Column, str]) -> int:
    """Score a row as a header by the titles that we know. It gets 0 if it has no title for the domain names.

    A row that seems to hold a name loses against one that does not, because a value such as Expired is also a title.
    """
    meanings = [(cell, found[0] if (found := _meaning(cell, stated)) else None) for cell in cells]
    known = {column for _, column in meanings if column}
    names = [column for cell, column in meanings if column in (None, "name") and looks_like_a_name(cell)]
    return 2 * len(known) - bool(names) if "name" in known and (len(known) > 1 or None not in names) else 0


def places(
    titles: list[str], stated: Mapping[Column, str], is_unfit: Callable[[Column, int], bool]
) -> dict[Column, list[int]]:
    """Of several titles for one column, the most exact wins, unless its cells hold something else."""

    def best(column: Column, ranked: list[tuple[int, int]]) -> int:
        indices = [index for _, index in sorted(ranked)]
        return next((each for each in indices if len(indices) == 1 or not is_unfit(column, each)), indices[0])

    for column, title in stated.items():
        if title.casefold() not in map(str.casefold, titles):
            raise InputError(("columns", column), unknown("title", title, titles))
    ranked: dict[Column, list[tuple[int, int]]] = {}
    for index, title in enumerate(titles):
        if found := _meaning(title, stated):
            ranked.setdefault(found[0], []).append((found[1], index))
    return {
        column: _by_number([index for _, index in each], titles) if column in REPEATABLE else [best(column, each)]
        for column, each in ranked.items()
    }


def _by_number(indices: list[int], titles: list[str]) -> list[int]:
    """NS1 comes before NS2, wherever they stand."""
    return sorted(indices, key=lambda index: int(re.sub("[^0-9]", "", titles[index])[:2] or 0))


def _meaning(title: str, stated: Mapping[Column, str]) -> tuple[Column, int] | None:
    for column, chosen in stated.items():
        if chosen.casefold() == title.casefold():
            return column, -1
    found = _known(title[:100])
    if found is None and (zoned := _known(split_title(title[:100])[0])) and zoned[0] in DATES:
        found = zoned
    if found and found[0] == "name" and looks_like_a_name(title) and not _is_qualified(title):
        return None
    return None if found and found[0] in stated else found


def _is_qualified(title: str) -> bool:
    """Whether it is a title as SQL and R write them, like domain.name. Not so site.de, or web.site."""
    last = title.lower().rpartition(".")[2]
    return last not in ("site", "website", "domains") and (last == "names" or _RANKS.get(last, ("",))[0] == "name")


def _known(title: str) -> tuple[Column, int] | None:
    essence = _essence(title)
    for each in (essence, essence.removeprefix("domain")):
        numbered = _NUMBERED.fullmatch(each)
        found = _RANKS.get(each)
        if not found and numbered and _RANKS.get(numbered[1], ("",))[0] in REPEATABLE:
            found = _RANKS[numbered[1]]
        if found:
            return found
    return None


def _essence(title: str) -> str:
    """`Domain_Name` gives domain, and `Expiry Date (DD/MM/YYYY)` gives expiry."""
    title = re.sub(r"\(.*?\)|\[.*?]|\b[dmy]{1,4}[-/.][dmy]{1,4}([-/.][dmya]{1,4})?\b", " ", title, flags=re.IGNORECASE)
    letters = "".join(each for each in unicodedata.normalize("NFKD", title) if not unicodedata.combining(each))
    words = re.findall(r"[^\W_]+", letters.lower())
    joined = "".join(word for word in words if word not in _FILLERS)
    joined = re.sub("^(domain|ascii|unicode)names?$", r"\1", joined)
    undated = re.sub("^date(?:of)?|(?:date|datetime|at|on)$", "", joined)  # as in expirydate and CreatedAt
    return undated if joined not in _RANKS and undated.removeprefix("domain") in _RANKS else joined
