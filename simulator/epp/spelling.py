"""Other legal spellings of the values in a reply. A registry's reply style and the restyle fault both use them."""

import re
from collections.abc import Callable

from lxml import etree

from simulator.epp import grammar
from simulator.epp.namespaces import DOMAIN, HOST, RGP_POLL, split_tag
from simulator.epp.reading import Element, local_name
from simulator.registry.policy.replies import ReplyStyle, TimeForm

Speller = Callable[[str], str]

WORDS = {"1": "true", "0": "false"}
_BOOLEANS = re.compile(
    r"avail|paResult|flag[123]?|active|hasConcurrent|inReleaseProcess|suspended|exists|standard|refundable|premium"
)
_TIMES = re.compile(r".*Date|date|creation_date|limit")
_TIME = re.compile(r"(.*T[0-9:]{8})(?:\.([0-9]+))?Z")
_DIGITS: dict[TimeForm, int] = {"tenths": 1, "seconds": 0, "zero_tenths": 0, "milliseconds": 3}
_DOMAIN_NAMES = {(DOMAIN, "name"), (RGP_POLL, "name")}
_HOST_NAMES = {(HOST, "name"), (DOMAIN, "hostObj"), (DOMAIN, "hostName"), (DOMAIN, "host")}


def respell(root: Element, boolean: Speller, time: Speller) -> None:
    """Change the tree in place. What a refusal quotes of the client's own command keeps its values."""
    quoted = {
        each for result in root.iterfind("*/{*}result") if result.get("code", "") >= "2" for each in result.iter()
    }
    for element in root.iter():
        if element not in quoted:
            for name, value in element.items():
                element.set(name, _respelled(name, value, boolean, time))
            if element.text:
                element.text = _respelled(local_name(element), element.text, boolean, time)


def _respelled(name: str, value: str, boolean: Speller, time: Speller) -> str:
    if _BOOLEANS.fullmatch(name):
        return boolean(value)
    return time(value) if _TIMES.fullmatch(name) and _TIME.fullmatch(value) else value


def with_decimals(time: str, digits: int) -> str:
    """An xs:dateTime with that many decimals of a second."""
    match = _TIME.fullmatch(time)
    assert match is not None
    return f"{match[1]}.{(match[2] or '').ljust(digits, '0')[:digits]}Z" if digits else f"{match[1]}Z"


def spelled_time(time: str, form: TimeForm) -> str:
    cut = with_decimals(time, _DIGITS[form])
    return with_decimals(cut, 1) if form == "zero_tenths" else cut


def respells(style: ReplyStyle) -> bool:
    """Whether `in_style` would change anything. Replies in the usual style skip it."""
    return bool(
        style.times != "tenths" or style.booleans != "digits" or style.upper_case_domains + style.upper_case_hosts
    )


def in_style(frame: bytes, style: ReplyStyle, verb: str) -> bytes:
    root = grammar.parse(frame)
    words = WORDS if style.booleans == "words" else {}
    respell(root, lambda value: words.get(value, value), lambda value: spelled_time(value, style.times))
    for element in root.iterfind("*/{*}resData//*"):
        name = split_tag(str(element.tag))
        chosen = (
            style.upper_case_hosts if name in _HOST_NAMES else style.upper_case_domains if name in _DOMAIN_NAMES else ()
        )
        if verb in chosen and element.text and element.text.isascii():
            element.text = element.text.upper()
    return frame[: frame.index(b"<epp")] + etree.tostring(root, encoding="UTF-8", xml_declaration=False)
