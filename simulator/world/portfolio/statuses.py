"""Statuses as EPP, WHOIS, RDAP and registrars' own systems word them."""

import re
from typing import NamedTuple, get_args

from simulator.registry.domains.objects import GraceStatus
from simulator.registry.domains.rules import Domains
from simulator.world.seeding.domain_states import STATES

LOCK = "clientTransferProhibited"
GRACES: tuple[GraceStatus, ...] = get_args(GraceStatus)

_NOTHING, _GONE = "", "gone"
_WORDS = {
    **{status.lower(): status for status in (*Domains.settable, *STATES, *GRACES)},
    **dict.fromkeys(("locked", "lock", "registrarlock", "transferlock", "transferprohibited"), LOCK),
    "redemption": "redemptionPeriod",
    "registrarhold": "clientHold",
    # These follow from the rest of the row.
    **dict.fromkeys(("ok", "active", "inactive", "registered", "unlocked", "expired", "grace"), _NOTHING),
    **dict.fromkeys(("ativo", "publicado", "published", "expirado", "congelado", "activo", "aktiv"), _NOTHING),
    # A registrar's system keeps these rows, but the registrar does not have the domain.
    **dict.fromkeys(("transferredaway", "transferredout", "cancelled", "canceled", "deleted", "fraud"), _GONE),
    **dict.fromkeys(("pendingregistration", "cancelado", "removido"), _GONE),
}
_ANY_WORD = re.compile("|".join(sorted(_WORDS, key=len, reverse=True)))


class Statuses(NamedTuple):
    known: tuple[str, ...] = ()
    unknown: tuple[str, ...] = ()
    is_gone: bool = False


def read_statuses(cell: str) -> Statuses:
    meanings, unknown = [], []
    for phrase in re.split(r"[,;|/\n]", re.sub(r"https?://[^\s,;|]*", " ", cell)):
        letters = re.sub(r"[\W_]", "", phrase.lower())
        words = _ANY_WORD.findall(letters)
        if "".join(words) != letters:  # Only whole words count, or `not locked` would lock a domain.
            words = [word for word in phrase.split() if word != word.lower() and word.lower() in _WORDS]
            words = [word.lower() for word in words if _WORDS[word.lower()] == word]
            unknown.append(" ".join(word for word in phrase.split() if word.lower() not in words))
        meanings += [_WORDS[word] for word in words]
    known = dict.fromkeys(each for each in meanings if each not in (_NOTHING, _GONE))
    return Statuses(tuple(known), tuple(unknown), _GONE in meanings)
