"""The login that the simulator's own clients send."""

from collections.abc import Iterable

from simulator.epp.namespaces import EPP, LOGIN_SEC
from simulator.epp.writing import NOTHING, Writer, Xml

IN_THE_EXTENSION = "[LOGIN-SECURITY]"  # RFC 8807 §3.2: in place of a password, this says where the real one is.
LONGEST_PLAIN_PASSWORD = 16

_epp, _security = Writer(EPP, prefixed=False), Writer(LOGIN_SEC)


def login_command(client: str, password: str, language: str, objects: Iterable[str], extensions: Iterable[str]) -> Xml:
    """A whole frame. A password that is too long for RFC 5730 goes into loginSec."""
    is_long = len(password) > LONGEST_PLAIN_PASSWORD
    uris = [_epp.leaf("extURI", uri) for uri in extensions]
    services = [*(_epp.leaf("objURI", uri) for uri in objects), _epp.node("svcExtension", *uris) if uris else NOTHING]
    login = _epp.node(
        "login",
        _epp.leaf("clID", client),
        _epp.leaf("pw", IN_THE_EXTENSION if is_long else password),
        _epp.node("options", _epp.leaf("version", "1.0"), _epp.leaf("lang", language)),
        _epp.node("svcs", *services),
    )
    extension = _epp.node("extension", _security.root("loginSec", _security.leaf("pw", password)))
    return _epp.root("epp", _epp.node("command", login, extension if is_long else NOTHING))
