"""A registry in its sunrise, and marks that a test signs itself, without signxml."""

import re
from base64 import b64encode
from datetime import UTC, datetime
from functools import cache
from hashlib import sha256

from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric.padding import PKCS1v15
from cryptography.hazmat.primitives.serialization import Encoding
from lxml import etree

from simulator.server.tls.certificates import certificate_pem, issue_signer, new_issuer
from simulator.server.tls.marks import throwaway_validator
from tests.support.domains import NAME, Registrar
from tests.support.launch import launch, refusal
from tests.support.rig import START, Rig

SMD, DS = "urn:ietf:params:xml:ns:signedMark-1.0", "http://www.w3.org/2000/09/xmldsig#"
EXCLUSIVE, ENVELOPED = "http://www.w3.org/2001/10/xml-exc-c14n#", DS + "enveloped-signature"
RSA_SHA256, SHA256 = "http://www.w3.org/2001/04/xmldsig-more#rsa-sha256", "http://www.w3.org/2001/04/xmlenc#sha256"
PHASES = [{"phase": "sunrise", "from": "+0s", "until": "+100y"}]


def scenario(**keys):
    return {"version": 1, "registries": {"gtld": {"phases": PHASES, **keys}}}


def sunrise(start=START, **keys):
    return Rig(scenario(**keys), start=start)


def issued(rig, **fields):
    return rig.do("issue_mark", **{"labels": ["shop"]} | fields)["xml"]


def as_encoded(text, attributes=""):
    return f'<encodedSignedMark xmlns="{SMD}" {attributes}>{text}</encodedSignedMark>'


def encoded(xml):
    return as_encoded(b64encode(xml.encode()).decode())


def create(rig, marks, name=NAME):
    return Registrar(rig, name=name).create("", launch("create", "sunrise", marks))


def outcome(rig, marks, name=NAME):
    """The result code of a create, and the name of its refusal."""
    return create(rig, marks, name).code, refusal(rig)


def changed(text, old, new):
    assert old in text
    return text.replace(old, new, 1)


def pem(certificate):
    return certificate_pem(certificate).decode()


@cache
def foreign():
    """Another CA, and a validator of its that is valid in 2026 and 2027. A new RSA key would be slow to make."""
    issuer, key = new_issuer(), throwaway_validator().key.public_key()
    period = datetime(2026, 1, 1, tzinfo=UTC), datetime(2028, 1, 1, tzinfo=UTC)
    return issuer.certificate, issue_signer(issuer, key, "Elsewhere", *period)


def unsigned(xml):
    return re.sub("(?s)<ds:Signature .*</ds:Signature>", "", xml)


def signed_anew(xml, *chain, exclusive=True):
    """As the clearinghouse signs, with a second reference that covers the KeyInfo.

    Without `exclusive`, the references name no canonicalization, like that in the example of RFC 7848.
    """
    validator, bare = throwaway_validator(), unsigned(xml)
    certificates = "".join(
        f"<X509Certificate>{b64encode(each.public_bytes(Encoding.DER)).decode()}</X509Certificate>"
        for each in chain or [validator.certificate]
    )
    key_info = f'<KeyInfo xmlns="{DS}" xmlns:smd="{SMD}" Id="key"><X509Data>{certificates}</X509Data></KeyInfo>'

    def reference(target, text, *transforms):
        steps = "".join(f'<Transform Algorithm="{each}"/>' for each in [*transforms, *[EXCLUSIVE] * exclusive])
        digest = b64encode(sha256(_canonical(text, exclusive)).digest()).decode()
        return (
            f'<Reference URI="#{target}">{steps and f"<Transforms>{steps}</Transforms>"}'
            f'<DigestMethod Algorithm="{SHA256}"/><DigestValue>{digest}</DigestValue></Reference>'
        )

    info = (
        f'<SignedInfo xmlns="{DS}"><CanonicalizationMethod Algorithm="{EXCLUSIVE}"/>'
        f'<SignatureMethod Algorithm="{RSA_SHA256}"/>{reference("key", key_info)}'
        f"{reference(etree.fromstring(bare).get('id'), bare, ENVELOPED)}</SignedInfo>"
    )
    value = b64encode(validator.key.sign(_canonical(info, True), PKCS1v15(), hashes.SHA256())).decode()
    signature = f'<Signature xmlns="{DS}">{info}<SignatureValue>{value}</SignatureValue>{key_info}</Signature>'
    return changed(bare, "</smd:signedMark>", f"{signature}</smd:signedMark>")


def _canonical(text, exclusive):
    return etree.tostring(etree.fromstring(text), method="c14n", exclusive=exclusive)
