"""The policy under which a registry offers what a saved greeting offers."""

import re
from pathlib import Path
from typing import Any

from simulator.documents.problems import KeyPath
from simulator.documents.reading import Document
from simulator.epp import grammar
from simulator.epp.framing import HEADER_BYTES
from simulator.epp.namespaces import CONTACT, EPP, HOST, SECURE_AUTH_INFO
from simulator.epp.reading import Element, collapsed, local_name
from simulator.registry.refusals.codes import Refusal
from simulator.scenario.composing.files import as_text, bytes_of, named_file
from simulator.world.profiles import PROFILES

_DECLARATION = re.compile(r"<\?xml[^>\n]*\?>")
_LISTS = {"languages": "lang", "object_services": "objURI", "extensions": "svcExtension/extURI"}


def offered_by(given: str, folder: Path | None, profile: str, origin: Document) -> Document:
    """`given` is the greeting's XML or the name of its file, and `origin` is where the scenario says so."""
    if given.lstrip().startswith("<"):
        document = Document(origin.source, origins={(): (origin, ())})
        text = given
    else:
        path = named_file(given, folder)
        document, text = Document(str(path)), _without_header(path)
    try:
        greeting = _greeting(text)
    except ValueError as error:
        line, cause = error.args
        if document.origins:
            raise ValueError(f"line {line} of the greeting: {cause}") from None
        raise document.error(line, cause) from None
    policy, lines = _policy(greeting, profile)
    document.data, document.lines = {"policy": policy}, {} if document.origins else lines
    return document


def _without_header(path: Path) -> str:
    """A greeting that was saved straight from the socket still starts with its length."""
    content = bytes_of(path)
    if content[:2] == b"\0\0" and content[HEADER_BYTES:].lstrip().startswith(b"<"):
        content = content[HEADER_BYTES:]
    return as_text(content, path)


def _greeting(text: str) -> Element:
    """Parse a greeting, or raise ValueError with a line and a cause.

    It is not validated, because real greetings break the schema.
    """
    try:  # The text is decoded already, so its declaration may name the wrong encoding.
        root = grammar.parse(_DECLARATION.sub("", text.lstrip("\ufeff"), count=1).encode())
    except Refusal as refusal:
        values = refusal.reason.values
        raise ValueError(int(str(values.get("line", 1))), f"is not XML: {values.get('cause', refusal)}") from None
    if root.tag != f"{{{EPP}}}epp":
        raise ValueError(root.sourceline, f"is not a greeting: its root must be <epp> in the namespace {EPP}")
    if not _found(root, "greeting"):
        held = f"<{local_name(root[0])}>" if len(root) else "nothing"
        raise ValueError(root.sourceline, f"is not a greeting: it holds {held}. Save the first frame of a connection")
    (greeting, *_) = _found(root, "greeting")
    for needed in ("svID", "svcMenu/lang", "svcMenu/objURI"):
        if not _found(greeting, needed):
            raise ValueError(greeting.sourceline, f"this greeting has no <{needed.rpartition('/')[2]}>")
    return greeting


def _policy(greeting: Element, profile: str) -> tuple[dict[str, Any], dict[KeyPath, int]]:
    server_id = _found(greeting, "svID")[0]
    policy: dict[str, Any] = {"server_id": collapsed(server_id.text)}
    lines: dict[KeyPath, int] = {(): greeting.sourceline or 1, ("policy", "server_id"): server_id.sourceline or 1}
    for key, path in _LISTS.items():
        elements = _found(greeting, f"svcMenu/{path}")
        policy[key] = [collapsed(each.text) for each in elements]
        lines |= {("policy", key, index): each.sourceline or 1 for index, each in enumerate(elements)}
    services = [*policy["object_services"], *policy["extensions"]]
    served = PROFILES[profile].dialect.served
    policy["ignored_services"] = [uri for uri in services if uri not in served]
    if SECURE_AUTH_INFO in services and SECURE_AUTH_INFO in served:
        # RFC 9154 §3: the URI promises that a create may be without authInfo, and not that it must be.
        policy |= {"secure_auth_info": True, "checks": {"auth_info_at_create": False}}
    if PROFILES[profile].follows_greeting:
        policy["thin"] = CONTACT not in services
        policy["name_server_form"] = "hostObj" if HOST in services else "hostAttr"  # RFC 5731 §1.1
    if statements := _found(greeting, "dcp/statement"):
        policy["data_policy"] = _data_policy(greeting, statements[0])
    return policy, lines


def _data_policy(greeting: Element, statement: Element) -> dict[str, Any]:
    def names(parent: Element, path: str) -> list[str]:
        return [local_name(each) for each in _found(parent, f"{path}/*")]

    choices = {"access": names(greeting, "dcp/access"), "retention": names(statement, "retention")}
    lists = {"purposes": names(statement, "purpose"), "recipients": names(statement, "recipient")}
    return {key: chosen[0] for key, chosen in choices.items() if chosen} | lists


def _found(parent: Element, path: str) -> list[Element]:
    return parent.findall(path, {None: EPP})
