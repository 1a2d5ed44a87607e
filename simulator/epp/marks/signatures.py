"""The XML signature of a mark. signxml checks it, after we have made sure that it asks for nothing else."""

from dataclasses import replace
from datetime import datetime

from cryptography.exceptions import UnsupportedAlgorithm
from lxml import etree
from signxml.algorithms import CanonicalizationMethod, SignatureConstructionMethod
from signxml.exceptions import SignXMLException
from signxml.verifier import SignatureConfiguration, XMLVerifier

from simulator.epp.marks.signers import trusted_signer
from simulator.epp.reading import Element, Part
from simulator.registry import refusals
from simulator.registry.launch.marks import MarkTrust
from simulator.registry.refusals.codes import Refuse, always

_EXPECTED = SignatureConfiguration(location="./", expect_references=True, ignore_ambiguous_key_info=True)
# signxml lets through what the libraries below it raise, such as a TypeError for an empty value.
_FAILURES = (SignXMLException, etree.LxmlError, TypeError, UnsupportedAlgorithm, ValueError)
# RFC 7848 §2.3 demands exclusive canonicalization.
_EXCLUSIVE = {
    CanonicalizationMethod.EXCLUSIVE_XML_CANONICALIZATION_1_0.value,
    CanonicalizationMethod.EXCLUSIVE_XML_CANONICALIZATION_1_0_WITH_COMMENTS.value,
}
_ALGORITHMS = {
    "CanonicalizationMethod": _EXCLUSIVE,
    "SignatureMethod": {method.value for method in _EXPECTED.signature_methods if "HMAC" not in method.name},
    "Transform": {*_EXCLUSIVE, SignatureConstructionMethod.enveloped.value},
    "DigestMethod": {digest.value for digest in _EXPECTED.digest_algorithms},
}


def signed_content(document: Element, trust: MarkTrust, now: datetime, refuse: Refuse = always) -> Element:
    """The <smd:signedMark> as it was signed, parsed again from the very bytes that the digest covers.

    The document must have passed the schema.
    """
    mark = Part(document)
    signature = mark["Signature"]
    _require_known_algorithms(signature["SignedInfo"])
    position = _reference_to(mark.attribute("id"), signature["SignedInfo"])
    signer = trusted_signer(signature, trust, now, refuse)
    expected = _EXPECTED
    if hasattr(expected, "verification_time"):  # From 5.1 on, signxml would judge the signer by the real time.
        in_its_period = min(max(now, signer.not_valid_before_utc), signer.not_valid_after_utc)  # It is judged already.
        expected = replace(expected, verification_time=in_its_period)
    try:
        results = XMLVerifier().verify(document, x509_cert=signer, expect_config=expected, validate_schema=False)
    except _FAILURES:
        raise refusals.MarkAltered() from None
    assert isinstance(results, list)
    content = results[position].signed_xml
    if content is None or content.tag != document.tag:  # Another element has the mark's id.
        raise refusals.MarkNotSigned(id=mark.attribute("id"))
    return content


def _require_known_algorithms(info: Part) -> None:
    for name, allowed in _ALGORITHMS.items():
        for element in info.element.iter(f"{{*}}{name}"):
            if (algorithm := element.get("Algorithm", "")) not in allowed:
                raise refusals.MarkAlgorithmNotAllowed(algorithm=algorithm)


def _reference_to(mark_id: str, info: Part) -> int:
    """The position of the reference that covers the mark. The clearinghouse adds one that covers the KeyInfo."""
    uris = [reference.element.get("URI", "") for reference in info.all("Reference")]
    for uri in uris:
        if not uri.startswith("#") or "(" in uri:  # An XPointer has brackets.
            raise refusals.MarkReferenceNotAllowed(uri=uri)
    if f"#{mark_id}" not in uris:
        raise refusals.MarkNotSigned(id=mark_id)
    return uris.index(f"#{mark_id}")
