"""Valid frames of marks, signed marks and XML signatures. See frames.py."""

from lxml import etree

from tests.conformance.samples.core import FOREIGN, TIME, URN, command_extension, element, success

MARK, SIGNED_MARK, XMLDSIG = URN + "mark-1.0", URN + "signedMark-1.0", "http://www.w3.org/2000/09/xmldsig#"

VOICE, EMAIL = '<voice x="1">+1.5550100</voice>', "<email>a@shop.example</email>"
PERSON = (
    "<name>A</name><org>B</org><addr><street>C</street><city>D</city><sp>E</sp><pc>1</pc><cc>US</cc></addr>"
    f'{VOICE}<fax x="2">+1.5550101</fax>{EMAIL}'
)
PEOPLE = (
    "<id>1-2</id><markName>Shop</markName>"
    f'<holder entitlement="owner">{PERSON}</holder><contact type="agent">{PERSON}</contact>'
)
SCOPE = "<label>shop</label><goodsAndServices>Hats</goodsAndServices>"
RECORD = f"<refNum>7</refNum><proDate>{TIME}</proDate>"
TRADEMARK = (
    f"<trademark>{PEOPLE}<jurisdiction>US</jurisdiction><class>25</class>{SCOPE}<apId>6</apId><apDate>{TIME}</apDate>"
    f"<regNum>7</regNum><regDate>{TIME}</regDate><exDate>{TIME}</exDate></trademark>"
)
TREATY = (
    f"<treatyOrStatute>{PEOPLE}<protection><cc>US</cc><region>E</region><ruling>CA</ruling></protection>{SCOPE}{RECORD}"
    f"<title>T</title><execDate>{TIME}</execDate></treatyOrStatute>"
)
COURT = f"<court>{PEOPLE}{SCOPE}{RECORD}<cc>US</cc><region>E</region><courtName>F</courtName></court>"


def binary(*names):
    return "".join(f"<{name}>a2V5</{name}>" for name in names)


ALGORITHM, POINTER = 'Algorithm="urn:a:b"', 'URI="#a" Type="urn:a:b"'
TRANSFORMS = f"<Transforms><Transform {ALGORITHM}><XPath>a</XPath></Transform></Transforms>"
REFERENCE = f'<Reference Id="r" {POINTER}>{TRANSFORMS}<DigestMethod {ALGORITHM}/>{binary("DigestValue")}</Reference>'
KEYS = (
    f"<KeyName>a</KeyName><MgmtData>a</MgmtData><RetrievalMethod {POINTER}>{TRANSFORMS}</RetrievalMethod>"
    f"<KeyValue><RSAKeyValue>{binary('Modulus', 'Exponent')}</RSAKeyValue></KeyValue>"
    f"<KeyValue><DSAKeyValue>{binary('P', 'Q', 'G', 'Y', 'J', 'Seed', 'PgenCounter')}</DSAKeyValue></KeyValue>"
    f"<X509Data>{binary('X509Certificate', 'X509CRL', 'X509SKI')}<X509SubjectName>a</X509SubjectName>"
    "<X509IssuerSerial><X509IssuerName>a</X509IssuerName><X509SerialNumber>1</X509SerialNumber></X509IssuerSerial>"
    f"</X509Data><PGPData>{binary('PGPKeyID', 'PGPKeyPacket')}</PGPData><SPKIData>{binary('SPKISexp')}</SPKIData>"
)
SIGNATURE = element(
    XMLDSIG,
    "Signature",
    f'<SignedInfo Id="i"><CanonicalizationMethod {ALGORITHM}/>'
    f"<SignatureMethod {ALGORITHM}><HMACOutputLength>8</HMACOutputLength></SignatureMethod>{REFERENCE}</SignedInfo>"
    f'<SignatureValue Id="v">a2V5</SignatureValue><KeyInfo Id="k">{KEYS}</KeyInfo>'
    '<Object Id="o" MimeType="text/plain" Encoding="urn:a:b"/>',
    'Id="s"',
)
LOCAL = ("XPath", "HMACOutputLength")
LOCAL_PARENTS = ("RSAKeyValue", "DSAKeyValue", "X509Data", "X509IssuerSerial", "PGPData", "SPKIData")


def mark_frames():
    for right in (TRADEMARK, TREATY, COURT):
        yield command_extension(MARK, "mark", right)
    yield command_extension(MARK, "mark", TRADEMARK + TREATY + COURT)


def signed_mark_frames():
    issuer = f'<issuerInfo issuerID="2"><org>B</org>{EMAIL}<url>https://shop.example</url>{VOICE}</issuerInfo>'
    dates = f"<notBefore>{TIME}</notBefore><notAfter>{TIME}</notAfter>"
    content = f"<id>1-2</id>{issuer}{dates}{element(MARK, 'mark', '')}{SIGNATURE}"
    yield command_extension(SIGNED_MARK, "signedMark", content, 'id="a"')
    yield command_extension(SIGNED_MARK, "encodedSignedMark", "a2V5", 'encoding="base64"')


def signature_frames():
    """Most parts of a signature are global elements, which may stand alone too."""
    extras = (
        f'<Manifest Id="m">{REFERENCE}</Manifest><SignatureProperties Id="p">'
        f'<SignatureProperty Id="q" Target="#s">{FOREIGN}</SignatureProperty></SignatureProperties>'
    )
    for whole in [etree.fromstring(SIGNATURE), *etree.fromstring(element(XMLDSIG, "Object", extras))]:
        for part in whole.iter(f"{{{XMLDSIG}}}*"):
            parent = part.getparent()
            if etree.QName(part).localname in LOCAL:
                continue
            if parent is None or etree.QName(parent).localname not in LOCAL_PARENTS:
                yield success(f"<extension>{etree.tostring(part, encoding='unicode')}</extension>")


MARK_FRAMES = {MARK: mark_frames, SIGNED_MARK: signed_mark_frames, XMLDSIG: signature_frames}
