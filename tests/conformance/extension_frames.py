"""Valid frames of the IDN extension and of the older DNSSEC one. See frames.py."""

from tests.conformance.frames import DNSKEY, DS_FIELDS, SIGNATURE_LIFE, URN, command_extension, response_extension

SECDNS_1_0 = URN + "secDNS-1.0"
IDN = URN + "idn-1.0"


def secdns_1_0_frames():
    record = f"<dsData>{DS_FIELDS}{SIGNATURE_LIFE}{DNSKEY}</dsData>"
    yield command_extension(SECDNS_1_0, "create", record)
    for change in [f"<add>{record}</add>", f"<chg>{record}</chg>", "<rem><keyTag>7</keyTag></rem>"]:
        yield command_extension(SECDNS_1_0, "update", change, 'urgent="true"')
    yield response_extension(SECDNS_1_0, "infData", record)


def idn_frames():
    yield command_extension(IDN, "data", "<table>pt</table><uname>ação.example</uname>")


EXTENSION_FRAMES = {SECDNS_1_0: secdns_1_0_frames, IDN: idn_frames}
