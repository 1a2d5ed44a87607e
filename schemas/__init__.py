"""The wire grammar, one XSD per namespace."""
