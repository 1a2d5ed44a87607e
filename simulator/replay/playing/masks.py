"""A command whose secrets are masked, with secrets put in that are right or wrong for our registry."""

import re
from copy import deepcopy
from typing import Any

from lxml import etree

from simulator.epp.mappings.credentials.login_command import IN_THE_EXTENSION
from simulator.epp.reading import Element, local_name
from simulator.recordings.secrets import is_masked
from simulator.registry.policy import Policy
from simulator.registry.registry import Registry
from simulator.replay.playing.frames import Heard, below, child, text
from simulator.replay.playing.seats import USUAL_PASSWORD

_STAND_IN = "2fB#q7Lw9Zk4-Tn8Vx3Rj6Hm5Dy1Gc0P"  # strong enough for RFC 9154, with each kind of character early on
_NEW_PASSWORD = "New#Stand-in42"
_WRONG, _WRONG_PASSWORD = "x", "wrong-PW1"  # The first is also too weak to be set.
_DECLARATION = re.compile(r"\A\ufeff?\s*<\?xml[^>]*encoding=[\"'](?!utf-8)[^>]*>", re.IGNORECASE)


def stand_in(policy: Policy) -> str:
    """The authInfo of each object whose real one is masked or unknown."""
    return _STAND_IN.ljust(policy.min_auth_info_length, "0")[: policy.max_auth_info_length]


def proof_in(heard: Heard, policy: Policy) -> str:
    secret = text(heard.body, "authInfo", "pw") or text(heard.body, "authInfo")
    return stand_in(policy) if secret and is_masked(secret) else secret


def masked_secrets(command: Element | None) -> list[Element]:
    found = below(command, "pw", "newPW", "authInfo", "allocationToken", "clID")
    return [each for each in found if (secret := (each.text or "").strip()) and is_masked(secret)]


def as_sent(heard: Heard) -> bytes | None:
    """The log's text has been decoded, so a declaration of another encoding no longer holds."""
    request = heard.exchange.request
    return None if request is None else _DECLARATION.sub("", request, count=1).encode(errors="replace")


def unmasked(heard: Heard, registry: Registry, subject: Any, login: str, is_right: bool) -> bytes:
    """`subject` is the object that the command is about, if we have it."""
    assert heard.exchange.sent is not None
    root = deepcopy(heard.exchange.sent)
    for element in masked_secrets(root):
        name = local_name(element)
        if heard.verb == "login":
            element.text = login if name == "clID" else _password(root, element, is_right)
        elif name == "allocationToken":
            has_one = is_right and registry.tokens.guards(heard.subject.lower())
            element.text = registry.tokens.get(heard.subject.lower()).token if has_one else element.text
        elif name != "clID":
            if name == "authInfo" and element.get("type") is None:  # The mask has replaced its child too.
                element.text, element = None, etree.SubElement(element, str(element.tag).removesuffix(name) + "pw")
            element.text = _auth_info(heard, registry, subject, element.get("roid")) if is_right else _WRONG
    return etree.tostring(root)


def _password(root: Element, element: Element, is_right: bool) -> str:
    name = local_name(element)
    if element.getparent() is child(root, "command", "login") and below(child(root, "command", "extension"), name):
        return IN_THE_EXTENSION
    return _NEW_PASSWORD if name == "newPW" else USUAL_PASSWORD if is_right else _WRONG_PASSWORD


def _auth_info(heard: Heard, registry: Registry, subject: Any, roid: str | None) -> str:
    if subject is None or heard.verb in ("create", "update"):
        return stand_in(registry.policy)
    used = (registry.stores[kind].objects[key] for kind, key in registry.stores[heard.kind].references(subject))
    owner = next((each for each in used if each.roid == roid), subject) if roid and heard.kind == "domain" else subject
    return owner.auth_info or stand_in(registry.policy)
