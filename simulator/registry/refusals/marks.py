"""Refusals of a signed mark."""

from simulator.registry.refusals.codes import Essential, PolicyViolation, ValueSyntaxError


class TooManyMarks(PolicyViolation):
    words = "one command may carry at most {most} signed marks"
    essential = Essential.PROTECTS


class UnknownMarkEncoding(PolicyViolation):
    words = "a signed mark must be encoded in base64, not {encoding}"
    essential = Essential.UNREADABLE


class MarkNotBase64(ValueSyntaxError):
    words = "the encoded mark is not base64: send only what an SMD file has between its BEGIN and END lines"


class UnreadableMark(ValueSyntaxError):
    words = "the signed mark cannot be read: {cause}"


class NotASignedMark(ValueSyntaxError):
    words = "the encoded mark must hold <smd:signedMark>, not {tag}"


class MarkAlgorithmNotAllowed(PolicyViolation):
    words = "a mark's signature may not use the algorithm {algorithm}"
    essential = Essential.UNSIGNED


class MarkReferenceNotAllowed(PolicyViolation):
    words = "a mark's signature may refer only to parts of the mark by their id, not to '{uri}'"
    essential = Essential.UNSIGNED


class MarkNotSigned(PolicyViolation):
    words = "the signature does not cover the mark: it has no reference to #{id}"
    essential = Essential.UNSIGNED


class MarkCertificateMissing(PolicyViolation):
    words = "the mark's signature has no readable X509Certificate in its KeyInfo"
    essential = Essential.UNSIGNED


class MarkSignerUntrusted(PolicyViolation):
    words = "the mark is signed by {signer}, of {issuer}, whom this registry does not trust to sign marks"
    when_off = "Any signer counts. The signature is still verified."


class MarkCertificateNotCurrent(PolicyViolation):
    words = "the certificate of the mark's signer is valid from {start} to {end}, and it is now {now}"
    when_off = "The dates of the certificate are ignored."


class MarkAltered(PolicyViolation):
    words = "the mark does not match its signature: any change to it, even of white space, breaks that"
    essential = Essential.UNSIGNED


class MarkNotYetValid(PolicyViolation):
    words = "the mark {id} is valid only from {start}, and it is now {now}"
    when_off = "The mark counts."


class MarkExpired(PolicyViolation):
    words = "the mark {id} expired at {end}, and it is now {now}"
    when_off = "The mark counts."


class MarkDoesNotCover(PolicyViolation):
    words = "the mark {id} does not list the label {label}"
    when_off = "The mark counts for any label."
