"""A registrar's list of domains as CSV: into a registry with all that the names presume, and out again.

Start with shares.py.
"""
