"""The .br registry: organizations, tickets, the release process and ASNs.

Start with tickets.py.
"""
