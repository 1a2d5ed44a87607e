"""Visits each text and attribute of a frame, and says what kind of value it is. The frame need not be well-formed."""

import re
from collections.abc import Callable, Mapping
from enum import Enum, auto
from functools import cache, lru_cache
from typing import NamedTuple
from xml.sax.saxutils import escape

from simulator.epp.namespaces import OWN_SCHEMAS
from simulator.epp.secrets import BESIDE_A_SECRET, SECRET
from simulator.recordings.privacy.stand_ins import is_masked, unescaped

_NAME = r"[A-Za-z_][\w.:-]*+"
_ATTRIBUTE = re.compile(rf"""({_NAME})(\s*+=\s*+)("[^<"]*+"|'[^<']*+')""")
_PIECE = re.compile(
    r"<!\[CDATA\[(?P<cdata>.*?)(?:]]>|\Z)|<!--(?P<comment>.*?)(?:-->|\Z)|(?P<declaration><\?xml\s[^<>]{0,80}\?>)"
    rf"""|<(?P<end>/?)(?P<tag>{_NAME})(?P<attributes>(?>\s++{_NAME}\s*+=\s*+(?:"[^<"]*+"|'[^<']*+'))*+)\s*+(?P<empty>/?)>"""
    r"|<\?(?P<instruction>.*?)(?:\?>|\Z)|(?P<text><?[^<]*+)",
    re.DOTALL,
)
_BETWEEN_ENTITIES = re.compile(r"(&#?\w{1,8};)|[^&]+")
_IMPERSONAL = re.compile(
    r"true|false|yes|no|\d{1,3}|-?\d+\.\d{1,4}|-?P[\dYMWDTHS.]+|--\d\d-\d\d|\d{4}-\d\d-\d\d[T\d:.Z+ -]*|[A-Z]{2}"
    r"|(client|server|pending)[A-Z][A-Za-z]+|(?i:registry|server|batch|system)"
)
_WITHHELD = re.compile(r"no access|redacted for privacy|data (protected|redacted)|not disclosed|n/a", re.IGNORECASE)
_KEYWORD = re.compile(r"[A-Za-z][A-Za-z_:+-]{0,40}\d{0,2}|\d{1,5}")
_LANGUAGE = re.compile(r"[A-Za-z]{2,3}(-[A-Za-z]{2,4})?")
_DEEPEST = 256  # as in libxml2


class Kind(Enum):
    PUBLIC = auto()  # the protocol's own words, dates and amounts, and secrets, which have their stand-ins by now
    PROSE = auto()  # a server's sentence, in which only the values change
    PRIVATE = auto()  # replaced by its form, or else word by word
    UNKNOWN = auto()  # private, unless it is plainly impersonal
    KEYWORD = auto()  # public if it is one word, and else unknown
    ID = auto()
    TRANSACTION = auto()
    ROID = auto()
    NAME = auto()
    LABEL = auto()
    ADDRESS = auto()
    NATIONAL_ID = auto()
    BINARY = auto()
    KEY_TAG = auto()
    SUBSTITUTION = auto()


_KINDS = {  # by the local name of an element or attribute. The first that fits counts.
    Kind.PUBLIC: "svID|(obj|ext)URI|@code|@count|period|alg|digestType|maxSigLife|svc"
    "|fee|credit|balance|creditLimit|availableCredit|fixed|percent|Algorithm|encoding|subProduct|@s",
    Kind.PROSE: "msg|txt|rgpStatus|reason|event|schemaLocation|@description",
    Kind.KEYWORD: r"\w*([tT]ype|[cC]lass|[pP]hase|[lL]ang(uage)?|[cC]urrency|Status|Flag|[cC]ountry(Code)?)|cc|flags?"
    "|@?(op|operation|unit|ip|hosts|command|applied|level|kind|role|table|script|customName|element|entitlement)"
    "|@state|@status|@validatorID|version|protocol|order|pref|onHoldReason|action|context",
    Kind.ID: "id|(cl|cr|up|re|ac)ID|registrant|contact|organization|registrar|proxy",
    Kind.TRANSACTION: "(cl|sv)TRID",
    Kind.ROID: "roid",
    Kind.NAME: "host(Obj|Name)?|objID|domain(Name)?|[ud]n(ame)?|equivalentName|repl",
    Kind.LABEL: "label",
    Kind.ADDRESS: "addr|hostAddr|(start|end)Address",
    Kind.NATIONAL_ID: r"(?i:\w*birth\w*|dob|ssn)|(ident|vat)\w*|\w+(Ident|V[aA][tT])\w*",
    Kind.BINARY: "pubKey|digest",
    Kind.KEY_TAG: "keyTag",
    Kind.SUBSTITUTION: "regex",
    Kind.PRIVATE: "name|org|street|city|sp|pc|voice|fax|email|@x|responsible",
}


class Field(NamedTuple):
    path: tuple[str, ...]  # local names, and last "@name" for an attribute
    text: str
    attributes: Mapping[str, str]  # of its element

    @property
    def kind(self) -> Kind:
        kind = _kind_at(self.path)
        if kind is Kind.KEYWORD:
            kind = Kind.PUBLIC if _KEYWORD.fullmatch(self.text) else Kind.UNKNOWN
        if is_masked(self.text) or _WITHHELD.fullmatch(self.text):
            return Kind.PUBLIC
        if self.path[-1:] == ("tag",) and _LANGUAGE.fullmatch(self.text):  # A longer tag may be a registrar's.
            return Kind.PUBLIC
        if kind is Kind.UNKNOWN and "birth" in self.attributes.get("type", "").lower():
            return Kind.NATIONAL_ID
        is_impersonal = kind is Kind.UNKNOWN and (_IMPERSONAL.fullmatch(self.text) or self.text in _enumerated())
        return Kind.PUBLIC if is_impersonal else kind


@cache
def _enumerated() -> frozenset[str]:
    """The keywords that our schemas list."""
    schemas = (path.read_text(encoding="utf-8") for path in OWN_SCHEMAS.values())
    return frozenset(word for schema in schemas for word in re.findall(r'enumeration value="([^"]+)"', schema))


@lru_cache(maxsize=4096)
def _kind_at(path: tuple[str, ...]) -> Kind:
    last = path[-1] if path else ""
    if last not in ("@roid", "@type") and (last in BESIDE_A_SECRET or any(map(SECRET.search, path))):
        return Kind.PUBLIC
    if last == "@id" and "msgQ" in path:
        return Kind.UNKNOWN
    if last == "@code" and path[-2:] != ("result", "@code"):
        return Kind.UNKNOWN
    if path[-2:] == ("doc", "description") and "response" in path:
        return Kind.PROSE
    if last == "@name":
        return Kind.KEYWORD if path[-2] in ("command", "phase", "event", "status", "class") else Kind.UNKNOWN
    if last == "name" and not {"postalInfo", "holder", "contact"}.intersection(path):
        return Kind.NAME
    for kind, names in _KINDS.items():
        if re.fullmatch(names, last) or re.fullmatch(names, last.lstrip("@")):
            return Kind.PRIVATE if kind is Kind.PROSE and "command" in path[:2] and last[0] != "@" else kind
    return Kind.UNKNOWN


def with_fields(frame: str, change: Callable[[Field], str], is_well_formed: bool = True) -> str:
    """The frame with `change` applied to each value. All else keeps its spelling."""
    path: tuple[str, ...] = ()
    attributes: dict[str, str] = {}

    def changed(text: str, at: tuple[str, ...]) -> str:
        value = text.strip()
        return text.replace(value, change(Field(at, value, attributes)), 1) if value else text

    def escaped(raw: str, at: tuple[str, ...]) -> str:
        if not is_well_formed:  # A tag may be unclosed, so its name says nothing of a text. An escape might mend it.
            at = at if at[-1:] and at[-1].startswith("@") else ("org",)
            return _BETWEEN_ENTITIES.sub(lambda found: found[1] or changed(found[0], at), raw)
        text = unescaped(raw)
        new = changed(text, at)
        quotes = {'"': "&quot;", "'": "&apos;"} if at[-1:] and at[-1].startswith("@") else {}
        return raw if new == text else escape(new, quotes)

    def attribute(found: re.Match[str]) -> str:
        if found[1].partition(":")[0] == "xmlns":
            return found[0]
        value = escaped(found[3][1:-1], (*path, f"@{found[1].rpartition(':')[2]}"))
        return f"{found[1]}{found[2]}{found[3][0]}{value}{found[3][0]}"

    def piece(found: re.Match[str]) -> str:
        nonlocal path, attributes
        whole, group = found[0], found.lastgroup or ""
        if group == "declaration" or not whole or whole.isspace():
            return whole
        if group == "text":
            return escaped(whole, path)
        if not found["tag"]:
            at = path if group == "cdata" and is_well_formed else ("org",)
            return whole.replace(found[group], changed(found[group], at), 1)
        if not found["end"]:
            path = (*path[-_DEEPEST:], found["tag"].rpartition(":")[2])
        attributes = {name: value[1:-1] for name, _, value in _ATTRIBUTE.findall(found["attributes"])}
        whole = _ATTRIBUTE.sub(attribute, whole) if attributes else whole
        if found["end"] or found["empty"]:
            path = path[:-1]
        return whole

    return _PIECE.sub(piece, frame)
