"""Writing and signing a mark, in the form that the Trademark Clearinghouse gives one."""

from datetime import datetime

from cryptography import x509
from cryptography.hazmat.primitives.asymmetric.rsa import RSAPrivateKey
from lxml import etree
from signxml.algorithms import CanonicalizationMethod, DigestAlgorithm, SignatureMethod
from signxml.signer import XMLSigner

from simulator.epp.namespaces import MARK, SIGNED_MARK
from simulator.epp.writing import Writer, Xml
from simulator.registry.launch.marks import Mark
from simulator.registry.names import unicode_name

ISSUER_ID = 65535  # ICANN's test validator has this one (RFC 7848 §2.3).
mark, smd = Writer(MARK), Writer(SIGNED_MARK, prefix="smd")


def trademark(number: int, labels: tuple[str, ...], holder: str, not_before: datetime, not_after: datetime) -> Mark:
    """A registered trademark that is named after its first label."""
    mark_id = f"{number:07}{not_before:%Y%m%d%H%M%S}-{ISSUER_ID}"
    address = mark.node(
        "addr",
        mark.leaf("street", "1 Example Street"),
        mark.leaf("city", "Example City"),
        mark.leaf("sp", "VA"),
        mark.leaf("pc", "20166"),
        mark.leaf("cc", "US"),
    )
    details = (
        mark.leaf("org", holder),
        address,
        mark.leaf("voice", "+1.7035550100"),
        mark.leaf("email", "marks@holder.example"),
    )
    registration = mark.node(
        "trademark",
        mark.leaf("id", mark_id),
        mark.leaf("markName", unicode_name(labels[0])),
        mark.node("holder", *details, entitlement="owner"),
        mark.node("contact", mark.leaf("name", "Trademark Department"), *details, type="owner"),
        mark.leaf("jurisdiction", "US"),
        mark.leaf("class", 42),
        *(mark.leaf("label", label) for label in labels),
        mark.leaf("goodsAndServices", "Software testing"),
        mark.leaf("regNum", number),
        mark.leaf("regDate", not_before),
        mark.leaf("exDate", not_after),
    )
    return Mark(mark_id, labels, not_before, not_after, mark.root("mark", registration))


def signed(content: Mark, key: RSAPrivateKey, certificate: x509.Certificate) -> str:
    """The <smd:signedMark> element, with no white space between its elements, as RFC 7848 §2.3 recommends."""
    element_id = f"_{content.id}"
    issuer = smd.node(
        "issuerInfo",
        smd.leaf("org", "eppsim test validator"),
        smd.leaf("email", "support@validator.example"),
        smd.leaf("url", "https://validator.example"),
        smd.leaf("voice", "+1.7035550199"),
        issuerID=ISSUER_ID,
    )
    dates = smd.leaf("notBefore", content.not_before), smd.leaf("notAfter", content.not_after)
    unsigned = smd.root("signedMark", smd.leaf("id", content.id), issuer, *dates, Xml(content.xml), id=element_id)
    signer = XMLSigner(
        signature_algorithm=SignatureMethod.RSA_SHA256,
        digest_algorithm=DigestAlgorithm.SHA256,
        c14n_algorithm=CanonicalizationMethod.EXCLUSIVE_XML_CANONICALIZATION_1_0,
    )
    document = signer.sign(etree.fromstring(unsigned), key=key, cert=[certificate], reference_uri=f"#{element_id}")
    return etree.tostring(document, encoding="unicode")
