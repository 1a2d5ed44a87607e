"""Valid frames of the two ENUM namespaces, all in today's envelope. See frames.py."""

from tests.conformance.samples.core import (
    EXPIRES,
    HISTORY,
    PERIOD,
    ROID,
    STATUS,
    TRANSFER,
    TRANSFERRED,
    URN,
    command,
    command_extension,
    response,
    response_extension,
)

E164EPP = URN + "e164epp-1.0"
E164 = "urn:iana:xml:ns:e164-1.0"

NAPTR_FIELDS = (
    "<order>10</order><pref>100</pref><flags>u</flags><svc>E2U+sip</svc><regex>!^.*$!sip:ana@shop.example!</regex>"
)


def e164epp_frames():
    fields = f"{NAPTR_FIELDS}<repl>sip.shop.example</repl>"
    naptr = f"<naptr>{fields}</naptr>"
    yield command_extension(E164EPP, "create", naptr)
    yield command_extension(E164EPP, "update", f"<add>{naptr}</add><rem>{naptr}</rem>")
    yield command_extension(E164EPP, "naptr", fields)  # global, so the grammar lets it stand alone
    yield response_extension(E164EPP, "infData", naptr)


def e164_frames():
    number = "0.0.1.0.5.5.5.2.0.2.1.e164.arpa"
    dn = f"<dn>{number}</dn>"
    naptr = f"<naptr>{NAPTR_FIELDS}</naptr>"
    registrant = "<registrant>jd1234</registrant>"
    contact = '<contact type="tech">sh8013</contact>'
    auth = '<authInfo type="pw" roid="C1-SIM">open sesame</authInfo>'
    lists = naptr + contact + STATUS
    people = f'<registrant type="admin">jd1234</registrant>{contact}'
    yield command(E164, "create", dn + naptr + PERIOD + registrant + contact + auth)
    for verb in ["check", "info", "delete"]:
        yield command(E164, verb, dn)
    yield command(E164, "renew", f"{dn}<curExpDate>2027-01-05</curExpDate>{PERIOD}")
    yield command(E164, "transfer", dn + PERIOD + auth)
    yield command(E164, "update", f"{dn}<add>{lists}</add><rem>{lists}</rem><chg>{registrant}{auth}</chg>")
    yield response(E164, "chkData", f'<cd x="+">{number}</cd>')
    yield response(E164, "infData", dn + ROID + naptr + STATUS + people + HISTORY + EXPIRES + TRANSFERRED + auth)
    yield response(E164, "creData", dn + EXPIRES)
    yield response(E164, "trnData", dn + TRANSFER + EXPIRES)
    yield response_extension(E164, "svc", "")  # today's greeting has no place for it


ENUM_FRAMES = {E164EPP: e164epp_frames, E164: e164_frames}
