"""The launch of a registry (RFC 8334)."""
