"""The namespaces of the `br` profile: brdomain, brorg and asn, and the form of its poll messages.

Start with domain.py.
"""
