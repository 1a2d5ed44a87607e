"""The envelope of a greeting or a response (RFC 5730 §2.4 and §2.6)."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache

from lxml import etree

from simulator.epp.command import Command
from simulator.epp.namespaces import EPP, EPP_2001
from simulator.epp.reading import Element, collapsed, local_name
from simulator.epp.secrets import BESIDE_A_SECRET, SECRET
from simulator.epp.spelling import SPELLING
from simulator.epp.writing import NOTHING, Writer, Xml, as_text, joined
from simulator.registry.refusals.codes import Refusal
from simulator.registry.refusals.text import Text
from simulator.registry.registry import Registry

COMPLETED, PENDING, NO_MESSAGES, MESSAGE, ENDING = 1000, 1001, 1300, 1301, 1500
TITLES = {
    COMPLETED: "Command completed successfully",
    PENDING: "Command completed successfully; action pending",
    NO_MESSAGES: "Command completed successfully; no messages",
    MESSAGE: "Command completed successfully; ack to dequeue",
    ENDING: "Command completed successfully; ending session",
} | {refusal.code: refusal.title for refusal in Refusal.__subclasses__()}

epp = Writer(EPP, prefixed=False)
_DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="no"?>\n'
_XML_OWN = "{http://www.w3.org/XML/1998/namespace}"
_LONGEST_ECHO = 1000
_UNDEFINED = Xml(f'<epp:undef xmlns:epp="{EPP}"/>')


@dataclass(slots=True)
class Result:
    code: int = COMPLETED
    data: Xml = NOTHING
    extension: Xml = NOTHING
    queue: Xml = NOTHING
    unhandled: Xml = NOTHING  # <value> and <extValue> elements, such as those of RFC 9038
    refusal: Refusal | None = None
    reason: Text | None = None  # for <extValue>
    message: str | None = None  # in place of the code's standard text
    lang: str | None = None  # of that message, in place of the session's
    more: "tuple[Result, ...]" = ()  # further <result> elements (RFC 5730 §2.6)
    subject: object = None  # What the reply is about, for the journal.
    ruled: tuple[str, ...] = ()  # Which of code, message and reason a rule has given. The policy leaves those alone.
    culprit: Element | None = None  # what <extValue> quotes, if a rule has said so

    @classmethod
    def of(cls, refusal: Refusal, extension: Xml = NOTHING) -> "Result":
        return cls(refusal.code, extension=extension, refusal=refusal, reason=refusal.reason)

    @property
    def ends_session(self) -> bool:
        return self.code // 100 % 10 == 5  # §3: the connection management category


def require_result_code(code: int) -> None:
    """For a code that a user has written."""
    if code not in TITLES:
        raise ValueError(f"{code} is not a result code of RFC 5730")


def done(pending: object, data: Xml = NOTHING) -> Result:
    return Result(PENDING if pending else COMPLETED, data)


def response(result: Result, command: Command, server_trid: str, language: str, echoes: bool = True) -> bytes:
    """Every reply passes here, so the envelope is written out rather than built.

    `echoes` says whether a refusal quotes the element at fault.
    """
    results = _result(result, command, language, echoes)
    for further in result.more:
        results += _result(further, command, language, echoes)
    data = f"<resData>{result.data}</resData>" if result.data else ""
    extension = f"<extension>{result.extension}</extension>" if result.extension else ""
    namespace, unspec = (EPP_2001, "<unspec/>") if command.envelope == EPP_2001 else (EPP, "")
    return (
        f'{_DECLARATION}<epp xmlns="{namespace}"><response>{results}'
        f"{result.queue}{data}{extension}{unspec}"
        f"<trID>{transaction_ids(command.client_trid, server_trid)}</trID></response></epp>"
    ).encode()


def _result(result: Result, command: Command, language: str, echoes: bool) -> str:
    details = result.unhandled
    if result.reason is not None:
        culprit = culprit_of(command, result.refusal) if result.refusal else command.body
        culprit = culprit if result.culprit is None else result.culprit
        details = joined(details, ext_value(echo(culprit) if echoes else _UNDEFINED, result.reason, language))
    if result.message is None:
        title = _title(result.code, language)
    else:
        title = epp.leaf("msg", result.message, lang=result.lang or (None if language == "en" else language))
    return f'<result code="{result.code}">{title}{details}</result>'


@cache
def _title(code: int, language: str) -> Xml:
    return epp.words("msg", Text(TITLES[code], {}), language)


def transaction_ids(client_trid: str | None, server_trid: str) -> Xml:
    client = "" if client_trid is None else f"<clTRID>{as_text(client_trid)}</clTRID>"
    return Xml(f"{client}<svTRID>{as_text(server_trid)}</svTRID>")


def ext_value(value: Xml, reason: Text, language: str) -> Xml:
    return epp.node("extValue", epp.node("value", value), epp.words("reason", reason, language))


def service_extension(namespaces: Iterable[str]) -> Xml:
    """The schema does not allow it to be empty."""
    uris = [epp.leaf("extURI", namespace) for namespace in namespaces]
    return epp.node("svcExtension", *uris) if uris else NOTHING


def greeting(registry: Registry, objects: Iterable[str], extensions: Iterable[str]) -> bytes:
    menu = epp.node(
        "svcMenu",
        epp.leaf("version", "1.0"),
        *(epp.leaf("lang", language) for language in registry.policy.languages),
        *(epp.leaf("objURI", namespace) for namespace in objects),
        service_extension(extensions),
    )
    dcp = registry.policy.data_policy
    statement = epp.node(
        "statement",
        # The schema wants each list in the order of the alphabet.
        epp.node("purpose", *map(epp.node, sorted({*dcp.purposes}))),
        epp.node("recipient", *map(epp.node, sorted({*dcp.recipients}))),
        epp.node("retention", epp.node(dcp.retention)),
    )
    content = epp.node(
        "greeting",
        epp.leaf("svID", registry.policy.server_id),
        epp.leaf("svDate", registry.clock.now),
        menu,
        epp.node("dcp", epp.node("access", epp.node(dcp.access)), statement),
    )
    return (_DECLARATION + epp.root("epp", content)).encode()


def culprit_of(command: Command, refusal: Refusal) -> Element | None:
    if isinstance(refusal.source, Element):
        return refusal.source
    if command.body is None:
        return None
    parts = [command.body, *command.extensions]
    fields = ("name", "dn") if refusal.field == "name" else (refusal.field,)  # a number's name has two spellings
    named = [element for part in parts for element in part.iter() if local_name(element) in fields]
    if refusal.value is not None:
        value = collapsed(refusal.value).lower()
        for wanted in (value, value.rpartition(" (")[0], value.partition(" ")[0]):  # as in "sh8013 (tech)"
            for element in named:
                if wanted and any(collapsed(text).lower() == wanted for text in (element.text, *element.values())):
                    return element
    return named[0] if named else command.body


def may_hold_a_secret(element: Element) -> bool:
    names = [local_name(each) for each in (element, *element.iterancestors())]
    return names[0] in BESIDE_A_SECRET or any(map(SECRET.search, names))


def echo(element: Element | None) -> Xml:
    """The element without its children, and never with a password."""
    if element is None:
        return epp.node("undef")
    # A bad xml:id would stop the client's parser.
    attributes = {name: value for name, value in element.items() if not name.startswith(_XML_OWN)}
    copy = etree.Element(element.tag, attributes, nsmap=element.nsmap)
    if not len(element) and not may_hold_a_secret(element):
        empty = None if SPELLING.get().is_styled else ""  # A reply style writes <a/>, and the default <a></a>.
        copy.text = element.text[:_LONGEST_ECHO] if element.text else empty
    text = etree.tostring(copy, encoding="unicode")
    if "}" not in str(element.tag) and None not in element.nsmap:  # or it would fall into the envelope's namespace
        name = local_name(element)
        text = text.replace(f"<{name}", f'<{name} xmlns=""', 1)
    return Xml(text)
