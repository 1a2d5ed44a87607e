"""A log without people's data, secrets, names or ids, which still replays as the original does."""

import dataclasses
import re
from collections.abc import Iterable, Iterator

from simulator.recordings.exchanges import Exchange
from simulator.recordings.privacy.fields import Field, Kind, with_fields
from simulator.recordings.privacy.forms import CNPJ, CPF, Forms, parsed_address
from simulator.recordings.privacy.scrambling import WORD
from simulator.recordings.privacy.survey import Survey, fields_of
from simulator.recordings.secrets import Secrets

_HOST = r"(?:[\w-]{1,63}+\.){1,30}(?:[^\W\d_]{2,63}|(?i:xn--)[\w-]{1,59})"
_EMAIL = r"[\w.+%=-]{1,64}@[\w.-]{0,254}\w"
_PHONE = r"\+\d[\d.() -]{3,22}\d"
_TAX_ID = re.compile(f"{CPF}|{CNPJ}", re.IGNORECASE | re.ASCII)
_IN_PROSE = re.compile(
    r"(?<![^\W_])(?:(?P<uri>(?:urn:|https?://)[^\s'\"<>{}]*[\w/])|(?P<time>\d{4}-\d\d-\d\d(?:T[\d:.]+Z?)?)"
    rf"|(?P<email>{_EMAIL})|(?P<host>{_HOST})|(?P<phone>{_PHONE})|(?P<tax>\d{{2,3}}\.\d{{3}}\.\d{{3}}(?:/\d{{4}})?-\d\d)"
    r"|(?P<address>(?:\d{1,3}\.){3}\d{1,3}|(?:[0-9a-fA-F]{0,4}:){2,7}[0-9a-fA-F]{1,4})"
    r"|(?P<words>[^\W_]++(?:[:_-][^\W_]++){0,8}(?![.@]\w)|[^\W_]++))(?![^\W_])"
)
_IN_A_SUBSTITUTION = re.compile(
    rf"(?P<number>\+\d+)|(?P<kept>\\\w|\[[^\]]{{0,20}}]|\{{[\d,]*}}|[A-Za-z][A-Za-z0-9+]*+:|(?<!\w)i$)"
    rf"|(?P<host>(?:(?<=@)|(?<=//)){_HOST})|[^\W_]+"
)
_SHORTEST_ENCODED = 40
_KEY_TAGS = 1 << 16


def anonymized(log: Iterable[Exchange]) -> Iterator[Exchange]:
    """Reads the log twice, because a message may name something before the log shows what it is."""
    exchanges = list(log) if iter(log) is log else log
    secrets, survey = Secrets(), Survey()
    for exchange in exchanges:
        survey.add(secrets.replaced(exchange))
    anonymizer = _Anonymizer(survey)
    for exchange in exchanges:
        yield anonymizer.replaced(secrets.replaced(exchange))


class _Anonymizer:
    def __init__(self, survey: Survey) -> None:
        self._survey, self._forms = survey, Forms()
        self._forms.public_names = survey.public_names()
        self._words = self._forms.scrambler.words
        self._sessions: dict[int | str, int] = {}
        self._sent: dict[str, Field] = {}

    def replaced(self, exchange: Exchange) -> Exchange:
        sent = fields_of(exchange.request, exchange.sent is not None)
        self._sent = {each.text: each for each in sent if each.kind not in (Kind.PUBLIC, Kind.PROSE)}
        session = exchange.session
        if session is not None:  # It may be an address, a login or a process id.
            session = self._sessions.setdefault(session, len(self._sessions) + 1)
        return dataclasses.replace(
            exchange,
            session=session,
            client=exchange.client and self._field(Field(("clID",), exchange.client, {})),
            request=exchange.request and with_fields(exchange.request, self._field, exchange.sent is not None),
            response=exchange.response and with_fields(exchange.response, self._field, exchange.received is not None),
        )

    def _field(self, field: Field) -> str:
        text, forms = field.text, self._forms
        match field.kind:
            case Kind.PUBLIC:
                return text
            case Kind.PROSE:
                return self._prose(text)
            case Kind.TRANSACTION:
                return self._words(text)
            case Kind.NAME if "@" not in text:
                return forms.name(text)
            case Kind.LABEL:
                return forms.label(text)
            case Kind.ADDRESS:
                return forms.address(text)
            case Kind.ROID:
                return WORD.sub(self._part_of_a_roid, text)
            case Kind.NATIONAL_ID if re.match(r"\d{4}-\d\d-\d\d", text):
                return forms.birthday(text)
            case Kind.NATIONAL_ID if text not in ("true", "false", "0", "1"):
                return forms.national_id(text, field.attributes.get("cc", text[:2]))
            case Kind.NATIONAL_ID:
                return text
            case Kind.KEY_TAG if re.fullmatch(r"[0-9]{1,5}", text) and int(text) < _KEY_TAGS:
                return str(int(text) ^ (1 + forms.scrambler.number("key tag", _KEY_TAGS - 1)))
            case Kind.SUBSTITUTION:
                return _IN_A_SUBSTITUTION.sub(self._part_of_a_substitution, text)
            case Kind.UNKNOWN if known := self._survey.values.get(text.lower()):
                return self._field(known._replace(text=text))
        return self._by_form(field)

    def _by_form(self, field: Field) -> str:
        text, forms = field.text, self._forms
        is_encoded = field.kind is Kind.BINARY or (field.kind is Kind.UNKNOWN and len(text) >= _SHORTEST_ENCODED)
        if is_encoded and re.fullmatch("[0-9A-Fa-f]+", text) and field.path[-1:] != ("pubKey",):
            return forms.hexadecimal(text)
        if is_encoded and field.path[-1:] != ("digest",) and re.fullmatch(r"[A-Za-z0-9+/=\s]+", text):
            return forms.base64(text, lambda xml: with_fields(xml, self._field))
        if re.fullmatch(_PHONE, text):
            return forms.phone(text)
        if _TAX_ID.fullmatch(text) and (
            not re.search("[A-Za-z]", text) or field.path[-1:] == ("organization",) or "/" in text
        ):
            return forms.tax_id(text)
        if handle := field.kind is Kind.ID and re.fullmatch(r"([A-Z]{2}-)(\w+)(-[A-Z]*NIC)", text, re.IGNORECASE):
            return handle[1] + self._words(handle[2]) + handle[3]
        if "@" in text:
            return forms.email(text)
        if parsed_address(text):
            return forms.address(text)
        if url := re.fullmatch(r"(https?://)([^/]+)(.*)", text):
            return text if text in self._survey.uris else url[1] + forms.name(url[2]) + self._words(url[3])
        return forms.name(text) if re.fullmatch(_HOST, text) and self._is_a_name(text) else self._words(text)

    def _is_a_name(self, text: str) -> bool:
        top_level = text.rpartition(".")[2].lower()
        return len(top_level) == 2 or top_level in self._survey.top_levels

    def _part_of_a_roid(self, word: re.Match[str]) -> str:
        """The repository's own letters stay. A counter grows, or it would only become another object's."""
        if word[0].isalpha() and not self._survey.is_private(word[0]):
            return word[0]
        return self._words(re.sub(r"[0-9]+", lambda digits: digits[0].rjust(6, "0"), word[0]))

    def _part_of_a_substitution(self, found: re.Match[str]) -> str:
        if found["number"]:
            return self._forms.phone(found[0])
        return found["kept"] or (self._forms.name if found["host"] else self._words)(found[0])

    def _prose(self, text: str) -> str:
        """What the command said is replaced as it was there. The rest goes by its form, and by the survey."""
        quoted = [
            each
            for each in self._sent
            if each in text
            and (f"'{each}'" in text or not (each.isalnum() or len(each) < 3) or self._survey.is_private(each))
        ]
        either = "|".join(map(re.escape, sorted(quoted, key=len, reverse=True)))
        pieces = re.split(rf"(?<![\w.-])({either})(?![\w-]|\.\w)", text) if quoted else [text]
        return "".join(
            self._field(self._sent[piece]) if index % 2 else _IN_PROSE.sub(self._part_of_prose, piece)
            for index, piece in enumerate(pieces)
        )

    def _part_of_prose(self, found: re.Match[str]) -> str:
        text, survey = found[0], self._survey
        if (known := survey.values.get(text.lower())) and survey.is_private(text):
            return self._field(known._replace(text=text))
        if found["time"] or text in survey.uris or text.startswith("urn:"):
            return text
        if found["host"] and self._is_a_name(text):
            return text if text.lower() in self._forms.public_names else self._forms.name(text)
        is_link = found["uri"] and not text.endswith(".xsd")
        if is_link or found["email"] or found["phone"] or found["tax"] or parsed_address(text):
            return self._by_form(Field(("org",), text, {}))
        return WORD.sub(lambda word: self._words(word[0]) if survey.is_private(word[0]) else word[0], text)
