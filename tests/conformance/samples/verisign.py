"""Valid frames of the namespaces that Verisign invented. See frames.py."""

from tests.conformance.samples.core import NAME, TIME, command, command_extension, response, response_extension

NAMESTORE = "http://www.verisign-grs.com/epp/namestoreExt-1.1"
IDN_LANG, SYNC, WHOIS, BALANCE, LOW_BALANCE, RGP_POLL = (
    f"http://www.verisign.com/epp/{name}-1.0"
    for name in ("idnLang", "sync", "whoisInf", "balance", "lowbalance-poll", "rgp-poll")
)
LIMIT, AVAILABLE = "<creditLimit>90.00</creditLimit>", "<availableCredit>70.00</availableCredit>"


def namestore_frames():
    yield command_extension(NAMESTORE, "namestoreExt", "<subProduct>dotNET</subProduct>")
    yield response_extension(NAMESTORE, "nsExtErrData", '<msg code="1" lang="en">None</msg>')


def whois_frames():
    servers = "<whoisServer>a.example</whoisServer><url>https://a.example</url><irisServer>b.example</irisServer>"
    yield command_extension(WHOIS, "whoisInf", "<flag>1</flag>")
    yield response_extension(WHOIS, "whoisInfData", f"<registrar>A</registrar>{servers}")


def balance_frames():
    yield command(BALANCE, "info", "")
    for threshold in ["<fixed>9.00</fixed>", "<percent>10</percent>"]:
        account = f"{LIMIT}<balance>20.00</balance>{AVAILABLE}<creditThreshold>{threshold}</creditThreshold>"
        yield response(BALANCE, "infData", account)


def low_balance_frames():
    threshold = '<creditThreshold type="FIXED">80</creditThreshold>'
    yield response(LOW_BALANCE, "pollData", f"<registrarName>A</registrarName>{LIMIT}{threshold}{AVAILABLE}")


def restore_poll_frames():
    dates = f"<reqDate>{TIME}</reqDate><reportDueDate>{TIME}</reportDueDate>"
    yield response(RGP_POLL, "pollData", f'{NAME}<rgpStatus s="pendingRestore" lang="en">Due</rgpStatus>{dates}')


VERISIGN_FRAMES = {
    NAMESTORE: namestore_frames,
    IDN_LANG: lambda: [command_extension(IDN_LANG, "tag", "SPA")],
    SYNC: lambda: [command_extension(SYNC, "update", "<expMonthDay>--03-09</expMonthDay>")],
    WHOIS: whois_frames,
    BALANCE: balance_frames,
    LOW_BALANCE: low_balance_frames,
    RGP_POLL: restore_poll_frames,
}
