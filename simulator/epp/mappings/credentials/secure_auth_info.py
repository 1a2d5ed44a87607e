"""secure-authinfo-transfer-1.0 (RFC 9154)."""

from simulator.epp.mappings.extensions import Extension
from simulator.epp.namespaces import SECURE_AUTH_INFO


class SecureAuthInfo(Extension):
    """It has no elements. Its URI in the greeting announces the practice (§3), which holds for every client."""

    namespace = SECURE_AUTH_INFO
