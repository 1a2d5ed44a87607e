"""launch-1.0 (RFC 8334).

Start with extension.py, which has the commands. elements.py reads and writes their XML.
"""
