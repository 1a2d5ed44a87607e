"""Imports and exports a registrar's list of domains as CSV.

An import also makes up the hosts, contacts and accounts that the domains need. Start with shares.py.
"""
