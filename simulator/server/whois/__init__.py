"""WHOIS (RFC 3912), with the fields of a gTLD.

Start with port.py.
"""
