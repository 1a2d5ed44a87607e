"""Valid frames of the launch extension. See frames.py."""

from tests.conformance.samples.core import TIME, URN, command_extension, element, response_extension
from tests.conformance.samples.marks import ALGORITHM, EMAIL, MARK, SIGNED_MARK, XMLDSIG, binary

LAUNCH = URN + "launch-1.0"
PHASE, KEY = '<phase name="early">sunrise</phase>', "<applicationID>a-1</applicationID>"
EMPTY_MARK = element(MARK, "mark", "")


def signed_mark():
    reference = f"<Reference><DigestMethod {ALGORITHM}/>{binary('DigestValue')}</Reference>"
    signed = f"<SignedInfo><CanonicalizationMethod {ALGORITHM}/><SignatureMethod {ALGORITHM}/>{reference}</SignedInfo>"
    signature = element(XMLDSIG, "Signature", signed + binary("SignatureValue"))
    issuer = f'<issuerInfo issuerID="2"><org>B</org>{EMAIL}</issuerInfo>'
    dates = f"<notBefore>{TIME}</notBefore><notAfter>{TIME}</notAfter>"
    return element(SIGNED_MARK, "signedMark", f"<id>1-2</id>{issuer}{dates}{EMPTY_MARK}{signature}", 'id="a"')


def launch_frames():
    yield command_extension(LAUNCH, "check", PHASE, 'type="avail"')
    yield command_extension(LAUNCH, "info", PHASE + KEY, 'includeMark="true"')
    times = f"<notAfter>{TIME}</notAfter><acceptedDate>{TIME}</acceptedDate>"
    notice = f'<notice><noticeID validatorID="tmch">n-1</noticeID>{times}</notice>'
    for mark in [
        f'<codeMark><code validatorID="tmch">c-1</code>{EMPTY_MARK}</codeMark>',
        signed_mark(),
        element(SIGNED_MARK, "encodedSignedMark", "a2V5", 'encoding="base64"'),
    ]:
        yield command_extension(LAUNCH, "create", PHASE + mark + notice, 'type="application"')
    for name in ["update", "delete"]:
        yield command_extension(LAUNCH, name, PHASE + KEY)
    entry = '<cd><name exists="1">shop.example</name><claimKey validatorID="tmch">k-1</claimKey></cd>'
    yield response_extension(LAUNCH, "chkData", PHASE + entry)
    yield response_extension(LAUNCH, "creData", PHASE + KEY)
    status = '<status s="custom" lang="en" name="auction">Soon</status>'
    yield response_extension(LAUNCH, "infData", PHASE + KEY + status + EMPTY_MARK)


LAUNCH_FRAMES = {LAUNCH: launch_frames}
