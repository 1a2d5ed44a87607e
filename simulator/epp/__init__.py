"""Bytes in, bytes out: sessions, validation and the XML mappings.

Start with session.py.
"""
