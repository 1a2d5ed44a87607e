"""A TLS proxy that records what a client and its registry say.

Start with proxy.py.
"""
