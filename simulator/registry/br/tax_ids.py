"""Organization ids: a person's CPF, a company's CNPJ, or a handle such as BR-ABCD-LACNIC."""

import re
from collections.abc import Iterator
from itertools import count

from simulator.registry import refusals
from simulator.registry.br.terms import TaxIdKind
from simulator.registry.refusals.codes import Refuse, always

_PUNCTUATION = re.compile(r"[ ./-]")
_HANDLE = re.compile(r"[A-Z]{2}-[A-Z0-9]{1,16}-[A-Z]{2,10}")
# Each mark may be left out or be a space, but it stands nowhere else.
_CPF = re.compile(r"[0-9]{3}[. ]?[0-9]{3}[. ]?[0-9]{3}[- ]?[0-9]{2}")
_CNPJ = re.compile(  # the drafts pad it to 15 places
    r"(0?)([0-9A-Z]{2}[. ]?[0-9A-Z]{3}[. ]?[0-9A-Z]{3}[/ ]?[0-9A-Z]{4}[- ]?[0-9]{2})"
)


def punctuated(spelled: str, refuse: Refuse = always) -> str:
    """The id as it is shown. A CNPJ keeps its leading pad, if it came with one."""
    upper = spelled.upper() if spelled.isascii() else ""
    if _HANDLE.fullmatch(upper):
        return upper
    from stdnum.br import cnpj, cpf  # slow to import

    if _CPF.fullmatch(upper):
        compact = digits(upper)
        is_valid = cpf.is_valid(compact) and len(set(compact)) > 1  # 111.111.111-11 adds up, but is never issued
        shown = cpf.format(compact)
    elif padded := _CNPJ.fullmatch(upper):
        is_valid, shown = cnpj.is_valid(padded[2]), padded[1] + cnpj.format(padded[2])
    else:
        raise refusals.InvalidOrganizationId("organization", value=spelled)
    if not is_valid:
        refuse(refusals.WrongCheckDigits("organization", value=spelled))
    return shown


def kind_of(shown: str) -> TaxIdKind | None:
    return "cnpj" if "/" in shown else "cpf" if "." in shown else None


def other_spelling(shown: str) -> str:
    """A CNPJ with its pad if it has none, and the other way round."""
    if kind_of(shown) != "cnpj":
        return shown
    return shown[1:] if shown.index(".") == 3 else f"0{shown}"


def digits(shown: str) -> str:
    return _PUNCTUATION.sub("", shown)


def made_up(kind: TaxIdKind) -> Iterator[str]:
    """Valid ids for holders that a scenario leaves out. The first is the textbook example."""
    from stdnum.br import cnpj, cpf

    rules, first = (cnpj, 11_222_333_0001_00) if kind == "cnpj" else (cpf, 111_444_777_00)
    return (rules.format(number) for number in map(str, count(first)) if rules.is_valid(number))
