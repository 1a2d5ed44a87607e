"""Valid frames of the extensions for IDNs, older DNSSEC, tokens, login security and fees. See frames.py."""

from tests.conformance.samples.core import (
    DNSKEY,
    DOMAIN,
    DS_FIELDS,
    NAME,
    PERIOD,
    REASON,
    SIGNATURE_LIFE,
    TIME,
    URN,
    command_extension,
    response_extension,
)

SECDNS_1_0 = URN + "secDNS-1.0"
IDN = URN + "idn-1.0"
ALLOCATION_TOKEN = URN + "allocationToken-1.0"
LOGIN_SEC = URN + "epp:loginSec-1.0"


def secdns_1_0_frames():
    record = f"<dsData>{DS_FIELDS}{SIGNATURE_LIFE}{DNSKEY}</dsData>"
    yield command_extension(SECDNS_1_0, "create", record)
    for change in [f"<add>{record}</add>", f"<chg>{record}</chg>", "<rem><keyTag>7</keyTag></rem>"]:
        yield command_extension(SECDNS_1_0, "update", change, 'urgent="true"')
    yield response_extension(SECDNS_1_0, "infData", record)


def idn_frames():
    yield command_extension(IDN, "data", "<table>pt</table><uname>ação.example</uname>")


def token_frames():
    yield command_extension(ALLOCATION_TOKEN, "allocationToken", "won-at-auction")
    yield command_extension(ALLOCATION_TOKEN, "info", "")


def login_security_frames():
    app, tech, system = "<app>Shop 2</app>", "<tech>Perl 5</tech>", "<os>Linux</os>"
    for agent in [app + tech + system, tech + system, system]:
        passwords = "<pw>a rather long secret</pw><newPW>an even longer secret</newPW>"
        yield command_extension(LOGIN_SEC, "loginSec", f"<userAgent>{agent}</userAgent>{passwords}")
    about = f'type="stat" name="logins" level="warning" exDate="{TIME}" value="9" duration="P1D" lang="en"'
    yield response_extension(LOGIN_SEC, "loginSecData", f"<event {about}>Too many</event>")


EXTENSION_FRAMES = {
    SECDNS_1_0: secdns_1_0_frames,
    IDN: idn_frames,
    ALLOCATION_TOKEN: token_frames,
    LOGIN_SEC: login_security_frames,
}

FEE, FEE_0_5, FEE_0_6 = URN + "epp:fee-1.0", URN + "fee-0.5", URN + "fee-0.6"
FEE_0_11, FEE_0_12 = URN + "fee-0.11", URN + "fee-0.12"
FEE_0_7, FEE_0_8, FEE_0_9, FEE_0_23 = (f"{URN}fee-0.{draft}" for draft in (7, 8, 9, 23))
CHARGE, FINANCE = (f"http://www.unitedtld.com/epp/{name}-1.0" for name in ("charge", "finance"))
CURRENCY, CLASS, WHY = "<currency>USD</currency>", "<class>standard</class>", "<reason>No</reason>"
ACCOUNT = "<balance>-5.00</balance><creditLimit>9.00</creditLimit>"
PHASES = 'phase="sunrise" subphase="early"'
FLAT_COMMAND = f"<command {PHASES}>create</command>"
OBJECT_ID = '<objID element="name">shop.example</objID>'
OBJECT = f'<object><name xmlns="{DOMAIN}">shop.example</name></object>'


def fee(more='applied="delayed"'):
    return f'<fee description="Year" refundable="1" grace-period="P5D" {more}>25.00</fee>'


def credit(more=""):
    return f'<credit description="Back" {more}>-5.00</credit>'


def fee_transforms(namespace, offer, receipt, transfer=None, delete=None):
    for name in ["create", "renew", "transfer", "update"]:
        yield command_extension(namespace, name, CURRENCY + offer)
    receipts = dict.fromkeys(["creData", "renData", "updData"], receipt)
    for name, content in (receipts | {"trnData": transfer or receipt, "delData": delete or receipt}).items():
        yield response_extension(namespace, name, CURRENCY + content)


def fee_1_0_frames():
    lines = fee('applied="delayed" lang="en"') + credit('lang="en"')
    which = f'name="custom" customName="sync" {PHASES}'
    answer = f'<command {which} standard="1">{PERIOD}{lines}{REASON}</command>'
    entry = f'<cd avail="0"><objID element="name">shop.example</objID>{CLASS}{answer}{REASON}</cd>'
    yield command_extension(FEE, "check", f"{CURRENCY}<command {which}>{PERIOD}</command>")
    yield response_extension(FEE, "chkData", CURRENCY + entry)
    yield from fee_transforms(FEE, lines, PERIOD + lines + ACCOUNT)


def early_fee_frames(namespace, line, transfer_period):
    question = CURRENCY + FLAT_COMMAND + PERIOD
    yield command_extension(namespace, "check", f"<domain>{NAME}{question}</domain>")
    yield response_extension(namespace, "chkData", f"<cd>{NAME}{question}{line}{CLASS}</cd>")
    yield command_extension(namespace, "info", question)
    yield response_extension(namespace, "infData", question + line + CLASS)
    yield from fee_transforms(namespace, line, line + ACCOUNT, transfer_period + line + ACCOUNT, credit() + ACCOUNT)


def fee_0_11_frames():
    lines, question = fee() + credit(), FLAT_COMMAND + CURRENCY + PERIOD
    yield command_extension(FEE_0_11, "check", question + CLASS)
    yield response_extension(FEE_0_11, "chkData", f'<cd avail="1">{OBJECT}{question}{lines}{CLASS}{WHY}</cd>')
    yield from fee_transforms(FEE_0_11, lines, lines + ACCOUNT, PERIOD + lines, credit() + ACCOUNT)


def fee_0_12_frames():
    lines, which, date = fee() + credit(), f'name="create" {PHASES}', f"<date>{TIME}</date>"
    answer = f'<command {which} avail="1">{PERIOD}{lines}{CLASS}{WHY}{date}<notAfter>{TIME}</notAfter></command>'
    yield command_extension(FEE_0_12, "check", f"{CURRENCY}<command {which}>{PERIOD}{CLASS}{date}</command>")
    yield response_extension(FEE_0_12, "chkData", f"{CURRENCY}<cd>{OBJECT}{answer}</cd>")
    yield from fee_transforms(FEE_0_12, lines, lines + ACCOUNT, PERIOD + lines + ACCOUNT)


def middle_fee_frames(namespace, tag="domain", name=NAME, kind=""):
    lines, question = fee() + credit(), CURRENCY + FLAT_COMMAND + PERIOD
    yield command_extension(namespace, "check", f"<{tag} {kind}>{name}{question}</{tag}>")
    yield response_extension(namespace, "chkData", f"<cd {kind}>{name}{question}{lines}{CLASS}</cd>")
    yield from fee_transforms(namespace, lines, lines + ACCOUNT, PERIOD + lines, credit() + ACCOUNT)


def fee_0_23_frames():
    lines = fee() + credit()
    command = f'<command name="custom" customName="sync" {PHASES}>{PERIOD}{lines}{CLASS}{REASON}</command>'
    yield command_extension(FEE_0_23, "check", CURRENCY + command)
    yield response_extension(FEE_0_23, "chkData", f'{CURRENCY}<cd avail="0">{OBJECT_ID}{command}{REASON}</cd>')
    yield from fee_transforms(FEE_0_23, lines, PERIOD + lines + ACCOUNT)


def charge_frames():
    kind = '<category name="A">premium</category><type name="early">custom</type>'
    rates = f'<set>{kind}<amount command="update" name="restore">5.00</amount></set>'
    yield command_extension(CHARGE, "agreement", rates)
    yield response_extension(CHARGE, "chkData", f"<cd>{NAME}{rates}</cd>")
    for name in ["infData", "creData", "renData", "trnData", "upData"]:
        yield response_extension(CHARGE, name, rates)


FEE_FRAMES = {
    FEE: fee_1_0_frames,
    FEE_0_5: lambda: early_fee_frames(FEE_0_5, fee(""), ""),
    FEE_0_6: lambda: early_fee_frames(FEE_0_6, fee(), PERIOD),
    FEE_0_7: lambda: early_fee_frames(FEE_0_7, fee() + credit(), PERIOD),
    FEE_0_8: lambda: middle_fee_frames(FEE_0_8),
    FEE_0_9: lambda: middle_fee_frames(FEE_0_9, "object", OBJECT_ID, f'objURI="{DOMAIN}"'),
    FEE_0_23: fee_0_23_frames,
    CHARGE: charge_frames,
    FEE_0_11: fee_0_11_frames,
    FEE_0_12: fee_0_12_frames,
}
