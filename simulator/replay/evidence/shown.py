"""The fields of an object, as an info or a poll message shows them. Both sides' replies are read in this one way."""

from datetime import datetime
from typing import Any, get_args

from simulator.epp.mappings.contact import read_details
from simulator.epp.mappings.domain import read_contacts
from simulator.epp.mappings.e164epp import read_naptrs
from simulator.epp.mappings.host import read_addresses
from simulator.epp.mappings.secdns import SecDns
from simulator.epp.reading import Element, Part, local_name
from simulator.registry.domains.objects import NameServer
from simulator.registry.objects.base import TransferStatus
from simulator.registry.objects.statuses import PENDING, Status
from simulator.replay.leeway import CLOCK_SLACK
from simulator.replay.playing.frames import below, child, children, is_true, moment, text

Fields = dict[str, Any]

_TEXTS = {"roid": "roid", "sponsor": "clID", "creator": "crID", "updater": "upID"}
_TIMES = {"created": "crDate", "updated": "upDate", "transferred": "trDate", "expires": "exDate"}
_PHASES = ("redemptionPeriod", "pendingRestore", "pendingDelete")
_DERIVED = ("ok", "inactive", "linked", *PENDING.values(), "pendingVerification")
_REVIEWS = ("pendingCreate", "pendingUpdate", "pendingRenew", "pendingVerification")


def fields_in(data: Element, extension: Element | None) -> Fields:
    """None, or an empty value, stands for what the reply leaves out."""
    fields: Fields = {name: text(data, tag) or None for name, tag in _TEXTS.items()}
    fields |= {name: moment(data, tag) for name, tag in _TIMES.items()}
    secret = child(data, "authInfo")
    fields["auth_info"] = None if secret is None else text(secret, "pw") or text(secret)
    return fields | _standing(data, extension) | _content(data, extension) | _extended(data, extension)


def _standing(data: Element, extension: Element | None) -> Fields:
    statuses = [Status(each.get("s", ""), text(each), each.get("lang", "en")) for each in children(data, "status")]
    values = {each.value for each in statuses}
    graces = {each.get("s", "") for each in below(extension, "rgpStatus")}
    phase = next((each for each in _PHASES if each in graces), None)
    return {
        "statuses": tuple(each for each in statuses if each.value not in _DERIVED),
        "transfer": "pendingTransfer" in values,
        "review": any(each in values for each in _REVIEWS),
        "deletion": phase or (_PHASES[0] if "pendingDelete" in values else None),
        "graces": tuple(sorted(graces.difference(_PHASES))),
        "links": ("linked" in values, *sorted(text(each).lower() for each in children(data, "host"))),
    }


def _content(data: Element, extension: Element | None) -> Fields:
    part = Part(data)
    servers = [NameServer(text(each).lower()) for each in below(data, "hostObj")]
    for each in below(data, "hostAttr"):
        servers.append(
            NameServer(text(each, "hostName").lower(), "hostAttr", read_addresses(Part(each).all("hostAddr")))
        )
    return {
        "registrant": text(data, "registrant") or None,
        "contacts": read_contacts([*part.all("contact"), *map(Part, below(extension, "contact"))]),
        "name_servers": tuple(servers),
        "addresses": read_addresses(part.all("addr")),
        "details": read_details(part) if "postalInfo" in part else None,
    }


def _extended(data: Element, extension: Element | None) -> Fields:
    signed = next((each for each in children(extension, "infData") if "secdns" in str(each.tag).lower()), None)
    holder = next((each.getparent() for each in below(extension, "organization")), data)
    renewal = child(holder, "autoRenew")
    return {
        "dnssec": SecDns().read_records(None if signed is None else Part(signed)),
        "naptrs": read_naptrs([Part(each) for each in below(extension, "naptr")]),
        "organization": text(holder, "organization") or None,
        "auto_renew": None if renewal is None else is_true(renewal.get("active")),
        "responsible": text(holder, "responsible"),
        "contact_id": text(data, "id") or None,
    }


def transfer_in(data: Element | None) -> Fields | None:
    if data is None or local_name(data) != "trnData" or text(data, "trStatus") not in get_args(TransferStatus):
        return None
    return {
        "status": text(data, "trStatus"),
        "gaining": text(data, "reID"),
        "losing": text(data, "acID"),
        "requested": moment(data, "reDate"),
        "settled": moment(data, "acDate"),
        "expires": moment(data, "exDate"),
    }


def are_alike(theirs: Any, ours: Any) -> bool:
    if isinstance(theirs, datetime) and isinstance(ours, datetime):
        return abs(theirs - ours) <= CLOCK_SLACK
    return bool(theirs == ours or (isinstance(theirs, tuple) and isinstance(ours, tuple) and {*theirs} == {*ours}))


def differing(theirs: Fields, ours: Fields) -> Fields:
    return {name: value for name, value in theirs.items() if not are_alike(value, ours.get(name))}
