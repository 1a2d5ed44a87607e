"""Signed marks (RFC 7848): reading and verifying those of a command, and issuing one.

Start with reading.py. The other files import signxml or cryptography, so they are imported only when a mark is met.
"""

from simulator.epp.marks.reading import read_signed_marks

__all__ = ["read_signed_marks"]
