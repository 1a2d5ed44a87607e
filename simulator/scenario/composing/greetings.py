"""The policy under which a registry offers what a saved greeting offers."""

from pathlib import Path
from typing import Any

from simulator.documents.problems import KeyPath
from simulator.documents.reading import Document
from simulator.epp.dialects import Dialect
from simulator.epp.namespaces import CONTACT, EPP, HOST, SECURE_AUTH_INFO, meant_by, short_name, split_tag
from simulator.epp.own.renaming import evident_renamings
from simulator.epp.reading import Element, collapsed, local_name
from simulator.recordings.finder import find_frames
from simulator.recordings.frames import Frame
from simulator.scenario.composing.files import bytes_of, named_file
from simulator.world.profiles import PROFILES

_LISTS = {"languages": "lang", "object_services": "objURI", "extensions": "svcExtension/extURI"}
_OWN_SERVICES = ("object_services", "unlisted_services")
# RFC 9154 §3: the URI promises that a create may be without authInfo, and not that it must be.
SECURE_AUTH_INFO_OFFERED = {"secure_auth_info": True, "checks": {"auth_info_at_create": False}}


class _UnfitError(Exception):
    def __init__(self, line: int, cause: str) -> None:
        self.line, self.cause = line, cause


def offered_by(
    given: str, folder: Path | None, profile: str, origin: Document, own_policy: Any, renamed: dict[str, Any]
) -> Document:
    """`given` is the greeting's text or the name of its file, and `origin` is where the scenario says so.

    `renamed` is what the key `namespaces` has, which counts before what the greeting makes evident.
    """
    if "<" in given or "\n" in given.strip():
        document = Document(origin.source, origins={(): (origin, ())})
        content = given.encode(errors="replace")
    else:
        path = named_file(given, folder)
        document, content = Document(str(path)), bytes_of(path)
    try:
        frame, greeting = _first_greeting(content)
        namespaces = _namespaces(greeting, PROFILES[profile].dialect, renamed)
        if not (isinstance(own_policy, dict) and any(own_policy.get(key) for key in _OWN_SERVICES)):
            _require_domains(frame, greeting, profile, namespaces)
        _require_envelope(frame, greeting, PROFILES[profile].dialect, namespaces)
    except _UnfitError as error:
        if document.origins:
            raise ValueError(f"line {error.line} of the greeting: {error.cause}") from None
        raise document.error(error.line, error.cause) from None
    policy, lines = _policy(frame, greeting, profile, namespaces)
    document.data, document.lines = {"policy": policy}, {} if document.origins else lines
    if evident := {uri: short_name(ours) for uri, ours in namespaces.items() if uri not in renamed}:
        document.data["namespaces"] = evident
    return document


def _namespaces(greeting: Element, dialect: Dialect, renamed: dict[str, Any]) -> dict[str, str]:
    """Ours, by each URI that stands for it."""
    served = dialect.served | {EPP: EPP, short_name(EPP): EPP}
    given = {uri: served[name] for uri, name in renamed.items() if isinstance(name, str) and name in served}
    objects, extensions = (
        [meant_by(collapsed(each.text)) for each in _found(greeting, f"svcMenu/{_LISTS[key]}")]
        for key in ("object_services", "extensions")
    )
    envelope = split_tag(greeting.tag)[0]
    evident = evident_renamings(EPP if envelope in dialect.other_envelopes else envelope, objects, extensions)
    found = {uri: ours for uri, ours in evident.items() if ours in served and uri not in renamed}
    # The IETF's own URI goes on working where the greeting offers it beside theirs.
    return found | {uri: uri for uri in (*objects, *extensions) if uri in given.values()} | given


def _first_greeting(content: bytes) -> tuple[Frame, Element]:
    """It is not validated, because real greetings break the schema."""
    nearest: Frame | None = None
    for frame in find_frames([content]):
        for greeting in () if frame.root is None else _found(frame.root, "greeting"):
            for needed in ("svID", "svcMenu/lang", "svcMenu/objURI"):
                if not _found(greeting, needed):
                    raise _UnfitError(frame.line_of(greeting), f"this greeting has no <{needed.rpartition('/')[2]}>")
            return frame, greeting
        if nearest is None or ("greeting" in frame.xml and "greeting" not in nearest.xml):
            nearest = frame
    advice = "Save the first frame of a connection"
    if nearest is None:
        raise _UnfitError(1, f"is not a greeting: it has no frame from <epp> to </epp>. {advice}")
    if nearest.root is None:
        raise _UnfitError(nearest.line, f"this frame {nearest.problem}")
    held = f"<{local_name(nearest.root[0])}>" if len(nearest.root) else "nothing"
    raise _UnfitError(nearest.root_line, f"is not a greeting: it holds {held}. {advice}")


def _require_domains(frame: Frame, greeting: Element, profile: str, namespaces: dict[str, str]) -> None:
    ours = [each.xml.namespace for each in PROFILES[profile].dialect.objects if each.kind == "domain"]
    elements = _found(greeting, "svcMenu/objURI")
    listed = [collapsed(each.text) for each in elements]
    if not {*ours} & {namespaces.get(uri, uri) for uri in map(meant_by, listed)}:
        theirs = ", ".join(uri for uri in listed if "domain" in uri.lower()) or "no domain service"
        cause = f"no domain command would work: this greeting offers {theirs}, and eppsim serves {' and '.join(ours)}"
        advice = "Name theirs under namespaces, or, if the client uses ours all the same, add it to unlisted_services"
        raise _UnfitError(frame.line_of(elements[0]), f"{cause}. {advice}")


def _require_envelope(frame: Frame, greeting: Element, dialect: Dialect, namespaces: dict[str, str]) -> None:
    if (envelope := split_tag(greeting.tag)[0]) not in (EPP, *dialect.other_envelopes, *namespaces):
        cause = (
            f"its <epp> is in {f'the namespace {envelope}' if envelope else 'no namespace'}, and eppsim speaks {EPP}"
        )
        raise _UnfitError(frame.root_line, f"no command would work: {cause}")


def _policy(
    frame: Frame, greeting: Element, profile: str, namespaces: dict[str, str]
) -> tuple[dict[str, Any], dict[KeyPath, int]]:
    server_id = _found(greeting, "svID")[0]
    policy: dict[str, Any] = {"server_id": collapsed(server_id.text)}
    lines: dict[KeyPath, int] = {(): frame.line_of(greeting), ("policy", "server_id"): frame.line_of(server_id)}
    for key, path in _LISTS.items():
        elements = [each for each in _found(greeting, f"svcMenu/{path}") if collapsed(each.text)]
        policy[key] = [collapsed(each.text) for each in elements]
        lines |= {("policy", key, index): frame.line_of(each) for index, each in enumerate(elements)}
    meanings = {
        uri: namespaces.get(meant_by(uri), meant_by(uri)) for uri in (*policy["object_services"], *policy["extensions"])
    }
    services, served = meanings.values(), PROFILES[profile].dialect.served
    lacking = [uri for pair in meanings.items() if pair[1] not in served for uri in pair]
    policy["ignored_services"] = list(dict.fromkeys(lacking))
    if SECURE_AUTH_INFO in services and SECURE_AUTH_INFO in served:
        policy |= SECURE_AUTH_INFO_OFFERED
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
    return parent.findall("/".join(f"{{*}}{step}" for step in path.split("/")))
