"""The XML that the stories send. Every value in it is a constant, a date, a number or an encoded mark."""

from simulator.epp.namespaces import EPP

_IETF = ("domain", "host", "rgp", "brdomain", "e164epp", "launch", "allocationToken")
_NAMESPACES = {prefix: f"urn:ietf:params:xml:ns:{prefix}-1.0" for prefix in _IETF} | {
    "e164": "urn:iana:xml:ns:e164-1.0",
    "smd": "urn:ietf:params:xml:ns:signedMark-1.0",
}
AUTH_INFO = "2fooBAR"


def tag(name: str, *content: object, **attributes: object) -> str:
    written = "".join(f' {key}="{value}"' for key, value in attributes.items())
    return f"<{name}{written}>{''.join(map(str, content))}</{name}>"


def payload(name: str, *content: object) -> str:
    """The outermost element of a mapping or an extension, which declares its namespace."""
    prefix = name.partition(":")[0]
    return tag(name, *content, **{f"xmlns:{prefix}": _NAMESPACES[prefix]})


def frame(body: str, extension: str, transaction: str) -> str:
    return tag(
        "epp", tag("command", body, extension and tag("extension", extension), tag("clTRID", transaction)), xmlns=EPP
    )


def auth_info(password: str = AUTH_INFO) -> str:
    return tag("domain:authInfo", tag("domain:pw", password))


def years(count: int) -> str:
    return tag("domain:period", count, unit="y")
