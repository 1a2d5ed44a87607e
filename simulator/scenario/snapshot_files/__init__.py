"""A snapshot as a file: written in pieces, read in pieces, and checked for damage. Read reading.py first."""
