"""Commands as a client writes them."""

NAMESPACES = {
    prefix: f"urn:ietf:params:xml:ns:{prefix}-{version}"
    for prefix, version in {
        "epp": "1.0",
        "domain": "1.0",
        "host": "1.0",
        "contact": "1.0",
        "secDNS": "1.1",
        "rgp": "1.0",
        "changePoll": "1.0",
        "idn": "1.0",
        "launch": "1.0",
        "allocationToken": "1.0",
        "brdomain": "1.0",
        "brorg": "1.0",
        "asn": "1.0",
        "e164epp": "1.0",
    }.items()
} | {"secDNS10": "urn:ietf:params:xml:ns:secDNS-1.0", "e164": "urn:iana:xml:ns:e164-1.0"}
NAMESPACES |= {"fee": "urn:ietf:params:xml:ns:epp:fee-1.0"} | {
    f"fee0{draft}": f"urn:ietf:params:xml:ns:fee-0.{draft}" for draft in (5, 6, 7, 8, 9, 11, 12, 23)
}
NAMESPACES |= {prefix: f"http://www.unitedtld.com/epp/{prefix}-1.0" for prefix in ("charge", "finance")}
NAMESPACES |= {prefix: f"urn:ietf:params:xml:ns:epp:{prefix}-1.0" for prefix in ("loginSec", "ttl")}
NAMESPACES |= {"maint": "urn:ietf:params:xml:ns:epp:maintenance-1.0"}
NAMESPACES |= {"namestoreExt": "http://www.verisign-grs.com/epp/namestoreExt-1.1"} | {
    prefix: f"http://www.verisign.com/epp/{prefix}-1.0"
    for prefix in ("idnLang", "sync", "whoisInf", "balance", "lowbalance-poll", "rgp-poll")
}
PASSWORDS = {"ClientX": "foo-BAR2", "ClientY": "bar-FOO2", "ClientZ": "baz-FOO2"}
HELLO = f'<epp xmlns="{NAMESPACES["epp"]}"><hello/></epp>'


def command(content, extension="", trid="ABC-12345"):
    """Every prefix of NAMESPACES that the content uses is declared."""
    used = "".join(f' xmlns:{name}="{uri}"' for name, uri in NAMESPACES.items() if f"<{name}:" in content + extension)
    extension = f"<extension>{extension}</extension>" if extension else ""
    trid = f"<clTRID>{trid}</clTRID>" if trid else ""
    return (
        f'<?xml version="1.0" encoding="UTF-8"?>\n<epp xmlns="{NAMESPACES["epp"]}"{used}>'
        f"<command>{content}{extension}{trid}</command></epp>"
    )


def object_command(name, content, extension="", op=None, trid="ABC-12345"):
    """object_command("domain:info", "<domain:name>a.example</domain:name>")"""
    verb = name.partition(":")[2]
    attribute = f' op="{op}"' if op else ""
    return command(f"<{verb}{attribute}><{name}>{content}</{name}></{verb}>", extension, trid)


def login(client, password, objects, extensions=(), language="en", new_password=None, extension=""):
    new = f"<newPW>{new_password}</newPW>" if new_password else ""
    services = "".join(f"<objURI>{uri}</objURI>" for uri in objects)
    if extensions:
        services += f"<svcExtension>{''.join(f'<extURI>{uri}</extURI>' for uri in extensions)}</svcExtension>"
    options = f"<options><version>1.0</version><lang>{language}</lang></options>"
    content = f"<clID>{client}</clID><pw>{password}</pw>{new}{options}<svcs>{services}</svcs>"
    return command(f"<login>{content}</login>", extension)
