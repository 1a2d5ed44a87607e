"""Valid frames of the namespaces that .br adds. See frames.py."""

from tests.conformance.samples.core import (
    CREATED,
    EXPIRES,
    PERIOD,
    REASON,
    REVIEW,
    ROID,
    TIME,
    TRANSFER,
    TRANSFERRED,
    URN,
    command,
    command_extension,
    response,
    response_extension,
)

BRDOMAIN = URN + "brdomain-1.0"
BRORG = URN + "brorg-1.0"
ASN = URN + "asn-1.0"

ORGANIZATION = "<organization>11.222.333/0001-81</organization>"
TICKET = "<ticketNumber>41</ticketNumber>"


def brdomain_frames():
    limit = f"<limit>{TIME}</limit>"
    host_name = "<hostName>ns.loja.com.br</hostName>"
    pending = f"""
        <pending>
          <doc status="notReceived"><docType>CNPJ</docType>{limit}<description lang="pt">Cartão</description></doc>
          <dns status="queryTimeOut">{host_name}{limit}</dns>
          <releaseProc status="waiting">{limit}</releaseProc>
        </pending>"""
    flags = '<releaseProcessFlags flag1="1" flag2="0" flag3="0"/>'
    renewal = '<autoRenew active="1"/>'
    rival = "<ticketNumberConc>42</ticketNumberConc>"
    host = f"<hostStatus>{host_name}<dnsAnswer>Query refused</dnsAnswer></hostStatus>"
    held = '<publicationStatus publicationFlag="onHold"><onHoldReason>billing</onHoldReason></publicationStatus>'
    changes = f"{flags}{renewal}<publicationStatus>published</publicationStatus>{ORGANIZATION}"
    names = "<name>lója.com.br</name><equivalentName>loja.com.br</equivalentName>"
    for verb, body in [
        ("create", ORGANIZATION + flags + renewal),
        ("check", ORGANIZATION),
        ("info", TICKET),
        ("update", f"{TICKET}<chg>{changes}</chg>"),
    ]:
        yield command_extension(BRDOMAIN, verb, body)
    for name, body in [
        ("chkData", f'<cd hasConcurrent="1" inReleaseProcess="0">{names}{ORGANIZATION}{TICKET}</cd>'),
        ("infData", TICKET + ORGANIZATION + flags + host + pending + rival + held + renewal),
        ("creData", TICKET + pending + rival),
        ("renData", held),
        ("updData", TICKET + pending + host + held),
        ("panData", TICKET + REASON),
    ]:
        yield response_extension(BRDOMAIN, name, body)


def brorg_frames():
    contact = '<contact type="member">ana1</contact>'
    responsible = "<responsible>Ana Conceição</responsible>"
    suspended = "<suspended>true</suspended>"
    domain = "<domainName>loja.com.br</domainName>"
    particulars = ORGANIZATION + contact + responsible
    holdings = f"""
        {domain}<asNumber>64496</asNumber>
        <ipRange version="v4"><startAddress>192.0.2.0</startAddress><endAddress>192.0.2.255</endAddress></ipRange>"""
    changes = f"<add>{contact}</add><rem>{contact}</rem><chg>{responsible}{EXPIRES}{suspended}</chg>"
    for verb, body in [
        ("check", f"<cd><id>11222333000181</id>{ORGANIZATION}</cd>"),
        ("info", ORGANIZATION),
        ("create", particulars),
        ("delete", ORGANIZATION),
        ("update", ORGANIZATION + changes),
    ]:
        yield command_extension(BRORG, verb, body)
    for name, body in [
        ("chkData", f"<ticketInfo>{ORGANIZATION}{TICKET}{domain}</ticketInfo>"),
        ("infData", f"{particulars}<proxy>BR-ABCD-LACNIC</proxy>{EXPIRES}{holdings}{suspended}"),
        ("creData", ORGANIZATION),
        ("panData", ORGANIZATION + REASON),
    ]:
        yield response_extension(BRORG, name, body)


def asn_frames():
    number = "<number>64496</number>"
    contact = '<contact type="routing">ana1</contact>'
    policy = "<asIn>from AS64497 accept ANY</asIn><asOut>to AS64497 announce AS64496</asOut>"
    changes = f"<add>{contact}{policy}</add><rem>{contact}{policy}</rem><chg>{ORGANIZATION}{contact}</chg>"
    # exDate stands before upID here, and after upDate in the other mappings.
    history = f"<clID>ClientX</clID><crID>ClientY</crID>{CREATED}{EXPIRES}<upID>ClientX</upID><upDate>{TIME}</upDate>"
    for verb in ["check", "info", "delete", "transfer"]:
        yield command(ASN, verb, number)
    yield command(ASN, "create", number + ORGANIZATION + contact + policy)
    yield command(ASN, "renew", f"{number}<curExpDate>{TIME}</curExpDate>{PERIOD}")
    yield command(ASN, "update", f"{number}{changes}<creation_date>{TIME}</creation_date>")
    yield response(ASN, "chkData", f'<cd><number avail="0">64496</number>{REASON}</cd>')
    yield response(ASN, "infData", number + ROID + ORGANIZATION + contact + history + TRANSFERRED + policy)
    yield response(ASN, "creData", number + ROID + CREATED + EXPIRES)
    yield response(ASN, "renData", number + EXPIRES)
    yield response(ASN, "trnData", number + TRANSFER)
    yield response(ASN, "panData", f'<number paResult="1">64496</number>{REVIEW}')


BR_FRAMES = {BRDOMAIN: brdomain_frames, BRORG: brorg_frames, ASN: asn_frames}
