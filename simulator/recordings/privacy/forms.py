"""Replacements for values that have a form. What a registry judges stays: a valid value is valid, and a bad one bad."""

import base64
import re
from collections.abc import Callable
from contextlib import suppress
from datetime import date, timedelta
from functools import lru_cache
from ipaddress import IPv4Address, IPv4Network, IPv6Address, IPv6Network, ip_address, ip_network
from itertools import count

from simulator.recordings.privacy.scrambling import Scrambler

CPF = r"\d{3}[. ]?\d{3}[. ]?\d{3}[- ]?\d\d"
CNPJ = r"0?[0-9A-Z]{2}[. ]?[0-9A-Z]{3}[. ]?[0-9A-Z]{3}[/ ]?[0-9A-Z]{4}[- ]?\d\d"
_ONE_OR_TWO_DIGIT_COUNTRY = re.compile(r"[17]|2[07]|3[0-469]|4[013-9]|5[1-8]|6[0-6]|8[1246]|9[0-58]")  # E.164
_NUMBER_NAME = re.compile(r"((?:[^.]*\.)*?)((?:[0-9]\.)*)(e164\..*)", re.IGNORECASE)
_RANGES = """0.0.0.0/8 10.0.0.0/8 100.64.0.0/10 127.0.0.0/8 169.254.0.0/16 172.16.0.0/12 192.0.0.0/24 192.0.2.0/24
192.168.0.0/16 198.18.0.0/15 198.51.100.0/24 203.0.113.0/24 224.0.0.0/4 240.0.0.0/4 0.0.0.0/0
2001:db8::/32 2001::/23 2002::/16 2000::/3 fc00::/7 fe80::/10 ff00::/8 ::/0"""
_NETWORKS = [ip_network(each) for each in _RANGES.split()]  # An address stays in the first of these that holds it.
_TRIES = 5000
_LONGEST_NUMBER_NAME = 300
_FILE_TYPES = (b"%PDF-", b"PK\x03\x04", b"\x89PNG", b"\xff\xd8\xff")

Address = IPv4Address | IPv6Address


class Forms:
    def __init__(self) -> None:
        self.scrambler = Scrambler()
        self.public_names: set[str] = set()  # zones, and the names that a registry reserves
        self._addresses: dict[Address, Address] = {}
        self._ids: dict[str, str] = {}
        self._taken: set[Address | str] = set()
        self.label = lru_cache(maxsize=1 << 14)(self._label)

    def name(self, name: str) -> str:
        """Each label is replaced alike everywhere, so a host stays under its domain."""
        if len(name) < _LONGEST_NUMBER_NAME and (number := _NUMBER_NAME.fullmatch(name)):
            digits = "".join(f"{each}." for each in reversed(self._number(number[2][-2::-2])))
            return ".".join(map(self.label, number[1].split("."))) + digits + number[3]
        labels = name.split(".")
        last = len(labels) - 1 - name.endswith(".")
        public = (
            at for at in range(max(last - 8, 0), last) if ".".join(labels[at : last + 1]).lower() in self.public_names
        )
        is_top_level = last > 0 and re.fullmatch(r"[^\W\d_]+|(?i:xn--[a-z0-9-]+)", labels[last])
        is_surname = len(labels[last]) > 3 and labels[last].istitle() and labels[last].lower() not in self.public_names
        kept = next(public, last if is_top_level and not is_surname else last + 1)
        return ".".join([*map(self.label, labels[:kept]), *labels[kept:]])

    def _label(self, label: str) -> str:
        if label[:4].lower() != "xn--":
            return self._across_hyphens(label)
        if decoded := _u_label(label):
            encoded = self._across_hyphens(decoded).encode("punycode").decode()
            return label[:4] + (encoded.upper() if label.isupper() else encoded)
        return label[:4] + self._until(label[4:], lambda new: not _u_label(f"xn--{new}"))

    def _across_hyphens(self, label: str) -> str:
        """Names that differ only in hyphens still do, since a registry may count them as one."""
        new = iter(self.scrambler.words(label.replace("-", ""), keeps_accents=True))
        return "".join(each if each == "-" else next(new) for each in label)

    def email(self, address: str) -> str:
        mailbox, at, host = address.rpartition("@")
        return self.scrambler.words(mailbox) + at + self.name(host)

    def phone(self, phone: str) -> str:
        """The digits after the country code change as those of the same number's domain do."""
        new = iter(self._number("".join(re.findall("[0-9]", phone))))
        return re.sub("[0-9]", lambda _: next(new), phone)

    def _number(self, digits: str) -> str:
        country = _ONE_OR_TWO_DIGIT_COUNTRY.match(digits)
        return self.scrambler.digits(digits, country.end() if country else 3)

    def address(self, text: str) -> str:
        if (old := parsed_address(text)) is None:
            return self._until(text, lambda new: parsed_address(new) is None)
        if isinstance(old, IPv6Address) and old.ipv4_mapped:
            return f"::ffff:{self.address(str(old.ipv4_mapped))}"
        if old.is_loopback or old.is_unspecified:
            return text
        if old not in self._addresses:
            network = _network_of(old)
            for attempt in count():
                new = network[self.scrambler.number(f"{old} {attempt}", network.num_addresses)]
                is_free = new not in self._taken and (new != old or attempt > _TRIES)
                if is_free and _network_of(new) is network:
                    break
            self._addresses[old] = new
            self._taken.add(new)
        new = self._addresses[old]
        spelled = str(new) if text.lower() == str(old) else new.exploded
        return spelled if text == text.lower() else spelled.upper()

    def tax_id(self, text: str) -> str:
        """A CPF or a CNPJ. A company's branches keep their common root."""
        from stdnum.br import cnpj, cpf  # slow to import

        old = "".join(re.findall(r"\w", text)).upper()
        pad, old = old[:-14], old[-14:]
        if len(set(old)) == 1:  # It adds up, and is nobody's.
            return text
        rules, root = (cpf, 9) if len(old) == 11 else (cnpj, 8)
        body = self.scrambler.words(old[:root]) + old[root:-2]
        error = int(old[-2:]) - _check_digits(old[:-2], rules.is_valid)
        new = iter(f"{pad}{body}{(_check_digits(body, rules.is_valid) + error) % 100:02}")
        return re.sub(r"\w", lambda old: next(new).lower() if old[0].islower() else next(new), text)

    def national_id(self, text: str, country: str) -> str:
        """A person's or a company's number, valid by the same rules of its country as before."""
        from stdnum import get_cc_module

        if text not in self._ids:
            kinds = ("personalid", "businessid", "vat") if re.fullmatch("[A-Za-z]{2}", country) else ()
            rules = [each for kind in kinds if (each := get_cc_module(country, kind))]
            verdicts = [each.is_valid(text) for each in rules]
            self._ids[text] = self._until(
                text, lambda new: new not in self._taken and [each.is_valid(new) for each in rules] == verdicts
            )
            self._taken.add(self._ids[text])
        return self._ids[text]

    def birthday(self, text: str) -> str:
        with suppress(ValueError, OverflowError):
            earlier = date.fromisoformat(text[:10]) - timedelta(days=1 + self.scrambler.number(text, 1000))
            return f"{earlier}{text[10:]}"
        return self.scrambler.words(text)

    def hexadecimal(self, text: str) -> str:
        new = self.scrambler.noise(text.lower(), len(text)).hex()[: len(text)]
        return new if text != text.upper() else new.upper()

    def base64(self, text: str, change_xml: Callable[[str], str]) -> str:
        """Noise of the same size and file type. Encoded XML, such as a signed mark, stays XML."""
        try:
            old = base64.b64decode("".join(text.split()), validate=True)
        except ValueError:
            return self.scrambler.words(text)
        if re.match(rb"\s*<(\?xml|[\w:]+\s+xmlns)", old):
            return base64.b64encode(change_xml(old.decode(errors="replace")).encode()).decode()
        start = next((each for each in _FILE_TYPES if old.startswith(each)), b"")
        new = base64.b64encode(start + self.scrambler.noise(old.hex(), len(old) - len(start))).decode()
        pieces, position = [], 0
        for piece in re.split(r"(\s+)", text):
            pieces.append(piece if piece.isspace() else new[position : (position := position + len(piece))])
        return "".join(pieces)

    def _until(self, text: str, fits: Callable[[str], bool]) -> str:
        first = new = self.scrambler.words(text)
        for attempt in range(_TRIES if len(text) < 100 else 0):
            if new != text and fits(new):
                return new
            noise = self.scrambler.noise(f"{attempt} {text.lower()}", len(text))
            letters = self.scrambler.words(new) if not text.isdigit() else new
            new = "".join(str(byte % 10) if old.isdigit() else old for old, byte in zip(letters, noise, strict=True))
        return first


def parsed_address(text: str) -> Address | None:
    try:
        return None if "%" in text else ip_address(text)
    except ValueError:
        return None


def _network_of(address: Address) -> IPv4Network | IPv6Network:
    return next(each for each in _NETWORKS if address in each)


def _check_digits(body: str, is_valid: Callable[[str], bool]) -> int:
    return next((each for each in range(100) if is_valid(f"{body}{each:02}")), 0)


def _u_label(label: str) -> str | None:
    import idna  # slow to import

    try:
        decoded = idna.ulabel(label.lower())
        return decoded if idna.alabel(decoded).decode() == label.lower() else None
    except UnicodeError:
        return None
