"""Knows the customers' names, the people, secrets, accounts and balances of a log, so that the file holds none."""

import html
import re
from collections.abc import Iterable, Iterator
from functools import cache
from typing import Any

from simulator.epp.reading import Element, local_name
from simulator.recordings.exchanges import Exchange
from simulator.recordings.privacy.fields import Field, Kind
from simulator.recordings.privacy.scrambling import WORD
from simulator.recordings.privacy.stand_ins import FrameWithStandIns, StandIns, is_masked
from simulator.recordings.privacy.survey import Survey, fields_of
from simulator.recordings.secrets import masked
from simulator.replay.leeway import is_secret
from simulator.replay.playing.frames import Heard, id_in
from simulator.replay.report.discretion import WITHHELD
from simulator.world.seeding.seeds import Seeds
from simulator.world.settings import RegistrySettings

_KEYS_OF_CUSTOMERS = frozenset((*Seeds.__struct_fields__, "registrars", "portfolio"))
_TOP_KEYS = frozenset(RegistrySettings.__struct_fields__)
_BALANCE = re.compile(r"balance|creditLimit|available(Credit|Amount)|(credit)?threshold|fixed|\w*Balance", re.I)
_BY_FORM = re.compile(
    r"[\w.+%=-]{1,64}@[\w-]{1,63}\.[\w.-]{0,254}\w|\+\d{1,3}\.\d{5,14}"
    r"|(?i:balance|funds|saldo)\b[^\d{}<>]{0,30}(?P<amount>\d[\d,]{0,20}\.\d+)"
)
_HOST = re.compile(r"(?<![\w./:-])(?:[\w-]{1,63}\.){1,10}[\w-]{2,63}(?![\w/-])")
_URI = re.compile(r"(?:urn:|https?://)[^\s'\"<>{}]*[\w/]")
_EXPRESSION = re.compile(r"\{[^{}]*\}")
_XPATH = re.compile(r"((before|after) )?\(*(/|\$\w+/)")
_LITERAL = re.compile(r"'([^']*)'|\"([^\"]*)\"")
_KINDS_OF_CHOICE = "type|mode|status|class|level|unit|currency|lang|language|country|role|result"
_NAME_OF_A_CHOICE = re.compile(rf"s|op|cc|(.*[-_])?({_KINDS_OF_CHOICE})|.*({_KINDS_OF_CHOICE.title()})")
_CHOICE = re.compile("[A-Za-z][A-Za-z_-]{0,29}")
_CONTACT_IDS = ("id", "registrant", "contact")
_LEADING_WORD = re.compile(r"[A-Za-z]+(?:[-_:.]|(?=[0-9]))|")
_FEWEST_WITH_A_PREFIX = 3
_MOST_WORDS = 12  # A longer value is known by its beginning.
Span = tuple[int, int]


class Guard:
    def __init__(self, log: Iterable[Exchange]) -> None:
        self._survey, self._values = Survey(), set[tuple[str, ...]]()
        self._secrets, self._balances, self._public = set[str](), set[str](), set[str]()
        self._prefixes: list[str] = []  # what the server has put at the start of each new contact's id
        self._beside_ids = set[str]()  # the private words, but for those of contacts' ids
        accounts = set[str]()
        for exchange in log:
            self._add_prefix(Heard(exchange))
            accounts.add((exchange.client or "").lower())
            self._survey.add(exchange)
            self._add_value(exchange.client or "")
            for frame, root in ((exchange.request, exchange.sent), (exchange.response, exchange.received)):
                if root is not None:
                    self._add_below(root, ())
                elif frame:
                    self._secrets |= FrameWithStandIns(frame, StandIns(), False).found
        self._accounts = " ".join(accounts)
        self._public |= self._survey.public_names()
        self._zones = {name.rpartition(".")[2] for name in self._survey.public_names()}
        self._values -= set(map(_words, self._public))
        self._values |= {_words(each) for each in self._balances - self._public if each.strip("-0.")}
        self._spans = cache(self._find)

    def _add_prefix(self, heard: Heard) -> None:
        if (heard.kind, heard.verb) != ("contact", "create") or not heard.succeeded:
            return
        sent, given = heard.subject.lower(), id_in(heard.data).lower()
        if given != sent:
            leading = _LEADING_WORD.findall(given)[0]
            self._prefixes.append(given.removesuffix(sent) if sent and given.endswith(sent) else leading)

    def _is_the_servers_prefix(self, text: str) -> bool:
        """It is a part of customers' ids, and yet nobody's, unless it is taken from an account or a person."""
        count = self._prefixes.count(text.lower())
        if count < _FEWEST_WITH_A_PREFIX or 2 * count <= len(self._prefixes):
            return False
        return not any(word in self._beside_ids or word in self._accounts for word in _words(text))

    def _add_below(self, element: Element, path: tuple[str, ...]) -> None:
        path = (*path, name := local_name(element))
        self._public.add(name.lower())
        for key, value in element.items():
            self._add_field(Field((*path, f"@{key.rpartition('}')[2]}"), str(value).strip(), {}))
        if text := (element.text or "").strip():
            if any(map(is_secret, path)):
                self._secrets.update(() if is_masked(text) else (text,))
            elif _BALANCE.fullmatch(name):
                self._balances.add(text)
            else:
                self._add_field(Field(path, text, {}))
        for each in element.iterchildren("{*}*"):
            self._add_below(each, path)

    def _add_field(self, field: Field) -> None:
        kind, is_theirs = field.kind, "command" not in field.path[:2]
        is_plain = (field.text.isalpha() and field.text.islower()) or is_a_choice(
            field.path[-1].lstrip("@"), field.text
        )
        if kind is Kind.PUBLIC or (kind is Kind.UNKNOWN and is_theirs and is_plain):
            self._public.add(field.text.lower())
        elif kind is not Kind.PROSE and field.path[-1] != "@id":  # A message's id is the registry's own.
            self._add_value(field.text)
            self._beside_ids.update(() if field.path[-1] in _CONTACT_IDS else _words(field.text))

    def _add_value(self, text: str) -> None:
        """Whether one plain word is private depends on how the server uses it, which the survey knows."""
        words = _words(text)
        is_number = all(map(str.isdigit, words))
        if len("".join(words)) > (4 if is_number else 2) and (len(words) > 1 or not words[0].isalpha()):
            self._values.add(words[:_MOST_WORDS])

    def holds_private(self, keys: Any) -> bool:
        """Takes a text, any value of an operator file, or the whole of one."""
        if isinstance(keys, dict) and not _KEYS_OF_CUSTOMERS.isdisjoint(keys) and keys.keys() <= _TOP_KEYS:
            return True
        return any(self._spans(text, is_prose) for text, is_prose in _texts(keys, ()))

    def discreet(self, text: str) -> str:
        """For a comment, which is our own sentence but may quote the log."""
        for start, end in sorted(set(self._spans(text, False)), reverse=True):
            text = text[:start] + "\0" * (end - start) + text[end:]
        return re.sub("\0+", WITHHELD, text)

    def _find(self, text: str, is_prose: bool) -> list[Span]:
        if text.lower() in self._public or text in self._survey.uris or self._is_the_servers_prefix(text):
            return []
        if is_prose and masked(frame := f"<msg>{html.escape(text, quote=False)}</msg>") != frame:
            return [(0, len(text))]
        text = _URI.sub(lambda uri: " " * len(uri[0]) if uri[0] in self._survey.uris else uri[0], text)
        spans = [each.span("amount" if each["amount"] else 0) for each in _BY_FORM.finditer(text)]
        spans += [each.span() for each in _HOST.finditer(text) if self._is_a_customers_name(each[0].lower())]
        for secret in (each for each in self._secrets if each in text and not self._is_a_word_of_theirs(each)):
            spans += [each.span() for each in re.finditer(rf"(?<!\w){re.escape(secret)}(?!\w)", text)]
        found = list(WORD.finditer(text))
        words = tuple(each[0].lower() for each in found)
        for start, word in enumerate(found):
            ends = range(start + 1, min(start + _MOST_WORDS, len(found)) + 1)
            spans += [(word.start(), found[end - 1].end()) for end in ends if words[start:end] in self._values]
            is_marked = not word[0].islower() and (start or not word[0].istitle() or len(found) == 1)
            is_suspect = is_prose or is_marked or (len(found) == 1 and words[0] in self._survey.values)
            if is_suspect and words[start] not in self._public and self._survey.is_private(word[0]):
                spans.append(word.span())
        return spans

    def _is_a_word_of_theirs(self, secret: str) -> bool:
        """A password such as "wrong" is no reason to lose the sentence that has this word."""
        return secret.isalpha() and secret.islower() and self._survey.is_servers_word(secret)

    def _is_a_customers_name(self, name: str) -> bool:
        return name.rpartition(".")[2] in self._zones and name not in self._public


def is_a_choice(name: str, value: str) -> bool:
    """Whether an element or an attribute that we do not know evidently holds a word from a fixed list."""
    return bool(_NAME_OF_A_CHOICE.fullmatch(name) and _CHOICE.fullmatch(value))


def _words(text: str) -> tuple[str, ...]:
    return tuple(WORD.findall(text.lower()))


def _texts(value: Any, path: tuple[str, ...]) -> Iterator[tuple[str, bool]]:
    """Each text, and whether it is prose, in which every word may be somebody's. Expressions have only literals."""
    if isinstance(value, dict):
        for key, each in value.items():
            yield from _texts(str(key), (*path, "key"))
            yield from _texts(each, (*path, str(key)))
    elif isinstance(value, list | tuple):
        for each in value:
            yield from _texts(each, path)
    elif not isinstance(value, str) or _is_the_registrys_own(path):
        return
    elif value.lstrip().startswith("<"):
        yield from (pair for field in fields_of(value, True) for pair in _template(field.text, is_prose=True))
    elif path[-1:] == ("if",) or _XPATH.match(value):
        yield from _literals(value)
    else:
        is_sent = " " in value.strip() or not {"set", "add", "message", "reserved"}.isdisjoint(path)
        yield from _template(value, is_sent and path[-1:] not in (("name",), ("key",)))


def _is_the_registrys_own(path: tuple[str, ...]) -> bool:
    """A price may equal a balance by chance. The name that has a premium price is still looked at."""
    is_a_price = path[:1] == ("prices",) and path[1:] != ("premium", "key")
    return is_a_price or path[-1:] == ("server_id",) or path[:1] == ("zones",)


def _template(text: str, is_prose: bool) -> Iterator[tuple[str, bool]]:
    yield _EXPRESSION.sub(" ", text), is_prose
    for expression in _EXPRESSION.findall(text):
        yield from _literals(expression)


def _literals(expression: str) -> Iterator[tuple[str, bool]]:
    return ((single or double, True) for single, double in _LITERAL.findall(expression))
