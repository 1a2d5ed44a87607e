"""The XML of loginSec-1.0 (RFC 8807)."""

from typing import ClassVar

from simulator.epp.command import Command
from simulator.epp.mappings.credentials.login_command import IN_THE_EXTENSION
from simulator.epp.mappings.extensions import Extension
from simulator.epp.namespaces import EPP, LOGIN_SEC
from simulator.epp.reading import Element, Part, collapsed, local_name
from simulator.epp.writing import NOTHING, Writer, Xml
from simulator.registry import refusals
from simulator.registry.credentials.passwords import SecurityEvent
from simulator.registry.refusals.codes import Refuse

xml = Writer(LOGIN_SEC)


class LoginSecurity(Extension):
    namespace = LOGIN_SEC
    extends: ClassVar = {"login": "loginSec"}


def require_consistent(login: Part, security: Part | None, refuse: Refuse) -> None:
    """§4.1: the extension is not empty, and has a password exactly where the login points to it."""
    if security is not None and not len(security.element):
        refuse(refusals.EmptyLoginSecurity("loginSec"))
    for name in ("pw", "newPW"):
        is_announced = login.token_of(name) == IN_THE_EXTENSION
        if security is not None and name in security:
            if not is_announced:
                raise refusals.UnannouncedLongPassword(name, name=name)
        elif is_announced:
            raise refusals.MissingLongPassword(name, name=name)


def sent_password(command: Command, name: str) -> str | None:
    """The `pw` or the `newPW` that a login means (§3.2). The command need not be valid."""
    plain = None if command.body is None else command.body.findtext(f"{{{EPP}}}{name}")
    if collapsed(plain) == IN_THE_EXTENSION and (long := _found(command, name)) is not None:
        return collapsed(long.text)
    return None if plain is None else collapsed(plain)


def user_agent(command: Command) -> dict[str, str] | None:
    """Those of `app`, `tech` and `os` that a valid login names."""
    agent = _found(command, "userAgent") if command.problem is None else None
    return None if agent is None else {local_name(each): collapsed(each.text) for each in agent}


def event_data(events: list[SecurityEvent], language: str) -> Xml:
    return xml.root("loginSecData", *(_event(event, language) for event in events)) if events else NOTHING


def _event(event: SecurityEvent, language: str) -> Xml:
    return xml.leaf(
        "event",
        event.text.render(language) if event.text else "",
        type=event.type,
        name=event.name,
        level=event.level,
        exDate=event.expires,
        value=event.value,
        duration=event.duration,
        lang=language if event.text else None,
    )


def _found(command: Command, name: str) -> Element | None:
    security = next((each for each in command.extensions if each.tag == f"{{{LOGIN_SEC}}}loginSec"), None)
    return None if security is None else security.find(f"{{{LOGIN_SEC}}}{name}")
