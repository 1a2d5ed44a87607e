"""RDAP look-ups of the registries' objects.

Start with lookups.py.
"""
