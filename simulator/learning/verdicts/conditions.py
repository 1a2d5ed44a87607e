"""Simple conditions that hold for some of the exchanges that failed, and for none of those that passed."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from math import ceil, floor

from simulator.learning.habits import range_remark, usual_within
from simulator.learning.verdicts.facts import ANOTHERS_REGISTRANT, LINKS, TOKEN, Facts
from simulator.registry.names import ascii_name, dns_name
from simulator.registry.refusals.codes import Refusal

_USUAL_SIZES = (10, 5, 16, 32, 64, 20, 8, 6, 3, 2, 1, 50, 100, 255)
_USUAL_DAYS = (0, 60, 90, 30, 180, 365, 45, 14, 7, 5, 1)
_CODES = re.compile(r"(/@\w+|:(cc|alg|digestType|flags|protocol|currency|lang|language|table|type|phase))\Z")
_SYNONYMS = {"pw": "password|authinfo", "voice": "phone"}
_WORDS_OF_A_LENGTH = r"\b(size|length|short|long|format)\b"
_WORDS_OF_AN_ABSENCE = r"\b(missing|required|mandatory)\b"
_WORDS_OF_A_PRESENCE = r"\b(not (allowed|supported|permitted)|unsupported|forbidden|must be (blank|empty))\b"
_NAMES = ("//domain:name", "//host:name")


@dataclass(frozen=True)
class Condition:
    xpath: str
    label: str  # for the rule's name
    holds: Callable[[Facts], bool]
    rivals: float  # about how many conditions are as plain as this one, any of which might fit by chance
    hint: str = ""  # a pattern for words that speak of it
    remark: str = ""
    kind_hint: str = ""  # a pattern for words that speak of this kind of fault


def conditions(failed: Sequence[Facts], passed: Sequence[Facts], stated: Sequence[int]) -> Iterator[Condition]:
    """`stated` has the numbers in the registry's words, of which one may be the limit."""
    for each in (*presence(failed, passed), *_of_the_state(failed), *_characters(failed), *_values(failed, passed)):
        if not any(map(each.holds, passed)):
            yield each
    yield from _sizes(failed, passed, stated)


def _name_in(path: str) -> str:
    """The last element of a path, with the value that singles it out, or its attribute."""
    found = re.findall(r"'(\w+)'|[:@](\w+)", path)
    return next(filter(None, found[-1])) if found else path


def _hint(path: str) -> str:
    spaced = re.sub("(?<=[a-z])(?=[A-Z])", "[ _]?", _name_in(path))
    start = spaced.lower()[: spaced.rfind("?") + 4] if "?" in spaced else ""  # Words shorten it, as in "legal doc".
    return "|".join(filter(None, (rf"\b{spaced.lower()}s?\b", start and rf"\b{start}", _SYNONYMS.get(spaced))))


def _detail(path: str) -> float:
    return 1 + (path.count("//") > 1) / 2 + ("@" in path)


def presence(failed: Sequence[Facts], passed: Sequence[Facts]) -> Iterator[Condition]:
    def has(path: str, wanted: bool) -> Callable[[Facts], bool]:
        return lambda facts: (path in facts.counts) == wanted

    for path in passed[0].counts if passed else ():
        if any(path not in each.counts for each in failed):
            label, rivals = f"without {_name_in(path)}", 6 * _detail(path)
            yield Condition(f"not({path})", label, has(path, False), rivals, _hint(path), "", _WORDS_OF_AN_ABSENCE)
    for path in dict.fromkeys(path for each in failed for path in each.counts):
        label, rivals = f"with {_name_in(path)}", 8 * _detail(path)
        yield Condition(path, label, has(path, True), rivals, _hint(path), "", _WORDS_OF_A_PRESENCE)


def _of_the_state(failed: Sequence[Facts]) -> Iterator[Condition]:
    def is_true(xpath: str) -> Callable[[Facts], bool]:
        return lambda facts: xpath in facts.truths

    others = "sponsor|registrar|authoriz|belong|owne"
    meanings = {
        LINKS["contact"]: ("with another registrar's contact", 3, others),
        ANOTHERS_REGISTRANT: ("with another registrar's registrant", 4, others),
        LINKS["host"]: ("with another registrar's host", 6, others),
        "clID != $client": ("by another registrar", 2, others),
        "clID = $client": ("by the sponsor", 8, "sponsor"),
        # A server that looks for an element by its spelling says that it is missing.
        "contains(name(": ("with a prefix", 8, "missing"),
        "not($object)": ("of what does not exist", 4, "exist|found"),
        "$object/domain:host": ("of a domain with hosts", 6, "host"),
        ":pw[": ("with a wrong authInfo", 4, r"authinfo|authorization information|password|\bpw\b"),
        "curExpDate": ("with a wrong date", 4, "match|expires on|curexpdate"),
        "has-status": ("", 8, "status"),
        "$object": ("of what exists", 6, "exists"),
    }
    for xpath in dict.fromkeys(xpath for each in failed for xpath in each.truths):
        label, rivals, hint = meanings.get(xpath) or next(found for part, found in meanings.items() if part in xpath)
        yield Condition(xpath, label or f"during {_name_in(xpath)}", is_true(xpath), rivals, hint)


def _any_text(path: str, test: Callable[[str], object]) -> Callable[[Facts], bool]:
    return lambda facts: any(map(test, facts.texts.get(path, ())))


def _is_malformed(name: str) -> bool:
    try:
        dns_name(ascii_name(name.strip()), fewest_labels=1)
    except Refusal:
        return True
    return False


def _tests_of(path: str, texts: list[str]) -> Iterator[tuple[str, str, Callable[[str], object], float]]:
    if path in _NAMES:
        yield "ascii-name(.) = ''", "is malformed", _is_malformed, 4
        yield "starts-with(., 'xn--')", "is an IDN", lambda text: text.startswith("xn--"), 8
    yield "not(only(., 'ascii'))", "is not ASCII", lambda text: not text.isascii(), 10
    yield ". != lower-case(.)", "has capitals", lambda text: text != text.lower(), 20
    if path.endswith((":name", ":id")):
        yield "translate(., '0123456789', '') != .", "has a digit", re.compile("[0-9]").search, 16
    if path.endswith((":voice", ":fax")):
        yield "not(starts-with(., '+'))", "has no country code", lambda text: not text.startswith("+"), 4
    if path.endswith(":pw"):
        yield ". = lower-case(.)", "has no capital", lambda text: text == text.lower(), 10
        yield ". = upper-case(.)", "has no small letter", lambda text: text == text.upper(), 12
        yield "translate(., '0123456789', '') = .", "has no digit", lambda text: not re.search("[0-9]", text), 14
        yield "only(., 'letter digit')", "has no symbol", re.compile("[A-Za-z0-9]*").fullmatch, 16
    for symbol in sorted(set(re.findall(r"[ !#-&(-/:-@\[-`|~]", "".join(texts)))):
        yield f"contains(., '{symbol}')", f"has '{symbol}'", re.compile(re.escape(symbol)).search, 12
    if ":period" in path and "'m'" in path:
        for months in (12, 6, 3):
            yield f". mod {months} != 0", f"is no multiple of {months}", _is_no_multiple_of(months), 3


def _is_no_multiple_of(step: int) -> Callable[[str], bool]:
    return lambda text: bool(_number(text) % step > 0)


def _characters(failed: Sequence[Facts]) -> Iterator[Condition]:
    for path in dict.fromkeys(path for each in failed for path in each.texts):
        texts = [text for each in failed for text in each.texts.get(path, ())]
        for predicate, label, test, rivals in _tests_of(path, texts):
            if any(map(test, texts)):
                label = f"whose {_name_in(path.partition('[@')[0])} {label}"
                hint = _hint(path.partition("[@")[0])
                yield Condition(f"{path}[{predicate}]", label, _any_text(path, test), rivals * _detail(path), hint)


def _values(failed: Sequence[Facts], passed: Sequence[Facts]) -> Iterator[Condition]:
    def is_outside(known: list[str]) -> Callable[[str], bool]:
        return lambda text: text not in known

    for path in dict.fromkeys(path for each in failed for path in each.texts if _CODES.search(path)):
        good = [text for each in passed for text in each.texts.get(path, ())]
        known, name = sorted(set(good)), _name_in(path)
        bad = sorted({text for each in failed for text in each.texts.get(path, ())}.difference(known))
        hint = f"{_hint(path)}|{_hint(path.partition('/@')[0])}"
        # A set that has stopped growing is all that the registry takes.
        if len(bad) > 1 and 0 < len(known) * 2 <= len(good) and len(known) <= 8 and all(map(TOKEN.match, known)):
            xpath = f"{path}[not({_one_of(known)})]"
            yield Condition(xpath, f"with an unusual {name}", _any_text(path, is_outside(known)), 12, hint)
        for value in filter(TOKEN.match, bad):
            holds = _any_text(path, value.__eq__)
            yield Condition(f"{path} = '{value}'", f"with {name} {value}", holds, 20, _hint(path))


def _one_of(values: list[str]) -> str:
    return " or ".join(f". = '{value}'" for value in values)


def _number(text: str) -> float:
    return int(text) if text.strip().isdecimal() and text.isascii() and len(text) < 10 else float("nan")


@dataclass(frozen=True)
class _Size:
    xpath: str  # with braces for the comparison
    name: str
    of: Callable[[Facts], list[float]]
    rivals: float
    hint: str
    usual: tuple[int, ...] = _USUAL_SIZES


def _measures(failed: Sequence[Facts]) -> Iterator[_Size]:
    def of_texts(path: str, measure: Callable[[str], float]) -> Callable[[Facts], list[float]]:
        return lambda facts: [size for size in map(measure, facts.texts.get(path, ())) if size == size]

    def count(path: str) -> Callable[[Facts], list[float]]:
        return lambda facts: [facts.counts[path]] if path in facts.counts else []

    def of_state(xpath: str) -> Callable[[Facts], list[float]]:
        return lambda facts: [facts.numbers[xpath]] if xpath in facts.numbers else []

    for path in dict.fromkeys(path for each in failed for path in each.counts if "/@" not in path):
        name, hint, detail = _name_in(path), _hint(path.partition("[@")[0]), _detail(path)
        rivals = 12 if path.endswith((":id", ":pw")) else 40  # Registries often limit what a client may choose.
        yield _Size(f"{path} and count({path}) {{}}", f"count of {name}", count(path), 16 * detail, hint)
        yield _Size(f"{path}[string-length(.) {{}}]", f"length of {name}", of_texts(path, len), rivals * detail, hint)
        if re.search(r":(period\[|maxSigLife)", path):
            yield _Size(f"{path} {{}}", f"period in {name}", of_texts(path, _number), 6, "period")
        if path == "//domain:name":
            first_label = of_texts(path, lambda text: max(text.find("."), 0))
            xpath = f"{path}[string-length(substring-before(., '.')) {{}}]"
            yield _Size(xpath, "length of the label", first_label, 20, "short|long|length|characters")
    for xpath in dict.fromkeys(xpath for each in failed for xpath in each.numbers):
        name, hint = ("days to the expiry", "expir|renew") if "exDate" in xpath else ("age in days", "days")
        yield _Size(f"{xpath} {{}}", name, of_state(xpath), 8 if "exDate" in xpath else 10, hint, _USUAL_DAYS)


def _sizes(failed: Sequence[Facts], passed: Sequence[Facts], stated: Sequence[int]) -> Iterator[Condition]:
    for size in _measures(failed):
        bad = [value for each in failed for value in size.of(each)]
        good = [value for each in passed for value in size.of(each)] if bad else []
        if good and (above := [value for value in bad if value > ceil(max(good))]):
            yield _bounded(size, ceil(max(good)), ceil(min(above)) - 1, True, stated, len(above))
        if good and (under := [value for value in bad if value < floor(min(good))]):
            yield _bounded(size, floor(max(under)) + 1, floor(min(good)), False, stated, len(under))


def _bounded(size: _Size, lowest: int, highest: int, is_upper: bool, stated: Sequence[int], examples: int) -> Condition:
    """For a length that failed once, it is the usual bound that refuses least."""
    usual = sorted(size.usual, reverse=is_upper) if examples == 1 and size.name.startswith("length") else size.usual
    bound = usual_within(lowest, highest, (*sorted(stated, reverse=is_upper), *usual, (lowest + highest) // 2)) or 0
    return Condition(
        size.xpath.format(f"{'>' if is_upper else '<'} {bound}"),
        f"by the {'greatest' if is_upper else 'least'} {size.name}",
        lambda facts: any(value > bound if is_upper else value < bound for value in size.of(facts)),
        size.rivals / (4 if bound in stated else 1),
        size.hint,
        range_remark(lowest, highest),
        _WORDS_OF_A_LENGTH if size.name.startswith("length") else "",
    )
